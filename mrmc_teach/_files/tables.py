"""Long and wide tables, from any sheet."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from .._studies.roc import RocStudy
from .._tables import cells
from .._tables.names import candidates, role_of
from .._tables.sheet import Sheet
from .._validation import InputError, as_list, listing, one_of
from .readings import assemble, truth_of_cases
from .wide import stacked

ROLES = ("reader", "treatment", "case", "truth", "rating")
Columns: TypeAlias = Mapping[str, str | Sequence[str]]


def named_columns(columns: Columns) -> list[str]:
    if not isinstance(columns, Mapping):
        raise InputError(
            f"columns={columns!r} cannot be used. Give {{'rating': 'My score'}} or such."
        )
    for role in columns:
        one_of("a key of columns", role, ROLES)
    return [str(name) for names in columns.values() for name in as_list(names)]


def read_table(sheet: Sheet, columns: Columns) -> RocStudy:
    problems, ratings = sheet.problems, columns.get("rating")
    is_wide = ratings is not None and (not isinstance(ratings, str) or "{" in ratings)
    places = _places(sheet, columns, [role for role in ROLES if role != "rating" or not is_wide])
    needed = ["case", "truth"] + ["rating"] * ({"reader", "treatment"} <= set(places))
    if missing := [role for role in needed if role not in places]:
        problems.add(
            f"no column is named {listing(missing)}; {sheet.where_header} has "
            f"{listing(name[:40] for name in sheet.header)}. Rename the column, or name it with "
            f"columns={{{missing[0]!r}: ...}} (--column {missing[0]}=NAME)."
        )
    problems.stop_if_any()
    if "rating" in places:
        table = sheet.table(places)
    else:
        listed = [] if isinstance(ratings, str | None) else [_place(sheet, r) for r in ratings]
        table = stacked(sheet, places, listed, ratings if isinstance(ratings, str) else None)
    if not table.rows:
        problems.stop(f"there are no readings below {sheet.where_header}.")
    for role in ("reader", "treatment"):
        if role not in table.columns:
            problems.warn(f"no column names the {role}, so there is taken to be one, called '1'.")
            table.columns[role] = ["1"] * len(table.rows)

    treatment, reader, case = map(table.labels, ("treatment", "reader", "case"))
    rating, stated_truth = table.ratings(), table.truths("truth")
    problems.stop_if_any()
    truth = truth_of_cases(table, case, stated_truth)
    return assemble(table, treatment, reader, case, rating, truth)


def _places(sheet: Sheet, columns: Columns, roles: Sequence[str]) -> dict[str, int]:
    places = {role: _place(sheet, columns[role]) for role in roles if role in columns}
    if len(set(places.values())) < len(places):
        sheet.problems.stop(
            f"columns={dict(columns)} gives one column two roles. Give each its own."
        )
    taken = set(places.values())
    for role in roles:
        found = [n for n in candidates(sheet.header, role) if n not in taken]
        if found and role not in places:
            places[role] = found[0]
            if len(found) > 1:
                sheet.problems.add(
                    f"{sheet.where_header}: {listing(sheet.header[n] for n in found)} could each "
                    f"be the {role} column. Name one with columns={{{role!r}: ...}} (--column)."
                )
            elif others := [
                h
                for n, h in enumerate(sheet.header)
                if role_of(h) == role and n not in (*taken, *found)
            ]:
                sheet.problems.warn(
                    f"{sheet.header[found[0]]!r} is taken as the {role} column, and not "
                    f"{listing(others)}. To choose, give columns={{{role!r}: ...}} (--column)."
                    + " Cases are analysed as independent, even if they share a patient."
                    * (role == "case")
                )
    return places


def _place(sheet: Sheet, name: object) -> int:
    found = [n for n, cell in enumerate(sheet.header) if cell == str(name)] or [
        n for n, cell in enumerate(sheet.header) if cells.key(cell) == cells.key(str(name))
    ]
    if len(found) != 1:
        sheet.problems.stop(
            f"{'several columns are' if found else 'no column is'} named {name!r}; "
            f"{sheet.where_header} has {listing(sheet.header, 30)}."
        )
    return found[0]

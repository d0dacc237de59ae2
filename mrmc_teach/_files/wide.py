"""Tables whose rating columns are named for readers, treatments or both."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain

from .._tables import cells, limits
from .._tables.sheet import Sheet
from .._tables.table import Table
from .._validation import listing

_SEPARATORS = ":|/_-. "
_LOOKS_LIKE = {
    "reader": re.compile(
        r"(reader|rdr|rater|observer|obs|radiologist|dr)[\W_\d].*|(r|rad)\W?\d+", re.I
    ),
    "treatment": re.compile(r"(treatment|trt|modality|mod|test)[\W_\d].*|[tm]\W?\d+", re.I),
}


def stacked(
    sheet: Sheet, places: Mapping[str, int], listed: Sequence[int], pattern: str | None
) -> Table:
    """One row for each cell of the rating columns, which are `listed` or fit the `pattern`."""
    absent = [role for role in ("treatment", "reader") if role not in places]
    rest = listed or [n for n, name in enumerate(sheet.header) if name and n not in places.values()]
    if not listed and not pattern:
        rest = _without_notes(sheet, rest)
    names = [sheet.header[n] for n in rest]
    if not names:
        sheet.problems.stop(
            f"no column is named 'rating'; {sheet.where_header} has no other to use."
        )
    fits = _matcher(pattern or _guess(names, absent, sheet), absent, sheet).fullmatch
    parts = {n: match.groupdict() for n in rest if (match := fits(sheet.header[n]))}
    if not parts:
        sheet.problems.stop(f"none of the columns {listing(names)} fits the pattern {pattern!r}.")
    roles = list(next(iter(parts.values())))
    if not listed and not pattern and len(roles) == 1:
        sheet.problems.warn(
            f"no column is named 'rating', so {listing(names)} are read as the ratings of each "
            f"{roles[0]}. To choose the columns, list them in columns={{'rating': [...]}}."
        )
    limits.check_readings(len(parts) * len(sheet.rows), sheet.problems)

    wide = sheet.table({**places, **{str(n): n for n in parts}})
    columns: dict[str, Sequence[str]] = {r: list(wide.columns[r]) * len(parts) for r in places}
    columns["rating"] = list(chain.from_iterable(wide.columns[str(n)] for n in parts))
    for role in roles:
        columns[role] = list(
            chain.from_iterable([p[role]] * len(wide.rows) for p in parts.values())
        )
    return Table(columns, list(wide.rows) * len(parts), sheet.problems, sheet.name)


def _without_notes(sheet: Sheet, places: Sequence[int]) -> Sequence[int]:
    """Leave out, with a warning, the columns that hold text and nothing like a rating."""

    def is_notes(place: int) -> bool:
        filled = [c for c in map(cells.tidy, set(sheet.column(place))) if not cells.is_empty(c)]
        return bool(filled) and not any(
            cells.is_decision(c) or cells.as_number(c.replace(",", ".")) is not None for c in filled
        )

    notes = list(filter(is_notes, places))
    if not notes or len(notes) == len(places):
        return places
    sheet.problems.warn(f"{listing(sheet.header[n] for n in notes)}: no ratings, so left out.")
    return [n for n in places if n not in notes]


def _matcher(pattern: str, absent: Sequence[str], sheet: Sheet) -> re.Pattern[str]:
    pieces = re.split(r"\{(.*?)\}", pattern)
    fields = pieces[1::2]
    if not fields or len(set(fields)) < len(fields) or not set(fields) <= set(absent):
        sheet.problems.stop(
            f"the pattern {pattern!r} cannot be used. It may hold each of "
            f"{listing(f'{{{role}}}' for role in absent)} once."
        )
    return re.compile(
        "".join(f"(?P<{p}>.+?)" if n % 2 else re.escape(p) for n, p in enumerate(pieces))
    )


def _guess(names: Sequence[str], absent: Sequence[str], sheet: Sheet) -> str:
    """Readers and treatments are told apart only by names that leave no doubt."""
    if len(absent) == 1:
        return f"{{{absent[0]}}}"
    for separator in _SEPARATORS:
        if all(name.count(separator) == 1 for name in names):
            left, right = zip(*(name.split(separator) for name in names), strict=True)
            orders = {
                "{reader}%s{treatment}": (left, right),
                "{treatment}%s{reader}": (right, left),
            }
            sure = [
                order
                for order, (readers, treatments) in orders.items()
                if _all_look_like("reader", readers) or _all_look_like("treatment", treatments)
            ]
            if len(sure) == 1:
                return sure[0] % separator
    for role in absent:
        if _all_look_like(role, names) and all(len(re.split(r"[\W_]+", n)) < 3 for n in names):
            return f"{{{role}}}"
    sheet.problems.stop(
        f"no column is named 'rating', 'reader' or 'treatment', and it is not clear what "
        f"{listing(name[:40] for name in names)} hold. Name them, or give the pattern of the "
        "rating columns' names, as in columns={'rating': '{treatment}_{reader}'} (--column)."
    )


def _all_look_like(role: str, names: Sequence[str]) -> bool:
    return all(_LOOKS_LIKE[role].fullmatch(name.strip()) for name in names)

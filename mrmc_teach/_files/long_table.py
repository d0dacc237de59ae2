"""Tables with one row for each reading."""

from itertools import islice

from .._studies.roc import RocStudy
from .._validation import listing, plural
from . import cells
from .delimited import DELIMITERS, split_rows
from .problems import Problems
from .readings import assemble, truth_of_cases
from .table import Table

_NAMES = {
    "reader": "reader readerid readers observer observerid rater raterid radiologist",
    "treatment": "treatment treatmentid modality modalityid test testid condition",
    "case": "case caseid patient patientid subject subjectid image imageid",
    "truth": "truth groundtruth truestatus status disease diseased label",
    "rating": "rating score confidence ratings",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_ROWS_ABOVE_HEADER = 50


def read_long_table(text: str, problems: Problems) -> RocStudy:
    delimiter, header_row, header = _find_header(text, problems)
    places = _find_columns(header, header_row, problems)
    rows, numbers, last = [], [], max(places.values())
    for number, row in enumerate(split_rows(text, delimiter, problems), 1):
        if number <= header_row or not "".join(row).strip() or row == header:
            continue
        if len(row) != len(header) and ("".join(row[len(header) :]).strip() or len(row) <= last):
            problems.add(
                f"row {number} has {plural(len(row), 'cell')}, {listing(row)}, and the header has "
                f"{len(header)}. Give it one cell for each column, or remove it."
            )
            continue
        rows.append(row)
        numbers.append(number)
    if not rows:
        problems.stop(f"there are no readings below the header in row {header_row}.")

    columns = {role: [row[place] for row in rows] for role, place in places.items()}
    table = Table(dict(columns), numbers, problems)
    treatment, reader, case = map(table.labels, ("treatment", "reader", "case"))
    rating, stated_truth = table.numbers("rating"), table.truths("truth")
    problems.stop_if_any()
    return assemble(
        table, treatment, reader, case, rating, truth_of_cases(table, case, stated_truth)
    )


def _find_header(text: str, problems: Problems) -> tuple[str, int, list[str]]:
    """The delimiter and the row under which most of the usual column names appear."""
    start = text[:100_000]
    candidates = [
        (delimiter, number, row)
        for delimiter in DELIMITERS
        for number, row in enumerate(
            islice(split_rows(start, delimiter, problems), _ROWS_ABOVE_HEADER), 1
        )
    ]
    if not candidates:
        problems.stop("the file is empty.")
    return max(candidates, key=lambda c: len({_ROLES.get(cells.key(x)) for x in c[2]} - {None}))


def _find_columns(header: list[str], header_row: int, problems: Problems) -> dict[str, int]:
    places = {}
    for role in _NAMES:
        found = [n for n, name in enumerate(header) if _ROLES.get(cells.key(name)) == role]
        found = [n for n in found if cells.key(header[n]) == role] or found
        if len(found) == 1:
            places[role] = found[0]
        elif found:
            problems.add(
                f"row {header_row}: {listing(header[n] for n in found)} could each be the {role} "
                "column. Rename all but one."
            )
    if missing := [r for r in _NAMES if r not in {_ROLES.get(cells.key(h)) for h in header}]:
        problems.add(
            f"no column is named {listing(missing)}; row {header_row} has "
            f"{listing(name[:40] for name in header)}. A long table needs the columns reader, "
            "treatment, case, truth and rating."
        )
    problems.stop_if_any()
    return places

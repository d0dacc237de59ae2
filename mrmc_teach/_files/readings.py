"""From one row for each reading to a `RocStudy`."""

import numpy as np

from .._studies.roc import RocStudy
from .._validation import Flags, Floats, InputError, Integers, plural, warn
from .problems import Problems
from .table import Coded, Table

MOST_PAIRS = 2_000
MOST_CELLS = 50_000_000


def check_size(treatments: int, readers: int, cases: int, problems: Problems) -> None:
    if treatments * readers > MOST_PAIRS or treatments * readers * cases > MOST_CELLS:
        problems.stop(
            f"{treatments:,} treatments × {readers:,} readers × {cases:,} cases is past the limit "
            f"of {MOST_PAIRS:,} treatment-reader pairs or {MOST_CELLS:,} cells. Check that the "
            "columns hold what their names say, or analyse the study in parts."
        )


def first_rows(keys: Integers) -> Integers:
    """For each row, the first row that has the same key."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return first[inverse]


def truth_of_cases(table: Table, case: Coded, stated: Floats) -> Flags:
    """One truth for each case, from rows that may repeat it or leave it empty."""
    rows = np.flatnonzero(~np.isnan(stated))[::-1]
    first = np.full(len(case.labels), -1)
    first[case.codes[rows]] = rows
    source = first[case.codes]
    table.complain(
        ~np.isnan(stated) & (stated != stated[source]),
        lambda n: (
            f"case {case[n]!r} has truth {stated[n]:.0f}, but {stated[source[n]]:.0f} in "
            f"{table.where(source[n])}. A case has one truth, and an ID that no other case shares."
        ),
    )
    table.complain(
        (source < 0) & (first_rows(case.codes) == np.arange(len(source))),
        lambda n: f"case {case[n]!r} has no truth. Give it 0 (non-diseased) or 1 (diseased).",
    )
    return stated[first] == 1


def assemble(
    table: Table, treatment: Coded, reader: Coded, case: Coded, rating: Floats, truth: Flags
) -> RocStudy:
    shape = len(treatment.labels), len(reader.labels), len(case.labels)
    check_size(*shape, table.problems)
    cell = np.ravel_multi_index((treatment.codes, reader.codes, case.codes), shape)
    first = first_rows(cell)
    table.complain(
        first != np.arange(len(cell)),
        lambda n: (
            f"reader {reader[n]!r} already rated case {case[n]!r} in treatment "
            f"{treatment[n]!r}, in {table.where(first[n])}. Keep one of the two."
        ),
    )
    table.problems.stop_if_any()
    if empty := int(np.isnan(rating).sum()):
        warn(f"{table.problems.source}: {plural(empty, 'empty rating')} taken as not read.")
    ratings = np.full(shape, np.nan)
    ratings.flat[cell] = rating
    try:
        return RocStudy(
            ratings, truth, treatments=treatment.labels, readers=reader.labels, cases=case.labels
        )
    except InputError as error:
        table.problems.stop(str(error))

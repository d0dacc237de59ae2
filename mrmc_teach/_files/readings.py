"""From one row for each reading to a `RocStudy`."""

import numpy as np

from .._studies.roc import RocStudy
from .._tables.limits import check_size
from .._tables.problems import Problems
from .._tables.table import Coded, Table
from .._validation import Flags, Floats, InputError, Labels, plural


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
        (source < 0) & table.is_first(case),
        lambda n: f"case {case[n]!r} has no truth. Give it 0 (non-diseased) or 1 (diseased).",
    )
    return stated[first] == 1


def assemble(
    table: Table, treatment: Coded, reader: Coded, case: Coded, rating: Floats, truth: Flags
) -> RocStudy:
    shape = len(treatment.labels), len(reader.labels), len(case.labels)
    check_size(*shape, table.problems)
    cell = np.ravel_multi_index((treatment.codes, reader.codes, case.codes), shape)
    table.complain_of_repeats(
        cell,
        lambda n, first: (
            f"reader {reader[n]!r} already rated case {case[n]!r} in treatment "
            f"{treatment[n]!r}, in {table.where(first)}. Keep one of the two."
        ),
    )
    table.problems.stop_if_any()
    if empty := int(np.isnan(rating).sum()):
        table.problems.warn(f"{plural(empty, 'empty rating')} taken as not read.")
    ratings = np.full(shape, np.nan)
    ratings.flat[cell] = rating
    axes = treatment.labels, reader.labels, case.labels
    return roc_study(ratings, truth, axes, table.problems)


def roc_study(
    ratings: Floats, truth: Flags, axes: tuple[Labels, Labels, Labels | None], problems: Problems
) -> RocStudy:
    try:
        return RocStudy(ratings, truth, treatments=axes[0], readers=axes[1], cases=axes[2])
    except InputError as error:
        problems.stop(str(error))

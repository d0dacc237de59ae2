"""Columns of text that remember which row each cell came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._validation import Flags, Floats, Integers, Labels, listing, warn
from . import cells
from .problems import Problems


@dataclass(frozen=True)
class Coded:
    """A column as its distinct labels, and for each row the position of its label."""

    codes: Integers
    labels: Labels

    def __getitem__(self, row: int) -> str:
        return self.labels[self.codes[row]]

    def at(self, rows: Flags | Integers) -> "Coded":
        """These rows, without the labels that they do not use."""
        used, codes = np.unique(self.codes[rows], return_inverse=True)
        return Coded(codes, tuple(self.labels[code] for code in used))


@dataclass(frozen=True)
class Table:
    """Each method reads a column in one way, and reports the cells that do not fit it."""

    columns: dict[str, Sequence[str]]
    rows: Sequence[int]
    problems: Problems
    sheet: str | None = None

    def where(self, row: int) -> str:
        return f"{f'sheet {self.sheet!r}, ' if self.sheet else ''}row {self.rows[row]}"

    def complain(self, wrong: Flags, describe: Callable[[int], str]) -> None:
        self.problems.add_each(np.flatnonzero(wrong), lambda n: f"{self.where(n)}: {describe(n)}")

    def text(self, name: str) -> Coded:
        # Cleaning the distinct values, not every cell, is what keeps large files fast.
        codes, distinct = pd.factorize(np.array(self.columns[name], dtype=object))
        return Coded(codes, tuple(map(cells.tidy, distinct)))

    def labels(self, name: str) -> Coded:
        """Identifiers, in natural order so that nothing depends on the order of rows."""
        column = self.text(name)
        cleaned = cells.as_labels(column.labels)
        ordered = sorted(set(cleaned), key=cells.natural_order)
        position = {label: n for n, label in enumerate(ordered)}
        codes = np.array([position[label] for label in cleaned], dtype=np.intp)[column.codes]
        self.complain(codes == position.get(""), lambda _: f"the {name} is empty. Fill it in.")
        self._warn_of_twins(name, ordered)
        return Coded(codes, tuple(ordered))

    def numbers(self, name: str, *, required: bool = False) -> Floats:
        """NaN stands for an empty cell."""
        column = self.text(name)
        mark = cells.decimal_mark(column.labels)
        if mark is None:
            row = next(n for n, cell in enumerate(self.columns[name]) if "," in cell)
            self.problems.stop(
                f"{self.where(row)}: the comma in the {name} {column[row]!r} could mark decimals "
                "or thousands. Write the column with decimal points and no thousands separator."
            )
        values = np.array([cells.as_number(cell, mark) for cell in column.labels], dtype=float)
        allowed = np.array([not required and cells.is_empty(c) for c in column.labels], dtype=bool)
        self.complain(
            (np.isnan(values) & ~allowed)[column.codes],
            lambda n: f"the {name} is {column[n]!r}. Give a number.",
        )
        return values[column.codes]

    def truths(self, name: str) -> Floats:
        """0 or 1, and NaN for an empty cell."""
        column = self.text(name)
        values = np.array([cells.as_truth(cell) for cell in column.labels], dtype=float)
        empty = np.array([cells.is_empty(cell) for cell in column.labels], dtype=bool)
        self.complain(
            (np.isnan(values) & ~empty)[column.codes],
            lambda n: f"the {name} is {column[n]!r}. Use 0 for non-diseased and 1 for diseased.",
        )
        return values[column.codes]

    def _warn_of_twins(self, name: str, labels: list[str]) -> None:
        seen: dict[str, str] = {}
        for label in labels:
            twin = seen.setdefault(label.casefold().replace(" ", ""), label)
            if twin != label:
                warn(
                    f"{self.problems.source}: the {name} labels {listing([twin, label])} differ "
                    "only in letter case or spaces, and are kept apart. If they mean the same "
                    f"{name}, spell them alike."
                )
                return

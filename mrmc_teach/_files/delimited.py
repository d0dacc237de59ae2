"""Splitting CSV-like text into rows."""

import csv
import io
from collections.abc import Iterator

from .problems import Problems

DELIMITERS = ",;\t| "


def split_rows(text: str, delimiter: str, problems: Problems) -> Iterator[list[str]]:
    """One list of cells for each row, empty rows included so that row numbers stay true."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        problems.stop(f"row {reader.line_num} cannot be split ({error}). Look for a stray quote.")

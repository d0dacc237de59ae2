"""Finding a file's format from its content, and reading it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np
import pandas as pd

from .._studies import FrocStudy, RocStudy, Study
from .._tables import cells, limits
from .._tables.names import role_of
from .._tables.problems import Problems
from .._tables.sheet import Sheet
from .._validation import InputError, listing, one_of, recorded_warnings, set_fields
from .delimited import read_sheet
from .imrmc import is_imrmc, read_imrmc
from .iowa import is_iowa, read_iowa
from .jafroc import read_jafroc
from .jafroc_sheets import is_jafroc
from .tables import Columns, named_columns, read_table
from .text import decode
from .workbook import Workbook, is_workbook

DIRECTIONS = ("higher", "lower")
Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | pd.DataFrame


def read_study(
    source: Source,
    *,
    columns: Columns | None = None,
    direction: str | None = None,
    sheet: str | Mapping[str, str] | None = None,
    paradigm: str | None = None,
    encoding: str | None = None,
) -> Study:
    """Read a long or wide table, a JAFROC workbook, an iMRMC file or an Iowa .lrc file.

    The format is found from the content. The result is a `RocStudy`, or a `FrocStudy` for a
    free-response workbook.

    Parameters
    ----------
    source
        A path, a file opened in binary mode, or a data frame.
    columns
        For a table whose columns lack the usual names: the name of its "reader", "treatment",
        "case", "truth" or "rating" column. For a wide table, "rating" may be a list of names, or
        a pattern such as "{treatment}_{reader}".
    direction
        Whether "higher" or "lower" ratings point to disease. By default an .lrc file's own
        statement holds, and otherwise it is "higher". It is never guessed from the ratings.
        "lower" ratings are negated, so a threshold on them must be negated too.
    sheet
        The sheet that holds a table; or the names of a JAFROC workbook's "truth", "fp" or "tp".
    paradigm
        For a JAFROC workbook: "roc" if an absent rating means not read, "froc" if not marked.
    encoding
        Needed only if a file is not Unicode and its names come out wrong.

    Examples
    --------
    >>> wide = pd.DataFrame({"case": [1, 2], "truth": ["no", "yes"], "CT_R1": [2, 5], "MR_R1": 3})
    >>> study = read_study(wide)
    >>> study.treatments, study.readers
    (('CT', 'MR'), ('R1',))
    """
    one_of("direction", direction, (None, *DIRECTIONS))
    one_of("paradigm", paradigm, (None, "roc", "froc"))
    columns = {} if columns is None else columns
    named = named_columns(columns)
    with recorded_warnings() as warnings:
        study: Study
        if isinstance(source, pd.DataFrame):
            study = _read_frame(source, columns)
        else:
            content, problems = _content(source)
            if is_workbook(content):
                study = _read_workbook(Workbook(content, problems), columns, sheet, paradigm)
            else:
                text = decode(content, encoding, problems)
                if is_imrmc(text):
                    study = read_imrmc(text, problems)
                elif is_iowa(text, problems):
                    study = read_iowa(text, problems, apply_directions=direction is None)
                else:
                    study = read_table(read_sheet(text, named, problems), columns)
    if paradigm == "froc" and isinstance(study, RocStudy):
        raise InputError(
            "paradigm='froc' needs a JAFROC workbook. For tables of marks, use FrocStudy."
        )
    study = _reversed(study) if direction == "lower" else study
    set_fields(study, _warnings=tuple(warnings))
    return study


def _content(source: Source) -> tuple[bytes, Problems]:
    if hasattr(source, "read"):
        problems = Problems(str(getattr(source, "name", "The file")))
        content = source.read(limits.MOST_BYTES + 1)
    elif isinstance(source, str | os.PathLike):
        problems = Problems(str(source))
        try:
            limits.check_bytes(size := Path(source).stat().st_size, problems)
            with Path(source).open("rb") as file:
                content = file.read(size or limits.MOST_BYTES + 1)  # a pipe has no size
        except OSError as error:
            problems.stop(f"cannot be opened: {error.strerror}. Check the path.")
    else:
        raise InputError(f"A {type(source).__name__} cannot be read. Give a path or a data frame.")
    limits.check_bytes(len(content), problems, " or more")
    return content.encode() if isinstance(content, str) else content, problems


def _read_frame(frame: pd.DataFrame, columns: Columns) -> RocStudy:
    problems = Problems("The data frame")
    limits.check_readings(len(frame), problems)
    levels = [role_of(str(name)) for name in frame.columns.names]
    if "rating" not in columns and set(levels) <= {"reader", "treatment"}:  # as from `pivot`
        columns = {**columns, "rating": ":".join(f"{{{level}}}" for level in levels)}
    return read_table(Sheet.of_frame(frame, problems), columns)


def _read_workbook(
    book: Workbook, columns: Columns, sheet: str | Mapping[str, str] | None, paradigm: str | None
) -> Study:
    if isinstance(sheet, Mapping) or (sheet is None and is_jafroc(book)):
        return read_jafroc(book, sheet or {}, paradigm)
    named = named_columns(columns)
    if sheet is None:
        scores = {name: book.score(name, named) for name in book.names}
        found = [name for name in scores if scores[name] >= min(max(scores.values()), 3)]
    else:
        found = [name for name in book.names if cells.key(name) == cells.key(str(sheet))]
    if len(found) != 1:
        book.problems.stop(
            f"the sheets are {listing(book.names)}. Name the one that holds the study, with "
            "sheet= (--sheet). A JAFROC workbook needs sheets named Truth, FP and TP."
        )
    return read_table(book.sheet(found[0], named), columns)


def _reversed(study: Study) -> Study:
    if isinstance(study, FrocStudy):
        arrays, hits = study._arrays, study.lesion_ratings
        marks = arrays.false_marks._replace(rating=-arrays.false_marks.rating)
        hits = np.where(np.isfinite(hits), -hits, hits)  # an unmarked lesion stays lowest
        return FrocStudy._of(arrays._replace(lesion_ratings=hits, false_marks=marks))
    return study._with_ratings(-study.ratings)

"""Finding a file's format from its content, and reading it."""

import os
from pathlib import Path

from .._studies.roc import RocStudy
from .._validation import one_of
from .iowa import is_iowa, read_iowa
from .long_table import read_long_table
from .problems import Problems
from .text import decode

DIRECTIONS = ("higher", "lower")


def read_study(
    source: str | os.PathLike[str], *, direction: str | None = None, encoding: str | None = None
) -> RocStudy:
    """Read a long table or an Iowa .lrc file. The format is found from the content.

    Parameters
    ----------
    direction
        Whether "higher" or "lower" ratings point to disease. By default an .lrc file's own
        statement holds, and for a table it is "higher". It is never guessed from the ratings.
    encoding
        Needed only if a file is not Unicode and its names come out wrong.
    """
    one_of("direction", direction, (None, *DIRECTIONS))
    path = Path(source)
    problems = Problems(str(path))
    try:
        content = path.read_bytes()
    except OSError as error:
        problems.stop(f"cannot be opened: {error.strerror}. Check the path.")
    text = decode(content, encoding, problems)
    if is_iowa(text):
        study = read_iowa(text, problems, apply_directions=direction is None)
    elif path.suffix.casefold() == ".lrc" and "\n*" in text:
        problems.stop(
            "an .lrc file starts with a title, the first reader's name, the treatments in double "
            "quotes, and L or S for each treatment. One of these four lines is missing or wrong."
        )
    else:
        study = read_long_table(text, problems)
    return _reversed(study) if direction == "lower" else study


def _reversed(study: RocStudy) -> RocStudy:
    return RocStudy(
        -study.ratings,
        study.truth,
        treatments=study.treatments,
        readers=study.readers,
        cases=study.cases,
    )

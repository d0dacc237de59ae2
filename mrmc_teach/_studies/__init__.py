"""Reader studies: what was rated, by whom, and what was true."""

from typing import TypeAlias

import numpy as np

from .._validation import InputError
from .froc import FrocStudy
from .roc import RocStudy

Study: TypeAlias = RocStudy | FrocStudy


def checked_study(study: object) -> Study:
    """The study without the cases that nobody read, which would count towards K."""
    if not isinstance(study, RocStudy | FrocStudy):
        raise InputError(
            f"A study is needed here, not a {type(study).__name__}. "
            "Make one with read_study(path) or RocStudy(ratings, truth)."
        )
    is_read = study.was_read.any(axis=(0, 1))
    if is_read.all():
        return study
    if not is_read.any():
        raise InputError("No case of this study was read. Check that the ratings are not all NaN.")
    return study.select(cases=[study.cases[k] for k in np.flatnonzero(is_read)])

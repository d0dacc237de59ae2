"""What a report or a JSON record needs from any kind of result."""

from typing import NamedTuple

import pandas as pd

from .._inference.analysis import Result
from .._inference.comparison import Comparison
from .._inference.panel import PanelComparison
from .._inference.ustat import UStatistic
from .._validation import InputError


class View(NamedTuple):
    table: pd.DataFrame  # each reader's figure of merit in each treatment
    fom: str
    covariance: str
    fixed: str | None
    warnings: tuple[str, ...]


def view_of(result: Result) -> View:
    if isinstance(result, UStatistic):
        return View(result.table, "auc", result.variance, None, result._warnings)
    if not isinstance(result, Comparison | PanelComparison):
        raise InputError(f"result is a {type(result).__name__}. Give a test, such as orh(study).")
    own = result._readers if isinstance(result, PanelComparison) else result.estimates
    return View(own.table, own.fom, own.covariance_method, result.fixed, own._warnings)

"""Analyse a reader study from a file."""

import argparse
import json
import math
from dataclasses import asdict
from typing import Any

from .._estimation.estimate import COVARIANCE_METHODS, DEFAULT_RESAMPLES, estimate
from .._files.read import DIRECTIONS, read_study
from .._inference.comparison import Comparison
from .._inference.orh import orh
from .._validation import one_of

_METHODS = ("orh",)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a long table or an Iowa .lrc file")
    add("--fom", default="auc", help="figure of merit (default: auc)")
    add("--covariance", default="jackknife", help=_one_of(COVARIANCE_METHODS))
    add("--method", default="orh", help=_one_of(_METHODS))
    add("--fixed", metavar="readers|cases", help="speak only for these readers, or these cases")
    add("--alpha", type=float, default=0.05, help="significance level (default: 0.05)")
    add("--direction", metavar="|".join(DIRECTIONS), help="which ratings point to disease")
    add("--encoding", help="of a text file that is not Unicode")
    add("--resamples", type=int, default=DEFAULT_RESAMPLES, help="size of the bootstrap")
    add("--seed", type=int, default=0, help="of the bootstrap (default: 0)")
    add("--json", action="store_true", help="print JSON instead of tables")


def run(options: argparse.Namespace) -> int:
    one_of("method", options.method, _METHODS)
    study = read_study(options.file, direction=options.direction, encoding=options.encoding)
    estimates = estimate(
        study, options.fom, options.covariance, resamples=options.resamples, rng=options.seed
    )
    result = orh(estimates, options.fixed, alpha=options.alpha)
    if options.json:
        print(json.dumps(_without_infinities(_record(result)), indent=2, allow_nan=False))
    else:
        print(study, result, sep="\n\n")
    return 0


def _one_of(options: tuple[str, ...]) -> str:
    return f"{', '.join(options)} (default: {options[0]})"


def _record(result: Comparison) -> dict[str, Any]:
    return {
        "method": result.method,
        "fom": result.estimates.fom,
        "covariance": result.estimates.covariance_method,
        "fixed": result.fixed,
        "alpha": result.alpha,
        "estimates": result.estimates.table.to_dict("index"),
        "components": asdict(result.components),
        "statistic": result.statistic,
        "ndf": result.ndf,
        "ddf": result.ddf,
        "pvalue": result.pvalue,
        "differences": result.differences.to_dict("records"),
        "means": result.means.to_dict("index"),
        "reader_differences": result.reader_differences.to_dict("records"),
        "conclusion": result.conclusion,
        "notes": list(result.notes),
    }


def _without_infinities(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_infinities(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_infinities(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value

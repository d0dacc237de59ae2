"""From a study to its `Estimates`."""

import numpy as np

from .._studies.roc import RocStudy
from .._validation import (
    Flags,
    Floats,
    InputError,
    Seed,
    generator,
    listing,
    one_of,
    plural,
    warn,
    whole_number,
)
from .auc import cases_read
from .covariance import bootstrap, delong, jackknife
from .estimates import Estimates

FIGURES_OF_MERIT = ("auc",)
COVARIANCE_METHODS = ("jackknife", "bootstrap", "delong")
DEFAULT_RESAMPLES = 2000


def estimate(
    study: RocStudy,
    fom: str = "auc",
    covariance: str = "jackknife",
    *,
    resamples: int = DEFAULT_RESAMPLES,
    rng: Seed = None,
) -> Estimates:
    """Each reader's figure of merit in each treatment, and the covariance matrix of them all.

    Parameters
    ----------
    fom
        "auc", the empirical area under the ROC curve.
    covariance
        "jackknife", "bootstrap" (each class drawn apart) or "delong". Only the jackknife
        serves a study in which some cases were not read.
    resamples, rng
        The size and the seed of a bootstrap.

    Examples
    --------
    >>> study = RocStudy([[[1, 2, 3, 2, 4, 5]], [[1, 1, 2, 3, 4, 5]]], [0, 0, 0, 1, 1, 1])
    >>> estimate(study).theta.round(3).tolist()
    [[0.833], [1.0]]
    """
    if not isinstance(study, RocStudy):
        raise InputError(
            f"A study is needed here, not a {type(study).__name__}. "
            "Make one with read_study(path) or RocStudy(ratings, truth)."
        )
    one_of("fom", fom, FIGURES_OF_MERIT)
    one_of("covariance", covariance, COVARIANCE_METHODS)
    _check_readings(study, covariance)
    theta, matrix = theta_and_covariance(study.ratings, study.truth, covariance, resamples, rng)
    _warn_if_reversed(study, theta)
    return Estimates(
        theta,
        matrix,
        cases=len(study.cases),
        treatments=study.treatments,
        readers=study.readers,
        fom=fom,
        covariance_method=covariance,
    )


def theta_and_covariance(
    ratings: Floats, truth: Flags, method: str, resamples: int, rng: Seed
) -> tuple[Floats, Floats]:
    if method == "bootstrap":
        return bootstrap(ratings, truth, whole_number("resamples", resamples, 2), generator(rng))
    return {"jackknife": jackknife, "delong": delong}[method](ratings, truth)


def _check_readings(study: RocStudy, covariance: str) -> None:
    k1, k2 = cases_read(study.ratings, study.truth)
    for count, kind in ((k1, "non-diseased case"), (k2, "diseased case")):
        if count.min() >= 2:
            continue
        if count.ndim == 0:
            who, remedy = "The study has", "add cases"
        else:
            i, j = np.unravel_index(count.argmin(), count.shape)
            who = f"In treatment {study.treatments[i]!r}, reader {study.readers[j]!r} read"
            remedy = "add readings, or leave the reader out with study.select(readers=...)"
        raise InputError(
            f"{who} {plural(int(count.min()), kind)}. "
            f"A variance needs at least 2 of each class: {remedy}."
        )
    if k1.ndim and covariance != "jackknife":
        raise InputError(
            f"covariance={covariance!r} needs every reader to read every case, and "
            f"{plural(int((~study.was_read).sum()), 'reading')} of this study were not made. "
            "Use covariance='jackknife'."
        )


def _warn_if_reversed(study: RocStudy, aucs: Floats) -> None:
    means = aucs.mean(axis=1)
    if low := [name for name, mean in zip(study.treatments, means, strict=True) if mean < 0.5]:
        warn(
            f"The mean AUC is below 0.5 in treatment {listing(low)} (lowest {means.min():.3f}). "
            "Higher ratings are taken to mean disease. If lower ones do, negate the ratings, "
            "or read the file with direction='lower' (--direction lower)."
        )

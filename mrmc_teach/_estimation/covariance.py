"""Three ways to estimate, from one case set, how the figures of merit covary over case sets.

Each takes `ratings[..., treatment, reader, case]` and returns θ[..., treatment, reader] with its
IJ × IJ covariance matrix, in which the reader index runs fastest.
"""

from collections.abc import Callable

import numpy as np

from .._validation import Flags, Floats
from .auc import empirical_auc, placements

_RATINGS_AT_ONCE = 1_000_000


def sum_of_products(deviations: Floats) -> Floats:
    """Σ_k d[i, j, k] d[i', j', k] for every two (treatment, reader) pairs."""
    rows = deviations.reshape(*deviations.shape[:-3], -1, deviations.shape[-1])
    return rows @ rows.swapaxes(-1, -2)


def leave_one_out_changes(ratings: Floats, truth: Flags) -> tuple[Floats, Floats]:
    """θ, and θ_(k) − θ for every case k: (θ − V_k) / (n − 1), with n the size of k's class."""
    theta, residuals, class_size = placements(ratings, truth)
    residuals /= 1 - class_size
    return theta, residuals


def jackknife(ratings: Floats, truth: Flags) -> tuple[Floats, Floats]:
    """Chakraborty (2017), Eq. 10.18. For the AUC, the θ_(k) average to θ itself."""
    theta, changes = leave_one_out_changes(ratings, truth)
    cases = len(truth)
    return theta, (cases - 1) / cases * sum_of_products(changes)


def delong(ratings: Floats, truth: Flags) -> tuple[Floats, Floats]:
    """DeLong, DeLong and Clarke-Pearson (1988): S1 / K1 + S2 / K2 of the placement values."""
    theta, residuals, class_size = placements(ratings, truth)
    residuals /= np.sqrt(class_size * (class_size - 1))
    return theta, sum_of_products(residuals)


def bootstrap(
    ratings: Floats, truth: Flags, resamples: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Chakraborty (2017), Eq. 10.17, drawing each class apart so that K1 and K2 stay fixed."""
    resampled = _resampled(empirical_auc, ratings, truth, resamples, rng)
    deviations = resampled - resampled.mean(axis=-1, keepdims=True)
    return empirical_auc(ratings, truth), sum_of_products(deviations) / (resamples - 1)


def _resampled(
    fom: Callable[[Floats, Flags], Floats],
    ratings: Floats,
    truth: Flags,
    resamples: int,
    rng: np.random.Generator,
) -> Floats:
    classes = np.flatnonzero(~truth), np.flatnonzero(truth)
    step = max(1, _RATINGS_AT_ONCE // ratings.size)
    values = []
    for start in range(0, resamples, step):
        count = min(step, resamples - start)
        drawn = np.hstack([rng.choice(cases, (count, len(cases))) for cases in classes])
        values.append(fom(ratings.take(drawn, axis=-1), np.sort(truth)))
    return np.concatenate(values, axis=-1)

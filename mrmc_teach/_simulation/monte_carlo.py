"""How a test behaves over many simulated studies."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from .._display import Readable, Section
from .._estimation.estimate import COVARIANCE_METHODS, theta_and_covariance
from .._estimation.or_model import average_covariances, mean_squares, reader_variances
from .._inference.distributions import f_pvalue, ratio, t_quantile
from .._inference.error_terms import check_fixed, difference_error
from .._validation import Floats, InputError, Seed, one_of, probability, whole_number
from .batches import run_batches
from .roe_metz import RoeMetz

# Each simulated study needs fewer resamples than a real one: their noise averages out.
_RESAMPLES = 200


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SimulatedTests(Readable):
    """The tests of many simulated studies. Each array has one entry for each study.

    `difference` and `stderr` are those of the first treatment minus the second. `components`
    has a column for each OR variance component that the design can estimate.
    """

    alpha: float
    true_difference: float
    theta: Floats
    statistic: Floats
    ndf: int
    ddf: Floats
    pvalue: Floats
    difference: Floats
    stderr: Floats
    components: pd.DataFrame

    @property
    def studies(self) -> int:
        """How many studies were simulated."""
        return len(self.pvalue)

    @property
    def rejection_rate(self) -> float:
        """The share of studies with p < alpha: the test's size, or its power."""
        return float(np.mean(self.pvalue < self.alpha))

    @property
    def rejection_error(self) -> float:
        """The Monte Carlo standard error of `rejection_rate`."""
        return self._monte_carlo_error(self.rejection_rate)

    @property
    def coverage(self) -> float:
        """The share of intervals that hold the true difference over all readers and cases."""
        half_width = t_quantile(1 - self.alpha / 2, self.ddf) * self.stderr
        return float(np.mean(np.abs(self.difference - self.true_difference) <= half_width))

    @property
    def coverage_error(self) -> float:
        """The Monte Carlo standard error of `coverage`."""
        return self._monte_carlo_error(self.coverage)

    def _monte_carlo_error(self, rate: float) -> float:
        return float(np.sqrt(rate * (1 - rate) / self.studies))

    def _sections(self) -> Iterator[Section]:
        yield (
            f"In {self.studies:,} simulated studies with a true difference of "
            f"{self.true_difference:.3g}, the {self.alpha * 100:g}% test rejected in "
            f"{self.rejection_rate:.1%} (Monte Carlo error {self.rejection_error:.1%}), and the "
            f"interval held the true difference in {self.coverage:.1%} "
            f"(Monte Carlo error {self.coverage_error:.1%})."
        )


def simulate_tests(
    model: RoeMetz,
    readers: int,
    nondiseased: int,
    diseased: int,
    *,
    studies: int = 2000,
    fixed: str | None = None,
    covariance: str = "jackknife",
    alpha: float = 0.05,
    rng: Seed = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> SimulatedTests:
    """Draw many studies from `model`, each with new readers and new cases, and test each.

    Parameters
    ----------
    fixed, covariance, alpha
        As for `orh` and `estimate`. They change the analysis, not the sampling.
    executor
        Any `concurrent.futures` executor. One seed gives one result, whatever the workers.
    progress
        Whether a run of more than two seconds shows a progress bar.

    Examples
    --------
    >>> tests = simulate_tests(RoeMetz.named("HL"), 5, 50, 50, studies=2000, rng=1)
    >>> bool(abs(tests.rejection_rate - 0.05) < 3 * tests.rejection_error)
    True
    """
    if not isinstance(model, RoeMetz) or len(model.separations) < 2:
        raise InputError(
            f"model={model!r} cannot be tested. Give a model of two or more treatments, "
            "such as RoeMetz.named('HH')."
        )
    J = whole_number("readers", readers, 1)
    sizes = whole_number("nondiseased", nondiseased, 2), whole_number("diseased", diseased, 2)
    check_fixed(fixed, J)
    one_of("covariance", covariance, COVARIANCE_METHODS)
    alpha, I = probability("alpha", alpha), len(model.separations)

    batch = partial(_test_batch, model, J, sizes, fixed, covariance)
    studies = whole_number("studies", studies, 1)
    arrays = run_batches(batch, studies, I * J * sum(sizes), rng, executor, progress)
    known = ["var", "cov1"] + (["cov2", "cov3", "var_r", "var_tr"] if J > 1 else [])
    return SimulatedTests(
        alpha=alpha,
        true_difference=float(model.true_aucs[0] - model.true_aucs[1]),
        theta=arrays["theta"],
        statistic=arrays["statistic"],
        ndf=I - 1,
        ddf=arrays["ddf"],
        pvalue=f_pvalue(arrays["statistic"], I - 1, arrays["ddf"]),
        difference=(arrays["theta"][:, 0] - arrays["theta"][:, 1]).mean(axis=-1),
        stderr=arrays["stderr"],
        components=pd.DataFrame({name: arrays[name] for name in known}),
    )


def _test_batch(
    model: RoeMetz,
    J: int,
    sizes: tuple[int, int],
    fixed: str | None,
    covariance: str,
    studies: int,
    rng: np.random.Generator,
) -> dict[str, Floats]:
    drawn, I = model.sample_many(J, *sizes, studies=studies, rng=rng), len(model.separations)
    theta, matrix = theta_and_covariance(drawn.ratings, drawn.truth, covariance, _RESAMPLES, rng)
    ms, cov = mean_squares(theta), average_covariances(matrix, I, J)
    error = difference_error(ms, cov, I, J, fixed)
    var_r, var_tr = reader_variances(ms, cov, I)
    return cov._asdict() | {
        "var_r": var_r,
        "var_tr": var_tr,
        "theta": theta,
        "statistic": ratio(ms.t, error.value),
        "ddf": error.df,
        "stderr": np.sqrt(2 * error.value / J),
    }

"""The result of comparing treatments."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._display import Readable, Section, number
from .._estimation.components import Components
from .._estimation.estimates import Estimates
from .._estimation.or_model import average_covariances, exact_zeros, mean_squares
from .._validation import Floats, plural
from .distributions import t_inference
from .error_terms import mean_error


def scope(fixed: str | None, readers: int, cases: int | None) -> str:
    """To whom a result generalises."""
    these_readers = "this reader" if readers == 1 else f"these {readers} readers"
    these_cases = f"these {cases:,} cases" if cases else "these cases"
    return {
        None: "Readers and cases are random: the result speaks for the populations that both "
        "were drawn from.",
        "readers": f"Readers are fixed: the result speaks for {these_readers} only, over the "
        "population of cases.",
        "cases": f"Cases are fixed: the result speaks for {these_cases} only, over the "
        "population of readers.",
    }[fixed]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison(Readable):
    """A test that all treatments have the same mean figure of merit, with intervals.

    `statistic` is F on `ndf` and `ddf` degrees of freedom, and `error_term` is its denominator.
    Every difference is `first` − `second`.
    """

    method: str
    estimates: Estimates
    fixed: str | None
    alpha: float
    statistic: float
    ndf: int
    ddf: float
    pvalue: float
    error_term: float

    @property
    def components(self) -> Components:
        """The OR variance components."""
        return self.estimates.components

    @property
    def anova(self) -> pd.DataFrame:
        """The mean squares of θ for treatments (T), readers (R) and their interaction (TR)."""
        I, J = self.estimates.theta.shape
        df = [I - 1, J - 1, (I - 1) * (J - 1)]
        squares = np.array(self.estimates._mean_squares)
        table = pd.DataFrame({"df": df, "mean_square": squares}, index=["T", "R", "TR"])
        return table[table.df > 0]

    @property
    def differences(self) -> pd.DataFrame:
        """Every pair of treatments: the difference of their means, its test and its interval."""
        theta = self.estimates.theta
        first, second = np.triu_indices(len(theta), 1)
        stderr = np.sqrt(2 * self.error_term / theta.shape[1])
        estimate = exact_zeros((theta[first] - theta[second]).mean(axis=1), np.abs(theta).max())
        columns = t_inference(estimate, stderr, np.asarray(self.ddf), self.alpha)
        return pd.DataFrame(self._pair_labels(first, second) | columns)

    @property
    def means(self) -> pd.DataFrame:
        """Each treatment's mean over readers, with an interval from that treatment's data alone."""
        theta, J = self.estimates.theta, len(self.estimates.readers)
        own_blocks: Floats = np.einsum("ijik->ijk", self.estimates._by_pair)
        error = mean_error(
            mean_squares(theta[:, None, :]), average_covariances(own_blocks, 1, J), J, self.fixed
        )
        columns = t_inference(theta.mean(axis=1), np.sqrt(error.value / J), error.df, self.alpha)
        index = pd.Index(self.estimates.treatments, name="treatment")
        return pd.DataFrame(columns, index=index).drop(columns="pvalue")

    @property
    def reader_differences(self) -> pd.DataFrame:
        """Each reader's own differences, with intervals that speak for that reader alone."""
        theta, cov = self.estimates.theta, self.estimates._by_pair
        pairs = np.triu_indices(len(theta), 1)
        j = np.repeat(np.arange(theta.shape[1]), len(pairs[0]))
        a, b = np.tile(pairs, theta.shape[1])
        total = cov[a, j, a, j] + cov[b, j, b, j]
        variance = np.maximum(exact_zeros(total - 2 * cov[a, j, b, j], total), 0)
        estimate = theta[a, j] - theta[b, j]
        columns = t_inference(estimate, np.sqrt(variance), np.asarray(np.inf), self.alpha)
        readers = {"reader": np.array(self.estimates.readers)[j]}
        return pd.DataFrame(readers | self._pair_labels(a, b) | columns)

    @property
    def conclusion(self) -> str:
        """The result in words, and to whom it generalises."""
        verdict = (
            "the treatments differ"
            if self.pvalue < self.alpha
            else "the study does not show that the treatments differ"
        )
        return (
            f"F = {number(self.statistic)}, ndf = {self.ndf}, ddf = {number(self.ddf)}, "
            f"p = {self.pvalue:.3g}. At the {self.alpha * 100:g}% level, {verdict}. "
            + scope(self.fixed, len(self.estimates.readers), self.estimates.cases)
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What is unusual in this study, and how the test dealt with it."""
        return (*self._degenerate_cases(), *self.components.notes)

    def _degenerate_cases(self) -> Iterator[str]:
        estimates = self.estimates
        if self.error_term == 0 and self.statistic == 0:
            yield (
                "The treatments give the same values and the error term is zero, so F is 0/0. "
                "It is reported as 0, with p = 1. Check that one treatment is not a copy."
            )
        elif self.error_term == 0:
            yield (
                "The error term is zero, so F is infinite and the interval has no width. That is "
                "a limit, not evidence: this study is too small or too regular to estimate it."
            )
        elif self.fixed is None and np.isinf(self.ddf):
            yield "Every reader shows the same difference, so MS(TR) is 0 and ddf is infinite."
        cov = estimates._covariances
        if self.fixed != "cases" and exact_zeros(cov.cov2 - cov.cov3, cov.var) < 0:
            yield "cov2 came out below cov3, so the error term takes their difference as zero."
        if constant := int(np.sum(estimates.covariance.diagonal() == 0)):
            yield (
                f"The case variance is zero for {plural(constant, 'treatment-reader pair')}, as "
                "happens with a perfect reader or constant ratings. New cases would vary more."
            )

    def _pair_labels(self, first: np.ndarray, second: np.ndarray) -> dict[str, np.ndarray]:
        names = np.array(self.estimates.treatments)
        return {"first": names[first], "second": names[second]}

    def _sections(self) -> Iterator[Section]:
        estimates, level = self.estimates, f"{(1 - self.alpha) * 100:g}%"
        yield (
            f"{self.method} test of {estimates.fom}, with {estimates.covariance_method} "
            f"covariances. {self.conclusion}"
        )
        yield f"Differences (first − second), with {level} intervals", self.differences
        yield f"Treatment means, with {level} intervals", self.means
        yield "Variance components", self.components.table
        yield from self.notes

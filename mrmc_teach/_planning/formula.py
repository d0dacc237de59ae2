"""The power of the ORH test (Hillis, Obuchowski and Berbaum 2011, §2.4), for any layout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._inference.distributions import satterthwaite_df, t_quantile
from .._inference.error_terms import FIXED
from .._inference.hypothesis import Hypothesis
from .._validation import Floats, InputError, number_array, one_of, whole_number
from .pilot import Pilot, Sources, sources

# Past this many standard errors the power is 1, and scipy's noncentral routines may give NaN.
_CERTAIN = 1000.0


class Options(TypedDict, total=False):
    alpha: float
    fixed: str | None
    alternative: str
    margin: float
    var_tr: float | None
    var_r: float | None
    blocks: int
    unpaired_readers: bool


@dataclass(frozen=True)
class Plan:
    """Everything about a planned study but its size and its effect."""

    sources: Sources
    hypothesis: Hypothesis
    fixed: str | None
    blocks: int
    unpaired: bool

    @classmethod
    def of(cls, pilot: Pilot, options: Options) -> "Plan":
        for name in options:
            one_of("option", name, Options.__annotations__)
        get: Callable[..., Any] = options.get
        fixed = one_of("fixed", get("fixed"), FIXED)
        blocks, unpaired = (
            whole_number("blocks", get("blocks", 1), 1),
            bool(get("unpaired_readers")),
        )
        if unpaired and blocks > 1:
            raise InputError("unpaired_readers and blocks cannot be combined. Choose one.")
        hypothesis = Hypothesis.among(options)
        found = sources(pilot, get("var_tr"), get("var_r"), fixed, unpaired)
        return cls(found, hypothesis, fixed, blocks, unpaired)

    @property
    def reader_step(self) -> int:
        return 2 if self.unpaired else self.blocks

    @property
    def fewest_readers(self) -> int:
        each = 1 if self.fixed == "readers" else 2
        return 2 * each if self.unpaired else max(self.blocks, each)

    @property
    def fewest_cases(self) -> int:
        return 4 * self.blocks

    def checked_readers(self, readers: ArrayLike) -> Floats:
        if self.fewest_readers == 2 and np.any(number_array("readers", readers) == 1):
            raise InputError("readers=1 cannot show how readers vary. Add readers, or fix them.")
        J = number_array("readers", readers, least=self.fewest_readers, whole=True)
        if (odd := J % self.reader_step != 0).any():
            raise InputError(
                f"readers={J[odd].flat[0]:g} cannot be split into {self.reader_step} equal groups. "
                f"Give a multiple of {self.reader_step}."
            )
        return J

    def checked_cases(self, cases: ArrayLike) -> Floats:
        return number_array("cases", cases, least=self.fewest_cases, whole=True)

    def readings_per_reader(self, cases: ArrayLike) -> Floats:
        return np.divide(cases, self.blocks) * (1 if self.unpaired else self.sources.samples)

    def spread(self, readers: ArrayLike, cases: ArrayLike) -> tuple[Floats, Floats]:
        """The standard error of the difference, and the expected ddf."""
        between, own, shared, samples, _ = self.sources
        J, per_reader = np.divide(readers, 1 + self.unpaired), np.divide(cases, self.blocks)
        # Cov2 − Cov3 over all pairs of readers, of which only those within a block share cases.
        phi = shared / per_reader * (J / self.blocks - 1) / np.maximum(J - 1, 1)
        expected_ms = np.maximum(between + own / per_reader - phi, 1e-300)
        error = expected_ms if self.fixed == "cases" else expected_ms + J * phi
        with np.errstate(over="ignore"):
            ddf = satterthwaite_df(error, expected_ms, (J - 1) * (1 + self.unpaired))
        ddf = np.where((ddf > 1e8) | (self.fixed == "readers"), np.inf, ddf)
        return np.sqrt(samples * error / J), ddf

    def power(self, readers: ArrayLike, cases: ArrayLike, effect: ArrayLike) -> Floats:
        stderr, ddf = self.spread(readers, cases)
        return self.chance(self.hypothesis.t(effect, stderr), ddf)

    def chance(self, shift: Floats, ddf: Floats) -> Floats:
        """P(reject), when t is centred `shift` standard errors from the null hypothesis."""
        side, is_limit = self.hypothesis.side, np.isinf(ddf)
        shift = np.clip(side * shift if side else np.abs(shift), -_CERTAIN, _CERTAIN)
        cut, df = (
            t_quantile(1 - self.hypothesis.alpha / (1 if side else 2), ddf),
            np.where(is_limit, 9, ddf),
        )
        limit = special.ndtr(shift - cut) + (not side) * special.ndtr(-shift - cut)
        if side:
            below = special.nctdtr(df, shift, cut)
        else:
            below = special.ncfdtr(1, df, np.maximum(shift**2, 1e-30), cut**2)
        return np.where(is_limit | np.isnan(below), limit, 1 - below)

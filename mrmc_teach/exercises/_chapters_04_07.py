"""Chapters 4 to 7."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from .. import datasets
from .._estimation.or_model import covariance_kinds
from .._inference.orh import orh
from .._validation import Floats
from ._kinds import Calculation, Code, Concept, Exercise

_DIFFERENCES = np.array([0.03, 0.05, 0.01, 0.08]), np.array([0.02, -0.01, 0.04, 0.06, 0.03])
_MATRICES = [
    (np.cov(np.random.default_rng(1).normal(size=(I * J, 9))), I, J) for I, J in ((2, 3), (3, 4))
]


def _van_dyke_pvalue(readers: str, fixed: str | None) -> float:
    return orh(datasets.summary("van_dyke").estimates().select(readers=list(readers)), fixed).pvalue


def _around(centre: float, margin: float) -> tuple[float, float]:
    return centre - margin, centre + margin


def _paired_interval(theta: Floats, covariance: Floats, cov1_times: int = 2) -> Any:
    variance = np.trace(covariance) - cov1_times * covariance[0, 1]
    return _around(theta[0] - theta[1], stats.norm.ppf(0.975) * variance**0.5)


def _cell_mean(matrix: Floats, I: int, J: int, kinds: tuple[int, ...] = (3,)) -> Any:
    return matrix[np.isin(covariance_kinds(I, J), kinds)].mean()


def _orh_pvalue(d: Floats, cov2: float, cov3: float, floor: float = 0, exponent: int = 2) -> Any:
    J, ms_tr = len(d), d.var(ddof=1) / 2
    error = ms_tr + J * max(cov2 - cov3, floor)
    return stats.f.sf(J * d.mean() ** 2 / 2 / error, 1, (J - 1) * (error / ms_tr) ** exponent)


def _t_interval(d: Floats, df: float | None = None, ddof: int = 1) -> Any:
    return _around(d.mean(), stats.t.ppf(0.975, df or len(d) - 1) * stats.sem(d, ddof=ddof))


EXERCISES: dict[str, Exercise] = {
    "4.1": Concept(
        "d",
        {
            "a": "Overlap depends on Var alone. The test depends on Var − Cov1.",
            "b": "With a high enough ρ1, even this is significant. Try the first explorer.",
            "c": "Pairing helps as far as the errors are correlated, and we are not told that.",
            "d": "Without Cov1, the standard error of the difference is unknown.",
        },
    ),
    "4.2": Calculation(
        5.0,
        "The AUCs scatter five times as much as chance would make them.",
        "Divide the sample variance of the three AUCs by Var − Cov1.",
        {
            1.25: "You ignored the pairing. The error term is Var − Cov1.",
            2.5: "The factor 2 belongs to the variance of a difference, not to the error term.",
            10 / 3: "Divide the sum of squares by I − 1, not by I.",
            10.0: "That is (I − 1) F, the chi-squared form. Divide by I − 1.",
        },
    ),
    "4.3": Code(
        _paired_interval,
        [
            (np.array([0.9, 0.8]), np.array([[0.002, 0.001], [0.001, 0.003]])),
            (np.array([0.7, 0.85]), np.array([[0.004, 0.0005], [0.0005, 0.001]])),
        ],
        "With DeLong's matrix, this is the interval of the DeLong test.",
        {
            "You ignored the covariance. Subtract it twice.": partial(
                _paired_interval, cov1_times=0
            ),
            "The covariance is subtracted twice, not once.": partial(
                _paired_interval, cov1_times=1
            ),
            "The covariance is subtracted, not added.": partial(_paired_interval, cov1_times=-2),
            "Take the first AUC minus the second.": lambda t, c: _paired_interval(t[::-1], c),
        },
        tolerance=1e-3,
    ),
    "4.4": Calculation(
        _van_dyke_pvalue("4", "readers"),
        "That is a result about this one radiologist.",
        'Use .select(readers="4"), and then mt.orh with fixed="readers".',
        {
            _van_dyke_pvalue("01234", "readers"): "That uses all five readers. Select one first.",
            _van_dyke_pvalue("3", "readers"): 'The labels start at "0", so "4" is the last reader.',
        },
    ),
    "5.1": Concept(
        "b",
        {
            "a": "Cov1 is for one reader in two treatments.",
            "b": "Different readers, same treatment.",
            "c": "Cov3 needs both the reader and the treatment to differ.",
            "d": "That is about readers' true skill, not about errors from a shared case set.",
        },
    ),
    "5.2": Calculation(
        (0.4 * 0.0011) ** 0.5,
        "The reader variance played no part.",
        "Work out the square bracket, multiply by 2/J, and take the root.",
        {
            (0.4 * 0.0031) ** 0.5: "σ²_R cancels in a difference. Leave it out.",
            (0.4 * 0.0009) ** 0.5: "You left out the interaction, σ²_TR.",
            (0.4 * 0.0007) ** 0.5: "You treated readers as independent. Add (J − 1)(Cov2 − Cov3).",
            (0.4 * 0.0012) ** 0.5: "Cov2 − Cov3 is multiplied by J − 1, not by J.",
            0.4 * 0.0011: "That is the variance. Take its square root.",
        },
    ),
    "5.3": Calculation(
        0.0002**0.5,
        "Only more cases can go below that.",
        "Let J grow without limit in the formula. Which term does not shrink?",
        {
            0.0: "Readers share their cases, so one term survives.",
            0.01: "You left out the factor 2.",
            0.0008**0.5: "Cov3 is shared by both treatments and cancels. Use Cov2 − Cov3.",
        },
    ),
    "5.4": Code(
        _cell_mean,
        _MATRICES,
        "The other three kinds differ only in the mask.",
        {
            "That is Cov2. The treatments must differ too.": partial(_cell_mean, kinds=(2,)),
            "You included the Cov1 cells. The readers must differ too.": partial(
                _cell_mean, kinds=(1, 3)
            ),
            "The reader index runs fastest: divide the row number by J.": lambda m, I, J: (
                _cell_mean(m, J, I)
            ),
        },
    ),
    "6.1": Concept(
        "c",
        {
            "a": "They are not quite normal, but the ORH test assumes the same and keeps its size.",
            "b": "Pairing removes differences in skill, and rightly so.",
            "c": "That luck is shared, so it leaves no scatter for the t-test to see.",
            "d": "Differing benefits are just what the t-test does measure.",
        },
    ),
    "6.2": Calculation(
        (5.0, 40.0),
        "Half of the error term is well known, which quadruples the degrees of freedom.",
        "The error term is MS(TR) + J(Cov2 − Cov3). Compare it with MS(TR) for the ddf.",
        {
            (5.0, 10.0): "F is right, but that is the 1995 ddf.",
            (
                5.0,
                20.0,
            ): "F is right. For the ddf, square the ratio, and multiply by (I − 1)(J − 1).",
            (10.0, 10.0): "You left the covariances out of the error term.",
            (60 / 11, 10 * (11 / 6) ** 2): "Cov2 − Cov3 is multiplied by J here, not by J − 1.",
        },
    ),
    "6.3": Code(
        _orh_pvalue,
        [(_DIFFERENCES[0], 0.0004, 0.0003), (_DIFFERENCES[1], 0.0003, 0.00032)],
        "You have written the whole ORH test.",
        {
            "A negative Cov2 − Cov3 must be replaced by zero.": partial(_orh_pvalue, floor=-1),
            "That uses the 1995 ddf. Use Hillis's.": partial(_orh_pvalue, exponent=0),
            "Square the ratio in Hillis's ddf.": partial(_orh_pvalue, exponent=1),
            "That is the paired t-test. Add J(Cov2 − Cov3).": lambda d, *_: _orh_pvalue(d, 0, 0),
        },
    ),
    "6.4": Calculation(
        _van_dyke_pvalue("0123", None),
        "Compare both the difference and its standard error with those of all five.",
        'Select readers ["A", "B", "C", "D"], and pass the result to mt.orh.',
        {
            _van_dyke_pvalue("01234", None): "That is the p-value with all five readers.",
            _van_dyke_pvalue("0123", "cases"): "That is the paired t-test. Use mt.orh.",
        },
    ),
    "7.1": Concept(
        "b",
        {
            "a": "That would speak for other algorithms too, which nobody is asking about.",
            "b": "These algorithms, on new patients.",
            "c": "The question is about future patients, so cases are random.",
            "d": "Choosing by the result inflates the rate of false claims.",
        },
    ),
    "7.2": Calculation(
        6.0,
        "It is referred to F with ddf = ∞.",
        "The error term is Var − Cov1 + (J − 1)(Cov2 − Cov3).",
        {
            48 / 13: "That is F with both factors random.",
            48 / 9: "Either you fixed the cases, or you multiplied Cov2 − Cov3 by J, not J − 1.",
            48 / 5: "Fixed readers still share their cases. Add (J − 1)(Cov2 − Cov3).",
        },
    ),
    "7.3": Calculation(
        0.0005,
        "It is the estimate of σ²_TR.",
        "Subtract Var − Cov1 + (J − 1)(Cov2 − Cov3) from MS(TR) + J(Cov2 − Cov3).",
        {
            0.0004: "The two terms hold J and J − 1 of Cov2 − Cov3, so one is left over.",
            -0.0005: "Subtract the fixed-reader term from the random one, not the other way.",
        },
    ),
    "7.4": Code(
        _t_interval,
        [(d,) for d in _DIFFERENCES],
        "It is the paired t interval.",
        {
            "With so few readers, 1.96 is too small. Use t on J − 1 df.": partial(
                _t_interval, df=np.inf
            ),
            "numpy's std divides by J unless you pass ddof=1.": partial(_t_interval, ddof=0),
            "The degrees of freedom are J − 1, not J.": lambda d: _t_interval(d, df=len(d)),
        },
        tolerance=1e-3,
    ),
}

"""Chapters 8 to 11."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from .. import datasets
from .._inference.orh import orh
from .._validation import Flags, Floats
from ._kinds import Calculation, Code, Concept, Exercise

_CHEST = datasets.summary("chest_tomosynthesis").estimates()
_T_12 = float(stats.t.ppf(0.975, 12))


def _holm(p: Floats, top: float = 1, keep_order: bool = True) -> Floats:
    multiplied = p * np.arange(len(p), 0, -1)
    return np.minimum(np.maximum.accumulate(multiplied) if keep_order else multiplied, top)


def _pseudovalues(theta: float, left_out: Floats, shifted: bool = True, sign: int = 1) -> Floats:
    return theta - sign * (len(left_out) - 1) * (left_out - (left_out.mean() if shifted else theta))


def _one_sided(d: float, stderr: float, df: float, margin: float, sign: int = 1) -> Any:
    return stats.t.sf((d + sign * margin) / stderr, df)


def _no_worse(order: str, margin: float = 0.02) -> float:
    estimates = datasets.summary("van_dyke").estimates().select(treatments=list(order))
    return orh(estimates, alternative="greater", margin=margin).pvalue


def _balanced(ratings: Floats, truth: Flags, threshold: float = 3) -> Any:
    return (np.mean(ratings[truth] >= threshold) + np.mean(ratings[~truth] < threshold)) / 2


EXERCISES: dict[str, Exercise] = {
    "8.1": Concept(
        "c",
        {
            "a": "No study can show exactly no effect. Look at the ends of the interval.",
            "b": "The estimate is just below zero, but the interval reaches well above it.",
            "c": "The interval rules out large effects and leaves small ones open.",
            "d": "An interval that includes zero still excludes many values.",
        },
    ),
    "8.2": Calculation(
        _T_12 * (2 * 0.000511 / 5) ** 0.5,
        "Set the explorer to fixed cases, and compare.",
        "Multiply the t value by the root of 2 × MS(TR) / J.",
        {
            1.96 * (2 * 0.000511 / 5) ** 0.5: "With 12 degrees of freedom, 1.96 is too small.",
            _T_12 * (0.000511 / 5) ** 0.5: "A difference of two means needs the factor 2.",
            _T_12 * (2 * 0.000511) ** 0.5: "Each mean is over five readers. Divide by J.",
        },
    ),
    "8.3": Code(
        _holm,
        [(np.array([0.01, 0.012, 0.04]),), (np.array([0.001, 0.2, 0.6, 0.9]),)],
        "It never rejects less than Bonferroni does.",
        {
            "That is Bonferroni. The multiplier falls by one at each step.": lambda p: np.minimum(
                len(p) * p, 1
            ),
            "No value may be below the one before. Try np.maximum.accumulate.": partial(
                _holm, keep_order=False
            ),
            "A p-value cannot be above 1.": partial(_holm, top=np.inf),
        },
    ),
    "8.4": Calculation(
        orh(_CHEST.select(treatments=["1", "2"])).differences.stderr[0],
        "Two similar treatments are compared more precisely than the pooled value suggests.",
        'Use estimates.select(treatments=["1", "2"]), and read stderr from the differences.',
        {orh(_CHEST).differences.stderr[0]: "That is the pooled value. Select the pair first."},
    ),
    "9.1": Concept(
        "c",
        {
            "a": "A pseudovalue is not an AUC. It is a placement value, stretched.",
            "b": "The other way round: a low pseudovalue means that θ rises without the case.",
            "c": "It loses far more of its pairs than a typical case.",
            "d": "Hard cases belong to the population. Removing them biases the result.",
        },
    ),
    "9.2": Calculation(
        (4.0, 14.0625),
        "ORH would give the same two numbers.",
        "The error term is MS(TR) + MS(TC) − MS(TRC). Compare it with MS(TR) for the ddf.",
        {
            (4.0, 4.0): "F is right. Now apply Hillis's rule to the ddf.",
            (4.0, 7.5): "F is right. Square the ratio in the ddf.",
            (7.5, 4.0): "That is the fixed-case test. Add MS(TC) − MS(TRC).",
            (2.4, 39.0625): "Subtract MS(TRC), or the error variance is counted twice.",
        },
    ),
    "9.3": Calculation(
        0.00014,
        "Times J and K, it is the bracket in DBM's error term.",
        "MS(TC) − MS(TRC) is J × K times the answer.",
        {
            0.0007: "That is J(Cov2 − Cov3). Divide by J.",
            0.014: "That is DBM's σ²_TC. Divide by K.",
        },
    ),
    "9.4": Code(
        _pseudovalues,
        [(0.8, np.array([0.78, 0.83, 0.81, 0.8])), (0.15, np.array([0.16, 0.12, 0.14]))],
        "They average to θ, and have the jackknife's variance.",
        {
            "Those are the raw pseudovalues. Shift them to average θ.": partial(
                _pseudovalues, shifted=False
            ),
            "The sign is reversed. The leave-one-out value is subtracted.": partial(
                _pseudovalues, sign=-1
            ),
        },
    ),
    "10.1": Concept(
        "b",
        {
            "a": "Inferior means worse by the margin or more, and the interval rules that out.",
            "b": "There is a loss, and it is within the margin.",
            "c": "The interval excludes zero, so they are not equal.",
            "d": "They do not conflict. One compares with zero and the other with the margin.",
        },
    ),
    "10.2": Calculation(
        2.0,
        "It has 45 degrees of freedom, so the two-sided p is just above 0.05.",
        "Divide the gap by the root of [MS(R) + J × Cov2] / J.",
        {
            12**0.5: "That is the one-sample t-test. Add J × Cov2 to MS(R).",
            2**0.5: "There is only one mean here, so there is no factor 2.",
            3.0: "Cov2 is multiplied by J.",
        },
    ),
    "10.3": Code(
        _one_sided,
        [(-0.01, 0.02, 12, 0.05), (0.02, 0.03, 40, 0.03)],
        "With a margin of zero, it tests superiority.",
        {
            "Measure from minus the margin, which means adding it.": partial(_one_sided, sign=-1),
            "You left out the margin.": partial(_one_sided, sign=0),
            "The test is one-sided. Do not double the tail.": lambda *a: 2 * _one_sided(*a),
            "Take the upper tail, with stats.t.sf.": lambda *a: 1 - _one_sided(*a),
        },
    ),
    "10.4": Calculation(
        _no_worse("10"),
        "Spin-echo is non-inferior at this margin.",
        'Select the treatments in the order ["1", "0"], and use alternative="greater".',
        {
            _no_worse("01"): "That asks whether cine is no worse. Put spin-echo first.",
            _no_worse("10", 0): "That tests superiority. Give the margin.",
        },
    ),
    "11.1": Concept(
        "b",
        {
            "a": "Sensitivity is computed among the diseased alone, so prevalence does not enter.",
            "b": "Without it, a better curve and a laxer threshold look the same.",
            "c": "Neither sensitivity nor the test assumes that.",
            "d": "The rise is real. The question is what caused it.",
        },
    ),
    "11.2": Calculation(
        0.095,
        "Divided by 0.2, that is a mean sensitivity of 0.475.",
        "Find the curve's height at 0.2, and add a triangle and a trapezoid.",
        {
            0.475: "That is rescaled. Do not divide by 0.2.",
            0.17: "That runs on to the point at 0.3. Stop at 0.2.",
            0.03: "That stops at the last point before 0.2. Interpolate up to 0.2.",
        },
    ),
    "11.3": Calculation(
        float(stats.norm.cdf(1.2)),
        "To the right of that, the curve is below chance.",
        "Set TPF equal to FPF in the formula, and solve for the normal deviate first.",
        {
            1.2: "That is the normal deviate. Apply Φ.",
            float(stats.norm.sf(1.2)): "That is the specificity.",
        },
    ),
    "11.4": Code(
        _balanced,
        [
            (np.array([1, 2, 3, 1, 4, 3, 5, 3]), np.arange(8) >= 5),
            (np.array([3, 1, 2, 2, 5]), np.arange(5) >= 3),
        ],
        "Try it: mt.orh(mt.estimate(simulated, balanced_accuracy)).",
        {
            "A rating of exactly 3 is positive.": partial(_balanced, threshold=3.5),
            "That is plain accuracy. Take each class apart.": lambda r, t: np.mean((r >= 3) == t),
        },
    ),
}

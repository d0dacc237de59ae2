"""Chapters 16 to 18."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from .._validation import Floats
from ._kinds import Calculation, Code, Concept, Exercise

_NONE, _NO_SITE = -np.inf, float(np.exp(-1))
_GAPS = np.where(np.random.default_rng(1).random((2, 3, 8)) < 0.4, np.nan, 1.0)


def _wafroc(x: Floats, y: Floats, weights: Floats, tie: float = 0.5) -> Any:
    return np.average(((y[:, None] > x) + tie * (y[:, None] == x)).mean(axis=1), weights=weights)


def _afroc_point(lam: float, nu: float, mu: float, zeta: float) -> tuple[float, float]:
    return 1 - np.exp(-lam * stats.norm.sf(zeta)), nu * stats.norm.cdf(mu - zeta)


EXERCISES: dict[str, Exercise] = {
    "16.1": Concept(
        "b",
        {
            "a": "AFROC looks at the lesion's own rating, and it has none.",
            "b": "False marks on diseased cases count only in AFROC1.",
            "c": "That describes AFROC1. AFROC takes false marks from non-diseased cases alone.",
            "d": "ROC sees only the highest rating on the case, and that is high.",
        },
    ),
    "16.2": Calculation(
        4 / 6,
        "The half for two unmarked things is the dotted end of the curve.",
        "Score all six pairs. No mark ranks below every rating.",
        {
            3.5 / 6: "An unmarked lesion ties with an unmarked case, and scores a half.",
            3.5 / 4: "The unmarked lesion counts too.",
            0.5: "A tie scores a half, and the unmarked case is in three of the pairs.",
        },
    ),
    "16.3": Code(
        _wafroc,
        [
            (np.array([2, _NONE, 3]), np.array([3, _NONE, 5, 1]), np.array([1, 0.7, 0.3, 1])),
            (np.array([1, 4.0]), np.array([4, 2, _NONE]), np.array([0.5, 0.25, 0.25])),
        ],
        "Give it every case's highest false mark, and it is wAFROC1.",
        {
            "That is the unweighted area. Use the weights.": lambda x, y, w: _wafroc(
                x, y, 1 + 0 * w
            ),
            "Ties score a half, even between two things that are unmarked.": partial(
                _wafroc, tie=0
            ),
            "Divide by the sum of the weights, not by the number of lesions.": lambda x, y, w: (
                _wafroc(x, y, w) * w.mean()
            ),
        },
    ),
    "16.4": Calculation(
        0.5,
        "So one half is the score for silence, and not for guessing.",
        "What does an unmarked lesion score against an unmarked case?",
        {0.0: "She hit no lesion, but she made no false mark either. Each pair is a tie."},
    ),
    "17.1": Concept(
        "b",
        {
            "a": "λ sets how far to the right the curve ends, and that has not changed.",
            "b": "ν is the height of the end point.",
            "c": "μ changes the route to the end point, and not the point.",
            "d": "She already marks every site, and a cutoff would change the false marks too.",
        },
    ),
    "17.2": Calculation(
        (1 - _NO_SITE, 1 - 0.3 * _NO_SITE),
        "From there a straight line runs to (1, 1).",
        "The chance of no noise site is exp(−λ).",
        {
            (
                1 - _NO_SITE,
                0.7,
            ): "That is the AFROC point. A noise site makes a diseased case positive too.",
            (1.0, 0.7): "That is the FROC point, (λ, ν).",
        },
    ),
    "17.3": Calculation(
        0.3 * (1 - _NO_SITE) / (1 - 0.3 * _NO_SITE),
        "About one true positive in five is luck.",
        "Find the chance of a missed lesion together with a noise site, and divide by TPF.",
        {
            0.3 * (1 - _NO_SITE): "That is a share of all diseased cases. Divide by TPF.",
            0.3: "A missed lesion is a true positive only if the case has a noise site.",
        },
    ),
    "17.4": Code(
        _afroc_point,
        [(1.3, 0.8, 1.5, 0.5), (2.0, 0.6, 2.5, -1.0)],
        "Sweep ζ, and you have the whole curve.",
        {
            "That is NLF. FPF is the chance of at least one mark.": lambda lam, nu, mu, z: (
                lam * stats.norm.sf(z),
                nu * stats.norm.cdf(mu - z),
            ),
            "Only a lesion that was found can be marked. Multiply by ν.": lambda lam, nu, mu, z: (
                _afroc_point(lam, 1, mu, z)
            ),
        },
    ),
    "18.1": Concept(
        "c",
        {
            "a": "To be so reliably wrong, readers would have to be very good.",
            "b": "Deciding by the result biases every weak reader upwards.",
            "c": "The direction is a fact about the study, and not something to estimate.",
            "d": "That would hide the fault, and give 0.5 for everyone.",
        },
    ),
    "18.2": Calculation(
        1200,
        "Any other count needs an explanation.",
        "Multiply treatments, readers and the cases that one reader sees.",
        {
            2400: "That is the crossed design. Each reader sees one block.",
            600: "Each case is read in both treatments.",
        },
    ),
    "18.3": Code(
        lambda r: (np.isnan(r).any(axis=0) & ~np.isnan(r).all(axis=0)).sum(axis=1),
        [(_GAPS,), (_GAPS[:, :2, :5],)],
        "In a crossed or split-plot study it is all zeros.",
        {
            "A case that she read in no treatment does not count.": lambda r: (
                np.isnan(r).any(axis=0).sum(axis=1)
            ),
            "That counts missing readings. Count cases.": lambda r: np.isnan(r).sum(axis=(0, 2)),
        },
    ),
    "18.4": Calculation(
        0.038 / float(stats.t.ppf(0.975, 14)),
        "So t is about 2.26.",
        "Divide half of the interval's width by the t value for 14 degrees of freedom.",
        {
            0.038 / 1.96: "With 14 degrees of freedom, the multiplier is more than 1.96.",
            0.038: "That is the half-width. Divide by t.",
        },
    ),
}

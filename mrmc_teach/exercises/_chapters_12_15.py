"""Chapters 12 to 15."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from .. import datasets
from .._estimation.components import Components
from .._planning.sizing import cases_needed
from .._published.split_plot_paper import cad_standard_error
from ._kinds import Calculation, Code, Concept, Exercise

_VAN_DYKE = datasets.summary("van_dyke").estimates("proper-binormal")
_CONJECTURE = Components(
    var=0.0012, cov1=0.00055, cov2=0.00065, cov3=0.0003, var_tr=0.0003, cases=120
)


def _ceiling(J: int, effect: float, var_tr: float, df: float | None = None, two: int = 2) -> Any:
    ddf = df or J - 1
    return stats.ncf.sf(stats.f.isf(0.05, 1, ddf), 1, ddf, J * effect**2 / (two * var_tr))


def _chance_negative(J: int, var_tr: float, noise: float, lost: int = 1) -> Any:
    return stats.chi2.cdf((J - lost) * noise / (var_tr + noise), J - lost)


def _split_plot_error(J: int, G: int, var_tr: float, own: float, gap: float) -> Any:
    return np.sqrt(2 / J * (var_tr + G * own + (J - G) * gap))


EXERCISES: dict[str, Exercise] = {
    "12.1": Concept(
        "b",
        {
            "a": "Cases do nothing to the interaction, and this design is near its ceiling.",
            "b": "Only readers lift the ceiling.",
            "c": "Rereading reduces private noise, which is already small here.",
            "d": "Readings are not all alike. It matters which term of the error they reduce.",
        },
    ),
    "12.2": Calculation(
        9.0,
        "The effect is three standard errors, so the power is a little above 80%.",
        "Scale the case terms by 100/200, add the interaction, and use Δ = J d² / 2D.",
        {
            0.0108 / 0.00105: "The interaction does not shrink with cases.",
            0.0108 / 0.0021: "Scale the case terms to 200 cases.",
            0.0108 / 0.0013: "Cov2 − Cov3 is multiplied by J − 1, not by J.",
            3.0: "That is the effect in standard errors. Δ is its square.",
        },
    ),
    "12.3": Code(
        _ceiling,
        [(4, 0.05, 0.0005), (7, 0.03, 0.0004)],
        "It is the power of a paired t-test on the readers' true AUCs.",
        {
            "With endless cases the ddf falls to J − 1. It is not infinite.": partial(
                _ceiling, df=1e7
            ),
            "A reader's difference has variance 2σ²_TR.": partial(_ceiling, two=1),
        },
        tolerance=1e-3,
    ),
    "12.4": Calculation(
        cases_needed(_VAN_DYKE, 12, 0.04, 0.9, var_tr=0.0002),
        "Try it again with 16 readers.",
        "Call mt.cases_needed with readers, effect, power and var_tr.",
        {
            cases_needed(_VAN_DYKE, 12, 0.04, 0.8, var_tr=0.0002): "That is for 80% power.",
            cases_needed(
                _VAN_DYKE, 12, 0.04, 0.9, var_tr=0
            ): "That has no interaction. Give var_tr.",
        },
    ),
    "13.1": Concept(
        "c",
        {
            "a": (
                "Four readers cannot show that. Pilots often give a negative estimate of a real "
                "one."
            ),
            "b": "It is a difference of two estimates, and can be negative with no mistake made.",
            "c": "So conjecture a value, and do not lean on a small panel.",
            "d": "How far it falls below zero reflects the noise, and not the true value.",
        },
    ),
    "13.2": Calculation(
        (0.08 / 3.92) ** 2,
        "mt.var_tr_from_bound does the same.",
        "Divide the bound by 2 × 1.96, and square.",
        {
            0.08 / 3.92: "That is the standard deviation. Square it.",
            (0.08 / 1.96) ** 2: "That is the variance of the gap, which is 4σ²_TR.",
            (0.08 / 1.96) ** 2 / 2: "Each of the two benefits holds two interaction terms.",
        },
    ),
    "13.3": Code(
        _chance_negative,
        [(5, 0.0003, 0.0006), (9, 0.001, 0.0005)],
        "With no interaction at all, it is more than one half.",
        {
            "MS(TR) has J − 1 degrees of freedom.": partial(_chance_negative, lost=0),
            "That is the chance that it is positive.": lambda *a: 1 - _chance_negative(*a),
        },
    ),
    "13.4": Calculation(
        216,
        "That is 108 of each class, so it needs more diseased cases than before.",
        "Set 4/K equal to 1/540 + 1/60.",
        {
            108: "That is the size of one class.",
            120: "The 540 non-diseased cases counted for something too.",
        },
    ),
    "14.1": Concept(
        "d",
        {
            "a": "That doubles the case term as well as the term for readings.",
            "b": "That doubles the reader term as well as the term for readings.",
            "c": "Then differences in skill no longer cancel.",
            "d": "It keeps every reader, every case and the pairing.",
        },
    ),
    "14.2": Calculation(
        (1800, 120),
        "The crossed design would need five times as many.",
        "Find the cases in one block first.",
        {
            (900, 60): "Each case is read in both treatments.",
            (9000, 600): "That is the crossed design.",
        },
    ),
    "14.3": Code(
        _split_plot_error,
        [(12, 3, 0.0003, 0.0006, 0.0002), (8, 4, 0.0001, 0.001, 0.0004)],
        "Try G = J, where every reader has her own cases.",
        {
            "That is the crossed formula. Each reader has only K/G cases.": lambda J, G, *rest: (
                _split_plot_error(J, 1, *rest)
            ),
            "Within a block the gap is G times as large too.": lambda J, G, v, own, gap: (
                _split_plot_error(J, G, v, own, gap / G)
            ),
            "That is the variance. Take its root.": lambda *a: _split_plot_error(*a) ** 2,
        },
    ),
    "14.4": Calculation(
        cases_needed(_CONJECTURE, 12, 0.05, blocks=4),
        "The answer is a multiple of the number of blocks.",
        "Give blocks=4 to mt.cases_needed.",
        {
            cases_needed(_CONJECTURE, 12, 0.05): "That is for the crossed design.",
            cases_needed(_CONJECTURE, 12, 0.05, blocks=4) / 4: "That is one block. Give the total.",
        },
    ),
    "15.1": Concept(
        "b",
        {
            "a": "The false ratings are the same in both, so they dilute the real difference.",
            "b": "An unread case must never be given a rating.",
            "c": "It changes the estimates themselves.",
            "d": "The AUC does not depend on the mix. Unread diseased cases go to the bottom too.",
        },
    ),
    "15.2": Calculation(
        0.0028,
        "The marginal-mean test would use r = 4 times the gap, with a smaller mean square.",
        "Scale the gap by (r − 1)/(J − 1), and then multiply by J.",
        {
            0.0076: "Only readers in one block share cases. Scale the gap by (r − 1)/(J − 1).",
            0.0032: "That multiplies the gap by r, which goes with the within-block mean square.",
            0.00115: "Multiply φ by J.",
        },
    ),
    "15.3": Code(
        lambda d: d.var(axis=1, ddof=1).mean() / 2,
        [
            (np.array([[0.02, 0.06], [0.1, 0.07], [-0.01, 0.04]]),),
            (np.array([[0.0, 0.03, 0.09], [0.05, 0.04, 0.12]]),),
        ],
        "It has G(r − 1) degrees of freedom.",
        {
            "That is MS(TR), across blocks. Work within each row.": lambda d: d.var(ddof=1) / 2,
            "A mean square is half the variance of the differences.": lambda d: d.var(
                axis=1, ddof=1
            ).mean(),
            "Each block has r − 1 degrees of freedom. Pass ddof=1.": lambda d: (
                d.var(axis=1).mean() / 2
            ),
        },
    ),
    "15.4": Calculation(
        cad_standard_error(blocks=1),
        "That is little to show for 10,800 more readings.",
        "Use the table of weights with G = 1, J = 36 and 100 cases of each class.",
        {cad_standard_error(blocks=4): "Those are the weights for four blocks."},
    ),
}

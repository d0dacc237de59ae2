"""Chapters 1 to 3."""

import numpy as np

from ._kinds import Calculation, Code, Concept, Exercise

_RATINGS = [
    (np.array([1, 2, 3, 3]), np.array([2, 3, 5]), 3),
    (np.array([1, 1, 2, 4, 5]), np.array([1, 4, 4, 5]), 4),
]
_TWO_LISTS = [
    (np.array([0.80, 0.84, 0.78, 0.86]), np.array([0.75, 0.80, 0.77, 0.84])),
    (np.array([0.9, 0.7, 0.8, 0.85, 0.6]), np.array([0.7, 0.8, 0.6, 0.75, 0.9])),
]

EXERCISES: dict[str, Exercise] = {
    "1.1": Concept(
        "c",
        {
            "a": "That is accuracy, which needs a threshold and depends on prevalence.",
            "b": "That is the positive predictive value, which depends on prevalence.",
            "c": "The AUC is about the order of pairs, not about decisions.",
            "d": "Sensitivity is the height of one point on the curve; the AUC is its mean height.",
        },
    ),
    "1.2": Calculation(
        8.5 / 12,
        "Seven pairs are in order and three are tied.",
        "Score each of the 4 × 3 pairs as 1, ½ or 0, and take the mean.",
        {
            7 / 12: "You gave tied pairs nothing. Each is worth one half.",
            10 / 12: "You gave tied pairs full marks. Each is worth one half.",
            3.5 / 12: "You counted the pairs in which the non-diseased case is higher.",
            8.5: "That is the total score. Divide by the number of pairs.",
        },
    ),
    "1.3": Code(
        lambda x, y, t: (np.mean(x >= t), np.mean(y >= t)),
        _RATINGS,
        "Call it at every threshold and you have the ROC curve.",
        {
            "A rating equal to the threshold is positive: use >=.": lambda x, y, t: (
                np.mean(x > t),
                np.mean(y > t),
            ),
            "The order is (fpf, tpf), as on the axes.": lambda x, y, t: (
                np.mean(y >= t),
                np.mean(x >= t),
            ),
            "Your first value is the specificity. FPF is one minus that.": lambda x, y, t: (
                np.mean(x < t),
                np.mean(y >= t),
            ),
            "Those are counts. Divide each by the size of its class.": lambda x, y, t: (
                np.sum(x >= t),
                np.sum(y >= t),
            ),
        },
    ),
    "1.4": Calculation(
        0.8,
        "With one operating point, the AUC is the mean of sensitivity and specificity.",
        "Join (0, 0), (FPF, TPF) and (1, 1), and add the two areas beneath.",
        {
            0.63: "That is the share of pairs strictly in order. Tied pairs add a half each.",
            0.6: "The horizontal axis is FPF, which is one minus the specificity.",
        },
    ),
    "2.1": Concept(
        "d",
        {
            "a": "Var is about the AUC of a whole case set, not about single ratings.",
            "b": "That is within-reader variability, which is only a part of Var.",
            "c": "Var holds the reader fixed. Differences between readers come in chapter 5.",
            "d": "Var is the variance over the case-set index {c}.",
        },
    ),
    "2.2": Calculation(
        0.0008**0.5,
        "The difference is known better than either AUC.",
        "The variance of the difference is 2(Var − Cov1).",
        {
            0.0008: "That is the variance. Take its square root.",
            0.02: "Both treatments contribute: you left out the factor 2.",
            0.0032**0.5: "You ignored the pairing. Subtract Cov1.",
            0.0056**0.5: "You added Cov1, which gives the variance of a sum.",
            0.002**0.5: "Cov1 is subtracted twice: 2 Var − 2 Cov1.",
        },
    ),
    "2.3": Code(
        lambda a, b: np.cov(a, b)[0, 1],
        _TWO_LISTS,
        "With the same array twice, it gives the variance.",
        {
            "Divide by C − 1, not by C.": lambda a, b: np.cov(a, b, bias=True)[0, 1],
            "That is the correlation. Do not divide by the standard deviations.": lambda a, b: (
                np.corrcoef(a, b)[0, 1]
            ),
            "Subtract each array's mean before you multiply.": lambda a, b: a @ b / (len(a) - 1),
        },
    ),
    "2.4": Calculation(
        320,
        "Halving a standard error takes four times the cases.",
        "Find the variance of the difference for 80 cases, then scale it as 1/K.",
        {
            160: "Check the factor 2, and that the variance, not its root, falls as 1/K.",
            800: "You ignored the pairing. Multiply by 1 − ρ1.",
            480: "The part that remains is 1 − ρ1, not ρ1.",
        },
    ),
    "3.1": Concept(
        "b",
        {
            "a": "Each treatment on its own is resampled properly, so Var is fine.",
            "b": "The pairing is lost, and the precision that it brought goes with it.",
            "c": "Cov1 is indeed lost. But it is subtracted, so what does losing it do?",
            "d": "More samples only bring the covariance closer to zero.",
        },
    ),
    "3.2": Calculation(
        0.0032,
        "That is 3.2 times the ordinary variance of the five values.",
        "Add the squared deviations from the mean, and multiply by (K − 1)/K.",
        {
            0.001: "You left out the inflation factor, (K − 1)²/K.",
            0.0008: "You left out the inflation factor: multiply the mean square by K − 1.",
            0.004: "That is the sum of squares. Multiply it by (K − 1)/K.",
            0.0032**0.5: "That is the standard error. The question asks for the variance.",
        },
    ),
    "3.3": Code(
        lambda a, b: (len(a) - 1) ** 2 / len(a) * np.cov(a, b)[0, 1],
        _TWO_LISTS,
        "The same function serves any figure of merit.",
        {
            "You left out the inflation factor, (K − 1)²/K.": lambda a, b: np.cov(a, b)[0, 1],
            "(K − 1)/K multiplies the sum of products, not their average.": lambda a, b: (
                (len(a) - 1) / len(a) * np.cov(a, b)[0, 1]
            ),
            "Nearly: multiply the sum of products by (K − 1)/K.": lambda a, b: (
                (len(a) - 1) * np.cov(a, b)[0, 1]
            ),
        },
    ),
    "3.4": Calculation(
        (0.03 / 200 + 0.06 / 50) ** 0.5,
        "The scarcer class sets the precision.",
        "Work out S1/K1 + S2/K2 for each choice, and take the root of the smaller.",
        {
            (0.03 / 225 + 0.06 / 25)
            ** 0.5: "More non-diseased cases hardly help. Try the other class.",
            0.03 / 200 + 0.06 / 50: "That is the variance. Take its square root.",
            (0.09 / 250) ** 0.5: "Each class is divided by its own count, not by the total.",
        },
    ),
}

"""Random small studies for property tests."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import strategies as st

import mrmc_teach as mt


@st.composite
def studies(draw, treatments=(1, 3), readers=(1, 4), missing=False):
    """From yes/no ratings to continuous ones, with the classes in any order."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(*treatments)), draw(st.integers(*readers))
    truth = rng.permutation(np.repeat([False, True], [draw(st.integers(2, 9)) for _ in range(2)]))
    ratings = rng.normal(size=(*shape, len(truth))) + rng.normal(size=len(truth)) + 1.5 * truth
    if levels := draw(st.sampled_from([0, 2, 5])):
        ratings = np.digitize(ratings, np.linspace(0, 2, levels - 1)).astype(float)
    if missing:
        unread = rng.random(ratings.shape) < 0.3
        for kind in (truth, ~truth):
            unread[..., np.flatnonzero(kind)[:2]] = False
        unread[0, 0] &= ~unread.all(axis=(0, 1))  # a case that nobody read is not in the study
        ratings[unread] = np.nan
    return mt.RocStudy(ratings, truth)


@st.composite
def free_response_studies(draw, missing=False):
    """With ties, unmarked lesions, unequal weights and cases without any mark."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    counts = [0] * draw(st.integers(3, 5)) + list(rng.integers(1, 4, draw(st.integers(3, 5))))
    lesions = [
        (f"c{k}", n + bool(count), weight)
        for k, count in enumerate(rng.permutation(counts))
        for n, weight in enumerate(rng.dirichlet(np.ones(count)) if count else [0])
    ]
    cases = sorted({case for case, *_ in lesions})
    readings = [(t, r, case) for t in "AB" for r in "xy" for case in cases]
    if missing:
        readings = [row for row in readings if row[1:] != ("y", cases[0])]
    marks = [
        (*reading, lesion, rng.integers(0, 4))
        for reading in readings
        for lesion in [0] * rng.poisson(0.8)
        + [n for case, n, _ in lesions if case == reading[2] and n and rng.random() < 0.7]
    ]
    ids = ["treatment", "reader", "case"]
    return mt.FrocStudy(
        pd.DataFrame(lesions, columns=["case", "lesion", "weight"]),
        pd.DataFrame(marks, columns=[*ids, "lesion", "rating"]),
        readings=pd.DataFrame(readings, columns=ids),
    )


# A random study of a few cases can have an AUC below one half.
allow_low_auc = pytest.mark.filterwarnings("ignore:The mean AUC is below")

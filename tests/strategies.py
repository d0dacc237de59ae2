"""Random small studies for property tests."""

import numpy as np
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
        ratings[unread] = np.nan
    return mt.RocStudy(ratings, truth)

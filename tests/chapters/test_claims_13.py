import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(13)


def test_the_interaction_is_right_on_average_and_often_negative(nb):
    assert nb.ms_tr - nb.noise == approx(nb.c.var_tr)
    found = nb.pilots("HL", 5, 100).var_tr
    assert found.mean() == approx(nb.true_interaction, abs=3 * found.sem())
    assert 0.25 < np.mean(found < 0) < 0.5 < np.mean(found < nb.true_interaction)


def test_predicted_power_scatters_mostly_through_the_interaction(nb):
    mean, low, high = numbers(nb.spread_explorer.function(5, 100, False)[1])
    assert nb.actual.rejection_rate == approx(0.77, abs=0.01)
    assert (mean, low, high) == approx((77, 65, 90), abs=2)
    _, known_low, known_high = numbers(nb.spread_explorer.function(5, 100, True)[1])
    assert known_high - known_low < 0.6 * (high - low)


def test_a_floor_makes_weak_studies_rarer(nb):
    assert np.mean(nb.guarded[:, 1] < 0.7) < 0.7 * np.mean(nb.trusting[:, 1] < 0.7)
    assert 0.001 < nb.truth.var_tr < 0.0015


def test_resampling_follows_the_mix(nb):
    assert nb.balanced.var == approx(nb.by_hand, rel=0.05)
    assert nb.shares[nb.real.argmin()] == 0.5
    assert nb.resampled.mean(axis=0) == approx(nb.real, rel=0.12)


def test_readers_insure_against_the_interaction_alone(nb):
    planned, _, large_bound, shared, _ = nb.ranges
    assert planned == approx(0.8, abs=0.005)
    assert (nb.ranges[1:] < 0.78).all()
    assert large_bound[0] < large_bound[1]
    assert shared[0] > shared[1]
    assert nb.by_bound[4][12] < nb.by_bound[8][12] < nb.by_bound[15][12]

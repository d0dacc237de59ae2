import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(4)


def test_the_package_matches_the_work_by_hand(nb):
    assert (nb.two.statistic, nb.result.statistic) == approx((nb.z**2, nb.f_by_hand))


def test_the_dose_study_finds_the_large_loss_and_misses_the_small_one(nb):
    assert nb.result.pvalue < 0.05
    assert nb.rows.low[0] < 0 < nb.rows.high[0]
    assert nb.theta.argmin() == 2


def test_ignoring_the_pairing_costs_power(nb):
    assert nb.paired[0] == approx(0.05, abs=0.015)
    assert nb.unpaired[0] < 0.005
    assert nb.paired[5] > 2 * nb.unpaired[5]


def test_the_null_distribution_is_right_and_a_little_cautious(nb):
    assert nb.null.statistic.mean() == approx(1, abs=0.1)
    assert 0.03 < nb.null.rejection_rate < 0.05


def test_a_third_treatment_can_hide_a_significant_pair(nb):
    *_, together, alone = numbers(nb.f_explorer.readout(third=0.87))
    assert alone < 0.05 < together


def test_pairwise_false_alarms_grow_and_those_of_f_do_not(nb):
    assert (np.diff(nb.any_pair) > 0).all()
    assert nb.any_pair[-1] > 0.25
    assert (nb.overall < 0.06).all()


def test_small_studies_with_high_aucs_are_conservative(nb):
    assert nb.sizes[1.0][2] == approx(0.05, abs=0.012)
    assert nb.sizes[3.0][1] < 0.01

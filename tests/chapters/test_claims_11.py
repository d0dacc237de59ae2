import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(11)


def test_the_hand_calculations_match_the_package(nb):
    found = [
        nb.mt.estimate(nb.one, fom).theta[0, 0]
        for fom in ("pauc:0.2", "sensitivity-at-specificity:0.8")
    ]
    assert found == approx([nb.partial, nb.height])
    assert (nb.fit.a, nb.fit.b) == approx((nb.a, nb.b), abs=1e-3)
    assert nb.fit.auc > nb.mt.auc(nb.ratings, nb.truth)


def test_the_lead_peaks_where_the_curves_cross(nb):
    gap = nb.curves["A"] - nb.curves["B"]
    lead = np.cumsum(gap) / 2000
    assert gap[lead.argmax()] == approx(0, abs=1e-3)
    assert (lead.max(), lead[-1]) == approx((0.04, 0), abs=0.005)


def test_five_figures_of_merit_give_two_significant_results(nb):
    assert (nb.rows.pvalue < 0.05).sum() == 2
    assert nb.rows.pvalue["auc"] > 0.05
    assert (nb.rows.estimate.iloc[:4] > 0).all()
    assert nb.rows.pvalue.iloc[:4].between(0.015, 0.085).all()


def test_a_narrower_area_keeps_its_size_and_loses_power(nb):
    for tests in nb.null.values():
        assert tests.rejection_rate == approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 500))
    whole, fifth, twentieth = (tests.rejection_rate for tests in nb.real.values())
    assert whole > fifth > twentieth


def test_the_jackknife_fails_on_a_staircase(nb):
    assert nb.overshoot["jackknife"] > 3
    assert 0.8 < nb.overshoot["bootstrap"] < 1.5


def test_the_proper_curve_recovers_what_a_hook_loses(nb):
    binormal, proper = numbers(nb.hook_explorer.function(0.7, 0.3, True)[1])
    assert proper > binormal + 0.05
    assert nb.fits["Binormal"].auc < nb.mt.auc(nb.cautious, nb.truth) < nb.fits["Proper"].auc


def test_fitting_shrinks_the_difference_and_raises_its_error(nb):
    fitted = nb.fitted.differences.iloc[0]
    assert fitted.estimate < nb.rows.estimate["auc"]
    assert fitted.stderr > nb.rows.stderr["auc"]
    assert (
        2.5
        < np.sqrt(nb.proper.covariance.diagonal() / nb.empirical.covariance.diagonal()).max()
        < 3
    )

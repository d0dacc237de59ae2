import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(17)


def test_formula_simulation_and_package_agree(nb):
    assert (nb.predicted, nb.one_lesion.predicted_aucs[0]) == approx((0.8, 0.8), abs=5e-4)
    assert nb.simulated == approx(0.8, abs=0.004)


def test_the_afroc_area_is_the_more_sensitive_and_peaks_at_a_middling_cutoff(nb):
    def areas(lam=1.3, nu=0.8, cutoff=0):
        return np.array(numbers(nb.search_explorer.function(lam, nu, 1.5, cutoff)[1])[-2:])

    for afroc, roc in (areas(nu=1) - areas(nu=0.4), areas(lam=0.4) - areas(lam=3)):
        assert afroc > roc > 0
    assert areas()[0] > max(areas(cutoff=-4)[0], areas(cutoff=2)[0])


def test_location_adds_power_without_a_laxer_test(nb):
    assert nb.size.mean().to_numpy() == approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 1200))
    power = nb.power.mean()
    assert power.ROC + 0.2 < power.wAFROC < power.AFROC < power.wAFROC1 < power.AFROC1


def test_the_gain_is_a_larger_effect_and_shrinks_with_caution(nb):
    effect, error = nb.parts.AFROC / nb.parts.ROC
    assert effect > 1.3 > error > 1
    assert (nb.by_cutoff.wAFROC - nb.by_cutoff.ROC).is_monotonic_decreasing


def test_afroc1_helps_when_healthy_cases_are_few(nb):
    even, few_healthy, few_sick = (nb.powers_for(*n) for n in [(100, 100), (25, 100), (100, 25)])
    noise = 2 * np.sqrt(2 * 0.25 / 150)
    assert few_healthy.wAFROC1 == approx(even.wAFROC1, abs=noise)
    assert few_healthy.wAFROC1 > few_healthy.wAFROC + noise
    assert few_sick.wAFROC1 == approx(few_sick.wAFROC, abs=noise)


def test_with_no_search_location_adds_nothing(nb):
    assert nb.level["ROC"].pvalue == approx(nb.level["wAFROC"].pvalue)

import numpy as np
from pytest import approx
from scipy.stats import skew

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(9)


def test_pseudovalues_give_back_the_auc_and_the_jackknife(nb):
    assert nb.pseudo.mean() == approx(nb.theta)
    assert nb.pseudo.var(ddof=1) / 10 == approx(9 * nb.left_out.var())
    assert nb.pseudo.argsort()[:2].tolist() == [6, 5]
    assert nb.pseudo[6] < 0


def test_the_hand_calculation_is_both_tests(nb):
    for result in (nb.by_dbm, nb.by_orh):
        assert (result.statistic, result.ddf) == approx((nb.ms_t / nb.error_term, nb.ddf))


def test_the_stripes_are_where_the_text_says(nb):
    by_case = nb.Y.mean(axis=1)
    assert by_case[:, 25].max() < np.quantile(by_case, 0.25)
    assert by_case[:, 14].min() < np.quantile(by_case, 0.1)
    assert np.ptp(by_case[:, 14]) > 2 * np.ptp(by_case[:, 25])


def test_only_the_combination_matches_ms_t(nb):
    gaps = nb.kept.drop(columns="T").sub(nb.kept["T"], axis=0)
    *single, combined = gaps.mean() / gaps.sem()
    assert max(single) < -5
    assert abs(combined) < 3


def test_the_case_variance_cancels(nb):
    low, high = (numbers(nb.dictionary_explorer.function(v, 0.01, False)[1]) for v in (0, 0.06))
    assert low[0] < high[0]
    assert low[1] == high[1]


def test_only_raw_pseudovalues_part_from_orh(nb):
    assert nb.pvalues.Normalised.to_numpy() == approx(nb.pvalues.ORH.to_numpy())
    assert (nb.pvalues.Raw - nb.pvalues.ORH).abs().max() > 0.02


def test_pseudovalues_are_skewed_and_unequal(nb):
    assert skew(nb.values, axis=None) < -2
    assert nb.values[..., nb.large.truth].std() > 3 * nb.values[..., ~nb.large.truth].std()

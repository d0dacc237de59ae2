import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(15)


def test_the_three_hand_calculations_match_the_package(nb):
    assert nb.modified.statistic == approx(nb.ms_t / nb.error_or)
    assert (nb.marginal.statistic, nb.marginal.ddf) == approx((nb.ms_t / nb.error_mm, nb.ddf))
    assert nb.u.differences.stderr[0] == approx(nb.variance**0.5)
    assert (nb.rows.low > 0).tolist() == [False, True, False]


def test_only_the_modified_test_sees_blocks_differ(nb):
    before, after = (numbers(nb.blocks_explorer.function(s)[1]) for s in (0, 0.15))
    assert after[0] > 1.5 * before[0]
    assert after[1] == before[1]


def test_all_three_keep_their_promises(nb):
    error = np.sqrt(0.05 * 0.95 / 6000)
    assert nb.rates["Size"].mean(axis=0) == approx(0.05, abs=3 * error)
    assert nb.rates["Coverage"].mean(axis=0) == approx(0.95, abs=3 * error)
    assert np.ptp(nb.rates["Power"].mean(axis=0)) < 0.01


def test_negative_variances_belong_to_very_small_studies(nb):
    tiny, modest, biased = (
        numbers(nb.negative_explorer.function(*controls)[1])
        for controls in [(2, 10, False), (5, 20, False), (5, 20, True)]
    )
    assert tiny[0] > 5 > 1 > modest[0]
    assert tiny[1] < 2.5
    assert biased[0] == 0
    assert biased[1] < modest[1]


def test_the_diseased_cases_dominate_the_cad_study(nb):
    assert nb.of_difference.sum() ** 0.5 == approx(0.00404, abs=2e-5)
    assert (nb.of_difference < 0).sum() == 2
    assert nb.of_difference[[1, 5, 6]].sum() > 0.85 * nb.of_difference.sum()


def test_viper_leans_to_film_and_overlaps_in_one_part(nb):
    assert (nb.viper_rows.estimate < 0).all()
    assert (nb.viper_rows.pvalue > 0.05).all()
    most_partners = {p: (s.cases_shared > 20).sum().max() for p, s in nb.viper.items()}
    assert most_partners == dict.fromkeys(nb.parts, 5) | {"screeningLowP": 15}

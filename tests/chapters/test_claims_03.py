import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(3)


def test_the_package_matches_the_work_by_hand(nb):
    for method in ("jackknife", "delong"):
        assert nb.mt.estimate(nb.study, covariance=method).covariance == approx(nb.by_hand[method])
    assert nb.changes.argmax(axis=0).tolist() == [6, 6]


def test_inflation_restores_the_spread(nb):
    def shortfall(**values):
        real, left_out = numbers(nb.inflation_explorer.readout(**values))
        return left_out / real

    assert shortfall(cases=200) < shortfall(cases=20) < 0.3
    assert shortfall(cases=200, inflate=True) == approx(1, abs=0.2)


def test_methods_agree_better_than_studies_do(nb):
    shares = np.array([numbers(nb.methods_explorer.function(n, 100)[1])[1:] for n in range(1, 9)])
    assert shares.std(axis=1).mean() < shares.std(axis=0).mean() / 3


def test_all_are_nearly_unbiased_and_all_are_noisy(nb):
    assert nb.ratio["jackknife", 20] > 1 + 3 * nb.ratio_error["jackknife", 20]
    for method in nb.methods:
        assert nb.ratio[method, 100] == approx(1, abs=0.07)
        assert np.ptp(nb.spread[method, 100]) > 0.5


def test_images_entered_as_cases_fool_the_method(nb):
    assert nb.clustered[1][1] == approx(nb.clustered[1][0], rel=0.07)
    assert nb.clustered[8][1] < nb.clustered[8][0] / 2

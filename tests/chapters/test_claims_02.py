import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(2)


def test_pairing_makes_the_difference_more_precise_than_either_auc(nb):
    assert nb.differences.var(ddof=1) == approx(2 * (nb.var - nb.cov1))
    assert nb.differences.var() < nb.var
    assert np.abs(nb.errors.prod(axis=1))[~nb.agree].max() < nb.errors.prod(axis=1).max() / 4


def test_var_and_cov1_fall_as_one_over_k(nb):
    assert (np.abs(nb.scaled - nb.scaled.mean(axis=0)) < 3 * nb.scaled_error).all()
    small, large = (numbers(nb.size_explorer.readout(cases=k)) for k in (100, 400))
    assert large[1] / small[1] == approx(1 / 4, rel=0.15)
    assert large[3] == approx(small[3], abs=0.05)


def test_sharing_narrows_only_the_difference(nb):
    apart, alike = (numbers(nb.pairing_explorer.readout(shared=s)) for s in (0, 0.9))
    assert alike[1] == approx(apart[1], rel=0.1)
    assert apart[2] == approx(2**0.5 * apart[1], rel=0.05)
    assert alike[2] < alike[1]


def test_rereading_is_narrow_and_off_centre(nb):
    assert nb.reread.std(axis=1).max() < 0.7 * nb.theta[:, 0].std()
    assert np.ptp(nb.reread.mean(axis=1)) > nb.reread.std(axis=1).mean()


def test_the_pooled_variance_is_right_only_on_average(nb):
    assert nb.pooled_error**2 == approx(np.mean(nb.pair_errors**2))
    assert nb.pair_errors[2] < nb.pooled_error / 2 < nb.pooled_error < nb.pair_errors[:2].min()

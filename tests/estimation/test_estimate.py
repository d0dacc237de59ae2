import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import mrmc_teach as mt
from tests import brute_force
from tests.strategies import allow_low_auc, studies


@allow_low_auc
@given(studies() | studies(missing=True))
def test_closed_form_jackknife_equals_leaving_each_case_out(study):
    expected = brute_force.jackknife(study.ratings, study.truth)
    assert_allclose(mt.estimate(study).covariance, expected, atol=1e-14)


@allow_low_auc
@given(studies())
def test_delong_equals_its_definition(study):
    expected = brute_force.delong(study.ratings, study.truth)
    assert_allclose(mt.estimate(study, covariance="delong").covariance, expected, atol=1e-14)


def test_bootstrap_converges_on_the_ideal_stratified_bootstrap(study):
    resamples = 20_000
    found = mt.estimate(study, covariance="bootstrap", resamples=resamples, rng=1).covariance
    ideal = brute_force.ideal_bootstrap(study.ratings, study.truth)
    error = np.sqrt((np.outer(ideal.diagonal(), ideal.diagonal()) + ideal**2) / resamples)
    assert (np.abs(found - ideal) < 4 * error).all()


def test_bootstrap_follows_its_seed(study):
    def run(seed):
        return mt.estimate(study, covariance="bootstrap", resamples=50, rng=seed).covariance

    assert (run(1) == run(1)).all()
    assert (run(1) != run(2)).any()


def test_reversed_ratings_draw_a_warning_and_are_not_flipped(study):
    with pytest.warns(mt.StudyWarning, match=r"below 0\.5.*negate") as caught:
        reversed_ = mt.orh(mt.RocStudy(-study.ratings, study.truth))
    assert caught[0].filename == __file__
    assert_allclose(reversed_.estimates.theta, 1 - mt.estimate(study).theta)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fom": "area"}, "fom='area' is not known.*'auc'"),
        ({"covariance": "DeLong"}, "'DeLong' is not known.*'jackknife', 'bootstrap', 'delong'"),
        ({"covariance": "bootstrap", "resamples": 1}, "resamples=1.*2 or more"),
        ({"covariance": "bootstrap", "rng": -1}, "rng=-1"),
    ],
)
def test_bad_options_are_named(study, options, message):
    with pytest.raises(mt.InputError, match=message):
        mt.estimate(study, **options)


def test_too_few_cases_of_a_class():
    with pytest.raises(mt.InputError, match=r"has 1 diseased case\. .*at least 2"):
        mt.estimate(mt.RocStudy([[[1, 2, 3]]], [0, 0, 1]))
    with pytest.raises(mt.InputError, match="reader '2' read 1 non-diseased case"):
        mt.estimate(mt.RocStudy([[[1, 2, 3, 4], [np.nan, 2, 3, 4]]], [0, 0, 1, 1]))


def test_delong_refuses_missing_readings():
    study = mt.RocStudy([[[np.nan, 1, 2, 3, 4], [0, 1, 2, 3, 4]]], [0, 0, 0, 1, 1])
    with pytest.raises(mt.InputError, match="Use covariance='jackknife'"):
        mt.estimate(study, covariance="delong")


def test_an_array_is_not_mistaken_for_a_study(study):
    with pytest.raises(mt.InputError, match=r"not a ndarray.*RocStudy"):
        mt.orh(study.ratings)

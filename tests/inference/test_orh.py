import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import mrmc_teach as mt
from tests import brute_force
from tests.strategies import studies

pytestmark = pytest.mark.filterwarnings("ignore:The mean AUC is below")
mrmc_studies = studies(treatments=(2, 3), readers=(2, 4))
inferences = st.sampled_from([None, "readers", "cases"])


def headline(study, fixed, covariance="jackknife"):
    result = mt.orh(mt.estimate(study, covariance=covariance), fixed)
    return result.statistic, result.ddf, result.pvalue, result.components.var


@given(mrmc_studies, inferences)
def test_a_monotone_transform_changes_nothing(study, fixed):
    transformed = mt.RocStudy(np.exp(study.ratings) + study.ratings**3, study.truth)
    assert headline(transformed, fixed) == headline(study, fixed)


@given(mrmc_studies, inferences, st.sampled_from(["jackknife", "delong"]), st.data())
def test_order_changes_nothing(study, fixed, covariance, data):
    axes = ("treatments", "readers", "cases")
    order = {axis: data.draw(st.permutations(getattr(study, axis))) for axis in axes}
    expected = headline(study, fixed, covariance)
    assert_allclose(headline(study.select(**order), fixed, covariance), expected, atol=1e-15)


@given(studies(treatments=(2, 2), readers=(2, 4)), inferences, st.floats(0.01, 0.6))
def test_rejects_exactly_when_the_interval_excludes_zero(study, fixed, alpha):
    result = mt.orh(study, fixed, alpha=alpha)
    row = result.differences.iloc[0]
    assert (result.pvalue < alpha) == (row.low > 0 or row.high < 0)
    assert row.pvalue == pytest.approx(result.pvalue)


@given(mrmc_studies | studies(treatments=(2, 2), readers=(2, 3), missing=True), inferences)
def test_no_table_holds_a_nan(study, fixed):
    result = mt.orh(study, fixed)
    for table in (result.differences, result.means, result.reader_differences, result.anova):
        assert not table.isna().any(axis=None)
    assert "nan" not in repr(result).split()


def test_fixed_cases_is_the_paired_t_test(study):
    result = mt.orh(study, fixed="cases")
    theta = brute_force.table(brute_force.auc, study.ratings, study.truth)
    paired = stats.ttest_rel(*theta)
    assert (result.statistic, result.pvalue) == pytest.approx((paired.statistic**2, paired.pvalue))
    assert_allclose(result.differences[["low", "high"]].iloc[0], paired.confidence_interval())
    assert_allclose(
        result.means[["low", "high"]].T, stats.ttest_1samp(theta, 0, axis=1).confidence_interval()
    )


def test_fixed_readers_is_the_jackknife_of_the_panel_mean(study):
    result = mt.orh(study, fixed="readers")
    panel = brute_force.leave_one_out(study.ratings, study.truth).mean(axis=1)
    inflation = len(study.cases) - 1
    assert result.differences.stderr[0] ** 2 == pytest.approx(
        inflation * np.var(panel[0] - panel[1])
    )
    assert_allclose(result.means.stderr**2, inflation * panel.var(axis=1))


def test_one_reader_and_reader_differences_are_delongs_test(study):
    every = mt.orh(mt.estimate(study, covariance="delong")).reader_differences.set_index("reader")
    for j, reader in enumerate(study.readers):
        ratings = study.ratings[:, j]
        difference = np.subtract(*(brute_force.auc(row, study.truth) for row in ratings))
        z = difference / np.sqrt([1, -1] @ brute_force.delong(ratings, study.truth) @ [1, -1])
        alone = mt.orh(mt.estimate(study.select(readers=reader), covariance="delong"), "readers")
        assert alone.pvalue == pytest.approx(2 * stats.norm.sf(abs(z)))
        assert every.pvalue[reader] == pytest.approx(alone.pvalue)
        assert every.estimate[reader] == pytest.approx(difference)
        assert alone.components.cov2 is None


def test_a_table_from_a_paper():
    # Hillis, Obuchowski and Berbaum (2011), Table 4; θ is printed to four decimals.
    theta = [[0.9340, 0.8911, 0.9078, 0.9775, 0.8406], [0.9519, 0.9260, 0.9304, 1.0, 0.9427]]
    printed = mt.Components(
        var=0.001393652, cov1=0.000351859, cov2=0.000346505, cov3=0.000221453, var_tr=None
    )
    result = mt.orh(mt.Estimates(theta, printed))
    assert (round(result.statistic, 2), round(result.pvalue, 3)) == (3.21, 0.092)
    assert result.ddf == pytest.approx(16.065, abs=0.03)


@pytest.mark.parametrize("fixed", [None, "readers", "cases"])
@pytest.mark.parametrize("copies", [2, 3])
def test_identical_treatments(study, fixed, copies):
    result = mt.orh(mt.RocStudy(study.ratings[[0] * copies], study.truth), fixed)
    assert (result.statistic, result.pvalue) == (0, 1)
    assert (result.differences.pvalue == 1).all()
    assert "0/0" in result.notes[0]


def test_a_perfect_reader(study):
    ratings = study.ratings.copy()
    ratings[:, 0] = study.truth
    result = mt.orh(mt.RocStudy(ratings, study.truth))
    assert 0 < result.pvalue < 1
    assert any("zero for 2 treatment-reader pairs" in note for note in result.notes)


def test_no_interaction_gives_the_normal_limit():
    theta = [[0.9, 0.8, 0.7], [0.8, 0.7, 0.6]]
    given_ = mt.Components(var=0.004, cov1=0.002, cov2=0.002, cov3=0.001, var_tr=None)
    result = mt.orh(mt.Estimates(theta, given_))
    assert result.ddf == np.inf
    assert result.pvalue == pytest.approx(2 * stats.norm.sf(0.1 / np.sqrt(2 * 0.001)))
    assert "ddf is infinite" in result.notes[0]

    without_cases = mt.orh(mt.Estimates(theta, given_), fixed="cases")
    assert (without_cases.statistic, without_cases.pvalue) == (np.inf, 0)
    assert "not evidence" in without_cases.notes[0]


def test_a_negative_component_is_shown_and_explained():
    result = mt.orh(mt.datasets.summary("franken").estimates())
    assert result.components.var_tr == pytest.approx(-0.000683891461)  # RJafroc 2.1.3
    assert "var_tr is negative (-0.0006839)" in " ".join(repr(result).split())


@pytest.mark.parametrize(
    ("part", "options", "message"),
    [
        ({"readers": "1"}, {}, "one reader.*fixed='readers'"),
        ({"readers": "1"}, {"fixed": "cases"}, "one reader.*fixed='readers'"),
        ({"treatments": "1"}, {}, "one treatment"),
        ({}, {"fixed": "reader"}, "None, 'readers', 'cases'"),
        ({}, {"alpha": 5}, "alpha=5.*between 0 and 1"),
    ],
)
def test_bad_requests_are_named(study, part, options, message):
    with pytest.raises(mt.InputError, match=message):
        mt.orh(study.select(**part), **options)

from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import mrmc_teach as mt
from tests import brute_force
from tests.strategies import allow_low_auc, studies

pytestmark = allow_low_auc


def test_pseudovalues_follow_their_definition(study):
    def fom(ratings, truth):
        return brute_force.partial_area(ratings, truth, 0.2)

    theta, K = brute_force.table(fom, study.ratings, study.truth)[..., None], 50
    raw = K * theta - (K - 1) * brute_force.leave_one_out(study.ratings, study.truth, fom)
    assert_allclose(mt.pseudovalues(study, "pauc:0.2", normalised=False), raw, atol=1e-12)
    assert_allclose(
        mt.pseudovalues(study, "pauc:0.2"), raw - raw.mean(2, keepdims=True) + theta, atol=1e-12
    )
    assert_allclose(
        mt.dbm(study, fom="pauc:0.2", normalised=False).estimates.theta, raw.mean(axis=2)
    )


@given(studies(treatments=(2, 3), readers=(2, 4)))
def test_dbm_agrees_with_orh_and_converts_both_ways(study):
    by_or = mt.orh(study)
    for fixed in (None, "cases"):
        found, expected = mt.dbm(study, fixed), mt.orh(study, fixed)
        assert found.pvalue == pytest.approx(expected.pvalue, abs=1e-9)
        assert found.error_term == pytest.approx(expected.error_term, abs=1e-12)
    anova, (I, J, _) = found.mean_squares, study.ratings.shape
    values = mt.pseudovalues(study)
    assert anova.table.sum_of_squares.sum() == pytest.approx(values.var() * values.size)
    assert asdict(anova.to_or()) == pytest.approx(asdict(by_or.components), abs=1e-12)
    squares = dict(zip(("t", "r", "tr"), by_or.anova.mean_square, strict=True))
    back = mt.DbmAnova.from_or(by_or.components, **squares, treatments=I, readers=J)
    assert asdict(back) == pytest.approx(asdict(anova), abs=1e-10)


def test_variance_components_convert_both_ways(study):
    by_dbm, by_or = mt.dbm(study).mean_squares.components, mt.orh(study).components
    assert asdict(by_dbm.to_or(50)) == pytest.approx(asdict(by_or))
    assert asdict(mt.DbmComponents.from_or(by_or)) == pytest.approx(asdict(by_dbm))


def test_fixed_readers_differ_only_in_their_degrees_of_freedom(study):
    found = mt.dbm(study, "readers")
    assert (found.statistic, found.ddf) == pytest.approx((mt.orh(study, "readers").statistic, 49))


def test_identical_treatments_give_p_of_one(study):
    result = mt.dbm(mt.RocStudy(study.ratings[[0, 0, 0]], study.truth))
    assert (result.statistic, result.pvalue) == (0, 1)
    assert np.isfinite(result.differences.low).all()


def test_a_design_that_dbm_cannot_serve_names_the_test_to_use(study):
    with pytest.raises(mt.InputError, match=r"split-plot\. Use orh"):
        mt.dbm(mt.RoeMetz.named("HH").sample(4, 10, 10, blocks=2, rng=1))
    with pytest.raises(mt.InputError, match="against_standard"):
        mt.dbm(study.select(treatments="1"))
    with pytest.raises(mt.InputError, match="'cases'"):
        mt.DbmComponents.from_or(mt.Components(var=1, cov1=0, cov2=0, cov3=0, var_tr=0))

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mrmc_teach as mt


def test_components_average_the_right_cells():
    estimates = mt.estimate(mt.RoeMetz.named("HH", treatments=3).sample(4, 20, 20, rng=1))
    table, cells = estimates.covariance_table, {}
    for a, b in product(table.index, repeat=2):
        cells.setdefault((a[0] == b[0], a[1] == b[1]), []).append(table.loc[a, b])
    found = estimates.components
    assert found.var == pytest.approx(np.mean(cells[True, True]))
    assert found.cov1 == pytest.approx(np.mean(cells[False, True]))
    assert found.cov2 == pytest.approx(np.mean(cells[True, False]))
    assert found.cov3 == pytest.approx(np.mean(cells[False, False]))


@pytest.mark.parametrize("treatments", [1, 3])
def test_reader_variances_recover_those_of_an_or_model(treatments):
    rng, readers, studies = np.random.default_rng(3), 6, 3000
    truth = mt.Components(var=9, cov1=5, cov2=4, cov3=2, var_tr=1.5, var_r=3)
    sigma = mt.Estimates(np.zeros((treatments, readers)), truth).covariance
    shape = (studies, treatments, readers)
    thetas = rng.multivariate_normal(np.zeros(len(sigma)), sigma, studies).reshape(shape)
    thetas += rng.normal(0, 3**0.5, (studies, 1, readers)) + rng.normal(0, 1.5**0.5, shape)
    found = [mt.Estimates(theta, sigma).components for theta in thetas]
    expected = {"var_r": 3, "var_tr": 1.5} if treatments > 1 else {"var_r": 3 + 1.5}
    for name, value in expected.items():
        values = [getattr(components, name) for components in found]
        assert abs(np.mean(values) - value) < 3 * np.std(values) / studies**0.5


def test_labelled_tables_are_matched_by_label(study):
    estimates = mt.estimate(study)
    shuffled = estimates.covariance_table.sample(frac=1, random_state=1).iloc[:, ::-1]
    rebuilt = mt.Estimates(estimates.table.iloc[::-1, ::-1], shuffled)
    assert rebuilt.readers == ("4", "3", "2", "1")
    assert_allclose(rebuilt.covariance, estimates.covariance[::-1, ::-1])


def test_selecting_estimates_equals_estimating_a_selection(study):
    part = {"treatments": ["2", "1"], "readers": ["3", "1"]}
    selected, direct = mt.estimate(study).select(**part), mt.estimate(study.select(**part))
    assert_allclose(selected.theta, direct.theta)
    assert_allclose(selected.covariance, direct.covariance)


@pytest.mark.parametrize(
    ("theta", "covariance", "message"),
    [
        ([0.8, 0.9], np.eye(2), r"theta has shape \(2,\)"),
        ([[0.8], [np.nan]], np.eye(2), r"theta\[1, 0\] is nan"),
        ([[0.8], [0.9]], np.eye(3), r"shape \(3, 3\).*need \(2, 2\)"),
        ([[0.8], [0.9]], [[1, 0.5], [0, 1]], "both halves"),
        ([[0.8], [0.9]], [[-1, 0], [0, 1]], "cannot be negative"),
        ([[0.8], [0.9]], [[1, 2], [2, 1]], "correlation beyond"),
        ([[0.8], [0.9]], [[1, np.nan], [np.nan, 1]], "whole matrix"),
    ],
)
def test_a_bad_table_is_refused(theta, covariance, message):
    with pytest.raises(mt.InputError, match=message):
        mt.Estimates(theta, covariance)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"var": -1}, "var=-1"), ({"cov1": 0.5}, "not correlations"), ({"cases": 1.5}, "cases=1.5")],
)
def test_impossible_components_are_refused(change, message):
    sound = {"var": 1e-3, "cov1": 0, "cov2": 0, "cov3": 0, "var_tr": 0}
    with pytest.raises(mt.InputError, match=message):
        mt.Components(**sound | change)

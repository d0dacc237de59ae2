from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mrmc_teach as mt

MODEL = mt.RoeMetz(
    separations=(1.0, 2.0), var_r=0.2, var_tr=0.1, var_c=0.4, var_tc=0.3, var_rc=0.6, var_error=0.5
)


def assert_mean_is(values, expected):
    error = np.std(values, axis=0) / np.sqrt(len(values))
    assert (np.abs(np.mean(values, axis=0) - expected) < 4 * error).all()


@pytest.mark.parametrize(
    ("structure", "separation"), list(product(["HH", "HL", "LH", "LL"], [0.75, 1.5, 2.5]))
)
def test_each_structure_has_its_true_auc(structure, separation):
    model = mt.RoeMetz.named(structure, separation, effect=0.2)
    drawn = model.sample_many(3, 20, 20, studies=2000, rng=1)
    assert_mean_is(mt.auc(drawn.ratings, drawn.truth).mean(axis=2), model.true_aucs)
    assert model.var_c + model.var_tc + model.var_rc + model.var_error == pytest.approx(1)


def test_ratings_share_exactly_the_terms_that_they_should():
    ratings = MODEL.sample_many(2, 2, 1, studies=60_000, rng=2).ratings
    shared = {
        (0, 0, 0): 2.1,
        (1, 0, 0): 0.2 + 0.4 + 0.6,
        (0, 1, 0): 0.4 + 0.3,
        (1, 1, 0): 0.4,
        (0, 0, 1): 0.2 + 0.1,
        (1, 0, 1): 0.2,
        (0, 1, 1): 0,
        (0, 0, 2): 0,  # the other truth state
    }
    for (i, j, k), covariance in shared.items():
        assert_mean_is(ratings[:, 0, 0, 0] * ratings[:, i, j, k], covariance)


def test_one_panel_averages_to_its_own_true_aucs():
    drawn = MODEL.sample_many(3, 20, 20, studies=3000, same="readers", rng=3)
    assert_mean_is(mt.auc(drawn.ratings, drawn.truth), drawn.reader_aucs[0])


def test_one_case_set_averages_to_its_own_true_aucs():
    drawn = MODEL.sample_many(3, 10, 15, studies=3000, same="cases", rng=4)
    assert_mean_is(mt.auc(drawn.ratings, drawn.truth).mean(axis=2), drawn.case_set_aucs[0])


def test_the_draws_do_not_depend_on_the_parameters():
    before = MODEL.sample(2, 3, 3, rng=5)
    after = MODEL.replace(separations=(1.5, 2.0)).sample(2, 3, 3, rng=5)
    assert_allclose(after.ratings[0] - before.ratings[0], [0.5 * before.truth] * 2, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mt.RoeMetz.named("HM"), "'HH', 'HL', 'LH', 'LL'"),
        (lambda: mt.RoeMetz.named("HH", 2), r"0\.75, 1\.5, 2\.5"),
        (lambda: MODEL.replace(var_tr=-1), "var_tr=-1"),
        (lambda: MODEL.replace(var_x=1), "'var_x' is not known"),
        (lambda: MODEL.sample(0, 5, 5), "readers=0"),
        (lambda: MODEL.sample(2, 5.5, 5), r"nondiseased=5\.5"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(mt.InputError, match=message):
        call()

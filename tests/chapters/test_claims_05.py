import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(5)


def test_three_sources_cancel_and_the_shared_tilt_does_most_harm(nb):
    names = list(nb.sources_explorer.controls)
    harm = {
        name: numbers(nb.sources_explorer.function(**{n: n == name for n in names})[1])[-1]
        for name in names
    }
    assert {name for name in names if harm[name] == 0} == {"reader", "cases", "by_reader"}
    assert max(harm, key=harm.get) == "by_treatment"


def test_the_hh_population_has_cov2_above_cov1(nb):
    assert nb.var > nb.cov2 > nb.cov1 > nb.cov3 > 0


def test_the_formula_predicts_simulated_studies(nb):
    assert nb.observed == approx(nb.predicted_error(nb.panel_sizes), rel=3 / np.sqrt(2 * 1500))
    assert nb.observed[4] > 0.75 * nb.observed[2]


def test_four_averages_serve_for_unequal_cells(nb):
    assert nb.from_all_cells == approx(nb.from_averages)
    assert nb.real.covariance.diagonal().min() < nb.c.var / 100

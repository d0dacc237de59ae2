import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(12)


def test_the_four_steps_meet_the_paper_and_the_package(nb):
    assert (round(nb.delta, 2), round(nb.by_hand, 2)) == (10.98, 0.89)
    assert nb.mt.power(nb.pilot, 8, 240, 0.05).power == approx(nb.by_hand)
    assert nb.needed.loc[3].iloc[1] > 3 * nb.needed.loc[3].iloc[0]


def test_cases_cannot_lift_a_small_panel(nb):
    assert numbers(nb.power_explorer.function(4, 2000, 0.05, 1.0)[1])[-1] < 50
    _, four, five, more_cases = numbers(nb.ceiling_explorer.function(0.5)[1])
    assert four < more_cases < five < 80


def test_the_explorer_takes_a_study_or_a_result(nb, study, monkeypatch):
    explore = nb.power_explorer.function
    readouts = {explore(8, 240, 0.05, 0.25)[1]}
    for own in (study, nb.mt.orh(study)):
        monkeypatch.setitem(explore.__globals__, "my_pilot", own)
        readouts.add(explore(8, 240, 0.05, 0.25)[1])
    assert len(readouts) == 2


def test_the_formula_predicts_simulated_power(nb):
    gaps = nb.observed - nb.predicted
    assert np.abs(gaps[6:]).max() < 0.04 < gaps[:6].max() < 0.08


def test_the_cheapest_design_lies_in_a_broad_valley(nb):
    cost = nb.table.set_index("readers").cost
    assert nb.cheapest.readers == 8
    assert cost[11] - cost[8] < (cost[5] - cost[8]) / 2


def test_other_questions_need_other_sizes(nb):
    two_sided, one_sided, equal, worse, fixed = nb.others.values()
    assert equal == approx(two_sided, abs=1)
    assert max(one_sided, fixed) < two_sided < worse / 2
    assert nb.guesses[0.5] > 2 * nb.guesses[0.3]

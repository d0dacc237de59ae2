import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(14)


def test_splitting_costs_little_while_readers_share_their_errors(nb):
    assert nb.planned.stderr == approx(nb.by_hand)
    shared, unshared = (numbers(nb.split_explorer.function(4, s)[1])[-1] for s in (0.35, 0))
    assert shared == approx(10, abs=2)
    assert unshared > 5 * shared


def test_three_findings_hold_under_all_inputs(nb):
    assert nb.compared.readings.tolist() == [720, 720, 720, 720, 1440, 1440]
    for two, three, four, crossed, _, unpaired in nb.efficiency.values():
        assert max(crossed, unpaired) < two < three < four


def test_blocks_buy_power_and_dear_cases_are_shared(nb):
    _, _, free = numbers(nb.blocks_explorer.function(100, 0)[1].rstrip("."))
    one, four, dear = numbers(nb.blocks_explorer.function(100, 100)[1].rstrip("."))
    assert four > one + 30
    assert 75 < four < 80
    assert (free, dear < 4) == (12, True)


def test_the_formula_matches_simulation(nb):
    errors = nb.simulated / nb.formula - 1
    assert np.abs(np.delete(errors, 3)).max() < 3 / np.sqrt(1600)
    assert 0 < errors[3] < 0.12


def test_only_a_balanced_deal_is_safe(nb):
    assert nb.unusable > 0.05
    assert set(nb.plan.drop_duplicates("case").groupby("block").truth.sum()) == {5}

from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(7)


def test_the_three_p_values_of_the_opening_question(nb):
    assert nb.by_hand.round(3).tolist() == [0.052, 0.019, 0.042]
    assert nb.by_hand == approx([result.pvalue for result in nb.results.values()])


def test_each_interval_covers_its_own_target(nb):
    assert nb.coverage.diagonal() == approx([0.95] * 3, abs=0.021)
    assert (nb.coverage[1:, 0] < 0.92).all()
    assert (nb.coverage[0, 1:] > 0.95).all()


def test_a_fixed_analysis_flatters_the_weak_side(nb):
    both, readers_fixed, _ = numbers(nb.size_explorer.function(cases=2000, readers=3)[1])
    assert readers_fixed < both / 2
    both, _, cases_fixed = numbers(nb.size_explorer.function(cases=50, readers=50)[1])
    assert cases_fixed < both / 2


def test_fixing_readers_can_raise_the_p_value(nb):
    width = nb.franken_rows.high - nb.franken_rows.low
    assert width["Readers fixed"] > 2 * width["Both random"] == approx(2 * width["Cases fixed"])


def test_choosing_afterwards_inflates_false_claims(nb):
    assert nb.honest < 0.065
    assert nb.shopping > 0.14

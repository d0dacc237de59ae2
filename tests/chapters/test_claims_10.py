from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(10)


def test_the_hand_calculations_match_the_package(nb):
    assert (5 * nb.against.stderr**2, nb.against.ddf) == approx((nb.error_term, nb.df))
    assert (round(nb.interval.low, 3), round(nb.interval.high, 3)) == (0.493, 0.583)
    assert (nb.result.estimate, nb.result.stderr) == approx((nb.d.mean(), nb.stderr))
    assert nb.shown.statistic == approx(nb.t**2)


def test_each_shortcut_fails_at_one_extreme(nb):
    full, swapped, t_test = nb.coverages(0.3, 5)
    assert swapped < 0.7 < 0.87 < min(full, t_test)
    full, swapped, t_test = nb.coverages(0, 15)
    assert t_test < 0.7 < 0.9 < min(full, swapped)
    full, swapped, t_test = nb.coverages(0.3, 3)
    assert swapped < min(full, t_test)
    assert full < 0.9


def test_only_the_t_test_finds_the_radiologists_better(nb):
    assert (nb.rows.pvalue < 0.05).tolist() == [False, False, True]
    assert nb.rows.stderr.is_monotonic_decreasing
    assert (nb.people > nb.algorithm).sum() > 4


def test_the_margin_must_clear_the_whole_interval(nb):
    def one_sided_p(margin, cases):
        return numbers(nb.margin_explorer.function(margin, cases)[1])[1]

    assert one_sided_p(0.08, 200) > 0.025 > one_sided_p(0.1, 200)
    assert one_sided_p(0.05, 5000) > 0.025


def test_no_significant_difference_rewards_a_small_study(nb):
    proper, careless = nb.passed.T
    assert proper == approx(0.025, abs=0.015)
    assert careless[0] > 0.7
    assert (careless[:-1] > careless[1:]).all()

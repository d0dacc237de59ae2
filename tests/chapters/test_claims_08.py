import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(8)


def test_the_hand_calculation_meets_the_text_and_the_package(nb):
    random, fixed = nb.results["Both random"], nb.results["Readers fixed"]
    assert (round(nb.ms_t / nb.error_term, 1), round(nb.ddf, 1)) == (13.3, 70.5)
    assert (random.statistic, random.ddf) == approx((nb.ms_t / nb.error_term, nb.ddf))
    assert fixed.error_term - random.error_term == approx(-nb.c.var_tr)
    assert fixed.pvalue > random.pvalue
    assert nb.alone.loc["p"].min() > 0.05


def test_no_choice_changes_the_verdict(nb):
    found = {
        (analysis, adjust): numbers(nb.pairs_explorer.function(analysis, adjust, 95)[1])
        for analysis in nb.analyses
        for adjust in ("None", "Tukey", "Bonferroni")
    }
    assert {clear for _, clear in found.values()} == {4}
    widening = found["Both random", "Bonferroni"][0] / found["Both random", "None"][0]
    assert 1.3 < widening < 1.4


def test_f_first_guards_only_while_all_treatments_are_equal(nb):
    unadjusted, f_first, bonferroni = nb.rates
    assert unadjusted == approx(0.2, abs=0.03)
    assert max(f_first, bonferroni) < 0.05 + 2 * np.sqrt(0.05 * 0.95 / 3000)
    *_, f_first, bonferroni = numbers(nb.gate_explorer.function(0.8)[1])
    assert f_first > 8
    assert bonferroni < 5


def test_no_one_reader_drives_the_result(nb):
    assert (nb.own.estimate > 0).all()
    assert (nb.own.low < 0).sum() == 2
    assert nb.without.low.min() > 0


def test_pooling_flatters_some_pairs_and_blurs_others(nb):
    ratios = np.array(nb.own_errors) / nb.pairs.stderr[0]
    assert (ratios[1:4] > 1.1).all()
    assert ratios[[0, 5]] == approx(0.5, abs=0.1)
    assert nb.gain.low > 0 > nb.dual.low * nb.dual.high

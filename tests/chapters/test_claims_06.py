from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(6)


def test_van_dyke_by_hand_and_by_package(nb):
    assert (round(nb.f, 3), round(nb.ddf, 2), round(nb.p, 4)) == (4.456, 15.26, 0.0517)
    assert (nb.result.statistic, nb.result.ddf, nb.result.pvalue) == approx((nb.f, nb.ddf, nb.p))
    assert nb.result.differences.high[0] == approx(nb.difference + nb.margin)
    assert nb.naive.pvalue < 0.05


def test_the_p_value_dips_before_it_climbs(nb):
    start, dip, end = (numbers(nb.error_term_explorer.function(g)[1])[-1] for g in (0, 0.03, 0.3))
    assert dip < start < end


def test_more_readers_make_the_t_test_worse(nb):
    def sizes(readers, var_tc):
        return numbers(nb.size_explorer.function(readers, var_tc)[1])

    assert sizes(10, 0.3)[0] > 2 * sizes(3, 0.3)[0] > 15
    assert sizes(5, 0.0)[0] == approx(5, abs=2.1)


def test_only_hillis_keeps_its_size_over_the_twelve_structures(nb):
    t_test, original, hillis = nb.twelve.T
    assert t_test.max() > 0.2
    assert (original < 0.035).all()
    assert (hillis < 0.06).all()
    assert (hillis[[n for n in range(12) if n % 3 < 2]] > 0.035).all()
    assert hillis.argmin() % 3 == 2


def test_two_readers_are_too_few(nb):
    assert nb.few[2].rejection_rate > 0.09
    assert nb.few[3].rejection_rate < 0.08
    assert nb.few[8].rejection_rate == approx(0.05, abs=3 * nb.few[8].rejection_error)

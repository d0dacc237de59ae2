from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(16)


def test_the_radius_changes_hits_and_not_the_highest_mark(nb):
    assert [numbers(nb.scoring_explorer.function(r)[1])[0] for r in (2, 8, 16)] == [0, 1, 2]


def test_the_hand_calculations_match_the_package(nb):
    assert nb.package == approx(nb.by_hand)
    assert nb.mt.estimate(nb.study, "auc").theta[0, 0] == 1
    llf, _, _, tpf = numbers(nb.curves_explorer.function(1)[1])
    assert (llf, tpf) == (0.6, 1)


def test_weights_keep_one_patient_from_deciding(nb):
    before, after = (numbers(nb.weights_explorer.function(extra)[1]) for extra in (0, 20))
    assert after[0] > 0.9 > 0.7 > before[0]
    assert after[1] == before[1]


def test_lesions_are_not_independent(nb):
    real, by_case, by_lesion = nb.errors.values()
    assert by_case == approx(real, rel=3 / 2000**0.5)
    assert by_lesion / real == approx(0.75, abs=0.06)


def test_location_separates_five_pairs_through_a_smaller_error(nb):
    rows = nb.result.differences
    apart = rows[rows.pvalue < 0.05]
    assert set(apart["first"] + apart["second"]) == {"23", "34", "25", "45", "15"}
    assert nb.by_roc.pvalue < 0.05 < nb.by_roc.differences.pvalue.min()
    assert rows.stderr[0] < nb.by_roc.differences.stderr[0]

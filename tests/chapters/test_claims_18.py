import numpy as np
from pytest import approx

from tests.chapters.running import chapter, numbers

nb, pytestmark = chapter(18)


def test_the_awkward_file_is_read_whole(nb):
    assert np.array_equal(nb.study.ratings, nb.scores)
    assert np.array_equal(nb.study.truth, nb.drawn.truth)
    assert nb.ease.min() > 0.5


def test_the_write_up_fits_the_result(nb):
    assert nb.result.differences.low[0] < 0 < 0.1 < nb.result.differences.high[0]
    assert nb.upload.result.pvalue == approx(nb.result.pvalue)


def test_each_fault_leaves_its_sign(nb):
    def aucs(fault):
        return nb.mt.estimate(nb.damaged(fault)).theta

    assert aucs("Two columns were shuffled")[0, :2] == approx(0.5, abs=0.12)
    assert aucs("One reader's scale is reversed")[:, 2].max() < 0.2
    assert np.subtract(*aucs("Unread cases were entered as 0")).mean() < 0
    assert (aucs("One truth in ten is wrong") < aucs("None")).all()


def test_trying_analyses_finds_what_is_not_there(nb):
    steps = np.diff(nb.found_something)
    assert nb.found_something[0] == approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 400))
    assert nb.found_something[-1] > 0.2
    assert steps[::2].sum() > 2 * steps[1::2].sum()


def test_the_next_study_needs_cases(nb):
    same, _, larger, _ = numbers(nb.follow_up_explorer.function(0.05, 0.06)[1])
    assert same < 80 < larger
    assert nb.terms[0].sum() == approx(nb.result.differences.stderr[0] ** 2)
    assert nb.terms[0, 1] > nb.terms[0].sum() / 2

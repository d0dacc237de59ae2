import pytest

import mrmc_teach as mt

LRC = """A simulated study
First reader
"Film A"   "Monitor"
L  s
1 5 case one
2.00000E+000\t4 7
*
3 2
4 1
*\t
2
1 4
1 5
*
5 3
2 2
*
#
"""
RATINGS = [[[1, 2, 3, 4], [1, 1, 5, 2]], [[-5, -4, -2, -1], [-4, -5, -3, -2]]]


@pytest.mark.parametrize(
    "content",
    [LRC, LRC.replace("\n", "\r\n\r\n"), LRC.encode("utf-16"), LRC.partition("\n")[2]],
    ids=["plain", "blank lines", "utf-16", "no title"],
)
def test_reads_names_comments_and_directions(read, content):
    study = read(content)
    assert (study.treatments, study.readers) == (("Film A", "Monitor"), ("First reader", "2"))
    assert study.ratings.tolist() == RATINGS
    assert study.truth.tolist() == [False, False, True, True]


def test_a_stated_direction_replaces_the_files(read):
    assert (read(LRC, direction="higher").ratings > 0).all()
    assert (read(LRC, direction="lower").ratings < 0).all()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("L  s", "L", "line 4 gives 1 direction for 2 treatments"),
        ("3 2\n", "3\n", "line 8 is '3'.*2 numbers"),
        ("1 4\n", "", "reader '2' has 1 non-diseased case"),
        ("4 1\n*\t\n", "4 1\n", "3 stars"),
        ("#\n", "", "cut short"),
        ("*\t\n", "*\n#\n", "ratings follow"),
        ("\n2\n", "\nFirst reader\n", "repeats 'First reader'"),
    ],
)
def test_a_fault_is_named(read, old, new, message):
    with pytest.raises(mt.InputError, match=message):
        read(LRC.replace(old, new))


@pytest.mark.parametrize("name", ["RocData.csv", "RocData.txt", "RocData.lrc", "VanDyke.lrc"])
def test_iowa_samples_give_van_dykes_statistic(sample_file, name):
    assert round(mt.orh(mt.read_study(sample_file(f"iowa/{name}"))).statistic, 3) == 4.456


def test_one_reader_with_one_treatment(sample_file):
    study = mt.read_study(sample_file("iowa/20.5.1.lrc"))
    assert (study.ratings.shape[:2], study.diseased) == ((1, 1), 100)

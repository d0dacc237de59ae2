import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import mrmc_teach as mt

HEADER = "reader,treatment,case,truth,rating\n"


def test_150_000_cases_do_not_overflow(read):
    truth = np.arange(150_000) % 2
    # Nine in ten of each class are rated as their truth, which gives a yes-or-no AUC of 0.9.
    rating = np.where(np.arange(150_000) % 20 < 2, 1 - truth, truth)
    table = pd.DataFrame(
        {"reader": 1, "treatment": 1, "case": range(150_000), "truth": truth, "rating": rating}
    )
    found = mt.estimate(read(table.to_csv(index=False)), covariance="delong")
    assert found.theta[0, 0] == pytest.approx(0.9)
    assert found.covariance[0, 0] == pytest.approx(2 * 0.09 / 4 / 74_999)


@pytest.mark.filterwarnings("ignore:.*too few operating points")
@pytest.mark.parametrize("fom", ["auc", "pauc:0.2", "binormal", "proper-binormal"])
def test_yes_or_no_ratings_give_a_result(study, fom):
    assert 0 < mt.orh(mt.estimate(mt.RocStudy(study.ratings > 0.8, study.truth), fom)).pvalue < 1


def test_too_large_a_file(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(mt.InputError, match="limit of 200 MB"):
        mt.read_study(tmp_path / "big.csv")


def test_a_workbook_that_unpacks_too_large(read):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("sheet.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(1_000_000))
    with pytest.raises(mt.InputError, match="when unpacked is past the limit"):
        read(content.getvalue())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (lambda: "1,1,1,0,1\n" * 5_000_001, "5,000,001 readings is past"),
        (lambda: "".join(f"{j},1,1,0,1\n" for j in range(2001)), "2,001 readers.*past the limit"),
        (lambda: "".join(f"{k % 2000},1,{k},0,1\n" for k in range(25_001)), "25,001 cases is past"),
    ],
    ids=["readings", "pairs", "cells"],
)
def test_too_large_a_study(read, rows, message):
    with pytest.raises(mt.InputError, match=message):
        read(HEADER + rows())

"""The command line against RJafroc, MRMCaov and iMRMC. Each case names its source."""

import json
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CASES = json.loads((HERE / "cases.json").read_text())


def oriented(differences, first, second):
    for row in differences:
        if (row["first"], row["second"]) == (first, second):
            return row
        if (row["second"], row["first"]) == (first, second):
            flipped = {"estimate": -row["estimate"], "low": -row["high"], "high": -row["low"]}
            return row | flipped | {"first": first, "second": second}
    pytest.fail(f"no difference between {first} and {second}")


def assert_agrees(found, expected, where=""):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(found[key], value, f"{where}/{key}")
    elif isinstance(expected, list):
        for row in expected:
            assert_agrees(oriented(found, row["first"], row["second"]), row, where)
    elif isinstance(expected, int | float):
        assert found == pytest.approx(expected, rel=1e-7, abs=1e-12), where
    else:
        assert found == expected, where


@pytest.mark.parametrize("case", CASES, ids=lambda c: " ".join([c["file"], *c["options"]]))
def test_agrees(case, command, real_file):
    folder, name = case["file"].split("/")
    path = real_file(name) if folder == "data" else HERE / folder / name
    status, output, _ = command("analyze", path, *case["options"], "--json")
    assert status == 0
    assert_agrees(json.loads(output), case["expect"])

import json
import subprocess
import sys

import pytest

import mrmc_teach as mt


@pytest.fixture
def table(study, tmp_path):
    study.to_frame().to_csv(tmp_path / "study.csv", index=False)
    return tmp_path / "study.csv"


def test_van_dyke(command, real_file):
    status, output, errors = command("analyze", real_file("VD.lrc"))
    assert (status, errors) == (0, "")
    for printed in ("F = 4.456", "ddf = 15.26", "p = 0.0517"):
        assert printed in output


def test_python_dash_m_prints_strict_json(table, study):
    arguments = [sys.executable, "-m", "mrmc_teach", "analyze", table, "--fixed=readers", "--json"]
    record = json.loads(subprocess.check_output(arguments), parse_constant=pytest.fail)
    assert record["ddf"] is None
    assert record["pvalue"] == pytest.approx(mt.orh(study, "readers").pvalue)


@pytest.mark.parametrize(
    ("option", "listed"),
    [
        ("--fom", "'auc'"),
        ("--covariance", "'delong'"),
        ("--method", "'orh'"),
        ("--fixed", "'cases'"),
    ],
)
def test_an_unknown_option_gives_one_message_and_status_2(command, table, option, listed):
    status, output, errors = command("analyze", table, option, "other")
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert "'other'" in errors
    assert listed in errors


def test_warnings_go_to_standard_error(command, table):
    status, output, errors = command("analyze", table, "--direction", "lower", "--json")
    assert status == 0
    assert json.loads(output)["means"]["1"]["estimate"] < 0.5
    assert errors.startswith("mrmc-teach: warning: The mean AUC is below 0.5")

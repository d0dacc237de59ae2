import pytest

import mrmc_teach as mt
from mrmc_teach.exercises import _exercises, check
from mrmc_teach.exercises._kinds import Calculation, Code, Concept


def of_kind(kind):
    return [name for name, exercise in _exercises().items() if isinstance(exercise, kind)]


@pytest.mark.parametrize("name", of_kind(Calculation))
def test_each_slip_in_a_calculation_gets_its_own_hint(name):
    exercise = _exercises()[name]
    assert exercise.mistakes
    for result, hint in exercise.mistakes.items():
        assert check(name, result).message == f"Not yet. {hint}"
    assert check(name, "a word").status == "wrong"


@pytest.mark.parametrize("name", of_kind(Code))
def test_each_flawed_function_gets_its_own_hint(name):
    exercise = _exercises()[name]
    assert exercise.mistakes
    for hint, flawed in exercise.mistakes.items():
        assert check(name, flawed).message == f"Not yet. {hint}"
    assert check(name, lambda *_: ...).status == "unanswered"
    assert "ZeroDivisionError" in check(name, lambda *_: 1 / 0).message
    assert "it should be" in check(name, lambda *_: -123.0).message
    assert "return statement" in check(name, lambda *_: None).message


@pytest.mark.parametrize("name", of_kind(Concept))
def test_one_letter_is_right(name):
    verdicts = [check(name, f" {letter.upper()})").status for letter in "abcde"]
    assert sorted(verdicts) == ["correct"] + ["wrong"] * 4


def test_an_unknown_exercise():
    with pytest.raises(mt.InputError, match=r"no exercise '1\.9'.*'1\.1'"):
        check("1.9", 0)

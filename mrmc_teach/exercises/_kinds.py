"""The kinds of exercise, and how each judges an answer."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal, TypeAlias

import numpy as np

from .._pictures import BOOK_MIME, frames_folder

_SIGNS = {"correct": ("✓", "#009E73"), "wrong": ("✗", "#D55E00"), "unanswered": ("○", "#999999")}


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer."""

    status: Literal["correct", "wrong", "unanswered"]
    message: str
    # For the built book, which has no kernel: the feedback on every answer that we foresee.
    _key: dict[str, Any] | None = None

    def __repr__(self) -> str:
        return f"{_SIGNS[self.status][0]} {self.message}"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return {BOOK_MIME: self._key} if self._key and frames_folder() else {}

    def _repr_html_(self) -> str:
        style = f"border-left:4px solid {_SIGNS[self.status][1]};padding:0.3em 0.7em"
        return f'<div class="mrmc-feedback" style="{style}">{escape(repr(self))}</div>'


UNANSWERED = Feedback("unanswered", "Not answered yet. Replace the ... and run this cell again.")


def _right(remark: str) -> Feedback:
    return Feedback("correct", f"Correct. {remark}".strip())


def _wrong(hint: str) -> Feedback:
    return Feedback("wrong", f"Not yet. {hint}")


def _agree(given: Any, wanted: Any, tolerance: float) -> bool:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        return False
    return values.shape == np.shape(wanted) and np.allclose(values, wanted, tolerance, 1e-12)


@dataclass(frozen=True)
class Concept:
    """A question answered by a letter, with a response to each."""

    right: str
    responses: Mapping[str, str]

    def judge(self, answer: object) -> Feedback:
        letter = str(answer).strip(" ().").lower()
        if letter not in self.responses:
            return _wrong(f"Answer with one letter in quotes: {', '.join(self.responses)}.")
        return (_right if letter == self.right else _wrong)(self.responses[letter])

    @property
    def key(self) -> dict[str, Any]:
        return {"answers": [[letter, repr(self.judge(letter))] for letter in self.responses]}


@dataclass(frozen=True)
class Calculation:
    """A number, or a few. `mistakes` maps the results of usual slips to hints."""

    value: float | tuple[float, ...]
    remark: str
    hint: str
    mistakes: Mapping[Any, str] = field(default_factory=dict)
    tolerance: float = 0.01

    def judge(self, answer: object) -> Feedback:
        if _agree(answer, self.value, self.tolerance):
            return _right(self.remark)
        for result, hint in self.mistakes.items():
            if _agree(answer, result, self.tolerance):
                return _wrong(hint)
        if not _agree(answer, self.value, np.inf):
            count = np.size(self.value)
            return _wrong(f"Give {'one number' if count == 1 else f'{count} numbers'}. {self.hint}")
        return _wrong(self.hint)

    @property
    def key(self) -> dict[str, Any]:
        foreseen = [self.value, *self.mistakes]
        answers = [[np.ravel(value).tolist(), repr(self.judge(value))] for value in foreseen]
        return {
            "answers": answers,
            "tolerance": self.tolerance,
            "otherwise": repr(_wrong(self.hint)),
        }


@dataclass(frozen=True)
class Code:
    """A function, tried on `examples`. `mistakes` maps hints to functions that have that flaw."""

    reference: Callable[..., Any]
    examples: Sequence[tuple[Any, ...]]
    remark: str
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 1e-6

    def judge(self, answer: object) -> Feedback:
        if not callable(answer):
            return _wrong("Pass the function itself, without brackets after its name.")
        try:
            results = self._results(answer)
        except Exception as error:  # the learner's bug must not stop Run All
            return _wrong(f"Your function raised {type(error).__name__}: {error}")
        if all(result is ... for result in results):
            return UNANSWERED
        if all(result is None for result in results):
            return _wrong("Your function returns nothing. Is the return statement missing?")
        if (failure := self._first_difference(results, self.reference)) is None:
            return _right(self.remark)
        for hint, flawed in self.mistakes.items():
            if self._first_difference(results, flawed) is None:
                return _wrong(hint)
        example = self.examples[failure]
        with np.printoptions(precision=4, threshold=12, legacy="1.25"):
            arguments = ", ".join(" ".join(repr(value).split()) for value in example)
            wanted = np.asarray(self.reference(*example))
            return _wrong(
                f"For ({arguments}) you return {results[failure]}; it should be {wanted}."
            )

    def _results(self, function: Callable[..., Any]) -> list[Any]:
        return [function(*copy.deepcopy(example)) for example in self.examples]

    def _first_difference(self, results: list[Any], function: Callable[..., Any]) -> int | None:
        pairs = enumerate(zip(results, self._results(function), strict=True))
        return next((n for n, pair in pairs if not _agree(*pair, self.tolerance)), None)


Exercise: TypeAlias = Concept | Calculation | Code

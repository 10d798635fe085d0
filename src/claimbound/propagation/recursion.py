"""Remembers the answers of a recursive function, however deep it goes."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Question = TypeVar("Question", bound=Hashable)
Answer = TypeVar("Answer")

_MAX_DEPTH = 40


class _TooDeep(Exception):
    """Unwinds the stack, so that the question in `args` can be answered first."""


class Remembered(Generic[Question, Answer]):
    def __init__(self, work_out: Callable[[Question], Answer]) -> None:
        self.known: dict[Question, Answer] = {}
        self._work_out, self._depth = work_out, 0

    def __call__(self, question: Question) -> Answer:
        if question in self.known:
            return self.known[question]
        if self._depth == _MAX_DEPTH:
            raise _TooDeep(question)
        if self._depth:
            return self._answer(question)
        pending = [question]
        while pending:
            try:
                self._answer(pending[-1])
                pending.pop()
            except _TooDeep as deeper:
                pending.append(deeper.args[0])
        return self.known[question]

    def _answer(self, question: Question) -> Answer:
        self._depth += 1
        try:
            answer = self.known[question] = self._work_out(question)
        finally:
            self._depth -= 1
        return answer

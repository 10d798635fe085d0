"""Worlds, and a runner that works out each step's figures in each world once.

Methods ask for the figures of other steps by yielding, and run on an explicit stack, so the depth
of an argument is no limit.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from claimbound.propagation.figures import Figures
from claimbound.propagation.steps import Step


class World(NamedTuple):
    """Which doubted assumptions are false, and which shared things are fixed as working or failed."""

    false: int | None
    """None means not yet decided: weigh over them."""
    working: int = 0
    failed: int = 0

    def seen_from(self, step: Step) -> "World":
        """Without what cannot affect the step."""
        false = None if self.false is None and step.doubted else (self.false or 0) & step.doubted
        relevant = step.bit | step.beneath
        return World(false, self.working & relevant, self.failed & relevant)

    def with_working(self, steps: int) -> "World":
        return World(self.false, self.working | steps, self.failed)


AS_STATED = World(None)

T = TypeVar("T")
Request = tuple[Step, World]
Asking = Generator[list[Request], list[Figures], T]


def ask(steps: Sequence[Step], world: World) -> Asking[list[Figures]]:
    return (yield [(step, world) for step in steps])


@dataclass(slots=True)
class _Frame:
    task: Asking[Any]
    answering: Request | None
    requests: list[Request] | None = None
    answers: list[Figures] = field(default_factory=list)


class Runner:
    def __init__(self, evaluate: Callable[[Step, World], Asking[Figures]]) -> None:
        self._evaluate = evaluate
        self._known: dict[Request, Figures] = {}

    def run(self, task: Asking[T]) -> T:
        """Drive a method that yields, and all that it asks for."""
        stack = [_Frame(task, None)]
        while True:
            frame = stack[-1]
            if frame.requests is not None and len(frame.answers) < len(frame.requests):
                step, world = frame.requests[len(frame.answers)]
                request = (step, world.seen_from(step))
                if request in self._known:
                    frame.answers.append(self._known[request])
                else:
                    stack.append(_Frame(self._evaluate(*request), request))
                continue
            try:
                started = frame.requests is not None
                frame.requests = frame.task.send(frame.answers) if started else next(frame.task)
                frame.answers = []
            except StopIteration as finished:
                if frame.answering is None:
                    return finished.value  # type: ignore[no-any-return]
                self._known[frame.answering] = finished.value
                stack.pop()
                stack[-1].answers.append(finished.value)

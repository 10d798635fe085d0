"""A step is one use of a rule: the steps that it rests on, and the bounds that it gives.

The steps of an evaluation are its record. Below, P is the true pfd or rate, which is uncertain.

A rule bounds whichever measures it can. The mean then bounds the rest, at every step:

- the mission, by Jensen's inequality, since the chance of a failure is concave in P. Where failures
  are not Poisson, that chance is still at most the number expected.
- the mean square, since P² ≤ P.
- doubt, by Markov's inequality.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Numbers, least, mission_failure_at, over, times
from claimbound.propagation.curves import Curve, Search, along_levels
from claimbound.propagation.parts import Part

T = TypeVar("T")


@dataclass(eq=False)
class Step:
    part: Part
    inputs: Sequence["Step"]
    mean: Numbers = field(init=False)
    mission: Numbers = field(init=False)
    """None if the case has no mission in this unit."""

    def bound_mean(self) -> Numbers:
        raise NotImplementedError

    def bound_mission(self) -> Numbers:
        return 1.0

    def bound_square(self) -> Numbers:
        return 1.0

    def bound_doubt(self, search: Search) -> Curve:
        return search.constant(1.0)

    def shares(self) -> Sequence[float]:
        """The share of the mean that each input has a hand in. It guides the reader, and no figure."""
        return ()

    def __post_init__(self) -> None:
        self._known: dict[object, Any] = {}
        self.mean, self.mission = self.bound_mean(), None
        if self.part.mission_length is not None:
            self.mission = least(self.bound_mission(), self.mission_at(self.mean))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {self.part.name}: {self.mean}>"

    @property
    def ceiling(self) -> float:
        return CEILING[self.part.unit]

    @property
    def means(self) -> list[Numbers]:
        return [step.mean for step in self.inputs]

    @property
    def missions(self) -> list[Numbers]:
        return [step.mission for step in self.inputs]

    @property
    def squares(self) -> list[Numbers]:
        return [step.square for step in self.inputs]

    def curves(self, search: Search) -> list[Curve]:
        return [step.doubt(search) for step in self.inputs]

    def mission_at(self, mean: Numbers) -> Numbers:
        if self.part.constant_rate:
            return mission_failure_at(mean, self.part.mission_length, self.part.unit)
        return least(1.0, times(mean, self.part.mission_length))

    @property
    def square(self) -> Numbers:
        """A bound on E[P²]."""
        return self.on_demand("square", lambda step: least(step.bound_square(), step.mean))

    def doubt(self, search: Search) -> Curve:
        def with_markov(step: Step) -> Curve:
            curve = step.bound_doubt(search)
            return curve.with_doubts(
                np.minimum(curve.doubts, over(along_levels(step.mean), curve.levels))
            )

        return self.on_demand(search, with_markov)

    def on_demand(self, key: object, work_out: Callable[["Step"], T]) -> T:
        """Work something out once, for this step and those beneath it, from the bottom up."""
        pending = [self]
        while key not in self._known:
            step = pending[-1]
            if waiting := [other for other in step.inputs if key not in other._known]:
                pending += waiting
            elif key not in pending.pop()._known:
                step._known[key] = work_out(step)
        found: T = self._known[key]
        return found


def fractions(terms: Sequence[Numbers], total: Numbers | None = None) -> list[float]:
    """Each term's share of their total. An unbounded term has all of it."""
    total = float(sum(terms) if total is None else total)
    return [float(term == total or (total and min(term / total, 1.0))) for term in terms]

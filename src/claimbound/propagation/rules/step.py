"""A step is one use of a rule: the steps that it rests on, and the bounds that it gives.

The steps of an evaluation are its record. Below, P is the true pfd or rate, which is uncertain.

A rule bounds whichever measures it can. The mean then bounds the rest, at every step:

- the mission, by Jensen's inequality, since the chance of a failure is concave in P. Where failures
  are not Poisson, that chance is still at most the number expected.
- the mean square, since P² ≤ P.
- doubt, by Markov's inequality.

Where proof tests make P change with time, it stands for the world's summary of it (`clocks.py`). Demands
on a part that stays failed are not independent trials, so a mission is then bounded by the number of
failures expected: from the peak for a pfd, and from the average over the mission for a rate.

In turn the envelope, which holds the doubt at every level, may bound the mean and the mission.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, ClassVar, TypeVar

from claimbound.bounds.arithmetic import CEILING, Numbers, least, mission_failure_at, times
from claimbound.propagation.clocks import PEAK, Clock
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.formulas import Vote
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.worlds import World

T = TypeVar("T")


@dataclass(eq=False)
class Step:
    part: Part
    inputs: Sequence["Step"]
    plain: bool = field(default=False, kw_only=True)
    """Whether to leave the mean and the mission as the rule's own formulas give them."""
    mean: Numbers = field(init=False)
    mission: Numbers = field(init=False)
    """None if the case has no mission in this unit, or if another clock must give it."""

    by_envelope: ClassVar[tuple[str, ...]] = ()
    """The measures that the rule's envelope can improve."""
    is_joint: ClassVar[bool] = False
    """Whether it does so by going through those of its inputs together."""
    obeys_markov: ClassVar[bool] = False
    """Whether its envelope is already as good as its mean would make it."""

    def bound_mean(self) -> Numbers:
        raise NotImplementedError

    def bound_mission(self) -> Numbers:
        return 1.0

    def bound_square(self) -> Numbers:
        return 1.0

    def bound_envelope(self, grid: Grid) -> Envelope:
        return Envelope.below(grid, self.ceiling, self.ceiling, 1.0)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        """Bound E g(P) through envelopes, for the measures in `by_envelope`, if that may beat the formula."""
        return self.own_envelope(BASE).expected(loss)

    def is_uncertain(self) -> bool:
        """If it is not, the envelope is one point at the mean, and has nothing to add."""
        return any(step.uncertain for step in self.inputs)

    def find_clock(self) -> Clock | None:
        """That of some input which changes with time. All agree on whether it is a peak, or over the mission."""
        return (
            next((step.clock for step in self.inputs if step.clock), None)
            if self.part.degree
            else None
        )

    @property
    def varies(self) -> bool:
        """Whether P is an average of some kind, so that it may not be multiplied by another."""
        return self.clock not in (None, PEAK)

    @property
    def _spans_mission(self) -> bool:
        return not self.varies or (
            self.part.unit == "rate" and bool(self.clock and self.clock.over_mission)
        )

    def shares(self) -> Sequence[float]:
        """The share of the mean that each input has a hand in. It guides the reader, and no figure."""
        return ()

    def __post_init__(self) -> None:
        self._known: dict[object, Any] = {}
        self.world: World | None = None
        """For a part's last step, the world for which it was first asked."""
        self.uncertain, self.clock = self.is_uncertain(), self.find_clock()
        wanted = (
            self.by_envelope
            if self.uncertain and self.part.constant_rate and not self.plain
            else ()
        )
        self.mean = self.plain_mean = self.bound_mean()
        if "mean" in wanted:
            self.mean = least(self.mean, self.expected(lambda pfd: pfd, self.mean))
        self.mission = self.plain_mission = None
        if self.part.mission_length is not None and self._spans_mission:
            self.mission = self.plain_mission = least(
                self.bound_mission(), self.mission_at(self.mean)
            )
            if "mission" in wanted:
                self.mission = least(self.mission, self.expected(self.mission_at, self.mission))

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

    def envelopes(self, grid: Grid) -> list[Envelope]:
        return [step.envelope(grid) for step in self.inputs]

    def mission_at(self, mean: Numbers) -> Numbers:
        if self.part.constant_rate and self.clock is None:
            return mission_failure_at(mean, self.part.mission_length, self.part.unit)
        return least(1.0, times(mean, self.part.mission_length))

    @property
    def square(self) -> Numbers:
        """A bound on E[P²]."""
        return self.on_demand("square", lambda step: least(step.bound_square(), step.mean))

    def own_envelope(self, grid: Grid) -> Envelope:
        """Before Markov's inequality."""
        if (grid, "own") not in self._known:
            self._known[grid, "own"] = self.bound_envelope(grid)
        envelope: Envelope = self._known[grid, "own"]
        return envelope

    def envelope(self, grid: Grid) -> Envelope:
        def with_markov(step: Step) -> Envelope:
            own = step.own_envelope(grid)
            if own.is_swept:  # it is large, and only the record would read it again
                del step._known[grid, "own"]
            return own if step.obeys_markov else own.with_markov(grid, step.mean)

        return self._known.get(grid) or self.on_demand(grid, with_markov)

    def on_demand(
        self,
        key: object,
        work_out: Callable[["Step"], T],
        needs: Callable[["Step"], Iterable["Step"]] = attrgetter("inputs"),
    ) -> T:
        """Work something out once, for this step and those that it needs, from the bottom up."""
        pending = [self]
        while key not in self._known:
            step = pending[-1]
            if waiting := [other for other in needs(step) if key not in other._known]:
                pending += waiting
            elif key not in pending.pop()._known:
                step._known[key] = work_out(step)
        found: T = self._known[key]
        return found


@dataclass(eq=False, repr=False)
class VoteStep(Step):
    """A step at a gate that fails when `failing` of its children do."""

    part: Gate

    @property
    def failing(self) -> int:
        return self.part.failing

    def vote(self, channels: Sequence[Step], beta: Numbers = None) -> Vote:
        """The gate's formula, if these channels fail independently."""
        return Vote(self.failing, beta, ageing=sum(channel.varies for channel in channels) > 1)


def fractions(terms: Sequence[Numbers], total: Numbers | None = None) -> list[float]:
    """Each term's share of their total. An unbounded term has all of it."""
    total = float(sum(terms) if total is None else total)
    return [float(term == total or (total and min(term / total, 1.0))) for term in terms]

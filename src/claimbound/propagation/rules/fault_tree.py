"""The exact value, where every gate down to the shared parts is independent.

The distinct parts are then mutually independent, so P is a multilinear, rising function of theirs,
and its mean is the same function of their means. The gate can fail during a mission only if a set
of parts that fails it does, so the function bounds the mission too. `exact/regions.py` says what
is done about assumptions in context, which need not be independent of what lies beneath them.

P is also at most the same function of the parts' envelopes, which are independent.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers, least
from claimbound.propagation.envelopes.claims import stated
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.envelopes.joint import MAX_INPUTS, Joint, few_enough
from claimbound.propagation.envelopes.tables import as_number
from claimbound.propagation.exact.diagram import Diagram, Variable
from claimbound.propagation.formulas import criticalities
from claimbound.propagation.parts import Part
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.step import Step

_MAX_EVENTS = 4


@dataclass(eq=False, repr=False)
class AtWorst(Step):
    """Its input beneath a false assumption: no worse than what is certain, since that holds overall."""

    def bound_mean(self) -> Numbers:
        return as_number(self.inputs[0].envelope(BASE).highest)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return Envelope.below(grid, self.ceiling, self.mean, 1.0)


@dataclass(eq=False, repr=False)
class FaultTree(Step):
    """Its inputs stand for the variables of the diagram."""

    members: Sequence[Part]
    diagram: Diagram
    shares_assumptions: bool
    """If so, envelopes are left to the route that sets them apart, or doubting one could help."""

    by_envelope, is_joint = ("mission",), True

    def bound_mean(self) -> Numbers:
        return self.diagram(self.means)

    def bound_mission(self) -> Numbers:
        return self.diagram(self.missions)

    def bound_envelope(self, grid: Grid) -> Envelope:
        if (joint := self._joint(grid)) is None:
            return super().bound_envelope(grid)
        corners = joint.rule([stated(step.envelope(grid)) for step in self.joint_inputs])
        return joint.envelope(grid, np.atleast_2d(corners), 1.0)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        joint = self._joint(BASE)
        return 1.0 if joint is None else joint.expected(loss, self.part.mission_length)

    def shares(self) -> Sequence[float]:
        return criticalities(self.diagram, self.means)

    @property
    def joint_inputs(self) -> Sequence[Step]:
        return self.inputs

    def coarsened(self, grid: Grid) -> list[Envelope] | None:
        """The inputs' envelopes, if their combinations can be gone through."""
        parts = [step for step in self.inputs if not isinstance(step, Outright | AtWorst)]
        if (
            self.shares_assumptions
            or len(parts) > MAX_INPUTS
            or len(self.inputs) > len(parts) + _MAX_EVENTS
        ):
            return None
        coarse = dict(zip(parts, few_enough([step.envelope(grid) for step in parts]), strict=True))
        return [coarse.get(step) or step.envelope(grid) for step in self.inputs]

    def _joint(self, grid: Grid) -> Joint | None:
        envelopes = self.coarsened(grid)
        return None if envelopes is None else Joint(self.diagram, envelopes)


@dataclass(eq=False, repr=False)
class AgeingFaultTree(Step):
    """Several parts change with time. Its inputs are the variables once for each clock.

    P is at most the sum, over the diagram's paths to failure, of the product of the parts that fail on the
    way. A path with k ageing parts takes them from the k-th group, whose clock has k times the power.
    The last group also serves any longer paths.
    """

    members: Sequence[Part]
    diagram: Diagram

    @property
    def groups(self) -> list[Sequence[Step]]:
        count = len(self.diagram.variables)
        return [self.inputs[start : start + count] for start in range(0, len(self.inputs), count)]

    def bound_mean(self) -> Numbers:
        return self._formula(self.means)

    def shares(self) -> Sequence[float]:
        return criticalities(self._formula, self.means)

    def _formula(self, chances: Sequence[Numbers]) -> Numbers:
        ages = [step.clock is not None for step in self.groups[0]]
        return over_paths(self.diagram, chances, ages)[0]


def over_paths(
    diagram: Diagram, chances: Sequence[Numbers], ages: Sequence[bool]
) -> dict[int, Numbers]:
    """For each gate of the diagram. `chances` are those of the variables, once for each clock."""
    totals: dict[int, Numbers] = dict.fromkeys(diagram.roots, 0.0)
    most = len(chances) // len(ages)
    for k in range(1, most + 1):
        group = chances[(k - 1) * len(ages) : k * len(ages)]
        for gate, sums in diagram.path_sums(group, ages, most).items():
            totals[gate] = totals[gate] + sums[..., k] + (sums[..., 0] if k == 1 else 0.0)
    return {gate: np.clip(total, TINY, 1.0) for gate, total in totals.items()}


def step_for(variable: Variable, members: Sequence[Part], ask: Callable[[Part], Step]) -> Step:
    first = members[variable.members[0]]
    if variable.kind == "defeat":
        return Outright(first, (), first.defeated)
    if variable.kind != "assumptions":
        return ask(first) if variable.kind == "part" else AtWorst(first, [ask(first)])
    assumptions = [ask(members[position]) for position in variable.members]
    chance = sum(step.mean for step in assumptions)
    if variable.apart_from is not None:
        chance = chance / np.maximum(1.0 - ask(members[variable.apart_from]).mean, TINY)
    return Outright(first, assumptions, least(1.0, chance))

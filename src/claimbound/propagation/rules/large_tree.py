"""The rules of `fault_tree.py`, for the gates of a large tree. One pass through its diagram gives them all.

A part that is certain is a constant in the formula, so only the uncertain ones go jointly through it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.joint import Joint, few_enough
from claimbound.propagation.envelopes.tables import as_number
from claimbound.propagation.exact.diagram import Diagram, Multilinear
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree, over_paths
from claimbound.propagation.rules.step import Step

# The diagram is gone through twice as often for each.
_MOST_UNCERTAIN = 6


@dataclass(eq=False)
class Pass:
    diagram: Diagram
    inputs: Sequence[Step]
    """The variables, once for each clock."""
    _formulas: dict[Grid, dict[int, Multilinear]] = field(default_factory=dict)

    @cached_property
    def variables(self) -> Sequence[Step]:
        return self.inputs[: len(self.diagram.variables)]

    @cached_property
    def means(self) -> dict[int, Numbers]:
        return self.diagram.chances([step.mean for step in self.variables])

    @cached_property
    def missions(self) -> dict[int, Numbers]:
        """No gate that asks has a variable beneath it with none."""
        return self.diagram.chances(
            [1.0 if s.mission is None else s.mission for s in self.variables]
        )

    @cached_property
    def ageing_means(self) -> dict[int, Numbers]:
        ages = [step.clock is not None for step in self.variables]
        return over_paths(self.diagram, [step.mean for step in self.inputs], ages)

    @cached_property
    def uncertain(self) -> list[int]:
        return [k for k, step in enumerate(self.variables) if step.uncertain]

    @property
    def has_envelopes(self) -> bool:
        return len(self.uncertain) <= _MOST_UNCERTAIN

    def formula(self, gate: int, grid: Grid, beneath: Sequence[int]) -> Multilinear:
        """In terms of the uncertain variables beneath the gate."""
        if grid not in self._formulas:
            fixed = [as_number(step.envelope(grid).highest) for step in self.variables]
            self._formulas[grid] = self.diagram.in_terms_of(self.uncertain, fixed)
        kept = tuple(slice(None) if k in beneath else 0 for k in self.uncertain)
        return Multilinear(self._formulas[grid][gate].corners[kept])

    def criticalities(self, gate: int) -> list[float]:
        means = [float(step.mean) for step in self.variables]
        shares = self.diagram.slopes(gate, means) * means / self.means[gate]
        return [float(share) for share in shares.clip(0.0, 1.0)]


@dataclass(eq=False, repr=False)
class InLargeTree(FaultTree):
    """Its inputs are the variables of the pass that are `beneath` it."""

    whole: Pass
    root: int
    beneath: Sequence[int]

    def bound_mean(self) -> Numbers:
        return self.whole.means[self.root]

    def bound_mission(self) -> Numbers:
        return self.whole.missions[self.root]

    def shares(self) -> Sequence[float]:
        shares = self.whole.criticalities(self.root)
        return [shares[k] for k in self.beneath]

    @property
    def joint_inputs(self) -> Sequence[Step]:
        """If none is uncertain there must still be one, which the formula ignores."""
        return [step for step in self.inputs if step.uncertain] or self.inputs[:1]

    def coarsened(self, grid: Grid) -> list[Envelope] | None:
        if (grid, "coarsened") not in self._known:
            found = dict(zip(self.joint_inputs, self._joint_envelopes(grid), strict=True))
            self._known[grid, "coarsened"] = [
                found.get(step) or _at_highest(step, grid) for step in self.inputs
            ]
        envelopes: list[Envelope] = self._known[grid, "coarsened"]
        return envelopes

    def _joint_envelopes(self, grid: Grid) -> list[Envelope]:
        inputs = self.joint_inputs
        return few_enough(
            [s.envelope(grid) if s.uncertain else _at_highest(s, grid) for s in inputs]
        )

    def _joint(self, grid: Grid) -> Joint | None:
        if not self.whole.has_envelopes:
            return None
        return Joint(self.whole.formula(self.root, grid, self.beneath), self._joint_envelopes(grid))


@dataclass(eq=False, repr=False)
class AgeingInLargeTree(AgeingFaultTree):
    whole: Pass
    root: int
    beneath: Sequence[int]

    @property
    def groups(self) -> list[Sequence[Step]]:
        count = len(self.beneath)
        return [self.inputs[start : start + count] for start in range(0, len(self.inputs), count)]

    def bound_mean(self) -> Numbers:
        return self.whole.ageing_means[self.root]

    def shares(self) -> Sequence[float]:
        """As if averages multiplied, which is near enough for a guide."""
        shares = self.whole.criticalities(self.root)
        return [shares[k] for k in self.beneath] + [0.0] * (len(self.inputs) - len(self.beneath))


def _at_highest(step: Step, grid: Grid) -> Envelope:
    return Envelope.below(grid, step.ceiling, as_number(step.envelope(grid).highest), 1.0)

"""Makes the step that gives a gate's exact value, from its diagram and the steps of its variables."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from claimbound.propagation.clocks import PEAK, Clock
from claimbound.propagation.exact.diagram import Diagram
from claimbound.propagation.exact.formulas import Formulas
from claimbound.propagation.exact.large_trees import LargeTree
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.plan import Plan
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree, step_for
from claimbound.propagation.rules.large_tree import AgeingInLargeTree, InLargeTree, Pass
from claimbound.propagation.rules.step import Step
from claimbound.propagation.worlds import World

Ask = Callable[[Iterable[Part], World], list[Step]]

# A path with more ageing parts than this takes them at their peaks.
_MOST_AGEING = 6


class TreeSteps:
    def __init__(self, plan: Plan, formulas: Formulas, ask: Ask) -> None:
        self._plan, self._formulas, self._ask = plan, formulas, ask
        self._passes: dict[tuple[LargeTree, World], Pass] = {}

    def alone(self, gate: Gate, world: World, cut: Mask, apart: Mask) -> Step | None:
        """By a diagram of its own, with the assumptions `apart` taken as true."""
        plan, false = self._plan, world.false or NOTHING
        decided = plan.parts_in((gate.beneath & plan.assumed_events) - world.working)
        failed = world.failed | union(event.itself for event in decided if event.doubted & false)
        if (found := self._formulas.of(gate, cut | apart, failed, false)) is None:
            return None
        members, diagram = found
        inputs = self._inputs(members, diagram, world.with_working(apart))
        if sum(step.varies for step in inputs[: len(diagram.variables)]) > 1:
            return AgeingFaultTree(gate, inputs, members, diagram)
        events = self._formulas.sharing.beneath(gate, cut | apart) & plan.events
        return FaultTree(gate, inputs, members, diagram, bool(events - cut - apart))

    def in_tree(
        self, tree: LargeTree, gate: Gate, world: World, cut: Mask
    ) -> InLargeTree | AgeingInLargeTree | None:
        members = tree.region.members
        if (diagram := self._formulas.in_tree(tree, gate, cut, world.false or NOTHING)) is None:
            return None
        if (tree, world) not in self._passes:
            self._passes[tree, world] = Pass(diagram, self._inputs(members, diagram, world))
        whole, beneath = self._passes[tree, world], tree.variables_of(gate, diagram)
        inputs, root = [whole.inputs[k] for k in beneath], tree.position[gate]
        if not gate.degree or sum(step.varies for step in inputs) < 2:
            return InLargeTree(gate, inputs, members, diagram, False, whole, root, beneath)
        starts = range(0, len(whole.inputs), len(diagram.variables))
        inputs = [whole.inputs[start + k] for start in starts for k in beneath]
        return AgeingInLargeTree(gate, inputs, members, diagram, whole, root, beneath)

    def _inputs(self, members: Sequence[Part], diagram: Diagram, world: World) -> list[Step]:
        """The variables and, if several of them age, the same again for each longer path's clock."""

        def variables(clock: Clock) -> list[Step]:
            at = world._replace(clock=clock)
            return [
                step_for(v, members, lambda part: self._ask([part], at)[0])
                for v in diagram.variables
            ]

        inputs = variables(world.clock)
        ages = [step.varies for step in inputs]
        most = diagram.most_on_a_path(ages) if sum(ages) > 1 else 1
        for k in range(2, min(most, _MOST_AGEING) + 1):
            inputs += variables(
                PEAK if k == _MOST_AGEING < most else world.clock.for_factor(Fraction(1, k))
            )
        return inputs

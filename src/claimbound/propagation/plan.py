"""Compiles a case into steps.

Everything is put in order of id, so the order in which a case was written changes nothing. Any
number in the case may be an array.
"""

from collections import Counter
from collections.abc import Iterable
from functools import reduce
from operator import or_

import numpy as np

from claimbound.bounds.arithmetic import Numbers, Unit, complement
from claimbound.case.beliefs import chance
from claimbound.case.case import Case
from claimbound.case.keys import Combine
from claimbound.case.quantities import Quantity
from claimbound.propagation.curves import Search
from claimbound.propagation.figures import Calculus
from claimbound.propagation.levels import claim_level, grid_for, stated_levels
from claimbound.propagation.steps import Campaign, Event, Gate, InContext, Leaf, Step, bits_of

_SERIES = Combine()


class Plan:
    def __init__(self, case: Case, wanted: Iterable[str]) -> None:
        """`wanted` names the nodes whose figures will be asked for."""
        self.case = case
        self.doubts = {
            name: self._doubt(name)
            for name, node in case.nodes.items()
            if node.confidence is not None
        }
        """The chance that each assumption is false."""
        assumed = sorted(
            name for name in set(case.structure.assuming.values()) if self._doubted(name)
        )
        self.assuming_bits = {name: 1 << index for index, name in enumerate(assumed)}
        self._assumed = assumed
        self.steps: dict[str, Step] = {}
        """The step that gives each quantified node's figures."""
        self.all_steps: list[Step] = []
        """Each after its children."""
        self._events: dict[str, Event] = {}
        for name, quantity in case.quantities.items():
            self.steps[name] = self._compile(name, quantity)
        self.marked = self._mark_shared()
        self._calculi: dict[object, Calculus] = {}
        self._assign_calculi(wanted)

    def core_of(self, name: str) -> Step:
        """The node's belief or gate, without the assumptions in its context."""
        step = self.steps[name]
        return step.children[0] if isinstance(step, InContext) else step

    def defeats(self, name: str) -> dict[str, Numbers]:
        """The elements whose defeat fails this node outright, each with 1 where it is defeated."""
        found = {}
        for other in self.case.quantities[name].attached:
            node = self.case.nodes[other]
            # Defeated evidence only loses its successes, and a defeated assumption is just false.
            softer = node.confidence is not None or (node.evidence and self.case.nodes[name].belief)
            if node.defeated is not False and not softer:
                found[other] = node.defeated * 1.0
            if any(far_end not in node.challenges for far_end in node.defeated_links):
                found[other] = 1.0
        return found

    def assumptions_in(self, mask: int) -> list[str]:
        return [self._assumed[bit.bit_length() - 1] for bit in bits_of(mask)]

    def steps_in(self, mask: int) -> list[Step]:
        return [self.marked[bit.bit_length() - 1] for bit in bits_of(mask)]

    def steps_failing_outright(self, gate: Gate, working: int) -> list[Step]:
        """The assumptions in context beneath the gate that fail it alone."""
        reached: dict[Step, None] = {}
        pending: list[Step] = [gate]
        while pending:
            step = pending.pop()
            if isinstance(step, InContext) or (isinstance(step, Gate) and step.failing == 1):
                new = [c for c in step.children if c not in reached and not c.bit & working]
                reached |= dict.fromkeys(new)
                pending += new
        return [step for step in reached if step is self._events.get(step.name)]

    def series_of(self, members: Iterable[Step], within: Step) -> Gate:
        """A gate that is not in the case: the things that the children of `within` share."""
        children = tuple(members)
        gate = Gate(name=within.name, unit=within.unit, children=children)
        gate.doubted = reduce(or_, (child.doubted for child in children))
        gate.beneath = reduce(or_, (child.bit | child.beneath for child in children))
        gate.calculus = within.calculus
        return gate

    def _doubt(self, name: str) -> Numbers:
        node = self.case.nodes[name]
        return np.maximum(complement(chance(node.confidence)), node.defeated * 1.0)

    def _doubted(self, name: str) -> bool:
        return name in self.doubts and bool(np.any(self.doubts[name] > 0))

    def _add(self, step: Step) -> Step:
        for child in step.children:
            step.doubted |= child.doubted
        self.all_steps.append(step)
        return step

    def _compile(self, name: str, quantity: Quantity) -> Step:
        core = self._leaf(name, quantity) if not quantity.children else self._gate(name, quantity)
        core.limit = self.case.nodes[name].claim_limit
        core.defeated = reduce(np.maximum, self.defeats(name).values(), 0.0)
        self._add(core)
        contexts = self.case.structure.contexts
        doubted = {c for holder in quantity.attached for c in contexts[holder] if self._doubted(c)}
        if not doubted:
            return core
        events = (self._event(assumption) for assumption in sorted(doubted))
        return self._add(InContext(name=name, unit=quantity.unit, children=(core, *events)))

    def _leaf(self, name: str, quantity: Quantity) -> Leaf:
        campaigns = []
        for solution in sorted(quantity.attached):
            node = self.case.nodes[solution]
            if evidence := node.evidence:
                bit = self.assuming_bits.get(evidence.assuming or "", 0)
                campaigns.append(
                    Campaign(
                        solution, evidence.exposure, evidence.failures, bit, node.defeated * 1.0
                    )
                )
        belief = self.case.nodes[name].belief
        assert belief is not None
        doubted = reduce(or_, (campaign.assuming for campaign in campaigns), 0)
        return Leaf(
            name=name, unit=quantity.unit, model=belief, campaigns=tuple(campaigns), doubted=doubted
        )

    def _gate(self, name: str, quantity: Quantity) -> Gate:
        combine = self.case.nodes[name].combine or _SERIES
        protected = combine.rule == "protected"
        missing_unit: Unit = quantity.unit
        if protected and any(
            c in self.steps and self.steps[c].unit == "rate" for c in quantity.children
        ):
            missing_unit = "pfd"
        children = [
            self.steps.get(child) or self._add(Event(name=child, unit=missing_unit, chance=1.0))
            for child in sorted(quantity.children)
        ]
        children.sort(key=lambda child: child.unit != "rate")
        credits = combine.dependence != "unknown" and len(children) > 1
        assuming = self.assuming_bits.get(combine.assuming or "", 0) if credits else 0
        return Gate(
            name=name,
            unit=quantity.unit,
            children=tuple(children),
            failing=combine.failures_to_fail(len(children)),
            protected=protected,
            dependence=combine.dependence if credits else "unknown",
            beta=combine.beta,
            assuming=assuming,
            doubted=assuming,
        )

    def _event(self, name: str) -> Event:
        if name not in self._events:
            bit = self.assuming_bits.get(name, 0)
            event = Event(
                name=name, unit="pfd", chance=self.doubts[name], assuming=bit, doubted=bit
            )
            self._events[name] = event
            self._add(event)
        return self._events[name]

    def _mark_shared(self) -> list[Step]:
        parents = Counter(child for step in self.all_steps for child in step.children)
        # `protected` must be able to set these apart, or they would leave it no mission bound.
        over_rates = {
            event
            for step in self.all_steps
            if isinstance(step, InContext) and step.unit == "rate"
            for event in step.children[1:]
        }
        marked = [step for step in self.all_steps if parents[step] > 1 or step in over_rates]
        marked.sort(key=lambda step: step.name)
        for index, step in enumerate(marked):
            step.bit = 1 << index
        for step in self.all_steps:
            for child in step.children:
                step.beneath |= child.bit | child.beneath
                if child.bit or child.beneath:
                    step.height = max(step.height, child.height + 1)
        self.events_over_rates = sum(event.bit for event in over_rates)
        self.events = sum(event.bit for event in self._events.values())
        self.assumed_events = sum(event.bit for event in self._events.values() if event.assuming)
        return marked

    def _assign_calculi(self, wanted: Iterable[str]) -> None:
        """Work out which measures each step must supply to those above it."""
        nodes, search = self.case.nodes, Search(grid_for(self.case))
        wants_doubt = {self.steps[name] for name in wanted if claim_level(nodes[name]) is not None}
        wants_square: set[Step] = set()
        for step in reversed(self.all_steps):
            dependence = step.dependence if isinstance(step, Gate) else None
            if step in wants_doubt or dependence == "possibly-perfect":
                wants_doubt.update(step.children)
            if step in wants_square or dependence == "independent-failures":
                wants_square.update(step.children)

        varying: set[Step] = set()
        for step in self.all_steps:
            if isinstance(step, Leaf):
                if not step.model.constant_rate:
                    varying.add(step)
                if step in wants_doubt:
                    step.corners = stated_levels(nodes[step.name], all_claims=search.grid.size > 1)
            elif varying and not varying.isdisjoint(step.children):
                varying.add(step)
            key = (step.unit, step not in varying, step in wants_square, step in wants_doubt)
            if key not in self._calculi:
                length = self.case.mission_length(step.unit)
                self._calculi[key] = Calculus(
                    step.unit, length, key[1], key[2], search if key[3] else None
                )
            step.calculus = self._calculi[key]

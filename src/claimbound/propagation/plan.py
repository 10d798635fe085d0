"""Compiles a case into parts.

Everything is put in order of id, so the order in which a case was written changes nothing. Any
number in the case may be an array.
"""

from collections import Counter
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Numbers, Unit, as_plain, complement
from claimbound.case.beliefs import WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.keys import Combine
from claimbound.case.quantities import Quantity
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Campaign, Event, Gate, InContext, Leaf, Part, at_or_beneath

_SERIES = Combine()


class Plan:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.doubts = {
            name: self._doubt(name)
            for name, node in case.nodes.items()
            if node.confidence is not None
        }
        """The chance that each assumption is false."""
        self._assumed = sorted(filter(self._is_doubted, set(case.structure.assuming.values())))
        self.assumed = {name: Mask.only(index) for index, name in enumerate(self._assumed)}
        """The doubted assumptions that `assuming` names."""
        self._mission = {unit: case.mission_length(unit) for unit in ("pfd", "rate")}

        self.parts: dict[str, Part] = {}
        """The part that gives each quantified node's figures."""
        self.all_parts: list[Part] = []
        """Each after its children."""
        self._events: dict[str, Event] = {}
        for name, quantity in case.quantities.items():
            self.parts[name] = self._compile(name, quantity)
        self._marked = self._mark_shared()
        self._series: dict[tuple[Mask, Unit, bool], Gate] = {}

    def core_of(self, name: str) -> Part:
        """The node's belief or gate, without the assumptions in its context."""
        part = self.parts[name]
        return part.core if isinstance(part, InContext) else part

    def own_rule_of(self, name: str) -> Part:
        """The same, before any proof test."""
        core = self.core_of(name)
        return core.children[0] if isinstance(core, Gate) and core.proof_test else core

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

    def assumptions_in(self, mask: Mask) -> list[str]:
        return [self._assumed[index] for index in mask]

    def parts_in(self, mask: Mask) -> list[Part]:
        return [self._marked[index] for index in mask]

    def failing_outright(self, part: Part, working: Mask) -> list[Part]:
        """The assumptions in context beneath the part that fail it alone."""
        reached: dict[Part, None] = {}
        pending = [part]
        while pending:
            above = pending.pop()
            if isinstance(above, InContext) or (
                isinstance(above, Gate) and (above.failing == 1 or above.copies > 1)
            ):
                new = [c for c in above.children if c not in reached and not c.itself & working]
                reached |= dict.fromkeys(new)
                pending += new
        return [other for other in reached if other is self._events.get(other.name)]

    def series_of(self, shared: Mask, within: Part) -> Gate:
        """A gate that is not in the case: the parts that the children of `within` share."""
        key = (shared, within.unit, within.constant_rate)
        if key not in self._series:
            children = tuple(self.parts_in(shared))
            self._series[key] = Gate(
                name="",
                unit=within.unit,
                children=children,
                degree=max(child.degree for child in children),
                mission_length=within.mission_length,
                constant_rate=within.constant_rate,
                doubted=union(child.doubted for child in children),
                beneath=union(child.itself | child.beneath for child in children),
                latent=union(child.latent for child in children),
            )
        return self._series[key]

    def _doubt(self, name: str) -> Numbers:
        node = self.case.nodes[name]
        return as_plain(np.maximum(complement(chance(node.confidence)), node.defeated * 1.0))

    def _is_doubted(self, name: str) -> bool:
        return name in self.doubts and bool(np.any(self.doubts[name] > 0))

    def _add(self, part: Part) -> Part:
        part.position, part.mission_length = len(self.all_parts), self._mission[part.unit]
        for child in part.children:
            part.doubted |= child.doubted
            part.constant_rate &= child.constant_rate
        part.degree = _degree(part)
        self.all_parts.append(part)
        return part

    def _compile(self, name: str, quantity: Quantity) -> Part:
        core = self._leaf(name, quantity) if not quantity.children else self._gate(name, quantity)
        if test := self.case.nodes[name].proof_test:
            self._add(core).mission_length = None
            core = Gate(name=name, unit="pfd", children=(core,), proof_test=test)
        core.limit = self.case.nodes[name].claim_limit
        core.defeated = reduce(np.maximum, self.defeats(name).values(), 0.0)
        self._add(core)
        contexts = self.case.structure.contexts
        doubted = {
            c for holder in quantity.attached for c in contexts[holder] if self._is_doubted(c)
        }
        if not doubted:
            return core
        events = (self._event(assumption) for assumption in sorted(doubted))
        return self._add(InContext(name=name, unit=quantity.unit, children=(core, *events)))

    def _leaf(self, name: str, quantity: Quantity) -> Leaf:
        campaigns = []
        for solution in sorted(quantity.attached):
            node = self.case.nodes[solution]
            if evidence := node.evidence:
                assuming = self.assumed.get(evidence.assuming or "", NOTHING)
                counts = (evidence.exposure, evidence.failures)
                campaigns.append(Campaign(solution, *counts, assuming, node.defeated * 1.0))
        belief, limit = self.case.nodes[name].belief, self.case.nodes[name].claim_limit
        assert belief is not None
        claims = belief.stated_claims if isinstance(belief, WorstCaseBelief) else []
        return Leaf(
            name=name,
            unit=quantity.own_unit,
            model=belief,
            campaigns=tuple(campaigns),
            corners=tuple(y if limit is None else np.maximum(y, limit) for y, _ in claims),
            constant_rate=belief.constant_rate,
            doubted=union(campaign.assuming for campaign in campaigns),
        )

    def _gate(self, name: str, quantity: Quantity) -> Gate:
        combine = self.case.nodes[name].combine or _SERIES
        protected = combine.rule == "protected"
        missing_unit: Unit = quantity.own_unit
        if protected and any(
            c in self.parts and self.parts[c].unit == "rate" for c in quantity.children
        ):
            missing_unit = "pfd"
        children = [
            self.parts.get(child) or self._add(Event(name=child, unit=missing_unit, chance=1.0))
            for child in sorted(quantity.children)
        ]
        children.sort(key=lambda child: child.unit != "rate")
        credits = combine.dependence != "unknown" and len(children) * combine.copies > 1
        assuming = self.assumed.get(combine.assuming or "", NOTHING) if credits else NOTHING
        return Gate(
            name=name,
            unit=quantity.own_unit,
            children=tuple(children),
            copies=combine.copies,
            failing=combine.failures_to_fail(len(children)),
            protected=protected,
            dependence=combine.dependence if credits else "unknown",
            beta=combine.beta,
            assuming=assuming,
            doubted=assuming,
        )

    def _event(self, name: str) -> Event:
        if name not in self._events:
            doubted = self.assumed.get(name, NOTHING)
            event = Event(name=name, unit="pfd", chance=self.doubts[name], doubted=doubted)
            self._events[name] = event
            self._add(event)
        return self._events[name]

    def _mark_shared(self) -> list[Part]:
        parents = Counter(child for part in self.all_parts for child in part.children)
        # `protected` must be able to set these apart, or they would leave it no mission bound.
        over_rates = {
            event
            for part in self.all_parts
            if isinstance(part, InContext) and part.unit == "rate"
            for event in part.events
        }
        copied = {
            part: [self.parts[name] for name in combine.common]
            for part in self.all_parts
            if isinstance(part, Gate)
            and part.copies > 1
            and (combine := self.case.nodes[part.name].combine)
        }
        wanted = over_rates.union(*copied.values())
        marked = [part for part in self.all_parts if parents[part] > 1 or part in wanted]
        marked.sort(key=lambda part: part.name)
        for index, part in enumerate(marked):
            part.itself = Mask.only(index)
        self.events = union(event.itself for event in self._events.values())
        for part in self.all_parts if marked else ():
            for child in part.children:
                if child.itself or child.beneath:
                    part.beneath |= child.itself | child.beneath
                    part.latent |= child.latent
                    part.height = max(part.height, child.height + 1)
            if isinstance(part, Gate) and part.proof_test:
                part.latent = part.beneath - self.events
        for gate, common in copied.items():
            within = Counter(child for part in at_or_beneath(gate) for child in part.children)
            outside = [part for part, uses in within.items() if uses < parents[part]]
            gate.one_event = union(p.itself | p.beneath for p in (*common, *outside)) - self.events
        self.events_over_rates = union(event.itself for event in over_rates)
        self.assumed_events = union(e.itself for e in self._events.values() if e.doubted)
        """The assumptions in context that `assuming` names too."""
        return marked


def _degree(part: Part) -> int:
    degrees = [child.degree for child in part.children if child.degree]
    if not isinstance(part, Gate):
        return max(degrees, default=0)
    if part.proof_test or not degrees:
        return int(bool(part.proof_test))
    multiplies = part.dependence not in ("unknown", "possibly-perfect") and part.beta is None
    return sum(sorted(degrees * part.copies)[-part.failing :]) if multiplies else max(degrees)

"""Compiles a case into parts.

Everything is put in order of id, so the order in which a case was written changes nothing. Any
number in the case may be an array.
"""

from dataclasses import replace
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Numbers, Unit, as_plain, complement, least
from claimbound.case.beliefs import WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.derived_beliefs import NoWorseThan
from claimbound.case.doubts import is_objection
from claimbound.case.keys import Combine
from claimbound.case.quantities import Quantity
from claimbound.propagation.marks import Marks, inherit_marks
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import (
    Campaign,
    Caveat,
    Event,
    Gate,
    InContext,
    Leaf,
    Part,
    Updated,
    doubted_in,
)
from claimbound.propagation.spillover import Spillover, Staleness

_SERIES = Combine()


class Plan:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.doubts = {
            name: self._doubt(name)
            for name, node in case.nodes.items()
            if node.confidence is not None
        }
        """The chance that each node with a confidence is false or, if it is an objection, right."""
        tests = (name for quantity in case.quantities.values() for name in quantity.evidence)
        named = (name for some in case.structure.assuming.values() for name in some)
        self._assumed = sorted(
            filter(self._is_doubted, set(case.structure.doubts.of(*named, *tests)))
        )
        self.assumed = {name: Mask.only(index) for index, name in enumerate(self._assumed)}
        """The doubted assumptions that `assuming` names, and the other doubts that act as those do."""
        self.spillover = Spillover(case)
        self._mission = {unit: case.mission_length(unit) for unit in ("pfd", "rate")}

        self.parts: dict[str, Part] = {}
        """The part that gives each quantified node's figures."""
        self.all_parts: list[Part] = []
        """Each after its children."""
        self._events: dict[str, Event] = {}
        self._stale: dict[tuple[Part, Staleness], Gate] = {}
        """What stands for a part where it is used outside a whole that was tested."""
        for name, quantity in case.quantities.items():
            self.parts[name] = self._compile(name, quantity)
        common = {
            part: [self.parts[name] for name in combine.common]
            for part in self.all_parts
            if isinstance(part, Gate)
            and part.copies > 1
            and (combine := case.nodes[part.name].combine)
        }
        marks = Marks(self.all_parts, common)
        self._marked, self.events, self.events_over_rates = (
            marks.parts,
            marks.events,
            marks.events_over_rates,
        )
        self.assumed_events = marks.assumed_events
        """The assumptions in context that `assuming` names too."""
        self._series: dict[tuple[object, ...], Gate] = {}
        self._owners: dict[Part, str] = {}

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
        holds_tests = self.case.structure.branches.holds_tests(name)
        for other in self.case.quantities[name].attached:
            node = self.case.nodes[other]
            # Defeated evidence only loses its successes, and a defeated assumption is just false.
            softer = holds_tests if node.evidence else node.confidence is not None
            if node.defeated is not False and not softer:
                found[other] = node.defeated * 1.0
            if not all(map(node.dismisses, node.defeated_links)):
                found[other] = 1.0
        return found

    def assumptions_in(self, mask: Mask) -> list[str]:
        return [self._assumed[index] for index in mask]

    def parts_in(self, mask: Mask) -> list[Part]:
        return [self._marked[index] for index in mask]

    def series_of(self, shared: Mask, within: Part) -> Gate:
        """A gate that is not in the case: the parts that the children of `within` share."""
        owner = self._owners.get(within, within.name)
        key = (shared, within.unit, within.constant_rate, owner if self.spillover.beneath else "")
        if key not in self._series:
            children = (self._used(part, owner, set_apart=True) for part in self.parts_in(shared))
            series = Gate(
                name="",
                unit=within.unit,
                children=tuple(children),
                constant_rate=within.constant_rate,
            )
            inherit_marks(self._completed(series))
            self._series[key], self._owners[series] = series, owner
            series.mission_length = within.mission_length
        return self._series[key]

    def _doubt(self, name: str) -> Numbers:
        node = self.case.nodes[name]
        if is_objection(node):
            return as_plain(chance(node.confidence))
        return as_plain(np.maximum(complement(chance(node.confidence)), node.defeated * 1.0))

    def _doubts_on(self, *names: str | None) -> Mask:
        return union(self.assumed.get(e, NOTHING) for e in self.case.structure.doubts.of(*names))

    def _is_doubted(self, name: str) -> bool:
        return bool(np.any(self.doubts[name] > 0))

    def _completed(self, part: Part) -> Part:
        part.mission_length = self._mission[part.unit]
        part.doubted |= part.caveat.doubted if part.caveat else NOTHING
        for child in part.children:
            part.doubted |= child.doubted
            part.constant_rate &= child.constant_rate
            part.multiplies |= child.multiplies
        if isinstance(part, Gate) and part.failing > 1 and part.dependence != "unknown":
            part.multiplies |= part.copies * sum(child.degree > 0 for child in part.children) > 1
        part.degree, part.is_sure = _degree(part), _is_sure(part)
        return part

    def _add(self, part: Part) -> Part:
        part.position = len(self.all_parts)
        self.all_parts.append(self._completed(part))
        return part

    def _compile(self, name: str, quantity: Quantity) -> Part:
        node = self.case.nodes[name]
        doubts = [event for event in quantity.doubts if self._is_doubted(event)]
        core: Part
        if node.derived_belief:
            core = self._updated(name, quantity)
        elif quantity.children:
            core = self._gate(name, quantity)
        elif node.belief:
            core = self._leaf(name, quantity)
        else:  # a plain claim, which is nothing but its doubts
            core = Gate(name=name, unit="pfd", children=tuple(map(self._event, quantity.doubts)))
            doubts = []
        if node.proof_test:
            self._add(core).mission_length = None
            core = Gate(name=name, unit="pfd", children=(core,), proof_test=node.proof_test)
        if untaken := self.spillover.untaken.get(name):
            core.caveat = Caveat(tuple(map(self._foreign, sorted(untaken))))
        core.limit = node.claim_limit
        core.defeated = reduce(np.maximum, self.defeats(name).values(), 0.0)
        self._add(core)
        if not doubts:
            return core
        children = (core, *map(self._event, doubts))
        return self._add(InContext(name=name, unit=quantity.unit, children=children))

    def _campaign(self, solution: str) -> Campaign:
        node = self.case.nodes[solution]
        evidence = node.evidence
        assert evidence is not None
        excused = least(evidence.excused.failures, evidence.failures) if evidence.excused else 0
        return Campaign(
            solution,
            evidence.exposure,
            evidence.failures,
            self._doubts_on(solution, evidence.assuming),
            node.defeated * 1.0,
            excused,
            self._doubts_on(node.excusing),
        )

    def _foreign(self, solution: str) -> Campaign:
        return replace(self._campaign(solution), assuming=NOTHING, defeated=1.0, is_foreign=True)

    def _campaigns(self, name: str, quantity: Quantity) -> tuple[Campaign, ...]:
        foreign = map(self._foreign, sorted(self.spillover.taken.get(name, ())))
        return (*map(self._campaign, quantity.evidence), *foreign)

    def _leaf(self, name: str, quantity: Quantity) -> Leaf:
        belief, limit = self.case.nodes[name].belief, self.case.nodes[name].claim_limit
        assert belief is not None
        claims = belief.stated_claims if isinstance(belief, WorstCaseBelief) else []
        campaigns = self._campaigns(name, quantity)
        return Leaf(
            name=name,
            unit=quantity.own_unit,
            model=belief,
            campaigns=campaigns,
            corners=tuple(y if limit is None else np.maximum(y, limit) for y, _ in claims),
            constant_rate=belief.constant_rate,
            doubted=doubted_in(campaigns),
        )

    def _updated(self, name: str, quantity: Quantity) -> Updated:
        belief, campaigns = self.case.nodes[name].derived_belief, self._campaigns(name, quantity)
        assert belief is not None
        if isinstance(belief, NoWorseThan):
            prior = self._used(self.parts[quantity.children[0]], name)
            worse = as_plain(complement(chance(belief.confidence)))
        else:
            prior, worse = self._add(self._gate(name, quantity)), None
        return Updated(
            name=name,
            unit=quantity.own_unit,
            children=(prior,),
            campaigns=campaigns,
            floor=belief.floor,
            worse=worse,
            doubted=doubted_in(campaigns),
        )

    def _used(self, part: Part, user: str, *, set_apart: bool = False) -> Part:
        """The part, with a caveat if it predates tests that the user is no part of."""
        stale = self.spillover.staleness(part.name, user, set_apart=set_apart)
        if stale is None:
            return part
        if (part, stale) not in self._stale:
            campaigns = tuple(map(self._foreign, stale.solutions))
            caveat = Caveat(
                campaigns, stale.tested, self._doubts_on(*stale.assumptions), stale.always
            )
            gate = Gate(name=part.name, unit=part.unit, children=(part,), caveat=caveat)
            self._stale[part, stale] = gate
            inherit_marks(self._completed(gate) if set_apart else self._add(gate))
        return self._stale[part, stale]

    def _gate(self, name: str, quantity: Quantity) -> Gate:
        combine = self.case.nodes[name].combine or _SERIES
        protected = combine.rule == "protected"
        missing_unit: Unit = quantity.own_unit
        if protected and any(
            c in self.parts and self.parts[c].unit == "rate" for c in quantity.children
        ):
            missing_unit = "pfd"
        children = [
            self._used(self.parts[child], name)
            if child in self.parts
            else self._add(Event(name=child, unit=missing_unit, chance=1.0))
            for child in sorted(quantity.children)
        ]
        children.sort(key=lambda child: child.unit != "rate")
        credits = combine.dependence != "unknown" and len(children) * combine.copies > 1
        assuming = self._doubts_on(combine.assuming) if credits else NOTHING
        return Gate(
            name=name,
            unit=quantity.own_unit,
            children=tuple(children),
            copies=combine.copies,
            failing=combine.failures_to_fail(len(children)),
            protected=protected,
            legs=combine.rule == "legs" and not self.case.is_plain,
            dependence=combine.dependence if credits else "unknown",
            beta=combine.beta,
            assuming=assuming,
            doubted=assuming,
        )

    def _event(self, name: str) -> Event:
        if name not in self._events:
            doubted = self.assumed.get(name, NOTHING)
            event = Event(
                name=name, unit="pfd", chance=self.doubts[name], doubted=doubted, is_doubt=True
            )
            self._events[name] = event
            self._add(event)
        return self._events[name]


def _degree(part: Part) -> int:
    degrees = [child.degree for child in part.children if child.degree]
    if not isinstance(part, Gate):
        return max(degrees, default=0)
    if part.proof_test or not degrees:
        return int(bool(part.proof_test))
    multiplies = (
        part.dependence not in ("unknown", "possibly-perfect")
        and part.beta is None
        and not part.legs
    )
    return sum(sorted(degrees * part.copies)[-part.failing :]) if multiplies else max(degrees)


def _is_sure(part: Part) -> bool:
    if part.doubted or part.caveat:
        return False
    if isinstance(part, Leaf):
        return not part.campaigns and part.model.model_fields_set <= {"pfd", "rate"}
    return isinstance(part, Gate) and all(child.is_sure for child in part.children)

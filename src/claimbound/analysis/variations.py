"""What it means to strike out, to doubt and to perfect each item of a case."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import complement
from claimbound.case.beliefs import WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.document import Key
from claimbound.case.doubts import is_objection
from claimbound.case.evidence_keys import Evidence
from claimbound.case.keys import ProofTest
from claimbound.propagation.spillover import Spillover

ItemKind = Literal["belief", "evidence", "assumption", "confidence", "objection", "proof test"]
Variation = Literal["struck_out", "doubt_times_10", "perfect", "one_more_failure"]
Edits = dict[Address, Any]

# Stands for testing without limit.
ENDLESS = 10**15


class Item(NamedTuple):
    node: str
    kind: ItemKind
    variations: dict[Variation, Edits]


def bearing_on(case: Case, top: str) -> set[str]:
    """The nodes at or beneath this one, and the objections whose chances are charged to them."""
    within, doubts = case.structure.at_or_beneath([top]), case.structure.doubts
    return {*within, *doubts.of(*within), *(o for n in within for o in doubts.on_links.get(n, ()))}


def items_beneath(case: Case, top: str) -> Iterator[Item]:
    within, in_other_legs = bearing_on(case, top), Spillover(case).taken
    for name, node in case.nodes.items():
        if name not in within:
            continue
        struck: dict[Variation, Edits] = {"struck_out": {Address(name, ("defeated",)): True}}
        if node.confidence is not None and is_objection(node):
            yield Item(name, "objection", _objection(name, chance(node.confidence)))
            continue
        doubted = _chances(case, name, [("confidence",)])
        if node.belief:
            yield Item(name, "belief", struck | _belief(case, name, in_other_legs.get(name, ())))
        elif node.evidence:
            yield Item(name, "evidence", struck | _evidence(name, node.evidence))
        elif node.type in ("solution", "assumption"):
            yield Item(
                name, "evidence" if node.type == "solution" else "assumption", struck | doubted
            )
            continue
        if doubted:
            false: Edits = {Address(name, ("confidence",)): 0.0}
            yield Item(name, "confidence", {"struck_out": false, **doubted})
        if node.proof_test:
            yield Item(name, "proof test", _proof_test(name, node.proof_test))


def _objection(name: str, right: float) -> dict[Variation, Edits]:
    """What is struck out is the case's answer to it, so that each column harms or helps throughout."""
    at = Address(name, ("confidence",))
    return {
        "struck_out": {at: 1.0},
        "doubt_times_10": {at: min(1.0, float(f"{10 * right:.15g}"))},
        "perfect": {at: 0.0},
    }


def _proof_test(name: str, test: ProofTest) -> dict[Variation, Edits]:
    times = {
        Address(name, ("proof_test", key)): hours
        for key, hours in (("interval", test.interval), ("overhaul", test.overhaul))
        if hours is not None
    }
    return {
        "struck_out": {at: max(ENDLESS, hours) for at, hours in times.items()},
        "doubt_times_10": {at: 10 * hours for at, hours in times.items()},
        "perfect": {Address(name, ("proof_test", "diagnosed")): 1.0},
    }


def _chances(case: Case, name: str, paths: list[tuple[Key, ...]]) -> dict[Variation, Edits]:
    stated = {at: at.value_in(case) for at in (Address(name, keys) for keys in paths)}
    doubts = {at: float(complement(chance(x))) for at, x in stated.items() if x is not None}
    if not doubts:
        return {}
    return {
        "doubt_times_10": {at: float(complement(min(1.0, 10 * d))) for at, d in doubts.items()},
        "perfect": dict.fromkeys(doubts, 1.0),
    }


def _belief(case: Case, name: str, in_other_legs: Iterable[str]) -> dict[Variation, Edits]:
    belief, quantity = case.nodes[name].belief, case.quantities[name]
    if case.nodes[name].derived_belief:  # what it derives from is varied in its own right
        return _chances(case, name, [("belief", "confidence")])
    paths: list[tuple[Key, ...]] = [("belief", "fault_free")]
    if isinstance(belief, WorstCaseBelief):
        paths.append(("belief", "confidence"))
        paths += [("belief", "claims", k, "confidence") for k in range(len(belief.claims))]
    variations = _chances(case, name, paths)
    perfect = variations.setdefault("perfect", {Address(name, ("belief",)): {quantity.own_unit: 0}})
    # A perfect subsystem has not failed.
    for other in (*quantity.attached, *sorted(in_other_legs)):
        if (evidence := case.nodes[other].evidence) and evidence.failures:
            perfect |= _without_failures(other, evidence)
    return variations


def _without_failures(name: str, evidence: Evidence) -> Edits:
    edits: Edits = {Address(name, ("evidence", "failures")): 0}
    if evidence.excused:
        edits[Address(name, ("evidence", "excused", "failures"))] = 0
    return edits


def _evidence(name: str, evidence: Evidence) -> dict[Variation, Edits]:
    on_demand, failures = evidence.unit == "pfd", evidence.failures or 0
    exposure_at = Address(name, ("evidence", "demands" if on_demand else "hours"))
    failures_at = Address(name, ("evidence", "failures"))
    tenth = failures + (evidence.exposure - failures) // 10 if on_demand else evidence.exposure / 10
    return {
        "doubt_times_10": {exposure_at: tenth},
        "perfect": {exposure_at: max(ENDLESS, evidence.exposure)}
        | _without_failures(name, evidence),
        "one_more_failure": {exposure_at: evidence.exposure + on_demand, failures_at: failures + 1},
    }

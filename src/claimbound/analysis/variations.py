"""What it means to strike out, to doubt and to perfect each item of a case."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import complement
from claimbound.case.beliefs import WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.document import Key
from claimbound.case.keys import ProofTest

ItemKind = Literal["belief", "evidence", "assumption", "proof test"]
Variation = Literal["struck_out", "doubt_times_10", "perfect", "one_more_failure"]
Edits = dict[Address, Any]

# Stands for testing without limit.
ENDLESS = 10**15


class Item(NamedTuple):
    node: str
    kind: ItemKind
    variations: dict[Variation, Edits]


def items_beneath(case: Case, top: str) -> Iterator[Item]:
    within = case.structure.at_or_beneath([top])
    for name, node in case.nodes.items():
        if name not in within:
            continue
        struck: dict[Variation, Edits] = {"struck_out": {Address(name, ("defeated",)): True}}
        if node.belief:
            yield Item(name, "belief", struck | _belief(case, name))
        elif node.type == "solution":
            yield Item(name, "evidence", struck | _evidence(case, name))
        elif node.type == "assumption":
            yield Item(name, "assumption", struck | _chances(case, name, [("confidence",)]))
        if node.proof_test:
            yield Item(name, "proof test", _proof_test(name, node.proof_test))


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


def _belief(case: Case, name: str) -> dict[Variation, Edits]:
    belief, quantity = case.nodes[name].belief, case.quantities[name]
    paths: list[tuple[Key, ...]] = [("belief", "fault_free")]
    if isinstance(belief, WorstCaseBelief):
        paths.append(("belief", "confidence"))
        paths += [("belief", "claims", k, "confidence") for k in range(len(belief.claims))]
    variations = _chances(case, name, paths)
    perfect = variations.setdefault("perfect", {Address(name, ("belief",)): {quantity.own_unit: 0}})
    # A perfect subsystem has not failed.
    for other in quantity.attached:
        if (evidence := case.nodes[other].evidence) and evidence.failures:
            perfect[Address(other, ("evidence", "failures"))] = 0
    return variations


def _evidence(case: Case, name: str) -> dict[Variation, Edits]:
    evidence = case.nodes[name].evidence
    if evidence is None:
        return {}
    on_demand, failures = evidence.unit == "pfd", evidence.failures or 0
    exposure_at = Address(name, ("evidence", "demands" if on_demand else "hours"))
    failures_at = Address(name, ("evidence", "failures"))
    tenth = failures + (evidence.exposure - failures) // 10 if on_demand else evidence.exposure / 10
    return {
        "doubt_times_10": {exposure_at: tenth},
        "perfect": {exposure_at: max(ENDLESS, evidence.exposure), failures_at: 0},
        "one_more_failure": {exposure_at: evidence.exposure + on_demand, failures_at: failures + 1},
    }

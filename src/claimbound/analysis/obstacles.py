"""Says what holds a figure back when no value of a parameter can meet its target."""

from collections.abc import Iterator, Sequence
from typing import Any

from claimbound.analysis.changes import edited
from claimbound.analysis.paths import Address
from claimbound.analysis.variations import ENDLESS, bearing_on
from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.document import NOWHERE
from claimbound.case.doubts import is_objection
from claimbound.case.keys import Node
from claimbound.propagation.derivation import Derivation
from claimbound.propagation.dominance import Driver, drivers
from claimbound.propagation.parts import Leaf, Tested, Updated
from claimbound.propagation.results import Result, evaluate
from claimbound.propagation.verdicts import claim_level

_TOO_SHORT = "which its evidence is too short to remove"
_CAUSES = {
    "defeat": "the defeat of {other}",
    "context": "the doubted assumption {other}, in the context of {name}",
    "assuming": "the doubted assumption {other}, on which {name} relies",
    "objection": "the objection {other}, which may be right",
    "confidence": "the doubt in {other}",
    "stale": "the use of {name} outside a whole whose tests its figure predates",
    "other-leg": "a failure in another leg, which {name} cannot take",
    "shared": "the shared part {other}, which the children of {name} have in common",
}


def what_caps(best: Result, names: Sequence[str], varied: Address | None) -> str:
    """`best` is the case at the value that comes nearest. `varied` is None if many were."""
    case, sentences = best.case, []
    varied = varied or Address(None, ("evidence",))
    holders = [
        name
        for name, quantity in case.quantities.items()
        if varied.node in (quantity.evidence if quantity.children else quantity.attached)
        and not case.is_plain
    ]
    # Failures reach across legs, and tests of a whole reach other uses of its parts.
    spills = varied.keys[0] == "evidence" and any(
        node.has_legs or node.derived_belief for node in case.nodes.values()
    )
    for name in [name for name in names if best[name].verdict == "not-met"][:5]:
        beneath = bearing_on(case, name)
        if varied.node is not None and varied.node not in beneath and not spills:
            sentences.append(f"{name} does not depend on {varied}.")
            continue
        starts = [*(holder for holder in holders if holder in beneath), name]
        causes = dict.fromkeys(next(_causes(best, start)) for start in starts)
        if any(_TOO_SHORT in cause for cause in causes):
            endless = _endlessly_tested(case)
            if endless[name].verdict == "not-met":  # so more testing is no remedy
                causes = dict.fromkeys(next(_causes(endless, s, tested=True)) for s in starts)
        causes |= dict.fromkeys(_rest_of_proof_test(case, varied))
        sentences.append(f"{name} is capped by {', and by '.join(causes)}.")
    return " ".join(sentences)


def _rest_of_proof_test(case: Case, varied: Address) -> Iterator[str]:
    """What else keeps a part failed, when one key of its proof test is at its best."""
    test = case.nodes[varied.node].proof_test if varied.node else None
    if test is None or varied.keys[0] != "proof_test":
        return
    matters = {
        "interval": test.diagnosed < 1,
        "repair": test.repair > 0,
        "overhaul": test.diagnosed < 1 and test.coverage < 1,
    }
    if others := [f"`{key}`" for key, does in matters.items() if does and key != varied.keys[-1]]:
        yield f"the {' and '.join(others)} of the proof test on {varied.node}"


def _endlessly_tested(case: Case) -> Result:
    """The case as it would be if every subsystem that has not failed were tested without end."""
    edits: dict[Address, Any] = {}
    for name, quantity in case.quantities.items():
        belief = case.nodes[name].belief
        tests = {n: e for n in quantity.attached if (e := case.nodes[n].evidence)}
        if not isinstance(belief, WorstCaseBelief) or any(e.failures for e in tests.values()):
            continue
        key = "demands" if quantity.own_unit == "pfd" else "hours"
        edits |= {Address(solution, ("evidence", key)): ENDLESS for solution in tests}
        # Testing moves all the mass down to the strongest claim, but no further.
        limits = [limit for limit, confidence in belief.stated_claims if confidence]
        if not tests and (limits := limits + [0.0] * bool(belief.stated_fault_free())):
            edits[Address(name, ("belief",))] = {quantity.own_unit: min(limits)}
    return evaluate(edited(case, {at: (value, NOWHERE) for at, value in edits.items()}))


def _causes(result: Result, start: str, *, tested: bool = False) -> Iterator[str]:
    found = drivers(result, start)
    for name, driver in found:
        derivation = Derivation(result, name)
        core = derivation.core
        below_limit = (
            core.limit is not None
            and derivation.level is not None
            and derivation.level < core.limit
        )
        other = result.case.nodes[driver.node or name]
        own_rule = result.evaluator.plan.own_rule_of(name)
        if driver.cause == "limit" or below_limit:
            yield f"the claim limit of {_level(core.limit, core.unit)} on {name}"
        elif driver.cause in _CAUSES:
            yield _CAUSES[_kind_of(driver, other)].format(name=name, other=driver.node or name)
        elif isinstance(own_rule, Updated):
            yield from _update(result, own_rule, is_last=driver.node is None)
        elif isinstance(core, Leaf):
            bound = 0.0 if tested else derivation.before_limit()[core.unit]
            yield _belief(core, list(derivation.doubts), bound)
        elif isinstance(leaf := own_rule, Leaf):
            bound = 0.0 if tested else float(leaf.model.mean(leaf.seen()))
            yield _belief(leaf, result.evaluator.plan.assumptions_in(leaf.doubted), bound)
    if (last := found[-1][1].node) and last not in result.case.quantities:
        yield f"{last}, which has no number"
    yield f"the figures beneath {start}"


def _kind_of(driver: Driver, other: Node) -> str:
    """The key of the words for a cause. A doubt acts as an assumption does, but is not called one."""
    if driver.cause not in ("context", "assuming", "shared") or other.confidence is None:
        return driver.cause
    if is_objection(other):
        return "objection"
    if other.type == "assumption":
        return "context" if driver.cause == "shared" else driver.cause
    return "shared" if driver.cause == "shared" and other.belief else "confidence"


def _update(result: Result, whole: Updated, *, is_last: bool) -> Iterator[str]:
    """The way down follows the mean, so what holds back a `target.claim` is looked for here."""
    name, found, floor = whole.name, result[whole.name], whole.floor
    level = claim_level(result.case.nodes[name])
    claim_is_missed = any(check.measure == "doubt" and not check.met for check in found.targets)
    if floor and (
        (level is not None and level < floor)
        or (is_last and not whole.seen().failures and 2 * floor > result.evaluator.step(whole).mean)
    ):
        yield f"the floor of {_level(floor, whole.unit)} on {name}"
    elif defeated := _defeated_tests(whole):
        yield defeated
    elif whole.seen().failures:
        yield f"the failures seen at {name}" + ", whose belief has no `floor`" * (not floor)
    elif whole.worse and (is_last or claim_is_missed):
        # That doubt can dominate the prior, and yet have been worn away by the tests.
        sure = evaluate(
            edited(result.case, {Address(name, ("belief", "confidence")): (1, NOWHERE)})
        )
        measure = "doubt" if claim_is_missed else found.unit or "doubt"
        if 2 * getattr(sure[name], measure) < getattr(found, measure):
            yield f"the doubt that {name} is no worse than {whole.children[0].name}"
        elif is_last:
            yield from _causes(sure, name)


def _defeated_tests(part: Tested) -> str | None:
    names = (one.name for one in part.campaigns if one.defeated and not one.is_foreign)
    return next((f"the defeat of {name}, whose successes do not count" for name in names), None)


def _level(value: Numbers, unit: Unit) -> str:
    return f"{value:g}/h" if unit == "rate" else f"{value:g}"


def _belief(leaf: Leaf, doubted: Sequence[str], bound: float) -> str:
    if defeated := _defeated_tests(leaf):
        return defeated
    if foreign := [campaign.name for campaign in leaf.campaigns if campaign.is_foreign]:
        return f"the failures of {foreign[0]}, in another leg, which count at {leaf.name} too"
    belief, failed = leaf.model, leaf.seen().failures > 0
    if not isinstance(belief, WorstCaseBelief) or (belief.stated_fault_free() and not failed):
        condition = f", which rests on the doubted assumption {doubted[0]}" if doubted else ""
        return f"the belief and evidence of {leaf.name}{condition}"
    if failed and not belief.floor:
        return f"the failures seen at {leaf.name}, which no testing can offset while its belief has no `floor`"
    if failed:
        return f"the failures seen at {leaf.name}, which leave it no chance of being fault-free"
    strongest = min(
        (limit for limit, confidence in belief.stated_claims if confidence), default=None
    )
    if strongest is not None and bound > 2 * strongest:
        return f"the doubt left in the claims on {leaf.name}, {_TOO_SHORT}"
    claim = (
        "the lack of any claim"
        if strongest is None
        else f"the stated claim of {_level(strongest, leaf.unit)}"
    )
    return f"{claim} on {leaf.name}, which has no chance of being fault-free (fault_free is 0)"

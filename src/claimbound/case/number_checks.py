"""Checks that every number in a case acts on the result, and in the way that its author meant."""

from collections import Counter
from collections.abc import Mapping
from math import isclose

from claimbound.case.belief_models import normal_name
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.confidence_checks import check_confidences
from claimbound.case.derived_beliefs import DerivedBelief
from claimbound.case.document import Findings
from claimbound.case.evidence_checks import check_evidence
from claimbound.case.hardware_checks import check_hardware
from claimbound.case.keys import Mission, Node
from claimbound.case.log_checks import check_logs
from claimbound.case.quantities import Quantity
from claimbound.case.structure import Structure, a

_EXPOSURE = {"pfd": "demands", "rate": "hours"}
_WHY_NO_EVIDENCE = {
    "growth": " Put every failure, and the time since the last, in its log.",
    "worst-case-growth": " It is an expectation from before the history is seen.",
}


def check_numbers(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    mission: Mission,
    findings: Findings,
) -> None:
    has_hours = mission.hours is not None or _check_default_hours(nodes, findings)
    has_mission = {"pfd": mission.demands is not None, "rate": has_hours}
    for name, quantity in () if structure.branches.is_plain else quantities.items():
        node = nodes[name]
        if node.qualitative:
            message = "it is marked qualitative, but has a belief at or beneath it. Remove one."
            findings.error("qualitative-number", name, ["qualitative"], message)
        if node.belief is not None:
            _check_belief(name, nodes, structure, quantities, findings)
        _check_own_numbers(name, node, quantity, has_mission[quantity.unit], findings)
    check_hardware(nodes, structure, quantities, findings)
    check_evidence(nodes, structure, quantities, findings)
    check_confidences(nodes, structure, quantities, findings)
    check_logs(nodes, structure, quantities, findings)
    _check_subsystems(nodes, structure, quantities, findings)
    _check_nothing_is_dropped(nodes, structure, quantities, findings)
    _check_roots(nodes, structure, quantities, findings)


def _check_nothing_is_dropped(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    beliefs_above = Counter(
        other for quantity in quantities.values() for other in quantity.evidence
    )
    beneath_belief = {
        other
        for name, quantity in quantities.items()
        if nodes[name].belief and not quantity.children
        for other in quantity.attached
    }
    for name, node in nodes.items():
        if node.evidence and not beliefs_above[name]:
            message = f"this evidence lies beneath no belief, so it changes nothing. {_where_to_put(name, quantities)}"
            findings.error("evidence-without-belief", name, ["evidence"], message)
        if node.evidence and beliefs_above[name] > 1:
            message = (
                f"this evidence counts in full for {beliefs_above[name]} beliefs. That is right only"
                " if each subsystem's own response was observed."
            )
            findings.warning("shared-evidence", name, ["evidence"], message)
        if name not in quantities:
            _check_unquantified(name, node, name in beneath_belief, findings)
    for name, quantity in quantities.items():
        attached = () if structure.branches.holds_tests(name) else quantity.attached
        for other in (other for other in attached if beliefs_above[other]):
            message = (
                f"this evidence is linked to {name} too, which has no belief, so neither its successes nor"
                f" its failures count there. If it tests the whole of {name}, write `belief: {{from: parts}}`."
            )
            findings.warning("idle-evidence", other, ["evidence"], message)
        for child in quantity.children:
            if child not in quantities:
                message = _counts_as_failed(nodes[child], name, structure.branches.is_plain)
                findings.warning("unquantified-branch", child, [], message)


def _where_to_put(solution: str, quantities: Mapping[str, Quantity]) -> str:
    gate = next((name for name, q in quantities.items() if solution in q.attached), None)
    if gate is None:
        return "Add a belief above it."
    return (
        f"If it tests the whole of {gate}, give that goal `belief: {{from: parts}}`. If it tests a"
        " part, put it beneath that part's belief."
    )


def _counts_as_failed(branch: Node, parent: str, is_plain: bool) -> str:
    if is_plain:
        return (
            f"it has no confidence, so it is wholly in doubt in {parent}. Give it one, or mark it"
            " `qualitative: true` to take it on trust."
        )
    if branch.confidence is not None:
        return (
            f"it has no pfd or rate, so it counts as failed in {parent}. Give it a belief or, if it is"
            " no part of the system, mark it `qualitative: true` to be charged its confidence alone."
        )
    return (
        f"it has no number, so it counts as failed in {parent}. Give it a belief, or mark"
        " it `qualitative: true` to take it on trust."
    )


def _check_default_hours(nodes: Mapping[str, Node], findings: Findings) -> bool:
    lives = {name: node.belief.default_hours() for name, node in nodes.items() if node.belief}
    lives = {name: hours for name, hours in lives.items() if hours is not None}
    first = next(iter(lives), "")
    for name, hours in lives.items():
        if not isclose(hours, lives[first], rel_tol=1e-12):  # type: ignore[arg-type]
            message = f"its life in hours differs from that of {first}. Give the case `mission: {{hours: …}}`."
            findings.error("missing-mission", name, ["belief"], message)
    return bool(lives)


def _check_belief(
    name: str,
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    node, quantity = nodes[name], quantities[name]
    assert node.belief is not None
    derived = node.derived_belief
    if node.combine and (derived is None or node.predecessor):
        message = (
            "it has both a belief and a rule. A figure comes from one or the other. To update the"
            " rule's figure with tests of the whole, write `belief: {from: parts}`."
        )
        findings.error("belief-with-rule", name, ["combine"], message)
    if derived is None and any(child in quantities for child in structure.supports[name]):
        inner = min(
            other
            for other in structure.at_or_beneath(structure.supports[name])
            if nodes[other].belief
        )
        message = (
            f"this belief lies beneath the belief of {name}, which would hide it. Remove one, or give"
            f" {name} `belief: {{from: parts}}` for tests of the whole, or `belief: {{no_worse_than: …,"
            " confidence: …}` for an earlier version. For two arguments, use `combine: legs`."
        )
        findings.error("belief-beneath-belief", inner, ["belief"], message)
    if (
        isinstance(node.belief, WorstCaseBelief | DerivedBelief)
        and quantity.own_unit == "pfd"
        and node.belief.floor > 1
    ):
        message = f"belief.floor is {node.belief.floor:g}, but a pfd cannot exceed 1."
        findings.error("number-range", name, ["belief", "floor"], message)
    for other in quantity.evidence:
        evidence = nodes[other].evidence
        if evidence and not node.belief.takes_evidence:
            message = f"the model of {name}, '{node.belief.model}', takes no evidence."
            message += _WHY_NO_EVIDENCE.get(normal_name(node.belief.model), "")
            findings.error("evidence-without-belief", other, ["evidence"], message)
        elif evidence and evidence.unit != quantity.own_unit:
            message = (
                f"this evidence is in {_EXPOSURE[evidence.unit]}, but {name} is about"
                f" {a(quantity.own_unit)} and needs {_EXPOSURE[quantity.own_unit]}."
            )
            if node.proof_test:
                message += (
                    " A failed part stays failed, so demands on it are not independent trials."
                )
            findings.error("mixed-units", other, ["evidence"], message)


def _check_own_numbers(
    name: str, node: Node, quantity: Quantity, has_mission: bool, findings: Findings
) -> None:
    unit = quantity.unit
    if unit == "pfd" and node.claim_limit is not None and node.claim_limit > 1:
        message = f"claim_limit is {node.claim_limit:g}, but a pfd cannot exceed 1."
        findings.error("number-range", name, ["claim_limit"], message)
    if node.combine and node.combine.assuming and node.combine.dependence == "unknown":
        message = f"{node.combine.assuming} earns nothing here, because the dependence is unknown."
        findings.warning("idle-assumption", name, ["combine", "assuming"], message)
    if node.target is None:
        return
    for stated in (node.target, node.target.claim):
        if stated and stated.level_unit not in (None, unit):
            message = f"the target is a {stated.level_unit}, but this node's figure is a {unit}."
            findings.error("mixed-units", name, ["target"], message)
    if node.target.survival is not None and not has_mission:
        message = (
            f"a survival target needs `mission: {{{_EXPOSURE[unit]}: …}}` at the top of the case."
        )
        findings.error("missing-mission", name, ["target", "survival"], message)


def _check_unquantified(name: str, node: Node, beneath_belief: bool, findings: Findings) -> None:
    beta = node.combine.beta if node.combine else None
    for key, value in (
        ("target", node.target),
        ("claim_limit", node.claim_limit),
        ("proof_test", node.proof_test),
        ("combine", beta),
    ):
        if value is not None:
            what = "beta" if key == "combine" else key
            message = f"{what} has no figure to act on: there is no belief at or beneath this node."
            findings.error("unused-number", name, [key], message)
    if node.combine and beneath_belief:
        message = "a rule beneath a belief changes nothing: all the evidence there adds up."
        findings.warning("idle-rule", name, ["combine"], message)


def _check_roots(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    main_argument = structure.at_or_beneath(structure.roots)
    for name in quantities:
        if name not in main_argument and nodes[name].belief:
            message = "a challenge cannot carry a belief. To count it, mark its target `defeated`."
            findings.error("unused-number", name, ["belief"], message)
    # A second quantified root is most often a forgotten link, which would flatter the first.
    roots = sorted(structure.roots, key=lambda root: root not in quantities)
    for name in roots[1:]:
        message = f"this is a second top-level node, beside {roots[0]}."
        if name in quantities:
            message += (
                " Its figures would be left out of the result. Link it, or move it to its own case."
            )
            findings.error("several-roots", name, [], message)
        else:
            findings.warning("several-roots", name, [], f"{message} Is a link to it missing?")


def _check_subsystems(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    """Two goals about one subsystem are not independent of each other."""
    goals_by_subsystem: dict[str, list[str]] = {}
    for name, node in nodes.items():
        if node.subsystem.strip():
            goals_by_subsystem.setdefault(node.subsystem.strip().casefold(), []).append(name)
    same_thing = [
        [name, *quantity.children]
        for name, quantity in quantities.items()
        if nodes[name].has_legs and not structure.branches.is_plain
    ]
    for goals in (*goals_by_subsystem.values(), *same_thing):
        if len(goals) < 2:
            continue
        above = structure.at_or_above(goals)
        # Two goals for each node are enough to find a pair that differs.
        beneath: dict[str, list[str]] = {}
        for name in (name for name in reversed(structure.top_down) if name in above):
            node = nodes[name]
            combined = quantities[name].children if name in quantities else ()
            children = combined or structure.supports[name]
            found = [beneath[child] for child in children if beneath.get(child)]
            distinct = list(dict.fromkeys(goal for some in found for goal in some))
            credits = node.combine and node.combine.dependence != "unknown" and not node.has_legs
            if credits and len(found) > 1 and len(distinct) > 1:
                subsystem = nodes[distinct[0]].subsystem
                about = f"the subsystem '{subsystem}'" if subsystem else f"the claim of {goals[0]}"
                findings.error(
                    "same-subsystem",
                    name,
                    ["combine"],
                    f"{distinct[0]} and {distinct[1]} are both about {about}, so they are not independent."
                    " Make them one goal that both branches link to. If they are two arguments for one"
                    " claim, write `combine: legs`.",
                )
            # A goal stands for any goals beneath it that are about the same subsystem.
            beneath[name] = [name] if name in goals else distinct[: 1 if node.has_legs else 2]

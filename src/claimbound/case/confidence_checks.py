"""Checks that every `confidence` acts, and that a case of plain claims asks nothing of a pfd."""

from collections.abc import Mapping

from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.document import Findings
from claimbound.case.keys import Node
from claimbound.case.quantities import Quantity
from claimbound.case.structure import Structure


def check_confidences(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    acting = {event for quantity in quantities.values() for event in quantity.doubts}
    for name, node in nodes.items():
        if node.evidence or (node.combine and name in quantities):
            acting.update(structure.doubts.of(name if node.evidence else None, *node.assumptions))
    objecting = structure.at_or_beneath({challenge.source for challenge in structure.challenges})
    dismissed = {c.source for c in structure.challenges} - {
        c.source for c in structure.challenges if c.stands
    }
    for name, node in nodes.items():
        if node.confidence is None:
            continue
        if node.challenges and structure.parents[name]:
            message = (
                "it is both an objection and a support, so its confidence would mean two things."
            )
            findings.error("misplaced-key", name, ["confidence"], f"{message} Make it two nodes.")
        elif name in acting:
            _check_beside_belief(name, node, findings)
        elif name not in objecting or node.type == "assumption":
            message = (
                "this confidence reaches no quantified node. Link it, or remove it. With no belief"
                " in the case, a claim gets a figure from a confidence on it or on its support."
            )
            findings.error("unused-confidence", name, ["confidence"], message)
        elif name not in dismissed:
            message = (
                "this confidence changes nothing. Only that of an objection to the main argument is"
                " charged, so state it there, with all that is known for and against it in mind."
            )
            findings.warning("idle-confidence", name, ["confidence"], message)
    for name in quantities:
        if structure.branches.is_plain:
            _check_plain(name, nodes[name], findings)
        elif (target := nodes[name].target) and target.confidence is not None:
            message = (
                "`target.confidence` is for a case with no pfd or rate. For confidence in a claim,"
                " write `target: {claim: {pfd: …, confidence: …}}`."
            )
            findings.error("mixed-units", name, ["target", "confidence"], message)


def _check_beside_belief(name: str, node: Node, findings: Findings) -> None:
    belief = node.belief
    if isinstance(belief, WorstCaseBelief) and belief.level_unit and belief.confidence is None:
        message = (
            "this confidence is outside the belief, whose claim is therefore certain, and evidence"
            " will not change it. If it is the confidence in that claim, move it into `belief`."
        )
        findings.warning("confidence-beside-belief", name, ["confidence"], message)


def _check_plain(name: str, node: Node, findings: Findings) -> None:
    if node.type == "strategy" and not node.supported_by:
        message = (
            "a valid step from nothing supports nothing. Give it support, or remove the confidence."
        )
        findings.error("unused-confidence", name, ["confidence"], message)
    combine, target = node.combine, node.target
    needs_a_pfd = {
        "target": target and target.model_fields_set != {"confidence"},
        "claim_limit": node.claim_limit is not None,
        "proof_test": node.proof_test,
        "combine": combine
        and (
            combine.rule == "protected"
            or combine.beta is not None
            or combine.dependence not in ("unknown", "independent")
        ),
    }
    for key in (key for key, needs in needs_a_pfd.items() if needs):
        message = f"this {key} needs a pfd or a rate, but the case has only confidences."
        hint = " Write `target: {confidence: …}`." * (key == "target")
        findings.error("unused-number", name, [key], message + hint)

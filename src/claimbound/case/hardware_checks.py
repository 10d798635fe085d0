"""Checks on proof tests, and on the parts that identical channels have in common."""

from collections.abc import Mapping

from claimbound.case.document import Findings
from claimbound.case.keys import Node
from claimbound.case.quantities import Quantity
from claimbound.case.structure import Structure
from claimbound.diagnostics import did_you_mean


def check_hardware(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    for name, node in () if structure.branches.is_plain else nodes.items():
        if node.proof_test and name in quantities:
            _check_proof_test(name, nodes, structure, quantities[name], findings)
        if node.combine and node.combine.common:
            beneath = structure.at_or_beneath(structure.supports[name])
            for index, other in enumerate(node.combine.common):
                cause = _not_a_common_part(other, beneath, quantities)
                if cause := cause or _copied_within(other, name, nodes, structure):
                    message = f"common names '{other:.80}', {cause}"
                    findings.error("unknown-link", name, ["combine", "common", index], message)


def _check_proof_test(
    name: str,
    nodes: Mapping[str, Node],
    structure: Structure,
    quantity: Quantity,
    findings: Findings,
) -> None:
    if quantity.own_unit == "pfd":
        message = "a proof test turns a rate of failures into a pfd, but this is a pfd already. State a rate."
        findings.error("mixed-units", name, ["proof_test"], message)
        return
    for other in sorted(structure.at_or_beneath([name])):
        node = nodes[other]
        if (node.proof_test and other != name) or (node.belief and not node.belief.constant_rate):
            message = (
                f"a proof test needs a constant rate, but {other} makes this one change with time."
            )
            findings.error("mixed-units", name, ["proof_test"], message)
            return


def _not_a_common_part(name: str, beneath: set[str], quantities: Mapping[str, Quantity]) -> str:
    if name not in beneath:
        return f"which is not beneath this gate.{did_you_mean(name, beneath)}"
    if name not in quantities:
        return "which has no figure. Name the goal that has the belief."
    if quantities[name].unit == "rate":
        return "which is a rate. Give it a `proof_test` of its own, in series with the rest."
    return ""


def _copied_within(part: str, gate: str, nodes: Mapping[str, Node], structure: Structure) -> str:
    def copied_by(name: str) -> set[str]:
        combine = nodes[name].combine
        if combine is None or combine.copies == 1:
            return set()
        beneath = structure.at_or_beneath(structure.supports[name])
        return beneath - structure.at_or_beneath(beneath.intersection(combine.common))

    if inner := sorted(other for other in copied_by(gate) if part in copied_by(other)):
        return (
            f"but {inner[0]} makes copies of it. If there is only one, name it in the `common` of"
            f" {inner[0]} too. If the copies are shared, name {inner[0]} here."
        )
    return ""

"""Checks on beliefs that follow from other nodes, on legs, and on excused failures."""

from collections.abc import Iterable, Mapping

from claimbound.case.document import Findings
from claimbound.case.keys import Node
from claimbound.case.quantities import Quantity
from claimbound.case.structure import Structure, closure
from claimbound.diagnostics import did_you_mean


def check_evidence(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    for name in structure.branches.chains:
        _check_source(name, nodes, structure, findings)
        if name in quantities:
            _check_update(name, nodes, structure, quantities, findings)
    for name, node in nodes.items():
        if node.has_legs and name in quantities:
            _check_legs(name, nodes, structure, quantities, findings)
        evidence = node.evidence
        if evidence and evidence.excused and evidence.failures is not None:
            _check_excused(name, evidence.excused.failures, evidence.failures, findings)


def _check_excused(name: str, excused: int, failures: int, findings: Findings) -> None:
    if excused > failures:
        message = f"it excuses {excused:,} failures, but the evidence has only {failures:,}."
        findings.error("number-range", name, ["evidence", "excused", "failures"], message)


def _check_source(
    name: str, nodes: Mapping[str, Node], structure: Structure, findings: Findings
) -> None:
    branches = structure.branches
    old, parts = nodes[name].predecessor, branches.counted(branches.chains[name][-1])
    if old is None:
        if branches.numbered.isdisjoint(structure.supports[name]):
            message = "its belief is from its parts, but no goal beneath it has a belief."
            findings.error("missing-source", name, ["belief", "from"], message)
        return
    if old not in nodes:
        cause = f"but no node has that id.{did_you_mean(old, nodes)}"
    elif old not in structure.at_or_beneath(structure.supports[name]):
        cause = "which does not support this goal. Add it to `supported_by`."
    elif old not in branches.numbered:
        cause = "which has no figure. Give it a belief."
    elif parts != [old]:
        cause = (
            f"but the figure here would come from {', '.join(parts[:10])}. The old record must be"
            " the only part, with no rule that joins it to others."
        )
    else:
        return
    message = f"no_worse_than names '{old:.80}', {cause}"
    findings.error("missing-source", name, ["belief", "no_worse_than"], message)


def _check_update(
    name: str,
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    beneath = sorted(structure.at_or_beneath(structure.supports[name]) & quantities.keys())
    if changing := next((other for other in beneath if _changes(nodes[other])), None):
        message = (
            f"{changing} changes with time, so tests made at one moment say nothing sure of another."
            " Put this belief on a goal that has no proof test or fault fixing beneath it."
        )
        findings.error("changes-with-time", name, ["belief"], message)
    for other in beneath:
        _refuse_twice(set(quantities[name].evidence), other, name, quantities, findings)
    chain = structure.branches.chains[name]
    whole = {nodes[link].subsystem.strip().casefold() for link in chain} | {""}
    tested = structure.at_or_above(quantities[name].evidence)
    for other in (o for link in chain for o in quantities[link].attached if o in tested):
        if nodes[other].subsystem.strip().casefold() not in whole:
            message = (
                f"its tests would count for the whole of {name}, but it is about the subsystem"
                f" '{nodes[other].subsystem}'. If it is a part, give it a belief."
            )
            findings.error("evidence-without-belief", other, ["subsystem"], message)
    branches = {b for link in chain for b in structure.supports[link]} & tested - quantities.keys()
    for branch in () if nodes[name].predecessor else sorted(branches):
        node = nodes[branch]
        is_part = any(branch in quantities[link].children for link in chain)
        if node.type != "solution" and not (is_part or node.qualitative or node.subsystem.strip()):
            message = (
                f"it has no belief, so it is no part of {name}, and its tests count for the whole. If"
                " that is meant, mark it `qualitative: true`. If it is a part, give it a belief."
            )
            findings.warning("tests-of-the-whole", branch, [], message)


def _refuse_twice(
    solutions: set[str],
    part: str,
    whole: str,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    for solution in sorted(solutions.intersection(quantities[part].evidence)):
        message = (
            f"this evidence would count twice: for {part}, and again for the whole, in {whole}. Link it"
            " to the one that was tested."
        )
        findings.error("evidence-counted-twice", solution, ["evidence"], message)


def _changes(node: Node) -> bool:
    return bool(node.proof_test or (node.belief and not node.belief.constant_rate))


def _check_legs(
    name: str,
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    def same_thing(link: str) -> Iterable[str]:
        parts = quantities[link].children
        passes = nodes[link].has_legs or nodes[link].has_sole_part(len(parts))
        return quantities.keys() & parts if passes else ()

    same = closure([name], same_thing)
    of_the_whole = {solution for link in same for solution in quantities[link].evidence}
    for part in sorted((structure.at_or_beneath([name]) & quantities.keys()) - same):
        _refuse_twice(of_the_whole, part, f"a leg of {name}", quantities, findings)
    # Evidence that lies beneath no belief at all is refused anyway.
    cited = {solution for quantity in quantities.values() for solution in quantity.evidence}
    for leg in (leg for leg in quantities[name].children if leg not in quantities):
        for solution in sorted(structure.at_or_beneath([leg]) & cited):
            message = (
                f"this evidence is in the leg {leg}, which has no belief, so the other legs would not"
                " count its failures. Give that leg a belief."
            )
            findings.error("evidence-without-belief", solution, ["evidence"], message)
    # A leg with no proof test bounds only the average, which is no bound on the peak.
    one_of_each = {
        any(_changes(nodes[other]) for other in structure.at_or_beneath([leg])): leg
        for leg in quantities[name].children
        if leg in quantities
    }
    if len(one_of_each) > 1:
        message = (
            f"{one_of_each[True]} changes with time and {one_of_each[False]} does not, so they are not"
            " about the same figure. Make the legs about the rate, and put the proof test above them."
        )
        findings.error("changes-with-time", name, ["combine"], message)

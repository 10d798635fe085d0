"""Which nodes have a figure, in what unit, and what else in the argument acts on each."""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Unit
from claimbound.case.document import Findings, as_list, keyword
from claimbound.case.keys import REASONING, Mission, Node
from claimbound.case.structure import Structure

_NEEDS_NO_SUPPORT = ("assumed", "axiomatic", "ascited", "abstract", "metaclaim")


@dataclass(frozen=True)
class Quantity:
    """A node with a figure: it has a belief, or it combines `children`, or both."""

    unit: Unit
    children: tuple[str, ...]
    """Those that are not quantified themselves count as failed."""
    attached: tuple[str, ...]
    """This node, and the unquantified ones reached from it without passing a quantified one."""
    own_unit: Unit
    """That of its belief or its rule, before a proof test turns a rate into a pfd."""
    evidence: tuple[str, ...]
    """The solutions whose evidence updates its belief."""
    doubts: tuple[str, ...]
    """The nodes with a confidence that fail it outright, by being false or by objecting rightly."""


def find_quantities(
    nodes: Mapping[str, Node], structure: Structure, mission: Mission, findings: Findings
) -> dict[str, Quantity]:
    """The quantified nodes, each after those that support it."""
    quantities: dict[str, Quantity] = {}
    fallback = _fallback_unit(nodes, mission)
    branches = structure.branches
    main_argument = structure.at_or_beneath(structure.roots) if branches.is_plain else nodes
    for name in reversed(structure.top_down):
        node = nodes[name]
        is_leaf = node.belief is not None and name not in branches.chains
        combines = node.type in REASONING and any(c in quantities for c in structure.supports[name])
        is_assessed = branches.is_plain and name in branches.numbered
        if not (is_leaf or combines or is_assessed) or name not in main_argument:
            continue
        # A step that is valid says nothing of the claims that it starts from.
        has_parts = not is_leaf and (combines or node.type == "strategy")
        children = tuple(branches.counted(name)) if has_parts else ()
        # A leg with no figure counts as failed already, and no other leg rests on it.
        attached = _attached(name, structure, quantities, children if node.has_legs else ())
        if node.belief and is_leaf:
            implied = "rate" if node.proof_test else _implied_unit(nodes, attached)
            unit = node.belief.unit or implied or fallback
        elif branches.is_plain:
            unit = "pfd"
        else:
            units = {child: quantities[child].unit for child in children if child in quantities}
            unit = _combined_unit(name, node, units, len(children), findings) or fallback
        chain = (link for link in branches.chains.get(name, ()) if link in quantities)
        holders = [*attached, *(other for link in chain for other in quantities[link].attached)]
        evidence = sorted({other for other in holders if node.belief and nodes[other].evidence})
        quantities[name] = Quantity(
            "pfd" if node.proof_test and not branches.is_plain else unit,
            children,
            attached,
            unit,
            tuple(evidence),
            _doubts(attached, nodes, structure),
        )
    for name in unsupported(nodes, structure, quantities):
        if _is_declared(nodes[name]):
            continue
        message = (
            f"nothing supports this {nodes[name].type}, so it is taken on trust. Give it support,"
            " or mark it `undeveloped: true`."
        )
        findings.warning("unsupported-goal", name, [], message)
    return quantities


def unsupported(
    nodes: Mapping[str, Node], structure: Structure, quantities: Mapping[str, Quantity]
) -> list[str]:
    """The goals and strategies that others rest on, with nothing beneath them and no mark.

    One that a rule combines is not relied on: it counts as failed.
    """
    bare = [
        name
        for name, node in nodes.items()
        if node.type in REASONING
        and not (node.supported_by or node.belief or node.confidence is not None)
        and not (node.undeveloped or node.qualitative or node.defeated)
    ]
    if not bare:
        return []
    counted = {child for quantity in quantities.values() for child in quantity.children}
    return [name for name in bare if structure.parents[name] and name not in counted]


def _is_declared(node: Node) -> bool:
    """LTAC and SACM can say that a claim has no support on purpose. Their readers keep that."""
    said = [*as_list(node.metadata.get("options")), node.metadata.get("declaration")]
    return any(keyword(word) in _NEEDS_NO_SUPPORT for word in said)


def _attached(
    name: str, structure: Structure, quantified: Mapping[str, object], avoided: Container[str]
) -> tuple[str, ...]:
    attached, pending = {name: None}, [name]
    while pending:
        for other in structure.linked_from(pending.pop()):
            if other not in attached and other not in quantified and other not in avoided:
                attached[other] = None
                pending.append(other)
    return tuple(attached)


def _doubts(
    attached: tuple[str, ...], nodes: Mapping[str, Node], structure: Structure
) -> tuple[str, ...]:
    """Doubt in evidence, or in an assumption that `assuming` names, costs only what they earned."""
    doubts, found = structure.doubts, set[str]()
    for name in attached if doubts.on or doubts.on_links else ():
        is_test = nodes[name].evidence and structure.branches.holds_tests(attached[0])
        own = None if is_test or nodes[name].type == "assumption" else name
        found.update(doubts.of(own, *structure.contexts[name]), doubts.on_links.get(name, ()))
    return tuple(sorted(found))


def _implied_unit(nodes: Mapping[str, Node], attached: tuple[str, ...]) -> Unit | None:
    """The unit of a belief that has no claim, from its evidence or else its target."""
    for name in attached:
        if evidence := nodes[name].evidence:
            return evidence.unit
    target = nodes[attached[0]].target
    if target is None:
        return None
    return target.level_unit or (target.claim.level_unit if target.claim else None)


def _fallback_unit(nodes: Mapping[str, Node], mission: Mission) -> Unit:
    """A rate only where nothing in the case is about demands, and something is about hours."""
    units = {node.belief.unit for node in nodes.values() if node.belief}
    protected = any(node.combine and node.combine.rule == "protected" for node in nodes.values())
    tested = any(node.proof_test for node in nodes.values())
    about_demands = "pfd" in units or tested or protected or mission.demands is not None
    return "rate" if not about_demands and ("rate" in units or mission.hours is not None) else "pfd"


def _combined_unit(
    name: str, node: Node, units: Mapping[str, Unit], children: int, findings: Findings
) -> Unit | None:
    def refuse(message: str) -> None:
        findings.error("mixed-units", name, ["combine"], message)

    one_of_each = {unit: child for child, unit in reversed(list(units.items()))}
    combine = node.combine
    if combine and combine.rule == "protected":
        if len(one_of_each) < len(units):
            refuse(
                "protected joins one rate (the demands) and one pfd (the protection), but"
                f" {' and '.join(units)} are both a {next(iter(one_of_each))}."
            )
        return "rate"
    if len(one_of_each) > 1:
        refuse(
            f"{one_of_each['pfd']} is a pfd and {one_of_each['rate']} is a rate. Give both in one"
            " unit, give the rate a `proof_test`, or join a rate of demands to a pfd with"
            " the rule `protected`."
        )
    elif (
        "rate" in one_of_each
        and combine
        and not node.has_legs
        and (
            combine.failures_to_fail(children) > 1 or combine.beta is not None or combine.copies > 1
        )
    ):
        refuse(
            "rates add in series, but voting, copies and beta factors need pfds. A"
            " `proof_test` on each channel gives one."
        )
    return next(iter(one_of_each), None)

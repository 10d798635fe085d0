"""Writes SACM 2.x XML. The bounds and the numbers behind them are tagged values."""

from collections.abc import Iterable, Mapping
from itertools import count
from xml.etree import ElementTree

from claimbound.case.case import Case
from claimbound.case.keys import Node
from claimbound.diagnostics import printable, refusal
from claimbound.formats.common.annotations import annotation, header_annotation, written_nodes
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS
from claimbound.formats.common.xml_tree import add, written

_NAMESPACE = "http://www.omg.org/spec/SACM/20220301"
_TAGS = {
    "strategy": "argumentReasoning",
    "solution": "artifactReference",
    "counter-solution": "artifactReference",
    "context": "artifactReference",
}
_DECLARATIONS = {"assumption": "assumed", "justification": "axiomatic"}


def to_sacm(case: Case, bounds: Mapping[str, str]) -> bytes:
    for name in case.nodes:
        if printable(name) != name:
            raise refusal(
                "not-represented", "XML cannot hold a control character in an id.", node=name
            )
    fresh_ids = (f"sacm-{number}" for number in count(1) if f"sacm-{number}" not in case.nodes)
    attributes = {"xmlns": _NAMESPACE, "id": next(fresh_ids), "name": printable(case.title)}
    root = ElementTree.Element("AssuranceCasePackage", attributes)
    add(root, "taggedValue", key=OWN_KEYS, value=header_annotation(case) or "{}")
    package = add(root, "argumentPackage", id=next(fresh_ids), name="Argument")

    for name, keys in written_nodes(case):
        node = case.nodes[name]
        element = add(package, _TAGS.get(node.type, "claim"), id=name, name=name)
        if element.tag == "claim":
            element.set("assertionDeclaration", _declaration(node))
        if node.text:
            add(add(element, "description"), "content", node.text, lang="en")
        if name in bounds:
            add(element, "taggedValue", key=BOUNDS, value=bounds[name])
        expressed = ["supported_by", "in_context_of"] + ["text"] * (
            printable(node.text).strip() == node.text
        )
        # Whatever the XML can say is left to it, so that an edit made in another tool takes effect.
        annotated = _challenges_to_annotate(case, node)
        keys["challenges"] = annotated
        keys["defeated_links"] = [
            k for k in node.defeated_links if k not in node.challenges or k in annotated
        ]
        keys["defeated"] = node.defeated and element.tag != "claim"
        keys["undeveloped"] = node.undeveloped and (element.tag != "claim" or node.defeated)
        expressed += [
            key
            for key in ("challenges", "defeated_links", "defeated", "undeveloped")
            if not keys[key]
        ]
        add(element, "taggedValue", key=OWN_KEYS, value=annotation(keys, expressed) or "{}")

    def relate(
        tag: str, sources: Iterable[str], target: str, reasoning: str | None = None, **flags: str
    ) -> None:
        link = add(package, tag, id=next(fresh_ids), **flags)
        ends = [
            *(("source", source) for source in sources),
            ("target", target),
            ("reasoning", reasoning),
        ]
        for role, end in ends:
            if end is not None:
                add(link, role, href=f"#{end}")

    structure = case.structure

    def premises(name: str) -> list[str]:
        """The claims that SACM can infer a goal from by way of this strategy."""
        has_goal_above = any(case.nodes[p].type != "strategy" for p in structure.parents[name])
        if case.nodes[name].type != "strategy" or not has_goal_above:
            return []
        return [child for child in structure.supports[name] if case.nodes[child].type == "goal"]

    for name, node in case.nodes.items():
        inferred = set(premises(name))
        for child in structure.supports[name]:
            if node.type != "strategy" and (claims := premises(child)):
                relate("assertedInference", claims, name, child)
            elif child not in inferred:
                relate(_support_tag(case.nodes[child]), [child], name)
        for context in structure.contexts[name]:
            relate("assertedContext", [context], name)
        if node.combine and node.assuming:
            relate("assertedContext", [node.assuming], name)
    for challenge in structure.challenges:
        status = "defeated" if challenge.link_defeated and challenge.far_end is None else "asserted"
        tag = _support_tag(case.nodes[challenge.source])
        relate(
            tag, [challenge.source], challenge.target, isCounter="true", assertionDeclaration=status
        )
    return written(root)


def _challenges_to_annotate(case: Case, node: Node) -> list[str]:
    """Those to links, and to the ends of those links, since the XML writes both alike."""
    links = [one for one in node.challenges if one not in case.nodes]
    ends = {end.strip() for link in links for end in link.split("->")}
    return [one for one in node.challenges if one in links or one in ends]


def _support_tag(source: Node) -> str:
    return "assertedEvidence" if source.type.endswith("solution") else "assertedInference"


def _declaration(node: Node) -> str:
    if node.defeated or node.undeveloped:
        return "defeated" if node.defeated else "needsSupport"
    return _DECLARATIONS.get(node.type, "asserted")

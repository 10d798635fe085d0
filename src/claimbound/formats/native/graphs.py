"""Reads an argument from a user's networkx graph."""

from typing import TYPE_CHECKING, Any

from claimbound.case.document import as_list, keyword, lookup
from claimbound.case.keys import CONTEXTUAL, COUNTERS, NUMBER_KEYS
from claimbound.diagnostics import refusal

if TYPE_CHECKING:
    import networkx as nx

_KINDS = ("supported_by", "in_context_of", "challenges", "assuming")


def document_of(graph: "nx.DiGraph[Any]") -> dict[str, Any]:
    """An edge with no `kind` gets the one that GSN allows between its two ends."""
    nodes = {str(name): dict(attributes) for name, attributes in graph.nodes(data=True)}
    if not graph.is_directed() or len(nodes) < len(graph):
        raise refusal("wrong-shape", "the graph must be directed, with ids that differ as text.")
    for source, target, attributes in graph.edges(data=True):
        node, far_end = nodes[str(source)], str(target)
        kind = attributes.get("kind") or _implied_kind(node, nodes[far_end])
        if kind not in _KINDS:
            message = f"the edge to {far_end} has the kind '{kind}'. Use {', '.join(_KINDS)}."
            raise refusal("unknown-keyword", message, node=str(source))
        for key, value in attributes.items():
            # Any other attribute is the user's own, but ignoring one of these could flatter the result.
            if keyword(key) in NUMBER_KEYS or (keyword(key) == "defeated" and value):
                message = (
                    f"the edge to {far_end} has '{key}', which acts only on a node."
                    " To defeat a link, list its far end in this node's `defeated_links`."
                )
                raise refusal("misplaced-key", message, node=str(source))
        if kind == "assuming":
            holder = node.get("combine") or node.get("evidence")
            if far_end in (str(lookup(h, "assuming")) for h in (holder, lookup(holder, "excused"))):
                continue
            message = f"the edge to {far_end} needs `assuming` in this node's combine or evidence."
            raise refusal("missing-assumption", message, node=str(source))
        listed = [str(one) for one in as_list(node.get(kind))]
        # A challenge to a link, written "G1 -> G2", already stands for an edge to either end.
        links = [one for one in listed if kind == "challenges" and one not in nodes]
        named = {
            *map(str.strip, listed),
            *(end.strip() for one in links for end in one.split("->")),
        }
        node[kind] = listed if far_end in named else [*listed, far_end]
    return {**graph.graph, "nodes": nodes}


def _implied_kind(source: dict[str, Any], target: dict[str, Any]) -> str:
    source_type, target_type = keyword(source.get("type")), keyword(target.get("type"))
    if source_type in COUNTERS and target_type not in COUNTERS:
        return "challenges"
    return "in_context_of" if target_type in CONTEXTUAL else "supported_by"

"""What an export to another format keeps in its annotations, so that nothing is lost."""

import json
from collections.abc import Collection, Iterator
from typing import Any

from claimbound.case.case import Case
from claimbound.case.document import as_text, keyword, lookup
from claimbound.case.keys import ID_LISTS


def written_nodes(case: Case) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each node's keys, with its log replaced by the counts, since the log does not travel."""
    for name, written in case.to_dict()["nodes"].items():
        node, keys = case.nodes[name], {keyword(key): value for key, value in written.items()}
        keys |= {key: list(getattr(node, key)) for key in ID_LISTS if key in keys} | {
            "type": node.type
        }
        yield name, keys | node.without_logs()


def annotation(keys: dict[str, Any], expressed: Collection[str]) -> str | None:
    """The keys that the format itself does not express, as JSON."""
    rest = {key: value for key, value in keys.items() if key not in expressed}
    return json.dumps(rest, default=str) if rest else None


def header_annotation(case: Case) -> str | None:
    return annotation(case.to_dict(), ("format", "nodes"))


def drop_drawn_assumption(node: dict[str, Any]) -> None:
    """An export lists a gate's `assuming` as context, but only so that other tools will draw it."""
    assumed, contexts = lookup(node.get("combine"), "assuming"), node.get("in_context_of")
    if assumed is not None and isinstance(contexts, list):
        node["in_context_of"] = [other for other in contexts if as_text(other) != as_text(assumed)]

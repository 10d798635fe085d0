"""Where each `confidence` acts. A node that has one is a single event, wherever that is."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from claimbound.case.keys import COUNTERS, Node


class Challenge(NamedTuple):
    """`source` challenges the node `target` or, if `far_end` is set, its link to that node."""

    source: str
    target: str
    far_end: str | None
    stands: bool
    link_defeated: bool


def is_objection(node: Node) -> bool:
    """Whether its confidence is the chance of harm, and not the chance that all is well."""
    return node.type in COUNTERS or bool(node.challenges)


class Doubts:
    def __init__(self, nodes: Mapping[str, Node], challenges: Iterable[Challenge]) -> None:
        self.on: dict[str, list[str]] = {
            name: [name]
            for name, node in nodes.items()
            if node.confidence is not None and not is_objection(node)
        }
        """The events that would defeat each node: its own being false, and objections being right."""
        self.on_links: dict[str, list[str]] = {}
        """The objections to each node's links."""
        for challenge in challenges:
            if challenge.stands and nodes[challenge.source].confidence is not None:
                found = self.on if challenge.far_end is None else self.on_links
                found.setdefault(challenge.target, []).append(challenge.source)

    def of(self, *names: str | None) -> list[str]:
        return [event for name in names for event in self.on.get(name or "", ())]

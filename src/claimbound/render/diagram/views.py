"""Which nodes and links a diagram shows."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from claimbound.case.case import Case
from claimbound.render.diagram.hints import Hints, arranged, hints_in


@dataclass(frozen=True)
class Link:
    """`lower` supports, gives context to, or challenges `upper`."""

    upper: str
    lower: str
    kind: Literal["support", "context", "challenge"]
    defeated: bool = False
    far_end: str | None = None
    """For a challenge to a link, that link's other end."""


@dataclass(frozen=True)
class View:
    tops: tuple[str, ...]
    links: tuple[Link, ...]
    continued: Mapping[str, str] = field(default_factory=dict)
    """Nodes that have more beneath them than is shown, each with a note of where it is."""

    @property
    def nodes(self) -> list[str]:
        ends = (end for link in self.links for end in (link.upper, link.lower))
        return list(dict.fromkeys([*self.tops, *ends]))


def links_below(case: Case) -> dict[str, list[Link]]:
    structure, below = case.structure, {}
    for name, node in case.nodes.items():
        supports = structure.supports[name]
        below[name] = [
            Link(name, other, "context", other in node.defeated_links)
            for other in structure.linked_from(name)[len(supports) :]
        ] + [Link(name, other, "support", other in node.defeated_links) for other in supports]
    for challenge in structure.challenges:
        upper, far_end = challenge.target, challenge.far_end
        if far_end in case.nodes[upper].challenges:  # a challenge's upper end is what it challenges
            upper, far_end = far_end, upper
        below[upper].append(
            Link(upper, challenge.source, "challenge", challenge.link_defeated, far_end)
        )
    return below


def tops_of(root: str, below: Mapping[str, list[Link]]) -> list[str]:
    """Nodes from which every node is reached, the root first."""
    lower = {link.lower for links in below.values() for link in links}
    tops: list[str] = []
    reached: set[str] = set()
    for name in (root, *(name for name in below if name not in lower), *below):
        if name not in reached:
            tops.append(name)
            reached |= _depths([name], below, reached).keys()
    return tops


def select(
    case: Case, node: str | None = None, depth: int | None = None, collapsed: Collection[str] = ()
) -> View:
    """The whole argument, or what lies within `depth` levels of `node`. Context costs no level."""
    below = links_below(case)
    tops = tops_of(case.root, below) if node is None else [case.known(node)]
    if depth is not None:
        collapsed = {name for name, level in _depths(tops, below, set()).items() if level >= depth}
    open_below = {
        name: [link for link in links if link.kind == "context" or name not in collapsed]
        for name, links in below.items()
    }
    shown = _depths(tops, open_below, set())
    cut_short = [name for name in shown if len(open_below[name]) < len(below[name])]
    links = tuple(link for name in shown for link in open_below[name])
    view = View(tuple(tops), links, dict.fromkeys(cut_short, "more beneath, not shown"))
    return in_order(view, lambda name: hints_in(case.nodes[name].metadata))


def in_order(view: View, hints_of: Callable[[str], Hints]) -> View:
    """With the tops, and the links beneath each node, as they are to run from left to right."""
    rows: dict[tuple[str, bool], list[Link]] = {}
    for link in view.links:
        rows.setdefault((link.upper, link.kind == "context"), []).append(link)
    links = (link for row in rows.values() for link in arranged(row, lambda k: hints_of(k.lower)))
    return replace(view, tops=tuple(arranged(view.tops, hints_of)), links=tuple(links))


def collapsed_to_show(case: Case, most: int) -> list[str]:
    """The nodes to collapse so that at most this many are drawn, where that can be done."""
    below = links_below(case)
    depths = _depths(tops_of(case.root, below), below, set())
    if len(depths) <= most:
        return []
    last = max(sorted(depths.values())[most] - 1, 0)
    return [name for name, level in depths.items() if level >= last]


def _depths(tops: Iterable[str], below: Mapping[str, list[Link]], skip: set[str]) -> dict[str, int]:
    depths = dict.fromkeys(tops, 0)
    pending = deque(depths)
    while pending:
        name = pending.popleft()
        for link in below[name]:
            level = depths[name] + (link.kind != "context")
            if link.lower not in skip and level < depths.get(link.lower, level + 1):
                depths[link.lower] = level
                pending.append(link.lower)
    return depths

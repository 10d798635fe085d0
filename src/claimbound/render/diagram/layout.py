"""Places the shapes, with Graphviz.

A node and the context beside it go to Graphviz as one block, so context always sits next to its
node. Context that several nodes use is repeated beside each, in brief if they are many.
"""

import contextlib
import io
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import graphviz
import networkx as nx

from claimbound.diagnostics import refusal
from claimbound.render.diagram.boxes import DIAMOND_HEIGHT, FOOTER_HEIGHT, SLANT, Box
from claimbound.render.diagram.hints import NO_HINTS, Hints
from claimbound.render.diagram.views import Link, View

Point = tuple[float, float]

# Graphviz's upward sweeps can swap children past a leaf, in spite of `ordering`. So low a limit
# leaves only the first sweep, which is downward.
IN_ORDER = {"ordering": "out", "mclimit": "0.01"}

_CONTEXT_GAP = 24
_STACK_GAP = 8
_MARK_ROOM = 6
_NODE_GAP = 14
_RANK_GAP = 34
_LANE = 18
_ANCHOR = "above"
_DEBIAN_PACKAGES = "libx11-6 libxext6 libxrender1 libglib2.0-0 libexpat1"


@dataclass(frozen=True)
class Element:
    """A node as it is drawn."""

    name: str
    kind: str
    box: Box
    footer: str = ""
    """The compartment of an away goal: its module, or where the argument continues."""
    undeveloped: bool = False
    defeated: bool = False
    hints: Hints = NO_HINTS
    brief: Box | None = None
    """For context that is repeated often, its form after the first time."""

    def in_brief(self) -> "Element":
        return replace(self, box=self.brief or self.box)

    @property
    def height(self) -> float:
        return (
            self.box.height + FOOTER_HEIGHT * bool(self.footer) + DIAMOND_HEIGHT * self.undeveloped
        )


@dataclass(frozen=True)
class Placed:
    element: Element
    x: float
    """Of the centre."""
    top: float

    @property
    def middle(self) -> float:
        return self.top + self.element.box.height / 2

    @property
    def bottom(self) -> Point:
        return (self.x, self.top + self.element.height)

    def underside(self, direction: float) -> Point:
        """A point clear of the middle, where the support leaves."""
        box = self.element.box
        x = self.x + math.copysign(box.width / 4, direction)
        if box.shape in ("circle", "ellipse"):
            return (x, self.middle + box.height / 2 * math.sqrt(3) / 2)
        return (x, self.top + box.height + FOOTER_HEIGHT * bool(self.element.footer))

    def side(self, direction: int) -> Point:
        inset = SLANT / 2 if self.element.box.shape == "parallelogram" else 0.0
        return (self.x + direction * (self.element.box.width / 2 - inset), self.middle)


@dataclass(frozen=True)
class Wire:
    link: Link
    points: Sequence[Point]
    """A chain of cubic Bézier curves from the upper node to the lower."""

    @property
    def halfway(self) -> Point:
        if len(self.points) % 2:
            return self.points[len(self.points) // 2]
        start = len(self.points) // 2 - 2
        a, b, c, d = self.points[start : start + 4]
        return ((a[0] + 3 * b[0] + 3 * c[0] + d[0]) / 8, (a[1] + 3 * b[1] + 3 * c[1] + d[1]) / 8)


@dataclass(frozen=True)
class Layout:
    width: float
    height: float
    placed: Sequence[Placed]
    wires: Sequence[Wire]


def lay_out(view: View, element_of: Callable[[str], Element]) -> Layout:
    elements = {name: element_of(name) for name in view.nodes}
    # Context that is itself challenged needs room beneath it, so it gets a block of its own. So
    # does a module, which must be drawn only once.
    apart = {link.upper for link in view.links}
    apart.update(name for name, element in elements.items() if element.kind == "module")
    beside: dict[str, list[Link]] = {}
    between = []
    for link in view.links:
        if link.kind == "context" and link.lower not in apart:
            beside.setdefault(link.upper, []).append(link)
        else:
            between.append(link)
    names = list(dict.fromkeys([*view.tops, *(end for k in between for end in (k.upper, k.lower))]))
    blocks = {}
    for name in names:
        contexts = [(link, elements[link.lower]) for link in beside.get(name, ())]
        blocks[name] = _Block(elements[name], contexts)
        elements.update((link.lower, context.in_brief()) for link, context in contexts)
    ranks = _ranks({name: elements[name].hints.drop for name in names}, between)
    # Only modules can rest on each other. Such a link is routed downward, and then turned round.
    routes = [
        Link(k.lower, k.upper, k.kind)
        if k.kind != "challenge" and ranks[k.lower] < ranks[k.upper]
        else k
        for k in between
    ]
    heights: dict[int, int] = {}
    for name, block in blocks.items():
        heights[ranks[name]] = max(heights.get(ranks[name], 0), math.ceil(block.height))

    index = {name: number for number, name in enumerate(names)}
    drawing = _run_graphviz(_dot(blocks, routes, index, ranks, heights))
    width, height = map(float, drawing["bb"].split(",")[2:])
    if any(entry["name"] == _ANCHOR for entry in drawing["objects"]):
        height -= _RANK_GAP

    def point(text: str) -> Point:
        x, y = text.split(",")
        return (float(x), height - float(y))

    centres = {entry["name"]: point(entry["pos"]) for entry in drawing["objects"] if "pos" in entry}
    placed, wires, main = [], [], {}
    for name, block in blocks.items():
        x, y = centres[f"n{index[name]}"]
        main[name], sides = block.place(x - block.width / 2, y - heights[ranks[name]] / 2)
        placed += [main[name], *(side for side, _ in sides)]
        wires += [wire for _, wire in sides]
    splines = {edge["id"]: edge.get("pos", "") for edge in drawing.get("edges", ())}
    lanes = _lanes(routes, elements)
    for number, link in enumerate(routes):
        upper, lower = main[link.upper], main[link.lower]
        start = upper.underside(lower.x - upper.x) if link.kind == "challenge" else upper.bottom
        if ranks[link.lower] == ranks[link.upper] + 1:
            floor = centres[f"n{index[link.upper]}"][1] + heights[ranks[link.upper]] / 2
            points = _to_next_rank(start, floor, (lower.x, lower.top))
        else:
            spline = [point(text) for text in splines[f"e{number}"].split()] or [upper.bottom]
            points = _joined(start, spline, (lower.x, lower.top))
        points = [(x + lanes.get(number, 0), y) for x, y in points]
        wires.append(Wire(between[number], points if link is between[number] else points[::-1]))
    return Layout(width, height, placed, list(_aimed_at_links(wires)))


class _Block:
    """A node, with its context stacked on the right, or on both sides if there is much of it."""

    def __init__(self, element: Element, contexts: Sequence[tuple[Link, Element]]) -> None:
        self.element = element
        tall = _stack_height(contexts) > 1.6 * element.height and len(contexts) > 1
        split = (len(contexts) + 1) // 2 if tall else len(contexts)
        self.stacks: dict[int, list[tuple[Link, Element]]] = {1: [], -1: []}
        for number, (link, context) in enumerate(contexts):
            side = context.hints.side or (1 if number < split else -1)
            self.stacks[side].append((link, context))
        self.margins = {
            side: max(
                (math.ceil(e.box.width) + _CONTEXT_GAP + _MARK_ROOM for _, e in stack), default=0
            )
            for side, stack in self.stacks.items()
        }
        self.width = element.box.width + sum(self.margins.values())
        self.height = max(element.height, *map(_stack_height, self.stacks.values()))

    def place(self, left: float, top: float) -> tuple[Placed, list[tuple[Placed, Wire]]]:
        half_width = self.element.box.width / 2
        lowered = (self.height - self.element.height) / 2
        main = Placed(self.element, left + self.margins[-1] + half_width, top + lowered)
        sides = []
        for direction, stack in self.stacks.items():
            y = max(
                top,
                min(
                    main.middle - _stack_height(stack) / 2, top + self.height - _stack_height(stack)
                ),
            )
            for link, element in stack:
                x = main.x + direction * (half_width + _CONTEXT_GAP + element.box.width / 2)
                side = Placed(element, x, y)
                start, end = main.side(direction), side.side(-direction)
                bend = (start[0] + end[0]) / 2 - direction * 8
                sides.append(
                    (
                        side,
                        Wire(link, [start, (bend + direction * 8, start[1]), (bend, end[1]), end]),
                    )
                )
                y += element.height + _STACK_GAP
        return main, sides


def _stack_height(stack: Sequence[tuple[Link, Element]]) -> float:
    return max(sum(element.height + _STACK_GAP for _, element in stack) - _STACK_GAP, 0)


def _ranks(drops: Mapping[str, int], links: Sequence[Link]) -> dict[str, int]:
    """Each node goes one level below the lowest that it hangs from, unless that would be circular.

    It then drops as many more as it asks to.
    """
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(drops)
    graph.add_edges_from((link.upper, link.lower) for link in links if link.kind != "challenge")
    doubtful = [link for link in links if link.kind == "challenge"]
    if not nx.is_directed_acyclic_graph(graph):
        graph.clear_edges()
        doubtful = sorted(links, key=lambda link: link.kind != "support")
    for link in doubtful:
        if not nx.has_path(graph, link.lower, link.upper):
            graph.add_edge(link.upper, link.lower)
    ranks: dict[str, int] = {}
    for name in nx.topological_sort(graph):
        ranks[name] = max((ranks[upper] + 1 for upper in graph.pred[name]), default=0) + drops[name]
    highest = min(ranks.values())
    return {name: rank - highest for name, rank in ranks.items()}


def _lanes(links: Sequence[Link], elements: Mapping[str, Element]) -> dict[int, float]:
    """How far to move each of several arrows between two modules, so that none hides another."""
    alike: dict[frozenset[str], list[int]] = {}
    for number, link in enumerate(links):
        if elements[link.upper].kind == "module":
            alike.setdefault(frozenset((link.upper, link.lower)), []).append(number)
    return {
        number: (lane - (len(numbers) - 1) / 2) * _LANE
        for numbers in alike.values()
        for lane, number in enumerate(numbers)
    }


def _dot(
    blocks: Mapping[str, _Block],
    links: Sequence[Link],
    index: Mapping[str, int],
    ranks: Mapping[str, int],
    heights: Mapping[int, int],
) -> str:
    """Sizes only. No text of the user's goes into this."""
    dot = graphviz.Digraph(
        graph_attr={
            "nodesep": f"{_NODE_GAP / 72:.3f}",
            "ranksep": f"{_RANK_GAP / 72:.3f}",
            "nslimit": "20",
            **IN_ORDER,
        },
        node_attr={"shape": "plain"},
        edge_attr={"dir": "none"},
    )
    for name, block in blocks.items():
        widths = {"l": block.margins[-1], "m": block.element.box.width, "r": block.margins[1]}
        height = heights[ranks[name]]
        if max(height, block.width) > 65535:
            raise refusal("too-large", "it has too much text or context to draw.", node=name)
        cells = "".join(
            f'<td port="{port}" fixedsize="true" width="{width:.0f}" height="{height}"></td>'
            for port, width in widths.items()
            if width
        )
        table = f'<table border="0" cellborder="0" cellspacing="0" cellpadding="0"><tr>{cells}</tr></table>'
        dot.node(f"n{index[name]}", label=f"<{table}>")
    for number, link in enumerate(links):
        span = ranks[link.lower] - ranks[link.upper]
        length = {"minlen": str(span)} if span > 0 else {"constraint": "false"}
        dot.edge(
            f"n{index[link.upper]}:m:s", f"n{index[link.lower]}:m:n", id=f"e{number}", **length
        )
    # Tops keep their order and their levels only if they hang from something.
    hanging = {link.lower for link in links if ranks[link.lower] > ranks[link.upper]}
    tops = [name for name in blocks if name not in hanging]
    if any(blocks[name].element.hints._replace(wrap=None) != NO_HINTS for name in tops):
        dot.node(_ANCHOR, label="")
        for name in tops:
            dot.edge(_ANCHOR, f"n{index[name]}", id=_ANCHOR, minlen=str(ranks[name] + 1))
    return str(dot.source)


def _run_graphviz(source: str) -> Any:
    try:
        import pygraphviz  # its wheel bundles Graphviz, but needs some system libraries on Linux
    except ImportError as error:
        try:
            return json.loads(graphviz.pipe("dot", "json0", source.encode()))
        except graphviz.ExecutableNotFound:
            message = (
                f"the bundled Graphviz will not load ({error}), and `dot` is not on PATH. On Linux it"
                " needs the X11, glib and expat libraries. On Debian or Ubuntu, run `apt-get install"
                f" {_DEBIAN_PACKAGES}`. Or install `graphviz`, whose `dot` is then used."
            )
            raise refusal("no-graphviz", message) from None
    graph = pygraphviz.AGraph(string=source)
    with contextlib.redirect_stderr(io.StringIO()):  # it remarks on any graph of 1,000 nodes
        return json.loads(graph.draw(format="json0", prog="dot"))


def _straight(start: Point, end: Point) -> list[Point]:
    return [start, end, end]


def _to_next_rank(start: Point, floor: float, end: Point) -> list[Point]:
    """Drop to the foot of the rank, and bend only in the gap, where there are no shapes."""
    knee, shoulder = (start[0], floor), (end[0], floor + _RANK_GAP - 9)
    halfway = (knee[1] + shoulder[1]) / 2
    curve = [(knee[0], halfway + 6), (shoulder[0], halfway - 6), shoulder]
    return [start, *_straight(start, knee), *curve, *_straight(shoulder, end)]


def _joined(start: Point, spline: Sequence[Point], end: Point) -> list[Point]:
    return [start, *_straight(start, spline[0]), *spline[1:], *_straight(spline[-1], end)]


def _aimed_at_links(wires: Sequence[Wire]) -> Iterator[Wire]:
    """A challenge to a link ends on that link, if it is in the picture."""
    by_ends = {frozenset((w.link.upper, w.link.lower)): w for w in wires if w.link.far_end is None}
    for wire in wires:
        link = wire.link
        challenged = by_ends.get(frozenset((link.upper, link.far_end))) if link.far_end else None
        if challenged is None:
            yield wire
        else:
            start, end = challenged.halfway, wire.points[-1]
            yield Wire(
                link,
                [start, (start[0] * 0.7 + end[0] * 0.3, end[1] - 4), (end[0], end[1] - 14), end],
            )

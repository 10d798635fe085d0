"""Places the shapes, with Graphviz.

A node and the context beside it go to Graphviz as one block, so context always sits next to its
node. Context that several nodes use is repeated beside each.
"""

import contextlib
import io
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import graphviz
import networkx as nx

from claimbound.diagnostics import refusal
from claimbound.render.diagram.boxes import DIAMOND_HEIGHT, FOOTER_HEIGHT, SLANT, Box
from claimbound.render.diagram.views import Link, View

Point = tuple[float, float]

_CONTEXT_GAP = 24
_STACK_GAP = 8
_MARK_ROOM = 6
_NODE_GAP = 14
_RANK_GAP = 34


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
    # Context that is itself challenged needs room beneath it, so it gets a block of its own.
    uppers = {link.upper for link in view.links}
    beside: dict[str, list[Link]] = {}
    between = []
    for link in view.links:
        if link.kind == "context" and link.lower not in uppers:
            beside.setdefault(link.upper, []).append(link)
        else:
            between.append(link)
    names = list(dict.fromkeys([*view.tops, *(end for k in between for end in (k.upper, k.lower))]))
    blocks = {
        name: _Block(element_of(name), [(k, element_of(k.lower)) for k in beside.get(name, ())])
        for name in names
    }
    ranks = _ranks(names, between)
    heights: dict[int, int] = {}
    for name, block in blocks.items():
        heights[ranks[name]] = max(heights.get(ranks[name], 0), math.ceil(block.height))

    index = {name: number for number, name in enumerate(names)}
    drawing = _run_graphviz(_dot(blocks, between, index, ranks, heights))
    width, height = map(float, drawing["bb"].split(",")[2:])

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
    for number, link in enumerate(between):
        upper, lower = main[link.upper], main[link.lower]
        start = upper.underside(lower.x - upper.x) if link.kind == "challenge" else upper.bottom
        if ranks[link.lower] == ranks[link.upper] + 1:
            floor = centres[f"n{index[link.upper]}"][1] + heights[ranks[link.upper]] / 2
            points = _to_next_rank(start, floor, (lower.x, lower.top))
        else:
            spline = [point(text) for text in splines[f"e{number}"].split()] or [upper.bottom]
            points = _joined(start, spline, (lower.x, lower.top))
        wires.append(Wire(link, points))
    return Layout(width, height, placed, list(_aimed_at_links(wires)))


class _Block:
    """A node, with its context stacked on the right, or on both sides if there is much of it."""

    def __init__(self, element: Element, contexts: Sequence[tuple[Link, Element]]) -> None:
        self.element = element
        tall = _stack_height(contexts) > 1.6 * element.height and len(contexts) > 1
        split = (len(contexts) + 1) // 2 if tall else len(contexts)
        self.stacks = {1: contexts[:split], -1: contexts[split:]}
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


def _ranks(names: Sequence[str], links: Sequence[Link]) -> dict[str, int]:
    """Each node goes one level below the lowest that it hangs from, unless that would be circular."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_edges_from((link.upper, link.lower) for link in links if link.kind != "challenge")
    for link in links:
        if link.kind == "challenge" and not nx.has_path(graph, link.lower, link.upper):
            graph.add_edge(link.upper, link.lower)
    return {
        name: rank for rank, level in enumerate(nx.topological_generations(graph)) for name in level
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
    return str(dot.source)


def _run_graphviz(source: str) -> Any:
    try:
        import pygraphviz  # its wheel bundles Graphviz, but needs some system libraries on Linux
    except ImportError as error:
        try:
            return json.loads(graphviz.pipe("dot", "json0", source.encode()))
        except graphviz.ExecutableNotFound:
            message = (
                f"pygraphviz will not load ({error}), and `dot` is not on PATH. Install Graphviz."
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

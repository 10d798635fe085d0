"""A key to the symbols that a diagram uses."""

from collections.abc import Callable, Iterable, Iterator
from typing import get_args

from claimbound.case.keys import CAE_TYPES, NodeType, Notation
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import shape_of, text_width
from claimbound.render.diagram.layout import Layout, Wire
from claimbound.render.diagram.views import Link

_ROW = 19.0
_SYMBOL = 26.0
_CAE_NAMES = {gsn: cae for cae, gsn in CAE_TYPES.items()} | {
    "counter-goal": "counter-claim",
    "counter-solution": "counter-evidence",
}
_STROKE = f' stroke="{svg.INK}" stroke-width="0.9"'

# Draws a symbol centred on a point.
Symbol = Callable[[float, float], str]


def legend(
    layouts: Iterable[Layout], notation: Notation, dominant: bool, width: float
) -> tuple[str, float]:
    """The drawing, wrapped to `width`, and its height."""
    x, y, parts = 0.0, _ROW / 2, []
    for symbol, meaning in _entries(list(layouts), notation, dominant):
        indent = _SYMBOL + 5 if symbol else 0.0
        needed = indent + text_width(meaning, "text")
        if x and x + needed > width:
            x, y = 0.0, y + _ROW
        parts += [
            symbol(x + _SYMBOL / 2, y) if symbol else "",
            svg.text(meaning, x + indent, y + 3.2),
        ]
        x += needed + 16
    return f'<g class="legend" fill="{svg.MUTED}">{"".join(parts)}</g>\n', y + _ROW / 2


def _entries(
    layouts: list[Layout], notation: Notation, dominant: bool
) -> Iterator[tuple[Symbol | None, str]]:
    elements = [placed.element for layout in layouts for placed in layout.placed]
    kinds = {element.kind for element in elements}
    for kind in get_args(NodeType):
        if kind in kinds:
            name = _CAE_NAMES.get(kind, kind) if notation == "cae" else kind
            yield (
                _shape(kind, notation),
                name + {"assumption": " (A)", "justification": " (J)"}.get(kind, ""),
            )
    if "module" in kinds:
        yield _module, "module"
    links = {wire.link.kind for layout in layouts for wire in layout.wires}
    meanings = (
        ("supports", "is context for") if notation == "cae" else ("supported by", "in context of")
    )
    for link, meaning in (
        (Link("", "", "support"), meanings[0]),
        (Link("", "", "context"), meanings[1]),
        (Link("", "", "challenge"), "challenges"),
    ):
        if link.kind in links:
            yield _arrow(link, notation, False), meaning
    if dominant:
        yield _arrow(Link("", "", "support"), notation, True), "dominates the top figure"
    if any(element.undeveloped for element in elements):
        yield (lambda x, y: svg.diamond(x, y - 7, _STROKE)), "undeveloped"
    if any(e.defeated for e in elements) or any(
        w.link.defeated for one in layouts for w in one.wires
    ):
        yield (lambda x, y: svg.cross(x, y, 6, 6, 2, 0.8)), "defeated"
    if any(line.style == "figure" for element in elements for line in element.box.lines):
        yield None, "Bold figures are bounds, rounded toward pessimism."


def _shape(kind: NodeType, notation: Notation) -> Symbol:
    shape = shape_of(kind, notation)
    dashes = ' stroke-dasharray="3 1.5"' * kind.startswith("counter")
    paint = f' fill="{svg.FILLS.get(kind, svg.PLAIN_FILL)}"{_STROKE}{dashes}'
    return lambda x, y: svg.outline(shape, x, y, 13 if shape == "circle" else _SYMBOL, 13, paint)


def _module(x: float, y: float) -> str:
    body = svg.outline("rectangle", x, y + 2, _SYMBOL, 10, f' fill="{svg.PLAIN_FILL}"{_STROKE}')
    return body + svg.tab(x - _SYMBOL / 2, y - 3, 10, _STROKE)


def _arrow(link: Link, notation: Notation, dominant: bool) -> Symbol:
    def draw(x: float, y: float) -> str:
        reach = -_SYMBOL / 2 if notation == "cae" or link.kind == "challenge" else _SYMBOL / 2
        start, end = (x - reach, y), (x + reach, y)
        return svg.wire(Wire(link, [start, start, end, end]), notation, dominant)

    return draw

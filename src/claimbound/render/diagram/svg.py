"""Draws a layout as SVG. Nothing is told by colour alone."""

import math
from collections.abc import Callable, Collection, Iterator
from html import escape

from claimbound.case.keys import Notation
from claimbound.diagnostics import printable
from claimbound.render.diagram.boxes import (
    DIAMOND_HEIGHT,
    FONT_SIZE,
    FOOTER_HEIGHT,
    LINE_HEIGHT,
    SLANT,
    STADIUM_RADIUS,
    Line,
    Shape,
    text_width,
)
from claimbound.render.diagram.labels import BOLD, VERDICTS
from claimbound.render.diagram.layout import Layout, Placed, Point, Wire
from claimbound.render.diagram.scene import FOOTER_ICON_ROOM
from claimbound.render.documents.fonts import CSS_FAMILY

MARGIN = 6.0
INK, MUTED, DOMINANT, CHALLENGE = "#1b2430", "#46505e", "#0b4f9e", "#a3290f"
FILLS = {
    "goal": "#eef4fb",
    "strategy": "#f1f6ec",
    "solution": "#fdf7e8",
    "counter-goal": "#fdf0ec",
    "counter-solution": "#fdf0ec",
}
PLAIN_FILL = "#f7f7f7"
# Background, border and text. In greyscale they are light, dark, and white with a dashed edge.
_PILLS = {
    "met": ("#cdebd6", "#17663a", "#0d4425"),
    "not-met": ("#8c1d0b", "#8c1d0b", "#ffffff"),
    "qualified": ("#ffffff", "#8a5a00", "#6b4500"),
}
MARKS = {"assumption": "A", "justification": "J"}

Href = Callable[[str], str | None]


def n(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def document(width: float, height: float, title: str, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{n(width)}pt" height="{n(height)}pt"'
        f' viewBox="0 0 {n(width)} {n(height)}" font-family="{CSS_FAMILY}"'
        f' font-size="{n(FONT_SIZE)}" fill="{INK}" text-rendering="geometricPrecision" role="img">\n'
        f"<title>{escape(printable(title))}</title>\n"
        f'<rect width="{n(width)}" height="{n(height)}" fill="#ffffff"/>\n{body}</svg>\n'
    )


def moved(body: str, x: float, y: float) -> str:
    return f'<g transform="translate({n(x)} {n(y)})">\n{body}</g>\n'


def text(content: str, x: float, baseline: float, attributes: str = "") -> str:
    return f'<text x="{n(x)}" y="{n(baseline)}"{attributes}>{escape(content, quote=False)}</text>'


def argument(
    layout: Layout, notation: Notation, dominant: Collection[tuple[str, str]], href: Href
) -> str:
    on_path = {name for link in dominant for name in link}

    def is_dominant(one: Wire) -> bool:
        return (one.link.upper, one.link.lower) in dominant

    parts = [wire(one, notation, is_dominant(one)) for one in sorted(layout.wires, key=is_dominant)]
    for placed in layout.placed:
        name = placed.element.name
        drawn = node(placed, name in on_path)
        target = href(name)
        parts.append(f'<a href="{escape(printable(target))}">{drawn}</a>' if target else drawn)
    return "\n".join(parts) + "\n"


def node(placed: Placed, dominant: bool = False) -> str:
    element, box = placed.element, placed.element.box
    counter = element.kind.startswith("counter")
    colour = DOMINANT if dominant else CHALLENGE if counter else INK
    stroke = f' stroke="{colour}" stroke-width="{2.4 if dominant else 0.9}"'
    dashes = ' stroke-dasharray="5 2.5"' * counter
    paint = f' fill="{FILLS.get(element.kind, PLAIN_FILL)}"{stroke}{dashes}'
    name = escape(printable(element.name))
    parts = [
        f'<g class="node {element.kind}" data-node="{name}" text-anchor="middle"><title>{name}</title>',
        outline(box.shape, placed.x, placed.middle, box.width, box.height, paint),
    ]
    if element.defeated:
        parts.append(cross(placed.x, placed.middle, box.width * 0.36, box.height * 0.36, 2.5, 0.5))
    top = placed.middle - box.text_height / 2
    if box.divider is not None:
        y, reach = top + box.divider, min(max(line.width for line in box.lines) / 2, 40)
        parts.append(
            f'<path d="M{n(placed.x - reach)} {n(y)}h{n(2 * reach)}" stroke="#9aa3ae" stroke-width="0.5"/>'
        )
    lines = [
        (line.style in ("id", "text"), _line(line, placed.x, top + line.top))
        for line in box.lines
        if line.text
    ]
    words, numbers = (
        "".join(drawn for is_words, drawn in lines if is_words == kind) for kind in (True, False)
    )
    label = words + f'<g class="numbers">{numbers}</g>' * bool(numbers)
    if box.text_scale < 1:
        shift = " ".join(n(centre * (1 - box.text_scale)) for centre in (placed.x, placed.middle))
        label = f'<g transform="translate({shift}) scale({box.text_scale:.5f})">{label}</g>'
    parts.append(label)
    parts += _decorations(placed, stroke)
    return "".join(parts) + "</g>"


def outline(shape: Shape, x: float, y: float, width: float, height: float, paint: str) -> str:
    left, top = x - width / 2, y - height / 2
    if shape in ("circle", "ellipse"):
        size = f'cx="{n(x)}" cy="{n(y)}" rx="{n(width / 2)}" ry="{n(height / 2)}"'
        return f'<ellipse class="shape" {size}{paint}/>'
    if shape == "parallelogram":
        slant = min(SLANT, width / 5)
        corners = [
            (left + slant, top),
            (left + width, top),
            (left + width - slant, top + height),
            (left, top + height),
        ]
        return f'<polygon class="shape" points="{_points(corners)}"{paint}/>'
    radius = {"stadium": min(STADIUM_RADIUS, height / 2), "rounded": min(9.0, height / 4)}.get(
        shape, 0.0
    )
    size = f'x="{n(left)}" y="{n(top)}" width="{n(width)}" height="{n(height)}" rx="{n(radius)}"'
    return f'<rect class="shape" {size}{paint}/>'


def diamond(x: float, top: float, stroke: str) -> str:
    half = DIAMOND_HEIGHT / 2
    corners = [
        (x, top),
        (x + half + 2, top + half),
        (x, top + 2 * half),
        (x - half - 2, top + half),
    ]
    return f'<polygon class="undeveloped" points="{_points(corners)}" fill="#ffffff"{stroke}/>'


def tab(left: float, foot: float, width: float, stroke: str) -> str:
    """What makes a rectangle a module."""
    return f'<path d="M{n(left)} {n(foot)}v-5h{n(width)}v5z" fill="{PLAIN_FILL}"{stroke}/>'


def _decorations(placed: Placed, stroke: str) -> Iterator[str]:
    element, box = placed.element, placed.element.box
    foot = placed.top + box.height
    if element.kind == "module":
        yield tab(placed.x - box.width / 2, placed.top, min(box.width / 4, 36), stroke)
    if mark := MARKS.get(element.kind):
        corner = box.width * 0.43 + 4 if box.shape == "ellipse" else box.width / 2 + 2
        yield text(mark, placed.x + corner, foot, ' class="mark" font-weight="bold"')
    if element.footer:
        left = placed.x - box.width / 2
        width = box.width - SLANT * (box.shape == "parallelogram")
        if box.shape in ("circle", "ellipse"):
            width = text_width(element.footer, "note") + FOOTER_ICON_ROOM + 12
            left = placed.x - width / 2
        icon = left + (width - text_width(element.footer, "note") - FOOTER_ICON_ROOM) / 2
        yield (
            f'<rect class="away" x="{n(left)}" y="{n(foot)}"'
            f' width="{n(width)}" height="{n(FOOTER_HEIGHT)}" fill="#ffffff"{stroke}/>'
            f'<path d="M{n(icon)} {n(foot + 6.5)}v-2.5h5v2.5m-5 0h11v6.5h-11z"'
            f' fill="none" stroke="{INK}" stroke-width="0.7"/>'
        )
        yield text(
            element.footer,
            icon + FOOTER_ICON_ROOM,
            foot + 12,
            ' class="footer" text-anchor="start"',
        )
        foot += FOOTER_HEIGHT
    if element.undeveloped:
        yield diamond(placed.x, foot, stroke)


def _line(line: Line, x: float, top: float) -> str:
    attributes = ' font-weight="bold"' if line.style in BOLD else ""
    pill = ""
    if line.style in VERDICTS:
        fill, border, colour = _PILLS[line.style]
        dashes = ' stroke-dasharray="2 1.5"' * (line.style == "qualified")
        pill = (
            f'<rect class="{line.style}" x="{n(x - line.width / 2)}" y="{n(top - 1)}" width="{n(line.width)}"'
            f' height="{n(LINE_HEIGHT + 2)}" rx="3" fill="{fill}" stroke="{border}" stroke-width="0.8"{dashes}/>'
        )
        attributes += f' fill="{colour}"'
    elif line.style in ("input", "note"):
        attributes += f' fill="{MUTED if line.style == "input" else CHALLENGE}"'
    return pill + text(line.text, x, top + FONT_SIZE, attributes)


def wire(one: Wire, notation: Notation, dominant: bool = False) -> str:
    link = one.link
    colour = DOMINANT if dominant else CHALLENGE if link.kind == "challenge" else INK
    # A challenge points at its target, and in CAE all support points up at the claim.
    points = list(one.points[::-1] if link.kind == "challenge" or notation == "cae" else one.points)
    tip = points[-1]
    before = next((point for point in reversed(points) if math.dist(point, tip) > 1), points[0])
    angle = math.atan2(tip[1] - before[1], tip[0] - before[0])
    length = 9.0 if dominant else 7.5
    barbs = [
        (tip[0] - length * math.cos(angle + turn), tip[1] - length * math.sin(angle + turn))
        for turn in (0.42, -0.42)
    ]
    if link.kind != "challenge":  # stop inside the arrowhead, so that a thick line leaves it sharp
        end = (tip[0] - 5 * math.cos(angle), tip[1] - 5 * math.sin(angle))
        points = [end if math.dist(point, tip) < 5 else point for point in points]
    dashes = ' stroke-dasharray="5 3"' * (link.kind == "challenge")
    fill = {"support": colour, "context": "#ffffff", "challenge": "none"}[link.kind]
    head = "polyline" if link.kind == "challenge" else "polygon"
    return (
        f'<g class="link {link.kind}" data-upper="{escape(printable(link.upper))}"'
        f' data-lower="{escape(printable(link.lower))}" stroke="{colour}" stroke-width="0.9">'
        f'<path d="M{_points(points[:1])}C{_points(points[1:])}" fill="none"'
        f' stroke-width="{2.6 if dominant else 0.9}"{dashes}/>'
        f'<{head} points="{_points([barbs[0], tip, barbs[1]])}" fill="{fill}"/>'
        f"{cross(*one.halfway, 5, 5, 2, 1) if link.defeated else ''}</g>"
    )


def cross(x: float, y: float, across: float, down: float, width: float, opacity: float) -> str:
    return (
        f'<path class="defeated" d="M{n(x - across)} {n(y - down)}l{n(2 * across)} {n(2 * down)}'
        f'm{n(-2 * across)} 0l{n(2 * across)} {n(-2 * down)}" stroke="{CHALLENGE}"'
        f' stroke-width="{width}" stroke-opacity="{opacity}" fill="none"/>'
    )


def _points(points: Collection[Point]) -> str:
    return " ".join(f"{n(x)},{n(y)}" for x, y in points)

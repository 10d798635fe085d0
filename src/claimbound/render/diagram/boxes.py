"""Wraps a label, and finds the smallest shape that holds it. Lengths are in points."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from claimbound.case.keys import NodeType, Notation
from claimbound.render.diagram.labels import BOLD, STATEMENTS, VERDICTS, Item, Style
from claimbound.render.documents.fonts import is_wide, width_in_ems
from claimbound.render.documents.line_breaks import NUMBER, joined

Shape = Literal["rectangle", "parallelogram", "circle", "stadium", "ellipse", "rounded"]

FONT_SIZE = 9.0
LINE_HEIGHT = 11.5
PADDING = 6.0
SLANT = 12.0
STADIUM_RADIUS = 20.0
PILL_PADDING = 5.0
FOOTER_HEIGHT = 17.0
DIAMOND_HEIGHT = 14.0

_GSN_SHAPES: dict[NodeType, Shape] = {
    "goal": "rectangle",
    "counter-goal": "rectangle",
    "strategy": "parallelogram",
    "solution": "circle",
    "counter-solution": "circle",
    "context": "stadium",
    "assumption": "ellipse",
    "justification": "ellipse",
}
_CAE_SHAPES: dict[NodeType, Shape] = {
    "goal": "ellipse",
    "counter-goal": "ellipse",
    "strategy": "rounded",
    "solution": "rectangle",
    "counter-solution": "rectangle",
    "context": "stadium",
    "assumption": "stadium",
    "justification": "stadium",
}
_ASPECTS = {"circle": (1.0,), "ellipse": (1.3, 1.6, 2.0)}
# Words up to this wide are not broken, and nor are figures. A circle pays dearly for a long line.
_LONGEST_WORD = 190.0
_USUAL_WIDTH = 105.0
# Graphviz cannot place a shape that is very much wider.
_MOST_CHARACTERS = 1000
_GLUED = re.compile(r" (?=[≤≥=−])|(?<=[≤≥=−]) ")
_PIECE = re.compile(f"{NUMBER.pattern}|.")


class Line(NamedTuple):
    text: str
    style: Style
    width: float
    top: float
    """From the top of the block of text."""


@dataclass(frozen=True)
class Box:
    shape: Shape
    lines: tuple[Line, ...]
    width: float
    height: float
    text_height: float
    divider: float | None
    """Where the statement ends and the numbers begin, from the top of the block of text."""
    text_scale: float = 1.0


def shape_of(node_type: NodeType, notation: Notation) -> Shape:
    return (_CAE_SHAPES if notation == "cae" else _GSN_SHAPES)[node_type]


def text_width(text: str, style: Style) -> float:
    return FONT_SIZE * width_in_ems(text, style in BOLD)


@lru_cache(maxsize=4096)
def fit(
    items: tuple[Item, ...], shape: Shape, least_width: float = 0.0, wrap: int | None = None
) -> Box:
    """`wrap` is the most characters in a line of the statement."""
    words = [(word, item.style) for item in items for word in _words(item)]
    widths = [text_width(word, style) for word, style in words]
    narrowest = min(max(widths, default=0.0), _LONGEST_WORD * (0.65 if shape == "circle" else 1))
    square = math.sqrt(sum(widths) * LINE_HEIGHT)
    if wrap:
        items = tuple(_in_lines_of(wrap, item) for item in items)
        lines = [
            line for item in items if item.style in STATEMENTS for line in item.text.split("\n")
        ]
        trials = [max([_USUAL_WIDTH, *(text_width(line, "text") + 1 for line in lines)])]
    elif shape in _ASPECTS:
        trials = [square * factor for factor in (0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.7, 2.0)]
    else:
        trials = [max(square * 1.5, _USUAL_WIDTH, least_width - 3 * PADDING)]
    boxes = (_box(items, shape, max(trial, narrowest), least_width) for trial in trials)
    return min(boxes, key=lambda box: box.width * box.height)


def _box(items: Sequence[Item], shape: Shape, wrap_at: float, least_width: float) -> Box:
    lines: list[Line] = []
    top, divider = 0.0, None
    for item in items:
        if divider is None and item.style not in ("id", "text"):
            divider, top = top + 2.5, top + 5
        pill = item.style in VERDICTS
        top += 3 * pill + 5 * (item.style == "member-id" and lines[-1].style != "text")
        for text in _wrapped(item, wrap_at):
            width = text_width(text, item.style) + 2 * PILL_PADDING * pill
            lines.append(Line(text, item.style, width, top))
            top += LINE_HEIGHT + 2 * pill
    # How far each line's outer corner lies from the centre.
    corners = [
        (line.width / 2, abs(line.top + LINE_HEIGHT / 2 - top / 2) + LINE_HEIGHT / 2)
        for line in lines
    ]
    if shape in _ASPECTS:
        sizes = [
            (aspect * (b := max(math.hypot((x + 2) / aspect, y) for x, y in corners) + 2), b)
            for aspect in _ASPECTS[shape]
        ]
        half_width, half_height = min(sizes, key=math.prod)
    else:
        half_width, half_height = max(x for x, _ in corners) + PADDING, top / 2 + PADDING
        half_width += {"parallelogram": SLANT * 0.9, "stadium": 5.0, "rounded": 2.0}.get(shape, 0.0)
    width, height = max(2 * half_width, least_width, 44.0), 2 * half_height
    width = math.ceil(width)
    return Box(
        shape, tuple(lines), width, width if shape == "circle" else math.ceil(height), top, divider
    )


def _words(item: Item) -> Iterator[str]:
    """The pieces between which a line may break, each with any space that follows it."""
    if item.style in ("figure", *VERDICTS):
        yield item.text
        return
    text = item.text.expandtabs(2) if item.style in STATEMENTS else _GLUED.sub("\u00a0", item.text)
    for word in re.findall(r"[^ \n]+ *|\n| +", joined(text)):
        start = 0
        for end in range(1, len(word)):
            if (is_wide(word[end]) or is_wide(word[end - 1])) and word[end] not in " ，。、）」":
                yield word[start:end]
                start = end
        yield word[start:]


def _wrapped(item: Item, wrap_at: float) -> Iterator[str]:
    if item.style in ("figure", *VERDICTS):
        yield item.text
        return
    line, used = "", 0.0
    for word in _words(item):
        if word == "\n":
            yield _tidy(line)
            line, used = "", 0.0
            continue
        too_long = text_width(word.rstrip(" "), item.style) > wrap_at
        for piece in _PIECE.findall(word.replace("\u00a0", " ")) if too_long else [word]:
            needed = text_width(piece.rstrip(" "), item.style)
            if line and needed and used + needed > wrap_at and not unicodedata.combining(piece[0]):
                yield _tidy(line)
                line, used = "", 0.0
            line, used = line + piece, used + text_width(piece, item.style)
    yield _tidy(line)


def _in_lines_of(most: int, item: Item) -> Item:
    """A word that is longer than a line stays whole, if it would in any shape."""
    if item.style not in STATEMENTS:
        return item
    lines = [""]
    for word in _words(item):
        too_long = text_width(word, item.style) > _LONGEST_WORD and len(word.rstrip(" ")) > most
        for piece in _PIECE.findall(word) if too_long else [word]:
            full = len((lines[-1] + piece).rstrip(" ")) > min(most, _MOST_CHARACTERS)
            may_break = lines[-1] and piece.strip(" ") and not unicodedata.combining(piece[0])
            if piece == "\n" or (full and may_break):
                lines.append("")
            lines[-1] += piece.strip("\n")
    return Item("\n".join(map(_tidy, lines)), item.style)


def _tidy(line: str) -> str:
    return line.replace("\u00a0", " ").strip(" ")

"""The content model. Every string in it is plain text, which each writer escapes for itself."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, repeat


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    anchor: str | None = None
    """A name of our own making, by which diagrams link to this section."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    anchors: Sequence[str | None] = ()
    urls: Sequence[str] = ()
    """A reference for each row, to be shown beneath its second cell."""

    def annotated_rows(self) -> Iterator[tuple[Sequence[str], str | None, str]]:
        return zip(self.rows, self.anchors or repeat(None), self.urls or repeat(""), strict=False)


@dataclass(frozen=True)
class Hotspot:
    """A part of a picture that leads to an anchor. Lengths are those of the picture."""

    anchor: str
    left: float
    top: float
    width: float
    height: float


@dataclass(frozen=True)
class Picture:
    """An SVG, and the size in points at which it is printed."""

    svg: str
    width: float
    height: float
    caption: str


@dataclass(frozen=True)
class Sheet:
    """One diagram and its legend, on a landscape page unless it is small enough for the text."""

    title: str
    anchor: str
    diagram: Picture
    legend: Picture | None = None
    hotspots: Sequence[Hotspot] = ()
    own_page: bool = True


@dataclass(frozen=True)
class Reference:
    """A user's `url`. It becomes a link only if that is safe."""

    url: str


@dataclass(frozen=True)
class Contents:
    """A table of contents. Each entry has an anchor."""

    entries: Sequence[Heading]


Block = Heading | Paragraph | Bullets | Table | Picture | Sheet | Reference | Contents

# What fits a page. A longer table of contents keeps only the main headings.
_MOST_ENTRIES = 50


def with_contents(front: Sequence[Block], body: Iterable[Block]) -> list[Block]:
    """The two, with a table of the body's contents between them."""
    blocks, entries = list(body), []
    for index, block in enumerate(blocks):
        if isinstance(block, Heading) and block.level <= 2:
            blocks[index] = heading = replace(block, anchor=block.anchor or f"section-{index}")
            entries.append(heading)
        elif isinstance(block, Sheet):
            entries.append(Heading(block.title, 2, block.anchor))
    if len(entries) > _MOST_ENTRIES:
        entries = [entry for entry in entries if entry.level == 1]
    return [*front, Contents(entries), *blocks]


def with_next(blocks: Iterable[Block]) -> Iterator[tuple[Block, bool]]:
    """Each block, and whether it introduces the next and so must share its page."""
    for block, following in pairwise([*blocks, None]):
        assert block is not None
        yield block, isinstance(block, Paragraph) and isinstance(following, Table | Bullets)

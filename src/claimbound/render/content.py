"""The content model. Every string in it is plain text, which each writer escapes for itself."""

from collections.abc import Sequence
from dataclasses import dataclass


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
    """A landscape page that holds one diagram and its legend."""

    title: str
    anchor: str
    diagram: Picture
    legend: Picture | None = None
    hotspots: Sequence[Hotspot] = ()


@dataclass(frozen=True)
class Reference:
    """A user's `url`. It becomes a link only if that is safe."""

    url: str


Block = Heading | Paragraph | Bullets | Table | Picture | Sheet | Reference

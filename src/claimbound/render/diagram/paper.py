"""Sizes of paper, in points."""

from typing import NamedTuple

from claimbound.diagnostics import refusal

_MM = 72 / 25.4
_UPRIGHT = {"a4": (210 * _MM, 297 * _MM), "a3": (297 * _MM, 420 * _MM), "letter": (612.0, 792.0)}
_ORIENTATIONS = ("landscape", "portrait")
MARGIN = 36.0


class Paper(NamedTuple):
    width: float
    height: float
    binding: bool = False
    """Whether a diagram that cannot be split must shrink to it, and not get a larger page."""

    @property
    def room(self) -> tuple[float, float]:
        """For a diagram, between its caption and its legend, which is longer on a narrow page."""
        return (self.width - 71.5, self.height - (155.25 if self.width > self.height else 172))

    def scale_for(self, width: float, height: float) -> float:
        """At which a picture with its own title and legend fits within the margins."""
        return min(1.0, (self.width - 2 * MARGIN) / width, (self.height - 2 * MARGIN) / height)


def papers(size: str | None, orientation: str | None) -> list[Paper]:
    """The ways that the paper may be turned, landscape first."""
    upright = _UPRIGHT.get("a4" if size is None else str(size).lower())
    if upright is None:
        raise refusal("unknown-keyword", f"paper is '{size}', but must be A4, A3 or Letter.")
    turns = [one for one in _ORIENTATIONS if orientation is None or one == str(orientation).lower()]
    if not turns:
        message = f"orientation is '{orientation}', but must be portrait or landscape."
        raise refusal("unknown-keyword", message)
    asked = size is not None or orientation is not None
    short, long = upright
    return [
        Paper(long, short, asked) if turn == "landscape" else Paper(short, long, asked)
        for turn in turns
    ]


A4_LANDSCAPE = papers(None, None)[0]

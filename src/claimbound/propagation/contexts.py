"""Finds the assumptions in context that a part rests on."""

from collections.abc import Iterable

from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Event, Gate, InContext, Part, Updated, at_or_beneath


def failing_outright(part: Part, working: Mask) -> list[Part]:
    """Those that fail it alone."""
    reached: dict[Part, None] = {}
    pending = [part]
    while pending:
        above = pending.pop()
        if isinstance(above, InContext | Updated) or (
            isinstance(above, Gate) and (above.failing == 1 or above.copies > 1)
        ):
            new = [c for c in above.children if c not in reached and not c.itself & working]
            reached |= dict.fromkeys(new)
            pending += new
    return [other for other in reached if isinstance(other, Event) and other.is_doubt]


def exposes_a_part(top: Part, event: Part, parts: Iterable[Part]) -> bool:
    """Whether anything that is stated beneath the assumption, anywhere, is also reached around it."""
    holders = {part for part in parts if event in part.children}
    around = at_or_beneath(top, avoiding=holders)
    beneath = (part for holder in holders for part in at_or_beneath(holder))
    return any(part in around and not isinstance(part, Event) for part in beneath)

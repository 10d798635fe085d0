"""Finds the assumptions in context that a part rests on."""

from collections.abc import Container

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


def exposes_a_part(top: Part, holders: Container[Part], beneath: Mask) -> bool:
    """Whether any of the parts `beneath` an assumption's holders is also reached around them."""
    return any(part.itself & beneath for part in at_or_beneath(top, avoiding=holders))

"""Ways to combine envelopes level by level."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import Array, times
from claimbound.propagation.envelopes.envelope import Envelope, Source
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.tables import from_level


def levelwise(
    grid: Grid,
    parts: Sequence[Envelope],
    mix: Callable[[list[Array]], Array],
    method: Literal["own", "greatest", "least", "product"] = "own",
) -> Envelope:
    levels, corners = parts[0].levels, parts[0].corners
    if any(part.levels is not levels for part in parts):
        levels, corners = grid.with_corners((part.corners for part in parts), parts[0].ceiling)
        if any(part.is_swept for part in parts):
            starts = [part.start for part in parts]
            levels = from_level(levels, max(starts) if method == "greatest" else min(starts))
    return Envelope(
        levels, corners, mix([part.on(levels) for part in parts]), Source(method, parts)
    )


def least_of(grid: Grid, parts: Sequence[Envelope]) -> Envelope:
    """For several bounds on one thing, or for something that is no worse than any of the parts."""
    if len(parts) == 1:
        return parts[0]
    return levelwise(grid, parts, lambda doubts: reduce(np.minimum, doubts), "least")


def product_of(grid: Grid, parts: Sequence[Envelope]) -> Envelope:
    """For something that is no worse than any of the parts, whose errors are independent."""
    return levelwise(grid, parts, lambda doubts: reduce(times, doubts), "product")

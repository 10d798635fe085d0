"""Goes through every combination of the atoms of independent envelopes.

Couple each input's P to its Q by its own quantile. If the assessor's errors are independent, so are the
Qs, and a rule that rises with each input is at most the same rule of the Qs.
"""

import math
from collections.abc import Sequence

import numpy as np

from claimbound.bounds.arithmetic import TINY, Array, Numbers
from claimbound.propagation.envelopes.claims import atoms_allowed
from claimbound.propagation.envelopes.envelope import Envelope, LevelRule, Loss, Source
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.tables import (
    as_number,
    check_size,
    crossed,
    level_above,
    spread_over,
    without_repeats,
)

# Each needs two atoms at least.
MAX_INPUTS = 16


def few_enough(parts: Sequence[Envelope]) -> list[Envelope]:
    """Coarsened, so that their combinations can be gone through."""
    return (
        list(parts) if len(parts) <= 2 else [p.coarsened(atoms_allowed(len(parts))) for p in parts]
    )


class Joint:
    def __init__(self, rule: LevelRule, parts: Sequence[Envelope]) -> None:
        self.rule, self._parts = rule, parts
        # Inputs that are the same at every point are summed over first, and only once.
        order = sorted(range(len(parts)), key=lambda k: parts[k].doubts.shape[1])
        self._masses = [parts[k].atoms.masses for k in order]
        shape = [len(masses) for masses in self._masses]
        check_size(math.prod(shape), max(part.levels.shape[1] for part in parts))
        axes = dict(zip(order, crossed([parts[k].atoms.levels for k in order]), strict=True))
        outcomes = np.asarray(rule([axes[k] for k in range(len(parts))]))
        points = outcomes.shape[-1] if outcomes.ndim else 1
        self._outcomes = np.broadcast_to(outcomes, (*shape, points)).reshape(-1, points)

    @property
    def _highest(self) -> Array:
        """Underflow must not pass for certainty, so anything below this is in some doubt."""
        return np.asarray(self.rule([part.highest for part in self._parts]))

    def expected(self, loss: Loss, length: Numbers) -> Numbers:
        """Of the chance of failure in a mission of this length, which may itself be swept."""
        check_size(len(self._outcomes), np.size(length))
        values = loss(self._outcomes)
        for masses in self._masses:
            check_size(len(values) // len(masses), masses.shape[1])
            values = values.reshape(len(masses), -1, values.shape[1])
            is_fixed = values.shape[2] == 1
            values = (
                values[..., 0].T @ masses if is_fixed else np.einsum("krp,kp->rp", values, masses)
            )
        if not values.min() >= TINY:
            values = np.maximum(values, TINY * (self._highest > 0))
        return as_number(values)

    def envelope(self, grid: Grid, corners: Array, ceiling: float) -> Envelope:
        levels, corners = grid.with_corners([corners], ceiling)
        met, count = level_above(levels, self._outcomes), len(levels)
        if met.shape[1] == 1:
            fixed = _chances([masses for masses in self._masses if masses.shape[1] == 1])
            swept, spread = without_repeats([one for one in self._masses if one.shape[1] > 1])
            varying = _chances(swept)
            cells = met.reshape(len(fixed), -1) * len(varying) + np.arange(len(varying))
            table: Numbers = np.bincount(
                cells.ravel(), fixed.repeat(len(varying)), count * len(varying)
            )
            masses = spread_over(table.reshape(count, -1) @ varying, spread)
        else:
            points = met.shape[1]
            cells, chances = np.broadcast_arrays(
                met * points + np.arange(points), _chances(self._masses)
            )
            table = np.bincount(cells.ravel(), chances.ravel(), count * points)
            masses = table.reshape(count, -1)
        # Small chances live in the upper tail, so it is summed from the top.
        doubts = np.zeros(masses.shape)
        doubts[:-1] = masses[:0:-1].cumsum(axis=0)[::-1]
        possible = np.arange(count)[:, np.newaxis] < level_above(
            levels, self._highest.reshape(1, -1)
        )
        doubts = np.clip(doubts, TINY * possible, 1.0)
        return Envelope(levels, corners, doubts, Source("joint", self._parts, self.rule))


def _chances(masses: Sequence[Array]) -> Array:
    """Of each combination."""
    points = max((one.shape[1] for one in masses), default=1)
    check_size(math.prod(map(len, masses)), points)
    return np.reshape(math.prod(crossed(masses)), (-1, points))

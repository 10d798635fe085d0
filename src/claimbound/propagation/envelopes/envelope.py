"""A bound D(y) on the chance that a part's true pfd or rate P exceeds y, at every level y.

P is then stochastically below the variable Q that takes the levels as its values, and exceeds each with
a chance of just D. So E g(P) ≤ E g(Q) for every rising g.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import TINY, Array, Numbers, greatest
from claimbound.propagation.envelopes.grid import Grid, thinned, weakest
from claimbound.propagation.envelopes.tables import (
    as_number,
    as_row,
    from_level,
    level_below,
    rows_of,
    stacked,
)

Loss = Callable[[Array], Array]
# Gives a gate's pfd or rate from those of its inputs, and rises with each.
LevelRule = Callable[[Sequence[Numbers]], Numbers]


class Source(NamedTuple):
    """How an envelope came from others, for the record."""

    method: Literal[
        "own", "same", "greatest", "least", "product", "claims", "alike", "joint", "mean", "copies"
    ]
    parts: Sequence["Envelope"] = ()
    rule: LevelRule | None = None


OWN = Source("own")


class Atoms:
    """The levels at which Q has any mass. They are also the only claims worth making."""

    def __init__(self, levels: Array, doubts: Array) -> None:
        falls = np.concatenate([doubts[:1] < 1, doubts[:-1] != doubts[1:]])
        self.rows = np.flatnonzero(falls if falls.shape[1] == 1 else falls.any(axis=1))
        self._doubts = doubts
        self.levels = levels[self.rows]

    @cached_property
    def doubts(self) -> Array:
        return self._doubts[self.rows]

    @cached_property
    def masses(self) -> Array:
        masses: Array = np.empty_like(self.doubts)
        masses[0] = 1.0 - self.doubts[0]
        np.subtract(self.doubts[:-1], self.doubts[1:], out=masses[1:])
        return masses


@dataclass(frozen=True, eq=False)
class Envelope:
    levels: Array
    """They rise from 0 to the ceiling."""
    corners: Array
    doubts: Array
    """They never rise, and end at 0."""
    source: Source = OWN

    def __post_init__(self) -> None:
        if self.is_swept:  # nothing is traced in a sweep, and the sources would fill the memory
            object.__setattr__(self, "source", OWN)

    @property
    def is_swept(self) -> bool:
        return bool(self.doubts.shape[1] > 1)

    @classmethod
    def below(cls, grid: Grid, ceiling: float, level: Numbers, doubt: Numbers) -> "Envelope":
        """This much doubt in every claim stronger than `level`, and none in the rest."""
        levels, corners = grid.with_corners([as_row(level)], ceiling)
        return cls(
            levels, corners, (levels < np.minimum(level, ceiling) * (1 - 1e-13)) * as_row(doubt)
        )

    @property
    def ceiling(self) -> float:
        return float(self.levels[-1, 0])

    def on(self, levels: Array) -> Array:
        """A claim is in no more doubt than any stronger one."""
        if levels is self.levels or (self.is_swept and np.array_equal(levels, self.levels)):
            return self.doubts
        return rows_of(self.doubts, level_below(self.levels, levels))

    def at(self, level: Numbers) -> Numbers:
        return as_number(self.on(as_row(level)))

    @property
    def start(self) -> float:
        """Every stronger claim is wholly in doubt."""
        first = bisect_left(self.doubts, True, key=lambda row: bool(row.min() < 1))
        return float(self.levels[first].min())

    def with_markov(self, grid: Grid, mean: Numbers) -> "Envelope":
        """The doubt is at most the mean divided by the level."""
        levels = self.levels
        if self.is_swept or np.ndim(mean):  # it may lack levels at which it knew nothing
            levels = grid.with_corners([self.corners], self.ceiling)[0]
            levels = from_level(levels, min(np.min(mean), self.start))
        # Neither factor is let so small that the product underflows.
        with np.errstate(all="ignore"):
            markov = greatest(mean, (mean > 0) * 1e-270) * (1 / np.maximum(levels, TINY))
        doubts = self.on(levels)
        doubts = np.fmin(doubts, markov, out=markov if markov.size >= doubts.size else None)
        return Envelope(levels, self.corners, doubts, Source("mean", [self]))

    @cached_property
    def atoms(self) -> Atoms:
        return Atoms(self.levels, self.doubts)

    @cached_property
    def highest(self) -> Array:
        """The worst value that is possible at all, as a row."""
        return rows_of(self.levels, np.count_nonzero(self.doubts, axis=0, keepdims=True))

    def expected(self, loss: Loss) -> Numbers:
        """E g(Q), for a loss that is 0 only at 0."""
        losses = loss(self.levels) if self.levels.shape[1] == 1 < self.doubts.shape[1] else None
        if losses is not None and losses.shape[1] == 1 and np.isfinite(losses[-1, 0]):
            # Summing by parts needs no masses, which halves the work of a sweep here.
            total = losses[0] + np.diff(losses[:, 0]) @ self.doubts[:-1]
        else:
            total = np.einsum("kp,kp->p", loss(self.atoms.levels), self.atoms.masses)
        return as_number(np.maximum(total, TINY * (self.doubts[0] > 0)))

    def coarsened(self, most: int) -> "Envelope":
        """With at most this many levels. Mass only ever moves up."""
        corners = thinned(self.corners, most if most < 6 else most // 2 + 2)
        spare = most - 2 - weakest(corners)
        # The rest are spread over the decades from a little below the strongest claim.
        lowest = np.where(weakest(self.corners) > 0, self.corners[1:2] / 10, 1e-9)
        share = np.arange(most)[:, np.newaxis] / np.maximum(spare, 1)
        spread = np.where(share < spare.clip(0, 1), lowest ** (1 - share.clip(max=1)), self.ceiling)
        snapped = rows_of(self.levels, level_below(self.levels, spread))
        levels = np.sort(stacked(corners, snapped), axis=0)[:most]
        return Envelope(levels, corners, self.on(levels), Source("same", [self]))

"""The levels at which doubt is worked out.

They are a fixed grid, and the *corners*: 0, the ceiling, the stated claims, and each gate's rule applied
to those. None depends on a confidence or on evidence, so losing either cannot make a search luckier.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from claimbound.bounds.arithmetic import Array
from claimbound.propagation.envelopes.tables import rows_of, stacked

_MAX_CORNERS = 97
_FEW = 500


class Grid:
    def __init__(self, levels: Array, *, anchor: float = 1.0, is_coarse: bool = False) -> None:
        self.levels, self.anchor, self.is_coarse = levels, anchor, is_coarse
        """`anchor` is the level of most interest. A coarse grid is one that serves very many parts."""
        self._own = frozenset(levels.tolist())
        self._with_corners = lru_cache(maxsize=512)(self._with_distinct)
        self._of_few = lru_cache(maxsize=512)(self._of_one_point)

    def with_corners(self, corners: Iterable[Array], ceiling: float) -> tuple[Array, Array]:
        """The levels from 0 to the ceiling, and the corners that were kept."""
        table = stacked(np.array([[0.0], [ceiling]]), *corners)
        if table.shape[1] == 1:
            find = self._of_few if len(table) < _FEW else self._of_one_point
            return find(table.tobytes(), ceiling)
        table = np.minimum(table, ceiling)
        table.sort(axis=0)
        table[1:][table[1:] == table[:-1]] = ceiling
        table.sort(axis=0)
        table = thinned(table, _MAX_CORNERS)
        return np.sort(
            stacked(self.levels[self.levels < ceiling, np.newaxis], table), axis=0
        ), table

    def _of_one_point(self, table: bytes, ceiling: float) -> tuple[Array, Array]:
        """Envelopes with the same corners share their levels."""
        stated = np.minimum(np.frombuffer(table), ceiling)
        if len(stated) > _MAX_CORNERS:  # far quicker here than in a set
            stated = thinned(np.unique(stated)[:, np.newaxis], _MAX_CORNERS)[:, 0]
        return self._with_corners(frozenset(stated.tolist()))

    def _with_distinct(self, stated: frozenset[float]) -> tuple[Array, Array]:
        corners = np.array(sorted(stated))[:, np.newaxis]
        added = [level for level in corners[:-1, 0].tolist() if level not in self._own]
        below = self.levels[: self.levels.searchsorted(corners[-1, 0])]
        levels = np.concatenate([below, added, corners[-1]])
        levels.sort()
        return levels[:, np.newaxis], corners


def weakest(corners: Array) -> Array:
    """The index of the highest corner short of the ceiling, as a row."""
    index: Array = (corners < corners[-1]).sum(axis=0, keepdims=True) - 1
    return index


def thinned(corners: Array, most: int) -> Array:
    """At most this many, spread evenly. The ceiling and the corner below it are always kept."""
    last = weakest(corners)
    if last.max() + 2 <= most:
        return corners[: last.max() + 2]
    steps = np.arange(most - 2, -1, -1)[:, np.newaxis]
    # A column with few enough keeps them all, and is filled up with its ceiling.
    index = np.where(last + 2 <= most, steps[::-1], last - np.rint(steps * last / max(most - 2, 1)))
    return stacked(rows_of(corners, index.astype(int)), corners[-1:])


def _decades(low: int, high: int, each: int) -> Array:
    return np.array([10.0 ** (k / each) for k in range(low * each, high * each)])


# For means and missions, so that no target can change them.
BASE = Grid(
    np.concatenate(
        [[0.0], _decades(-15, -8, 1), _decades(-8, 0, 6), [1.0, 2.0, 3.0], _decades(1, 5, 1)]
    ),
    is_coarse=True,
)
# For rules that raise one envelope to a power, which magnifies its rounding.
FINE = Grid(np.array(sorted({*BASE.levels, *_decades(-10, 0, 24)})))

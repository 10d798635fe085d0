"""Looks things up in arrays that have one column, or a column for each point."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers

# Lets 1e-4 + 2e-4 count as 3e-4.
ROUNDING = 1 + 1e-13
_MOST_NUMBERS = 1 << 23
_MOST_COMPARED = 1024


class TooManyPoints(Exception):
    """A sweep must take fewer points in each pass."""


def check_size(rows: int, points: int) -> None:
    if points > 1 and rows * points > _MOST_NUMBERS:
        raise TooManyPoints


def as_row(value: Numbers) -> Array:
    return np.asarray(value, float).reshape(1, -1)


def as_number(row: Array) -> Numbers:
    return row.item() if row.size == 1 else row.reshape(-1)


def stacked(*tables: Array) -> Array:
    points = max(table.shape[1] for table in tables)
    return np.concatenate([t if t.shape[1] == points else t.repeat(points, 1) for t in tables])


def rows_of(table: Array, index: Any) -> Array:
    """Each column's entries at its own column of `index`."""
    rows: Array = table[index[:, 0]] if index.shape[1] == 1 else np.take_along_axis(table, index, 0)
    return rows


def without_repeats(tables: Sequence[Array]) -> tuple[Sequence[Array], Any]:
    """The tables at each distinct point, and the index that spreads a result over all the points.

    Where one thing is changed at a time, most points leave any one part as it is.
    """
    wide = [table for table in tables if table.shape[1] > 1]
    if not wide or wide[0].shape[1] > _MOST_COMPARED:
        return tables, slice(None)
    first: dict[bytes, int] = {}
    points = np.ascontiguousarray(np.concatenate(wide).T)
    same_as = [first.setdefault(point.tobytes(), k) for k, point in enumerate(points)]
    if len(first) == len(points):
        return tables, slice(None)
    kept, spread = np.unique(same_as, return_inverse=True)
    return [table.take(kept, 1) if table.shape[1] > 1 else table for table in tables], spread


def spread_over(table: Array, points: Any) -> Array:
    return table if isinstance(points, slice) else table.take(points, 1)


def level_below(levels: Array, values: Array) -> Any:
    """The index of the highest level that is no more than each value."""
    return _search(levels, values * ROUNDING, "right") - 1


def level_above(levels: Array, values: Array) -> Any:
    """The index of the lowest level that is no less than each value, or else of the last."""
    return _search(levels[:-1] * ROUNDING, values, "left")


def _search(levels: Array, values: Array, side: Literal["left", "right"]) -> Any:
    if levels.shape[1] == 1:
        return levels[:, 0].searchsorted(values, side)
    columns = np.broadcast_to(values, (len(values), levels.shape[1])).T
    return np.array([a.searchsorted(b, side) for a, b in zip(levels.T, columns, strict=True)]).T


def crossed(tables: Sequence[Array]) -> list[Array]:
    """Views that broadcast to every combination of one row from each table, with the points last."""
    last = len(tables) - 1
    return [t.reshape(*[1] * k, len(t), *[1] * (last - k), -1) for k, t in enumerate(tables)]


def running_least(table: Array) -> Array:
    """Down each column, in place."""
    if table.shape[1] < 64:
        return np.minimum.accumulate(table, axis=0, out=table)
    for above, row in pairwise(table):  # many times faster than `accumulate` on wide rows
        np.minimum(above, row, out=row)
    return table


def from_level(levels: Array, start: float) -> Array:
    """Without those between 0 and `start`. Claims that are wholly in doubt only slow a sweep down."""
    first = np.count_nonzero(levels.max(axis=1) * ROUNDING < start)
    return (
        np.concatenate([levels[:1], levels[min(first, len(levels) - 1) :]]) if first > 1 else levels
    )

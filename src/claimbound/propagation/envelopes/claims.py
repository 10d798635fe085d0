"""Shares a claim out among a gate's inputs, whatever the dependence between the assessor's errors.

If each input meets a claim of its own, the gate meets its rule applied to those claims. So the doubts in
those claims add. Any choice of claims is sound, and the search affects only tightness.
"""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import Array
from claimbound.propagation.envelopes.combining import least_of
from claimbound.propagation.envelopes.envelope import Envelope, LevelRule, Source
from claimbound.propagation.envelopes.grid import Grid, thinned, weakest
from claimbound.propagation.envelopes.memory import recall
from claimbound.propagation.envelopes.tables import (
    check_size,
    crossed,
    from_level,
    level_above,
    level_below,
    rows_of,
    running_least,
    spread_over,
    stacked,
    without_repeats,
)

MAX_COMBINATIONS = 1 << 16
_MAX_CORNER_COMBINATIONS = 20_000
# Past this many inputs, pairs are combined together, on levels that they all share.
_WIDE = 400
_LONG_ROW = 200


def atoms_allowed(inputs: int, combinations: int = MAX_COMBINATIONS) -> int:
    return int(combinations ** (1 / inputs) + 1e-9)


def corners_of(rule: LevelRule, parts: Sequence[Envelope]) -> Array:
    """The rule at every combination of corners, or at as many as is workable."""
    each = atoms_allowed(len(parts), _MAX_CORNER_COMBINATIONS)
    if each < 3:
        return np.asarray(rule([stated(part) for part in parts]))
    table = rule(crossed([thinned(part.corners, each) for part in parts]))
    return np.reshape(table, (-1, table.shape[-1]))


def stated(part: Envelope) -> Array:
    """Its strongest corner above 0, and its weakest below the ceiling."""
    last = weakest(part.corners)
    return rows_of(part.corners, np.concatenate([np.minimum(last, 1), last]))


def by_claims(grid: Grid, rule: LevelRule, parts: Sequence[Envelope], ceiling: float) -> Envelope:
    """Try every combination of claims. With more than two inputs, that needs fewer levels."""
    if len(parts) <= 2:
        return _every_choice(grid, rule, parts, ceiling)
    options = [alike(grid, rule, parts, ceiling)]
    if (each := atoms_allowed(len(parts))) > 1:
        options.append(_every_choice(grid, rule, [part.coarsened(each) for part in parts], ceiling))
    return least_of(grid, options)


def alike(grid: Grid, rule: LevelRule, parts: Sequence[Envelope], ceiling: float) -> Envelope:
    """Ask every input for the same level, or each for what it states."""
    levels, corners = grid.with_corners([corners_of(rule, parts)], ceiling)
    claims = alike_claims(grid.levels, parts)
    totals: Any = sum(part.on(claim) for part, claim in zip(parts, claims, strict=True))
    met = level_above(levels, rule(claims))
    doubts = _least_doubts(len(levels), met, [totals], [np.arange(len(totals))])
    return Envelope(levels, corners, doubts, Source("alike", parts, rule))


def alike_claims(levels: Array, parts: Sequence[Envelope]) -> list[Array]:
    asked = levels[:, np.newaxis]
    return [stacked(rows_of(p.levels, level_below(p.levels, asked)), stated(p)) for p in parts]


def by_halves(grid: Grid, rule: LevelRule, parts: Sequence[Envelope], ceiling: float) -> Envelope:
    """For an associative rule. Halving rounds to the grid only a few times."""
    if len(parts) > _WIDE:
        wide = _in_rounds(grid, rule, parts, ceiling)
        return least_of(grid, [alike(grid, rule, parts, ceiling), wide])
    if len(parts) == 1:
        return parts[0]
    halves = parts[: len(parts) // 2], parts[len(parts) // 2 :]
    return _every_choice(grid, rule, [by_halves(grid, rule, h, ceiling) for h in halves], ceiling)


def _in_rounds(grid: Grid, rule: LevelRule, parts: Sequence[Envelope], ceiling: float) -> Envelope:
    """Each round is one pass, in which pairs take the place of a sweep's points."""
    # Two equal levels add without rounding.
    doubling = grid.anchor * 2.0 ** (np.arange(-12 * (len(parts).bit_length() + 8), 25) / 12)
    shared = Grid(np.union1d(grid.levels, doubling))
    levels, corners = shared.with_corners([], ceiling)

    def on_shared(part: Envelope) -> Envelope:
        return Envelope(levels, corners, part.on(levels), Source("same", [part]))

    parts = list(map(on_shared, parts))
    while len(parts) > 1:
        pairs = list(zip(parts[::2], parts[1::2], strict=False))
        fixed = [pair for pair in pairs if all(part.doubts.shape[1] == 1 for part in pair)]
        done: dict[tuple[Envelope, ...], Envelope] = {}
        for some in (fixed[start : start + 128] for start in range(0, len(fixed), 128)):
            sides = [
                Envelope(levels, corners, np.hstack([p[k].doubts for p in some])) for k in (0, 1)
            ]
            together = _every_choice(shared, rule, sides, ceiling).on(levels)
            for k, pair in enumerate(some):
                done[pair] = Envelope(
                    levels, corners, together[:, k : k + 1], Source("claims", pair, rule)
                )
        joined = [
            done.get(pair) or on_shared(_every_choice(shared, rule, pair, ceiling))
            for pair in pairs
        ]
        parts = joined + parts[2 * len(pairs) :]
    final, corners = grid.with_corners([], ceiling)
    return Envelope(final, corners, parts[0].on(final), Source("same", parts))


def _every_choice(
    grid: Grid, rule: LevelRule, parts: Sequence[Envelope], ceiling: float
) -> Envelope:
    tables = [table for part in parts for table in (part.levels, part.corners, part.doubts)]
    levels, corners, doubts = recall(_best_choices, (grid, rule, ceiling), parts, tables)
    return Envelope(levels, corners, doubts, Source("claims", parts, rule))


def _best_choices(
    grid: Grid, rule: LevelRule, ceiling: float, parts: Sequence[Envelope]
) -> tuple[Array, Array, Array]:
    points = max(part.doubts.shape[1] for part in parts)
    # Which choices are useful depends on levels and not on doubts, so it is asked again more often.
    stated = [table for part in parts for table in (part.corners, part.atoms.levels)]
    question = grid, rule, ceiling, points > 1
    levels, corners, met, *picks = recall(_useful_choices, question, parts, stated)
    check_size(len(met), points)
    rows = [part.atoms.rows[pick] for part, pick in zip(parts, picks, strict=True)]
    tables: Sequence[Array] = [part.doubts for part in parts]
    tables, spread = without_repeats(tables) if met.shape[1] == 1 else (tables, slice(None))
    return levels, corners, spread_over(_least_doubts(len(levels), met, tables, rows), spread)


def _useful_choices(
    grid: Grid, rule: LevelRule, ceiling: float, is_swept: bool, parts: Sequence[Envelope]
) -> tuple[Any, ...]:
    """The levels and corners, the level that each choice meets, and the atom that it picks of each input."""
    levels, corners = grid.with_corners([corners_of(rule, parts)], ceiling)
    shape = [len(part.atoms.levels) for part in parts]
    check_size(math.prod(shape), levels.shape[1])
    outcomes = rule(crossed([part.atoms.levels for part in parts]))
    if is_swept:
        levels = from_level(levels, outcomes.min())
    met = level_above(levels, outcomes.reshape(math.prod(shape), -1))
    # A choice is idle if a weaker claim on some input meets the same level.
    by_input, useful = met.reshape(*shape, -1), np.ones(shape, bool)
    for axis in range(len(shape)):
        along = by_input.swapaxes(0, axis)
        useful.swapaxes(0, axis)[:-1] &= (along[:-1] != along[1:]).any(axis=-1)
    return levels, corners, met[useful.ravel()], *np.nonzero(useful)


def _least_doubts(count: int, met: Any, tables: Sequence[Array], rows: Sequence[Any]) -> Array:
    """At each level, the least total of the choices that meet it or a stronger one.

    Each choice takes one of the `rows` of each table.
    """
    points = max(table.shape[1] for table in (met, *tables))
    doubts = np.ones((count, points))
    if met.shape[1] == 1 and points > _LONG_ROW:  # a row at a time stays in the processor's cache
        for level, *choice in zip(
            met[:, 0].tolist(), *(some.tolist() for some in rows), strict=True
        ):
            total = reduce(np.add, (table[row] for table, row in zip(tables, choice, strict=True)))
            np.minimum(doubts[level], total, out=doubts[level])
    else:
        totals = reduce(np.add, (table[some] for table, some in zip(tables, rows, strict=True)))
        cells = met
        if points > 1:
            cells, totals = np.broadcast_arrays(met * points + np.arange(points), totals)
        np.minimum.at(doubts.reshape(-1), cells.ravel(), totals.ravel())
    doubts[-1] = 0.0
    return running_least(doubts)

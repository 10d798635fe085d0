"""Chooses a grid that suits one `target.claim`. It serves that doubt alone, so no other figure moves."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.formulas import Vote
from claimbound.propagation.parts import Gate, Leaf, Part, Updated, at_or_beneath

# Sixtieths of a claim add without rounding, and hold the even split among 2 to 6 children.
_SHARES = np.concatenate([np.arange(1, 61) / 60, np.arange(13, 49) / 12])
_PER_DECADE = 12
_MAX_LOG_LEVELS = 160
_MAX_SPECIAL_LEVELS = 48
# Each combination costs the square of the grid's size, so a large argument gets a coarser one.
_FINE_UP_TO = 400


def grid_for(top: Part, level: float) -> Grid:
    parts = _top_down(top)
    if not level or not (top.degree or any(_width(p) > 1 or isinstance(p, Updated) for p in parts)):
        return _grid(np.unique([0.0, level]).tobytes(), level or 1.0, False)
    stated = np.unique(
        [corner for part in parts if isinstance(part, Leaf) for corner in part.corners]
        + [part.limit for part in parts if part.limit is not None]
    )
    fine = sum(isinstance(part, Leaf | Gate) for part in parts) <= _FINE_UP_TO
    lowest, highest = (
        max(level / (1e3 if fine else 1e5) / (1e5 if top.degree else 1), 1e-300),
        max(1.0, *stated, level),
    )
    count = (np.log10(highest) - np.log10(lowest)) * (_PER_DECADE if fine else _PER_DECADE / 2)
    levels: list[Numbers] = [
        [0.0, level],
        np.geomspace(lowest, highest, min(int(count) + 1, _MAX_LOG_LEVELS)),
        stated[:_MAX_SPECIAL_LEVELS],
        _even_splits(parts, level),
    ]
    if fine:
        # What is left for one child when the other takes a claim that it states.
        claims = stated[stated > 0][: _MAX_SPECIAL_LEVELS // 4]
        levels += [level * _SHARES, level - claims[claims < level], level / claims[claims > level]]
    return _grid(np.unique(np.concatenate(levels)).tobytes(), level, not fine)


def _width(part: Part) -> int:
    return len(part.children) * part.copies if isinstance(part, Gate) else 1


@lru_cache(maxsize=16)
def _grid(levels: bytes, anchor: float, is_coarse: bool) -> Grid:
    """Claims that have one grid then share their envelopes."""
    return Grid(np.frombuffer(levels), anchor=anchor, is_coarse=is_coarse)


def _top_down(top: Part) -> list[Part]:
    """Each part at or beneath it, in order of its greatest depth."""
    reached = at_or_beneath(top)
    depths = dict.fromkeys(reached, 0)
    for part in sorted(reached, key=lambda part: -part.position):
        for child in part.children:
            depths[child] = max(depths[child], depths[part] + isinstance(part, Gate))
    return sorted(reached, key=lambda part: (depths[part], part.name, -part.position))


def _even_splits(parts: Sequence[Part], level: float) -> list[float]:
    """The levels that children, and groups of them, get when every gate treats them alike."""
    asked = {parts[0]: {level}}
    found: set[float] = set()
    for part in (part for part in parts if part in asked):
        shares = asked[part]
        if isinstance(part, Gate):
            multiplies = part.dependence in ("independent", "independent-failures", "identical")
            rule = Vote(part.failing, part.beta) if multiplies else None
            splits = [s for y in shares for s in _splits(y, part.failing, _width(part), rule)]
            if len(found.union(*splits)) > _MAX_SPECIAL_LEVELS:
                break
            found, shares = found.union(*splits), {split[0] for split in splits}
        for child in part.children:
            asked.setdefault(child, set()).update(shares)
    return sorted(found)


@lru_cache(maxsize=1024)
def _splits(level: float, failing: int, children: int, rule: Vote | None) -> list[list[float]]:
    """For each rule that may apply: one child's share, then those of the groups made by halving."""
    halves = {(children >> k) + odd for k in range(1, children.bit_length()) for odd in (0, 1)}
    sizes = sorted({1, *halves, *range(1, min(children, 6) + 1)})
    splits = [[level * failing / children * size for size in sizes]]
    if rule and 0 < level < 1:
        low, high = level / (children + 1), 1.0
        for _ in range(12):  # each round narrows the range 32-fold
            trials = np.geomspace(low, high, 33)
            last = min(max(int(np.count_nonzero(rule([trials] * children) <= level)) - 1, 0), 31)
            low, high = float(trials[last]), float(trials[last + 1])
        if failing == 1:
            splits.append([-math.expm1(size * math.log1p(-low)) for size in sizes])
        else:
            splits.append([low**size for size in (sizes if failing == children else [1])])
    return splits

"""Chooses the levels at which doubt is worked out."""

import math
from collections.abc import Iterator

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.keys import Combine, Node
from claimbound.propagation.formulas import Vote

# Sixtieths of a claim add without rounding, and hold the even split among 2 to 6 children.
_SHARES = np.concatenate([np.arange(1, 61) / 60, np.arange(13, 49) / 12])
_PER_DECADE = 12
_MAX_LOG_LEVELS = 160
_MAX_SPECIAL_LEVELS = 48
_MAX_FINE_TARGETS = 3
# Each combination costs the square of the grid's size, so a large case gets a coarser one.
_FINE_UP_TO = 400


def claim_level(node: Node) -> float | None:
    """The level of the node's `target.claim`."""
    return node.target.claim.level if node.target and node.target.claim else None


def stated_levels(node: Node, *, all_claims: bool) -> tuple[float, ...]:
    """The levels that a goal with a belief names itself."""
    levels = [claim_level(node)]
    if all_claims and isinstance(node.belief, WorstCaseBelief):
        levels += [max(limit, node.claim_limit or 0) for limit, _ in node.belief.stated_claims]
    return tuple(level for level in levels if level is not None)


def grid_for(case: Case) -> Array:
    """Only 0, unless some claim has to be shared among children."""
    targets = {
        name: level
        for name, quantity in case.quantities.items()
        if quantity.children and (level := claim_level(case.nodes[name])) is not None
    }
    asked = sorted(set(targets.values()) - {0})
    if not asked:
        return np.zeros(1)
    nodes = [case.nodes[name] for name in case.quantities]
    stated = np.unique(
        [level for node in nodes for level in stated_levels(node, all_claims=True)]
        + [node.claim_limit for node in nodes if node.claim_limit is not None]
    )
    fine = len(nodes) <= _FINE_UP_TO
    lowest, highest = max(asked[0] / (1e3 if fine else 1e5), 1e-300), max(1.0, *stated, *asked)
    count = (np.log10(highest) - np.log10(lowest)) * (_PER_DECADE if fine else _PER_DECADE / 2)
    grid: list[Numbers] = [
        [0.0, *asked],
        np.geomspace(lowest, highest, min(int(count) + 1, _MAX_LOG_LEVELS)),
        stated[:_MAX_SPECIAL_LEVELS],
        _even_splits(case, targets),
    ]
    claims = stated[stated > 0][: _MAX_SPECIAL_LEVELS // 4]
    for level in asked[:_MAX_FINE_TARGETS] if fine else ():
        # What is left for one child when the other takes a claim that it states.
        grid += [level * _SHARES, level - claims[claims < level], level / claims[claims > level]]
    return np.unique(np.concatenate(grid))


def _even_splits(case: Case, targets: dict[str, float]) -> list[float]:
    """The levels that children, and groups of them, get when every gate treats them alike."""
    asked = {name: {level} for name, level in targets.items()}
    found: set[float] = set()
    for name in sorted(case.quantities, key=_depths(case).__getitem__):
        children = case.quantities[name].children
        if name not in asked or not children:
            continue
        combine = case.nodes[name].combine or Combine()
        splits = [split for y in asked[name] for split in _splits(y, combine, len(children))]
        if len(found.union(*splits)) > _MAX_SPECIAL_LEVELS:
            break
        found = found.union(*splits)
        for child in children:
            asked.setdefault(child, set()).update(split[0] for split in splits)
    return sorted(found)


def _depths(case: Case) -> dict[str, tuple[int, str]]:
    depths = dict.fromkeys(case.nodes, 0)
    for name in reversed(list(case.quantities)):
        for child in case.quantities[name].children:
            depths[child] = max(depths[child], depths[name] + 1)
    return {name: (depth, name) for name, depth in depths.items()}


def _splits(level: float, combine: Combine, children: int) -> Iterator[list[float]]:
    """For each rule that may apply: one child's share, then those of the groups made by halving."""
    failing = combine.failures_to_fail(children)
    halves = {(children >> k) + odd for k in range(1, children.bit_length()) for odd in (0, 1)}
    sizes = sorted({1, *halves, *range(1, min(children, 6) + 1)})
    yield [level * failing / children * size for size in sizes]
    if combine.dependence in ("independent", "independent-failures") and 0 < level < 1:
        rule = Vote(failing, float(np.max(combine.beta or 0.0)))
        low, high = level / (children + 1), 1.0
        for _ in range(12):  # each round narrows the range 32-fold
            trials = np.geomspace(low, high, 33)
            last = min(max(int(np.count_nonzero(rule([trials] * children) <= level)) - 1, 0), 31)
            low, high = float(trials[last]), float(trials[last + 1])
        if failing == 1:
            yield [-math.expm1(size * math.log1p(-low)) for size in sizes]
        else:
            yield [low**size for size in (sizes if failing == children else [1])]

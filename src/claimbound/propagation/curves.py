"""Doubt in every claim about a node, and the search for the best way to share a claim out.

A node meets a claim if each child meets a claim of its own and the rule applied to those is no
worse. The doubts in the children's claims then add. The levels tried never depend on any
confidence or evidence, so losing either cannot make the search luckier.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from claimbound.bounds.arithmetic import Array, Numbers, times
from claimbound.propagation.formulas import LevelRule, Sum

Indices = NDArray[np.intp]

# Lets 1e-4 + 2e-4 count as 3e-4.
_ROUNDING = 1 + 1e-13
_MAX_CORNERS = 96
_MAX_CHOICES = 20_000
# A vote costs one combination for each child and each number set aside.
_MAX_VOTE_COMBINATIONS = 400


@dataclass(frozen=True, eq=False)
class Curve:
    """`doubts[..., k]` bounds the chance of exceeding `levels[k]`. Levels rise from 0.

    `corners` are the levels that come from stated claims, where the curve may drop sharply.
    """

    levels: Array
    doubts: Array
    corners: Array
    origin: "Callable[[float], list[tuple[Curve, float]]] | None" = None
    """Gives the claims on other curves from which the doubt at a level came, for `explain`."""

    def at(self, levels: Numbers) -> Numbers:
        """A claim is in no more doubt than any stronger one."""
        if levels is self.levels:
            return self.doubts
        return self.doubts[..., np.searchsorted(self.levels, levels * _ROUNDING, "right") - 1]

    def with_doubts(self, doubts: Numbers) -> "Curve":
        return Curve(self.levels, doubts, self.corners, lambda level: [(self, level)])


@dataclass(frozen=True)
class _Choices:
    """The combinations of children's levels worth trying, grouped by the level that they meet."""

    levels: Array
    corners: Array
    picks: list[Indices]
    group_starts: Indices
    group_levels: Indices


class Search:
    """Combines curves over one shared grid of levels."""

    def __init__(self, grid: Array) -> None:
        self.grid = grid
        self._levels = {np.zeros(1).tobytes(): (grid, np.zeros(1))}
        self._choices: dict[object, _Choices] = {}

    def levels_with(self, corners: Iterable[Numbers]) -> tuple[Array, Array]:
        """The grid with these corners added, and the corners kept."""
        merged = np.unique(np.concatenate([[0.0], *map(np.ravel, corners)]))
        kept = _thin(merged[np.isfinite(merged)], _MAX_CORNERS)
        # Curves with the same corners then share one array, and need no aligning.
        key = kept.tobytes()
        if key not in self._levels:
            self._levels[key] = (np.union1d(self.grid, kept), kept)
        return self._levels[key]

    def constant(self, doubt: Numbers) -> Curve:
        return Curve(self.grid, along_levels(doubt) * np.ones(self.grid.size), np.zeros(1))

    def aligned(self, curves: Sequence[Curve]) -> tuple[Curve, list[Array]]:
        """A curve with levels that suit all of these, and the doubts of each at those levels."""
        first = curves[0]
        if all(curve.levels is first.levels for curve in curves):
            return first, [curve.doubts for curve in curves]
        levels, corners = self.levels_with(curve.corners for curve in curves)
        doubts = [curve.at(levels) for curve in curves]
        return Curve(levels, doubts[0], corners), doubts

    def least(self, curves: Sequence[Curve]) -> Curve:
        common, doubts = self.aligned(curves)

        def origin(level: float) -> list[tuple[Curve, float]]:
            return [(min(curves, key=lambda curve: float(curve.at(level))), level)]

        return Curve(common.levels, reduce(np.minimum, doubts), common.corners, origin)

    def product(self, curves: Sequence[Curve]) -> Curve:
        common, doubts = self.aligned(curves)
        doubt = reduce(times, doubts)
        return Curve(common.levels, doubt, common.corners, lambda y: [(c, y) for c in curves])

    def fold(self, curves: Sequence[Curve], rule: LevelRule, ceiling: float) -> Curve:
        """Apply an associative rule by halves, so that rounding to the grid happens few times."""
        if len(curves) == 1:
            return curves[0]
        half = len(curves) // 2
        halves = [self.fold(part, rule, ceiling) for part in (curves[:half], curves[half:])]
        return self.combine(halves, rule, [ceiling, ceiling])

    def unknown_vote(self, curves: Sequence[Curve], failing: int) -> Curve:
        """Set j children aside, and ask the rest for claims that sum to (`failing` − j) times y."""
        sums = {0: self.constant(0.0)}
        most_aside = min(failing - 1, max(_MAX_VOTE_COMBINATIONS // len(curves), 3))
        for curve in curves:
            kept = {j: self.combine([sums[j], curve], Sum(), [np.inf, 1.0]) for j in sums}
            aside = {j + 1: sums[j] for j in sums if j < most_aside}
            sums = {
                j: self.least([option[j] for option in (kept, aside) if j in option])
                for j in kept | aside
            }
        return self.least([self._divided(total, failing - j) for j, total in sums.items()])

    def _divided(self, curve: Curve, divisor: int) -> Curve:
        levels, corners = self.levels_with([curve.corners / divisor])
        return Curve(levels, curve.at(levels * divisor), corners, lambda y: [(curve, y * divisor)])

    def combine(self, curves: Sequence[Curve], rule: LevelRule, ceilings: Sequence[float]) -> Curve:
        """The least total doubt with which the children's claims meet each level.

        A child may also be asked for nothing, which means its ceiling, in no doubt.
        """
        key = (rule, *ceilings, *(curve.corners.tobytes() for curve in curves))
        if key not in self._choices:
            if len(self._choices) > 256:
                self._choices.clear()
            self._choices[key] = self._choose(curves, rule, ceilings)
        choices = self._choices[key]

        def totals() -> Numbers:
            return sum(
                np.concatenate([curve.doubts, np.zeros_like(curve.doubts[..., :1])], -1)[..., picks]
                for curve, picks in zip(curves, choices.picks, strict=True)
            )

        def origin(level: float) -> list[tuple[Curve, float]]:
            met = np.count_nonzero(choices.levels[choices.group_levels] <= level * _ROUNDING)
            end = choices.group_starts[met] if met < choices.group_starts.size else None
            chosen = [picks[np.argmin(totals()[:end])] for picks in choices.picks]
            pairs = zip(curves, chosen, strict=True)
            return [(curve, curve.levels[k]) for curve, k in pairs if k < curve.levels.size]

        best = np.minimum.reduceat(totals(), choices.group_starts, axis=-1)
        doubts = np.ones((*best.shape[:-1], choices.levels.size))
        doubts[..., choices.group_levels] = np.minimum(best, 1.0)
        return Curve(
            choices.levels, np.minimum.accumulate(doubts, axis=-1), choices.corners, origin
        )

    def _choose(
        self, curves: Sequence[Curve], rule: LevelRule, ceilings: Sequence[float]
    ) -> _Choices:
        options = [
            np.minimum(np.append(curve.levels, ceiling), ceiling)
            for curve, ceiling in zip(curves, ceilings, strict=True)
        ]

        def outcome(picks: Sequence[Indices]) -> Numbers:
            return rule([option[pick] for option, pick in zip(options, picks, strict=True)])

        stated = [np.searchsorted(curve.levels, curve.corners) for curve in curves]
        levels, corners = self.levels_with([outcome(_every_combination(stated))])

        def level_met(picks: Sequence[Indices]) -> Numbers:
            return np.searchsorted(levels * _ROUNDING, outcome(picks))

        if len(curves) == 2:
            met = level_met(np.ix_(*(np.arange(option.size) for option in options)))
            # A pair is idle if a weaker claim on either child meets the same level.
            useful = np.ones(met.shape, bool)
            useful[:-1] &= met[:-1] != met[1:]
            useful[:, :-1] &= met[:, :-1] != met[:, 1:]
            picks = list(np.nonzero(useful))
        else:
            or_nothing = [
                np.append(some, c.levels.size) for some, c in zip(stated, curves, strict=True)
            ]
            at_corners, weakest = _every_combination(or_nothing), [some[-1:] for some in stated]
            spread = _every_combination([np.arange(option.size) for option in options])
            equal = [np.searchsorted(c.levels, self.grid * _ROUNDING, "right") - 1 for c in curves]
            picks = [
                np.concatenate(some)
                for some in zip(at_corners, weakest, spread, equal, strict=True)
            ]
        met = level_met(picks)
        order = np.argsort(met, kind="stable")[: np.count_nonzero(met < levels.size)]
        group_levels, group_starts = np.unique(met[order], return_index=True)
        return _Choices(levels, corners, [p[order] for p in picks], group_starts, group_levels)


def along_levels(value: Numbers) -> Numbers:
    return np.asarray(value, float)[..., np.newaxis]


def _every_combination(axes: Sequence[Indices]) -> list[Indices]:
    """Every combination of one index from each axis, thinned to a workable number."""
    each = int(_MAX_CHOICES ** (1 / len(axes)))
    if each < 3:  # too many children: try all at the first, and all at the last
        return [axis[[0, -1]] for axis in axes]
    return [grid.ravel() for grid in np.meshgrid(*(_thin(axis, each) for axis in axes))]


def _thin(values: Numbers, most: int) -> Numbers:
    """Keeps the first and the last two, so that 0 and the weakest stated claim are never lost."""
    if values.size <= most:
        return values
    return values[np.append(np.linspace(0, values.size - 2, most - 1).round().astype(int), -1)]

"""The bounds that one node carries, and each rule applied to all of them at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Numbers, Unit, mission_failure_at, over, times
from claimbound.propagation.curves import Curve, Search, along_levels
from claimbound.propagation.rules import (
    Independent,
    Product,
    Sum,
    independent_bound,
    series_bound,
    unknown_bound,
)


class Figures(NamedTuple):
    """Upper bounds, each from its own worst case. One that nothing needs is None."""

    mean: Numbers
    mission: Numbers
    square: Numbers
    doubt: Any  # a Curve, or None


@dataclass(frozen=True, eq=False)
class Calculus:
    """The rules for nodes of one unit, computing only the measures that are wanted there."""

    unit: Unit
    mission_length: Numbers | None
    constant_rate: bool
    wants_square: bool
    search: Search | None

    @property
    def ceiling(self) -> float:
        return CEILING[self.unit]

    def event(self, chance: Numbers) -> Figures:
        """Something that fails outright with this chance, and otherwise never."""
        return self._build(
            times(chance, self.ceiling),
            mission=lambda: chance,
            square=lambda: chance,
            doubt=lambda search: search.constant(chance),
        )

    def series(self, parts: Sequence[Figures]) -> Figures:
        return self._build(
            series_bound([part.mean for part in parts], self.ceiling),
            mission=lambda: series_bound([part.mission for part in parts]),
            square=lambda: _square_bound(parts, 1),
            doubt=lambda search: search.fold([part.doubt for part in parts], Sum(), self.ceiling),
        )

    def unknown(self, parts: Sequence[Figures], failing: int) -> Figures:
        if failing == 1:
            return self.series(parts)

        def doubt(search: Search) -> Curve:
            curves = [part.doubt for part in parts]
            if failing == len(parts):
                return search.least(curves)
            return search.unknown_vote(curves, failing)

        return self._build(
            unknown_bound([part.mean for part in parts], failing),
            mission=lambda: unknown_bound([part.mission for part in parts], failing),
            square=lambda: _square_bound(parts, failing),
            doubt=doubt,
        )

    def independent(self, parts: Sequence[Figures], failing: int) -> Figures:
        means = [part.mean for part in parts]

        def doubt(search: Search) -> Curve:
            curves = [part.doubt for part in parts]
            if failing == 1:
                return search.fold(
                    curves, Independent(1) if self.unit == "pfd" else Sum(), self.ceiling
                )
            if failing == len(parts):
                return search.least([search.fold(curves, Product(), 1.0), search.product(curves)])
            return search.combine(curves, Independent(failing), [1.0] * len(parts))

        return self._build(
            independent_bound(means, failing) if self.unit == "pfd" else sum(means),
            mission=lambda: independent_bound([part.mission for part in parts], failing),
            doubt=doubt,
        )

    def common_cause(
        self, parts: Sequence[Figures], failing: int, beta: Numbers, channels: Sequence[Figures]
    ) -> Figures:
        """Independent but for a share `beta`, taken of the whole `channels`, shared parts and all."""
        worst_channel = reduce(np.maximum, [channel.mean for channel in channels])
        separate = independent_bound([part.mean for part in parts], failing)

        def doubt(search: Search) -> Curve:
            rule, ceilings = Independent(failing, float(np.max(beta))), [1.0] * len(parts)
            options = [search.combine([channel.doubt for channel in channels], rule, ceilings)]
            if failing == len(parts):
                options.append(search.product([part.doubt for part in parts]))
            return search.least(options)

        return self._build(np.minimum(1.0, separate + times(beta, worst_channel)), doubt=doubt)

    def possibly_perfect(self, a: Figures, b: Figures) -> Figures:
        """The pair can fail only if one channel fails and the other is faulty."""
        a_faulty, b_faulty = a.doubt.doubts[..., 0], b.doubt.doubts[..., 0]
        return self._build(
            np.minimum(times(a.mean, b_faulty), times(b.mean, a_faulty)),
            mission=lambda: np.minimum(times(a.mission, b_faulty), times(b.mission, a_faulty)),
            doubt=lambda search: search.product([a.doubt, b.doubt]),
        )

    def independent_failures(self, a: Figures, b: Figures) -> Figures:
        """E[P_A·P_B] ≤ √(E[P_A²]·E[P_B²]), by the Cauchy–Schwarz inequality."""
        return self._build(
            times(np.sqrt(a.square), np.sqrt(b.square)),
            doubt=lambda search: search.fold([a.doubt, b.doubt], Product(), 1.0),
        )

    def unprotected(self, demands: Figures) -> Figures:
        """Every accident needs a demand."""
        return self._build(
            demands.mean, mission=lambda: demands.mission, doubt=lambda _: demands.doubt
        )

    def protected(self, demands: Figures, protection: Figures) -> Figures:
        curves = [demands.doubt, protection.doubt]
        return self._build(
            times(demands.mean, protection.mean),
            doubt=lambda search: search.combine(curves, Product(), [np.inf, 1.0]),
        )

    def from_probability_rule(
        self, parts: Sequence[Figures], rule: Callable[[Sequence[Numbers]], Numbers]
    ) -> Figures:
        """A rule for independent events, which holds for one demand and for the mission alike."""
        return self._build(
            rule([part.mean for part in parts]), mission=lambda: rule([p.mission for p in parts])
        )

    def least(self, options: Sequence[Figures]) -> Figures:
        """Each option is a valid bound, so the least of each measure is."""
        if len(options) == 1:
            return options[0]
        means, missions, squares, curves = zip(*options, strict=True)
        return Figures(
            reduce(np.minimum, means),
            None if self.mission_length is None else reduce(np.minimum, missions),
            reduce(np.minimum, squares) if self.wants_square else None,
            self.search.least(curves) if self.search else None,
        )

    def greatest(self, one: Figures, other: Figures) -> Figures:
        return self.mixed([one, other], lambda bounds, _: np.maximum(*bounds))

    def mixed(
        self, options: Sequence[Figures], mix: Callable[[list[Numbers], bool], Numbers]
    ) -> Figures:
        """Apply `mix` to each measure. Its flag says that the last axis runs over levels."""

        def doubt(search: Search) -> Curve:
            common, doubts = search.aligned([option.doubt for option in options])
            return common.with_doubts(np.minimum(1.0, mix(list(doubts), True)))

        return self._build(
            np.minimum(self.ceiling, mix([option.mean for option in options], False)),
            mission=lambda: mix([option.mission for option in options], False),
            square=lambda: mix([option.square for option in options], False),
            doubt=doubt,
        )

    def unless(self, figures: Figures, chance: Numbers) -> Figures:
        """The figures hold, except that with this chance the node fails outright."""

        def mix(bounds: list[Numbers], over_levels: bool) -> Numbers:
            weight = along_levels(chance) if over_levels else chance
            return times(1.0 - weight, bounds[0]) + times(weight, bounds[1])

        return self.mixed([figures, self.event(1.0)], mix)

    def limited(self, figures: Figures, limit: Numbers) -> Figures:
        """Claim nothing better than `limit`, in any measure."""
        mean, mission, square, curve = figures
        if self.mission_length is not None:
            mission = np.maximum(mission, self._mission_at(limit))
        if self.wants_square:
            square = np.maximum(square, times(limit, limit))
        if self.search:
            too_good = curve.levels < along_levels(limit) * (1 - 1e-13)
            curve = curve.with_doubts(np.where(too_good, 1.0, curve.doubts))
        return Figures(np.maximum(mean, limit), mission, square, curve)

    def tightened(self, figures: Figures) -> Figures:
        """Add what follows from the mean alone."""
        return self._build(
            figures.mean, lambda: figures.mission, lambda: figures.square, lambda _: figures.doubt
        )

    def _build(
        self,
        mean: Numbers,
        mission: Callable[[], Numbers] = lambda: 1.0,
        square: Callable[[], Numbers] = lambda: 1.0,
        doubt: Callable[[Search], Curve] = lambda search: search.constant(1.0),
    ) -> Figures:
        """Each measure is also bounded by the mean: by Jensen, by p² ≤ p, and by Markov."""
        curve = None
        if self.search:
            curve = doubt(self.search)
            markov = over(along_levels(mean), curve.levels)
            curve = curve.with_doubts(np.minimum(curve.doubts, markov))
        return Figures(
            mean,
            None if self.mission_length is None else np.minimum(mission(), self._mission_at(mean)),
            np.minimum(square(), mean) if self.wants_square else None,
            curve,
        )

    def _mission_at(self, mean: Numbers) -> Numbers:
        if self.constant_rate:
            return mission_failure_at(mean, self.mission_length, self.unit)
        return np.minimum(1.0, times(mean, self.mission_length))


def _square_bound(parts: Sequence[Figures], failing: int) -> Numbers:
    """The rule is a sum over some of the parts, so Minkowski's inequality carries it to √E[P²]."""
    root = unknown_bound([np.sqrt(part.square) for part in parts], failing)
    return times(root, root)

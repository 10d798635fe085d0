"""Separate arguments for one claim about one thing. There is one true P, so they never multiply.

Each leg's bounds hold, so the best stands, in each measure and at each level.

If whether the legs' assumptions hold is independent, put the legs in order, and give each outcome to the
first leg that holds in it. A leg that holds with a chance of c, and so gets outcomes of total chance w,
adds at most w·y, where y is its strongest certain claim. It also adds at most c·b, where b is its bound when
it holds. It may add more than w·b, since its own doubt may fall just where the earlier legs fail.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers, as_plain, least, times
from claimbound.propagation.envelopes.combining import levelwise
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.envelopes.tables import as_number
from claimbound.propagation.formulas import product
from claimbound.propagation.rules.best import Best
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.step import Step, fractions

# Finding the best order takes 2^N steps. More legs are taken in order of id.
MAX_ORDERED_LEGS = 8


@dataclass(eq=False, repr=False)
class BestLeg(Best):
    by_envelope = ("mean", "mission")

    def mission_at(self, mean: Numbers) -> Numbers:
        return Step.mission_at(self, mean)

    def shares(self) -> Sequence[float]:
        best = int(np.argmin(self.means))
        return [float(index == best) for index in range(len(self.inputs))]


@dataclass(eq=False, repr=False)
class IndependentLegs(Step):
    """Its inputs are each leg when its own assumptions hold, and then the chance for each that they do not."""

    @property
    def legs(self) -> Sequence[Step]:
        return self.inputs[: len(self.inputs) // 2]

    @property
    def doubts(self) -> list[Numbers]:
        return [one.chance for one in self.inputs[len(self.legs) :] if isinstance(one, Outright)]

    @property
    def certain(self) -> list[Numbers]:
        return [as_number(leg.envelope(BASE).highest) for leg in self.legs]

    def bound_mean(self) -> Numbers:
        return self._bound(self.means, lambda y: y, self.ceiling)

    def bound_mission(self) -> Numbers:
        return self._bound(self.missions, self.mission_at, 1.0)

    def bound_square(self) -> Numbers:
        return self._bound(self.squares, lambda y: times(y, y), 1.0)

    def bound_envelope(self, grid: Grid) -> Envelope:
        def mix(doubts: list[Array]) -> Array:
            return np.asarray(share_out(doubts, [(d > 0) * 1.0 for d in doubts], self.doubts, 1.0))

        mixed = levelwise(grid, [leg.envelope(grid) for leg in self.legs], mix)
        doubts = mixed.doubts * (mixed.levels < self.ceiling)
        return Envelope(mixed.levels, mixed.corners, doubts, mixed.source)

    def is_uncertain(self) -> bool:
        return True

    def shares(self) -> Sequence[float]:
        """Every leg's assumptions have a hand in the chance that none holds."""
        none = fractions([times(product(self.doubts), self.ceiling)], self.mean)[0]
        best = int(np.argmin([leg.mean for leg in self.legs]))
        count = len(self.legs)
        return [(1 - none) * (index == best) for index in range(count)] + [none] * count

    def _bound(
        self, bounds: Sequence[Numbers], loss: Callable[[Numbers], Numbers], worst: float
    ) -> Numbers:
        return as_plain(share_out(bounds, list(map(loss, self.certain)), self.doubts, worst))


def share_out(
    bounds: Sequence[Numbers], certain: Sequence[Numbers], doubts: Sequence[Numbers], worst: float
) -> Numbers:
    """The total in the best order of the legs, with the worst where none holds."""
    return least(worst, _added_up(bounds, certain, doubts) + times(product(doubts), worst))


def _added_up(
    bounds: Sequence[Numbers], certain: Sequence[Numbers], doubts: Sequence[Numbers]
) -> Numbers:
    count = len(doubts)

    def added(leg: int, earlier: int) -> Numbers:
        holds = 1.0 - doubts[leg]
        first = product([holds, *(doubts[k] for k in range(count) if earlier >> k & 1)])
        return least(times(first, certain[leg]), times(holds, bounds[leg]))

    if count > MAX_ORDERED_LEGS:
        best: list[Numbers] = [sum(added(leg, (1 << leg) - 1) for leg in range(count))]
    else:  # best[s] covers the orders that put the set s first
        best = [0.0]
        for placed in range(1, 1 << count):
            ways = ((leg, placed ^ 1 << leg) for leg in range(count) if placed >> leg & 1)
            best.append(reduce(least, (best[rest] + added(leg, rest) for leg, rest in ways)))
    return best[-1]


def leg_order(
    bounds: Sequence[float], certain: Sequence[float], doubts: Sequence[float]
) -> list[int]:
    """The order that `share_out` finds, for single values."""
    legs = list(range(len(doubts)))
    if not 1 < len(legs) <= MAX_ORDERED_LEGS:
        return legs

    def total(first: int) -> float:
        rest = [k for k in legs if k != first]
        later = [[values[k] for k in rest] for values in (bounds, certain, doubts)]
        own = times(1.0 - doubts[first], min(bounds[first], certain[first]))
        return float(
            own + _added_up(later[0], [times(doubts[first], y) for y in later[1]], later[2])
        )

    first = min(legs, key=total)
    rest = [k for k in legs if k != first]
    scaled = [times(doubts[first], certain[k]) for k in rest]
    after = leg_order([bounds[k] for k in rest], scaled, [doubts[k] for k in rest])
    return [first, *(rest[k] for k in after)]

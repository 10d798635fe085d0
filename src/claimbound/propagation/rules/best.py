"""The best of several ways to bound one thing. Each is valid, so the least of each measure is."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Numbers, least
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class Best(Step):
    def bound_mean(self) -> Numbers:
        return reduce(least, self.means)

    def bound_mission(self) -> Numbers:
        return reduce(least, self.missions)

    def bound_square(self) -> Numbers:
        return reduce(least, self.squares)

    def bound_doubt(self, search: Search) -> Curve:
        return search.least(self.curves(search))

    def shares(self) -> Sequence[float]:
        best = np.argmin(self.means)
        return [float(index == best) for index in range(len(self.inputs))]


@dataclass(eq=False, repr=False)
class BestRoute(Best):
    """The best of a gate's routes. The first credits nothing."""

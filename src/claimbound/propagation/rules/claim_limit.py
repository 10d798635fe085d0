"""A claim limit: no figure is better than if the pfd or rate were exactly at the limit.

It only ever raises a bound, so it is safe. It is policy, and says nothing of the true value.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.curves import Curve, Search, along_levels
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class AtLimit(Step):
    """The figures of something that is exactly at the part's limit."""

    def bound_mean(self) -> Numbers:
        return self.part.limit

    def bound_square(self) -> Numbers:
        return times(self.part.limit, self.part.limit)

    def bound_doubt(self, search: Search) -> Curve:
        levels, corners = search.levels_with([self.part.limit])
        return Curve(levels, (levels < along_levels(self.part.limit) * (1 - 1e-13)) * 1.0, corners)


@dataclass(eq=False, repr=False)
class Limited(Step):
    """Its inputs are the figure, and the best that may be claimed."""

    def bound_mean(self) -> Numbers:
        return np.maximum(*self.means)

    def bound_mission(self) -> Numbers:
        return np.maximum(*self.missions)

    def bound_square(self) -> Numbers:
        return np.maximum(*self.squares)

    def bound_doubt(self, search: Search) -> Curve:
        curve, floor = self.curves(search)
        return curve.with_doubts(np.maximum(curve.doubts, floor.at(curve.levels)))

    def shares(self) -> Sequence[float]:
        binds = self.inputs[1].mean >= self.inputs[0].mean
        return [float(not binds), float(binds)]

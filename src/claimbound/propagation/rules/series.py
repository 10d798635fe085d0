"""Series, whatever the dependence: it fails if any of its inputs does.

P ≤ ΣPᵢ, by the union bound, which is attained when no two fail on the same demand. That is linear,
so it holds for means, and the same argument holds for missions. Minkowski's inequality carries it to
√E[P²]. If each input meets a claim then the whole meets their sum, so the doubts in those claims add.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import Sum, series_bound
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class Series(Step):
    def bound_mean(self) -> Numbers:
        return series_bound(self.means, self.ceiling)

    def bound_mission(self) -> Numbers:
        return series_bound(self.missions)

    def bound_square(self) -> Numbers:
        root = series_bound([np.sqrt(square) for square in self.squares])
        return times(root, root)

    def bound_doubt(self, search: Search) -> Curve:
        return search.fold(self.curves(search), Sum(), self.ceiling)

    def shares(self) -> Sequence[float]:
        return fractions(self.means)

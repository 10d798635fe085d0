"""A vote, whatever the dependence: it fails if `failing` of its inputs do.

Set any j inputs aside. At least `failing` − j of the rest must fail, so by Markov's inequality P is at
most their sum over `failing` − j. The best j is exact. Each such sum is linear, so it holds for means,
and the same argument holds for missions. Minkowski's inequality carries it to √E[P²].
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import unknown_bound
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class UnknownVote(Step):
    failing: int

    def bound_mean(self) -> Numbers:
        return unknown_bound(self.means, self.failing)

    def bound_mission(self) -> Numbers:
        return unknown_bound(self.missions, self.failing)

    def bound_square(self) -> Numbers:
        root = unknown_bound([np.sqrt(square) for square in self.squares], self.failing)
        return times(root, root)

    def bound_doubt(self, search: Search) -> Curve:
        if self.failing == len(self.inputs):
            return search.least(self.curves(search))
        return search.unknown_vote(self.curves(search), self.failing)

    def shares(self) -> Sequence[float]:
        """Those that are set aside have none."""
        means, order = np.array(self.means, float), np.argsort(self.means, kind="stable")
        aside = (
            self.failing
            - 1
            - np.argmin(np.cumsum(means[order])[-self.failing :] / np.arange(1, self.failing + 1))
        )
        means[order[len(order) - aside :]] = 0.0
        return fractions(means.tolist())

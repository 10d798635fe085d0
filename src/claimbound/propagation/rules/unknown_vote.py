"""A vote, whatever the dependence: it fails if `failing` of its inputs do.

Set any j inputs aside. At least `failing` − j of the rest must fail, so by Markov's inequality P is at
most their sum over `failing` − j. The best j is exact. Each such sum is linear, so it holds for means,
and the same argument holds for missions. Minkowski's inequality carries it to √E[P²].

It holds for the true pfds too, so claims can be shared out by it. The envelope that this gives can
beat the means, since the best inputs need not be the same ones whatever the truth is.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.envelopes.claims import by_claims
from claimbound.propagation.envelopes.combining import least_of
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.formulas import Scaled, unknown_bound
from claimbound.propagation.rules.screening import may_gain
from claimbound.propagation.rules.step import VoteStep, fractions

# The envelope costs one combination for each input and each number set aside.
_MAX_COMBINATIONS = 400


@dataclass(eq=False, repr=False)
class UnknownVote(VoteStep):
    by_envelope = ("mean", "mission")

    def bound_mean(self) -> Numbers:
        return unknown_bound(self.means, self.failing)

    def bound_mission(self) -> Numbers:
        return unknown_bound(self.missions, self.failing)

    def bound_square(self) -> Numbers:
        root = unknown_bound([np.sqrt(square) for square in self.squares], self.failing)
        return times(root, root)

    def bound_envelope(self, grid: Grid) -> Envelope:
        parts = self.envelopes(grid)
        if self.failing == len(parts):
            return least_of(grid, parts)
        # sums[j] is for the inputs so far, with j of them set aside.
        sums = {0: Envelope.below(grid, np.inf, 0.0, 0.0)}
        most_aside = min(self.failing - 1, max(_MAX_COMBINATIONS // len(parts), 3))
        for part in parts:
            kept = {j: by_claims(grid, sum, [sums[j], part], np.inf) for j in sums}
            aside = {j + 1: sums[j] for j in sums if j < most_aside}
            sums = {
                j: least_of(grid, [way[j] for way in (kept, aside) if j in way])
                for j in kept | aside
            }
        shared_out = [by_claims(grid, Scaled(1 / (self.failing - j)), [sums[j]], 1.0) for j in sums]
        return least_of(grid, shared_out)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        return super().expected(loss, to_beat) if may_gain(self, loss, to_beat) else to_beat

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

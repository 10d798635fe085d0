"""Series, whatever the dependence: it fails if any of its inputs does.

P ≤ ΣPᵢ, by the union bound, which is attained when no two fail on the same demand. That is linear,
so it holds for means, and the same argument holds for missions. Minkowski's inequality carries it to
√E[P²]. If each input meets a claim then the whole meets their sum, so the doubts in those claims add.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.envelopes.claims import by_halves
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.formulas import series_bound
from claimbound.propagation.rules.step import Step, fractions

# A sum of small chances is nearly exact, so the costly envelope is not used to go below this.
LIKELY = 1 / 3
_MOST_INPUTS = 64


@dataclass(eq=False, repr=False)
class Series(Step):
    by_envelope = ("mission",)

    def bound_mean(self) -> Numbers:
        return series_bound(self.means, self.ceiling)

    def bound_mission(self) -> Numbers:
        return series_bound(self.missions)

    def bound_square(self) -> Numbers:
        root = series_bound([np.sqrt(square) for square in self.squares])
        return times(root, root)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return by_halves(grid, sum, self.envelopes(grid), self.ceiling)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        if len(self.inputs) > _MOST_INPUTS or np.all(to_beat <= LIKELY):
            return 1.0
        return np.maximum(super().expected(loss, to_beat), LIKELY)

    def shares(self) -> Sequence[float]:
        return fractions(self.means)

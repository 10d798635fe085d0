"""A claim limit: no figure is better than if the pfd or rate were exactly at the limit.

It only ever raises a bound, so it is safe. It is policy, and says nothing of the true value.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.envelopes.combining import levelwise
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class AtLimit(Step):
    """The figures of something that is exactly at the part's limit."""

    obeys_markov = True

    def bound_mean(self) -> Numbers:
        return self.part.limit

    def bound_square(self) -> Numbers:
        return times(self.part.limit, self.part.limit)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return Envelope.below(grid, self.ceiling, self.part.limit, 1.0)


@dataclass(eq=False, repr=False)
class Limited(Step):
    """Its inputs are the figure, and the best that may be claimed."""

    obeys_markov = True

    def bound_mean(self) -> Numbers:
        return np.maximum(*self.means)

    def bound_mission(self) -> Numbers:
        return np.maximum(*self.missions)

    def bound_square(self) -> Numbers:
        return np.maximum(*self.squares)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return levelwise(grid, self.envelopes(grid), lambda doubts: np.maximum(*doubts), "greatest")

    def shares(self) -> Sequence[float]:
        binds = self.inputs[1].mean >= self.inputs[0].mean
        return [float(not binds), float(binds)]

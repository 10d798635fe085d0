"""The best of several ways to bound one thing. Each is valid, so the least of each measure is."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from claimbound.bounds.arithmetic import DUST, Numbers, least
from claimbound.propagation.envelopes.combining import least_of
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class Best(Step):
    obeys_markov = True

    def mission_at(self, mean: Numbers) -> Numbers:
        return 1.0  # the input with the least mean has used it already

    def bound_mean(self) -> Numbers:
        return reduce(least, self.means)

    def bound_mission(self) -> Numbers:
        return reduce(least, self.missions)

    def bound_square(self) -> Numbers:
        return reduce(least, self.squares)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return least_of(grid, self.envelopes(grid))

    def shares(self) -> Sequence[float]:
        best = max(k for k, mean in enumerate(self.means) if mean <= self.mean * (1 + DUST))
        return [float(index == best) for index in range(len(self.inputs))]


@dataclass(eq=False, repr=False)
class BestRoute(Best):
    """The best of a gate's routes. The first credits nothing."""

"""A rate of demands, and a protection that must meet them.

Every accident needs a demand, so whatever the dependence the figures are at most those of the demands.
With independence the true rate is λ·P, and independent errors let its mean factor. They also
let the two envelopes be gone through together, which bounds the doubt, and the mission if the demands
are Poisson.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.envelopes.claims import corners_of
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.envelopes.joint import Joint
from claimbound.propagation.formulas import product
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class Unprotected(Step):
    """Its inputs are the demands and the protection, which gets no credit."""

    def bound_mean(self) -> Numbers:
        return self.inputs[0].mean

    def bound_mission(self) -> Numbers:
        return self.inputs[0].mission

    def bound_envelope(self, grid: Grid) -> Envelope:
        return self.inputs[0].envelope(grid)

    def shares(self) -> Sequence[float]:
        return [1.0, 0.0]


@dataclass(eq=False, repr=False)
class Protected(Step):
    by_envelope, is_joint = ("mission",), True

    def bound_mean(self) -> Numbers:
        return times(*self.means)

    def bound_envelope(self, grid: Grid) -> Envelope:
        parts = self.envelopes(grid)
        return Joint(product, parts).envelope(grid, corners_of(product, parts), self.ceiling)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        return Joint(product, self.envelopes(BASE)).expected(loss, self.part.mission_length)

    def shares(self) -> Sequence[float]:
        return [1.0, 1.0]

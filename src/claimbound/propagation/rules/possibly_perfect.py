"""A pair whose errors of assessment are independent, though its failures may not be.

It can fail only if one channel fails and the other has a fault, and independent errors let that
expectation factor, for one demand or for a mission. P ≤ min(P_A, P_B), so the doubts multiply
at every level. That envelope credits a channel for being small, as well as for being perfect.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.envelopes.combining import product_of
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class PossiblyPerfect(Step):
    by_envelope = ("mean", "mission")

    @property
    def faulty(self) -> list[Numbers]:
        return [envelope.at(0.0) for envelope in self.envelopes(BASE)]

    def bound_mean(self) -> Numbers:
        return self._rule(*self.means)

    def bound_mission(self) -> Numbers:
        return self._rule(*self.missions)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return product_of(grid, self.envelopes(grid))

    def shares(self) -> Sequence[float]:
        return [1.0, 1.0]

    def _rule(self, a: Numbers, b: Numbers) -> Numbers:
        a_faulty, b_faulty = self.faulty
        return least(times(a, b_faulty), times(b, a_faulty))

"""A rate of dangerous failures, and a proof test that finds them.

At a time t since its test, and t′ since its overhaul, the part is failed only if it has failed in the last

    e = (1 − diagnosed)·(coverage·t + (1 − coverage)·t′) + repair

hours, in effect, so with a chance of at most λ·e. Whatever the phases, t and t′ are each spread evenly over
their cycle, and any summary of e is greatest when they rise together. So P ≤ min(1, λ·that summary).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers, as_plain, least
from claimbound.case.keys import ProofTest
from claimbound.propagation.clocks import PEAK, Clock
from claimbound.propagation.envelopes.claims import by_claims
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.formulas import ScaledChance
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class ProofTested(Step):
    """Its input is the rate."""

    own_clock: Clock
    hours: Numbers
    """The clock's summary of e."""

    by_envelope = ("mean", "mission")

    def find_clock(self) -> Clock:
        return self.own_clock

    @property
    def rule(self) -> ScaledChance:
        return ScaledChance(self.hours)

    def bound_mean(self) -> Numbers:
        return self.rule(self.means)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return by_claims(grid, self.rule, self.envelopes(grid), 1.0)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        def of_rate(rates: Array) -> Array:
            return loss(self.rule([rates]))

        return self.inputs[0].envelope(BASE).expected(of_rate)

    def shares(self) -> Sequence[float]:
        return [1.0]


@dataclass(eq=False, repr=False)
class AtPeak(Step):
    """Its input is the same part at its peak, which no other summary exceeds."""

    own_clock: Clock

    obeys_markov = True

    def find_clock(self) -> Clock:
        return self.own_clock

    def bound_mean(self) -> Numbers:
        return self.inputs[0].mean

    def bound_envelope(self, grid: Grid) -> Envelope:
        return self.inputs[0].envelope(grid)

    def shares(self) -> Sequence[float]:
        return [1.0]


def hours_exposed(test: ProofTest, clock: Clock, mission_hours: Numbers) -> Numbers:
    """The clock's summary of e, as it rises evenly to its peak."""
    peak, rise = test.repair, 0.0
    for share, cycle in ((test.coverage, test.interval), (1 - test.coverage, test.overhaul)):
        if cycle is not None:
            longest = (1 - test.diagnosed) * share * cycle
            # A mission that is not whole cycles may take in the worst of each.
            cycles = mission_hours / cycle if clock.over_mission else 1.0
            peak, rise = (
                peak + longest,
                rise + longest * least(1.0, cycles / np.ceil(cycles * (1 - 1e-12))),
            )
    if clock == PEAK:
        return peak
    with np.errstate(all="ignore"):
        fall, power = least(1.0, np.divide(rise, peak)), clock.power
        mean_power = -np.expm1((power + 1) * np.log1p(-fall)) / ((power + 1) * fall)
        return as_plain(peak * np.where(fall > 0, mean_power ** (1 / power), 1.0))

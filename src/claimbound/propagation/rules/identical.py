"""Copies of one channel. One doubt covers them all, so they have the same true pfd P.

Given P they fail independently, apart from a beta factor, so the gate's pfd is h(P) = vote(P, …, P) + β·P.
That rises with P, so its envelope is h of the child's, and its mean is at most E h(Q). If the copies age,
the vote is at most C(N, f)·P^f, for the child's clock of f times the power, by Hölder's inequality.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers, least, times
from claimbound.propagation.envelopes.claims import by_claims
from claimbound.propagation.envelopes.combining import least_of
from claimbound.propagation.envelopes.envelope import Envelope, LevelRule, Loss, Source
from claimbound.propagation.envelopes.grid import FINE, Grid
from claimbound.propagation.formulas import Scaled, ScaledChance, VoteOfCopies
from claimbound.propagation.rules.step import VoteStep


@dataclass(eq=False, repr=False)
class OfOneChannel(VoteStep):
    """A rising function of one channel's true pfd."""

    @property
    def rule(self) -> LevelRule:
        raise NotImplementedError

    def bound_envelope(self, grid: Grid) -> Envelope:
        return by_claims(grid, self.rule, self.envelopes(grid), 1.0)

    def shares(self) -> Sequence[float]:
        return [1.0]

    @property
    def common_share(self) -> Numbers:
        """β. A common failure lasts until enough copies are tested, which staggering delays in a minority vote."""
        gate = self.part
        is_prompt = self.failing in (1, gate.copies) or (
            2 * self.failing > gate.copies and not gate.children[0].multiplies
        )
        return times(
            gate.beta, 1.0 if is_prompt or not self.inputs[0].varies else gate.copies / self.failing
        )


@dataclass(eq=False, repr=False)
class Copies(OfOneChannel):
    """The vote alone."""

    by_envelope, is_joint = ("mean", "mission"), True

    @property
    def rule(self) -> VoteOfCopies:
        return VoteOfCopies(self.vote([self.inputs[0]] * self.part.copies), self.part.copies)

    def bound_mean(self) -> Numbers:
        moment = self.inputs[0].mean if self.failing == 1 else self.inputs[0].square
        return least(1.0, times(float(math.comb(self.part.copies, self.failing)), moment))

    def is_uncertain(self) -> bool:
        return True  # it always needs the envelope

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        def of_one(pfds: Array) -> Array:
            return loss(self.rule([pfds]))

        return self.inputs[0].envelope(FINE).expected(of_one)


@dataclass(eq=False, repr=False)
class CommonShare(OfOneChannel):
    """The common causes alone. Its input is the whole channel, and it goes in series with the vote."""

    @property
    def rule(self) -> LevelRule:
        return ScaledChance(self.common_share)

    def bound_mean(self) -> Numbers:
        return self.rule(self.means)


@dataclass(eq=False, repr=False)
class CopiesWithBeta(Copies):
    """Both at once, which doubts the channel once. Nothing in it may have been set apart."""

    @property
    def rule(self) -> VoteOfCopies:
        return replace(super().rule, common_share=self.common_share)

    def bound_mean(self) -> Numbers:
        return 1.0


@dataclass(eq=False, repr=False)
class UnknownCopies(VoteStep):
    """The `unknown` rule on N channels that each have the child's figures, but need not be alike."""

    def bound_mean(self) -> Numbers:
        return self._scaled(self.inputs[0].mean, 1)

    def bound_mission(self) -> Numbers:
        return self._scaled(self.inputs[0].mission, 1)

    def bound_square(self) -> Numbers:
        return self._scaled(self.inputs[0].square, 2)

    def bound_envelope(self, grid: Grid) -> Envelope:
        """Set j aside, and ask each of the rest for the same claim."""
        options = []
        for aside in sorted({0, self.failing // 2, self.failing - 1}):
            asked = self.part.copies - aside
            one = by_claims(grid, Scaled(asked / (self.failing - aside)), self.envelopes(grid), 1.0)
            doubts = np.minimum(1.0, asked * one.doubts)
            options.append(
                Envelope(one.levels, one.corners, doubts, Source("copies", [one], Scaled(asked)))
            )
        return least_of(grid, options)

    def shares(self) -> Sequence[float]:
        return [1.0]

    def _scaled(self, bound: Numbers, power: int) -> Numbers:
        return least(1.0, bound * (self.part.copies / self.failing) ** power)

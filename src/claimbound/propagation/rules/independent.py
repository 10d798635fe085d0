"""A vote or a series whose inputs fail independently, and whose errors of assessment are independent.

P is then the chance that `failing` independent events happen, which is multilinear and rising in the
Pᵢ. So its mean is the same function of their means. It can fail during a mission only if `failing`
inputs do, and those events are independent too. Rates simply add.

P is at most the same function of the inputs' envelopes, which are independent. Going through their
combinations gives the envelope, and a second bound on the mission.

Averages over time do not multiply. If several inputs age, P is at most the sum over the sets of `failing`
of their product, and Hölder's inequality bounds each product, given the clocks that `routes.py` chose.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.envelopes.claims import by_halves, corners_of
from claimbound.propagation.envelopes.combining import least_of, product_of
from claimbound.propagation.envelopes.envelope import Envelope, Loss
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.envelopes.joint import MAX_INPUTS, Joint, few_enough
from claimbound.propagation.formulas import criticalities, independent_bound
from claimbound.propagation.rules.independent_failures import claims_in_vote
from claimbound.propagation.rules.step import VoteStep, fractions


@dataclass(eq=False, repr=False)
class Independent(VoteStep):
    by_envelope, is_joint = ("mission",), True

    def bound_mean(self) -> Numbers:
        return self.vote(self.inputs)(self.means) if self.part.unit == "pfd" else sum(self.means)

    def bound_mission(self) -> Numbers:
        return independent_bound(self.missions, self.failing)

    def bound_envelope(self, grid: Grid) -> Envelope:
        parts, rule = self.envelopes(grid), self.vote(self.inputs)
        if self.part.unit == "rate":
            return by_halves(grid, sum, parts, self.ceiling)
        options = [] if len(parts) == 2 else [claims_in_vote(grid, rule, parts)]
        if len(parts) <= MAX_INPUTS:
            options.append(
                Joint(rule, few_enough(parts)).envelope(grid, corners_of(rule, parts), 1.0)
            )
        if self.failing == len(parts) > 2:  # it is no worse than its best input
            options.append(product_of(grid, parts))
        return least_of(grid, options)

    def expected(self, loss: Loss, to_beat: Numbers) -> Numbers:
        if self.failing == 1 or len(self.inputs) > MAX_INPUTS:  # in series the missions are exact
            return 1.0
        joint = Joint(self.vote(self.inputs), few_enough(self.envelopes(BASE)))
        return joint.expected(loss, self.part.mission_length)

    def shares(self) -> Sequence[float]:
        return (
            fractions(self.means)
            if self.failing == 1
            else criticalities(self.vote(self.inputs), self.means)
        )

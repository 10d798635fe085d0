"""Independent, but for a beta factor: at most this share of any channel's failures is common to all.

The gate fails either by a common cause, whose chance is at most β·Pᵢ for the worst channel, or by the
remaining failures, which are independent and no likelier than the whole. The share is of a whole
channel, shared parts included. The channels' missions are not independent, so they are not used.

A common failure of proof-tested channels lasts until enough of them have been tested, so the `unknown`
rule applies to those shares.

The same formula bounds the true pfd, and rises with each channel, which gives the envelope.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, least
from claimbound.propagation.envelopes.claims import by_claims, corners_of
from claimbound.propagation.envelopes.combining import least_of, product_of
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.joint import MAX_INPUTS, Joint, few_enough
from claimbound.propagation.formulas import criticalities
from claimbound.propagation.rules.step import Step, VoteStep, fractions


@dataclass(eq=False, repr=False)
class CommonCause(VoteStep):
    """Its inputs are the children three times over. They differ only if things are shared, or age."""

    by_envelope = ("mission",)

    @property
    def groups(self) -> list[Sequence[Step]]:
        """With what they share fixed, as factors; whole; and whole, as factors."""
        count = len(self.part.children)
        return [self.inputs[start : start + count] for start in range(0, 3 * count, count)]

    def bound_mean(self) -> Numbers:
        return least(1.0, sum(self._terms()))

    def bound_envelope(self, grid: Grid) -> Envelope:
        rest, _, whole = self.groups
        rule, channels = self.vote(whole, self.part.beta), [step.envelope(grid) for step in whole]
        options = [by_claims(grid, rule, channels, 1.0)]
        if rest == whole and len(whole) <= MAX_INPUTS:
            options.append(
                Joint(rule, few_enough(channels)).envelope(grid, corners_of(rule, channels), 1.0)
            )
        if self.failing == len(rest):  # it is no worse than its best child
            options.append(product_of(grid, [step.envelope(grid) for step in rest]))
        return least_of(grid, options)

    def shares(self) -> Sequence[float]:
        (rest, whole, _), (separate, common) = self.groups, fractions(self._terms())
        own = criticalities(self.vote(rest), [step.mean for step in rest])
        worst = np.argmax([step.mean for step in whole])
        return [
            *(separate * s for s in own),
            *(common * (k == worst) for k in range(2 * len(whole))),
        ]

    def _terms(self) -> list[Numbers]:
        rest, whole, _ = self.groups
        common = self.vote(whole, self.part.beta).in_common([step.mean for step in whole])
        return [self.vote(rest)([step.mean for step in rest]), common]

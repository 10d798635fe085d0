"""Independent, but for a beta factor: at most this share of any channel's failures is common to all.

The gate fails either by a common cause, whose chance is at most β·Pᵢ for the worst channel, or by the
remaining failures, which are independent and no likelier than the whole. The share is of a whole
channel, shared parts included. The channels' missions are not independent, so they are not used.

The same formula bounds the true pfd, and rises with each channel, which gives the envelope.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.envelopes.claims import by_claims, corners_of
from claimbound.propagation.envelopes.combining import least_of, product_of
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.joint import MAX_INPUTS, Joint, few_enough
from claimbound.propagation.formulas import Vote, criticalities, independent_bound
from claimbound.propagation.rules.step import VoteStep


@dataclass(eq=False, repr=False)
class CommonCause(VoteStep):
    """Its inputs are the children with what they share fixed, and then the whole channels."""

    by_envelope = ("mission",)

    @property
    def count(self) -> int:
        return len(self.inputs) // 2

    def bound_mean(self) -> Numbers:
        return self._rule(self.means)

    def bound_envelope(self, grid: Grid) -> Envelope:
        parts, rule = self.envelopes(grid), Vote(self.failing, self.part.beta)
        channels = parts[self.count :]
        options = [by_claims(grid, rule, channels, 1.0)]
        if self._are_apart:
            options.append(
                Joint(rule, few_enough(channels)).envelope(grid, corners_of(rule, channels), 1.0)
            )
        if self.failing == self.count:  # it is no worse than its best child
            options.append(product_of(grid, parts[: self.count]))
        return least_of(grid, options)

    @property
    def _are_apart(self) -> bool:
        """Whether the whole channels have nothing in common, and are few enough."""
        return self.inputs[: self.count] == self.inputs[self.count :] and self.count <= MAX_INPUTS

    def shares(self) -> Sequence[float]:
        common = times(self.part.beta, max(self.means[self.count :])) / (self.mean or 1.0)
        separate = criticalities(Vote(self.failing), self.means[: self.count])
        worst = np.argmax(self.means[self.count :])
        return [
            *(s * (1 - common) for s in separate),
            *(common * (k == worst) for k in range(self.count)),
        ]

    def _rule(self, pfds: Sequence[Numbers]) -> Numbers:
        common = times(self.part.beta, reduce(np.maximum, pfds[self.count :]))
        return least(1.0, independent_bound(pfds[: self.count], self.failing) + common)

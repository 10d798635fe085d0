"""Independent, but for a beta factor: at most this share of any channel's failures is common to all.

The gate fails either by a common cause, whose chance is at most β·Pᵢ for the worst channel, or by the
remaining failures, which are independent and no likelier than the whole. The share is of a whole
channel, shared parts included. The channels' missions are not independent, so they are not used.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import Vote, criticalities, independent_bound
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class CommonCause(Step):
    """Its inputs are the children with what they share fixed, and then the whole channels."""

    failing: int
    beta: Numbers

    @property
    def count(self) -> int:
        return len(self.inputs) // 2

    def bound_mean(self) -> Numbers:
        return self._rule(self.means)

    def bound_doubt(self, search: Search) -> Curve:
        curves = self.curves(search)
        rule = Vote(self.failing, float(np.max(self.beta)))
        options = [search.combine(curves[self.count :], rule, [1.0] * self.count)]
        if self.failing == self.count:  # it is no worse than its best child
            options.append(search.product(curves[: self.count]))
        return search.least(options)

    def shares(self) -> Sequence[float]:
        common = times(self.beta, max(self.means[self.count :])) / (self.mean or 1.0)
        separate = criticalities(Vote(self.failing), self.means[: self.count])
        worst = np.argmax(self.means[self.count :])
        return [
            *(s * (1 - common) for s in separate),
            *(common * (k == worst) for k in range(self.count)),
        ]

    def _rule(self, pfds: Sequence[Numbers]) -> Numbers:
        common = times(self.beta, reduce(np.maximum, pfds[self.count :]))
        return least(1.0, independent_bound(pfds[: self.count], self.failing) + common)

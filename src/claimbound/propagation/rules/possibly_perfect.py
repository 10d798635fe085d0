"""A pair whose errors of assessment are independent, though its failures may not be.

It can fail only if one channel fails and the other has a fault, and independent errors let that
expectation factor, for one demand or for a mission. P ≤ min(P_A, P_B), so the doubts multiply.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class PossiblyPerfect(Step):
    search: Search

    @property
    def faulty(self) -> list[Numbers]:
        return [curve.doubts[..., 0] for curve in self.curves(self.search)]

    def bound_mean(self) -> Numbers:
        return self._rule(*self.means)

    def bound_mission(self) -> Numbers:
        return self._rule(*self.missions)

    def bound_doubt(self, search: Search) -> Curve:
        return search.product(self.curves(search))

    def shares(self) -> Sequence[float]:
        return [1.0, 1.0]

    def _rule(self, a: Numbers, b: Numbers) -> Numbers:
        a_faulty, b_faulty = self.faulty
        return least(times(a, b_faulty), times(b, a_faulty))

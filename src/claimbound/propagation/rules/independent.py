"""A vote or a series whose inputs fail independently, and whose errors of assessment are independent.

P is then the chance that `failing` independent events happen, which is multilinear and rising in the
Pᵢ. So its mean is the same function of their means. It can fail during a mission only if `failing`
inputs do, and those events are independent too. Rates simply add.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import Product, Sum, Vote, criticalities, independent_bound
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class Independent(Step):
    failing: int

    def bound_mean(self) -> Numbers:
        return (
            independent_bound(self.means, self.failing)
            if self.part.unit == "pfd"
            else sum(self.means)
        )

    def bound_mission(self) -> Numbers:
        return independent_bound(self.missions, self.failing)

    def bound_doubt(self, search: Search) -> Curve:
        curves = self.curves(search)
        if self.failing == 1:
            return search.fold(curves, Vote(1) if self.part.unit == "pfd" else Sum(), self.ceiling)
        if self.failing == len(curves):
            return search.least([search.fold(curves, Product(), 1.0), search.product(curves)])
        return search.combine(curves, Vote(self.failing), [1.0] * len(curves))

    def shares(self) -> Sequence[float]:
        return (
            fractions(self.means)
            if self.failing == 1
            else criticalities(Vote(self.failing), self.means)
        )

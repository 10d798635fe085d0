"""A rate of demands, and a protection that must meet them.

Every accident needs a demand, so whatever the dependence the figures are at most those of the demands.
With independence the true rate is λ·P, and independent errors let its mean factor.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import Product
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class Unprotected(Step):
    """Its inputs are the demands and the protection, which gets no credit."""

    def bound_mean(self) -> Numbers:
        return self.inputs[0].mean

    def bound_mission(self) -> Numbers:
        return self.inputs[0].mission

    def bound_doubt(self, search: Search) -> Curve:
        return self.inputs[0].doubt(search)

    def shares(self) -> Sequence[float]:
        return [1.0, 0.0]


@dataclass(eq=False, repr=False)
class Protected(Step):
    def bound_mean(self) -> Numbers:
        return times(*self.means)

    def bound_doubt(self, search: Search) -> Curve:
        return search.combine(self.curves(search), Product(), [np.inf, 1.0])

    def shares(self) -> Sequence[float]:
        return [1.0, 1.0]

"""A pair that fails independently, though the assessor may be wrong about both at once.

P = P_A·P_B, and E[P_A·P_B] ≤ √(E[P_A²]·E[P_B²]) by the Cauchy–Schwarz inequality.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.curves import Curve, Search
from claimbound.propagation.formulas import Product
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class IndependentFailures(Step):
    failing: int

    def bound_mean(self) -> Numbers:
        return times(*map(np.sqrt, self.squares))

    def bound_doubt(self, search: Search) -> Curve:
        return search.fold(self.curves(search), Product(), 1.0)

    def shares(self) -> Sequence[float]:
        return [1.0, 1.0]

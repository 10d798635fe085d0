"""The exact value, where every gate down to the shared parts is independent.

The distinct parts are then mutually independent, so P is a multilinear, rising function of theirs,
and its mean is the same function of their means. The gate can fail during a mission only if a set
of parts that fails it does, so the function bounds the mission too. `exact/regions.py` says what
is done about assumptions in context, which need not be independent of what lies beneath them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers
from claimbound.propagation.formulas import criticalities
from claimbound.propagation.rules.step import Step


@dataclass(eq=False, repr=False)
class FaultTree(Step):
    """Its inputs are the distinct parts."""

    formula: Callable[[Sequence[Numbers]], Numbers]

    def bound_mean(self) -> Numbers:
        return self.formula(self.means)

    def bound_mission(self) -> Numbers:
        return self.formula(self.missions)

    def shares(self) -> Sequence[float]:
        return criticalities(self.formula, self.means)

"""What is believed of a successor before its own tests.

It exceeds a level only if the old one does, or if it is worse than the old one. So every chance, and the
doubt at every level, is at most the old one's plus the chance of being worse, whatever their dependence.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.envelopes.envelope import Envelope, Source
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class Successor(Step):
    """Its input is the old one."""

    worse: Numbers

    def bound_mean(self) -> Numbers:
        return least(self.ceiling, self.inputs[0].mean + times(self.worse, self.ceiling))

    def bound_mission(self) -> Numbers:
        return least(1.0, self.inputs[0].mission + self.worse)

    def bound_square(self) -> Numbers:
        return least(1.0, self.inputs[0].square + self.worse)

    def bound_envelope(self, grid: Grid) -> Envelope:
        old = self.inputs[0].envelope(grid)
        doubts = least(1.0, old.doubts + self.worse) * (old.levels < self.ceiling)
        return Envelope(old.levels, old.corners, doubts, Source("own", [old]))

    def is_uncertain(self) -> bool:
        return True

    def shares(self) -> Sequence[float]:
        return fractions([self.inputs[0].mean, times(self.worse, self.ceiling)])[:1]

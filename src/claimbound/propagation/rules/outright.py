"""Something that fails outright with a known chance, and otherwise never.

P is 0, or else at its ceiling, so the chance is the doubt at every level and the chance of a
failure in any mission. Several such things may never happen together, so their chances add.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, times
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.formulas import series_bound
from claimbound.propagation.parts import Part
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class Outright(Step):
    chance: Numbers

    obeys_markov = True

    @classmethod
    def if_any(cls, part: Part, assumptions: Sequence[Step]) -> "Outright":
        return cls(part, assumptions, series_bound([step.mean for step in assumptions]))

    def bound_mean(self) -> Numbers:
        return times(self.chance, self.ceiling)

    def bound_mission(self) -> Numbers:
        return self.chance

    def bound_square(self) -> Numbers:
        return self.chance

    def bound_envelope(self, grid: Grid) -> Envelope:
        return Envelope.below(grid, self.ceiling, self.ceiling, self.chance)

    def is_uncertain(self) -> bool:
        return 0 < self.chance < 1 if isinstance(self.chance, float) else True

    def shares(self) -> Sequence[float]:
        return fractions(self.means)

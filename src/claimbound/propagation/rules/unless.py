"""A figure that holds unless an assumption in context is false, or something is defeated.

What is stated beneath the assumption holds given it. So if it is false with a chance of d, each
bound b becomes (1 − d)·b + d·(the worst). That rises with d, so a bound on d will do.
If b rests on other assumptions, which may be false just when this one is true, d is added to it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, least, times
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.step import Step, fractions


@dataclass(eq=False, repr=False)
class Unless(Step):
    """Its inputs are the figure, and what fails it outright."""

    adds: bool = False

    obeys_markov = True

    @property
    def held(self) -> Numbers:
        """The weight of the figure."""
        return 1.0 if self.adds else 1.0 - self.chance

    @property
    def chance(self) -> Numbers:
        assert isinstance(self.inputs[1], Outright)
        return self.inputs[1].chance

    def bound_mean(self) -> Numbers:
        return least(self.ceiling, times(self.held, self.inputs[0].mean) + self.inputs[1].mean)

    def bound_mission(self) -> Numbers:
        return self._or_else_1(self.inputs[0].mission)

    def bound_square(self) -> Numbers:
        return self._or_else_1(self.inputs[0].square)

    def bound_envelope(self, grid: Grid) -> Envelope:
        inside = self.inputs[0].envelope(grid)
        doubts = self._or_else_1(inside.doubts)
        return Envelope(inside.levels, inside.corners, doubts * (inside.levels < self.ceiling))

    def shares(self) -> Sequence[float]:
        return fractions([times(self.held, self.inputs[0].mean), self.inputs[1].mean])

    def _or_else_1(self, bound: Numbers) -> Numbers:
        return least(1.0, times(self.held, bound) + self.chance)


@dataclass(eq=False, repr=False)
class Voided(Unless):
    """The figure counts as the worst, wherever the part's caveat applies."""

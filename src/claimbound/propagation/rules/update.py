"""Tests of a whole, or of a successor. The prior is another node's envelope.

An envelope is a list of claims, so the priors that it allows are those of an ordinary belief, and the one
solver gives their worst case. A floor raises every claim that is below it.

With no failures the likelihood falls as P rises, so no prior's mean of a rising loss can go up, and the
figure from before the tests still holds. After a failure it does not.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, least
from claimbound.bounds.doubt import doubt_curve
from claimbound.bounds.losses import Loss, Mean, MissionFailure, Square
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase, broadcast
from claimbound.bounds.solver import solve
from claimbound.propagation.envelopes.envelope import Envelope, Source
from claimbound.propagation.envelopes.grid import FINE, Grid
from claimbound.propagation.envelopes.tables import as_number, as_row, check_size, running_least
from claimbound.propagation.parts import Updated
from claimbound.propagation.rules.best import Best
from claimbound.propagation.rules.step import Step

# Long tests would magnify a confidence of 1e-16, so no doubt may fall short of 1 by rounding alone.
_MARGIN = 1 + 1e-10


@dataclass(eq=False, repr=False)
class Update(Step):
    """Its input is the prior."""

    part: Updated
    seen: Observations

    def bound_mean(self) -> Numbers:
        return self._bound(Mean(), least(self.ceiling, self.inputs[0].mean + self.part.floor))

    def bound_mission(self) -> Numbers:
        before = self.inputs[0].mission + self.mission_at(self.part.floor)
        return self._bound(MissionFailure(self.part.mission_length), before)

    def bound_square(self) -> Numbers:
        if self.part.unit == "rate":
            return 1.0
        return self._bound(Square(), self.inputs[0].square + self.part.floor**2)

    def bound_envelope(self, grid: Grid) -> Envelope:
        prior, (priors, seen) = self.inputs[0].envelope(grid), self.problem(grid)
        levels, corners = grid.with_corners([prior.corners, as_row(self.part.floor)], self.ceiling)
        check_size(
            len(levels) * (len(priors.limits) if np.any(seen.failures) else 1), seen.failures.size
        )
        doubts = np.zeros((len(levels), max(levels.shape[1], seen.failures.size)))
        doubts[:-1] = doubt_curve(priors, seen, levels[:-1].clip(max=1e300))
        doubts = running_least(doubts * (levels < self.ceiling))
        return Envelope(levels, corners, doubts, Source("own", [prior]))

    def is_uncertain(self) -> bool:
        return True

    def problem(self, grid: Grid = FINE, *others: Numbers) -> tuple[PriorSet, Observations]:
        """The priors that the input's envelope allows, and the evidence, with a column for each point."""
        atoms, floor = self.inputs[0].envelope(grid).atoms, as_row(self.part.floor)[0]
        shape = np.broadcast(atoms.levels[0], atoms.masses[0], floor).shape
        check_size(len(atoms.levels), np.broadcast(floor, self.seen.exposure, *others).size)
        masses = -np.diff(np.minimum(1.0, atoms.doubts * _MARGIN), axis=0, prepend=1.0)
        priors = PriorSet(
            np.zeros(shape), floor + np.zeros(shape), np.maximum(atoms.levels, floor), masses
        )
        return broadcast(priors, self.seen, *others)

    def worst_case(self, loss: Loss) -> WorstCase:
        lengths = [loss.length] if isinstance(loss, MissionFailure) else []
        return solve(*self.problem(FINE, *lengths), loss)

    def _bound(self, loss: Loss, before: Numbers) -> Numbers:
        solved = self.worst_case(loss).bound
        bound: Numbers = np.where(self.seen.failures > 0, solved, np.minimum(solved, before))
        return as_number(bound)

    def shares(self) -> Sequence[float]:
        """Tests scale the prior down, but after a failure it is the tests that decide."""
        return [float(not self.seen.failures)]


@dataclass(eq=False, repr=False)
class OrUntested(Best):
    """Its inputs are the update, weighed over assumptions, and the figure from before clean tests.

    Weighing takes no credit for assumptions that are independent, so the second may be the better.
    """

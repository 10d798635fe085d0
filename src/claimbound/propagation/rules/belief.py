"""A belief and its evidence. `bounds/solver.py` says why its worst case is safe.

Evidence whose assumption is false, or that is defeated, keeps its failures and loses its successes.
Any other model answers for itself, and what cannot be a bound is refused.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers, as_plain
from claimbound.bounds.observations import Observations
from claimbound.case.case import Case
from claimbound.diagnostics import CaseError
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.tables import as_row, from_level, running_least
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Leaf
from claimbound.propagation.rules.step import Step
from claimbound.propagation.solutions import Batch


class _BadModel(Exception):
    """Its arguments are the node, and what its model did."""


@contextmanager
def bad_models_refused(case: Case) -> Iterator[None]:
    try:
        yield
    except _BadModel as error:
        findings = case.findings()
        findings.error("bad-model", error.args[0], ["belief"], f"the model {error.args[1]}.")
        raise CaseError(findings.in_file_order()) from error


@dataclass(eq=False, repr=False)
class Belief(Step):
    part: Leaf
    false: Mask

    @property
    def seen(self) -> Observations:
        return self.part.seen(self.false)

    def bound_mean(self) -> Numbers:
        length = self.part.mission_length
        return self._ask("mean") if length is None else self._ask("mean_over", length)

    def bound_mission(self) -> Numbers:
        return self._ask("mission_failure", self.part.mission_length)

    def bound_square(self) -> Numbers:
        return self._ask("mean_square")

    def bound_envelope(self, grid: Grid) -> Envelope:
        levels, corners = self.levels(grid)
        return self._envelope(levels, corners, self._ask("doubt", levels[:-1].clip(max=1e300)))

    def is_uncertain(self) -> bool:
        return True

    def levels(self, grid: Grid) -> tuple[Array, Array]:
        return grid.with_corners(map(as_row, self.part.corners), self.ceiling)

    def _envelope(self, levels: Array, corners: Array, found: Numbers) -> Envelope:
        """`found` holds the doubts at all the levels but the last."""
        doubts = np.zeros((len(levels), np.shape(found)[-1] if np.ndim(found) else 1))
        doubts[:-1] = found
        if levels.shape[1] > 1:
            doubts = doubts * (levels < self.ceiling)
        return Envelope(levels, corners, running_least(doubts))

    def _ask(self, method: str, *arguments: Any) -> Numbers:
        model = self.part.model
        try:
            value = np.asarray(getattr(model, method)(self.seen, *arguments), float)
        except (Exception, SystemExit) as error:
            raise _BadModel(
                self.part.name, f"'{model.model}' failed in {method}: {error!r}"
            ) from error
        if not np.all(value >= 0):
            what = f"'{model.model}' gave {np.min(value)} from {method}, which is no bound"
            raise _BadModel(self.part.name, what)
        return np.minimum(value, self.ceiling if method in ("mean", "mean_over") else 1.0)


@dataclass(eq=False, repr=False)
class SolvedBelief(Belief):
    """A worst-case belief, which was solved along with others of its shape."""

    batch: Batch
    row: int

    obeys_markov = True

    def bound_mean(self) -> Numbers:
        return as_plain(self.batch.solved("mean").bound[self.row])

    def bound_mission(self) -> Numbers:
        return as_plain(self.batch.solved("mission").bound[self.row])

    def bound_square(self) -> Numbers:
        return as_plain(self.batch.solved("square").bound[self.row])

    def bound_envelope(self, grid: Grid) -> Envelope:
        levels, corners = self.levels(grid)
        if np.ndim(self.mean) and not np.any(self.part.model.stated_fault_free()):
            levels = from_level(levels, min(map(np.min, self.part.corners), default=0.0))
        return self._envelope(levels, corners, self.batch.doubts(self.row, grid, levels[:-1]))

    def is_uncertain(self) -> bool:
        return bool(self.batch.uncertain[self.row])

    def worst_prior(self, measure: str) -> tuple[list[float], list[float]]:
        """The values and masses behind a measure."""
        worst = self.batch.solved(measure)
        return worst.values[:, self.row].tolist(), worst.masses[:, self.row].tolist()

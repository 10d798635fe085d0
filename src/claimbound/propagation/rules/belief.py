"""A belief and its evidence. `bounds/solver.py` says why its worst case is safe.

Evidence whose assumption is false, or that is defeated, keeps its failures and loses its successes.
Any other model answers for itself, and what cannot be a bound is refused.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import Numbers
from claimbound.bounds.observations import Observations
from claimbound.case.case import Case
from claimbound.diagnostics import CaseError
from claimbound.propagation.curves import Curve, Search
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

    def bound_doubt(self, search: Search) -> Curve:
        levels, corners = search.levels_with([self.part.corners])
        # A column of levels broadcasts against a sweep's row of points.
        column = np.minimum(levels, self.ceiling)[:, np.newaxis]
        doubts = self._ask("doubt", column) * (column < self.ceiling)
        doubts = np.minimum.accumulate(doubts.T, axis=-1)
        return Curve(levels, doubts[0] if len(doubts) == 1 else doubts, corners)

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

    def bound_mean(self) -> Numbers:
        return self.batch.solved("mean").bound[self.row]

    def bound_mission(self) -> Numbers:
        return self.batch.solved("mission").bound[self.row]

    def bound_square(self) -> Numbers:
        return self.batch.solved("square").bound[self.row]

    def worst_prior(self, measure: str) -> tuple[list[float], list[float]]:
        """The values and masses behind a measure."""
        worst = self.batch.solved(measure)
        return worst.values[:, self.row].tolist(), worst.masses[:, self.row].tolist()

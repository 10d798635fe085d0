"""The figures of goals that have a belief. Worst-case beliefs are solved in batches."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Numbers
from claimbound.bounds.losses import Loss, Mean, MissionFailure, Square
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase
from claimbound.bounds.solver import solve
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.diagnostics import CaseError
from claimbound.propagation.curves import Curve
from claimbound.propagation.figures import Figures
from claimbound.propagation.steps import Leaf

# A leaf, and the assumptions of its evidence that are false.
State = tuple[Leaf, int]


class Leaves:
    def __init__(self, case: Case, leaves: Iterable[Leaf]) -> None:
        self._case = case
        self._solved: dict[State, tuple[dict[str, WorstCase], int]] = {}
        self._solve_together(
            (leaf, false) for leaf in leaves for false in dict.fromkeys((0, leaf.doubted))
        )

    def _solve_together(self, states: Iterable[State]) -> None:
        batches: dict[object, list[tuple[State, list[Numbers]]]] = {}
        for leaf, false in states:
            belief = leaf.model
            if isinstance(belief, WorstCaseBelief) and (leaf, false) not in self._solved:
                seen, calculus = leaf.seen(false), leaf.calculus
                numbers = [seen.exposure, seen.failures, belief.stated_fault_free(), belief.floor]
                numbers += [number for claim in belief.stated_claims for number in claim]
                is_array = any(isinstance(number, np.ndarray) for number in numbers)
                key = (leaf.unit, calculus.wants_square, len(numbers), is_array)
                batches.setdefault(key, []).append(((leaf, false), numbers))
        for batch in batches.values():
            solved = _solve_batch(batch[0][0][0], [numbers for _, numbers in batch])
            for index, (state, _) in enumerate(batch):
                self._solved[state] = (solved, index)

    def worst_prior(self, leaf: Leaf, measure: str) -> tuple[list[float], list[float]]:
        """The values and masses behind a measure, with all the evidence credited."""
        solved, index = self._solved[leaf, 0]
        return solved[measure].values[:, index].tolist(), solved[measure].masses[:, index].tolist()

    def bound(self, leaf: Leaf, false: int, measure: str) -> Numbers:
        if (leaf, false) not in self._solved:
            self._solve_together([(leaf, false)])
        solved, index = self._solved[leaf, false]
        return solved[measure].bound[index] if measure in solved else None

    def figures(self, leaf: Leaf, false: int) -> Figures:
        calculus, curve = leaf.calculus, None
        if calculus.search:
            levels, corners = calculus.search.levels_with([leaf.corners])
            curve = Curve(levels, self._doubts(leaf, false, levels), corners)
        if isinstance(leaf.model, WorstCaseBelief):
            mean, mission, square = (
                self.bound(leaf, false, m) for m in ("mean", "mission", "square")
            )
            return Figures(mean, mission, square, curve)

        seen, length = leaf.seen(false), calculus.mission_length
        if length is None:
            mean, mission = self._ask(leaf, "mean", seen), None
        else:
            mean = self._ask(leaf, "mean_over", seen, length)
            mission = self._ask(leaf, "mission_failure", seen, length)
        square = self._ask(leaf, "mean_square", seen) if calculus.wants_square else None
        return calculus.tightened(Figures(mean, mission, square, curve))

    def _doubts(self, leaf: Leaf, false: int, levels: Numbers) -> Numbers:
        seen = leaf.seen(false)
        # A column of levels broadcasts against a sweep's row of points.
        column = np.minimum(levels, CEILING[leaf.unit])[:, np.newaxis]
        doubts = self._ask(leaf, "doubt", seen, column) * (column < CEILING[leaf.unit])
        doubts = np.minimum.accumulate(doubts.T, axis=-1)
        return doubts[0] if len(doubts) == 1 else doubts

    def _ask(self, leaf: Leaf, method: str, *arguments: Any) -> Numbers:
        """Call a model, which may come from another package, and refuse what cannot be a bound."""
        try:
            value = np.asarray(getattr(leaf.model, method)(*arguments), float)
        except Exception as error:
            raise self._bad_model(leaf, f"failed in {method}: {error!r}") from error
        if not np.all(value >= 0):
            raise self._bad_model(leaf, f"gave {np.min(value)} from {method}, which is no bound")
        return np.minimum(value, CEILING[leaf.unit] if method in ("mean", "mean_over") else 1.0)

    def _bad_model(self, leaf: Leaf, what: str) -> CaseError:
        findings = self._case.findings()
        findings.error(
            "bad-model", leaf.name, ["belief"], f"the model '{leaf.model.model}' {what}."
        )
        return CaseError(findings.in_file_order())


def _solve_batch(example: Leaf, rows: Sequence[list[Numbers]]) -> dict[str, WorstCase]:
    """Solve leaves of one shape at once. The first axis of each bound runs over the rows."""
    unit, length = example.unit, example.calculus.mission_length
    if any(isinstance(number, np.ndarray) for number in rows[0]):
        table = np.array([np.broadcast_arrays(*row) for row in rows], float).swapaxes(0, 1)
    else:
        table = np.array(rows, float).T
    if length is not None and np.ndim(length) > table.ndim - 2:
        table = table[..., np.newaxis]  # only the mission is swept
    exposure, failures, fault_free, floor, *claims = table
    pairs = list(zip(claims[0::2], claims[1::2], strict=True))
    priors, seen = (
        PriorSet.from_belief(pairs, fault_free, floor, unit),
        Observations(unit, exposure, failures),
    )
    losses: dict[str, Loss] = {"mean": Mean()}
    if length is not None:
        losses["mission"] = MissionFailure(length)
    if example.calculus.wants_square:
        losses["square"] = Square()
    return {measure: solve(priors, seen, loss) for measure, loss in losses.items()}

"""Solves the worst-case beliefs of a case in batches, since each call of the solver costs the same."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Array, Numbers, Unit
from claimbound.bounds.doubt import doubt_curve
from claimbound.bounds.losses import Loss, Mean, MissionFailure, Square
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase
from claimbound.bounds.solver import solve
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.tables import level_below, rows_of, stacked
from claimbound.propagation.masks import NOTHING, Mask
from claimbound.propagation.parts import Leaf

# A leaf, and the assumptions of its evidence that are false.
State = tuple[Leaf, Mask]
Row = tuple[Numbers, ...]

_FEW_BELIEFS = 100


class Batch:
    """Beliefs of one shape. The first axis of each bound runs over them."""

    def __init__(
        self, unit: Unit, length: Numbers, rows: Sequence[Row], limited: Sequence[bool]
    ) -> None:
        self._limited = limited
        if any(isinstance(number, np.ndarray) for number in rows[0]):
            table = np.array([np.broadcast_arrays(*row) for row in rows], float).swapaxes(0, 1)
        else:
            table = np.array(rows, float).T
        if length is not None and np.ndim(length) > table.ndim - 2:
            table = table[..., np.newaxis]  # only the mission is swept
        exposure, failures, fault_free, floor, *claims = table
        pairs = list(zip(claims[0::2], claims[1::2], strict=True))
        self._priors = PriorSet.from_belief(pairs, fault_free, floor, unit)
        self._seen = Observations(unit, exposure, failures)
        self._losses: dict[str, Loss] = {
            "mean": Mean(),
            "square": Square(),
            "mission": MissionFailure(length),
        }
        self._curves: dict[Grid, tuple[Array, Array]] = {}
        self._solved: dict[str, WorstCase] = {}

    def solved(self, measure: str) -> WorstCase:
        if measure not in self._solved:
            self._solved[measure] = solve(self._priors, self._seen, self._losses[measure])
        return self._solved[measure]

    @cached_property
    def uncertain(self) -> Any:
        """Whether each may be better than its worst, or is contradicted."""
        highest = self._priors.highest
        differs = (self.solved("mean").bound != highest) | np.isinf(highest)
        return differs.reshape(len(differs), -1).any(axis=1)

    def doubts(self, row: int, grid: Grid, levels: Array) -> Numbers:
        """One belief's doubts. On a coarse grid many will be wanted, so all are found together."""
        if not grid.is_coarse or self._priors.floor.ndim > 1 or self._limited[row]:
            return doubt_curve(self._priors.select(row), self._seen.select(row), levels)
        if grid not in self._curves:
            asked = grid.levels[grid.levels < CEILING[self._seen.unit], np.newaxis]
            asked = np.sort(stacked(asked, self._priors.limits[:-1]), axis=0)
            self._curves[grid] = asked, doubt_curve(self._priors, self._seen, asked)
        asked, doubts = (table[:, row % table.shape[1], np.newaxis] for table in self._curves[grid])
        return rows_of(doubts, level_below(asked, levels))


# Most changes to a case leave most of its batches as they were.
_known_batch = lru_cache(maxsize=32)(Batch)


class Solutions:
    def __init__(self, leaves: Iterable[Leaf]) -> None:
        self._places: dict[State, tuple[Batch, int]] = {}
        self._add(
            (leaf, false) for leaf in leaves for false in dict.fromkeys((NOTHING, leaf.doubted))
        )

    def place_of(self, leaf: Leaf, false: Mask) -> tuple[Batch, int]:
        if (leaf, false) not in self._places:
            self._add([(leaf, false)])
        return self._places[leaf, false]

    def _add(self, states: Iterable[State]) -> None:
        shapes: dict[tuple[Unit, bool, int, bool], dict[State, Row]] = {}
        for leaf, false in states:
            if isinstance(belief := leaf.model, WorstCaseBelief):
                seen = leaf.seen(false)
                numbers = [seen.exposure, seen.failures, belief.stated_fault_free(), belief.floor]
                numbers += [number for claim in belief.stated_claims for number in claim]
                is_array = any(isinstance(number, np.ndarray) for number in numbers)
                shapes.setdefault(
                    (leaf.unit, leaf.mission_length is None, len(numbers), is_array), {}
                )[leaf, false] = tuple(numbers)
        for (unit, _, _, is_array), rows in shapes.items():
            leaves = [leaf for leaf, _ in rows]
            length, limited = leaves[0].mission_length, tuple(x.limit is not None for x in leaves)
            is_large = is_array or isinstance(length, np.ndarray) or len(rows) > _FEW_BELIEFS
            batch = (Batch if is_large else _known_batch)(
                unit, length, tuple(rows.values()), limited
            )
            self._places |= {state: (batch, row) for row, state in enumerate(rows)}

"""The set of priors that a partial belief allows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from claimbound.bounds.arithmetic import CEILING, Array, Numbers, Unit, complement
from claimbound.bounds.observations import Observations

# A claim is contradicted when the failures seen would be less likely than this at its limit.
CONTRADICTION_CHANCE = 1e-3


@dataclass(frozen=True)
class PriorSet:
    """Every prior with `fault_free` at 0 and `masses[i]` anywhere in [floor, `limits[i]`].

    The first axis of `limits` and `masses` runs over the intervals.
    """

    fault_free: Array
    floor: Array
    limits: Array
    masses: Array

    @classmethod
    def from_belief(
        cls,
        claims: Sequence[tuple[Numbers, Numbers]],
        fault_free: Numbers,
        floor: Numbers,
        unit: Unit,
    ) -> "PriorSet":
        """Read each (limit, confidence) as "at least this sure", so that the intervals nest."""
        stated = [*claims, (CEILING[unit], 1.0)]
        numbers = (fault_free, floor, *(number for claim in stated for number in claim))
        fault_free, floor, *rest = np.broadcast_arrays(*(np.asarray(x, float) for x in numbers))
        limits, confidences = np.stack(rest[0::2]), np.stack(rest[1::2])
        if np.any(limits[:-1] > limits[1:]) or np.any(confidences[:-1] > confidences[1:]):
            # A coherent belief rises in both, so sorting them apart keeps the pairs.
            limits, confidences = np.sort(limits, axis=0), np.sort(confidences, axis=0)
        cumulative = np.concatenate([fault_free[np.newaxis], confidences])
        doubts = complement(cumulative)
        masses = np.where(confidences > 0.5, doubts[:-1] - doubts[1:], np.diff(cumulative, axis=0))
        return cls(fault_free, floor, limits, masses)

    def select(self, index: Any) -> "PriorSet":
        """Some of the beliefs, along the first of their axes."""
        return PriorSet(
            self.fault_free[index], self.floor[index], self.limits[:, index], self.masses[:, index]
        )

    @cached_property
    def highest(self) -> Numbers:
        """The worst value that any of the priors allows."""
        return np.where(self.masses > 0, self.limits, 0.0).max(axis=0)

    @cached_property
    def tightest(self) -> Numbers:
        """The lowest limit that has any mass under it."""
        return np.where(self.masses > 0, self.limits, np.inf).min(axis=0)

    def contradicted_by(self, seen: Observations) -> Numbers:
        """Whether the failures refute what the belief holds to be certain."""
        return seen.chance_of_so_many_failures(self.highest) < CONTRADICTION_CHANCE


@dataclass(frozen=True)
class WorstCase:
    """A bound, and the prior that attains it: `masses[i]` at `values[i]`.

    Where the bound is a limit that no prior attains, the prior comes within 1e-6 of it. Where
    the belief is contradicted there is no such prior, and `values` is NaN.
    """

    bound: Numbers
    values: Array
    masses: Array

    @classmethod
    def from_points(
        cls, bound: Array, points: Array, priors: PriorSet, seen: Observations, worst: Numbers
    ) -> "WorstCase":
        """Add the fault-free mass, and give `worst` wherever the belief is contradicted."""
        contradicted = priors.contradicted_by(seen)
        values = np.concatenate([np.zeros_like(points[:1]), points])
        masses = np.concatenate([priors.fault_free[np.newaxis], priors.masses])
        return cls(
            np.where(contradicted, worst, bound)[()],
            np.where(contradicted, np.nan, values),
            np.broadcast_to(masses, values.shape),
        )


def broadcast(
    priors: PriorSet, seen: Observations, *others: Numbers
) -> tuple[PriorSet, Observations]:
    """Give a belief and its evidence one shape, which also fits `others`."""
    shape = np.broadcast(priors.floor, seen.exposure, seen.failures, *others).shape

    def fit(array: Numbers) -> Array:
        return np.broadcast_to(np.asarray(array, float), shape)

    def fit_rows(rows: Array) -> Array:
        padded = rows.reshape(len(rows), *[1] * (len(shape) + 1 - rows.ndim), *rows.shape[1:])
        return np.broadcast_to(padded, (len(rows), *shape))

    return (
        PriorSet(
            fit(priors.fault_free),
            fit(priors.floor),
            fit_rows(priors.limits),
            fit_rows(priors.masses),
        ),
        Observations(seen.unit, fit(seen.exposure), fit(seen.failures)),
    )

"""The public single-subsystem bounds. Every argument broadcasts over numpy arrays."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from claimbound.bounds.arithmetic import CEILING, Numbers, Unit
from claimbound.bounds.doubt import solve_doubt
from claimbound.bounds.losses import Mean, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase
from claimbound.bounds.solver import solve

Claims = Sequence[tuple[ArrayLike, ArrayLike]]


def worst_case_pfd(
    claims: Claims = (),
    *,
    demands: ArrayLike = 0,
    failures: ArrayLike = 0,
    fault_free: ArrayLike = 0,
    floor: ArrayLike = 0,
) -> WorstCase:
    """Bound the posterior mean pfd, given (pfd, confidence) claims and test results.

    >>> worst_case_pfd([(5e-4, 0.99)], demands=[0, 50]).bound.round(6)
    array([0.010495, 0.000573])
    """
    return solve(*_problem(claims, demands, None, failures, fault_free, floor), Mean())


def worst_case_rate(
    claims: Claims = (),
    *,
    hours: ArrayLike = 0,
    failures: ArrayLike = 0,
    fault_free: ArrayLike = 0,
    floor: ArrayLike = 0,
) -> WorstCase:
    """Bound the posterior mean failure rate, given (rate, confidence) claims and operating hours."""
    return solve(*_problem(claims, None, hours, failures, fault_free, floor), Mean())


def worst_case_mission_failure(
    claims: Claims = (),
    *,
    mission: ArrayLike,
    demands: ArrayLike | None = None,
    hours: ArrayLike | None = None,
    failures: ArrayLike = 0,
    fault_free: ArrayLike = 0,
    floor: ArrayLike = 0,
) -> WorstCase:
    """Bound the chance of a failure in `mission` more demands, or more hours if `hours` is given.

    >>> worst = worst_case_mission_failure(fault_free=0.9, demands=1000, mission=100)
    >>> print(round(1 - worst.bound, 6))
    0.996263
    """
    priors, seen = _problem(claims, demands, hours, failures, fault_free, floor)
    length = _within("mission", mission, np.inf, lowest=1 if seen.unit == "pfd" else 1e-100)
    return solve(priors, seen, MissionFailure(length))


def worst_case_doubt(
    claims: Claims = (),
    *,
    level: ArrayLike,
    demands: ArrayLike | None = None,
    hours: ArrayLike | None = None,
    failures: ArrayLike = 0,
    fault_free: ArrayLike = 0,
    floor: ArrayLike = 0,
) -> WorstCase:
    """Bound the chance that the pfd exceeds `level`, or that the rate does if `hours` is given."""
    priors, seen = _problem(claims, demands, hours, failures, fault_free, floor)
    return solve_doubt(priors, seen, _within("level", level, CEILING[seen.unit]))


def _problem(
    claims: Claims,
    demands: ArrayLike | None,
    hours: ArrayLike | None,
    failures: ArrayLike,
    fault_free: ArrayLike,
    floor: ArrayLike,
) -> tuple[PriorSet, Observations]:
    if demands is not None and hours is not None:
        raise ValueError("give demands or hours, not both")
    unit: Unit = "pfd" if hours is None else "rate"
    if hours is None:
        exposure = _within("demands", 0 if demands is None else demands, np.inf)
        failures = _within("failures", failures, exposure)
    else:
        exposure = _within("hours", hours, np.inf)
        failures = _within("failures", failures, np.inf)
    if np.any(np.mod(failures, 1)):
        raise ValueError("failures must be whole numbers")
    fault_free = _within("fault_free", fault_free, 1)
    floor = _within("floor", floor, CEILING[unit])
    checked = [
        (
            _within(f"a claim's {unit}", limit, CEILING[unit], lowest=floor),
            _within("a claim's confidence", confidence, 1, lowest=fault_free),
        )
        for limit, confidence in claims
    ]
    for (limit, confidence), (other_limit, other_confidence) in combinations(checked, 2):
        if np.any(np.sign(limit - other_limit) * np.sign(confidence - other_confidence) < 0):
            raise ValueError("a weaker claim cannot be held with less confidence than a stronger")
    priors = PriorSet.from_belief(checked, fault_free, floor, unit)
    return priors, Observations(unit, exposure, failures)


def _within(name: str, given: ArrayLike, highest: Numbers, lowest: Numbers = 0) -> Numbers:
    value = np.asarray(given, dtype=float)
    valid = np.isfinite(value) & (value >= lowest) & (value <= highest)
    if not valid.all():
        bad, low, high = (x[~valid][0] for x in np.broadcast_arrays(value, lowest, highest))
        raise ValueError(f"{name} is {bad:g}, but must be finite and lie from {low:g} to {high:g}")
    return value

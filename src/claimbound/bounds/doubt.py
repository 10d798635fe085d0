"""The worst posterior chance that a pfd or rate exceeds a level.

This is the solver's problem with a step for its loss. The best points then do not depend on the
trial value, so one round is exact.
"""

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase, broadcast


def solve_doubt(priors: PriorSet, seen: Observations, level: Numbers) -> WorstCase:
    """Bound P(value > level | evidence) over `priors`. Everything broadcasts."""
    priors, seen = broadcast(priors, seen, level)
    floor, limits, has_mass = priors.floor, priors.limits, priors.masses > 0
    can_exceed = limits > level
    with np.errstate(all="ignore"):
        # Mass that can exceed the level goes where the evidence favours it most ...
        lowest_excess = np.maximum(np.nextafter(level, np.inf), floor)
        favoured = np.minimum(np.maximum(seen.most_likely, lowest_excess), limits)
        # ... and the rest where the evidence counts against it most, which is at an end.
        floor_is_less_likely = seen.log_likelihood(floor) < seen.log_likelihood(limits)
        floor_is_less_likely &= priors.highest > level  # or else the evidence could be impossible
        points = np.where(can_exceed, favoured, np.where(floor_is_less_likely, floor, limits))

        # The supremum is approached as the excess shrinks to nothing, so weigh it at the level.
        weighed_at = np.where(can_exceed & (points == np.nextafter(level, np.inf)), level, points)
        log_weights = np.log(priors.masses) + seen.log_likelihood(weighed_at, relative_to=level)
        log_fault_free = np.log(priors.fault_free) + seen.log_likelihood(0.0, relative_to=level)
        above = np.logaddexp.reduce(np.where(has_mass & can_exceed, log_weights, -np.inf))
        below = np.logaddexp.reduce(np.where(has_mass & ~can_exceed, log_weights, -np.inf))
        below = np.logaddexp(below, log_fault_free)
        doubt = np.where(below == -np.inf, 1.0, 1 / (1 + np.exp(below - above)))
    bound = np.where(priors.highest > level, np.maximum(doubt, TINY), 0.0)
    return WorstCase.from_points(bound, points, priors, seen, worst=1.0)


def doubt_curve(priors: PriorSet, seen: Observations, levels: Numbers) -> Numbers:
    """The bounds of `solve_doubt`, with a row for each level. It is much quicker with no failures."""
    failed = seen.failures > 0
    if np.all(failed):
        return solve_doubt(priors, seen, levels).bound
    if np.any(failed):
        doubts = np.empty((len(levels), failed.size))
        for some in (failed, ~failed):
            asked = levels if levels.shape[1] == 1 else levels[:, some]
            doubts[:, some] = doubt_curve(priors.select(some), seen.select(some), asked)
        return doubts
    # Mass that can exceed a level goes just above it, and the rest to the top of its own interval.
    excess = np.maximum(levels, priors.floor) if np.any(priors.floor) else levels
    one_success = Observations(seen.unit, 1.0, 0.0)
    shape = np.broadcast_shapes(excess.shape, priors.floor.shape, np.shape(seen.survived))
    above, below = np.zeros(shape), np.zeros(shape)
    with np.errstate(all="ignore"):
        for limits, mass in zip(
            [np.zeros(1), *priors.limits], [priors.fault_free, *priors.masses], strict=True
        ):
            if not np.any(mass):
                continue
            limit = limits.flat[0] if np.all(limits == limits.flat[0]) else limits
            exceeds = limit > levels
            # The levels rise, so only those before `last` are ever exceeded, and those before `first` always.
            first, last = (
                np.count_nonzero(exceeds.all(axis=1)),
                np.count_nonzero(exceeds.any(axis=1)),
            )
            above[:first] += mass
            above[first:last] += exceeds[first:last] * mass
            if not np.any(seen.survived):
                below[first:] += ~exceeds[first:] * mass
                continue
            gain = one_success.log_likelihood(limit, relative_to=excess[first:])
            odds = np.where(exceeds[first:], 0.0, np.fmin(gain, 1e100)) * seen.survived
            odds = np.exp(odds.clip(-np.inf, 700.0, out=odds), out=odds) * mass
            odds[: last - first] *= ~exceeds[first:last]
            below[first:] += odds
        below += above
        return np.maximum(np.divide(above, below, out=below), TINY * (above > 0), out=below)

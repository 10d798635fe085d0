"""The worst posterior mean of a loss, over every prior that a belief allows.

The bound is the root of H(φ) = Σ massᵢ · sup over interval i of (g(p) − φ)·L(p), which falls as
φ rises. The points that attain those suprema form a prior, and its posterior mean lies above φ
exactly when H(φ) > 0. So each trial φ yields a value that some prior attains and, if that falls
short of φ, a proof that φ is safe. Only values proved safe are returned.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from claimbound.bounds.arithmetic import CEILING, TINY, Array, Numbers, times
from claimbound.bounds.losses import Loss, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet, WorstCase, broadcast

# A trial lies this far above the best prior so far: past rounding error, far short of mattering.
_MARGIN = 2e-13
# Dinkelbach's step usually ends within this many rounds. On a steep likelihood it crawls, so
# after them every other trial bisects.
_PLAIN_ROUNDS = 7
_MAX_ROUNDS = 300
# Problems solved at once, few enough to stay in the processor's cache.
_BLOCK = 15_000
# Stand-ins for a ceiling at which the likelihood vanishes.
_NEAR_CEILING = {"pfd": 1 - 1e-7, "rate": 1e100}


@dataclass(frozen=True)
class _Problems:
    """Problems laid out along one axis, so that finished ones can be dropped."""

    priors: PriorSet
    seen: Observations
    loss: Loss

    def __getitem__(self, index: NDArray[np.intp] | slice) -> "_Problems":
        priors, seen, loss = self.priors, self.seen, self.loss
        return _Problems(
            PriorSet(
                priors.fault_free[index],
                priors.floor[index],
                _columns(priors.limits, index),
                _columns(priors.masses, index),
            ),
            seen.select(index),
            MissionFailure(loss.length[index]) if isinstance(loss, MissionFailure) else loss,
        )

    def best_points(self, trial: Array) -> Numbers:
        """Where (g(p) − trial)·L(p) is greatest in each interval."""
        floor, unit = self.priors.floor, self.seen.unit
        points = np.minimum(np.maximum(self.loss.peak(trial, self.seen), floor), self.priors.limits)
        if not np.any(self.seen.failures):
            return points

        # An interval wholly below the trial does least harm at one of its two ends.
        def log_harm(value: Array) -> Numbers:
            return np.log(trial - self.loss.at(value, unit)) + self.seen.log_likelihood(value)

        below = self.loss.at(points, unit) < trial
        return np.where(below & (log_harm(floor) < log_harm(points)), floor, points)

    def posterior_mean(self, points: Array) -> Numbers:
        log_weights = self._log_masses + self.seen.log_likelihood(points)
        np.copyto(log_weights, -np.inf, where=~(self.priors.masses > 0))
        largest, fault_free = log_weights.max(axis=0), 0.0
        if self._log_fault_free is not None:
            largest = np.maximum(largest, self._log_fault_free)
            fault_free = np.exp(self._log_fault_free - largest)
        log_weights -= largest
        weights = np.exp(log_weights, out=log_weights)
        losses = weights * self.loss.at(points, self.seen.unit)
        np.copyto(losses, 0.0, where=~(weights > 0))
        return losses.sum(axis=0) / (weights.sum(axis=0) + fault_free)

    @cached_property
    def _log_masses(self) -> Array:
        return np.log(self.priors.masses)

    @cached_property
    def _log_fault_free(self) -> Array | None:
        """None if there is no such mass, since numpy is ten times slower on log(0)."""
        if not self.priors.fault_free.any():
            return None
        return np.where(self.seen.failures > 0, -np.inf, np.log(self.priors.fault_free))


def solve(priors: PriorSet, seen: Observations, loss: Loss) -> WorstCase:
    """Bound E[g(p) | evidence] over `priors`. Everything broadcasts."""
    length = loss.length if isinstance(loss, MissionFailure) else 1.0
    priors, seen = broadcast(priors, seen, length)
    shape, rows = priors.floor.shape, len(priors.limits)
    problems = _Problems(
        PriorSet(
            priors.fault_free.ravel(),
            priors.floor.ravel(),
            priors.limits.reshape(rows, -1),
            priors.masses.reshape(rows, -1),
        ),
        Observations(seen.unit, seen.exposure.ravel(), seen.failures.ravel()),
        MissionFailure(np.broadcast_to(length, shape).astype(float).ravel())
        if isinstance(loss, MissionFailure)
        else loss,
    )
    bound, points = np.empty(priors.floor.size), np.empty((rows, priors.floor.size))
    with np.errstate(all="ignore"):
        for start in range(0, bound.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            bound[block], points[:, block] = _solve_block(problems[block])
        worst = loss.at(np.asarray(CEILING[seen.unit]), seen.unit)
    return WorstCase.from_points(
        bound.reshape(shape), points.reshape(rows, *shape), priors, seen, worst
    )


def _solve_block(problems: _Problems) -> tuple[Array, Array]:
    priors, seen = problems.priors, problems.seen
    highest = priors.highest
    bound = np.array(problems.loss.at(highest, seen.unit))
    failed = seen.failures > 0

    # In these cases the whole posterior can be pushed to the highest value allowed.
    rest_can_vanish = failed & (priors.floor == 0)
    nothing_lower = (priors.tightest == highest) & (failed | (priors.fault_free == 0))
    never_observed = np.isinf(highest) & (seen.exposure == 0) & failed
    at_limit = rest_can_vanish | nothing_lower | never_observed | (highest == 0)
    unattainable = (highest == CEILING[seen.unit]) & ((seen.survived > 0) | np.isinf(highest))
    top = np.where(unattainable, np.maximum(_NEAR_CEILING[seen.unit], priors.floor), highest)
    points = np.where(priors.limits >= highest, top, priors.floor)

    # With no evidence, each mass does its worst at its own limit.
    untested = ~at_limit & (seen.exposure == 0) & ~failed
    if untested.any():
        prior_mean = times(priors.masses, problems.loss.at(priors.limits, seen.unit)).sum(axis=0)
        bound = np.where(untested, np.minimum(prior_mean, bound), bound)
        points = np.where(untested, priors.limits, points)

    # Failures need slower formulas, so they are solved apart from the rest.
    for group in (~at_limit & ~untested & ~failed, ~at_limit & failed):
        if group.any():
            some = slice(None) if group.all() else np.flatnonzero(group)
            bound[some], points[:, some] = _iterate(problems[some], bound[some])
    return bound, np.minimum(points, _NEAR_CEILING["rate"])


def _iterate(problems: _Problems, safe: Array) -> tuple[Array, Array]:
    """Close the gap between a value that some prior attains and one proved `safe`."""
    points = np.minimum(problems.priors.limits, problems.priors.tightest)
    attained = np.fmax(problems.posterior_mean(points), TINY)
    bounds, worst_points = safe.copy(), points.copy()
    unfinished = np.arange(safe.size)
    for round_number in range(_MAX_ROUNDS):
        trial = attained * (1 + _MARGIN)
        if round_number > _PLAIN_ROUNDS and round_number % 2:
            trial = np.maximum(trial, np.sqrt(attained) * np.sqrt(np.fmin(safe, attained * 1e6)))
        trial = np.minimum(trial, safe)
        candidates = problems.best_points(trial)
        mean = problems.posterior_mean(candidates)
        # Falling short by a rounding error proves nothing, and NaN fails this test too.
        safe = np.where(mean < trial * (1 - _MARGIN / 2), trial, safe)
        points = np.where(mean >= attained, candidates, points)
        attained = np.fmax(attained, mean)
        finished = safe <= attained * (1 + 2 * _MARGIN)
        if finished.any():
            if finished.all():
                break
            done = np.flatnonzero(finished)
            bounds[unfinished[done]] = safe[done]
            worst_points[:, unfinished[done]] = _columns(points, done)
            keep = np.flatnonzero(~finished)
            problems, unfinished = problems[keep], unfinished[keep]
            safe, attained, points = safe[keep], attained[keep], _columns(points, keep)
    bounds[unfinished], worst_points[:, unfinished] = safe, points
    return bounds, worst_points


def _columns(table: Array, index: NDArray[np.intp] | slice) -> Array:
    """Plain indexing would lay them out column by column, which is slow to work on."""
    return table[:, index] if isinstance(index, slice) else table.take(index, axis=1)

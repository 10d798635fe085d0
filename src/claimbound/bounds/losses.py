"""The quantities whose posterior mean is bounded, each a rising function g of the pfd or rate.

The solver needs one thing from each: the point where (g(p) − φ)·L(p) peaks. Where that product
is positive it is log-concave, so there is one peak, at the root of its logarithmic derivative.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers, Unit, mission_failure_at, times
from claimbound.bounds.observations import Observations

_BISECTIONS = 48


@dataclass(frozen=True)
class Mean:
    """g(p) = p."""

    def at(self, value: Array, unit: Unit) -> Numbers:
        return value

    def peak(self, trial: Array, seen: Observations) -> Numbers:
        n, r = seen.exposure, seen.failures
        if not np.any(r):
            return trial + ((1 - trial) / (n + 1) if seen.unit == "pfd" else 1 / n)
        if seen.unit == "pfd":
            return trial + _positive_root(n + 1, 1 + r - (n + 2) * trial, trial * (1 - trial))
        return trial + _positive_root(n, 1 + r - n * trial, trial)


@dataclass(frozen=True)
class Square:
    """g(p) = p², for a pfd."""

    def at(self, value: Array, unit: Unit) -> Numbers:
        return times(value, value)

    def peak(self, trial: Array, seen: Observations) -> Numbers:
        n, r = seen.exposure, seen.failures
        if not np.any(r):
            return (1 + np.sqrt(1 + n * (n + 2) * trial)) / (n + 2)
        start = np.sqrt(trial)

        def still_rising(step: Array) -> Numbers:
            p = start + step
            return (1 / step + 1 / (p + start) + r / p) * (1 - p) >= n - r

        return start + _bisect(still_rising, (1 - start) / (n + 1), 1 - start)


@dataclass(frozen=True)
class MissionFailure:
    """g(p) = 1 − (1−p)^length, or 1 − exp(−λ·length)."""

    length: Numbers

    def at(self, value: Array, unit: Unit) -> Numbers:
        return mission_failure_at(value, self.length, unit)

    def peak(self, trial: Array, seen: Observations) -> Numbers:
        # In terms of the hazard, −log(1−p) or λ, demands and hours differ only in the failures' term.
        m, r, survived = self.length, seen.failures, seen.survived
        start = -np.log1p(-trial) / m
        step = np.log1p(m / survived) / m

        def still_rising(step: Array) -> Numbers:
            value = np.expm1(start + step) if seen.unit == "pfd" else start + step
            return m / np.expm1(m * step) + r / value >= survived

        if np.any(r):
            step = _bisect(still_rising, step, (1 + r) / survived)
        return -np.expm1(-(start + step)) if seen.unit == "pfd" else start + step


Loss = Mean | Square | MissionFailure


def _positive_root(a: Array, b: Array, c: Array) -> Numbers:
    """Solve a·u² − b·u − c = 0 without cancellation."""
    root = np.hypot(b, 2 * np.sqrt(a * c))
    return np.where(b >= 0, (b + root) / (2 * a), 2 * c / (root - b))


def _bisect(still_rising: Callable[[Array], Numbers], low: Array, high: Array) -> Array:
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low) * np.sqrt(high)
        rising = still_rising(middle)
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return high

"""The formulas that several rules use, on plain numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers, greatest, least, times


def series_bound(bounds: Sequence[Numbers], ceiling: float = 1.0) -> Numbers:
    """Bound the chance that any part fails, whatever the dependence between them.

    The union bound is attained when no two parts fail on the same demand.
    """
    return least(ceiling, sum(bounds, 0.0))


def unknown_bound(bounds: Sequence[Numbers], failing: int, ceiling: float = 1.0) -> Numbers:
    """Bound the chance that at least `failing` parts fail, whatever the dependence.

    Set aside the j worst parts. At least `failing` − j of the rest must fail, and Markov's
    inequality bounds that by their sum over `failing` − j. The best j is exact.
    """
    if failing == 1:
        return series_bound(bounds)
    if failing == len(bounds):
        return reduce(least, bounds)
    sums = np.cumsum(np.sort(np.stack(np.broadcast_arrays(*bounds), axis=-1)), axis=-1)
    return np.minimum(ceiling, (sums[..., -failing:] / np.arange(1, failing + 1)).min(axis=-1))


def counts_that_matter(needed: int, done: int, inputs: int) -> range:
    """Falling, those that `done` of the inputs can reach, and that the rest can bring up to `needed`."""
    return range(min(needed, done), max(0, needed - inputs + done - 1), -1)


def independent_bound(bounds: Sequence[Numbers], failing: int) -> Numbers:
    """The chance that at least `failing` independent parts fail."""
    if failing == len(bounds):
        return reduce(times, bounds)
    # at_least[k] is the chance that k or more of the parts so far fail. Nothing is subtracted
    # but p from 1, so small results keep their digits.
    at_least: list[Numbers] = [1.0] + [0.0] * failing
    for done, p in enumerate(bounds, 1):
        for k in counts_that_matter(failing, done, len(bounds)):
            at_least[k] = p * at_least[k - 1] + (1 - p) * at_least[k]
    can_fail = sum(np.greater(p, 0) * 1 for p in bounds) >= failing
    return np.clip(at_least[failing], TINY * can_fail, 1.0)


def product(pfds: Sequence[Numbers]) -> Numbers:
    return reduce(times, pfds)


def sum_over_sets(pfds: Sequence[Numbers], size: int) -> Numbers:
    """The sum, over every set of this size, of the product of its members."""
    sums: list[Numbers] = [1.0] + [0.0] * size
    for done, p in enumerate(pfds, 1):
        for k in counts_that_matter(size, done, len(pfds)):
            sums[k] = sums[k] + times(p, sums[k - 1])
    return sums[size]


@dataclass(frozen=True)
class Scaled:
    factor: float

    def __call__(self, levels: Sequence[Numbers]) -> Numbers:
        return levels[0] * self.factor


@dataclass(frozen=True)
class ScaledChance:
    factor: Numbers

    def __call__(self, levels: Sequence[Numbers]) -> Numbers:
        return least(1.0, times(levels[0], self.factor))


@dataclass(frozen=True)
class Vote:
    """The pfd of a vote whose inputs fail independently, but for a beta factor."""

    failing: int
    beta: Numbers = None
    ageing: bool = False
    """Whether several inputs change with time. Only sums of products of those can be bounded."""

    def __call__(self, pfds: Sequence[Numbers]) -> Numbers:
        if self.beta is None:
            return self.separately(pfds)
        return least(1.0, self.separately(pfds) + self.in_common(pfds))

    def separately(self, pfds: Sequence[Numbers]) -> Numbers:
        if self.ageing:
            return least(1.0, sum_over_sets(pfds, self.failing))
        return independent_bound(pfds, self.failing)

    def in_common(self, pfds: Sequence[Numbers]) -> Numbers:
        worst = reduce(greatest, pfds)
        if self.ageing and self.failing > 1:  # it lasts until enough channels have been tested
            worst = greatest(worst, unknown_bound(pfds, self.failing, np.inf))
        return times(self.beta, worst)


@dataclass(frozen=True)
class VoteOfCopies:
    """A vote whose inputs all have one pfd, and the share of it that fails them together."""

    vote: Vote
    copies: int
    common_share: Numbers = None

    def __call__(self, pfds: Sequence[Numbers]) -> Numbers:
        separately = self.vote([pfds[0]] * self.copies)
        if self.common_share is None:
            return separately
        return least(1.0, separately + times(self.common_share, pfds[0]))


def criticalities(
    rule: Callable[[Sequence[Numbers]], Numbers], pfds: Sequence[float]
) -> list[float]:
    """The share of the rule's value that would go if each part in turn were perfect."""
    whole, shares = rule(pfds), []
    for start in range(0, len(pfds), 512):
        perfect = np.arange(start, min(start + 512, len(pfds)))
        left = rule(
            [
                np.where(perfect == k, 0.0, p) if start <= k <= perfect[-1] else p
                for k, p in enumerate(pfds)
            ]
        )
        shares += np.broadcast_to(1 - left / (whole or 1.0), perfect.shape).tolist()
    return shares

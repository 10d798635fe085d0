"""Weighs a bound over `assuming` assumptions that may be false, together or apart.

Put the assumptions in order. If the last false one is the j-th, the part is no worse than with the
worst set of the first j false. That has a chance of at most the j-th doubt, whatever the dependence.
Chances are handed out from the worst case down, until they total 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import permutations

import numpy as np

from claimbound.bounds.arithmetic import Numbers, greatest, least, times
from claimbound.propagation.envelopes.combining import levelwise
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.masks import NOTHING, Mask
from claimbound.propagation.rules.step import Step

# Finding the best order takes 2^K evaluations of the part.
MAX_ORDERED = 6


@dataclass(eq=False, repr=False)
class Weighed(Step):
    """Its inputs are the part in each of `states_needed`, the first with every assumption true."""

    names: Sequence[str]
    doubts: Sequence[Numbers]

    def bound_mean(self) -> Numbers:
        return least(self.ceiling, weigh(self.means, self.doubts))

    def bound_mission(self) -> Numbers:
        return weigh(self.missions, self.doubts)

    def bound_square(self) -> Numbers:
        return weigh(self.squares, self.doubts)

    def bound_envelope(self, grid: Grid) -> Envelope:
        return levelwise(
            grid, self.envelopes(grid), lambda sides: least(1.0, weigh(sides, self.doubts))
        )

    def is_uncertain(self) -> bool:
        return True

    def shares(self) -> Sequence[float]:
        """Whatever passes the figure with every assumption true is the assumptions' own share."""
        held = self.inputs[0].mean
        return [1.0 if held >= self.mean else held / self.mean] + [0.0] * (len(self.inputs) - 1)


@dataclass(eq=False, repr=False)
class WeighedContexts(Weighed):
    """The same for assumptions in context, beneath a node that is updated on each side of them."""


def states_needed(assumptions: Mask) -> list[Mask]:
    """The sets of false assumptions to evaluate."""
    if len(assumptions) > MAX_ORDERED:
        return [NOTHING, assumptions]
    states = [NOTHING]
    for index in assumptions:
        states += [state | Mask.only(index) for state in states]
    return states


def rising(bounds: Sequence[Numbers]) -> list[Numbers]:
    """Each state's bound, raised to that of any state within it, so that no loss can help."""
    raised = list(bounds)
    for state in range(1, len(raised)):
        within = (raised[state ^ 1 << j] for j in range(state.bit_length()) if state >> j & 1)
        raised[state] = reduce(greatest, within, raised[state])
    return raised


def weigh(bounds: Sequence[Numbers], doubts: Sequence[Numbers]) -> Numbers:
    """The bound in the best order, given those in `states_needed`."""
    bounds, total = rising(bounds), least(1.0, sum(doubts))
    if len(doubts) > MAX_ORDERED or len(doubts) == 1:
        return times(1.0 - total, bounds[0]) + times(total, bounds[-1])
    # best[s] covers the orders that put the set s first.
    best = [times(1.0 - total, bounds[0])]
    for state in range(1, len(bounds)):
        inside = [j for j in range(len(doubts)) if state >> j & 1]
        unspent = np.maximum(0.0, 1.0 - sum(d for j, d in enumerate(doubts) if j not in inside))
        orders = (
            best[state ^ 1 << j] + times(np.minimum(doubts[j], unspent), bounds[state])
            for j in inside
        )
        best.append(reduce(np.minimum, orders))
    return best[-1]


def best_order(bounds: Sequence[float], doubts: Sequence[float]) -> list[tuple[int, float]]:
    """The terms of `weigh` for single values: (index into `bounds`, weight), from all true on."""
    total = min(1.0, sum(doubts))
    if len(doubts) > MAX_ORDERED:
        return [(0, 1.0 - total), (1, total)]

    def terms(order: Sequence[int]) -> list[tuple[int, float]]:
        found, state = [(0, 1.0 - total)], 0
        for position, j in enumerate(order):
            state |= 1 << j
            unspent = max(0.0, 1.0 - sum(doubts[k] for k in order[position + 1 :]))
            found.append((state, min(doubts[j], unspent)))
        return found

    orders = map(terms, permutations(range(len(doubts))))
    return min(orders, key=lambda found: sum(times(bounds[s], weight) for s, weight in found))

"""Weighs a bound over assumptions that may be false, together or apart."""

from collections.abc import Sequence
from functools import reduce
from itertools import permutations

import numpy as np

from claimbound.bounds.arithmetic import Numbers, times

# Finding the best order takes 2^K evaluations of the node.
MAX_ORDERED = 6


def states_needed(assumptions: Sequence[int]) -> list[int]:
    """The sets of false assumptions to evaluate, as unions of the given bits."""
    if len(assumptions) > MAX_ORDERED:
        return [0, sum(assumptions)]
    states = [0]
    for bit in assumptions:
        states += [state | bit for state in states]
    return states


def weigh(bounds: Sequence[Numbers], doubts: Sequence[Numbers]) -> Numbers:
    """Bound the mean over all joint behaviours of the assumptions, given `states_needed`'s bounds.

    Put the assumptions in order. If the last false one is the j-th, the node is no worse than with
    the first j all false, and that happens with a chance of at most its doubt. Chances are handed
    out from the worst case down, until they total 1.
    """
    total = np.minimum(1.0, sum(doubts))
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

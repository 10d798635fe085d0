"""Searches for the cheapest plan that meets the targets.

A failure-free test never raises a bound, so more of a plan that will do will also do. Nothing else
is assumed: votes make the problem far from convex. Every plan that is kept has been evaluated.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from claimbound.analysis.planning.market import Market, Search
from claimbound.bounds.arithmetic import Array

_POINTS_ON_A_RAY = 12
_FEW_CAMPAIGNS = 5
_BOXES_IN_A_ROUND = 1024
# Boxes that could save less than this share are left to `_balanced`.
_WORTH_A_BOX = 0.004
_RUNGS = np.array([-1, -1 / 3, 1 / 3, 1])
_FIRST_REACH, _LAST_REACH = 2.0, 0.02
_MOST_STEPS = 40


def cheapest(market: Market, *, thorough: bool = True) -> Search[Array | None]:
    """None if no plan will do. `thorough` also tries exchanges among many campaigns."""
    nothing = np.zeros_like(market.prices)
    if (yield nothing[np.newaxis]).met[0]:
        return nothing
    # The same spend on each crosses the flats where no one campaign helps alone.
    low, high = (market.least * market.prices).min(), (market.most * market.prices).max()
    plan = yield from _scaled(market, 1 / market.prices, low, max(low, high), 1e-3)
    if plan is None:
        return None
    if len(plan) > 1:
        plan = yield from _balanced(market, (yield from _pruned(market, plan)), _FIRST_REACH)
        rival = plan
        if len(plan) <= _FEW_CAMPAIGNS:
            rival = yield from _best_in_boxes(market, plan)
        elif thorough:
            rival = yield from _exchanged(market, plan)
        if rival is not plan:
            plan = yield from _balanced(market, (yield from _pruned(market, rival)), 0.5)
    return (yield from _cheaper(market, plan, plan, 0.5, 1e-9 if thorough else 1e-5))


def _scaled(
    market: Market, shape: Array, low: float, high: float, within: float
) -> Search[Array | None]:
    """The least multiple of `shape`, from `low` to `high`, that will do."""
    best = None
    while True:
        factors = np.geomspace(low, high, _POINTS_ON_A_RAY)
        plans = market.rounded(np.outer(factors, shape))
        met = (yield plans).met
        if not met.any():
            return best
        first = int(met.argmax())
        best, low, high = plans[first], factors[max(first - 1, 0)], factors[first]
        if high <= low * (1 + within) or (best - plans[first - 1] <= market.least).all():
            return np.asarray(best)


def _cheaper(market: Market, plan: Array, shape: Array, low: float, within: float) -> Search[Array]:
    """A multiple of `shape` if one will do for less than `plan`, and otherwise `plan`."""
    if not shape.any():
        return plan
    high = market.cost(plan) / market.cost(shape)
    found = yield from _scaled(market, shape, min(low, high), high, within)
    return found if found is not None and market.cost(found) < market.cost(plan) else plan


def _pruned(market: Market, plan: Array) -> Search[Array]:
    """Without the campaigns that it can spare, the dearest first."""
    while True:
        spare = np.array([k for k in np.argsort(-plan * market.prices) if plan[k]])
        dropped = np.eye(len(plan), dtype=bool)[spare]
        dropped = dropped[(yield np.where(dropped, 0.0, plan)).met]
        if not dropped.size:
            return plan
        # Either of two channels may be spare, but not both.
        plans = np.where(np.logical_or.accumulate(dropped), 0.0, plan)
        plan = plans[max(np.flatnonzero((yield plans).met), default=0)]


def _balanced(market: Market, plan: Array, reach: float) -> Search[Array]:
    """Moves spending to where it does most good, by steps of up to a factor of exp(reach)."""
    count = len(plan)
    owners = np.repeat(np.arange(count), len(_RUNGS))
    for _ in range(_MOST_STEPS):
        cost = market.cost(plan)
        # The offset lets a campaign reach nothing, and leave it.
        offset = np.minimum(0.1 * cost / count / market.prices, np.where(plan, plan, np.inf))
        ladder = market.rounded((plan + offset) * np.exp(reach * _RUNGS)[:, np.newaxis] - offset)
        moves = np.eye(count)[owners] * (ladder.T.ravel() - plan[owners])[:, np.newaxis]
        ratios = (yield np.vstack([plan, plan + moves])).ratios
        shares = _best_mix(moves @ market.prices / cost, ratios, owners)
        shape = np.maximum(plan + shares @ moves, 0)
        if market.cost(shape) < cost * (1 - 1e-5):
            plan = yield from _cheaper(market, plan, shape, np.exp(-reach / 4), reach / 200)
        if market.cost(plan) > cost * (1 - 0.05 * reach):
            reach /= 2
        if reach < _LAST_REACH:
            break
    return plan


def _best_mix(costs: Array, ratios: Array, owners: NDArray[np.intp]) -> Array:
    """How much of each move to make, if their effects add up. The first row of ratios is for none."""
    from scipy.optimize import linprog  # slow to import

    effects, slack = (ratios[1:] - ratios[0]).T, np.maximum(1 - ratios[0], 0)
    # Near its limit a bound barely moves, which the solver would take for not at all.
    scale = np.clip(np.abs(effects).max(axis=1), 1e-12, 1)
    one_each = owners == np.unique(owners)[:, np.newaxis]
    mix = linprog(
        costs,
        np.vstack([effects / scale[:, np.newaxis], one_each]),
        np.concatenate([slack / scale, np.ones(len(one_each))]),
    )
    return np.zeros_like(costs) if mix.x is None else np.asarray(mix.x)


def _best_in_boxes(market: Market, plan: Array) -> Search[Array]:
    """Branch and bound: a box is dropped if its top will not do, or its bottom is too dear."""
    prices, count = market.prices, len(plan)
    halves = np.array(list(product((False, True), repeat=count)))[:, np.newaxis]
    low, high = np.zeros((1, count)), market.most[np.newaxis]
    for _ in range(_MOST_STEPS):
        spare = (market.cost(plan) * (1 - _WORTH_A_BOX) - low @ prices)[:, np.newaxis]
        high = np.minimum(high, low + spare / prices)
        high = np.where(market.is_whole, np.floor(high), high)
        kept = np.flatnonzero((high >= low).all(axis=1))
        kept = kept[np.argsort(low[kept] @ prices, kind="stable")[: _BOXES_IN_A_ROUND >> count]]
        if not kept.size:
            break
        low, high = low[kept], high[kept]
        widths = (high - low) * prices
        if widths.max() < market.cost(plan) * _WORTH_A_BOX / count:
            break
        is_cut = (2 * widths >= widths.max(axis=1, keepdims=True)) & (widths > 0)
        middle = np.where(market.is_whole, (low + high) // 2, (low + high) / 2)
        exists = (is_cut | ~halves).all(axis=2)
        low, high = (
            np.where(halves, middle + market.is_whole, low)[exists],
            np.where(is_cut & ~halves, middle, high)[exists],
        )
        tops = market.rounded(high)
        met = (yield tops).met
        low, high = low[met], high[met]
        plan = min([plan, *tops[met]], key=market.cost)
    return plan


def _exchanged(market: Market, plan: Array) -> Search[Array]:
    """Gives all that one campaign spends to another, while that helps. No small step could."""
    each = np.eye(len(plan))
    for _ in range(_MOST_STEPS):
        spends = plan * market.prices
        moves = [spends[k] * (each - each[k]) / market.prices for k in np.flatnonzero(plan)]
        plans = market.rounded(plan + np.concatenate(moves))
        verdicts = yield np.vstack([plans, plan])
        totals = np.where(verdicts.met, verdicts.ratios.sum(axis=1), np.inf)
        best = int(totals.argmin())
        if totals[best] >= totals[-1] * (1 - 1e-6):
            break
        plan = yield from _cheaper(market, plans[best], plans[best], 0.01, 1e-4)
    return plan

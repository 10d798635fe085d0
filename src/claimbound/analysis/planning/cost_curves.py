"""The least cost of a plan, against the level of one target."""

from typing import NamedTuple

import numpy as np

from claimbound.analysis.batch import Progress
from claimbound.analysis.planning.campaigns import extended
from claimbound.analysis.planning.market import Market
from claimbound.analysis.planning.plans import Plan
from claimbound.analysis.planning.search import cheapest
from claimbound.analysis.planning.trials import Trial, run_trials
from claimbound.bounds.arithmetic import CEILING, TINY, Array
from claimbound.propagation.results import TargetCheck, evaluate

_LEVELS = 24
_SPAN = 10
_LOWEST = 1e-15


class CostCurve(NamedTuple):
    node: str
    target: TargetCheck
    attainable: float
    """The bound after all the tests that are allowed."""
    levels: Array
    costs: Array
    """NaN where no plan will do."""


def cost_curve(plan: Plan, progress: Progress | None = None) -> CostCurve:
    """Varies the target that the plan leaves least room in. The others stay as they are."""
    case, campaigns, market = plan.baseline.case, plan.campaigns, Market.of(plan.campaigns)
    name, check = max(
        ((name, check) for name in plan.nodes for check in plan.result[name].targets),
        key=lambda one: (
            not one[1].met,
            round(min(one[1].bound, 1e6) / (one[1].allowed + TINY), 3),
        ),
    )
    tested = evaluate(extended(case, campaigns, market.most.tolist(), {}))
    now, best = (getattr(result[name], check.measure) for result in (plan.baseline, tested))
    stated = max(check.allowed, _LOWEST)
    middle = max(stated, best) if np.isfinite(best) else stated
    ceiling = CEILING["rate" if check.measure == "rate" else "pfd"]
    high = min(2 * max(middle, min(now, _SPAN * middle)), ceiling)
    low = min(max(best * 1.02, min(stated, max(now, _LOWEST)) / _SPAN), high)
    # The cost climbs steeply towards what is attainable, so the levels crowd there.
    levels = low * (high / low) ** (np.linspace(0, 1, _LEVELS) ** 1.5)
    levels = np.unique([*levels, stated, min(max(now, low), high)])
    trials = [Trial(cheapest(market), allowed={(name, check.measure): x}) for x in levels]
    found = run_trials(case, campaigns, plan.nodes, trials, progress)
    prices = [campaign.price for campaign in campaigns]
    costs = np.array([np.nan if extra is None else extra @ prices for extra in found])
    # A plan that meets one level meets every easier one.
    return CostCurve(name, check, best, levels, np.fmin.accumulate(costs))

"""The cheapest failure-free tests that meet the targets, and what one failure would then cost."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from claimbound.analysis.batch import Progress
from claimbound.analysis.obstacles import what_caps
from claimbound.analysis.paths import Address
from claimbound.analysis.planning.campaigns import Campaign, extended, read_campaigns
from claimbound.analysis.planning.market import Market
from claimbound.analysis.planning.search import cheapest
from claimbound.analysis.planning.trials import Trial, run_trials
from claimbound.analysis.solving import targets_to_meet
from claimbound.analysis.variations import ENDLESS, bearing_on
from claimbound.bounds.arithmetic import Array
from claimbound.case.case import Case
from claimbound.case.keys import FORMAT
from claimbound.propagation.results import Result, evaluate

# The search's arithmetic may differ from `evaluate`'s in the last digits.
_MARGINS = (1, 1 + 1e-6, 1 + 1e-3)


@dataclass(frozen=True)
class Plan:
    campaigns: Sequence[Campaign]
    nodes: Sequence[str]
    """Those whose targets were to be met."""
    baseline: Result
    """The case as it was given."""
    result: Result
    """The case after the plan or, if none will do, after all the tests that are allowed."""
    extra: Mapping[str, float] | None
    """The demands or hours to add to each campaign. None if no plan will do."""
    reason: str | None = None
    """What caps the result, if no plan will do."""
    after_failure: Mapping[str, "Plan"] = field(default_factory=dict)
    """For each campaign, the further plan that is needed if this one is followed by a failure there."""

    @property
    def reachable(self) -> bool:
        return self.extra is not None

    @property
    def cost(self) -> float | None:
        if self.extra is None:
            return None
        return math.fsum(c.price * self.extra[c.name] for c in self.campaigns)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            **self._outline(),
            "after_failure": {name: one._outline() for name, one in self.after_failure.items()},
            "nodes": {name: self.result[name].to_dict() for name in self.nodes},
        }

    def _outline(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("reachable", "cost", "extra", "reason")}


def plan(
    case: Case,
    costs: Mapping[str, float | str],
    *,
    caps: Mapping[str, float | str] | None = None,
    node: str | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Meet every target in the case or, if `node` is given, those of that node.

    `costs` gives each solution's cost for a demand or an hour, and `caps` the most that may be added.
    """
    campaigns = read_campaigns(case, costs, caps or {})
    names, baseline = targets_to_meet(case, node), evaluate(case)

    def stage(before: int) -> Progress | None:
        return progress and (lambda done, total: progress(before * total + done, 2 * total))

    search = Trial(cheapest(Market.of(campaigns)))
    [found] = run_trials(case, campaigns, names, [search], stage(0))
    answer = _verified(baseline, campaigns, names, found)
    return replace(answer, after_failure=_after_failure(answer, stage(1)))


def _after_failure(first: Plan, progress: Progress | None) -> dict[str, Plan]:
    if first.extra is None:
        return {}
    case, names = first.result.case, first.nodes
    left = [
        c if c.cap is None else replace(c, cap=c.cap - first.extra[c.name]) for c in first.campaigns
    ]
    trials = [
        Trial(cheapest(Market.of(left), thorough=False), c.one_more_failure(case)) for c in left
    ]
    return {
        failed.name: _verified(first.result, left, names, found, failed)
        for failed, found in zip(left, run_trials(case, left, names, trials, progress), strict=True)
    }


def _verified(
    before: Result,
    campaigns: Sequence[Campaign],
    names: Sequence[str],
    found: Array | None,
    failed: Campaign | None = None,
) -> Plan:
    """Whatever the search found, the verdict is that of an ordinary evaluation."""
    market = Market.of(campaigns)
    counts: Mapping[Address, float] = failed.one_more_failure(before.case) if failed else {}

    def after(extra: Array) -> Result:
        return evaluate(extended(before.case, campaigns, extra.tolist(), counts))

    for extra in () if found is None else (market.rounded(found * more) for more in _MARGINS):
        if not _missed(result := after(extra), names):
            added = {c.name: c.plain(x) for c, x in zip(campaigns, extra, strict=True)}
            return Plan(campaigns, names, before, result, added)

    best = after(market.most)
    capped = [k for k, most in enumerate(market.most) if most < ENDLESS]

    def lifting(some: Sequence[int]) -> Result:
        return after(np.where(np.isin(range(len(campaigns)), some), ENDLESS, market.most))

    endless = lifting(capped) if capped else best
    if missed := _missed(endless, names):
        reason = what_caps(endless, missed, failed.failures_at if failed else None)
        reason += _unpriced(endless, missed, campaigns)
    else:
        # A cap is to blame if it is too low whatever the others are, or else if it alone could give.
        blamed = (
            [k for k in capped if _missed(lifting([j for j in capped if j != k]), names)]
            or [k for k in capped if not _missed(lifting([k]), names)]
            or capped
        )
        who = ", ".join(campaigns[k].name for k in blamed)
        subject = f"The caps on {who} allow" if blamed[1:] else f"The cap on {who} allows"
        reason = f"{subject} too few tests. With no caps, a plan would do."
    return Plan(campaigns, names, before, best, None, reason)


def _missed(result: Result, names: Sequence[str]) -> list[str]:
    return [name for name in names if result[name].verdict != "met"]


def _unpriced(result: Result, missed: Sequence[str], campaigns: Sequence[Campaign]) -> str:
    """Says so if the campaigns that were given no cost would make the difference."""
    case, priced = result.case, {campaign.name for campaign in campaigns}
    beneath = set().union(*(bearing_on(case, name) for name in missed)) - priced
    others = [
        Campaign(name, node.evidence.unit, 0.0, None)
        for name, node in case.nodes.items()
        if node.evidence and name in beneath
    ]
    if not others or _missed(evaluate(extended(case, others, [ENDLESS] * len(others), {})), missed):
        return ""
    return f" It would help to give a cost for {', '.join(other.name for other in others[:12])}."

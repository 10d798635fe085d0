"""How one subsystem's bound would move with more or less testing."""

from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Array, Numbers
from claimbound.bounds.observations import Observations
from claimbound.case.case import Case
from claimbound.propagation.envelopes.tables import TooManyPoints
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.masks import union
from claimbound.propagation.parts import Campaign, Leaf, Updated
from claimbound.propagation.results import Result


@dataclass(frozen=True)
class TestingCurve:
    """A stated belief's own bound, with the failures already seen, before limits and assumptions.

    A derived belief has no bound apart from its assumptions, so its curve is the node's figure, from now on.
    """

    exposures: Array
    bounds: Array
    exposure_now: float
    bound_now: float


def testing_curve(result: Result, name: str) -> TestingCurve:
    leaf = result.evaluator.plan.own_rule_of(name)
    if isinstance(leaf, Updated):
        return _further_testing(result.case, leaf)
    assert isinstance(leaf, Leaf)
    seen = leaf.seen()
    now = float(leaf.model.mean(seen))
    last = _reach(seen.exposure, now) + seen.failures
    exposures = np.unique(np.rint(np.geomspace(max(seen.failures, 1), last, 120)))
    bounds = leaf.model.mean(Observations(leaf.unit, exposures, seen.failures))
    return TestingCurve(
        exposures, np.broadcast_to(bounds, exposures.shape), float(seen.exposure), now
    )


def _reach(exposure: float, bound: float) -> float:
    """Far enough for testing to have told, which takes about 1/bound."""
    return min(max(100 * exposure, 100 / bound if bound > 0 else 0, 1e4), 1e18)


def _further_testing(case: Case, whole: Updated) -> TestingCurve:
    so_far, now = float(whole.seen().exposure), float(_after(case, whole.name, 0.0))
    # Doubt in the prior hides how far tests could take the bound, so look where they begin to stall.
    probes = so_far + np.geomspace(1e2, 1e12, 6)
    best = float(np.min(_after(case, whole.name, probes - so_far)))
    exposures = np.geomspace(max(so_far, 1), _reach(so_far, max(best, min(now, 1) * 1e-6)), 40)
    further = np.rint(exposures - so_far)
    return TestingCurve(
        so_far + further, np.asarray(_after(case, whole.name, further)), so_far, now
    )


def _after(case: Case, name: str, further: Numbers) -> Numbers:
    """The node's figure after more clean tests, which are doubted as any of its tests are."""
    evaluator = Evaluator(case)
    whole = evaluator.plan.own_rule_of(name)
    assert isinstance(whole, Updated)
    doubted = union(campaign.assuming for campaign in whole.campaigns)
    whole.campaigns += (Campaign("", further, 0.0, doubted, 0.0),)
    part = whole if case.nodes[name].proof_test else evaluator.plan.parts[name]
    try:
        return np.broadcast_to(evaluator.step(part).mean, np.shape(further))
    except TooManyPoints:
        return np.concatenate([_after(case, name, half) for half in np.array_split(further, 2)])

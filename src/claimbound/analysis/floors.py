"""What a floor would give, where a failure has left a belief with no useful bound."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from claimbound.analysis.parameters import with_arrays
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import CEILING
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.case.belief_models import ClassicalBelief, JeffreysBelief
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.shown_units import RATE_UNITS
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.masks import NOTHING, Mask
from claimbound.propagation.parts import Leaf, Tested
from claimbound.propagation.results import NodeResult, Result
from claimbound.propagation.rules.update import Update
from claimbound.propagation.worlds import World

CLASSICAL_CONFIDENCE = 0.99
# A bound moves slowly with its floor, so the floors shown are far apart.
_DECADES_DOWN = (0, 1, 3, 6)

Cause = Literal["no-floor", "no-claim", "claim-of-zero", "contradicted"]


@dataclass(frozen=True)
class LostBound:
    """A belief that its failures have sent to a pfd of 1, or an unbounded rate."""

    cause: Cause
    seen: Observations
    false: tuple[str, ...]
    """The assumptions that must be false for that, if it does not happen as the case is stated."""
    floors: Mapping[float, NodeResult] = field(default_factory=dict)
    """The node's bounds at each of some legal floors, with everything else as it is."""

    @property
    def jeffreys_mean(self) -> float:
        return float(JeffreysBelief().mean(self.seen))

    @property
    def classical_mean(self) -> float:
        return float(ClassicalBelief().mean(self.seen))

    @property
    def classical_limit(self) -> float:
        return float(self.seen.classical_bound(CLASSICAL_CONFIDENCE))


def lost_bound(result: Result, name: str) -> LostBound | None:
    """None unless a failure has taken away the bound of this node's own belief."""
    evaluator, plan = result.evaluator, result.evaluator.plan
    part = plan.own_rule_of(name) if name in plan.parts else None
    if not isinstance(part, Tested) or evaluator.step(part).mean < CEILING[part.unit]:
        return None
    # A rate is unbounded even if it is lost only where an assumption is false.
    for false in (NOTHING, part.doubted):
        seen = part.seen(false)
        if seen.failures and (priors := _lost_priors(evaluator, part, false)):
            cause = _cause(part, priors, seen)
            floors = _floors(result, part, priors, seen) if cause == "no-floor" else []
            figures = {floor: _with_floor(result, name, floor) for floor in floors}
            return LostBound(cause, seen, tuple(plan.assumptions_in(false)), figures)
    return None


def _lost_priors(evaluator: Evaluator, part: Tested, false: Mask) -> PriorSet | None:
    """The priors that the belief allows, if the evidence leaves them no bound."""
    ceiling = CEILING[part.unit]
    if isinstance(part, Leaf):
        if evaluator.belief(part, false).mean < ceiling:
            return None
        if isinstance(part.model, WorstCaseBelief):
            return part.model.priors(part.unit)
        is_refuted = part.model.stated_fault_free() == 1
        return PriorSet.from_belief([], 1.0, 0.0, part.unit) if is_refuted else None
    step = evaluator.step(part, World(false))
    while not isinstance(step, Update):
        step = step.inputs[0]
    priors, _ = step.problem()
    # If what lies beneath rules nothing out, this node's failures are not to blame.
    return priors if step.mean >= ceiling and np.all(priors.tightest < ceiling) else None


def _cause(part: Tested, priors: PriorSet, seen: Observations) -> Cause:
    if np.any(priors.contradicted_by(seen)):
        return "contradicted"
    if np.all(priors.tightest >= CEILING[part.unit]):
        return "no-claim"
    return "claim-of-zero" if isinstance(part, Leaf) and priors.limits.min() == 0 else "no-floor"


def _floors(result: Result, part: Tested, priors: PriorSet, seen: Observations) -> list[float]:
    """Powers of ten, in the unit that the case shows, from just below what is claimed."""
    if isinstance(part, Leaf):
        top = float(priors.limits.min())
    else:
        # Any floor is legal here, but a high one would overrule the claims beneath.
        top = min(_typical_claim(priors, CEILING[part.unit]), float(seen.most_likely))
    scale = RATE_UNITS[result.case.units.rate].hours if part.unit == "rate" else 1.0
    first = math.ceil(math.log10(top * scale) - 1e-9) - 1 if math.isfinite(top) else -1
    return [float(f"1e{first - down}") / scale for down in _DECADES_DOWN]


def _typical_claim(priors: PriorSet, ceiling: float) -> float:
    """The median of the levels that claim something short of perfection."""
    limits, masses = priors.limits.ravel(), priors.masses.ravel()
    held = np.cumsum(masses * ((limits > 0) & (limits < ceiling)))
    return float(limits[np.searchsorted(held, held[-1] / 2)]) if held[-1] else ceiling


def _with_floor(result: Result, name: str, floor: float) -> NodeResult:
    case = with_arrays(result.case, {Address(name, ("belief", "floor")): floor})
    bounds = {measure: float(x) for measure, x in Evaluator(case).measures(name).items()}
    return NodeResult(
        pfd=bounds.get("pfd"),
        rate=bounds.get("rate"),
        mission_failure=bounds.get("mission_failure"),
        doubt=bounds.get("doubt"),
    )

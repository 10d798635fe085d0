"""The ranked list of a claim's cut sets, and what must be said beside it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from claimbound.analysis.batch import evaluate_points, labels, quantified
from claimbound.analysis.cuts.chances import Chances
from claimbound.analysis.cuts.importance import Importance, importances, why_no_importance
from claimbound.analysis.cuts.logic import Kind, Logic, TooMuchWork
from claimbound.analysis.cuts.search import Found, room_to_recurse, search
from claimbound.analysis.paths import Address
from claimbound.case.beliefs import chance
from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.case.keys import FORMAT
from claimbound.collector import collector_paused
from claimbound.diagnostics import refusal
from claimbound.propagation.results import Result, as_result, finite


@dataclass(frozen=True, slots=True)
class CutSet:
    parts: tuple[str, ...]
    bound: float
    is_rate: bool
    """Whether the bound is a rate an hour, and not a chance."""
    assuming: tuple[str, ...]

    @property
    def order(self) -> int:
        return len(self.parts)

    def to_dict(self) -> dict[str, Any]:
        return {
            "parts": list(self.parts),
            "order": self.order,
            "bound": finite(self.bound),
            "unit": "rate" if self.is_rate else "chance",
            "assuming": list(self.assuming),
        }


@dataclass(frozen=True)
class CutSets:
    result: Result
    node: str
    cut_sets: tuple[CutSet, ...] = ()
    complete_to_order: int = 0
    total: int | None = None
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    critical_assumptions: tuple[str, ...] = ()
    importance: Mapping[str, Importance] | None = None
    no_importance: str | None = None

    @property
    def complete(self) -> bool:
        return self.total == len(self.cut_sets)

    def to_dict(self) -> dict[str, Any]:
        if self.importance is None:
            importance: dict[str, Any] = {"no_importance": self.no_importance}
        else:
            importance = {"importance": {k: asdict(v) for k, v in self.importance.items()}}
        return {
            "format": FORMAT,
            "node": self.node,
            **labels(self.result[self.node]),
            "complete": self.complete,
            "complete_to_order": self.complete_to_order,
            "total": self.total,
            "cut_sets": [one.to_dict() for one in self.cut_sets],
            "kinds": dict(self.kinds),
            "critical_assumptions": list(self.critical_assumptions),
            **importance,
            "diagnostics": [diagnostic.to_dict() for diagnostic in self.result.diagnostics],
        }


def cut_sets(case: Case | Result, *, order: int | None = None, node: str | None = None) -> CutSets:
    """The smallest sets of parts and doubts whose loss fails the node, with at most `order` members."""
    if order is not None and (isinstance(order, bool) or not isinstance(order, int) or order < 1):
        message = f"the order is {order!r}, but must be a whole number of at least 1."
        raise refusal("bad-option", message, file="--order")
    result = as_result(case)
    name = quantified(result.case, node)
    top = result.evaluator.plan.parts[name]
    with collector_paused():
        answer, logic, found = _listed(result, name, order)
        answer = replace(answer, critical_assumptions=_critical(result, name))
        if (reason := why_no_importance(result, top)) or not (logic and logic.members):
            return replace(answer, no_importance=reason or "nothing can be lost")
        parts = [member.part for member in logic.members]
        measures = importances(result, top, parts, found.sets if answer.complete else None)
    names = (member.label for member in logic.members)
    return replace(answer, importance=dict(sorted(zip(names, measures, strict=True))))


def single_points(result: Result, name: str) -> CutSets:
    """Order 1 alone, in one pass through the case."""
    return _listed(result, name, 1)[0]


def _listed(result: Result, name: str, order: int | None) -> tuple[CutSets, Logic | None, Found]:
    plan = result.evaluator.plan
    try:
        logic = Logic(plan, plan.parts[name])
    except TooMuchWork:
        return CutSets(result, name), None, Found([], 0, None)
    chances, sets = Chances(result.evaluator, logic, plan.parts[name]), []
    with room_to_recurse(logic):
        found = search(logic, order)
        for members in sorted(found.sets, key=len):
            bound, assuming = chances.bound(members)
            parts = tuple(sorted([logic.members[k].label for k in members]))
            sets.append(
                CutSet(parts, bound, chances.is_rate(members), tuple(plan.assumptions_in(assuming)))
            )
    sets.sort(key=lambda one: (one.order, -one.bound, one.parts))
    kinds = {logic.members[k].label: logic.members[k].kind for k in logic.top.members}
    return CutSets(result, name, tuple(sets), found.order, found.total, kinds), logic, found


def _critical(result: Result, name: str) -> tuple[str, ...]:
    """The doubted `assuming` assumptions whose loss alone misses a target that is now met."""
    plan = result.evaluator.plan
    assumed = plan.assumptions_in(plan.parts[name].doubted)
    met = [other for other in result.targeted if result[other].verdict == "met"]
    if not (assumed and met):
        return ()
    states = {
        Address(one, ("confidence",)): np.where(
            np.arange(len(assumed)) == k,
            float(is_objection(result.case.nodes[one])),
            chance(result.case.nodes[one].confidence),
        )
        for k, one in enumerate(assumed)
    }
    outcomes = evaluate_points(result.case, states, met).values()
    return tuple(one for k, one in enumerate(assumed) if not all(o.met[k] for o in outcomes))

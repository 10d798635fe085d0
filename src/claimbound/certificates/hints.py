"""Says which of the checker's routes a step of the evaluation took, and with what choices."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from claimbound.propagation.exact.diagram import Variable
from claimbound.propagation.parts import Event, Gate, InContext, Part
from claimbound.propagation.plan import Plan
from claimbound.propagation.routes import clock_shares
from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree
from claimbound.propagation.rules.identical import CommonShare, Copies, UnknownCopies
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.large_tree import AgeingInLargeTree, InLargeTree
from claimbound.propagation.rules.proof_test import ProofTested
from claimbound.propagation.rules.protected import Protected, Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step


class Route(NamedTuple):
    hints: dict[str, Any]
    inputs: Sequence[Step | None]
    """In the checker's order. None stands for something that never fails."""


def shares_of(gate: Part) -> dict[str, Any]:
    assert isinstance(gate, Gate)
    shares = [[share.numerator, share.denominator] for share in clock_shares(gate)]
    return {"shares": shares} if gate.degree else {}


def route_of(step: Step, plan: Plan, measure: object) -> Route:
    inputs = step.inputs
    if isinstance(step, SharedInSeries):
        return _shared(step, plan)
    if isinstance(step, FaultTree | AgeingFaultTree):
        return _tree(step, plan)
    if isinstance(step, CommonCause):
        rest, whole, factors = step.groups
        hints = {"rule": "common_cause", **shares_of(step.part)}
        return (
            Route(hints, [*rest, *whole])
            if measure == 1
            else Route(hints | {"whole": True}, factors)
        )
    if isinstance(step, Independent | Protected | IndependentFailures):
        name = "independent_failures" if isinstance(step, IndependentFailures) else "independent"
        return Route({"rule": name, **shares_of(step.part)}, inputs)
    if isinstance(step, Series) and inputs and isinstance(inputs[-1], CommonShare):
        return Route({"rule": "vote_and_common_share"}, inputs)
    for kind, name in (
        (Copies, "copies"),
        (CommonShare, "common_share"),
        (ProofTested, "proof_test"),
    ):
        if isinstance(step, kind):
            return Route({"rule": name}, inputs)
    if isinstance(step, UnknownCopies):
        inputs = [inputs[0]] * step.part.copies
    return Route({"rule": "unknown_rule"}, inputs[:1] if isinstance(step, Unprotected) else inputs)


def _shared(step: SharedInSeries, plan: Plan) -> Route:
    events = parts = None
    hints: dict[str, Any] = {"rule": "shared"}
    for mask, one in zip(step.apart, step.inputs[1:], strict=True):
        is_events = bool(mask & plan.events)
        hints["doubts" if is_events else "parts"] = [part.name for part in plan.parts_in(mask)]
        events, parts = (one, parts) if is_events else (events, one)
    if step.failed:
        hints["failed"] = [part.name for part in plan.parts_in(step.failed)]
    return Route(hints, [step.inputs[0], events, parts])


def _tree(step: FaultTree | AgeingFaultTree, plan: Plan) -> Route:
    """The checker needs no variable for a defeat, or for a branch with no number."""
    named = [_variable(variable, step.members, plan) for variable in step.diagram.variables]
    hints: dict[str, Any] = {"rule": "fault_tree", "variables": list(filter(None, named))}
    if isinstance(step, AgeingFaultTree):
        hints["groups"] = len(step.groups)
    # Every gate of a large tree lists all its variables, so that the checker too builds one diagram.
    beneath = (
        step.beneath if isinstance(step, InLargeTree | AgeingInLargeTree) else range(len(named))
    )
    groups = step.groups if isinstance(step, AgeingFaultTree) else [step.inputs]
    inputs = (dict(zip(beneath, group, strict=True)) for group in groups)
    return Route(hints, [one.get(k) for one in inputs for k, name in enumerate(named) if name])


def _variable(variable: Variable, members: Sequence[Part], plan: Plan) -> list[str] | None:
    part = members[variable.members[0]]
    if variable.kind == "assumptions":
        holders = (one for one in members if isinstance(one, InContext) and part in one.events)
        return ["doubts", next(one.name for one in holders if one.core in members)]
    if variable.kind == "defeat" or (isinstance(part, Event) and not part.is_doubt):
        return None
    if isinstance(part, Event):
        return ["doubt", part.name]
    is_core = isinstance(whole := plan.parts[part.name], InContext) and whole.core is part
    return ["worst " * (variable.kind == "worst") + ("core" if is_core else "part"), part.name]

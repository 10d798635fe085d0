"""The working behind one node's figures, read from the record of its steps."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import CEILING, DUST
from claimbound.bounds.losses import Mean, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from claimbound.propagation.curves import Curve
from claimbound.propagation.levels import claim_level
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import InContext, Leaf
from claimbound.propagation.results import Prior, Result
from claimbound.propagation.rules.belief import Belief
from claimbound.propagation.rules.best import BestRoute
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.weighing import Weighed, best_order, states_needed
from claimbound.propagation.verdicts import Measure, measures_of

Measures = Mapping[Measure, float]


@dataclass(frozen=True)
class Side:
    """The node's bound when some doubted assumptions are false, and the weight that it gets."""

    false: tuple[str, ...]
    weight: float
    bound: float


@dataclass(frozen=True)
class SharedClaim:
    """How the doubt in a claim was bounded, and the (node, level, doubt) claims behind it."""

    method: Literal["sum", "product", "mean", "none"]
    claims: tuple[tuple[str, float, float], ...] = ()


@dataclass(frozen=True)
class PriorPoint:
    value: float
    mass: float
    likelihood: float
    """Relative to the likeliest point of the prior."""
    posterior: float
    loss: float


def first_inputs(step: Step) -> Iterator[Step]:
    """A part's steps from its last back to its own rule, with every weighed assumption true."""
    yield step
    while not isinstance(step, Belief | BestRoute):
        yield (step := step.inputs[0])


class Derivation:
    def __init__(self, result: Result, name: str) -> None:
        self.result, self.name, self.plan = result, name, result.evaluator.plan
        self.core, self.level = self.plan.core_of(name), claim_level(result.case.nodes[name])
        part = self.plan.parts[name]
        events = part.events if isinstance(part, InContext) else ()
        self.contexts = {event.name: float(self.plan.doubts[event.name]) for event in events}
        """The doubted assumptions in context, with their doubts."""
        steps = [step for step in first_inputs(result.steps[name]) if step.part is self.core]
        self.before_context, self.own_rule = steps[0], steps[-1]
        self.weighed = next((step for step in steps if isinstance(step, Weighed)), None)
        names = self.plan.assumptions_in(self.core.doubted) if self.weighed else []
        self.doubts = {name: float(self.plan.doubts[name]) for name in names}
        """The `assuming` assumptions that this node weighs, with their doubts."""

    def measures(self, step: Step, *, with_doubt: bool = True) -> Measures:
        found = measures_of(step, self.level if with_doubt else None, self.result.evaluator.search)
        return {measure: float(value) for measure, value in found.items()}

    def before_limit(self) -> Measures:
        """The belief's or the rule's own figures, with the weighed assumptions true."""
        return self.measures(self.own_rule)

    def routes(self) -> Sequence[Step]:
        return self.own_rule.inputs

    def routes_if_false(self) -> Sequence[Step]:
        """With every weighed assumption false."""
        assert self.weighed is not None
        return [*first_inputs(self.weighed.inputs[-1])][-1].inputs

    def names(self, parts: Mask) -> list[str]:
        return [part.name for part in self.plan.parts_in(parts)]

    def sides(self, measure: Measure) -> list[Side]:
        assert self.weighed is not None
        states = states_needed(self.core.doubted)
        bounds = [self.measures(side)[measure] for side in self.weighed.inputs]
        return [
            Side(tuple(self.plan.assumptions_in(states[index])), weight, bounds[index])
            for index, weight in best_order(bounds, list(self.doubts.values()))
        ]

    def shared_claim(self) -> SharedClaim:
        assert self.level is not None
        level, search = self.level, self.result.evaluator.search
        route = min(self.routes(), key=lambda route: float(route.doubt(search).at(level)))
        doubt = float(route.doubt(search).at(level))
        named: dict[int, str] = {}
        pending = [route]
        while pending:
            step = pending.pop()
            if isinstance(step, SharedInSeries):
                pending.append(step.inputs[0])
                apart = zip(step.apart, step.inputs[1:], strict=True)
                named |= {
                    id(one.doubt(search)): " + ".join(self.names(mask)) for mask, one in apart
                }
            elif step.part is self.core:
                pending += step.inputs
            else:
                named[id(step.doubt(search))] = step.part.name
        claims = tuple(_trace(route.doubt(search), level, named))
        doubts = [claim_doubt for *_, claim_doubt in claims]
        if doubt >= 1:
            return SharedClaim("none")
        if claims and math.isclose(sum(doubts), doubt, rel_tol=DUST):
            return SharedClaim("sum", claims)
        if level > 0 and math.isclose(route.mean / level, doubt, rel_tol=DUST):
            return SharedClaim("mean")
        return SharedClaim("product", claims)

    def prior_points(self, measure: Measure, prior: Prior) -> list[PriorPoint]:
        assert isinstance(self.core, Leaf)
        values, masses = np.array(prior).T
        log_likelihoods = self.core.seen().log_likelihood(values)
        likelihoods = np.exp(log_likelihoods - log_likelihoods.max())
        losses = values
        if measure == "mission_failure":
            losses = MissionFailure(self.core.mission_length).at(values, self.core.unit)
        elif measure == "doubt":
            losses = (values > self.level) * 1.0
        posterior = masses * likelihoods / (masses @ likelihoods)
        rows = np.column_stack([values, masses, likelihoods, posterior, losses])
        return [PriorPoint(*row) for row in rows.tolist()]

    def worst_case_beside_chosen_prior(self) -> Measures | None:
        """The worst case over all priors with the same chance of being fault-free, if it has one."""
        assert isinstance(self.core, Leaf)
        seen: Observations = self.core.seen()
        priors = PriorSet.from_belief([], self.core.model.stated_fault_free(), 0.0, seen.unit)
        found: dict[Measure, float] = {seen.unit: float(solve(priors, seen, Mean()).bound)}
        if (length := self.core.mission_length) is not None:
            found["mission_failure"] = float(solve(priors, seen, MissionFailure(length)).bound)
        return found if found[seen.unit] < CEILING[seen.unit] else None


def _trace(curve: Curve, level: float, named: Mapping[int, str]) -> list[tuple[str, float, float]]:
    found, pending = [], [(curve, level)]
    while pending:
        curve, level = pending.pop()
        if id(curve) in named:
            found.append((named[id(curve)], float(level), float(curve.at(level))))
        elif curve.origin:
            pending += reversed(curve.origin(level))
    return found

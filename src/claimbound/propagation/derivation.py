"""The working behind one node's figures, read from the record of its steps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import CEILING
from claimbound.bounds.losses import Mean, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from claimbound.propagation.envelopes.claim_grids import grid_for
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE
from claimbound.propagation.envelopes.tracing import Claim, terms_of
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Gate, InContext, Leaf
from claimbound.propagation.results import Prior, Result
from claimbound.propagation.rules.belief import Belief
from claimbound.propagation.rules.best import Best, BestRoute
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.weighing import Weighed, best_order, rising, states_needed
from claimbound.propagation.verdicts import Measure, claim_level, measures_of

Measures = Mapping[Measure, float]


@dataclass(frozen=True)
class Side:
    """The node's bound when some doubted assumptions are false, and the weight that it gets."""

    false: tuple[str, ...]
    weight: float
    bound: float


@dataclass(frozen=True)
class Term:
    """One of the claims whose doubts add up to that of the node's claim."""

    names: Sequence[str]
    level: float
    doubt: float
    method: str
    """For a claim on one input "own", or else how its doubt came from those of several."""
    envelopes: Sequence[tuple[str, Envelope]]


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
    def __init__(self, result: Result, name: str, rate: Step | None = None) -> None:
        """`rate` asks instead for the working of the rate beneath the node's proof test."""
        self.result, self.name, self.plan = result, name, result.evaluator.plan
        last = rate or result.steps[name]
        part = rate.part if rate else self.plan.parts[name]
        self.core = rate.part if rate else self.plan.core_of(name)
        self.level = None if rate else claim_level(result.case.nodes[name])
        events = part.events if isinstance(part, InContext) else ()
        self.contexts = {event.name: float(self.plan.doubts[event.name]) for event in events}
        """The doubted assumptions in context, with their doubts."""
        self.grid = BASE if self.level is None else grid_for(part, self.level)
        steps = [step for step in first_inputs(last) if step.part is self.core]
        if isinstance(self.core, Gate) and not self.core.must_weigh and type(steps[0]) is Best:
            # It was weighed as well as taken as stated. That is shown only if it did better.
            as_stated = steps[0].inputs[1]
            gains = zip(
                *(self.measures(step).values() for step in (steps[0], as_stated)), strict=True
            )
            if all(best >= plain * (1 - 1e-6) for best, plain in gains):
                steps = list(first_inputs(as_stated))
        self.before_context, self.own_rule = steps[0], steps[-1]
        self.weighed = next((step for step in steps if isinstance(step, Weighed)), None)
        names = self.plan.assumptions_in(self.core.doubted) if self.weighed else []
        self.doubts = {name: float(self.plan.doubts[name]) for name in names}
        """The `assuming` assumptions that this node weighs, with their doubts."""

    def measures(self, step: Step, *, with_doubt: bool = True) -> Measures:
        found = measures_of(step, self.level if with_doubt else None, self.grid)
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
        bounds = rising([self.measures(side)[measure] for side in self.weighed.inputs])
        return [
            Side(tuple(self.plan.assumptions_in(states[index])), weight, bounds[index])
            for index, weight in best_order(bounds, list(self.doubts.values()))
        ]

    def claim_terms(self) -> list[Term]:
        assert self.level is not None
        named: dict[Envelope, str] = {}
        pending = list(self.routes())
        while pending:
            step = pending.pop()
            if isinstance(step, SharedInSeries):
                pending.append(step.inputs[0])
                for mask, one in zip(step.apart, step.inputs[1:], strict=True):
                    named[one.envelope(self.grid)] = " + ".join(self.names(mask))
            elif step.part is self.core:
                pending += step.inputs
            else:
                named.setdefault(step.envelope(self.grid), step.part.name)

        def names_in(envelope: Envelope) -> list[str]:
            if envelope in named:
                return [named[envelope]]
            return list(dict.fromkeys(n for part in envelope.source.parts for n in names_in(part)))

        whole = Claim(self.own_rule.envelope(self.grid), self.level)
        return [
            Term(
                names,
                claim.level,
                claim.doubt,
                "own" if claim.envelope in named else claim.envelope.source.method,
                [(" + ".join(names_in(part)), part) for part in claim.envelope.source.parts],
            )
            for claim in terms_of(whole, self.grid, named)
            if (names := names_in(claim.envelope)) or claim.doubt
        ]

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

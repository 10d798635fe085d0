"""The working behind one node's figures, read from the record of its steps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import TypeVar

import numpy as np

from claimbound.bounds.arithmetic import CEILING, times
from claimbound.bounds.doubt import solve_doubt
from claimbound.bounds.losses import Mean, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from claimbound.propagation.envelopes.claim_grids import grid_for
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, FINE
from claimbound.propagation.envelopes.tracing import Claim, terms_of
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Gate, InContext, Leaf
from claimbound.propagation.results import Prior, Result
from claimbound.propagation.rules.belief import Belief
from claimbound.propagation.rules.best import Best, BestRoute
from claimbound.propagation.rules.legs import IndependentLegs, leg_order
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unless import Unless
from claimbound.propagation.rules.update import Update
from claimbound.propagation.rules.weighing import Weighed, best_order, rising, states_needed
from claimbound.propagation.verdicts import Measure, claim_level, measures_of

Measures = Mapping[Measure, float]
S = TypeVar("S", bound=Step)


@dataclass(frozen=True)
class Side:
    """The node's bound when some doubted assumptions are false, and the weight that it gets."""

    false: tuple[str, ...]
    weight: float
    bound: float
    is_raised: bool
    """Whether it takes the worse bound of a side on which fewer are false."""


@dataclass(frozen=True)
class LegShare:
    """What an independent leg adds to one measure."""

    name: str
    holds: float
    """The chance that its own assumptions hold."""
    first: float
    """The chance that it is the first leg to hold."""
    certain: float
    bound: float

    @property
    def terms(self) -> tuple[float, float]:
        return float(times(self.first, self.certain)), float(times(self.holds, self.bound))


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
    while not isinstance(step, Belief | BestRoute | Update):
        yield (step := step.inputs[0])


def false_on_each_side(weighed: Weighed) -> list[tuple[str, ...]]:
    states = states_needed(Mask((1 << len(weighed.names)) - 1))
    return [tuple(weighed.names[k] for k in state) for state in states]


class Derivation:
    def __init__(
        self, result: Result, name: str, inner: Step | None = None, level: float | None = None
    ) -> None:
        """`inner` asks instead for the working of a step within the node, with its doubt at `level`.

        That is the rate beneath its proof test, or the gate that gives its prior.
        """
        self.result, self.name, self.plan = result, name, result.evaluator.plan
        last = inner or result.steps[name]
        part = inner.part if inner else self.plan.parts[name]
        self.core = inner.part if inner else self.plan.core_of(name)
        self.level = level if inner else claim_level(result.case.nodes[name])
        events = part.events if isinstance(part, InContext) else ()
        self.contexts = {event.name: float(self.plan.doubts[event.name]) for event in events}
        """Whatever has a confidence and fails the node outright, with the chance that it does."""
        self.grid = BASE if self.level is None else FINE if inner else grid_for(part, self.level)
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
        self._steps = steps
        self.weighed = self.stage(Weighed)
        names = self.plan.assumptions_in(self.core.doubted) if self.weighed else []
        self.doubts = {name: float(self.plan.doubts[name]) for name in names}
        """The `assuming` assumptions that this node weighs, with their doubts."""

    def stage(self, kind: type[S]) -> S | None:
        """The node's step of just this kind, if it has one."""
        return next((step for step in self._steps if type(step) is kind), None)

    def charged_after_tests(self) -> Step | None:
        """The step that charges an updated node with the doubts beneath it that fail it outright."""
        return next((s for s in self._steps if type(s) is Unless and s.inputs[1].inputs), None)

    def measures(self, step: Step, *, with_doubt: bool = True) -> Measures:
        if self.result.case.is_plain:
            return {"doubt": float(step.mean)}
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

    def sides(self, weighed: Weighed, measure: Measure) -> list[Side]:
        false = false_on_each_side(weighed)
        own = [self.measures(side)[measure] for side in weighed.inputs]
        bounds = rising(own)
        return [
            Side(false[index], weight, bounds[index], bounds[index] > own[index] * (1 + 1e-6))
            for index, weight in best_order(bounds, list(map(float, weighed.doubts)))
        ]

    def leg_shares(self, step: IndependentLegs, measure: Measure) -> list[LegShare]:
        """The terms of `share_out`, in the order that makes their total least."""
        bounds = [self.measures(leg)[measure] for leg in step.legs]
        certain, doubts = step.certain, list(map(float, step.doubts))
        if measure == "mission_failure":
            certain = list(map(step.mission_at, certain))
        elif measure == "doubt":
            certain = [bound > 0 for bound in bounds]

        def share(leg: int, earlier: frozenset[int]) -> LegShare:
            holds = 1 - doubts[leg]
            first = holds * prod(doubts[k] for k in earlier)
            name = step.legs[leg].part.name
            return LegShare(name, holds, first, float(certain[leg]), bounds[leg])

        order = leg_order(bounds, list(map(float, certain)), doubts)
        return [share(leg, frozenset(order[:k])) for k, leg in enumerate(order)]

    def worst_update(self, update: Update, measure: Measure) -> tuple[float, Prior]:
        """What the solver gave, and its prior. There is none if the bound is unbounded or contradicted."""
        if measure == "doubt":
            worst = solve_doubt(*update.problem(self.grid), self.level)
        else:
            is_mission = measure == "mission_failure"
            worst = update.worst_case(
                MissionFailure(update.part.mission_length) if is_mission else Mean()
            )
        bound = float(np.asarray(worst.bound).item())
        if not np.isfinite(bound) or np.isnan(worst.values).any():
            return bound, ()
        values, places = np.unique(worst.values[worst.masses > 0], return_inverse=True)
        masses = np.bincount(places, worst.masses[worst.masses > 0])
        return bound, tuple(zip(values.tolist(), masses.tolist(), strict=True))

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

    def prior_points(self, measure: Measure, prior: Prior, seen: Observations) -> list[PriorPoint]:
        values, masses = np.array(prior).T
        log_likelihoods = seen.log_likelihood(values)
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

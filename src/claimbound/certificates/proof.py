"""Turns the record of an evaluation into a proof. Only the steps that gave a figure are kept."""

import json
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from claimbound.bounds.losses import Mean, MissionFailure, Square
from claimbound.case.belief_models import MeanBelief
from claimbound.case.growth_beliefs import WorstCaseGrowth
from claimbound.certificates.beliefs import worst_case_hints
from claimbound.certificates.hints import Route, route_of, shares_of
from claimbound.propagation.derivation import false_on_each_side
from claimbound.propagation.envelopes.claim_grids import grid_for
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, FINE, Grid
from claimbound.propagation.envelopes.joint import few_enough
from claimbound.propagation.envelopes.tables import as_row, level_below
from claimbound.propagation.envelopes.tracing import Claim, terms_of
from claimbound.propagation.formulas import Scaled
from claimbound.propagation.parts import Event, InContext
from claimbound.propagation.recursion import Remembered
from claimbound.propagation.results import Result
from claimbound.propagation.rules.belief import Belief, SolvedBelief
from claimbound.propagation.rules.best import Best, BestRoute
from claimbound.propagation.rules.claim_limit import AtLimit, Limited
from claimbound.propagation.rules.fault_tree import AtWorst, FaultTree
from claimbound.propagation.rules.identical import Copies, UnknownCopies
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.large_tree import InLargeTree
from claimbound.propagation.rules.legs import IndependentLegs, leg_order
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.proof_test import AtPeak, ProofTested
from claimbound.propagation.rules.protected import Protected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.successor import Successor
from claimbound.propagation.rules.unless import Unless
from claimbound.propagation.rules.update import Update
from claimbound.propagation.rules.weighing import Weighed, WeighedContexts, best_order, rising
from claimbound.propagation.verdicts import claim_level

# A power of the true value, such as 1 for the mean, or "mission", or the doubt at a level of a grid.
Measure = int | str | tuple[Grid, float]
# The number of a step of the proof. None claims nothing.
Fact = int | None

# Levels are named a little low, so that shares of a claim cannot add up to more by rounding.
_NUDGE = 1 - 5e-13


def prove(result: Result) -> dict[str, Any]:
    prover, case = _Prover(result), result.case
    facts: dict[str, dict[str, Fact]] = {}
    for name, step in result.steps.items():
        found = facts[name] = {"doubt" if case.is_plain else step.part.unit: prover.fact(step, 1)}
        if result[name].mission_failure is not None:
            found["mission_failure"] = prover.fact(
                result.evaluator.for_mission(step.part), "mission"
            )
        if (level := claim_level(case.nodes[name])) is not None:
            found["doubt"] = prover.fact(step, (grid_for(step.part, level), level))
    units = {name: q.own_unit for name, q in case.quantities.items() if not q.children}
    return {"units": units, "facts": facts, "steps": [json.loads(step) for step in prover.steps]}


def _value(step: Step, measure: Measure) -> float:
    if isinstance(measure, tuple):
        return float(step.envelope(measure[0]).at(measure[1]))
    return float(step.mean if measure == 1 else step.square if measure == 2 else step.mission)


def _level_at(envelope: Envelope, level: float) -> float:
    return float(envelope.levels[level_below(envelope.levels, as_row(level)).item(), 0])


def _traced(step: Step, grid: Grid, level: float) -> tuple[list[Claim], dict[Step | None, float]]:
    """The claims behind a doubt, and the level that they ask of each input."""
    # A gate with one child has that child's envelope, so two inputs may have the same.
    owners: dict[Envelope, list[Step]] = {}
    for one in dict.fromkeys(step.inputs):
        owners.setdefault(one.envelope(grid), []).append(one)
    terms = list(terms_of(Claim(step.own_envelope(grid), level), grid, owners))
    levels: dict[Step | None, float] = {}
    for term in reversed(terms):
        if waiting := owners.get(term.envelope):
            levels[waiting.pop()] = term.level
    return terms, levels


class _Prover:
    def __init__(self, result: Result) -> None:
        self._plan = result.evaluator.plan
        self.steps: dict[str, int] = {}
        self._facts = Remembered(self._prove)
        self._envelopes: dict[object, Fact] = {}

    def fact(self, step: Step | None, measure: Measure) -> Fact:
        if step is None:
            return self._add("unknown_rule")
        if isinstance(measure, tuple):
            measure = measure[0], _level_at(step.envelope(measure[0]), measure[1])
        return self._facts((step, measure))

    def _add(self, rule: str, of: Sequence[Fact] = (), **hints: Any) -> int:
        written = json.dumps({"rule": rule, **hints, **({"of": list(of)} if of else {})})
        return self.steps.setdefault(written, len(self.steps))

    def _prove(self, question: tuple[Step, Measure]) -> Fact:
        """By the step's own rule, unless its mean or its envelope did better."""
        step, measure = question
        if isinstance(measure, tuple):
            grid, level = measure
            if level >= step.ceiling:
                return None
            if (doubt := _value(step, measure)) >= 1:
                return self._add("from_mean", [None], level=0)
            if doubt < step.own_envelope(grid).at(level):
                return self._add("from_mean", [self.fact(step, 1)], level=level * _NUDGE)
            return self._own(step, measure)
        if isinstance(measure, int) and measure > 2:
            return self._higher_power(step, measure)
        value = _value(step, measure)
        if value >= (step.ceiling if measure == 1 else 1.0):
            return None
        plain: Any = step.plain_mean if measure == 1 else step.plain_mission
        if measure != 2 and value < plain:
            series = {"series": True} if isinstance(step, Series) else {}
            return self._add("expectation", [self._expected_over(step)], **series)
        if measure != 1 and not isinstance(step, AtWorst):
            own = step.bound_square() if measure == 2 else step.bound_mission()
            if own > value * (1 + 1e-13):
                return self._add("from_mean", [self.fact(step, 1)])
        return self._own(step, measure)

    def _higher_power(self, step: Step, power: int) -> Fact:
        envelope = step.envelope(BASE)
        if envelope.expected(lambda pfd: pfd**power) < step.square:
            return self._add("expectation", [self._claims(step, BASE, envelope)])
        return self._add("from_mean", [self.fact(step, 2)])

    def _claims(self, step: Step, grid: Grid, envelope: Envelope, *, own: bool = False) -> Fact:
        """One of the step's envelopes, claim by claim."""
        if (key := (step, envelope, own)) not in self._envelopes:
            prove: Callable[[Step, Measure], Fact] = self._own if own else self.fact
            levels = envelope.atoms.levels[:, 0].tolist()
            found = [prove(step, (grid, level)) for level in levels if level < step.ceiling]
            self._envelopes[key] = self._add("claims", found)
        return self._envelopes[key]

    def _jointly(self, step: Step, grid: Grid, envelopes: Sequence[Envelope]) -> Fact:
        """`envelopes` are those of the step's inputs, which may have been coarsened."""
        route = route_of(step, self._plan, "envelope")
        if isinstance(step, InLargeTree):  # the checker wants those that are certain too
            envelopes = step.coarsened(grid) or ()
        inputs = step.inputs[-len(envelopes) :]
        used = dict(zip(inputs, envelopes, strict=True))
        found = [self._claims(one, grid, used[one]) if one else None for one in route.inputs]
        return self._add(of=found, **route.hints)

    def _expected_over(self, step: Step) -> Fact:
        if isinstance(step, FaultTree):
            return self._jointly(step, BASE, step.coarsened(BASE) or ())
        if isinstance(step, Independent | Protected | Copies | ProofTested):
            grid = FINE if isinstance(step, Copies) else BASE
            return self._jointly(step, grid, few_enough(step.envelopes(grid)))
        return self._claims(step, BASE, step.own_envelope(BASE), own=True)

    def _own(self, step: Step, measure: Measure) -> Fact:
        inputs, part = step.inputs, step.part
        if isinstance(step, Outright):
            return self._add("outright")
        if isinstance(step, AtWorst):
            return self._add("outright", [self._certain(inputs[0])])
        if isinstance(step, BestRoute) and getattr(part.children[0], "is_doubt", False):
            return self._add("unknown_rule")  # a plain claim, which is nothing but its doubts
        if isinstance(step, Best):
            return self._best(step, measure)
        if isinstance(step, Belief):
            return self._belief(step, measure)
        if isinstance(step, Update):
            return self._update(step, measure)
        if isinstance(step, Weighed):
            return self._weighed(step, measure)
        if isinstance(step, IndependentLegs):
            return self._legs(step, measure)
        if isinstance(step, PossiblyPerfect) and not isinstance(measure, tuple):
            a, b = (
                _value(one, measure) * d for one, d in zip(inputs, step.faulty[::-1], strict=True)
            )
            child = int(b < a)
            found = [self.fact(inputs[child], measure), self.fact(inputs[1 - child], (BASE, 0.0))]
            return self._add("possibly_perfect", found, child=child)
        is_wrapper = isinstance(step, Limited | Unless | Successor | AtPeak)
        if is_wrapper or isinstance(part, InContext) or isinstance(inputs[-1], AtLimit):
            return self._around(step, measure)
        route = route_of(step, self._plan, measure)
        if isinstance(measure, tuple):
            return self._shared_out(step, route, *measure)
        if isinstance(step, Copies | IndependentFailures):
            measure = min(step.failing, 2) if isinstance(step, Copies) else step.failing
        return self._add(of=[self.fact(one, measure) for one in route.inputs], **route.hints)

    def _around(self, step: Step, measure: Measure) -> Fact:
        """A step that does something to its first input, which the checker can work out for itself."""
        first, part = step.inputs[0], step.part
        if isinstance(step, Series) and isinstance(step.inputs[-1], AtLimit):
            if isinstance(measure, tuple):
                measure = measure[0], _traced(step, *measure)[1].get(first, step.ceiling)
            return self._add("limit", [self.fact(first, measure)])
        if isinstance(step, Limited):
            is_added = isinstance(first, Series) and isinstance(first.inputs[-1], AtLimit)
            inner = self.fact(first, measure)
            return inner if is_added else self._add("limit", [inner])
        if isinstance(step, Unless) and step.inputs[1].inputs and not isinstance(part, InContext):
            doubts = [event.part.name for event in step.inputs[1].inputs]
            return self._add("charge", [self.fact(first, measure)], doubts=doubts)
        if isinstance(part, InContext) or isinstance(step, Successor | AtPeak):
            name = "successor" if isinstance(step, Successor) else "context"
            return self._add(
                "at_peak" if isinstance(step, AtPeak) else name, [self.fact(first, measure)]
            )
        return self.fact(first, measure)

    def _best(self, step: Best, measure: Measure) -> Fact:
        best = min(step.inputs, key=lambda one: _value(one, measure))
        found = self.fact(best, measure)
        # The checker needs no step for what stands in for a stale part.
        is_stand_in = step.part.caveat and step.part.caveat.tested
        if best.part is not step.part and not is_stand_in:
            return self._add(
                "unknown_rule", [found if one is best else None for one in step.inputs]
            )
        return found

    def _belief(self, step: Belief, measure: Measure) -> Fact:
        level: dict[str, Any] = {"level": measure[1] * _NUDGE} if isinstance(measure, tuple) else {}
        if isinstance(step.part.model, MeanBelief | WorstCaseGrowth):
            return self._add("stated_mean")
        if not isinstance(step, SolvedBelief):
            return self._add("on_trust", value=_value(step, measure), **level)
        if isinstance(measure, tuple):
            return self._add("belief", **level)
        length = step.part.mission_length
        return self._add(
            "belief", **worst_case_hints(measure, _value(step, measure), step.seen, length, 1e-12)
        )

    def _update(self, step: Update, measure: Measure) -> Fact:
        prior, seen = step.inputs[0], step.seen
        hints: dict[str, Any] = {} if seen.exposure or seen.failures else {"untested": True}
        if isinstance(measure, tuple):
            grid, hints["level"] = measure[0], measure[1] * _NUDGE
        else:
            grid, length = FINE, step.part.mission_length
            loss = Mean() if measure == 1 else Square() if measure == 2 else MissionFailure(length)
            bound = float(step.worst_case(loss).bound[0])
            if bound > _value(step, measure) * (1 + 1e-13):
                return self._add("before_tests", [self.fact(prior, measure)])
            hints |= worst_case_hints(measure, bound, seen, length, 2e-11)
        return self._add("update", [self._claims(prior, grid, prior.envelope(grid))], **hints)

    def _weighed(self, step: Weighed, measure: Measure) -> Fact:
        bounds = rising([_value(side, measure) for side in step.inputs])
        states = [index for index, _ in best_order(bounds, step.doubts)]
        false = [set(false_on_each_side(step)[index]) for index in states]
        order = [sorted(more - fewer) for fewer, more in pairwise(false)]
        found = [self.fact(step.inputs[index], measure) for index in states]
        return self._add(
            "sides" if isinstance(step, WeighedContexts) else "weigh", found, order=order
        )

    def _certain(self, step: Step) -> Fact:
        return self.fact(step, (BASE, float(step.envelope(BASE).highest.item())))

    def _legs(self, step: IndependentLegs, measure: Measure) -> Fact:
        bounds = [_value(leg, measure) for leg in step.legs]
        if isinstance(measure, tuple):
            certain = [float(bound > 0) for bound in bounds]
        else:
            certain = [
                step.mission_at(y) if measure == "mission" else y**measure for y in step.certain
            ]
        ranked = (step.legs[k] for k in leg_order(bounds, certain, step.doubts))
        legs = [leg for leg in ranked if not isinstance(leg.part, Event)]
        found = [self.fact(leg, measure) for leg in legs]
        found += [] if isinstance(measure, tuple) else map(self._certain, legs)
        return self._add("legs", found, order=[leg.part.name for leg in legs])

    def _shared_out(self, step: Step, route: Route, grid: Grid, level: float) -> Fact:
        """A doubt at a gate: from claims on its inputs, or from their envelopes together."""
        terms, levels = _traced(step, grid, level)
        stated: dict[str, Any] = {"level": level * _NUDGE}
        if len(terms) == 1 and not levels:
            method, parts, rule = terms[0].envelope.source
            if method == "joint":
                return self._add(
                    "tail", [self._jointly(step, grid, parts)], level=terms[0].level * _NUDGE
                )
            if method == "product":
                found = [self.fact(one, (grid, level)) for one in step.inputs[: len(parts)]]
                shares = {} if isinstance(step, PossiblyPerfect) else shares_of(step.part)
                return self._add("all_exceed", found, **stated, **shares)
            if isinstance(step, UnknownCopies) and isinstance(rule, Scaled):
                (claim,) = terms_of(Claim(parts[0], level), grid, {step.inputs[0].envelope(grid)})
                asked = int(rule.factor)
                found = [self.fact(step.inputs[0], (grid, claim.level))] * asked
                return self._add(
                    "unknown_rule", found + [None] * (step.part.copies - asked), **stated
                )
        levels[None] = 0.0
        found = [
            self.fact(one, (grid, levels[one])) if one in levels else None for one in route.inputs
        ]
        return self._add(of=found, **route.hints, **stated)

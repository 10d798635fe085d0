"""The working behind a node's figures, taken from the evaluator that produced them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import CEILING, DUST, times
from claimbound.bounds.losses import Mean, MissionFailure
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from claimbound.propagation.curves import Curve
from claimbound.propagation.evaluator import Route
from claimbound.propagation.figures import Figures
from claimbound.propagation.levels import claim_level
from claimbound.propagation.results import Prior, Result
from claimbound.propagation.steps import Gate, InContext, Leaf, bits_of
from claimbound.propagation.verdicts import Measure, measures_of
from claimbound.propagation.weighting import best_order, states_needed
from claimbound.propagation.worlds import AS_STATED, World

Measures = Mapping[Measure, float]


@dataclass(frozen=True)
class Input:
    """A child, or a distinct part, as one route used it."""

    name: str
    measures: Measures
    square: float | None
    faulty: float | None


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
class Driver:
    """What contributes most to a node's pfd or rate."""

    cause: Literal["defeat", "context", "limit", "assuming", "shared", "child", "belief"]
    node: str | None = None
    world: World = AS_STATED
    """The one in which that node's figure acts on this one."""


@dataclass(frozen=True)
class PriorPoint:
    value: float
    mass: float
    likelihood: float
    """Relative to the likeliest point of the prior."""
    posterior: float
    loss: float


class Derivation:
    def __init__(self, result: Result, name: str, world: World = AS_STATED) -> None:
        self.result, self.name = result, name
        self._evaluator, self.plan = result.evaluator, result.evaluator.plan
        self.step, self.core = self.plan.steps[name], self.plan.core_of(name)
        self.level = claim_level(result.case.nodes[name])
        events = self.step.children[1:] if isinstance(self.step, InContext) else ()
        events = tuple(event for event in events if not event.bit & world.working)
        self.contexts = {event.name: float(self.plan.doubts[event.name]) for event in events}
        """The doubted assumptions in context, with their doubts."""
        self._world = world.with_working(sum(event.bit for event in events))
        self.doubts = {
            name: float(self.plan.doubts[name])
            for name in self.plan.assumptions_in(
                self.core.doubted if self.weighs and world.false is None else 0
            )
        }
        """The `assuming` assumptions that this node weighs, with their doubts."""

    @property
    def weighs(self) -> bool:
        """Other gates use their children's bounds already weighted."""
        return (
            not isinstance(self.core, Gate)
            or self.core.dependence != "unknown"
            or self.core.limit is not None
        )

    def measures(self, figures: Figures) -> Measures:
        level = self.level if figures.doubt is not None else None
        return {m: float(x) for m, x in measures_of(figures, self.core.unit, level).items()}

    def before_context(self) -> Measures:
        return self.measures(self._evaluator.figures([self.core], self._world)[0])

    def before_limit(self) -> Measures:
        """The belief's or the rule's own figures, with the weighed assumptions true."""
        if isinstance(self.core, Leaf):
            return self.measures(self._evaluator.leaves.figures(self.core, 0))
        return self.measures(self.core.calculus.least([route.figures for route in self.routes()]))

    def routes(self, false: int = 0) -> list[Route]:
        assert isinstance(self.core, Gate)
        world = self._world._replace(false=false) if self.doubts else self._world
        return self._evaluator.routes(self.core, world)

    def inputs(self, route: Route) -> list[Input]:
        found = []
        for step, figures in zip(route.steps, route.inputs, strict=True):
            measures = {m: float(x) for m, x in measures_of(figures, step.unit, None).items()}
            square = None if figures.square is None else float(figures.square)
            faulty = None if figures.doubt is None else float(figures.doubt.doubts[0])
            found.append(Input(step.name, measures, square, faulty))
        return found

    def names(self, steps: int) -> list[str]:
        return [step.name for step in self.plan.steps_in(steps)]

    def sides(self, measure: Measure) -> list[Side]:
        states = states_needed(list(bits_of(self.core.doubted)))
        worlds = (World(false, self._world.working) for false in states)
        bounds = [
            self.measures(self._evaluator.figures([self.core], w)[0])[measure] for w in worlds
        ]
        return [
            Side(tuple(self.plan.assumptions_in(states[index])), weight, bounds[index])
            for index, weight in best_order(bounds, list(self.doubts.values()))
        ]

    def shared_claim(self) -> SharedClaim:
        assert self.level is not None
        level = self.level
        route = min(self.routes(), key=lambda route: float(route.figures.doubt.at(level)))
        doubt = float(route.figures.doubt.at(level))
        named = {id(f.doubt): s.name for s, f in zip(route.steps, route.inputs, strict=True)}
        named |= {id(figures.doubt): " + ".join(self.names(mask)) for mask, figures in route.apart}
        claims = tuple(_trace(route.figures.doubt, level, named))
        doubts = [claim_doubt for *_, claim_doubt in claims]
        if doubt >= 1:
            return SharedClaim("none")
        if claims and math.isclose(sum(doubts), doubt, rel_tol=DUST):
            return SharedClaim("sum", claims)
        if level > 0 and math.isclose(route.figures.mean / level, doubt, rel_tol=DUST):
            return SharedClaim("mean")
        return SharedClaim("product", claims)

    def prior_points(self, measure: Measure, prior: Prior) -> list[PriorPoint]:
        assert isinstance(self.core, Leaf)
        values, masses = np.array(prior).T
        log_likelihoods = self.core.seen(0).log_likelihood(values)
        likelihoods = np.exp(log_likelihoods - log_likelihoods.max())
        losses = values
        if measure == "mission_failure":
            losses = MissionFailure(self.core.calculus.mission_length).at(values, self.core.unit)
        elif measure == "doubt":
            losses = (values > self.level) * 1.0
        posterior = masses * likelihoods / (masses @ likelihoods)
        rows = np.column_stack([values, masses, likelihoods, posterior, losses])
        return [PriorPoint(*row) for row in rows.tolist()]

    def worst_case_beside_chosen_prior(self) -> Measures | None:
        """The worst case over all priors with the same chance of being fault-free, if it has one."""
        assert isinstance(self.core, Leaf)
        seen: Observations = self.core.seen(0)
        priors = PriorSet.from_belief([], self.core.model.stated_fault_free(), 0.0, seen.unit)
        found: dict[Measure, float] = {seen.unit: float(solve(priors, seen, Mean()).bound)}
        if (length := self.core.calculus.mission_length) is not None:
            found["mission_failure"] = float(solve(priors, seen, MissionFailure(length)).bound)
        return found if found[seen.unit] < CEILING[seen.unit] else None

    def driver(self) -> Driver:
        unit = self.core.unit
        if self.core.defeated:
            return Driver("defeat", next(iter(self.plan.defeats(self.name))))
        inside = self.before_context()[unit]
        if self.contexts and times(sum(self.contexts.values()), CEILING[unit]) > inside:
            return Driver("context", max(self.contexts, key=self.contexts.__getitem__))
        if self.doubts:
            held, *sides = self.sides(unit)
            if inside > 2 * held.bound:
                # The costliest side is blamed on the assumption that it adds to the side before.
                before, side = max(
                    zip([held, *sides], sides, strict=False),
                    key=lambda pair: times(pair[1].weight, pair[1].bound),
                )
                added = set(side.false) - set(before.false)
                return Driver("assuming", max(sorted(added), key=self.doubts.__getitem__))
        if self.core.limit is not None and self.core.limit >= self.before_limit()[unit]:
            return Driver("limit")
        return self._driving_input(self.core) if isinstance(self.core, Gate) else Driver("belief")

    def _driving_input(self, gate: Gate) -> Driver:
        route = min(self.routes(), key=lambda route: float(route.figures.mean))
        if shared := self.plan.steps_in(route.set_apart):
            means = [float(f.mean) for f in self._evaluator.figures(shared, self._world)]
            rest = route.figures.mean - sum(means)
            if max(means) >= (
                max(float(f.mean) for f in route.inputs) if gate.failing == 1 else rest
            ):
                return Driver("shared", shared[int(np.argmax(means))].name)
        means = [float(figures.mean) for figures in route.inputs]
        if route.formula:
            # A part's share is what the figure would lose if that part were perfect.
            left = route.formula(list((1 - np.eye(len(means))) * np.array(means)[:, np.newaxis]))
            step = route.steps[int(np.argmin(left))]
            return Driver("shared" if step.bit else "child", step.name, route.world)
        ranked = sorted(range(len(means)), key=means.__getitem__)
        if gate.protected or gate.failing == len(means):
            index = 0 if gate.protected else ranked[0]
        elif route.kind == "unknown" or gate.dependence == "unknown":
            # The worst children may be set aside, and then have no share.
            kept = min(
                range(gate.failing),
                key=lambda j: sum(sorted(means)[: len(means) - j]) / (gate.failing - j),
            )
            index = ranked[len(means) - kept - 1]
        else:
            index = ranked[-1]
        return Driver("child", gate.children[index].name, route.world)


def dominant_path(result: Result, start: str) -> list[str]:
    """From a node down through whatever has the largest share of its figure."""
    structure, path, world = result.case.structure, [start], AS_STATED
    while path[-1] in result.case.quantities:
        found = Derivation(result, path[-1], world).driver()
        driver, world = found.node, found.world
        if driver is None or driver == path[-1]:
            break
        leading_there = (
            None if driver in structure.linked_from(path[-1]) else structure.at_or_above([driver])
        )
        while leading_there and driver not in (linked := structure.linked_from(path[-1])):
            path.append(min(name for name in linked if name in leading_there))
        path.append(driver)
    return path


def _trace(curve: Curve, level: float, named: Mapping[int, str]) -> list[tuple[str, float, float]]:
    found, pending = [], [(curve, level)]
    while pending:
        curve, level = pending.pop()
        if id(curve) in named:
            found.append((named[id(curve)], float(level), float(curve.at(level))))
        elif curve.origin:
            pending += reversed(curve.origin(level))
    return found

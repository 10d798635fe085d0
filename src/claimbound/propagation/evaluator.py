"""The one evaluator. Any number may be an array of points, so a sweep is one pass."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import Numbers
from claimbound.case.case import Case
from claimbound.propagation.curves import along_levels
from claimbound.propagation.exact import MAX_HEIGHT, Formula, Region, find_region
from claimbound.propagation.figures import Calculus, Figures
from claimbound.propagation.leaves import Leaves
from claimbound.propagation.plan import Plan
from claimbound.propagation.rules import series_bound
from claimbound.propagation.sharing import Sharing
from claimbound.propagation.steps import Event, Gate, InContext, Leaf, Step, bits_of
from claimbound.propagation.weighting import states_needed, weigh
from claimbound.propagation.worlds import AS_STATED, Asking, Runner, World, ask

if TYPE_CHECKING:
    from claimbound.propagation.decision_diagrams import Compiler


class Route(NamedTuple):
    """One valid way to bound a gate. Each measure takes the best."""

    kind: Literal["unknown", "credited", "shared", "exact"]
    figures: Figures
    steps: Sequence[Step]
    """The children, or for "exact" the distinct parts."""
    inputs: Sequence[Figures]
    """Their figures, as the route used them."""
    apart: Sequence[tuple[int, Figures]] = ()
    """Sets of shared things that were put in series, each with its figures."""
    failed: int = 0
    """The shared parts that were taken as failed."""
    world: World = AS_STATED
    """The one in which the inputs were worked out."""
    formula: Callable[[Sequence[Numbers]], Numbers] | None = None

    @property
    def set_apart(self) -> int:
        return sum(steps for steps, _ in self.apart)


class Evaluator:
    def __init__(self, case: Case, wanted: Iterable[str]) -> None:
        self.plan = Plan(case, wanted)
        self.leaves = Leaves(case, (step for step in self.plan.all_steps if isinstance(step, Leaf)))
        self.too_large: set[str] = set()
        """The gates whose exact value was given up."""
        self._sharing = Sharing(self.plan)
        self._runner = Runner(self._evaluate)
        self._shared_series: dict[tuple[int, Calculus], Step] = {}
        self._regions: dict[tuple[Gate, int, int], Region | None] = {}
        self._formulas: dict[object, Formula | None] = {}

    @cached_property
    def _compiler(self) -> "Compiler":
        from claimbound.propagation.decision_diagrams import Compiler  # slow to import

        return Compiler()

    def figures(self, steps: Sequence[Step], world: World = AS_STATED) -> list[Figures]:
        return self._runner.run(ask(steps, world))

    def routes(self, gate: Gate, world: World) -> list[Route]:
        """Every way to bound the gate in this world, before its claim limit."""
        return self._runner.run(self._routes(gate, world.seen_from(gate)))

    def _evaluate(self, step: Step, world: World) -> Asking[Figures]:
        calculus = step.calculus
        if step.bit & (world.working | world.failed):
            return calculus.event(1.0 if step.bit & world.failed else 0.0)
        if isinstance(step, Event):
            is_decided = step.assuming and world.false is not None
            return calculus.event(float(bool(world.false)) if is_decided else step.chance)
        if isinstance(step, InContext):
            return (yield from self._in_context(step, world))
        if isinstance(step, Leaf):
            if world.false is None:
                return (yield from self._weighed(step, world))
            return _finished(step, self.leaves.figures(step, world.false))

        assert isinstance(step, Gate)
        routes = yield from self._routes(step, world)
        best = calculus.least([route.figures for route in routes])
        if step.limit is not None:
            outright = self.plan.steps_failing_outright(step, world.working)
            doubt = _any_false((yield from ask(outright, world)))
            floor = calculus.unless(calculus.limited(calculus.event(0.0), step.limit), doubt)
            best = calculus.greatest(best, floor) if outright else best
        if world.false is not None or (step.dependence == "unknown" and step.limit is None):
            return _finished(step, best)
        # Here `best` credits nothing, and caps the weighing. A limit acts on each side of an
        # assumption, which can cost more than taking the larger afterwards, but not more than adding.
        if step.limit is not None:
            best = calculus.series([best, calculus.limited(calculus.event(0.0), step.limit)])
        return calculus.least([(yield from self._weighed(step, world)), _finished(step, best)])

    def _weighed(self, step: Step, world: World) -> Asking[Figures]:
        states = states_needed(list(bits_of(step.doubted)))
        sides = yield [(step, World(false, world.working, world.failed)) for false in states]
        doubts = [self.plan.doubts[name] for name in self.plan.assumptions_in(step.doubted)]

        def mix(bounds: list[Numbers], over_levels: bool) -> Numbers:
            return weigh(bounds, [along_levels(d) for d in doubts] if over_levels else doubts)

        return step.calculus.mixed(sides, mix)

    def _in_context(self, step: InContext, world: World) -> Asking[Figures]:
        core, *events = step.children
        calculus = step.calculus
        # An assumption that is charged here is not charged again further down.
        charged = sum(event.bit for event in events) & ~world.failed
        [inside] = yield from ask([core], world.with_working(charged))
        doubt = _any_false((yield from ask(events, world)))
        if world.false is None and any(event.doubted for event in events):
            if step.doubted.bit_count() == 1:
                return (yield from self._weighed(step, world))
            # One of them is also an `assuming`, so it may be false just when the others are true.
            return calculus.series([inside, calculus.event(doubt)])
        return calculus.unless(inside, doubt)

    def _routes(self, gate: Gate, world: World) -> Asking[list[Route]]:
        if len(gate.children) == 1:
            children = yield from ask(gate.children, world)
            return [Route("unknown", children[0], gate.children, children, world=world)]

        cut = world.working | world.failed
        if world.false is not None:
            cut |= self.plan.assumed_events  # these are decided, so sharing them is harmless
        credited = (
            gate.dependence != "unknown"
            and world.false is not None
            and not gate.assuming & world.false
        )
        separations = self._sharing.separations(gate, cut, ties=credited)
        # Forgetting what works is always safe, and it keeps the number of worlds small.
        forget = separations and world.working and not self._sharing.is_simple(gate, cut)
        children = yield from ask(gate.children, world._replace(working=0) if forget else world)

        routes = [Route("unknown", _unknown(gate, children), gate.children, children, world=world)]
        if credited and not separations:
            figures = yield from self._credited(gate, children, world)
            routes.append(Route("credited", figures, gate.children, children, world=world))
        if credited and gate.protected:
            # Such an assumption leaves the rate unbounded. Set apart, it leaves a mission bound.
            beneath = self._sharing.beneath(gate.children[0], cut)
            if over_demands := beneath & self.plan.events_over_rates & ~cut:
                separations += [shared | over_demands for shared in separations or [0]]
        for shared in separations:
            routes.append((yield from self._apart(gate, world, shared, credited)))
        if separations and credited and gate.dependence == "independent" and gate.unit == "pfd":
            shared_events = self._sharing.beneath(gate, cut) & self.plan.events & ~cut
            # With nothing shared but assumptions, setting them apart was tried above.
            for set_apart in dict.fromkeys(
                (0, 0 if shared_events in separations else shared_events)
            ):
                routes += yield from self._exact(gate, world, cut, set_apart)
        return routes

    def _credited(self, gate: Gate, children: Sequence[Figures], world: World) -> Asking[Figures]:
        calculus = gate.calculus
        if gate.protected:
            return calculus.protected(*children)
        if gate.dependence == "possibly-perfect":
            return calculus.possibly_perfect(*children)
        if gate.dependence == "independent-failures":
            return calculus.independent_failures(*children)
        if gate.beta is None:
            return calculus.independent(children, gate.failing)
        # The share is of a channel's whole pfd, given the assumptions that are already charged.
        channels = yield from ask(
            gate.children, world._replace(working=world.working & self.plan.events)
        )
        return calculus.common_cause(children, gate.failing, gate.beta, channels)

    def _apart(self, gate: Gate, world: World, shared: int, credited: bool) -> Asking[Route]:
        """The gate fails only if a shared thing does, or if it would with them all working."""
        # A pfd cannot go in series with a rate, so such a part is taken as failed.
        failed = sum(
            step.bit
            for step in self.plan.steps_in(shared & ~self.plan.events)
            if step.unit != gate.unit
        )
        set_apart = shared & ~failed
        inner = World(world.false, world.working | set_apart, world.failed | failed)
        children = yield from ask(gate.children, inner)
        rest = _unknown(gate, children)
        if credited:
            rest = gate.calculus.least([rest, (yield from self._credited(gate, children, inner))])
        apart = yield from self._set_apart(set_apart, gate, world)
        return Route(
            "shared", _in_series(gate, apart, rest), gate.children, children, apart, failed, inner
        )

    def _set_apart(
        self, shared: int, gate: Gate, world: World
    ) -> Asking[list[tuple[int, Figures]]]:
        """The figures of the shared assumptions together, and of the shared parts together."""
        apart = []
        if events := shared & self.plan.events:
            doubts = yield from ask(self.plan.steps_in(events), world)
            apart.append((events, gate.calculus.event(_any_false(doubts))))
        if parts := shared & ~events:
            [together] = yield from ask([self._series_of(parts, gate)], world.with_working(events))
            apart.append((parts, together))
        return apart

    def _series_of(self, parts: int, within: Gate) -> Step:
        key = (parts, within.calculus)
        if key not in self._shared_series:
            self._shared_series[key] = self.plan.series_of(self.plan.steps_in(parts), within)
        return self._shared_series[key]

    def _exact(self, gate: Gate, world: World, cut: int, set_apart: int) -> Asking[list[Route]]:
        assert world.false is not None
        if gate.height > MAX_HEIGHT:
            self.too_large.add(gate.name)
            return []
        decided = self.plan.steps_in(gate.beneath & self.plan.assumed_events & ~world.working)
        failed = world.failed | sum(event.bit for event in decided if event.doubted & world.false)
        key = (gate, (cut | set_apart) & gate.beneath, failed)
        if key not in self._regions:
            self._regions[key] = find_region(gate, self._sharing, key[1], failed)
        region = self._regions[key]
        if region is None or region.assuming & world.false:
            return []
        if region.shape not in self._formulas:
            self._formulas[region.shape] = self._compiler.compile(region)
        formula = self._formulas[region.shape]
        if formula is None:
            self.too_large.add(gate.name)
            return []
        steps = [region.steps[position] for position in formula.parts]
        parts = yield from ask(steps, world.with_working(set_apart))
        rule = partial(formula, region.steps)
        rest = gate.calculus.from_probability_rule(parts, rule)
        apart = yield from self._set_apart(set_apart, gate, world)
        return [
            Route(
                "exact",
                _in_series(gate, apart, rest),
                steps,
                parts,
                apart,
                0,
                world.with_working(set_apart),
                rule,
            )
        ]


def _any_false(assumptions: Sequence[Figures]) -> Numbers:
    """They may never be false together, so their doubts add."""
    return series_bound([assumption.mean for assumption in assumptions])


def _in_series(gate: Gate, apart: Sequence[tuple[int, Figures]], rest: Figures) -> Figures:
    return gate.calculus.series([rest, *(figures for _, figures in apart)]) if apart else rest


def _finished(step: Step, figures: Figures) -> Figures:
    if step.limit is not None:
        figures = step.calculus.limited(figures, step.limit)
    if isinstance(step.defeated, np.ndarray) or step.defeated:
        figures = step.calculus.unless(figures, step.defeated)
    return figures


def _unknown(gate: Gate, children: Sequence[Figures]) -> Figures:
    if gate.protected:
        return gate.calculus.unprotected(children[0])
    return gate.calculus.unknown(children, gate.failing)

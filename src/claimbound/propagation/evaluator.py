"""The one evaluator: which rules apply to each part, in each world.

It reads as docs/methods.md does. Any number may be an array of points, so a sweep is one pass.
"""

from collections.abc import Iterable

import numpy as np

from claimbound.bounds.arithmetic import Numbers, as_plain
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.propagation.clocks import OVER_MISSION, PEAK
from claimbound.propagation.contexts import exposes_a_part, failing_outright
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Event, Gate, InContext, Leaf, Part, Updated
from claimbound.propagation.plan import Plan
from claimbound.propagation.recursion import Remembered
from claimbound.propagation.routes import FEW_ASSUMPTIONS, Routes
from claimbound.propagation.rules.belief import Belief, SolvedBelief
from claimbound.propagation.rules.best import Best, BestRoute
from claimbound.propagation.rules.claim_limit import AtLimit, Limited
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.successor import Successor
from claimbound.propagation.rules.unless import Unless, Voided
from claimbound.propagation.rules.update import OrUntested, Update
from claimbound.propagation.rules.weighing import Weighed, WeighedContexts, states_needed
from claimbound.propagation.solutions import Solutions
from claimbound.propagation.verdicts import Measure, claim_level, measures_of
from claimbound.propagation.worlds import AS_STATED, World


class Evaluator:
    def __init__(self, case: Case) -> None:
        self.plan = Plan(case)
        self.routes = Routes(self.plan, self.steps)
        self._solutions = Solutions(p for p in self.plan.all_parts if isinstance(p, Leaf))
        self._beliefs: dict[tuple[Leaf, Mask], Belief] = {}
        self._updates: dict[object, Update] = {}
        self._step = Remembered(self._answer)

    def step(self, part: Part, world: World = AS_STATED) -> Step:
        return self._step((part, world.seen_from(part)))

    def steps(self, parts: Iterable[Part], world: World = AS_STATED) -> list[Step]:
        return [self._step((part, world.seen_from(part))) for part in parts]

    def for_mission(self, part: Part) -> Step:
        """The step that bounds the mission. Demands may come at the worst moments, but hours cannot."""
        if not part.degree or part.mission_length is None:
            return self.step(part)
        return self.step(part, World(None, clock=PEAK if part.unit == "pfd" else OVER_MISSION))

    def measures(self, name: str) -> dict[Measure, Numbers]:
        part = self.plan.parts[name]
        if self.plan.case.is_plain:
            return {"doubt": self.step(part).mean}
        found = measures_of(self.step(part), claim_level(self.plan.case.nodes[name]))
        if part.degree and part.mission_length is not None:
            found["mission_failure"] = self.for_mission(part).mission
        return found

    def belief(self, leaf: Leaf, false: Mask = NOTHING) -> Belief:
        """Before any claim limit or defeat."""
        if (leaf, false) not in self._beliefs:
            if isinstance(leaf.model, WorstCaseBelief):
                self._beliefs[leaf, false] = SolvedBelief(
                    leaf, (), false, *self._solutions.place_of(leaf, false)
                )
            else:
                self._beliefs[leaf, false] = Belief(leaf, (), false)
        return self._beliefs[leaf, false]

    def forget(self) -> None:
        """Free the record now. It refers to itself, so it would otherwise wait for the collector."""
        vars(self.routes).clear()
        vars(self).clear()

    def _answer(self, question: tuple[Part, World]) -> Step:
        step = self._derive(*question)
        step.world = step.world or question[1]
        return step

    def _derive(self, part: Part, world: World) -> Step:
        if part.itself and part.itself & world.fixed:
            return Outright(part, (), 1.0 if part.itself & world.failed else 0.0)
        if isinstance(part, Event):
            is_decided = part.doubted and world.false is not None
            return Outright(part, (), float(bool(world.false)) if is_decided else part.chance)
        if isinstance(part, InContext):
            return self._in_context(part, world)
        if isinstance(part, Gate):
            return self._gate(part, world)
        if world.false is None:
            return self._weighed(part, world)
        if isinstance(part, Updated):
            return self._finished(self._updated(part, world), world)
        assert isinstance(part, Leaf)
        return self._finished(self.belief(part, world.false), world)

    def _gate(self, gate: Gate, world: World) -> Step:
        best: Step = BestRoute(gate, self.routes.of(gate, world))
        if world.false is not None or not (gate.must_weigh or _gains_by_weighing(gate)):
            return self._finished(best, world)
        # Here `best` credits nothing, and caps the weighing. A limit acts on each side of an
        # assumption, which can cost more than taking the larger afterwards, but not more than adding.
        if gate.limit is not None:
            best = Series(gate, [best, AtLimit(gate, ())], plain=True)
        return Best(gate, [self._weighed(gate, world), self._finished(best, world)])

    def _weighed(self, part: Part, world: World) -> Step:
        sides = [
            self.step(part, world._replace(false=false)) for false in states_needed(part.doubted)
        ]
        names = self.plan.assumptions_in(part.doubted)
        return Weighed(part, sides, names, [self.plan.doubts[name] for name in names])

    def _updated(self, part: Updated, world: World) -> Step:
        """It is opaque: its whole bound stands for what is left of it when a shared part works."""
        plan = self.plan
        if world.failed - plan.events:
            return Outright(part, (), 1.0)
        world = world._replace(working=world.working & plan.events)
        # Tests do not wear away the doubt in an assumption, so the update is made on each side of it.
        undecided = (part.beneath & plan.events) - world.fixed - plan.assumed_events
        outright = undecided & union(e.itself for e in failing_outright(part, world.working))
        outright |= union(
            e.itself
            for e in plan.parts_in(undecided - outright)
            if exposes_a_part(part, e, plan.all_parts)
        )
        weighed, seen = undecided - outright, part.seen(world.false or NOTHING)
        inside = world.with_working(outright)
        sides = [
            self._update(
                part,
                inside.with_working(weighed - false)._replace(failed=world.failed | false),
                seen,
            )
            for false in states_needed(weighed)
        ]
        step, names = sides[0], [event.name for event in plan.parts_in(weighed)]
        if weighed:
            step = WeighedContexts(part, sides, names, [plan.doubts[name] for name in names])
            before = self._update(part, inside, Observations(part.unit, 0.0, 0.0))
            failed = Outright(part, (), as_plain(np.greater(seen.failures, 0) * 1.0))
            step = OrUntested(part, [step, Voided(part, [before, failed])])
        if outright:
            charged = Outright.if_any(part, self.steps(plan.parts_in(outright), world))
            step = Unless(part, [step, charged], adds=bool(weighed))
        return step

    def _update(self, part: Updated, world: World, seen: Observations) -> Step:
        """Many worlds leave the prior and the evidence as they are."""
        prior = self.step(part.children[0], world)
        key = (
            part,
            prior,
            np.asarray(seen.exposure).tobytes(),
            np.asarray(seen.failures).tobytes(),
        )
        if key not in self._updates:
            carried = prior if part.worse is None else Successor(part, [prior], part.worse)
            self._updates[key] = Update(part, [carried], seen)
        return self._updates[key]

    def _in_context(self, part: InContext, world: World) -> Step:
        # An assumption that is charged here is not charged again further down.
        charged = union(event.itself for event in part.events) - world.failed
        inside = self.step(part.core, world.with_working(charged))
        if all(event.itself & world.working for event in part.events):
            return inside
        outright = Outright.if_any(part, self.steps(part.events, world))
        # One that is also an `assuming` may be false just when the others are true.
        is_undecided = world.false is None and any(event.doubted for event in part.events)
        if is_undecided and len(part.doubted) == 1:
            return self._weighed(part, world)
        if (
            is_undecided or self.plan.case.is_plain
        ):  # a plain confidence is not stated given the others
            return Series(part, [inside, outright], plain=True)
        return Unless(part, [inside, outright])

    def _finished(self, step: Step, world: World) -> Step:
        """With the part's claim limit, its defeat, and any evidence that its figure does not reflect."""
        part = step.part
        if part.limit is not None:
            floor: Step = AtLimit(part, ())
            if events := failing_outright(part, world.working):
                floor = Unless(part, [floor, Outright.if_any(part, self.steps(events, world))])
            step = Limited(part, [step, floor])
        if isinstance(part.defeated, np.ndarray) or part.defeated:
            step = Unless(part, [step, Outright(part, (), part.defeated)])
        if part.caveat:
            step = Voided(part, [step, Outright(part, (), part.caveat.applies(world.false))])
        return step


def _gains_by_weighing(gate: Gate) -> bool:
    """An assumption beneath several children is then doubted once, and not once a child."""
    return (len(gate.children) > 1 or bool(gate.proof_test)) and len(
        gate.doubted
    ) <= FEW_ASSUMPTIONS

"""The valid ways to bound a gate, given what its children share.

Only a gate whose assumption is known to hold credits independence, and then only between children
that have nothing in common, or between the distinct parts of a fault tree.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from claimbound.propagation.clocks import PEAK
from claimbound.propagation.contexts import failing_outright
from claimbound.propagation.exact.formulas import Formulas
from claimbound.propagation.exact.large_trees import LargeTree
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate
from claimbound.propagation.plan import Plan
from claimbound.propagation.rules.best import Best
from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.identical import (
    CommonShare,
    Copies,
    CopiesWithBeta,
    UnknownCopies,
)
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.legs import BestLeg, IndependentLegs
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.proof_test import AtPeak, ProofTested, hours_exposed
from claimbound.propagation.rules.protected import Protected, Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unknown_vote import UnknownVote
from claimbound.propagation.rules.unless import Unless
from claimbound.propagation.sharing import FEW_SHARED, Sharing
from claimbound.propagation.tree_steps import Ask, TreeSteps
from claimbound.propagation.worlds import World

# A gate that need not weigh its assumptions does so too, up to this many.
FEW_ASSUMPTIONS = 3


class Routes:
    def __init__(self, plan: Plan, ask: Ask) -> None:
        self._plan, self._ask = plan, ask
        self.sharing = Sharing(plan)
        self.formulas = Formulas(plan.all_parts, self.sharing, plan.case.source.diagrams)
        self._trees = TreeSteps(plan, self.formulas, ask)
        self._steps: dict[tuple[object, ...], Step] = {}

    def of(self, gate: Gate, world: World) -> list[Step]:
        if gate.proof_test:
            hours = hours_exposed(
                gate.proof_test, world.clock, self._plan.case.mission_length("rate")
            )
            return [ProofTested(gate, self._ask(gate.children, world), world.clock, hours)]
        if len(gate.children) * gate.copies == 1:
            return self._ask(gate.children, world)
        plan, is_decided = self._plan, world.false is not None
        # An assumption that has been decided is no longer something to share.
        cut = world.fixed | (plan.assumed_events if is_decided else NOTHING)
        credited = (
            gate.dependence != "unknown" and is_decided and not gate.assuming & (world.false or 0)
        )
        if gate.copies > 1:
            return self._of_copies(gate, world, cut, credited)
        if gate.legs:
            return self._of_legs(gate, world, credited)
        tree = self.formulas.large_trees.get(gate) if gate.beneath else None
        is_tangled = world.working - plan.events and self.sharing.is_tangled(gate, cut)
        if (tree or is_tangled) and self.sharing.among(gate.children, cut, ties=credited):
            return self._sparingly(tree, gate, world, cut, credited)
        separations = self.sharing.separations(gate, cut, ties=credited)

        # Forgetting what works is always safe, and it keeps the number of worlds small.
        forget = separations and world.working and not self.sharing.is_simple(gate, cut)
        children = self._ask(gate.children, world._replace(working=NOTHING) if forget else world)
        # Envelopes are costly, so where things are shared they are left to the routes that know it.
        overlap = separations or self.sharing.separations(gate, cut, ties=True)
        # But a 1ooN's is just the least of them, which can beat putting a shared part in series.
        is_costly = bool(overlap) and not (
            gate.failing == len(children) and union(overlap) - plan.events
        )
        routes = [self._unknown(gate, children, plain=is_costly or _is_outdone(gate, world))]
        if credited and not separations:
            routes.append(self._credited(gate, world))
        if credited and gate.protected:
            # Such an assumption leaves the rate unbounded. Set apart, it leaves a mission bound.
            beneath = self.sharing.beneath(gate.children[0], cut)
            if over_demands := (beneath & plan.events_over_rates) - cut:
                separations += [shared | over_demands for shared in separations or [NOTHING]]
        routes += [
            self._separated(gate, world, shared, NOTHING, credited) for shared in separations
        ]
        if separations and credited and gate.dependence == "independent" and gate.unit == "pfd":
            routes += self._exact(gate, world, cut, NOTHING)
            events = (self.sharing.beneath(gate, cut) & plan.events) - cut
            if events and events not in separations:
                routes += self._exact(gate, world, cut, events)
            routes += self._at_peak(gate, world)
        return routes

    def _at_peak(self, gate: Gate, world: World) -> list[Step]:
        """Only there can envelopes go through a tree that ages."""
        if not gate.degree or world.clock == PEAK:
            return []
        return [AtPeak(gate, self._ask([gate], world._replace(clock=PEAK)), world.clock)]

    def _sparingly(
        self, tree: LargeTree | None, gate: Gate, world: World, cut: Mask, credited: bool
    ) -> list[Step]:
        """In a large tree, setting parts apart at every gate, and again within, could take exponential time."""
        exact = self._trees.in_tree(tree, gate, world, cut) if tree and credited else None
        if exact and 0 < world.clock.inverse_power < 1:
            return [exact, *self._at_peak(gate, world)]
        children = self._ask(gate.children, world._replace(working=NOTHING))
        routes = [self._unknown(gate, children, plain=True)]
        if exact is None or not exact.whole.has_envelopes:
            is_simple = self.sharing.is_simple(gate, cut)
            is_allowed = is_simple or not world.working - self._plan.events
            for shared in self.sharing.separations(gate, cut, ties=credited) if is_allowed else ():
                if len(shared) <= FEW_SHARED or (credited and exact is None):
                    routes.append(self._separated(gate, world, shared, NOTHING, credited))
        return routes if exact is None else [*routes, exact, *self._at_peak(gate, world)]

    def _of_copies(self, gate: Gate, world: World, cut: Mask, credited: bool) -> list[Step]:
        """An assumption in context needs no care here: when it is false, P is 1 for every copy."""
        routes = [self._unknown(gate, self._ask(gate.children, world))]
        if shared := (gate.one_event & self.sharing.beneath(gate, cut | gate.one_event)) - cut:
            # A part that is not copied goes in series, or is taken as failed.
            return routes + [
                self._separated(gate, world, shared, f, credited) for f in (NOTHING, shared)
            ]
        return [*routes, self._credited(gate, world)] if credited else routes

    def _of_legs(self, gate: Gate, world: World, credited: bool) -> list[Step]:
        plan = self._plan
        if world.failed - plan.events:  # a leg that does not mention the part would hide its loss
            return [Outright(gate, (), 1.0)]
        routes = [self._once(BestLeg, gate, self._ask(gate.children, world))]
        if not credited:
            return routes

        def if_any(events: Mask) -> Step:
            return Outright.if_any(gate, self._ask(plan.parts_in(events), world))

        own = [
            union(event.itself for event in failing_outright(leg, world.working))
            for leg in gate.children
        ]
        shared = union(one & other for one, other in combinations(own, 2))
        held = [
            self._ask([leg], world.with_working(events | shared))[0]
            for leg, events in zip(gate.children, own, strict=True)
        ]
        legs = IndependentLegs(gate, [*held, *(if_any(events - shared) for events in own)])
        return [*routes, Unless(gate, [legs, if_any(shared)]) if shared else legs]

    def _unknown(self, gate: Gate, children: Sequence[Step], *, plain: bool = False) -> Step:
        if gate.protected or gate.copies > 1:
            return self._once(Unprotected if gate.protected else UnknownCopies, gate, children)
        return self._once(Series if gate.failing == 1 else UnknownVote, gate, children, plain=plain)

    def _credited(self, gate: Gate, world: World) -> Step:
        if gate.dependence == "possibly-perfect":
            return self._once(PossiblyPerfect, gate, self._ask(gate.children, world))
        factors = self._factors(gate, world)
        if gate.protected:
            return self._once(Protected, gate, factors)
        if gate.dependence == "independent-failures":  # rates add, whatever the dependence
            return self._once(IndependentFailures if gate.unit == "pfd" else Series, gate, factors)
        if gate.beta is None:
            return self._once(Copies if gate.copies > 1 else Independent, gate, factors)
        # The share is of a channel's whole pfd, given the assumptions that are already charged.
        # What is taken as failed stays so, since the whole must be no better than what remains.
        entire = world._replace(working=world.working & self._plan.events)
        whole, whole_factors = self._ask(gate.children, entire), self._factors(gate, entire)
        if gate.copies == 1:
            return self._once(CommonCause, gate, [*factors, *whole, *whole_factors])
        terms = [self._once(Copies, gate, factors), self._once(CommonShare, gate, whole)]
        options = [self._once(Series, gate, terms, plain=True)]
        if factors == whole_factors:
            options.append(self._once(CopiesWithBeta, gate, factors))
        return self._once(Best, gate, options)

    def _factors(self, gate: Gate, world: World) -> list[Step]:
        """The children, with clocks whose inverse powers add up to at most the gate's in any failing set."""
        if not gate.degree:
            return self._ask(gate.children, world)
        worlds = (
            world._replace(clock=world.clock.for_factor(share)) for share in clock_shares(gate)
        )
        return [
            self._ask([child], one)[0] for child, one in zip(gate.children, worlds, strict=True)
        ]

    def _once(
        self, rule: type[Step], gate: Gate, inputs: Sequence[Step], *, plain: bool = False
    ) -> Step:
        """Many worlds leave a gate's inputs as they are."""
        key = (rule, gate, plain, *inputs)
        if key not in self._steps:
            self._steps[key] = rule(gate, inputs, plain=plain)
        return self._steps[key]

    def _separated(
        self, gate: Gate, world: World, shared: Mask, failed: Mask, credited: bool
    ) -> Step:
        parts = self._plan.parts_in(shared - self._plan.events)
        failed |= union(part.itself for part in parts if part.unit != gate.unit)
        # A failure beneath a proof test lasts. Only a protection can keep it, as demands come after it.
        failed |= shared & union(c.latent for c in gate.children[: 1 if gate.protected else None])
        inner = world._replace(
            working=world.working | shared - failed, failed=world.failed | failed
        )
        children = self._ask(gate.children, inner)
        rest = self._unknown(gate, children, plain=_is_outdone(gate, world))
        if credited:
            rest = Best(gate, [rest, self._credited(gate, inner)])
        return self._in_series(rest, world, shared - failed, failed)

    def _exact(self, gate: Gate, world: World, cut: Mask, apart: Mask) -> list[Step]:
        tree = self._trees.alone(gate, world, cut, apart)
        return (
            []
            if tree is None
            else [self._in_series(tree, world, apart, NOTHING) if apart else tree]
        )

    def _in_series(self, rest: Step, world: World, apart: Mask, failed: Mask) -> Step:
        """The shared assumptions together, and the shared parts together, in series with the rest."""
        events, parts = apart & self._plan.events, apart - self._plan.events
        inputs = [rest]
        if events:
            inputs.append(Outright.if_any(rest.part, self._ask(self._plan.parts_in(events), world)))
        if parts:
            inputs += self._ask(
                [self._plan.series_of(parts, rest.part)], world.with_working(events)
            )
        return SharedInSeries(
            rest.part, inputs, tuple(filter(None, (events, parts))), failed, plain=True
        )


def clock_shares(gate: Gate) -> list[Fraction]:
    """The share of the gate's inverse power that each child gets."""
    total = sum(sorted([child.degree for child in gate.children] * gate.copies)[-gate.failing :])
    is_product = total and gate.failing > 1
    return [Fraction(child.degree, total) if is_product else Fraction(1) for child in gate.children]


def _is_outdone(gate: Gate, world: World) -> bool:
    """Whether the gate is weighed too, and envelopes have next to nothing to add to that.

    So it is with one assumption beneath it, or with a few where the best child alone decides.
    """
    most = FEW_ASSUMPTIONS if gate.failing == len(gate.children) else 1
    return world.false is None and len(union(child.doubted for child in gate.children)) <= most

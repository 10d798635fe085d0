"""The valid ways to bound a gate, given what its children share.

Only a gate whose assumption is known to hold credits independence, and then only between children
that have nothing in common, or between the distinct parts of a fault tree.
"""

from collections.abc import Callable, Iterable, Sequence

from claimbound.propagation.curves import Search
from claimbound.propagation.exact.formulas import Formulas
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.plan import Plan
from claimbound.propagation.rules.best import Best
from claimbound.propagation.rules.common_cause import CommonCause
from claimbound.propagation.rules.fault_tree import FaultTree
from claimbound.propagation.rules.independent import Independent
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.protected import Protected, Unprotected
from claimbound.propagation.rules.series import Series
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unknown_vote import UnknownVote
from claimbound.propagation.sharing import Sharing
from claimbound.propagation.worlds import World

Ask = Callable[[Iterable[Part], World], list[Step]]


class Routes:
    def __init__(self, plan: Plan, ask: Ask, search: Search) -> None:
        self._plan, self._ask, self._search = plan, ask, search
        self.sharing = Sharing(plan)
        self.formulas = Formulas(self.sharing)
        self._unknown_steps: dict[tuple[object, ...], Step] = {}

    def of(self, gate: Gate, world: World) -> list[Step]:
        if len(gate.children) == 1:
            return self._ask(gate.children, world)
        plan, is_decided = self._plan, world.false is not None
        # An assumption that has been decided is no longer something to share.
        cut = world.fixed | (plan.assumed_events if is_decided else NOTHING)
        credited = (
            gate.dependence != "unknown" and is_decided and not gate.assuming & (world.false or 0)
        )
        separations = self.sharing.separations(gate, cut, ties=credited)

        # Forgetting what works is always safe, and it keeps the number of worlds small.
        forget = separations and world.working and not self.sharing.is_simple(gate, cut)
        children = self._ask(gate.children, world._replace(working=NOTHING) if forget else world)
        routes = [self._unknown(gate, children)]
        if credited and not separations:
            routes.append(self._credited(gate, children, world))
        if credited and gate.protected:
            # Such an assumption leaves the rate unbounded. Set apart, it leaves a mission bound.
            beneath = self.sharing.beneath(gate.children[0], cut)
            if over_demands := (beneath & plan.events_over_rates) - cut:
                separations += [shared | over_demands for shared in separations or [NOTHING]]
        routes += [self._separated(gate, world, shared, credited) for shared in separations]
        if separations and credited and gate.dependence == "independent" and gate.unit == "pfd":
            routes += self._exact(gate, world, cut, NOTHING)
            events = (self.sharing.beneath(gate, cut) & plan.events) - cut
            if events and events not in separations:
                routes += self._exact(gate, world, cut, events)
        return routes

    def _unknown(self, gate: Gate, children: Sequence[Step]) -> Step:
        key = (gate, *children)  # many worlds leave the children as they are
        if key not in self._unknown_steps:
            if gate.protected:
                step: Step = Unprotected(gate, children)
            elif gate.failing == 1:
                step = Series(gate, children)
            else:
                step = UnknownVote(gate, children, gate.failing)
            self._unknown_steps[key] = step
        return self._unknown_steps[key]

    def _credited(self, gate: Gate, children: Sequence[Step], world: World) -> Step:
        if gate.protected:
            return Protected(gate, children)
        if gate.dependence == "possibly-perfect":
            return PossiblyPerfect(gate, children, self._search)
        if gate.dependence == "independent-failures":
            return IndependentFailures(gate, children, gate.failing)
        if gate.beta is None:
            return Independent(gate, children, gate.failing)
        # The share is of a channel's whole pfd, given the assumptions that are already charged.
        whole = world._replace(working=world.working & self._plan.events)
        return CommonCause(
            gate, [*children, *self._ask(gate.children, whole)], gate.failing, gate.beta
        )

    def _separated(self, gate: Gate, world: World, shared: Mask, credited: bool) -> Step:
        parts = self._plan.parts_in(shared - self._plan.events)
        failed = union(part.itself for part in parts if part.unit != gate.unit)
        inner = world._replace(
            working=world.working | shared - failed, failed=world.failed | failed
        )
        children = self._ask(gate.children, inner)
        rest = self._unknown(gate, children)
        if credited:
            rest = Best(gate, [rest, self._credited(gate, children, inner)])
        return self._in_series(rest, world, shared - failed, failed)

    def _exact(self, gate: Gate, world: World, cut: Mask, apart: Mask) -> list[Step]:
        false = world.false or NOTHING
        decided = self._plan.parts_in((gate.beneath & self._plan.assumed_events) - world.working)
        failed = world.failed | union(event.itself for event in decided if event.doubted & false)
        found = self.formulas.of(gate, cut | apart, failed, false)
        if found is None:
            return []
        parts, formula = found
        tree = FaultTree(gate, self._ask(parts, world.with_working(apart)), formula)
        return [self._in_series(tree, world, apart, NOTHING) if apart else tree]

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
        return SharedInSeries(rest.part, inputs, tuple(filter(None, (events, parts))), failed)

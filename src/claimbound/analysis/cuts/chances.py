"""Bounds the chance that all the members of a cut set are lost. docs/cut-sets.md gives the rules."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from claimbound.analysis.cuts.logic import Logic, Member, Node, is_retested
from claimbound.bounds.arithmetic import CEILING, TINY, times
from claimbound.propagation.clocks import AVERAGE, Clock
from claimbound.propagation.contexts import failing_outright
from claimbound.propagation.envelopes.grid import BASE
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.formulas import Vote
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.recursion import Remembered
from claimbound.propagation.rules.proof_test import hours_exposed
from claimbound.propagation.rules.weighing import states_needed, weigh
from claimbound.propagation.worlds import AS_STATED, World

# Past this many steps a set keeps the figure of its least member.
_WORK = 3_000_000

Members = tuple[int, ...]


class Credit(NamedTuple):
    value: float
    assuming: Mask = NOTHING


class Chances:
    def __init__(self, evaluator: Evaluator, logic: Logic, top: Part) -> None:
        self._evaluator, self._members, self._top = evaluator, logic.members, logic.top
        self._whole, self._work = top, _WORK
        self._cap = Credit(self._mean(top, AS_STATED), top.doubted)
        self._figure, self._moment = Remembered(self._find_figure), Remembered(self._find_moment)
        self._holders: dict[tuple[Node, bool], dict[int, list[Node]]] = {}
        self._assumed_within: dict[Node, Mask] = {}
        self._demands = _demands(logic) if top.unit == "rate" else set()
        self._doubted = [_doubted(member) for member in logic.members]
        self._ages = [bool(member.tests or member.part.degree) for member in logic.members]
        self._alone = [self._figure((k, AS_STATED)) for k in range(len(logic.members))]
        # A goal that is one member carries in its figure whatever is shared beneath it.
        self._tied = {k for k, m in enumerate(logic.members) if m.kind == "part" and m.part.beneath}

    def is_rate(self, members: Members) -> bool:
        return not self._demands.isdisjoint(members)

    def bound(self, members: Members) -> Credit:
        """With the doubted assumptions that are weighed in it."""
        if not members:
            return Credit(1.0)
        doubted = union([self._doubted[k] for k in members])
        demands = [k for k in members if k in self._demands]
        limiting = demands or members
        alone = [self._alone[k] for k in limiting]
        best = Credit(sum(alone) if demands else min(alone), doubted)
        if len(members) > 1 and not any(self._ages[k] or len(demands) > 1 for k in demands):
            ageing = sum([self._ages[k] for k in members])
            clock = AVERAGE.for_factor(Fraction(1, ageing)) if ageing > 1 else AVERAGE
            best = min(best, self._weighed(members, clock, doubted))
        if (self._whole.unit == "rate") == bool(demands) and self._cap.value < best.value:
            return self._cap  # their loss fails the whole
        return best

    def _weighed(self, members: Members, clock: Clock, doubted: Mask) -> Credit:
        held, assuming = self._joint(self._top, members, World(NOTHING, clock=clock), {})
        if not (assuming := assuming | doubted):
            return Credit(held)
        unweighed, plan = self._whole.doubted - assuming, self._evaluator.plan
        sides = [
            self._joint(self._top, members, World(false | unweighed, clock=clock), {}).value
            for false in states_needed(assuming)[1:]
        ]
        doubts = [plan.doubts[name] for name in plan.assumptions_in(assuming)]
        return Credit(float(weigh([held, *sides], doubts)), assuming)

    def _joint(
        self, node: Node, members: Members, world: World, known: dict[Node, Credit]
    ) -> Credit:
        """For the members that are beneath the node."""
        if node in known:
            return known[node]
        gate = node.part
        self._work -= len(members)
        if len(members) == 1 or self._work < 0:
            limiting = [k for k in members if k in self._demands] or members
            return Credit(min([self._figure((k, world)) for k in limiting]))
        if gate and is_retested(gate):
            is_failed = _fails(node, union(map(Mask.only, members)), {})
            return (
                Credit(self._mean(gate, world), gate.doubted)
                if is_failed and (gate.unit == "rate") == self.is_rate(members)
                else Credit(CEILING["rate" if self.is_rate(members) else "pfd"])
            )
        found = self._product(node, members, world, known)
        if found is None:
            groups = self._groups(node, members, opened=False)
            is_rate = self.is_rate(members)
            found = min(
                [
                    self._joint(child, some, world, known)
                    for child, some in groups.items()
                    if self.is_rate(some) == is_rate
                ]
            )
        if gate and gate.limit is not None and (gate.unit == "rate") == self.is_rate(members):
            found = found._replace(value=max(found.value, gate.limit))
        known[node] = found
        return found

    def _product(
        self, node: Node, members: Members, world: World, known: dict[Node, Credit]
    ) -> Credit | None:
        """None unless the gate's dependence sets the members apart."""
        gate = node.part
        if not isinstance(gate, Gate) or gate.dependence in ("unknown", "possibly-perfect"):
            return None
        groups, assuming = self._groups(node, members, opened=False), gate.assuming
        if _is_transparent(node) and _overlap(groups, members):
            groups = self._groups(node, members, opened=True)
            assuming = self._assumed_within[node]
        if len(groups) < 2 or _overlap(groups, members) or not self._tied.isdisjoint(members):
            return None
        if assuming & (world.false or NOTHING):
            return None
        if gate.legs and not all(self._voids_a_leg(k, gate) for k in members):
            return None
        if gate.dependence == "independent" or gate.protected:
            credits = [self._joint(child, some, world, known) for child, some in groups.items()]
            factors = [credit.value for credit in credits]
            assuming |= union([credit.assuming for credit in credits])
        elif gate.unit == "pfd":  # the errors are not independent: Hölder's inequality
            power = len(groups)
            factors = [
                min(self._moment((k, world, power)) for k in some) ** (1 / power)
                for some in groups.values()
            ]
        else:
            return None
        return Credit(max(prod(factors), TINY) if all(factors) else 0.0, assuming)

    def _voids_a_leg(self, member: int, gate: Gate) -> bool:
        part = self._members[member].part
        return any(part in failing_outright(leg, NOTHING) for leg in gate.children)

    def _groups(self, node: Node, members: Members, *, opened: bool) -> dict[Node, Members]:
        """The members beneath each child or, if opened, beneath each thing that independent gates reach."""
        if (holders := self._holders.get((node, opened))) is None:
            holders = self._holders[node, opened] = {}
            things: Sequence[Node] = node.children
            if opened:
                things, self._assumed_within[node] = _open(node)
            for thing in things:
                self._work -= len(thing.members)
                for k in thing.members:
                    holders.setdefault(k, []).append(thing)
        groups: dict[Node, Members] = {}
        for k in members:
            for child in holders[k]:
                groups[child] = (*groups.get(child, ()), k)
        return groups

    def _mean(self, part: Part, world: World) -> float:
        return float(self._evaluator.step(part, world).mean)

    def _find_figure(self, question: tuple[int, World]) -> float:
        index, world = question
        member = self._members[index]
        figure = self._own_figure(member, world)
        if member.wholes:
            figure = max(self._within(index, whole, world) for whole in member.wholes)
        if index in self._demands or not member.tests:
            return figure if index in self._demands else min(figure, 1.0)
        return max(self._tested(index, test, figure, world) for test in member.tests)

    def _within(self, index: int, whole: Node, world: World) -> float:
        """Evidence on a whole bounds only those of its parts that fail it alone."""
        unit = self._members[index].part.unit
        if whole.part and whole.part.unit == unit and whole.alone >> index & 1:
            return self._mean(whole.part, world)
        return CEILING[unit]

    def _own_figure(self, member: Member, world: World) -> float:
        gate = member.part
        if member.kind == "defeated":
            return CEILING[gate.unit]
        if member.kind != "common-cause":
            return self._mean(gate, world)
        assert isinstance(gate, Gate)
        channels = [self._mean(child, world) for child in gate.children] * gate.copies
        # A beta factor is only as sure as the assumption that it comes with.
        plan, whole = self._evaluator.plan, self._mean(gate, world)
        if world.false is not None:
            share = Vote(gate.failing, gate.beta, bool(gate.degree)).in_common(channels)
            return whole if world.false & gate.assuming else min(whole, float(share))
        doubt = min(1.0, sum(plan.doubts[name] for name in plan.assumptions_in(gate.doubted)))
        held = self._own_figure(member, World(NOTHING))
        lost = max(held, self._mean(gate, World(gate.doubted)))
        return min(whole, float(times(1 - doubt, held) + times(doubt, lost)))

    def _tested(self, index: int, test: Node, rate: float, world: World) -> float:
        gate = test.part
        assert isinstance(gate, Gate)
        assert gate.proof_test
        pfd = min(1.0, float(times(rate, hours_exposed(gate.proof_test, world.clock, None))))
        if gate.children[0] is self._members[index].part:
            return self._mean(gate, world)
        return min(pfd, self._mean(gate, world)) if test.alone >> index & 1 else pfd

    def _find_moment(self, question: tuple[int, World, int]) -> float:
        """A bound on the mean of this power of the member's true pfd."""
        index, world, power = question
        member, mean = self._members[index], self._figure((index, world))
        if member.kind != "part" or member.wholes or len(member.tests) > 1:
            return mean
        part = member.part
        for test in member.tests:
            if not (test.part and test.alone >> index & 1):
                return mean
            part = test.part
        step = self._evaluator.step(part, world)
        by_envelope = step.envelope(BASE).expected(lambda pfd: pfd**power)
        return min(mean, float(step.square), float(by_envelope))


def _doubted(member: Member) -> Mask:
    above = (node.part.doubted for node in (*member.tests, *member.wholes) if node.part)
    return member.part.doubted | union(above)


def _demands(logic: Logic) -> set[int]:
    """The members that reach the top as a rate, through no proof test."""
    reached = {logic.top}
    for node in reversed(logic.nodes):
        if node in reached and not (node.part and node.part.unit == "pfd"):
            reached.update(node.children)
    members = union(node.members for node in reached if not node.children)
    return {k for k in members if logic.members[k].part.unit == "rate"}


def _overlap(groups: dict[Node, Members], members: Sequence[int]) -> bool:
    return sum(map(len, groups.values())) > len(members)


def _is_transparent(node: Node) -> bool:
    """Whether independence passes through it to its children."""
    gate = node.part
    if not isinstance(gate, Gate) or gate.legs or gate.caveat or gate.beta or gate.unit == "rate":
        return False
    return gate.dependence == "independent" or (len(node.children) == 1 and not gate.proof_test)


def _open(top: Node) -> tuple[list[Node], Mask]:
    """The distinct things that independent gates reach, and what those gates assume."""
    things, assuming, pending, reached = [], NOTHING, [top], {top}
    for node in pending:
        gate = node.part
        if isinstance(gate, Gate) and _is_transparent(node) and (node is top or not gate.limit):
            assuming |= gate.assuming
            pending += [child for child in dict.fromkeys(node.children) if child not in reached]
            reached.update(node.children)
        else:
            things.append(node)
    return things, assuming


def _fails(node: Node, lost: Mask, known: dict[Node, bool]) -> bool:
    if node.alone & lost or not node.members & lost:
        return bool(node.alone & lost)
    if node not in known:
        known[node] = sum([_fails(child, lost, known) for child in node.children]) >= node.failing
    return known[node]

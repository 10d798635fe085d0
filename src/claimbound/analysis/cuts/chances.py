"""Bounds the chance that all the members of a cut set are lost. docs/cut-sets.md gives the rules."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from claimbound.analysis.cuts.logic import Logic, Member, Node, is_retested
from claimbound.bounds.arithmetic import CEILING, TINY, times
from claimbound.propagation.clocks import AVERAGE
from claimbound.propagation.contexts import failing_outright
from claimbound.propagation.envelopes.grid import BASE
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.formulas import Vote
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.recursion import Remembered
from claimbound.propagation.rules.proof_test import hours_exposed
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
        self._figure, self._moment = Remembered(self._find_figure), Remembered(self._find_moment)
        self._holders: dict[tuple[Node, bool], dict[int, list[Node]]] = {}
        self._opened: dict[Node, tuple[list[Node], Mask]] = {}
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
        doubted = union([self._doubted[k] for k in members])
        demands = [k for k in members if k in self._demands]
        limiting = demands or members
        alone = [self._alone[k] for k in limiting]
        best = Credit(sum(alone) if demands else min(alone), doubted)
        if len(members) > 1 and not any(self._ages[k] or len(demands) > 1 for k in demands):
            ageing = sum([self._ages[k] for k in members])
            clock = AVERAGE.for_factor(Fraction(1, ageing)) if ageing > 1 else AVERAGE
            value, assuming = self._joint(self._top, members, World(NOTHING, clock=clock), {})
            if assuming := assuming | doubted:
                plan = self._evaluator.plan
                doubt = min(1.0, sum(plan.doubts[name] for name in plan.assumptions_in(assuming)))
                lost = min(self._figure((k, World(assuming & self._doubted[k]))) for k in limiting)
                value = float(times(1 - doubt, value) + times(doubt, max(value, lost)))
            if value < best.value:
                best = Credit(value, assuming)
        if (self._whole.unit == "rate") == bool(demands) and any(
            self._members[k].wholes for k in members
        ):
            whole = Credit(self._mean(self._whole, AS_STATED), self._whole.doubted)
            best = min(best, whole)
        return best

    def _joint(
        self, node: Node, members: Members, world: World, known: dict[Node, Credit]
    ) -> Credit:
        """For the members that are beneath the node, while every `assuming` holds."""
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
            groups, assuming = self._groups(node, members, opened=True), self._opened[node][1]
        if len(groups) < 2 or _overlap(groups, members) or not self._tied.isdisjoint(members):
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
        if opened and node not in self._opened:
            self._opened[node] = _open(node)
            self._work -= len(node.members)
        children = self._opened[node][0] if opened else node.children
        holders = self._holders.setdefault((node, opened), {})
        groups: dict[Node, Members] = {}
        for k in members:
            if k not in holders:
                self._work -= len(children)
                only = 1 << k
                holders[k] = [c for c in children if int.__and__(c.members, only)]
            for child in holders[k]:
                groups[child] = (*groups.get(child, ()), k)
        return groups

    def _mean(self, part: Part, world: World) -> float:
        return float(self._evaluator.step(part, world).mean)

    def _find_figure(self, question: tuple[int, World]) -> float:
        index, world = question
        member = self._members[index]
        figure = self._own_figure(member, world)
        for whole in member.wholes:
            figure = CEILING[member.part.unit]
            if whole.part and whole.alone >> index & 1 and whole.part.unit == member.part.unit:
                figure = self._mean(whole.part, world)
                break
        if index in self._demands or not member.tests:
            return figure if index in self._demands else min(figure, 1.0)
        return max(self._tested(index, test, figure, world) for test in member.tests)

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

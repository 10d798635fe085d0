"""Families of minimal sets, as a zero-suppressed decision diagram (Minato 1993; Rauzy 1993).

A family is the number of a node, which splits it into the sets with its first member and those without.
"""

from collections.abc import Iterator
from functools import reduce

from claimbound.analysis.cuts.logic import Logic, Node, TooMuchWork

NEVER, ALWAYS = 0, 1
ANY_ORDER = 10**9


class Families:
    def __init__(self, work: int) -> None:
        self.work = work
        """The steps that are left."""
        self._split = [(ANY_ORDER, NEVER, NEVER), (ANY_ORDER, NEVER, ALWAYS)]
        self.count, self.least, self.most = [0, 1], [ANY_ORDER, 0], [0, 0]
        """Each family's number of sets, and their least and greatest order."""
        self._nodes: dict[tuple[int, int, int], int] = {}
        self._known: dict[tuple[object, ...], int] = {}

    def of(self, logic: Logic, order: int) -> int:
        """The top's minimal cut sets, up to this order."""
        found: dict[Node, int] = {}
        for node in logic.nodes:
            if node.members and not node.children:
                found[node] = self._node(node.members.bit_length() - 1, ALWAYS, NEVER)
                continue
            # From the last member to the first, each step adds to the top of the diagram.
            children = [found[child] for child in node.children]
            children.sort(key=lambda family: -self._split[family][0])
            found[node] = self._vote(node.failing, children, order)
        return found[logic.top]

    def sets(self, family: int) -> Iterator[tuple[int, ...]]:
        pending: list[tuple[int, tuple[int, ...]]] = [(family, ())]
        while pending:
            family, chosen = pending.pop()
            while family > ALWAYS:
                member, holding, family = self._split[family]
                pending.append((holding, (*chosen, member)))
            if family == ALWAYS:
                yield chosen

    def up_to(self, family: int, order: int) -> int:
        if self.least[family] > order:
            return NEVER
        if self.most[family] <= order:
            return family
        if (key := ("up to", family, order)) not in self._known:
            member, holding, rest = self._split[family]
            kept = self.up_to(holding, order - 1), self.up_to(rest, order)
            self._known[key] = self._node(member, *kept)
        return self._known[key]

    def _vote(self, failing: int, children: list[int], order: int) -> int:
        if failing == 1:
            return reduce(self._either, children, NEVER)
        at_least = [ALWAYS] + [NEVER] * failing
        for done, child in enumerate(children, 1):
            for k in range(min(failing, done), max(0, failing - len(children) + done - 1), -1):
                self._spend()
                at_least[k] = self._either(at_least[k], self._both(at_least[k - 1], child, order))
        return at_least[failing]

    def _either(self, one: int, other: int) -> int:
        if one > other:
            one, other = other, one
        if one <= ALWAYS or one == other:
            return one or other
        if (found := self._known.get(key := ("or", one, other))) is None:
            member, one_with, one_rest, other_with, other_rest = self._halves(one, other)
            rest = self._either(one_rest, other_rest)
            holding = self._unabsorbed(self._either(one_with, other_with), rest)
            found = self._known[key] = self._node(member, holding, rest)
        return found

    def _both(self, one: int, other: int, order: int) -> int:
        if one > other:
            one, other = other, one
        if one == NEVER or self.least[one] > order or self.least[other] > order:
            return NEVER
        if one in (ALWAYS, other):
            return self.up_to(other, order)
        order = min(order, self.most[one] + self.most[other])
        if (found := self._known.get(key := ("and", one, other, order))) is None:
            member, one_with, one_rest, other_with, other_rest = self._halves(one, other)
            rest = self._both(one_rest, other_rest, order)
            holding = self._both(
                self._either(one_with, one_rest), self._either(other_with, other_rest), order - 1
            )
            found = self._known[key] = self._node(member, self._unabsorbed(holding, rest), rest)
        return found

    def _unabsorbed(self, family: int, by: int) -> int:
        """The sets that hold none of the other family's."""
        if family == NEVER or self.least[by] > self.most[family]:
            return family
        if by in (ALWAYS, family):
            return NEVER
        if (found := self._known.get(key := ("not", family, by))) is None:
            member, holding, rest, by_with, by_rest = self._halves(family, by)
            holding = self._unabsorbed(self._unabsorbed(holding, by_with), by_rest)
            found = self._known[key] = self._node(member, holding, self._unabsorbed(rest, by_rest))
        return found

    def _halves(self, one: int, other: int) -> tuple[int, int, int, int, int]:
        """The first member of either, and each family with it and without it."""
        self._spend()
        first, one_with, one_rest = self._split[one]
        second, other_with, other_rest = self._split[other]
        if first < second:
            return first, one_with, one_rest, NEVER, other
        if second < first:
            return second, NEVER, one, other_with, other_rest
        return first, one_with, one_rest, other_with, other_rest

    def _spend(self) -> None:
        self.work -= 1
        if self.work < 0:
            raise TooMuchWork

    def _node(self, member: int, holding: int, rest: int) -> int:
        if holding == NEVER:
            return rest
        if (found := self._nodes.get(split := (member, holding, rest))) is None:
            found = self._nodes[split] = len(self._split)
            self._split.append(split)
            self.count.append(self.count[holding] + self.count[rest])
            self.least.append(min(self.least[holding] + 1, self.least[rest]))
            self.most.append(max(self.most[holding] + 1, self.most[rest]))
        return found

"""Builds the binary decision diagram of a region."""

import os
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from claimbound.case.structure import closure
from claimbound.propagation.exact.diagram import NO_DIAGRAM, Diagram, Variable
from claimbound.propagation.exact.flattening import flattened
from claimbound.propagation.exact.orders import orders, reached_from
from claimbound.propagation.exact.regions import Region
from claimbound.propagation.formulas import counts_that_matter
from claimbound.propagation.parts import Event, Gate, InContext, Part

# In each round, the share of the most nodes that a diagram may have, and how many orders go on.
_ROUNDS = ((1 / 200, 5), (1 / 32, 3), (1 / 5, 1), (1, 0))
# Each manager would reserve a stack of 1 GB, and abort where the address space is limited.
os.environ.setdefault("OXIDD_STACK_SIZE", str(64 << 20))


class Compiler:
    """The size of a diagram depends on the order of its variables, so several orders race."""

    def __init__(self, most_nodes: int) -> None:
        self._most_nodes = most_nodes
        self._nodes_left = 2 * most_nodes
        """For the whole case. Work is counted in nodes, so that no figure depends on a clock."""

    def compile(self, region: Region, gates: Collection[Part]) -> Diagram:
        """With a root for each of these gates, but for any that would be too large."""
        graph = region.graph
        sizes = {part: len(reached) for part, reached in reached_from(graph).items()}
        racing: Iterable[list[Part]] = orders(graph, sizes)
        best = None
        for share, going_on in _ROUNDS:
            most, tried = int(share * self._most_nodes), []
            for order in racing:
                if (most := min(most, self._nodes_left)) < 2:
                    break
                attempt = _Attempt(region, order, most)
                if attempt.build(sizes):
                    self._nodes_left -= attempt.manager.num_inner_nodes()
                    return attempt.diagram(gates)
                self._nodes_left -= most
                tried.append(attempt)
            tried.sort(key=lambda attempt: (-len(attempt.roots), attempt.nodes))
            racing = [attempt.order for attempt in tried[:going_on]]
            best = tried[0] if tried and going_on else best
        return best.diagram(gates) if best else NO_DIAGRAM


class _Attempt:
    def __init__(self, region: Region, order: list[Part], most_nodes: int) -> None:
        self._region, self.order = region, order
        self.manager = BDDManager(most_nodes, max(most_nodes // 4, 1 << 16), 1)
        self.roots: dict[Part, Any] = {}
        self.nodes = 0
        """How many it had when the last root was done."""
        self._position = region.position
        self._variables: list[Variable] = []
        self._fails: dict[Part, Any] = {}
        self._extra: dict[Part, Any] = {}
        # Were any freed, the collector's own thread would decide when the room ran out.
        self._kept: list[Any] = []

    def build(self, sizes: dict[Part, int]) -> bool:
        """The smallest gates first. Says whether there was room for all."""
        try:
            self._expose(self._add_variables())
            for part in sorted(self._region.opened, key=lambda p: (sizes[p], self._position[p])):
                self._add_gate(part)
        except DDMemoryError:
            return False
        return True

    def diagram(self, gates: Collection[Part]) -> Diagram:
        done = [gate for gate in gates if gate in self.roots]
        decisions, roots = flattened([self.roots[gate] for gate in done], self.manager)
        numbered = {self._position[gate]: root for gate, root in zip(done, roots, strict=True)}
        return Diagram(tuple(self._variables), decisions, numbered)

    def _variable(self, kind: Any, *members: Part, apart_from: Part | None = None) -> Any:
        if self.manager.num_vars() == len(self._variables):
            self.manager.add_vars(len(self.order))
        positions = tuple(self._position[member] for member in members)
        apart = None if apart_from is None else self._position[apart_from]
        self._variables.append(Variable(kind, positions, apart))
        self._kept.append(self.manager.var(len(self._variables) - 1))
        return self._kept[-1]

    def _add_variables(self) -> dict[Part, Any]:
        """Returns those that stand for exposed parts at their worst."""
        region, graph = self._region, self._region.graph
        uses = Counter(child for children in graph.values() for child in children)
        holders = [part for part in region.opened if isinstance(part, InContext)]
        unshared = {e for part in holders for e in part.events if uses[e] == 1}
        exposed, worst = set().union(*region.exposed.values()), {}
        for part in self.order:
            if part not in region.opened:
                if part not in unshared:
                    self._fails[part] = self._variable("part", part)
                    if part in exposed and not isinstance(part, Event):
                        worst[part] = self._variable("worst", part)
            elif isinstance(part, InContext):
                events = [event for event in part.events if event in graph[part]]
                if own := [event for event in events if event in unshared]:
                    shared = next((event for event in events if event not in own), None)
                    self._extra[part] = self._variable("assumptions", *own, apart_from=shared)
            elif part is not region.top and np.any(part.defeated):
                self._extra[part] = self._variable("defeat", part)
        return worst

    def _expose(self, worst: dict[Part, Any]) -> None:
        """Beneath a false assumption a part is at its worst, and another assumption is false too."""
        exposed, fails, extra = self._region.exposed, self._fails, self._extra
        above: dict[Part, list[Part]] = {event: [] for event in exposed}
        for event, parts in exposed.items():
            for part in parts:
                above.setdefault(part, []).append(event)
        holder = {c: part for part in extra for c in part.children if c in above and c not in fails}
        false = {part: extra[holder[part]] if part in holder else fails[part] for part in above}
        for part, events in above.items():
            known, key = (extra, holder[part]) if part in holder else (fails, part)
            for event in sorted(
                closure(events, above.__getitem__) - {part}, key=self._position.__getitem__
            ):
                known[key] = false[event].ite(worst.get(part, self.manager.true()), known[key])
                self._kept.append(known[key])

    def _add_gate(self, part: Part) -> None:
        true, false = self.manager.true(), self.manager.false()
        inputs = [self._fails[child] for child in self._region.graph[part] if child in self._fails]
        inputs += [true for child in part.children if child.itself & self._region.failed]
        # Working from the last variable up keeps each operation small.
        inputs.sort(key=lambda one: -(one.node_var() or 0))
        failing = part.failing if isinstance(part, Gate) else 1
        at_least = [true] + [false] * failing
        for done, one in enumerate(inputs, 1):
            for k in counts_that_matter(failing, done, len(inputs)):
                at_least[k] = one.ite(at_least[k - 1], at_least[k])
                self._kept.append(at_least[k])
        self._fails[part] = at_least[failing] | self._extra.get(part, false)
        self.roots[part], self.nodes = at_least[failing], self.manager.num_inner_nodes()

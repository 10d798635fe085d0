"""Builds the binary decision diagram of a region."""

import os
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from claimbound.propagation.exact.diagram import Diagram, Variable
from claimbound.propagation.exact.regions import Region
from claimbound.propagation.parts import Event, Gate, InContext, Part

_HUB_USES = 8
# Each manager would reserve a stack of 1 GB, and abort where the address space is limited.
os.environ.setdefault("OXIDD_STACK_SIZE", str(64 << 20))


class Compiler:
    """Builds diagrams. The size of a diagram depends on the order of its variables, so try two."""

    def __init__(self, most_parts: int, most_nodes: int) -> None:
        self._most_parts, self._most_nodes = most_parts, most_nodes
        self._manager: Any = None

    def compile(self, region: Region) -> Diagram | None:
        """The diagram, or None if it would be too large."""
        graph = _graph_of(region)
        if len(graph) - len(region.opened) > self._most_parts:
            return None
        for order in _orders(graph, region.top):
            if self._manager is None:
                self._manager = BDDManager(self._most_nodes, 1 << 16, 1)
            elif self._manager.num_inner_nodes() > 1000:
                self._manager.gc()
            try:
                return self._build(region, graph, order)
            except DDMemoryError:
                self._manager = None
        return None

    def _build(self, region: Region, graph: "nx.DiGraph[Part]", order: list[Part]) -> Diagram:
        manager = self._manager
        position = {part: index for index, part in enumerate(region.members)}.__getitem__
        variables: list[Variable] = []

        def variable(kind: Any, *members: Part, apart_from: Part | None = None) -> Any:
            if manager.num_vars() == len(variables):
                manager.add_vars(max(64, len(variables)))
            variables.append(
                Variable(
                    kind,
                    tuple(map(position, members)),
                    None if apart_from is None else position(apart_from),
                )
            )
            return manager.var(len(variables) - 1)

        exposure: nx.DiGraph[Part] = nx.DiGraph(
            (e, p) for e, some in region.exposed.items() for p in some
        )
        fails: dict[Part, Any] = {}
        extra: dict[Part, Any] = {}
        worst: dict[Part, Any] = {}
        for part in order:
            if part not in region.opened:
                if not _is_unshared_context(part, graph):
                    fails[part] = variable("part", part)
                    if part in exposure and not isinstance(part, Event):
                        worst[part] = variable("worst", part)
            elif isinstance(part, InContext):
                events = [event for event in part.events if event in graph[part]]
                if own := [event for event in events if _is_unshared_context(event, graph)]:
                    shared = next((event for event in events if event not in own), None)
                    extra[part] = variable("assumptions", *own, apart_from=shared)
            elif part is not region.top and np.any(part.defeated):
                extra[part] = variable("defeat", part)

        # Beneath a false assumption a part is at its worst, and another assumption is false too.
        holder = {part: next(iter(graph.pred[part])) for part in exposure if part not in fails}
        false = {part: extra[holder[part]] if part in holder else fails[part] for part in exposure}
        for part in exposure:
            known, key = (extra, holder[part]) if part in holder else (fails, part)
            for event in nx.ancestors(exposure, part):
                known[key] = false[event].ite(worst.get(part, manager.true()), known[key])

        rank = {part: position for position, part in enumerate(order)}
        for part in reversed(list(nx.topological_sort(graph))):
            if part in region.opened:
                # Working from the last variable up keeps each operation small.
                inputs = [fails[c] for c in sorted(graph[part], key=rank.__getitem__) if c in fails]
                inputs += [manager.true() for c in part.children if c.itself & region.failed]
                failing = part.failing if isinstance(part, Gate) else 1
                at_least = [manager.true()] + [manager.false()] * failing
                for one in reversed(inputs):
                    for k in range(failing, 0, -1):
                        at_least[k] = one.ite(at_least[k - 1], at_least[k])
                fails[part] = at_least[failing] | extra.get(part, manager.false())
        return Diagram(tuple(variables), *_flatten(fails[region.top], manager))


def _is_unshared_context(part: Part, graph: "nx.DiGraph[Part]") -> bool:
    parents = list(graph.pred[part])
    return isinstance(part, Event) and len(parents) == 1 and isinstance(parents[0], InContext)


def _graph_of(region: Region) -> "nx.DiGraph[Part]":
    graph: nx.DiGraph[Part] = nx.DiGraph()
    graph.add_nodes_from(region.members)
    for part in (part for part in region.members if part in region.opened):
        graph.add_edges_from(
            (part, child) for child in part.children if not child.itself & region.cut
        )
    return graph


def _orders(graph: "nx.DiGraph[Part]", top: Part) -> Iterator[list[Part]]:
    """Orders that keep related parts close: by walking outward, then by walking down."""
    # Parts that touch much of the graph say nothing about what is close, and go first.
    hubs = [top, *(part for part in graph if graph.in_degree[part] > _HUB_USES)]
    hubs += [part for part in graph if graph.out_degree[part] > _HUB_USES + len(graph) ** 0.5]
    hubs = list(dict.fromkeys(hubs))
    hub_set = set(hubs)
    local = nx.Graph()  # type: ignore[var-annotated]
    local.add_nodes_from(part for part in graph if part not in hub_set)
    local.add_edges_from(edge for edge in graph.edges if hub_set.isdisjoint(edge))
    outward = list(hubs)
    placed = set(hubs)
    for start in local:
        if start not in placed:
            *_, far_end = nx.bfs_tree(local, start)
            # Ending at the far end puts a gate's variables above those of the gates beneath it.
            component = list(nx.bfs_tree(local, far_end))[::-1]
            outward += component
            placed.update(component)
    yield outward
    yield list(nx.dfs_preorder_nodes(graph, top))


def _flatten(function: Any, manager: Any) -> tuple[tuple[tuple[int, int, int], ...], int]:
    numbers = {manager.false(): 0, manager.true(): 1}
    decisions = []
    pending = [function]
    while pending:
        current = pending[-1]
        if current in numbers:
            pending.pop()
            continue
        branches = current.cofactors()
        waiting = [branch for branch in branches if branch not in numbers]
        if waiting:
            pending += waiting
        else:
            numbers[current] = len(numbers)
            decisions.append((current.node_var(), numbers[branches[0]], numbers[branches[1]]))
    return tuple(decisions), numbers[function]

"""Builds the binary decision diagram of a region."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from claimbound.propagation import exact
from claimbound.propagation.exact import Formula, Region, Variable
from claimbound.propagation.steps import Event, Gate, InContext, Step

_HUB_USES = 8


class Compiler:
    """Builds formulas. The size of a diagram depends on the order of its variables, so try two."""

    def __init__(self) -> None:
        self._manager: Any = None

    def compile(self, region: Region) -> Formula | None:
        """The formula, or None if it would be too large."""
        graph = _graph_of(region)
        if len(graph) - len(region.opened) > exact.MAX_PARTS:
            return None
        for order in _orders(graph, region.top):
            if self._manager is None:
                self._manager = BDDManager(exact.MAX_DIAGRAM_NODES, 1 << 16, 1)
            elif self._manager.num_inner_nodes() > 1000:
                self._manager.gc()
            try:
                return self._build(region, graph, order)
            except DDMemoryError:
                self._manager = None
        return None

    def _build(self, region: Region, graph: "nx.DiGraph[Step]", order: list[Step]) -> Formula:
        manager = self._manager
        parts = [step for step in order if step not in region.opened]
        index = {step: position for position, step in enumerate(parts)}
        defeats: list[Step] = []
        variables: list[Variable] = []

        def variable(*union: int, apart_from: int | None = None) -> Any:
            if manager.num_vars() == len(variables):
                manager.add_vars(max(64, len(variables)))
            variables.append(Variable(union, apart_from))
            return manager.var(len(variables) - 1)

        fails: dict[Step, Any] = {}
        extra: dict[Step, Any] = {}
        for step in order:
            if step not in region.opened:
                if not _is_unshared_context(step, graph):
                    fails[step] = variable(index[step])
            elif isinstance(step, InContext):
                events = [event for event in step.children[1:] if event in index]
                if own := [index[e] for e in events if _is_unshared_context(e, graph)]:
                    shared = next((index[e] for e in events if index[e] not in own), None)
                    extra[step] = variable(*own, apart_from=shared)
            elif step is not region.top and np.any(step.defeated):
                defeats.append(step)
                extra[step] = variable(len(parts) + len(defeats) - 1)

        # What lies beneath a false assumption is known nothing of, so it counts as failed.
        exposure = nx.DiGraph([(e, step) for e, some in region.exposed.items() for step in some])
        false = {
            e: fails[e] if e in fails else extra[next(iter(graph.pred[e]))]
            for e in exposure
            if e in region.exposed
        }
        for step in exposure:
            known = fails if step in fails else extra
            for event in nx.ancestors(exposure, step):
                known[step] = known.get(step, manager.false()) | false[event]

        rank = {step: position for position, step in enumerate(order)}
        for step in reversed(list(nx.topological_sort(graph))):
            if step in region.opened:
                # Working from the last variable up keeps each operation small.
                inputs = [fails[c] for c in sorted(graph[step], key=rank.__getitem__) if c in fails]
                inputs += [manager.true() for c in step.children if c.bit & region.failed]
                failing = step.failing if isinstance(step, Gate) else 1
                at_least = [manager.true()] + [manager.false()] * failing
                for one in reversed(inputs):
                    for k in range(failing, 0, -1):
                        at_least[k] = one.ite(at_least[k - 1], at_least[k])
                fails[step] = at_least[failing] | extra.get(step, manager.false())
        decisions, result = _flatten(fails[region.top], manager)
        position = {step: index for index, step in enumerate(region.steps)}.__getitem__
        return Formula(
            tuple(map(position, parts)),
            tuple(map(position, defeats)),
            tuple(variables),
            decisions,
            result,
        )


def _is_unshared_context(step: Step, graph: "nx.DiGraph[Step]") -> bool:
    parents = list(graph.pred[step])
    return isinstance(step, Event) and len(parents) == 1 and isinstance(parents[0], InContext)


def _graph_of(region: Region) -> "nx.DiGraph[Step]":
    graph: nx.DiGraph[Step] = nx.DiGraph()
    graph.add_nodes_from(region.steps)
    for step in (step for step in region.steps if step in region.opened):
        graph.add_edges_from((step, child) for child in step.children if not child.bit & region.cut)
    return graph


def _orders(graph: "nx.DiGraph[Step]", top: Step) -> Iterator[list[Step]]:
    """Orders that keep related parts close: by walking outward, then by walking down."""
    # Steps that touch much of the graph say nothing about what is close, and go first.
    hubs = [top, *(step for step in graph if graph.in_degree[step] > _HUB_USES)]
    hubs += [step for step in graph if graph.out_degree[step] > _HUB_USES + len(graph) ** 0.5]
    hubs = list(dict.fromkeys(hubs))
    hub_set = set(hubs)
    local = nx.Graph()  # type: ignore[var-annotated]
    local.add_nodes_from(step for step in graph if step not in hub_set)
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

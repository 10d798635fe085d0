"""The exact value of a gate whose shared parts are reached only through independent gates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers
from claimbound.propagation.sharing import Sharing
from claimbound.propagation.steps import Event, Gate, InContext, Step

MAX_PARTS = 20_000
MAX_DIAGRAM_NODES = 500_000
_HUB_USES = 8


class TooLargeError(Exception):
    """The decision diagram would pass one of the limits above."""


class Variable(NamedTuple):
    """True if any of these parts or defeats occurs."""

    union: tuple[int, ...]
    apart_from: int | None = None
    """A shared assumption on the same node. At worst these are false only when that one is true."""

    def chance(self, given: Sequence[Numbers]) -> Numbers:
        total = sum(given[index] for index in self.union)
        if self.apart_from is not None:
            total = total / np.maximum(1.0 - given[self.apart_from], TINY)
        return np.minimum(1.0, total)


@dataclass(frozen=True)
class Formula:
    """A gate as a binary decision diagram over mutually independent variables."""

    parts: tuple[Step, ...]
    """The steps whose figures it needs."""
    defeats: tuple[Numbers, ...]
    """The chances of the remaining variables, one for each defeated gate."""
    variables: tuple[Variable, ...]
    decisions: tuple[tuple[int, int, int], ...]
    """(variable, if true, if false), where 0 and 1 are the constants and n + 2 is decision n."""
    result: int

    def __call__(self, chances: Sequence[Numbers]) -> Numbers:
        given = [*chances, *self.defeats]
        p = [variable.chance(given) for variable in self.variables]
        if all(np.ndim(one) == 0 for one in p):
            p = [float(one) for one in p]  # several times faster than numpy's scalars
        q = [1.0 - one for one in p]
        values: list[Numbers] = [0.0, 1.0]
        for variable, if_true, if_false in self.decisions:
            values.append(p[variable] * values[if_true] + q[variable] * values[if_false])
        # A zero here may be underflow. The other routes to the bound know a true one.
        return np.clip(values[self.result], TINY, 1.0)


@dataclass(frozen=True)
class Region:
    """The steps between a gate and what its children share, and the separate parts below them."""

    top: Gate
    opened: frozenset[Step]
    assuming: int
    """The assumptions that must all hold for the parts to be independent."""
    cut: int
    failed: int


def find_region(gate: Gate, sharing: Sharing, cut: int, failed: int) -> Region | None:
    """Open up each step that overlaps another, or give None if one of them forbids it."""
    opened: set[Step] = set()
    frontier: set[Step] = set()
    overlapping: list[Step] = [gate]
    assuming = 0
    while overlapping:
        for step in overlapping:
            if not _passes_independence(step) or (step is not gate and step.limit is not None):
                return None
            assuming |= step.assuming if isinstance(step, Gate) else 0
            opened.add(step)
        children = (child for step in overlapping for child in step.children if not child.bit & cut)
        frontier = frontier.union(children) - opened
        shared = sharing.among(frontier, cut)
        # Only the topmost open in each round, since that may leave those below them apart.
        overlapping = [
            s for s in frontier if sharing.beneath(s, cut) & shared and not s.bit & shared
        ]
    # Nothing says that two assumptions on one node are independent of each other.
    uses = Counter(child for step in opened for child in step.children if not child.bit & cut)
    holders = (step for step in opened if isinstance(step, InContext))
    if any(sum(uses[event] > 1 for event in holder.children[1:]) > 1 for holder in holders):
        return None
    return Region(gate, frozenset(opened), assuming, cut, failed)


def _passes_independence(step: Step) -> bool:
    if not isinstance(step, Gate):
        return isinstance(step, InContext)
    return len(step.children) == 1 or (step.dependence == "independent" and step.beta is None)


class Compiler:
    """Builds formulas. The size of a diagram depends on the order of its variables, so try two."""

    def __init__(self) -> None:
        self._manager: Any = None

    def compile(self, region: Region) -> Formula:
        from oxidd.bdd import BDDManager
        from oxidd.util import DDMemoryError

        graph = _graph_of(region)
        if len(graph) - len(region.opened) > MAX_PARTS:
            raise TooLargeError
        for order in _orders(graph, region.top):
            if self._manager is None:
                self._manager = BDDManager(MAX_DIAGRAM_NODES, 1 << 16, 1)
            elif self._manager.num_inner_nodes() > 1000:
                self._manager.gc()
            try:
                return self._build(region, graph, order)
            except DDMemoryError:
                self._manager = None
        raise TooLargeError

    def _build(self, region: Region, graph: "nx.DiGraph[Step]", order: list[Step]) -> Formula:
        manager = self._manager
        parts = [step for step in order if step not in region.opened]
        index = {step: position for position, step in enumerate(parts)}
        defeats: list[Numbers] = []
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
                defeats.append(step.defeated)
                extra[step] = variable(len(parts) + len(defeats) - 1)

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
        return Formula(tuple(parts), tuple(defeats), tuple(variables), decisions, result)


def _is_unshared_context(step: Step, graph: "nx.DiGraph[Step]") -> bool:
    parents = list(graph.pred[step])
    return isinstance(step, Event) and len(parents) == 1 and isinstance(parents[0], InContext)


def _graph_of(region: Region) -> "nx.DiGraph[Step]":
    graph: nx.DiGraph[Step] = nx.DiGraph()
    graph.add_node(region.top)
    pending: list[Step] = [region.top]
    while pending:
        step = pending.pop()
        for child in step.children:
            if not child.bit & region.cut:
                if child in region.opened and child not in graph:
                    pending.append(child)
                graph.add_edge(step, child)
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

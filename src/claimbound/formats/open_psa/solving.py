"""Works out the figure that an exact solver will give for an exported tree."""

from claimbound.formats.open_psa.structure import FaultTree, failures_needed
from claimbound.propagation.exact.diagram import Diagram, Variable
from claimbound.propagation.exact.flattening import flattened
from claimbound.propagation.exact.formulas import MAX_DIAGRAM_NODES, MAX_PARTS
from claimbound.propagation.formulas import counts_that_matter
from claimbound.propagation.parts import Part


def solved(tree: FaultTree) -> float | None:
    """The chance of the top event if all basic events are independent. None if it is too large."""
    import networkx as nx  # these are slow to import, and no other export needs them
    from oxidd.bdd import BDDManager
    from oxidd.util import DDMemoryError

    graph: nx.DiGraph[Part] = nx.DiGraph()
    graph.add_nodes_from(tree.members)
    graph.add_edges_from(
        (part, child) for part in tree.members if part in tree.opened for child in part.children
    )
    order = list(nx.dfs_postorder_nodes(graph, tree.top))
    events = [part for part in order if part not in tree.opened]
    if len(events) > MAX_PARTS:
        return None
    manager = BDDManager(MAX_DIAGRAM_NODES, 1 << 16, 1)
    manager.add_vars(len(events))
    fails = {event: manager.var(index) for index, event in enumerate(events)}
    try:
        for gate in (part for part in order if part in tree.opened):
            at_least = [manager.true()] + [manager.false()] * failures_needed(gate)
            for done, child in enumerate(reversed(gate.children), 1):
                for k in counts_that_matter(len(at_least) - 1, done, len(gate.children)):
                    at_least[k] = fails[child].ite(at_least[k - 1], at_least[k])
            fails[gate] = at_least[-1]
    except DDMemoryError:
        return None
    decisions, [root] = flattened([fails[tree.top]], manager)
    variables = tuple(Variable("part", (index,)) for index in range(len(events)))
    return float(Diagram(variables, decisions, {0: root})([tree.bound(event) for event in events]))

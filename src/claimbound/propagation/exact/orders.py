"""Orders for the variables of a decision diagram. None suits every tree, so there are several."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from claimbound.propagation.masks import Mask, union
from claimbound.propagation.parts import Part

Graph = Mapping[Part, Sequence[Part]]
"""Each member's children, from the top down."""

_HUB_USES = 8
_PULLS = 40


def reached_from(graph: Graph) -> dict[Part, Mask]:
    """The positions in the graph of each member and all beneath it."""
    position, reached = {part: k for k, part in enumerate(graph)}, dict[Part, Mask]()
    for part in sorted(graph, key=lambda part: part.position):
        reached[part] = union([Mask.only(position[part]), *map(reached.__getitem__, graph[part])])
    return reached


def orders(graph: Graph, sizes: Mapping[Part, int]) -> Iterator[list[Part]]:
    """Each keeps related parts close in its own way."""
    uses = Counter(child for children in graph.values() for child in children)
    small_first = _walk_down(graph, lambda part: (sizes[part], -uses[part]))
    yield small_first
    yield (drawn := _drawn_together(graph, small_first))
    yield (large_first := _walk_down(graph, lambda part: (-sizes[part], -uses[part])))
    yield (other := _drawn_together(graph, large_first))[::-1]
    yield _walk_outward(graph, uses)
    yield other
    yield drawn[::-1]
    yield _walk_down(graph, lambda part: (-uses[part], -sizes[part]))
    yield _walk_down(graph, lambda part: (not graph[part], 0))


def _walk_down(graph: Graph, key: Callable[[Part], tuple[int, int]]) -> list[Part]:
    order: dict[Part, None] = {}
    pending = [next(iter(graph))]
    while pending:
        if (part := pending.pop()) not in order:
            order[part] = None
            pending += sorted(graph[part], key=key)[::-1]
    return list(order)


def _drawn_together(graph: Graph, start: list[Part]) -> list[Part]:
    """Again and again, each part moves to the mean of the centres of the gates that it is in."""
    number = {part: k for k, part in enumerate(start)}
    links = [(number[g], number[part]) for g in start if graph[g] for part in (g, *graph[g])]
    gates, members = np.array(links).T
    places = np.arange(len(start), dtype=float)
    for gate in sorted(start, key=lambda part: part.position):
        if graph[gate]:
            places[number[gate]] = sum(places[number[c]] for c in graph[gate]) / len(graph[gate])
    widths, counts = np.bincount(gates).clip(min=1), np.bincount(members)
    for _ in range(_PULLS):
        centres = np.bincount(gates, places[members]) / widths
        order = np.argsort(np.bincount(members, centres[gates]) / counts, kind="stable")
        places[order] = np.arange(len(start))
    return [start[k] for k in order]


def _walk_outward(graph: Graph, uses: Mapping[Part, int]) -> list[Part]:
    """It suits long chains. Parts that touch much of the graph say nothing about what is close, and go first."""
    wide = _HUB_USES + len(graph) ** 0.5
    hubs = (part for part in graph if uses[part] > _HUB_USES or len(graph[part]) > wide)
    order = dict.fromkeys([next(iter(graph)), *hubs])
    near: dict[Part, list[Part]] = {part: [] for part in graph if part not in order}
    for part in near:
        for child in (child for child in graph[part] if child in near):
            near[part].append(child)
            near[child].append(part)

    def outward(start: Part) -> list[Part]:
        found, seen = [start], {start}
        for part in found:
            found += (new := [other for other in near[part] if other not in seen])
            seen.update(new)
        return found

    for start in near:
        if start not in order:
            # Ending at the far end puts a gate's variables above those of the gates beneath it.
            order |= dict.fromkeys(outward(outward(start)[-1])[::-1])
    return list(order)

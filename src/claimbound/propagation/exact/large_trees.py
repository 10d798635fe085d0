"""Finds the large fault trees of a case. One diagram then serves every gate in each."""

from functools import cached_property

from claimbound.propagation.exact.diagram import Diagram
from claimbound.propagation.exact.orders import reached_from
from claimbound.propagation.exact.regions import Region, find_region
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.sharing import Sharing

# A region with no more members than this is worked out afresh for each gate in it.
MOST_IN_SMALL = 40


class LargeTree:
    """A region in which no assumption is above a shared part, so each gate has one formula for all its users."""

    def __init__(self, region: Region, sharing: Sharing) -> None:
        self.region = region
        self.position = {part: index for index, part in enumerate(region.members)}
        self.opened = union(part.itself for part in region.opened)
        self.assuming: dict[Part, Mask] = {}
        """The assumptions that must hold for each gate's formula to."""
        for part in sorted(region.opened, key=lambda part: part.position):
            own = part.assuming if isinstance(part, Gate) else NOTHING
            self.assuming[part] = own | union(self.assuming.get(c, NOTHING) for c in part.children)
        self.gates = [part for part in region.members if part in region.opened]
        self.gates = [gate for gate in self.gates if _needs_formula(gate, sharing)]

    def variables_of(self, gate: Gate, diagram: Diagram) -> list[int]:
        reached = set(self._reached[gate])
        return [k for k, one in enumerate(diagram.variables) if one.members[0] in reached]

    @cached_property
    def _reached(self) -> dict[Part, Mask]:
        return reached_from(self.region.graph)


def large_trees(parts: list[Part], sharing: Sharing, most_height: int) -> dict[Part, LargeTree]:
    """The tree that each gate is in, if any. A module, which shares nothing with the rest, is a tree apart."""
    sizes: dict[Part, int] = {}
    for part in parts:  # a shared part counts for each path, so these are only a first sieve
        sizes[part] = min(1 + sum(sizes[child] for child in part.children), MOST_IN_SMALL + 1)
    trees: dict[Part, LargeTree] = {}
    for top in reversed(parts):
        if sizes[top] <= MOST_IN_SMALL or top in trees or top.height > most_height:
            continue
        if isinstance(top, Gate) and _needs_formula(top, sharing):
            region = find_region(top, sharing, NOTHING, NOTHING)
            if region and len(region.members) > MOST_IN_SMALL and not any(region.exposed.values()):
                tree = LargeTree(region, sharing)
                trees = dict.fromkeys(tree.gates, tree) | trees
    return trees


def _needs_formula(part: Part, sharing: Sharing) -> bool:
    is_independent = isinstance(part, Gate) and part.dependence == "independent"
    shared = is_independent and sharing.among(part.children, NOTHING, ties=True)
    return bool(shared) and part.unit == "pfd"

"""Finds the large fault trees of a case. One diagram then serves every gate in each."""

from claimbound.case.structure import closure
from claimbound.propagation.exact.diagram import Diagram
from claimbound.propagation.exact.orders import reached_from
from claimbound.propagation.exact.regions import Region, find_region
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.sharing import Sharing

# A region with no more members than this is worked out afresh for each gate in it.
MOST_IN_SMALL = 40


class LargeTree:
    """A region, and the `gates` in it that can take their formulas from its one diagram."""

    def __init__(self, region: Region, sharing: Sharing) -> None:
        self.region, self.position = region, region.position
        self.opened = union(part.itself for part in region.opened)
        self.assuming: dict[Part, Mask] = {}
        """The assumptions that must hold for each gate's formula to."""
        for part in sorted(region.opened, key=lambda part: part.position):
            own = part.assuming if isinstance(part, Gate) else NOTHING
            self.assuming[part] = own | union(self.assuming.get(c, NOTHING) for c in part.children)
        # An assumption that exposes parts is in their every formula, so it must be beneath the gate.
        exposing = union(Mask.only(self.position[e]) for e, some in region.exposed.items() if some)
        self._reached = reached_from(region.graph)
        self.gates = [
            part
            for part in region.members
            if part in region.opened
            and not exposing - self._reached[part]
            and _needs_formula(part, sharing)
        ]

    def variables_of(self, gate: Gate, diagram: Diagram) -> list[int]:
        return sorted(
            k for member in self._reached[gate] for k in diagram.of_member.get(member, ())
        )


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
            if region and len(region.members) > MOST_IN_SMALL:
                tree = LargeTree(region, sharing)
                # A tree needs all its variables at once, so none may wait for an earlier tree.
                variables = (part for part in region.members if part not in region.opened)
                for part in closure(variables, lambda part: part.children):
                    trees.pop(part, None)
                trees |= {gate: tree for gate in tree.gates if gate not in trees}
    return trees


def _needs_formula(part: Part, sharing: Sharing) -> bool:
    is_independent = isinstance(part, Gate) and part.dependence == "independent"
    shared = is_independent and sharing.among(part.children, NOTHING, ties=True)
    return bool(shared) and part.unit == "pfd"

"""Finds the exact formula of a gate, and shares it among gates of one shape, or of one large tree."""

from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING

from claimbound.propagation.exact.diagram import NO_DIAGRAM, Diagram
from claimbound.propagation.exact.large_trees import LargeTree, large_trees
from claimbound.propagation.exact.regions import Region, find_region
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.sharing import Sharing

if TYPE_CHECKING:
    from claimbound.propagation.exact.compiler import Compiler

MAX_PARTS = 20_000
MAX_DIAGRAM_NODES = 8_000_000
# Each gate's step lists all the parts beneath it, so the work grows with the square of this.
MAX_HEIGHT = 250

Diagrams = dict[object, Diagram]


class Formulas:
    def __init__(self, parts: list[Part], sharing: Sharing, diagrams: Diagrams) -> None:
        """`diagrams` holds those built so far, by shape."""
        self.too_large: set[str] = set()
        """The gates whose exact value was given up."""
        self._parts, self.sharing, self._diagrams = parts, sharing, diagrams
        self._regions: dict[tuple[Gate, Mask, Mask], Region | None] = {}

    @cached_property
    def large_trees(self) -> dict[Part, LargeTree]:
        return large_trees(self._parts, self.sharing, MAX_HEIGHT)

    @cached_property
    def _of_trees(self) -> dict[LargeTree, Diagram]:
        """From the top down, since the limit on work may be reached."""
        trees = dict.fromkeys(self.large_trees.values())
        return {tree: self._compiled(tree.region, tree.gates) for tree in trees}

    @cached_property
    def _compiler(self) -> "Compiler":
        from claimbound.propagation.exact.compiler import Compiler  # most cases need no oxidd

        return Compiler(MAX_DIAGRAM_NODES)

    def of(
        self, gate: Gate, cut: Mask, failed: Mask, false: Mask
    ) -> tuple[list[Part], Diagram] | None:
        """The members of the gate's region, and its diagram."""
        if gate.height > MAX_HEIGHT:
            self.too_large.add(gate.name)
            return None
        key = (gate, cut & gate.beneath, failed)
        if key not in self._regions:
            self._regions[key] = find_region(gate, self.sharing, key[1], failed)
        region = self._regions[key]
        if region is None or region.assuming & false:
            return None
        diagram = self._compiled(region, [gate])
        if not diagram.roots:
            self.too_large.add(gate.name)
            return None
        return region.members, diagram

    def in_tree(self, tree: LargeTree, gate: Gate, cut: Mask, false: Mask) -> Diagram | None:
        """The tree's diagram, if it serves this gate. A variable may be fixed, but a gate may not."""
        if tree.assuming[gate] & false or cut & tree.opened & gate.beneath:
            return None
        if tree.position[gate] not in self._of_trees[tree].roots:
            self.too_large.add(gate.name)
            return None
        return self._of_trees[tree]

    def _compiled(self, region: Region, gates: Collection[Part]) -> Diagram:
        if len(region.members) - len(region.opened) > MAX_PARTS:
            return NO_DIAGRAM
        if (key := (region.shape, *map(region.position.get, gates))) not in self._diagrams:
            self._diagrams[key] = self._compiler.compile(region, gates)
        return self._diagrams[key]

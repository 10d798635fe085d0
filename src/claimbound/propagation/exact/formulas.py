"""Finds the exact formula of a gate, and shares it among gates of one shape."""

from functools import cached_property
from typing import TYPE_CHECKING

from claimbound.propagation.exact.diagram import Diagram
from claimbound.propagation.exact.regions import Region, find_region
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Gate, Part
from claimbound.propagation.sharing import Sharing

if TYPE_CHECKING:
    from claimbound.propagation.exact.compiler import Compiler

MAX_PARTS = 20_000
MAX_DIAGRAM_NODES = 500_000
# Every gate gets its own exact value, so the work grows with the square of this.
MAX_HEIGHT = 250


class Formulas:
    def __init__(self, sharing: Sharing) -> None:
        self.too_large: set[str] = set()
        """The gates whose exact value was given up."""
        self._sharing = sharing
        self._regions: dict[tuple[Gate, Mask, Mask], Region | None] = {}
        self._diagrams: dict[object, Diagram | None] = {}

    @cached_property
    def _compiler(self) -> "Compiler":
        from claimbound.propagation.exact.compiler import Compiler  # slow to import

        return Compiler(MAX_PARTS, MAX_DIAGRAM_NODES)

    def of(
        self, gate: Gate, cut: Mask, failed: Mask, false: Mask
    ) -> tuple[list[Part], Diagram] | None:
        """The members of the gate's region, and its diagram."""
        if gate.height > MAX_HEIGHT:
            self.too_large.add(gate.name)
            return None
        key = (gate, cut & gate.beneath, failed)
        if key not in self._regions:
            self._regions[key] = find_region(gate, self._sharing, key[1], failed)
        region = self._regions[key]
        if region is None or region.assuming & false:
            return None
        if region.shape not in self._diagrams:
            self._diagrams[region.shape] = self._compiler.compile(region)
        diagram = self._diagrams[region.shape]
        if diagram is None:
            self.too_large.add(gate.name)
            return None
        return region.members, diagram

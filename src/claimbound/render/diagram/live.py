"""A diagram whose figures can change while its shapes stay where they are."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

from claimbound.propagation.results import Result
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import LINE_HEIGHT
from claimbound.render.diagram.drawing import refuse_if_too_large
from claimbound.render.diagram.layout import Element, Layout, lay_out
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.views import select

Links = frozenset[tuple[str, str]]


class LiveDiagram:
    def __init__(self, baseline: Result, collapsed: Collection[str]) -> None:
        case = baseline.case
        self._scene = Scene(baseline, case.notation, case.root)
        self._view = select(case, collapsed=collapsed)
        refuse_if_too_large(case, self._view)
        self._layout = lay_out(self._view, self._with_room)
        self.width, self.height = self._layout.width, self._layout.height
        # Most of the drawing is the same from one change to the next.
        self._wires = lru_cache(maxsize=4)(self._draw_wires)
        self._node = lru_cache(maxsize=2 * len(self._layout.placed))(self._draw_node)

    def drawn(self, result: Result) -> str:
        """The SVG for a changed case."""
        scene = replace(self._scene, result=result)
        nodes = (
            self._node(index, scene.element(name, self._continued(name)), scene.dominant)
            for index, name in enumerate(one.element.name for one in self._layout.placed)
        )
        body = self._wires(scene.dominant) + "".join(nodes)
        return svg.document(self.width, self.height, result.case.title or "Argument", body)

    def _draw_wires(self, dominant: Links) -> str:
        return self._draw(replace(self._layout, placed=[]), dominant)

    def _draw_node(self, index: int, new: Element, dominant: Links) -> str:
        """A label that has outgrown its shape is drawn smaller."""
        old = self._layout.placed[index]
        room = old.element.box
        new = new.in_brief() if room is old.element.brief else new
        scale = min(1.0, room.width / new.box.width, room.height / new.box.height)
        box = replace(new.box, width=room.width, height=room.height, text_scale=scale)
        placed = replace(old, element=replace(new, box=box))
        return self._draw(replace(self._layout, placed=[placed], wires=[]), dominant)

    def _draw(self, layout: Layout, dominant: Links) -> str:
        return svg.argument(layout, self._scene.notation, dominant, lambda _: None)

    def _continued(self, name: str) -> str:
        return self._view.continued.get(name, "")

    def _with_room(self, name: str) -> Element:
        element = self._scene.element(name, self._continued(name))
        box, spare = element.box, round(LINE_HEIGHT) if element.box.divider is not None else 0
        return replace(
            element, box=replace(box, width=box.width + spare, height=box.height + spare)
        )

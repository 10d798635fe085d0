"""A diagram whose figures can change while its shapes stay where they are."""

from collections.abc import Collection
from dataclasses import replace

from claimbound.propagation.results import Result
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import LINE_HEIGHT
from claimbound.render.diagram.drawing import refuse_if_too_large
from claimbound.render.diagram.layout import Element, lay_out
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.views import select


class LiveDiagram:
    def __init__(self, baseline: Result, collapsed: Collection[str]) -> None:
        case = baseline.case
        self._scene = Scene(baseline, case.notation, case.root)
        self._view = select(case, collapsed=collapsed)
        refuse_if_too_large(case, self._view)
        self._layout = lay_out(self._view, self._with_room)
        self.width, self.height = self._layout.width, self._layout.height

    def drawn(self, result: Result) -> str:
        """The SVG for a changed case. A label that has outgrown its shape is drawn smaller."""
        scene, placed = replace(self._scene, result=result), []
        for old in self._layout.placed:
            name, room = old.element.name, old.element.box
            new = scene.element(name, self._view.continued.get(name, ""))
            scale = min(1.0, room.width / new.box.width, room.height / new.box.height)
            box = replace(new.box, width=room.width, height=room.height, text_scale=scale)
            placed.append(replace(old, element=replace(new, box=box)))
        body = svg.argument(
            replace(self._layout, placed=placed), scene.notation, scene.dominant, lambda _: None
        )
        return svg.document(self.width, self.height, result.case.title or "Argument", body)

    def _with_room(self, name: str) -> Element:
        element = self._scene.element(name, self._view.continued.get(name, ""))
        box, spare = element.box, round(LINE_HEIGHT) if element.box.divider is not None else 0
        return replace(
            element, box=replace(box, width=box.width + spare, height=box.height + spare)
        )

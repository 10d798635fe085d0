"""Turns a result into elements ready to be placed."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

from claimbound.case.keys import Notation
from claimbound.propagation.dominance import dominant_path
from claimbound.propagation.results import Result
from claimbound.render.diagram.boxes import PADDING, fit, shape_of, text_width
from claimbound.render.diagram.labels import label
from claimbound.render.diagram.layout import Element, Layout, lay_out
from claimbound.render.diagram.views import View
from claimbound.render.wording.phrases import shortened

FOOTER_ICON_ROOM = 16.0
# Text past this is cut short in a paged diagram, where it could never fit.
MOST_TEXT = 500
_LONGEST_FOOTER = 40


@dataclass(frozen=True)
class Scene:
    result: Result
    notation: Notation
    top: str
    most_text: int | None = None

    @cached_property
    def dominant(self) -> frozenset[tuple[str, str]]:
        """The links along which most of the top figure arrives."""
        return frozenset(pairwise(dominant_path(self.result, self.top)))

    def for_paging(self) -> Self:
        return replace(self, most_text=MOST_TEXT)

    def layout(self, view: View) -> Layout:
        return lay_out(view, lambda name: self.element(name, view.continued.get(name, "")))

    def element(self, name: str, continued: str = "") -> Element:
        node = self.result.case.nodes[name]
        footer = continued or self._away_module(name)
        least_width = text_width(footer, "note") + FOOTER_ICON_ROOM + 2 * PADDING if footer else 0.0
        items = tuple(label(self.result, name, most_text=self.most_text))
        box = fit(items, shape_of(node.type, self.notation), least_width)
        return Element(name, node.type, box, footer, node.undeveloped, node.defeated)

    def _away_module(self, name: str) -> str:
        """A node is *away* where it is cited from another module."""
        case = self.result.case
        module = case.nodes[name].module
        if any(case.nodes[parent].module != module for parent in case.structure.parents[name]):
            return shortened(module, _LONGEST_FOOTER)
        return ""

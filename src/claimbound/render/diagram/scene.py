"""Turns a result into elements ready to be placed."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Self

from claimbound.case.keys import Notation
from claimbound.formats.gsn2x.hints import module_metadata
from claimbound.propagation.dominance import dominant_path
from claimbound.propagation.results import Result
from claimbound.render.diagram.boxes import PADDING, fit, shape_of, text_width
from claimbound.render.diagram.hints import hints_in
from claimbound.render.diagram.labels import brief_label, label
from claimbound.render.diagram.layout import Element, Layout, lay_out
from claimbound.render.diagram.views import View
from claimbound.render.documents.links import safe_url
from claimbound.render.wording.phrases import shortened

FOOTER_ICON_ROOM = 16.0
# Text past this is cut short in a paged diagram, where it could never fit.
MOST_TEXT = 500
_LONGEST_FOOTER = 40


def footer_width(footer: str) -> float:
    return text_width(footer, "note") + FOOTER_ICON_ROOM + 2 * PADDING if footer else 0.0


@dataclass(frozen=True)
class Scene:
    result: Result
    notation: Notation
    top: str
    most_text: int | None = None
    wrap: int | None = None
    """Characters to a line, where neither a node nor its module has a hint."""

    heading: ClassVar = "The argument"
    has_overview: ClassVar = True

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
        hints = hints_in(node.metadata)
        wrap = hints.wrap or hints_in(module_metadata(self.result.case, node.module)).wrap
        items = tuple(label(self.result, name, most_text=self.most_text))
        shape, least_width = shape_of(node.type, self.notation), footer_width(footer)
        box = fit(items, shape, least_width, wrap or self.wrap)
        briefly = brief_label(self.result, name, items)
        brief = fit(tuple(briefly), shape, least_width) if briefly else None
        return Element(name, node.type, box, footer, node.undeveloped, node.defeated, hints, brief)

    def url(self, name: str) -> str | None:
        return safe_url(self.result.case.nodes[name].url)

    def _away_module(self, name: str) -> str:
        """A node is *away* where it is cited from another module."""
        case = self.result.case
        module = case.nodes[name].module
        if any(case.nodes[parent].module != module for parent in case.structure.parents[name]):
            return shortened(module, _LONGEST_FOOTER)
        return ""

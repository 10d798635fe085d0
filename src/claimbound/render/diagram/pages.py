"""Splits an argument into linked diagrams that each fit a page. Every link is drawn once."""

import math
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from claimbound.render.diagram.boxes import FONT_SIZE
from claimbound.render.diagram.layout import Layout
from claimbound.render.diagram.paper import Paper
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.svg import MARGIN
from claimbound.render.diagram.views import Link, View

SMALLEST_TEXT = 7.0
# No page holds more links than one in this many square points, so more need not be tried.
_AREA_OF_A_LINK = 5600


@dataclass(frozen=True)
class Page:
    view: View
    layout: Layout
    leads_to: Mapping[str, int]
    """For each node that continues elsewhere, the number of that diagram, counting from 1."""


def scale_of(layout: Layout, paper: Paper) -> float:
    across, down = paper.room
    return min(1.0, across / (layout.width + 2 * MARGIN), down / (layout.height + 2 * MARGIN))


def fits(layout: Layout, paper: Paper) -> bool:
    return scale_of(layout, paper) * FONT_SIZE >= SMALLEST_TEXT


def paginate(scene: Scene, whole: View, paper: Paper) -> list[Page]:
    splitter = _Splitter(scene, whole, paper)
    drafts: list[tuple[str, list[Link]]] = []
    pending = list(reversed(whole.tops))
    shown: set[str] = set()
    while pending:
        top = pending.pop()
        if splitter.undrawn[top] or top not in shown:
            links = splitter.fill_page(top)
            drafts.append((top, links))
            names = View((top,), tuple(links)).nodes
            shown.update(names)
            pending += reversed([name for name in names if splitter.undrawn[name]])

    homes: dict[str, list[int]] = {}
    for number, (_, links) in enumerate(drafts, 1):
        for name in dict.fromkeys(link.upper for link in links):
            homes.setdefault(name, []).append(number)
    pages = []
    for number, (top, links) in enumerate(drafts, 1):
        leads_to = {}
        for name in View((top,), tuple(links)).nodes:
            others = [home for home in homes.get(name, ()) if home != number]
            if others:
                leads_to[name] = next((home for home in others if home > number), others[0])
        notes = {**whole.continued, **{name: _note(to) for name, to in leads_to.items()}}
        view = View((top,), tuple(links), notes)
        pages.append(Page(view, scene.layout(view), leads_to))
    return pages


def _note(number: int) -> str:
    return f"Diagram {number}"


class _Splitter:
    def __init__(self, scene: Scene, whole: View, paper: Paper) -> None:
        self._scene, self._whole, self._paper = scene, whole, paper
        self._most_links = math.prod(paper.room) // _AREA_OF_A_LINK
        self._below: dict[str, list[Link]] = {name: [] for name in whole.nodes}
        for link in whole.links:
            self._below[link.upper].append(link)
        self.undrawn = {name: list(links) for name, links in self._below.items()}

    def fill_page(self, top: str) -> list[Link]:
        """Take the top's links, then whatever beneath them can be shown without leaving scraps."""
        links = list(self.undrawn[top])
        if not self._fits(top, links):
            return self._take(self._some_branches(top))
        self._take(links)
        pending = deque(link.lower for link in links)
        while pending:
            name = pending.popleft()
            branch, level = self._branch(name), self.undrawn[name]
            if not level:
                continue
            if self._fits(top, links + branch):
                links += self._take(branch)
            # A branch that fits a page of its own is left for one.
            elif not self._fits(name, branch) and self._fits(top, links + level):
                links += self._take(level)
                pending += (link.lower for link in level)
        return links

    def _some_branches(self, top: str) -> list[Link]:
        """For a node with too many links for one page: the first few, each whole if it can be."""
        links: list[Link] = []
        for link in self.undrawn[top]:
            branch = [link, *self._branch(link.lower)]
            more = list(dict.fromkeys(links + (branch if self._fits(top, branch) else [link])))
            if links and not self._fits(top, more):
                break
            links = more
        return links

    def _branch(self, top: str) -> list[Link]:
        """The undrawn links beneath a node, cut short once they could not fit."""
        links: list[Link] = []
        names, pending = {top}, deque([top])
        while pending and len(links) <= self._most_links:
            for link in self.undrawn[pending.popleft()]:
                links.append(link)
                if link.lower not in names:
                    names.add(link.lower)
                    pending.append(link.lower)
        return links

    def _take(self, links: list[Link]) -> list[Link]:
        taken = set(links)
        for upper in {link.upper for link in links}:
            self.undrawn[upper] = [link for link in self.undrawn[upper] if link not in taken]
        return links

    def _fits(self, top: str, links: list[Link]) -> bool:
        if len(links) > self._most_links:
            return False
        drawn, names = set(links), View((top,), tuple(links)).nodes
        # The diagram's number is not known yet, so leave room for the largest possible.
        widest = _note(len(self._whole.links))
        notes = {name: widest for name in names if not drawn.issuperset(self._below[name])}
        view = View((top,), tuple(links), {**self._whole.continued, **notes})
        return fits(self._scene.layout(view), self._paper)

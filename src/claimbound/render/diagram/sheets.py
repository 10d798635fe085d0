"""The argument as a series of printable sheets, with an overview if there are several."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from claimbound.diagnostics import printable
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import FONT_SIZE, fit
from claimbound.render.diagram.labels import VERDICTS, Item, label
from claimbound.render.diagram.layout import Element, Layout, lay_out
from claimbound.render.diagram.legend import legend
from claimbound.render.diagram.pages import SMALLEST_TEXT, Page, fits, paginate, scale_of
from claimbound.render.diagram.paper import A4_LANDSCAPE, Paper
from claimbound.render.diagram.scene import MOST_TEXT, Scene
from claimbound.render.diagram.views import Link, View
from claimbound.render.documents.content import Block, Heading, Hotspot, Picture, Sheet, Table
from claimbound.render.wording import phrases

_LEGEND_SCALE = 7.5 / FONT_SIZE
_FITS_IN_TEXT = 460


def sheets(
    scene: Scene, view: View, anchors: Mapping[str, str], paper: Paper = A4_LANDSCAPE
) -> list[Block]:
    """`anchors` says where each node's own section is, if it has one."""
    scene = scene.for_paging()
    return sheets_of(scene, paginate(scene, view, paper), anchors, paper)


def sheets_of(
    scene: Scene, pages: Sequence[Page], anchors: Mapping[str, str], paper: Paper
) -> list[Block]:
    blocks = _overview(scene, pages, paper) if len(pages) > 1 and scene.has_overview else []
    for number, page in enumerate(pages, 1):
        leads = {**anchors, **{name: _anchor(to) for name, to in page.leads_to.items()}}
        title = f"Diagram {number}: {page.view.tops[0]}" if len(pages) > 1 else scene.heading
        has_path = any((link.upper, link.lower) in scene.dominant for link in page.view.links)
        width = paper.room[0] / _LEGEND_SCALE
        key, height = legend([page.layout], scene.notation, has_path, width)
        picture = Picture(
            svg.document(width, height, "Legend", key),
            paper.room[0],
            height * _LEGEND_SCALE,
            "Legend",
        )
        blocks.append(
            replace(
                _sheet(title, _anchor(number), page.layout, scene, leads.get, paper), legend=picture
            )
        )
    return blocks


def _anchor(number: int) -> str:
    return f"diagram-{number}"


def _sheet(
    title: str,
    anchor: str,
    layout: Layout,
    scene: Scene,
    leads: Callable[[str], str | None],
    paper: Paper,
) -> Sheet:
    scale = scale_of(layout, paper)
    if not paper.binding:  # what cannot be split further stays legible, and gets a larger page
        scale = max(scale, SMALLEST_TEXT / FONT_SIZE)
    width, height = layout.width + 2 * svg.MARGIN, layout.height + 2 * svg.MARGIN
    body = svg.argument(
        layout, scene.notation, scene.dominant, lambda name: (to := leads(name)) and f"#{to}"
    )
    drawing = svg.document(width, height, title, svg.moved(body, svg.MARGIN, svg.MARGIN))
    hotspots = [
        Hotspot(
            to,
            (placed.x - placed.element.box.width / 2 + svg.MARGIN) * scale,
            (placed.top + svg.MARGIN) * scale,
            placed.element.box.width * scale,
            placed.element.height * scale,
        )
        for placed in layout.placed
        if (to := leads(placed.element.name))
    ]
    return Sheet(
        title, anchor, Picture(drawing, width * scale, height * scale, title), None, hotspots
    )


def _overview(scene: Scene, pages: Sequence[Page], paper: Paper) -> list[Block]:
    """A map of the diagrams, or a table of them if the map would not fit."""
    result = scene.result
    names = [_anchor(number) for number in range(1, len(pages) + 1)]
    onward = [
        sorted({to for to in page.leads_to.values() if to > k}) for k, page in enumerate(pages, 1)
    ]

    def element(name: str) -> Element:
        top = pages[names.index(name)].view.tops[0]
        text = phrases.shortened(result.case.nodes[top].text, 70)
        items = [
            Item(f"Diagram {names.index(name) + 1}", "id"),
            Item(printable(f"{top}: {text}" if text else top), "text"),
            *(
                Item(figure, "figure")
                for figure in phrases.figures(
                    result.case.nodes[top], result[top], result.case.units
                )[:1]
            ),
        ]
        items += [Item("defeated", "note")] * result.case.nodes[top].defeated
        items += [item for item in label(result, top) if item.style in ("note", *VERDICTS)]
        return Element(name, "overview", fit(tuple(items), "rounded", 190))

    if len(pages) <= 40:
        links = [
            Link(names[k], names[to - 1], "support") for k in range(len(pages)) for to in onward[k]
        ]
        layout = lay_out(View(tuple(names), tuple(links)), element)
        if fits(layout, paper):
            sheet = _sheet(
                "Overview of the diagrams", "overview", layout, scene, lambda name: name, paper
            )
            return [replace(sheet, own_page=max(layout.width, layout.height) > _FITS_IN_TEXT)]
    rows = [
        (
            str(number),
            page.view.tops[0],
            phrases.shortened(result.case.nodes[page.view.tops[0]].text, MOST_TEXT),
            ", ".join(map(str, onward[number - 1])),
        )
        for number, page in enumerate(pages, 1)
    ]
    return [
        Heading("Overview of the diagrams", 2),
        Table(("Diagram", "From", "Statement", "Leads to"), rows),
    ]

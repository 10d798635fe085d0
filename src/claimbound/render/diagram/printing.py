"""Puts a diagram on paper, turned whichever way serves it best."""

import re
from collections.abc import Sequence

from claimbound.diagnostics import Diagnostic
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import FONT_SIZE
from claimbound.render.diagram.pages import SMALLEST_TEXT, Page, fits, paginate, scale_of
from claimbound.render.diagram.paper import MARGIN, Paper
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.sheets import sheets_of
from claimbound.render.diagram.views import View
from claimbound.render.documents.pdf import to_pdf

_PDF_PAGE = re.compile(rb"/Type\s*/Page\b")


def on_fewest_pages(
    scene: Scene, view: View, papers: Sequence[Paper]
) -> tuple[bytes, list[Diagnostic]]:
    """The PDF. A way on which more of the diagrams are legible comes before a shorter one."""
    scene, title = scene.for_paging(), scene.result.case.title
    splits: dict[Paper, list[Page]] = {}
    for paper in papers:
        pages = splits[paper] = paginate(scene, view, paper)
        if len(pages) == 1 and fits(pages[0].layout, paper):
            break
    cramped = {
        paper: [page for page in pages if not fits(page.layout, paper)]
        for paper, pages in splits.items()
    }
    legible = [one for one in splits if len(cramped[one]) == min(map(len, cramped.values()))]
    # The overview's length is known only once it is set, so a close contest is decided in print.
    close = 1.1 * min(len(splits[paper]) for paper in legible)
    printed = {
        paper: to_pdf(
            title,
            sheets_of(scene, splits[paper], {}, paper),
            title_page=False,
            paper=(paper.width, paper.height),
        )
        for paper in legible
        if len(splits[paper]) <= close
    }
    best = min(printed, key=lambda paper: len(_PDF_PAGE.findall(printed[paper])))
    scale = min((scale_of(page.layout, best) for page in cramped[best] if best.binding), default=1)
    return printed[best], _small_text(scale, "Use larger paper, or a different --wrap.")


def on_one_page(
    title: str, body: str, width: float, height: float, papers: Sequence[Paper]
) -> tuple[str, Paper, list[Diagnostic]]:
    """An SVG of the paper's size."""
    paper = max(papers, key=lambda one: one.scale_for(width, height))
    scale = paper.scale_for(width, height)
    shrunk = f'<g transform="scale({scale:.6f})">\n{body}</g>\n'
    placed = svg.moved(shrunk, (paper.width - scale * width) / 2, MARGIN)
    advice = "A .pdf is split into legible pages, and --node or --depth draws a part."
    return svg.document(paper.width, paper.height, title, placed), paper, _small_text(scale, advice)


def _small_text(scale: float, advice: str) -> list[Diagnostic]:
    if scale * FONT_SIZE >= SMALLEST_TEXT:
        return []
    message = f"to fit the paper, text is as small as {scale * FONT_SIZE:.2g} pt. {advice}"
    return [Diagnostic("small-text", message, "warning")]

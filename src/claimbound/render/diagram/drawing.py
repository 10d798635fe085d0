"""Draws a case to a file."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from claimbound.case.case import Case
from claimbound.case.keys import Notation
from claimbound.diagnostics import Diagnostic, refusal
from claimbound.formats.common.files import ending, write_file
from claimbound.propagation.results import Result, as_result
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import FONT_SIZE, text_width
from claimbound.render.diagram.dot import to_dot
from claimbound.render.diagram.hints import hint_warnings
from claimbound.render.diagram.legend import legend
from claimbound.render.diagram.modules import architecture
from claimbound.render.diagram.paper import papers
from claimbound.render.diagram.printing import on_fewest_pages, on_one_page
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.views import View, select
from claimbound.render.documents.fonts import missing_glyphs
from claimbound.render.documents.raster import to_png
from claimbound.render.wording.phrases import shortened

# Past this, Graphviz takes minutes and the picture is too wide for any viewer.
MAX_NODES_IN_ONE_PICTURE = 6000

_TITLE_SIZE = 14
_LEAST_WIDTH = 380


def draw(
    case: Case | Result,
    path: str | PathLike[str],
    *,
    node: str | None = None,
    depth: int | None = None,
    notation: Notation | None = None,
    paper: str | None = None,
    orientation: str | None = None,
    wrap: int | None = None,
    modules: bool = False,
) -> tuple[Diagnostic, ...]:
    """Write the argument as .svg, .png, .pdf or .dot, and return any warnings about the drawing.

    A PDF is split into linked diagrams, on `paper` (A4, A3 or Letter) in the `orientation`
    (portrait or landscape) that needs the fewest pages. The other forms hold one picture, which
    is fitted to one page if either is given. `wrap` is the most characters in a line of a
    statement. With `modules`, each module is drawn as one box.
    """
    kind = ending(Path(path), (".svg", ".png", ".pdf", ".dot"))
    result = as_result(case)
    if wrap is not None and (type(wrap) is not int or wrap < 1):
        raise refusal("number-range", f"wrap is {wrap}, but must be a whole number of 1 or more.")
    if modules and depth is not None:
        message = "--depth would hide part of a module, so it cannot go with --modules. Use --node."
        raise refusal("bad-value", message)
    scene, view = staged(result, node, depth, notation)
    scene = replace(scene, wrap=wrap)
    remarks = (*hint_warnings(result.case, view.nodes), *glyph_warnings(result.case, view))
    if modules:
        scene, view = architecture(scene, view)
    ways = papers(paper, orientation)
    warnings: list[Diagnostic] = []
    if kind == ".dot":
        content = to_dot(scene, view, ways[0] if ways[0].binding else None).encode()
    elif kind == ".pdf":
        content, warnings = on_fewest_pages(scene, view, ways)
    else:
        if ways[0].binding:
            drawing, (width, height, _), warnings = on_one_page(*_picture(scene, view), ways)
        else:
            drawing, width, height = to_svg(scene, view)
        content = drawing.encode() if kind == ".svg" else to_png(drawing, width, height)
    write_file(Path(path), content, inputs=result.case.source.digests)
    return (*warnings, *remarks)


def glyph_warnings(case: Case, view: View) -> tuple[Diagnostic, ...]:
    written = (name + case.nodes[name].text + case.nodes[name].module for name in view.nodes)
    return tuple(missing_glyphs(case.title + "".join(written)))


def staged(
    result: Result,
    node: str | None = None,
    depth: int | None = None,
    notation: Notation | None = None,
) -> tuple[Scene, View]:
    if notation not in (None, "gsn", "cae"):
        raise refusal("unknown-keyword", f"notation is '{notation}', but must be gsn or cae.")
    if depth is not None and depth < 0:
        raise refusal("number-range", f"depth is {depth}, but cannot be negative.")
    case = result.case
    return Scene(result, notation or case.notation, case.known(node)), select(case, node, depth)


def to_svg(scene: Scene, view: View) -> tuple[str, float, float]:
    """One picture with its title and legend, and its size in points."""
    title, body, width, height = _picture(scene, view)
    return svg.document(width, height, title, body), width, height


def _picture(scene: Scene, view: View) -> tuple[str, str, float, float]:
    """Its title, its SVG elements and its size."""
    case = scene.result.case
    refuse_if_too_large(case, view)
    layout, margin = scene.layout(view), 2 * svg.MARGIN
    title = shortened(case.title, 120)
    width = max(layout.width, _LEAST_WIDTH, text_width(title, "id") * _TITLE_SIZE / FONT_SIZE)
    top = margin + (2 * _TITLE_SIZE if title else 0)
    key, key_height = legend([layout], scene.notation, bool(scene.dominant), width)
    drawn = svg.argument(layout, scene.notation, scene.dominant, scene.url)
    body = (
        svg.text(
            title, margin, margin + _TITLE_SIZE, f' font-size="{_TITLE_SIZE}" font-weight="bold"'
        )
        + svg.moved(drawn, margin + (width - layout.width) / 2, top)
        + svg.moved(key, margin, top + layout.height + 16)
    )
    size = (width + 2 * margin, top + layout.height + 16 + key_height + margin)
    return (title or "Argument", body, *size)


def refuse_if_too_large(case: Case, view: View) -> None:
    if len(view.nodes) > MAX_NODES_IN_ONE_PICTURE:
        message = (
            f"{len(view.nodes):,} nodes are too many for one picture. The limit is"
            f" {MAX_NODES_IN_ONE_PICTURE:,}: draw a part, with --node or --depth."
        )
        raise refusal("too-large", message, file=case.source.file)

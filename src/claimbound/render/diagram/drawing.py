"""Draws a case to a file."""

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
from claimbound.render.diagram.legend import legend
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.sheets import sheets
from claimbound.render.diagram.views import View, select
from claimbound.render.documents.fonts import missing_glyphs
from claimbound.render.documents.links import safe_url
from claimbound.render.documents.pdf import to_pdf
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
) -> tuple[Diagnostic, ...]:
    """Write the argument as .svg, .png, .pdf or .dot, and return any warnings about the drawing.

    A PDF is split into linked A4 diagrams. The other forms hold one picture.
    """
    kind = ending(Path(path), (".svg", ".png", ".pdf", ".dot"))
    result = as_result(case)
    scene, view = staged(result, node, depth, notation)
    if kind == ".dot":
        content = to_dot(scene, view).encode()
    elif kind == ".pdf":
        content = to_pdf(result.case.title, sheets(scene, view, {}), title_page=False)
    else:
        drawing, width, height = to_svg(scene, view)
        content = drawing.encode() if kind == ".svg" else to_png(drawing, width, height)
    write_file(Path(path), content, inputs=result.case.source.digests)
    return glyph_warnings(result.case, view)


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
    case = scene.result.case
    refuse_if_too_large(case, view)
    layout, margin = scene.layout(view), 2 * svg.MARGIN
    title = shortened(case.title, 120)
    width = max(layout.width, _LEAST_WIDTH, text_width(title, "id") * _TITLE_SIZE / FONT_SIZE)
    top = margin + (2 * _TITLE_SIZE if title else 0)
    key, key_height = legend([layout], scene.notation, bool(scene.dominant), width)
    drawn = svg.argument(
        layout, scene.notation, scene.dominant, lambda n: safe_url(case.nodes[n].url)
    )
    body = (
        svg.text(
            title, margin, margin + _TITLE_SIZE, f' font-size="{_TITLE_SIZE}" font-weight="bold"'
        )
        + svg.moved(drawn, margin + (width - layout.width) / 2, top)
        + svg.moved(key, margin, top + layout.height + 16)
    )
    size = (width + 2 * margin, top + layout.height + 16 + key_height + margin)
    return (svg.document(*size, title or "Argument", body), *size)


def refuse_if_too_large(case: Case, view: View) -> None:
    if len(view.nodes) > MAX_NODES_IN_ONE_PICTURE:
        message = (
            f"{len(view.nodes):,} nodes are too many for one picture. The limit is"
            f" {MAX_NODES_IN_ONE_PICTURE:,}: draw a part, with --node or --depth."
        )
        raise refusal("too-large", message, file=case.source.file)

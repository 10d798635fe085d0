"""Writes a report to a file."""

from os import PathLike
from pathlib import Path

from claimbound.analysis.batch import Progress
from claimbound.analysis.scenarios import Scenarios, what_if
from claimbound.analysis.sensitivities import sensitivity
from claimbound.case.case import Case
from claimbound.case.keys import Notation
from claimbound.diagnostics import Diagnostic
from claimbound.formats.common.files import ending, write_file
from claimbound.propagation.results import Result, as_result
from claimbound.render.diagram.drawing import glyph_warnings, staged
from claimbound.render.diagram.paper import papers
from claimbound.render.documents.html import to_html
from claimbound.render.documents.pdf import to_pdf
from claimbound.render.documents.word import to_word
from claimbound.render.report.checking import check_of, check_warnings
from claimbound.render.report.contents import report_content
from claimbound.render.wording.rounding import typeset


def report(
    case: Case | Result,
    path: str | PathLike[str],
    *,
    scenarios: Scenarios | None = None,
    node: str | None = None,
    notation: Notation | None = None,
    paper: str | None = None,
    full: bool = False,
    progress: Progress | None = None,
) -> tuple[Diagnostic, ...]:
    """Write a report as .html, .pdf or .docx, and return any warnings about its making.

    Unless it is `full`, a large case has working only for what drives the claim, and a long check is left out.
    """

    def reached(percent: float) -> None:
        if progress:
            progress(round(percent), 100)

    kind = ending(Path(path), (".html", ".pdf", ".docx"))
    sheet = papers(paper, "landscape")[0]._replace(binding=False)
    result = as_result(case)
    compared = None if scenarios is None else what_if(result.case, scenarios)
    scene, view = staged(result, node, None, notation)
    check, ranking = check_of(result, full=full), None
    reached(15)
    if scene.top in result.case.quantities:
        ranking = sensitivity(
            result.case, node=scene.top, progress=lambda done, of: reached(15 + 45 * done / of)
        )
    with typeset():
        blocks = report_content(
            scene,
            view,
            ranking,
            compared,
            check,
            full=full,
            paper=sheet,
            progress=lambda done, of: reached(60 + 25 * done / of),
        )
    title = result.case.title or "Safety case"
    if kind == ".html":
        content = to_html(title, blocks)
    else:
        content = (to_pdf if kind == ".pdf" else to_word)(title, blocks, paper=sheet[:2])
    reached(100)
    write_file(
        Path(path),
        content,
        inputs=[*result.case.source.digests, *(compared.digests if compared else ())],
    )
    of_scenarios = compared.diagnostics[len(compared.baseline.diagnostics) :] if compared else ()
    return (*check_warnings(check), *of_scenarios, *glyph_warnings(result.case, view))

"""Writes a report to a file."""

from os import PathLike
from pathlib import Path

from claimbound.analysis.scenarios import Scenarios, what_if
from claimbound.case.case import Case
from claimbound.case.keys import Notation
from claimbound.diagnostics import Diagnostic
from claimbound.formats.common.files import ending, write_file
from claimbound.propagation.results import Result, as_result
from claimbound.render.diagram.drawing import glyph_warnings, staged
from claimbound.render.documents.html import to_html
from claimbound.render.documents.pdf import to_pdf
from claimbound.render.documents.word import to_word
from claimbound.render.report.checking import check_of, check_warnings
from claimbound.render.report.contents import report_content

WRITERS = {".html": to_html, ".pdf": to_pdf, ".docx": to_word}


def report(
    case: Case | Result,
    path: str | PathLike[str],
    *,
    scenarios: Scenarios | None = None,
    node: str | None = None,
    notation: Notation | None = None,
) -> tuple[Diagnostic, ...]:
    """Write a report as .html, .pdf or .docx, and return any warnings about its making."""
    kind = ending(Path(path), WRITERS)
    result = as_result(case)
    compared = None if scenarios is None else what_if(result.case, scenarios)
    scene, view = staged(result, node, None, notation)
    check = check_of(result)
    content = WRITERS[kind](
        result.case.title or "Safety case", list(report_content(scene, view, compared, check))
    )
    write_file(
        Path(path),
        content,
        inputs=[*result.case.source.digests, *(compared.digests if compared else ())],
    )
    of_scenarios = compared.diagnostics[len(compared.baseline.diagnostics) :] if compared else ()
    return (*check_warnings(check), *of_scenarios, *glyph_warnings(result.case, view))

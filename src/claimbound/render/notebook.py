"""How a case and its results display in a notebook."""

from claimbound.case.case import Case
from claimbound.propagation.results import Result, evaluate
from claimbound.render.diagram.drawing import to_svg
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.views import collapsed_to_show, select
from claimbound.render.documents.content import Paragraph
from claimbound.render.documents.html import fragment
from claimbound.render.wording import phrases
from claimbound.render.wording.registers import bounds

_MOST_NODES = 150


def case_html(case: Case) -> str:
    return _diagram(evaluate(case))


def result_html(result: Result) -> str:
    verdict = Paragraph(phrases.verdict_sentence(result), strong=True)
    return _diagram(result) + fragment(verdict) + fragment(bounds(result, _MOST_NODES))


def _diagram(result: Result) -> str:
    case = result.case
    view = select(case, collapsed=set(collapsed_to_show(case, _MOST_NODES)))
    drawing, *_ = to_svg(Scene(result, case.notation, case.root), view)
    return drawing.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)

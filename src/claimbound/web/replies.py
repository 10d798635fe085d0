"""What the page can ask, and the replies. All wording and all HTML are made here, from the library."""

import re
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from claimbound.analysis.changes import change
from claimbound.analysis.parameters import Parameter
from claimbound.analysis.scenarios import what_if
from claimbound.analysis.sensitivities import headline_measure
from claimbound.analysis.solving import solve
from claimbound.analysis.sweeps import sweep
from claimbound.case.case import Case
from claimbound.certificates.certifying import certify, encoded
from claimbound.diagnostics import CaseError, refusal
from claimbound.formats.native.case_file import dump_yaml
from claimbound.propagation.results import NodeResult, Result, evaluate
from claimbound.render.diagram.views import collapsed_to_show, links_below
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph
from claimbound.render.documents.html import escape, fragment
from claimbound.render.wording import answers, phrases, registers
from claimbound.render.wording.explanation import explanation
from claimbound.render.wording.floors import floor_help
from claimbound.web.controls import (
    checked_changes,
    checked_path,
    curve_values,
    slider,
    typed,
    value_now,
)
from claimbound.web.watching import Edition

_NODES_AT_FIRST = 150
_MOST_ROWS = 40
# matplotlib's settings are global.
_PLOTTING = threading.Lock()

Changes = dict[str, bool | int | float | str]


class Question(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    case_key: str | None = None
    """The case that the page is showing, once it has one."""
    changes: Changes = {}
    scenarios: dict[str, Changes] = Field(default={}, max_length=100)
    collapsed: frozenset[str] = frozenset()
    node: str | None = None
    path: str = ""
    ending: Literal["html", "pdf", "docx"] = "html"

    def case_in(self, edition: Edition) -> Case:
        return change(edition.case, checked_changes(edition.case, self.changes))

    def scenarios_in(self, edition: Edition) -> dict[str, dict[str, Any]]:
        """All of them, or a refusal that names each one that does not fit."""
        errors = [
            replace(found, message=f"in the scenario '{name}', {found.message}")
            for name, error in self.misfits_in(edition).items()
            for found in error.diagnostics
        ]
        if errors:
            raise CaseError(errors)
        return dict(self.scenarios)

    def misfits_in(self, edition: Edition) -> dict[str, CaseError]:
        misfits = {}
        for name, changes in self.scenarios.items():
            try:
                Question(changes=changes).case_in(edition)
            except CaseError as error:
                misfits[name] = error
        return misfits


def problems(error: CaseError) -> list[str]:
    return [str(found) for found in error.diagnostics if found.severity == "error"]


def _html(blocks: Iterable[Block]) -> str:
    return "".join(fragment(block, _with_code) for block in blocks)


def _with_code(text: str) -> str:
    """Escaped, with the keys that the wording puts in backticks set as code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))


def outline(edition: Edition, question: Question) -> dict[str, Any]:
    case, below = edition.case, links_below(edition.case)
    above: dict[str, list[str]] = {name: [] for name in case.nodes}
    for link in (link for links in below.values() for link in links):
        above[link.lower].append(link.upper)
    nodes = [
        (
            name,
            {
                "text": node.text,
                "above": above[name],
                "folds": any(k.kind != "context" for k in below[name]),
            },
        )
        for name, node in case.nodes.items()
    ]
    collapsed = collapsed_to_show(case, _NODES_AT_FIRST)
    return {
        "case_key": edition.case_key,
        "title": case.title,
        "settings": answers.changes_phrase(case.source.changes),
        "root": case.root,
        "nodes": nodes,
        "collapsed": collapsed,
    }


def node_controls(edition: Edition, question: Question) -> dict[str, Any]:
    return {"controls": edition.controls(edition.case.known(question.node))}


def evaluation(edition: Edition, question: Question) -> dict[str, Any]:
    baseline, top = edition.baseline, edition.case.root
    result = evaluate(question.case_in(edition)) if question.changes else baseline
    diagram = edition.diagram(question.collapsed)
    moved = [name for name in result.case.quantities if _has_moved(baseline[name], result[name])]
    figures: list[Block] = [registers.targets(result)] if result.targeted else []
    if moved:
        figures += [
            Paragraph("Against the baseline:"),
            answers.movements(baseline, result, moved[::-1][:_MOST_ROWS]),
        ]
    if warnings := phrases.warnings(result):
        figures += [Paragraph("Warnings:"), Bullets(warnings[:_MOST_ROWS])]
    found = result[top]
    claim = phrases.figures(result.case.nodes[top], found, result.case.units)
    resting = _resting(result)
    qualified = result.challenged or resting
    return {
        "top": found.to_dict(),
        "claim": f"{top}: {', '.join(claim) or 'no number'}",
        "caveats": "; ".join(phrases.caveats(found)),
        "difference": _difference(baseline, result),
        "verdict": "qualified" if qualified and result.verdict == "met" else result.verdict,
        "verdict_text": " ".join([phrases.verdict_sentence(result), *resting]),
        "figures": _html(figures),
        "explanation": _html(_help_first(result, result.case.known(question.node))),
        "svg": diagram.drawn(result),
        "size": [diagram.width, diagram.height],
    }


def _resting(result: Result) -> list[str]:
    """A sentence, if the top figure or any with a target is no worst case."""
    names = [name for name in (result.case.root, *result.targeted) if result[name].rests_on]
    return [f"{name} {phrases.rests_on(result[name])}." for name in names[:1]]


def _help_first(result: Result, name: str) -> list[Block]:
    """The explanation, with any help on floors moved up beside the floor's control."""
    _, claim, *working = explanation(result, name)
    advice = floor_help(result, name)
    rest = [block for block in working if block not in advice]
    return [claim, *advice, *[Heading("The working", 2)] * bool(advice), *rest]


def _main_figure(found: NodeResult) -> float | None:
    """A plain claim has only its doubt."""
    return found.mean if found.unit else found.doubt


def _has_moved(before: NodeResult, after: NodeResult) -> bool:
    """A node that gets its first figure from a change has nothing to be compared with."""
    return _main_figure(before) not in (None, _main_figure(after))


def _difference(baseline: Result, result: Result) -> str:
    before, after = baseline[baseline.case.root], result[baseline.case.root]
    if _main_figure(before) is None or _main_figure(after) is None:
        return ""
    return answers.movement(before, after, headline_measure(before), result.case.units)


def solution(edition: Edition, question: Question) -> dict[str, Any]:
    answer = solve(question.case_in(edition), checked_path(edition.case, question.path))
    *sentences, table = answers.solution_content(answer)
    shown = [
        *sentences,
        *[table] * (not answer.reachable),
        *map(Paragraph, _resting(answer.result)),
    ]
    case = answer.result.case
    text = typed(case, Parameter.find(case, answer.path), answer.best_value)
    return {"html": _html(shown), "value": answer.value, "text": text}


def curve(edition: Edition, question: Question) -> dict[str, Any]:
    from claimbound.render.plots import canvas
    from claimbound.render.plots.sweep import curve_figure

    case = question.case_in(edition)
    parameter = Parameter.find(case, checked_path(edition.case, question.path))
    if case.root not in case.quantities:
        raise refusal("no-figure", f"{case.root} has no figure yet. Type a confidence first.")
    now = value_now(case, parameter.address) / parameter.scale
    span = slider(case, parameter, now)
    swept = sweep(case, {question.path: [*curve_values(span), now]})
    with _PLOTTING, canvas.styled():
        figure = curve_figure(
            swept, headline_measure(swept.baseline[swept.node]), now, nines=span["scale"] == "nines"
        )
        return {
            "svg": canvas.saved(figure, "svg").decode(),
            "caveat": " ".join(_resting(swept.baseline)),
        }


def misfits(edition: Edition, question: Question) -> dict[str, Any]:
    """The scenarios that the case, which may have been edited since they were saved, would refuse."""
    found = question.misfits_in(edition)
    return {"misfits": [(name, problems(error)) for name, error in found.items()]}


def comparison(edition: Edition, question: Question) -> dict[str, Any]:
    return {
        "html": _html(
            answers.what_if_content(what_if(edition.case, question.scenarios_in(edition)))
        )
    }


def scenarios_file(edition: Edition, question: Question) -> bytes:
    scenarios = question.scenarios_in(edition)
    what_if(edition.case, scenarios)  # refuses a file that `what-if` would refuse
    # The page's baseline includes any --set, and the case file does not.
    return dump_yaml(
        {name: {**edition.case.source.changes, **own} for name, own in scenarios.items()}
    ).encode()


def certificate_file(edition: Edition, question: Question) -> bytes:
    return encoded(certify(question.case_in(edition)))


def report_file(edition: Edition, question: Question) -> bytes:
    from claimbound.render.report.writing import report

    # Scenarios are changes to the baseline, so beside them the present changes are one more.
    scenarios = question.scenarios_in(edition)
    case = edition.case if scenarios else question.case_in(edition)
    if scenarios and question.changes and question.changes not in scenarios.values():
        scenarios["(as on the page)"] = checked_changes(edition.case, question.changes)
    with _PLOTTING, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"report.{question.ending}")
        report(case, path, scenarios=scenarios or None)
        return path.read_bytes()

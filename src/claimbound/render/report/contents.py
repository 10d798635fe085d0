"""What a report says, in the order in which a regulator needs it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count
from pathlib import PurePath

from matplotlib.figure import Figure

from claimbound.analysis.batch import Progress
from claimbound.analysis.scenarios import WhatIf
from claimbound.analysis.sensitivities import Sensitivity
from claimbound.case.keys import Node
from claimbound.propagation.results import Result
from claimbound.render.diagram.paper import A4_LANDSCAPE, Paper
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.sheets import sheets
from claimbound.render.diagram.views import View
from claimbound.render.documents.content import (
    Block,
    Bullets,
    Heading,
    Paragraph,
    Picture,
    Reference,
    Sheet,
    Table,
    with_contents,
)
from claimbound.render.plots import canvas
from claimbound.render.plots.over_time import over_time_figure
from claimbound.render.plots.subsystem import subsystem_figure
from claimbound.render.plots.tornado import tornado_figure
from claimbound.render.report import abridging
from claimbound.render.report.checking import Check, account, alarm
from claimbound.render.report.citations import cited_files, pin_challenges
from claimbound.render.report.first_page import all_targets, first_page
from claimbound.render.report.methods import methods
from claimbound.render.report.residual_doubts import key_to, residual_doubts
from claimbound.render.report.single_points import single_points_of_failure
from claimbound.render.wording import answers, phrases, registers
from claimbound.render.wording.explanation import explanation
from claimbound.version import __version__

# Each plot takes a tenth of a second or more, so a large case plots its most influential subsystems.
MAX_PLOTTED = 100
MAX_PLOTTED_OVER_TIME = 12
_PLOTTED_IF_ABRIDGED = 1
# A longer statement goes beneath its heading, where it can run on over the page.
_LONGEST_HEADING = 200


def report_content(
    scene: Scene,
    view: View,
    ranking: Sensitivity | None = None,
    scenarios: WhatIf | None = None,
    check: Check | None = None,
    *,
    full: bool = False,
    paper: Paper = A4_LANDSCAPE,
    progress: Progress = lambda done, total: None,
) -> list[Block]:
    result, top = scene.result, scene.top
    case, names = result.case, view.nodes
    anchors = {name: f"node-{number}" for number, name in enumerate(names, 1)}
    quantified = [name for name in names if name in case.quantities]
    is_abridged = not full and len(quantified) > abridging.MOST_IN_FULL
    driving = abridging.driving(result, view, ranking) if ranking and is_abridged else None
    worked = quantified if driving is None else driving

    body = list(_cautions(result, check))
    body += _diagrams(scene, view, anchors, driving, paper)
    if ranking:
        body += _figures(result, worked, anchors, ranking, is_abridged, progress)
    if rest := [name for name in quantified if driving is not None and name not in driving]:
        body += abridging.other_figures(result, view, rest, anchors)
    body += _registers(result, view, anchors, ranking)
    if driving is not None:
        body += abridging.undrawn(case, view, driving)
        body += abridging.other_logs(case, names, driving)
    if ranking:
        body += single_points_of_failure(result, top)
        body.append(Heading("What the claim depends on"))
        body += answers.sensitivity_content(ranking, abridging.MOST_RANKED if is_abridged else None)
        with canvas.styled():
            body.append(
                _picture(tornado_figure(ranking), "The top figure after one change at a time.")
            )
    if scenarios:
        body += _scenarios(scenarios)
    body += [*methods(case, quantified), *_provenance(result, scenarios)]
    return with_contents([*alarm(check), *first_page(result, top, ranking, check)], body)


def _cautions(result: Result, check: Check | None) -> Iterator[Block]:
    blocks = [*all_targets(result), *account(check, result.case)]
    if result.diagnostics:
        blocks = [Heading("Warnings", 2), Bullets(phrases.warnings(result)), *blocks]
    if blocks:
        yield from (Heading("Behind the verdict"), *blocks)


def _diagrams(
    scene: Scene,
    view: View,
    anchors: Mapping[str, str],
    driving: Collection[str] | None,
    paper: Paper,
) -> Iterator[Block]:
    drawn = view if driving is None else abridging.view_of(view, driving)
    yield Heading("The argument")
    yield Paragraph(
        f"The argument has {len(view.nodes):,} elements, drawn in {scene.notation.upper()} notation. Where a"
        " node carries the number of another diagram, the argument continues there."
    )
    if driving is not None:
        yield Paragraph(
            "Only what drives the claim is drawn and worked through. Every other element is in the"
            " tables. A report made with --full has all the diagrams and working."
        )
    blocks = sheets(scene, drawn, anchors, paper)
    if len(blocks) == 1 and isinstance(only := blocks[0], Sheet):
        blocks = [replace(only, title=f"Diagram 1: {scene.top}")]
    yield from blocks


def _scenarios(scenarios: WhatIf) -> Iterator[Block]:
    yield Heading("Scenarios")
    yield answers.scenario_changes(scenarios)
    yield from answers.what_if_content(scenarios)
    if doubts := scenarios.diagnostics[len(scenarios.baseline.diagnostics) :]:
        yield Heading("Warnings about the scenarios", 2)
        case = scenarios.baseline.case
        yield Bullets([f"{one.node or 'The file'}: {phrases.message(case, one)}" for one in doubts])


def _figures(
    result: Result,
    names: list[str],
    anchors: Mapping[str, str],
    ranking: Sensitivity,
    is_abridged: bool,
    progress: Progress,
) -> Iterator[Block]:
    nodes = result.case.nodes
    # A leg that cannot take another's failure has no bound for testing to move.
    untaken = result.evaluator.plan.spillover.untaken
    testable = [
        name
        for name in dict.fromkeys(item.node for item in ranking.items)
        if (belief := nodes[name].belief) and belief.takes_evidence and name not in untaken
    ]
    if is_abridged:
        testable = [name for name in names if name in testable][:_PLOTTED_IF_ABRIDGED]
    plotted, sections = set(testable[:MAX_PLOTTED]), count(1)

    # Of the nodes that change with time, those at the top, with a target, or with a vote or a test of their own.
    timed = [
        name
        for name in names
        if result.steps[name].part.degree
        and (
            name == ranking.node
            or nodes[name].target
            or nodes[name].proof_test
            or getattr(result.evaluator.plan.core_of(name), "failing", 1) > 1
        )
    ][: _PLOTTED_IF_ABRIDGED if is_abridged else MAX_PLOTTED_OVER_TIME]

    def section(name: str) -> Iterator[Block]:
        progress(next(sections), len(names))
        for block in explanation(result, name):
            if not isinstance(block, Heading):
                yield block
            elif block.level > 1:
                yield replace(block, level=block.level + 1)
            elif len(block.text) <= _LONGEST_HEADING and "\n" not in block.text.strip():
                yield Heading(block.text.strip(), 2, anchors[name])
            else:
                yield Heading(phrases.shortened(name, _LONGEST_HEADING), 2, anchors[name])
                yield Paragraph(block.text)
        if nodes[name].url:
            yield Reference(nodes[name].url)
        caveats = "".join(f" It {caveat}." for caveat in phrases.caveats(result[name]))
        if name in timed:
            with canvas.styled():
                yield _picture(
                    over_time_figure(result, name),
                    f"{name}: the bound at each moment between proof tests.{caveats}",
                )
        if name in plotted:
            with canvas.styled():
                caption = f"{name}: {_what_is_plotted(nodes[name])}.{caveats}"
                yield _picture(subsystem_figure(result, name), caption)

    if any(nodes[name].belief for name in names):
        yield Heading("Subsystems")
    if len(testable) > MAX_PLOTTED:
        yield Paragraph(f"The {MAX_PLOTTED} most influential subsystems are plotted.")
    yield from (block for name in names if nodes[name].belief for block in section(name))
    if gates := [name for name in names if not nodes[name].belief]:
        yield Heading("How the figures combine")
        yield from (block for name in gates for block in section(name))


def _what_is_plotted(node: Node) -> str:
    if not node.derived_belief:
        return "the belief's own bound, before any claim limit or assumption"
    figure = "its rate, before the proof test," if node.proof_test else "its bound"
    return f"{figure} if further tests see no failure, and are doubted as its tests so far are"


def _registers(
    result: Result, view: View, anchors: Mapping[str, str], ranking: Sensitivity | None
) -> Iterator[Block]:
    case, within = result.case, set(view.nodes)
    # Each node without a section of its own is linked to the first row that gives its statement.
    unlinked = {name: anchor for name, anchor in anchors.items() if name not in case.quantities}

    def register(title: str, table: Table, *, links: bool = True) -> Iterator[Block]:
        yield Heading(title, 2)
        if not table.rows:
            yield Paragraph("None.")
        elif links:
            listed = [row[0] for row in table.rows]
            urls = [case.nodes[name].url for name in listed]
            yield replace(
                table,
                anchors=[
                    unlinked.pop(row[0], None) if case.nodes[row[0]].text in ("", *row) else None
                    for row in table.rows
                ],
                urls=urls if any(urls) else (),
            )
        else:
            yield table

    yield Heading("Registers")
    doubts = residual_doubts(result, within, ranking)
    yield from register("Residual doubts", doubts)
    if doubts.rows:
        yield key_to(doubts, ranking.node if ranking else case.root)
    yield from register("Evidence", registers.evidence(case, within))
    if (excused := registers.excused_failures(case, within)).rows:
        yield from register("Excused failures", excused, links=False)
    challenges, priced = registers.open_challenges(case), {row[0] for row in doubts.rows}
    others = [row for row in challenges.rows if row[0] not in priced]
    title = "Open challenges" if len(others) == len(challenges.rows) else "Other open challenges"
    yield from register(title, replace(challenges, rows=[*others, *pin_challenges(case, within)]))
    trusted = abridging.with_places(registers.taken_on_trust(case, within), view)
    yield from register("Taken on trust", trusted)
    if unlinked:
        yield from register(
            "Other elements", abridging.with_places(registers.elements(case, list(unlinked)), view)
        )


def _provenance(result: Result, scenarios: WhatIf | None) -> Iterator[Block]:
    digests = dict(result.case.source.digests)
    if scenarios:
        digests |= scenarios.digests
        for other in scenarios.scenarios.values():
            digests |= other.case.source.digests
    for pin in result.case.pins.values():  # these have a table of their own
        digests.pop(pin.file.path, None)
    yield Heading("Provenance")
    yield Paragraph(f"Written by claimbound {__version__}, which is not a certified tool.")
    if digests:
        # Names without folders, so that the report is the same wherever it is made.
        yield Table(
            ("Input", "SHA-256"),
            [(PurePath(file).name, digest) for file, digest in digests.items()],
        )
    else:
        yield Paragraph("The case was built in code, and has no input file.")
    yield from cited_files(result.case)


def _picture(figure: Figure, caption: str) -> Picture:
    width, height = figure.get_size_inches() * 72
    return Picture(canvas.saved(figure, "svg").decode(), float(width), float(height), caption)

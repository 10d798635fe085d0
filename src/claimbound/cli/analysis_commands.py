"""Commands that ask "what if?". Each imports what it needs, so that the others start quickly."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import claimbound
from claimbound.case.document import Place
from claimbound.cli.exits import TARGET_NOT_MET
from claimbound.cli.shell import (
    CasePath,
    Json,
    NodeId,
    Settings,
    command,
    print_json,
    progress_bar,
    read_case,
    report,
    show,
    split_assignment,
)
from claimbound.diagnostics import refusal
from claimbound.formats.common.files import ending
from claimbound.render.documents.content import Paragraph
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording import phrases

OptionalOutput = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="A file to write.")
]
OnlyTarget = Annotated[
    str | None, typer.Option("--node", metavar="ID", help="Meet only this node's target.")
]


@command("what-if")
def what_if(
    case: CasePath,
    scenarios: Annotated[
        Path, typer.Argument(metavar="SCENARIOS", help="Maps each name to {PATH: value}.")
    ],
    node: NodeId = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Show named scenarios side by side."""
    from claimbound.render.wording import answers

    answer = claimbound.what_if(read_case(case, settings), scenarios)
    answer.baseline.case.known(node)
    report(answer.diagnostics)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(answers.what_if_content(answer, node)))


@command("sweep", long_running=True)
def sweep(
    case: CasePath,
    vary: Annotated[
        list[str],
        typer.Option(metavar="PATH=LOW:HIGH:COUNT[:log]", help="Give this once or twice."),
    ],
    output: OptionalOutput = None,
    node: NodeId = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Vary one or two numbers. Prints a table, or writes .csv, .png or .svg."""
    from claimbound.render.plots import saving

    if output:
        ending(output, saving.SWEEP_ENDINGS)
    loaded = read_case(case, settings)
    spans = dict(split_assignment(loaded, one, Place(f"--vary {one:.100}")) for one in vary)
    if len(spans) < len(vary):
        raise refusal("bad-option", "the same PATH is varied twice.", file="--vary")
    with progress_bar() as progress:
        answer = claimbound.sweep(loaded, spans, node=node, progress=progress)
    report(answer.baseline.diagnostics)
    notes = phrases.caveat_sentences(answer.node, answer.baseline[answer.node])
    if invalid := int((answer.verdicts == "invalid").sum()):
        notes.append(
            f"The case is invalid at {invalid:,} of {answer.verdicts.size:,} points, which are marked."
        )
    if notes:
        print(as_text(map(Paragraph, notes)), file=sys.stderr)
    if output:
        claimbound.save(answer, output)
    if as_json:
        print_json(answer.to_dict())
    elif output:
        show(f"Wrote {output}")
    else:
        from claimbound.render.wording.answers import sweep_content

        show(as_text(sweep_content(answer)))


@command("sensitivity", long_running=True)
def sensitivity(
    case: CasePath,
    output: OptionalOutput = None,
    node: NodeId = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Rank what the top figure depends on. -o writes a tornado plot as .png or .svg."""
    from claimbound.render.plots import saving
    from claimbound.render.wording import answers

    if output:
        ending(output, saving.PLOT_ENDINGS)
    with progress_bar() as progress:
        answer = claimbound.sensitivity(read_case(case, settings), node=node, progress=progress)
    report(answer.baseline.diagnostics)
    if output:
        claimbound.save(answer, output)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(answers.sensitivity_content(answer)))


@command("solve", long_running=True)
def solve(
    case: CasePath,
    path: Annotated[
        str,
        typer.Option(
            "--for", metavar="PATH", help="The number to find, as in Sn1.evidence.demands."
        ),
    ],
    node: OnlyTarget = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Find the least demanding value that meets the targets. Exits 1 if none does."""
    from claimbound.render.wording import answers

    with progress_bar() as progress:
        answer = claimbound.solve(read_case(case, settings), path, node=node, progress=progress)
    report(answer.result.diagnostics)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(answers.solution_content(answer)))
    if not answer.reachable:
        raise typer.Exit(TARGET_NOT_MET)


@command("plan", long_running=True)
def plan(
    case: CasePath,
    cost: Annotated[
        list[str],
        typer.Option(metavar="SOLUTION=COST", help="Of one more demand or hour. May be repeated."),
    ],
    cap: Annotated[
        list[str] | None,
        typer.Option(metavar="SOLUTION=MOST", help="The most demands or hours that may be added."),
    ] = None,
    output: OptionalOutput = None,
    node: OnlyTarget = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Find the cheapest tests that meet the targets. Exits 1 if none do. -o plots the cost."""
    from claimbound.render.plots import saving
    from claimbound.render.wording.plans import plan_content

    if output:
        ending(output, saving.PLOT_ENDINGS)
    loaded = read_case(case, settings)
    costs, caps = _by_solution("--cost", cost), _by_solution("--cap", cap or [])
    with progress_bar() as progress:
        answer = claimbound.plan(loaded, costs, caps=caps, node=node, progress=progress)
        if output:
            claimbound.save(answer, output, progress=progress)
    report(answer.baseline.diagnostics)
    report(one for one in answer.result.diagnostics if one not in answer.baseline.diagnostics)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(plan_content(answer)))
    if not answer.reachable:
        raise typer.Exit(TARGET_NOT_MET)


def _by_solution(option: str, assignments: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for assignment in assignments:
        name, _, value = map(str.strip, assignment.rpartition("="))
        place = f"{option} {assignment:.100}"
        if not name:
            raise refusal("bad-option", "this needs the form SOLUTION=NUMBER.", file=place)
        if name in values:
            raise refusal("repeated-key", f"{name} is given twice.", file=place)
        values[name] = value
    return values


@command("diff")
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD")],
    new: Annotated[Path, typer.Argument(metavar="NEW")],
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Change NEW first.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Show what changed between two versions of a case, and what that did to the figures."""
    from claimbound.render.wording import answers

    answer = claimbound.diff(read_case(old, None), read_case(new, settings))
    report(answer.new.diagnostics)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(answers.difference_content(answer)))

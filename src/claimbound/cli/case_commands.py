"""Commands that start, check, evaluate, explain, draw, convert and report on one case."""

from pathlib import Path
from typing import Annotated, Any

import typer

import claimbound
from claimbound.cli.exits import BAD_INPUT, TARGET_NOT_MET
from claimbound.cli.shell import (
    CasePath,
    Json,
    NodeId,
    Output,
    Settings,
    command,
    diagnostics_json,
    print_json,
    progress_bar,
    read_case,
    report,
    show,
)
from claimbound.formats.native.starter import write_starter
from claimbound.render.wording.argument_tree import evaluation
from claimbound.render.wording.rounding import counted

NotationOption = Annotated[
    Any,
    typer.Option(
        "--notation", metavar="gsn|cae", parser=str.lower, help="Override the case's notation."
    ),
]


@command("new")
def new(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to put case.yaml.")],
) -> None:
    """Write a commented starter case."""
    path = write_starter(folder)
    show(f"Wrote {path}. Next: claimbound evaluate {path}")


@command("check")
def check(
    case: CasePath,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 2 on any warning.")] = False,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """List every problem in a case."""
    result = claimbound.evaluate(read_case(case, settings))
    report(result.diagnostics)
    fails = strict and bool(result.diagnostics)
    if as_json:
        print_json(diagnostics_json(result.diagnostics))
    else:
        outcome = "fails --strict" if fails else "valid"
        warnings = counted(len(result.diagnostics), "warning")
        show(f"{case}: {outcome}, with {counted(len(result), 'node')} and {warnings}.")
    if fails:
        raise typer.Exit(BAD_INPUT)


@command("evaluate")
def evaluate(
    case: CasePath, node: NodeId = None, settings: Settings = None, as_json: Json = False
) -> None:
    """Show the argument with its bounds and verdicts. Exits 1 if any target is not met."""
    result = claimbound.evaluate(read_case(case, settings))
    result.case.known(node)
    report(result.diagnostics)
    if as_json:
        print_json(result.to_dict())
    else:
        show(evaluation(result, node))
    if result.verdict == "not-met":
        raise typer.Exit(TARGET_NOT_MET)


@command("explain")
def explain(
    case: CasePath,
    name: Annotated[
        str | None, typer.Argument(metavar="[NODE]", help="The default is the root.")
    ] = None,
    node: NodeId = None,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Show how a node's figures arose."""
    result = claimbound.evaluate(read_case(case, settings))
    name = result.case.known(node if name is None else name)
    text = claimbound.explain(result, name)
    report(result.diagnostics)
    if as_json:
        about = {"node": name, **result[name].to_dict(), "explanation": text}
        print_json(diagnostics_json(result.diagnostics) | about)
    else:
        show(text)


@command("draw")
def draw(
    case: CasePath,
    output: Output,
    node: NodeId = None,
    depth: Annotated[
        int | None, typer.Option(metavar="N", help="Show only this many levels.")
    ] = None,
    notation: NotationOption = None,
    paper: Annotated[
        str | None,
        typer.Option(
            metavar="A4|A3|Letter",
            help="The size of a PDF's pages, A4 by default. Other forms are fitted to one page.",
        ),
    ] = None,
    orientation: Annotated[
        str | None,
        typer.Option(metavar="portrait|landscape", help="The default needs the fewest pages."),
    ] = None,
    wrap: Annotated[
        int | None, typer.Option(metavar="N", help="Wrap statements at this many characters.")
    ] = None,
    modules: Annotated[
        bool, typer.Option("--modules", help="Draw each module as one box, with its bounds.")
    ] = False,
    settings: Settings = None,
) -> None:
    """Draw the argument as .svg, .png, .pdf or .dot."""
    result = claimbound.evaluate(read_case(case, settings))
    warnings = claimbound.draw(
        result,
        output,
        node=node,
        depth=depth,
        notation=notation,
        paper=paper,
        orientation=orientation,
        wrap=wrap,
        modules=modules,
    )
    report(result.diagnostics + warnings)
    show(f"Wrote {output}")


@command("report", long_running=True)
def write_report(
    case: CasePath,
    output: Output,
    scenarios: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Include these scenarios.")
    ] = None,
    node: NodeId = None,
    notation: NotationOption = None,
    paper: Annotated[
        str | None,
        typer.Option(metavar="A4|A3|Letter", help="The size of the pages, A4 by default."),
    ] = None,
    full: Annotated[
        bool,
        typer.Option(
            "--full", help="Give all the working and diagrams, and check however long it takes."
        ),
    ] = False,
    settings: Settings = None,
) -> None:
    """Write a report as .html, .pdf or .docx."""
    result = claimbound.evaluate(read_case(case, settings))
    with progress_bar("Reporting") as progress:
        warnings = claimbound.report(
            result,
            output,
            scenarios=scenarios,
            node=node,
            notation=notation,
            paper=paper,
            full=full,
            progress=progress,
        )
    report(result.diagnostics + warnings)
    show(f"Wrote {output}")


@command("convert")
def convert(
    case: CasePath,
    output: Output,
    node: Annotated[str | None, typer.Option(metavar="ID", help="The top of a fault tree.")] = None,
    settings: Settings = None,
) -> None:
    """Write the case as .yaml, .json, .gsn.yaml, .sacm.xml or .opsa.xml."""
    result = claimbound.evaluate(read_case(case, settings))
    warnings = claimbound.convert(result, output, node=node)
    report(result.diagnostics + warnings)
    show(f"Wrote {output}")

"""The command that fits growth models to a log of failures."""

from pathlib import Path
from typing import Annotated, Any

import typer

import claimbound
from claimbound.cli.analysis_commands import OptionalOutput
from claimbound.cli.shell import Json, command, print_json, progress_bar, report, show
from claimbound.formats.common.files import ending
from claimbound.render.documents.terminal import as_text


@command("growth", long_running=True)
def growth(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A table of times of failure.")],
    first: Annotated[
        int | None, typer.Option(metavar="N", help="Predict from the moment of the N-th failure.")
    ] = None,
    times: Annotated[
        str | None, typer.Option(metavar="between|cumulative", help="What the times are.")
    ] = None,
    column: Annotated[str | None, typer.Option(metavar="HEADING", help="Which holds them.")] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="For a workbook.")] = None,
    output: OptionalOutput = None,
    as_json: Json = False,
) -> None:
    """Fit and judge reliability growth models. -o writes a plot as .png or .svg."""
    from claimbound.render.plots import saving
    from claimbound.render.wording.growth_working import growth_content

    if output:
        ending(output, saving.PLOT_ENDINGS)
    options: dict[str, Any] = {"first": first, "times": times, "column": column, "sheet": sheet}
    with progress_bar() as progress:
        answer = claimbound.growth(log, **options, progress=progress)
    report(answer.diagnostics)
    if output:
        claimbound.save(answer, output)
    if as_json:
        print_json(answer.to_dict())
    else:
        show(as_text(growth_content(answer)))

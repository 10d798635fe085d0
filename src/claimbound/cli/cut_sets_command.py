"""The command that lists cut sets."""

from typing import Annotated

import typer

import claimbound
from claimbound.cli import shell
from claimbound.render.documents.terminal import as_text


@shell.command("cut-sets")
def cut_sets(
    case: shell.CasePath,
    order: Annotated[
        int | None, typer.Option(metavar="N", help="List only sets of at most N members.")
    ] = None,
    node: shell.NodeId = None,
    settings: shell.Settings = None,
    as_json: shell.Json = False,
) -> None:
    """List the smallest sets of parts and doubts whose loss fails the claim."""
    from claimbound.render.wording.cut_sets import cut_sets_content

    answer = claimbound.cut_sets(shell.read_case(case, settings), order=order, node=node)
    shell.report(answer.result.diagnostics)
    if as_json:
        shell.print_json(answer.to_dict())
    else:
        shell.show(as_text(cut_sets_content(answer)))

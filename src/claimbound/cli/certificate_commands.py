"""Commands that write a proof of a case's figures, and check one."""

from pathlib import Path
from typing import Annotated

import typer

import claimbound
from claimbound.cli.exits import UNFINISHED
from claimbound.cli.shell import (
    CasePath,
    Json,
    Output,
    Settings,
    command,
    print_json,
    read_case,
    report,
    show,
)

NOT_PROVED = 1


@command("certify")
def certify(case: CasePath, output: Output, settings: Settings = None) -> None:
    """Write the case, its figures and a proof of them, as JSON. Exits 3 if the checker refuses it."""
    from claimbound.certificates.certifying import ANY_WORK  # other commands start without it

    result = claimbound.evaluate(read_case(case, settings))
    report(result.diagnostics)
    claimbound.certify(result, output)
    checked = claimbound.verify(output, work=ANY_WORK)
    show(f"Wrote {output}, with SHA-256 {checked.sha256}")
    if not checked:
        show(f"{checked.text}\nDo not rely on that figure.")
        raise typer.Exit(UNFINISHED)


@command("verify")
def verify(
    certificate: Annotated[Path, typer.Argument(metavar="CERTIFICATE")],
    case: Annotated[
        Path | None,
        typer.Argument(metavar="[CASE]", help="Also check that this is the case certified."),
    ] = None,
    work: Annotated[
        int, typer.Option(metavar="N", min=1, help="Allow N times the usual work.")
    ] = 1,
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Check a certificate. Exits 1 if any claim is not proved."""
    checked = claimbound.verify(certificate, read_case(case, settings) if case else None, work=work)
    if as_json:
        print_json(vars(checked))
    else:
        show(f"{checked.text}\nSHA-256 {checked.sha256}")
    if not checked:
        raise typer.Exit(NOT_PROVED)

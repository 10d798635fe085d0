"""The `claimbound` command. Each subcommand is a thin call into the library."""

import gc
import io
import sys
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import typer


def application() -> "typer.Typer":
    # Importing a module registers its commands, and --help lists them in this order.
    for module in ("case_commands", "analysis_commands", "serve_command"):
        import_module(f"{__name__}.{module}")
    from claimbound.cli.shell import app

    return app


def main() -> None:
    # Most commands end long before collecting could help, and it would take a third of their time.
    gc.disable()
    app = application()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="claimbound-ascii")
    try:
        app(prog_name="claimbound")
    finally:
        gc.freeze()  # spares the collection at exit

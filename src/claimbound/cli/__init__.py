"""The `claimbound` command. Each subcommand is a thin call into the library."""

import io
import sys
from importlib import import_module

from claimbound.cli.shell import app

__all__ = ["app", "main"]

# Importing a module registers its commands, and --help lists them in this order.
for _module in ("case_commands", "analysis_commands"):
    import_module(f"{__name__}.{_module}")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="claimbound-ascii")
    app(prog_name="claimbound")

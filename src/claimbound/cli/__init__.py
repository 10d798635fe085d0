"""The `claimbound` command. Each subcommand is a thin call into the library."""

import io
import sys

from claimbound.cli import case_commands
from claimbound.cli.shell import app

__all__ = ["app", "case_commands", "main"]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="claimbound-ascii")
    app(prog_name="claimbound")

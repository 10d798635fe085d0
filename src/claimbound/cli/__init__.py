"""The `claimbound` command. Each subcommand is a thin call into the library."""

import contextlib
import gc
import mmap
import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING

from claimbound.cli.exits import BAD_INPUT, exit_code
from claimbound.cli.streams import prepare_streams

if TYPE_CHECKING:
    import typer

_BYTES_FOR_NUMPY = 100 * 2**20


def application() -> "typer.Typer":
    # Importing a module registers its commands.
    for module in (
        "case_commands",
        "analysis_commands",
        "cut_sets_command",
        "growth_command",
        "certificate_commands",
        "serve_command",
    ):
        import_module(f"{__name__}.{module}")
    from claimbound.cli.shell import app

    return app


def main() -> None:
    # Most commands end long before collecting could help, and it would take a third of their time.
    gc.disable()
    prepare_streams()
    code = exit_code(_run)
    gc.freeze()  # spares the collection at exit
    sys.exit(code)


def _make_room_for_numpy() -> None:
    """Its OpenBLAS exits 1 if it cannot reserve memory for each thread. No command needs two."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        mmap.mmap(-1, _BYTES_FOR_NUMPY).close()  # reserved and never touched, so it costs nothing
    except OSError:
        raise MemoryError from None


def _keep_freed_memory() -> None:
    """glibc would hand each pass's arrays back to the system, and spend a third of a sweep regaining them."""
    import ctypes

    trim_threshold, mmap_threshold = -1, -3
    with contextlib.suppress(OSError, AttributeError, TypeError):
        for option, size in ((trim_threshold, 2**30), (mmap_threshold, 2**25)):
            ctypes.CDLL(None).mallopt(option, size)


def _run() -> int:
    """The code that a command chose. Any other way of ending raises its cause."""
    _make_room_for_numpy()
    _keep_freed_memory()
    import typer

    try:
        application()(prog_name="claimbound")
    except SystemExit as stop:
        # Typer exits while it handles the cause, and gives 1 for a closed pipe or an abort.
        cause = stop.__context__
        if isinstance(cause, typer.Exit):
            return cause.exit_code
        if getattr(cause, "exit_code", None) == BAD_INPUT:  # a mistake on the command line
            return BAD_INPUT
        while isinstance(cause, typer.Abort) and cause.__context__:
            cause = cause.__context__
        if isinstance(cause, typer.Abort):
            raise KeyboardInterrupt from None
        raise (cause or stop) from None
    raise AssertionError("Typer always exits")

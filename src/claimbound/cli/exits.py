"""How a command ends. Python and Typer exit 1 on any mishap, but here 1 is a verdict.

Nothing heavy is imported, so that a failure to load the rest is reported like any other.
"""

import contextlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator

from claimbound.diagnostics import Diagnostic
from claimbound.version import __version__

TARGET_NOT_MET = 1
BAD_INPUT = 2
UNFINISHED = 3
# As a shell reports SIGINT and SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141

STANDARD_OUTPUT = "standard output"


def exit_code(run: Callable[[], int]) -> int:
    """What `run` returns, if it finishes and all its output is delivered."""
    try:
        code = run()
        sys.stdout.flush()
        sys.stderr.flush()
    except BaseException as error:
        code = UNFINISHED
        with contextlib.suppress(OSError, MemoryError, KeyboardInterrupt):
            traceback.clear_frames(error.__traceback__)  # they may hold all the memory
            code, complaint = _diagnosis(error)
            if complaint:
                print(complaint, file=sys.stderr)
        _drop_undeliverable_output()
    return code


def _diagnosis(error: BaseException) -> tuple[int, Diagnostic | str | None]:
    causes = list(_causes(error))
    if any(isinstance(cause, KeyboardInterrupt) for cause in causes):
        return INTERRUPTED, None
    if isinstance(error, BrokenPipeError):
        return PIPE_CLOSED, None
    if any(isinstance(cause, MemoryError) for cause in causes):
        return UNFINISHED, Diagnostic(
            "out-of-memory", "the memory ran out before the work was done."
        )
    if fault := _plug_in_fault(error):
        return BAD_INPUT, fault
    if isinstance(error, OSError) and error.filename == STANDARD_OUTPUT:
        message = f"cannot write it: {error.strerror}."
        return BAD_INPUT, Diagnostic("unwritable-file", message, file=STANDARD_OUTPUT)
    if isinstance(error, OSError | ImportError):
        message = f"the system, or a library, failed before the work was done: {error}."
        return UNFINISHED, Diagnostic("system-failure", message)
    message = (
        f"this is a bug in claimbound {__version__}, and says nothing about the case."
        " Please report it, with the lines above."
    )
    trace = "".join(traceback.format_exception(error))
    return UNFINISHED, f"{trace}{Diagnostic('internal-error', message)}"


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """Libraries wrap what they catch, even Ctrl+C."""
    while error is not None:
        yield error
        error = error.__context__


def _plug_in_fault(error: BaseException) -> Diagnostic | None:
    """An error at the line of an installed model, if the failure passed through one."""
    from importlib.metadata import entry_points

    packages = {entry.module.partition(".")[0] for entry in entry_points(group="claimbound.models")}
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package in packages:
            message = f"the plug-in '{package}' failed in {frame.f_code.co_name}: {error!r}."
            return Diagnostic("bad-model", message, file=frame.f_code.co_filename, line=line)
    return None


def _drop_undeliverable_output() -> None:
    """Or Python would try again as it exits, complain, and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

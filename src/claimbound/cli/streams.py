"""Prepares standard output and standard error, however the command was started."""

import codecs
import io
import os
import sys

_ASCII = {
    "≤": "<=",
    "≥": ">=",
    "−": "-",
    "→": "->",
    "·": "*",
    "×": "x",
    "…": "~",
    "β": "beta",
    "²": "^2",
    "∞": "inf",
}
_ASCII |= {"│": "|", "├": "+", "└": "`", "─": "-"}


def prepare_streams() -> None:
    # Python gives None for a closed stream. print() would then drop results in silence, and would
    # put diagnostics among them. So results fail to be written, and diagnostics are discarded.
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    codecs.register_error("claimbound-ascii", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="claimbound-ascii")
    if isinstance(sys.stdout, io.TextIOWrapper) and isinstance(sys.stdout.buffer, io.FileIO):
        # Under PYTHONUNBUFFERED, Python ignores a write that the disk took only a part of.
        sys.stdout = os.fdopen(
            os.dup(sys.stdout.fileno()), "w", encoding=sys.stdout.encoding, errors=sys.stdout.errors
        )


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    """For a console or a pipe that is not UTF-8, where "?" for a sign would garble a figure."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(
        _ASCII.get(char, "?") for char in error.object[error.start : error.end]
    ), error.end

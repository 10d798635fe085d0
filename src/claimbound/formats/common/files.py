"""The one place where files are read and written."""

import hashlib
import os
import secrets
import stat
from collections.abc import Iterable
from pathlib import Path

from claimbound.diagnostics import refusal

MAX_BYTES = 100_000_000


def read_bytes(path: Path) -> bytes:
    """The content of a local regular file. A pipe or a device could block, or never end."""
    try:
        status = path.stat()
        content = b""
        if stat.S_ISREG(status.st_mode) and status.st_size <= MAX_BYTES:
            with path.open("rb") as file:
                content = file.read(status.st_size + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refusal("unreadable-file", f"cannot read it: {reason}.", file=str(path)) from None
    if not stat.S_ISREG(status.st_mode):
        raise refusal("unreadable-file", "this is not a regular file.", file=str(path))
    if len(content) != status.st_size:
        message = (
            f"the file is still being written, or is over the limit of {MAX_BYTES // 10**6} MB."
        )
        raise refusal("too-large", message, file=str(path))
    return content


def shown_path(path: Path) -> str:
    """Relative to the working folder, if it lies within it."""
    try:
        return str(path.relative_to(Path.cwd()))
    except (ValueError, OSError):  # it lies elsewhere, or the working folder has been deleted
        return str(path)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_file(path: Path, content: bytes, *, inputs: Iterable[str] = ()) -> None:
    """Replace `path` in one step, so that a failure leaves any earlier file whole."""
    try:
        if path.exists() and any(Path(one).exists() and path.samefile(one) for one in inputs):
            message = "this is an input, and no command alters its input. Choose another name."
            raise refusal("unwritable-file", message, file=str(path))
        if path.exists() and not path.is_file():
            raise refusal("unwritable-file", "this is not a regular file.", file=str(path))
        target = Path(os.path.realpath(path))  # resolve() has its own error for a loop of links
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".claimbound-{secrets.token_hex(6)}")
        try:
            partial.write_bytes(content)
            os.replace(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot write it: {error.strerror or error}."
        raise refusal("unwritable-file", message, file=str(path)) from None


def ending(path: Path, known: Iterable[str]) -> str:
    """Which of the `known` endings the name has. The longest wins."""
    endings = list(known)
    matches = [end for end in endings if path.name.lower().endswith(end)]
    if not matches:
        message = f"the name must end in one of {', '.join(endings)}."
        raise refusal("unknown-output", message, file=str(path))
    return max(matches, key=len)

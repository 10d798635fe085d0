"""The scenarios file, which maps each name to a mapping of PATH to value."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from claimbound.diagnostics import CaseError, Diagnostic
from claimbound.formats.common.decoding import decode
from claimbound.formats.common.files import digest, read_bytes
from claimbound.formats.yaml_text.reader import parse_yaml
from claimbound.formats.yaml_text.slips import find_slips


def read_scenarios(
    path: str | PathLike[str],
) -> tuple[Mapping[str, Any], dict[str, str], list[Diagnostic]]:
    """The scenarios, the file's digest, and any warnings about it."""
    file, content = str(path), read_bytes(Path(path))
    text, doubts = decode(content, file)
    reading = parse_yaml(text, file)
    scenarios, found = reading.data, [*doubts, *reading.errors, *find_slips(reading, "scenarios")]
    if any(one.severity == "error" for one in found):
        raise CaseError(found)
    if not isinstance(scenarios, Mapping) or not scenarios:
        message = "this must map each scenario's name to its changes."
        raise CaseError([Diagnostic("wrong-shape", message, file=file, line=1), *found])
    return scenarios, {file: digest(content)}, found

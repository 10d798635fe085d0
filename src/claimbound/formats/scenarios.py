"""The scenarios file, which maps each name to a mapping of PATH to value."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from claimbound.diagnostics import CaseError, refusal
from claimbound.formats.decoding import decode
from claimbound.formats.files import digest, read_bytes
from claimbound.formats.yaml_reader import read_yaml


def read_scenarios(path: str | PathLike[str]) -> tuple[Mapping[str, Any], dict[str, str]]:
    """The scenarios, and the file's digest."""
    file, content = str(path), read_bytes(Path(path))
    scenarios, errors = read_yaml(decode(content, file)[0], file)
    if errors:
        raise CaseError(errors)
    if not isinstance(scenarios, Mapping) or not scenarios:
        message = "this must map each scenario's name to its changes."
        raise refusal("wrong-shape", message, file=file, line=1)
    return scenarios, {file: digest(content)}

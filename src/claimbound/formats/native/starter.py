"""The starter case that `claimbound new` writes."""

import os
from importlib.resources import files
from pathlib import Path

from claimbound.diagnostics import refusal
from claimbound.formats.common.files import write_file


def write_starter(folder: Path) -> Path:
    path = folder / "case.yaml"
    if os.path.lexists(path):
        raise refusal(
            "unwritable-file", "it exists already. Choose another folder.", file=str(path)
        )
    write_file(path, files(__package__).joinpath("starter.yaml").read_bytes())
    return path

"""Writes an answer to a file."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from claimbound.analysis.batch import Progress
from claimbound.analysis.sweeps import Sweep
from claimbound.formats.common.csv_writer import to_csv
from claimbound.formats.common.files import ending, write_file

PLOT_ENDINGS = (".png", ".svg")
SWEEP_ENDINGS = (".csv", *PLOT_ENDINGS)

if TYPE_CHECKING:
    from claimbound.render.plots.answers import Answer


def save(answer: "Answer", path: str | PathLike[str], *, progress: Progress | None = None) -> None:
    """Write a plot as .png or .svg, or a sweep's figures as .csv. A plan's plot is long work."""
    kind = ending(Path(path), SWEEP_ENDINGS if isinstance(answer, Sweep) else PLOT_ENDINGS)
    if isinstance(answer, Sweep) and kind == ".csv":
        content, inputs = to_csv(answer.columns()), answer.baseline.case.source.digests
    else:
        from claimbound.render.plots.answers import (
            files_read,
            plotted,
        )  # matplotlib is slow to import

        content, inputs = plotted(answer, kind[1:], progress), files_read(answer)
    write_file(Path(path), content, inputs=inputs)

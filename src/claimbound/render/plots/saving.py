"""Writes a sweep or a sensitivity ranking to a file."""

from os import PathLike
from pathlib import Path

from claimbound.analysis.sensitivities import Sensitivity
from claimbound.analysis.sweeps import Sweep
from claimbound.formats.common.csv_writer import to_csv
from claimbound.formats.common.files import ending, write_file

PLOT_ENDINGS = (".png", ".svg")
SWEEP_ENDINGS = (".csv", *PLOT_ENDINGS)


def save(answer: Sweep | Sensitivity, path: str | PathLike[str]) -> None:
    """Write a plot as .png or .svg, or a sweep's figures as .csv."""
    kind = ending(Path(path), SWEEP_ENDINGS if isinstance(answer, Sweep) else PLOT_ENDINGS)
    if isinstance(answer, Sweep) and kind == ".csv":
        content = to_csv(answer.columns())
    else:
        from claimbound.render.plots import canvas, sweep, tornado  # matplotlib is slow to import

        with canvas.styled():
            figure = (
                sweep.sweep_figure(answer)
                if isinstance(answer, Sweep)
                else tornado.tornado_figure(answer)
            )
            content = canvas.saved(figure, kind[1:])
    write_file(Path(path), content, inputs=answer.baseline.case.source.digests)

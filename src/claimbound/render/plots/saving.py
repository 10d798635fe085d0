"""Writes an answer to a file."""

from os import PathLike
from pathlib import Path

from claimbound.analysis.batch import Progress
from claimbound.analysis.growing import Growth
from claimbound.analysis.planning.cost_curves import cost_curve
from claimbound.analysis.planning.plans import Plan
from claimbound.analysis.sensitivities import Sensitivity
from claimbound.analysis.sweeps import Sweep
from claimbound.formats.common.csv_writer import to_csv
from claimbound.formats.common.files import ending, write_file

PLOT_ENDINGS = (".png", ".svg")
SWEEP_ENDINGS = (".csv", *PLOT_ENDINGS)

Answer = Sweep | Sensitivity | Growth | Plan


def save(answer: Answer, path: str | PathLike[str], *, progress: Progress | None = None) -> None:
    """Write a plot as .png or .svg, or a sweep's figures as .csv. A plan's plot is long work."""
    kind = ending(Path(path), SWEEP_ENDINGS if isinstance(answer, Sweep) else PLOT_ENDINGS)
    table = answer.columns() if isinstance(answer, Sweep) and kind == ".csv" else None
    content = _plot(answer, kind[1:], progress) if table is None else to_csv(table)
    inputs = answer.digests if isinstance(answer, Growth) else answer.baseline.case.source.digests
    write_file(Path(path), content, inputs=inputs)


def _plot(answer: Answer, kind: str, progress: Progress | None) -> bytes:
    # matplotlib is slow to import
    from claimbound.render.plots import canvas, growth, plan_costs, sweep, tornado

    with canvas.styled():
        if isinstance(answer, Growth):
            return canvas.saved(growth.growth_figure(answer), kind)
        if isinstance(answer, Plan):
            return canvas.saved(plan_costs.cost_figure(answer, cost_curve(answer, progress)), kind)
        if isinstance(answer, Sweep):
            return canvas.saved(sweep.sweep_figure(answer), kind)
        return canvas.saved(tornado.tornado_figure(answer), kind)

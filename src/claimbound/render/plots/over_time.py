"""A node's chance of being failed, against time."""

import numpy as np
from matplotlib.figure import Figure

from claimbound.analysis.time_curves import time_curve
from claimbound.propagation.results import Result
from claimbound.render.plots.canvas import BLUE, GREY, RED, plain_ticks


def over_time_figure(result: Result, name: str) -> Figure:
    curve, found = time_curve(result, name), result[name]
    unit, length = ("years", 8760) if curve.hours[-1] > 8760 else ("days", 24)
    figure = Figure(figsize=(6.6, 2.0), layout="constrained")
    axes = figure.subplots()
    axes.plot(
        curve.hours / length, np.where(np.isfinite(curve.bounds), curve.bounds, np.nan), color=BLUE
    )
    if np.isfinite(found.mean or 0.0):
        axes.axhline(found.mean or 0.0, color=GREY, linestyle=":", label="bound on the average")
        for check in found.targets:
            if check.measure == found.unit:
                axes.axhline(
                    check.allowed, color=RED, linestyle="--", label="target for the average"
                )
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    is_pfd = found.unit == "pfd"
    axes.set(
        title="Chance of being failed, against time" if is_pfd else "Rate of failure, against time",
        xlabel=f"{unit} since everything was tested together",
        ylabel="chance" if is_pfd else "rate per hour",
        xlim=(0, curve.hours[-1] / length),
        ylim=(0, 1.1 * axes.get_ylim()[1]),
    )
    axes.grid()
    plain_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    return figure

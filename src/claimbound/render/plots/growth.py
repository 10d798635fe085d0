"""A history of failures, and how each model has predicted it."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from claimbound.analysis.growing import Growth
from claimbound.render.plots.canvas import BLUE, GREY, PALE, RED, plain_ticks

_STYLES = ((BLUE, "-"), (RED, "--"), ("#b36b00", ":"), ("#1b7a4b", "-."), ("#7a3fa0", (0, (5, 1))))


def growth_figure(growth: Growth) -> Figure:
    judgement = growth.judgement
    figure = Figure(figsize=(9.6 if judgement.unchanging else 5, 3.6), layout="constrained")
    panels = figure.subplots(1, 3 if judgement.unchanging else 1, squeeze=False)[0]
    _failures(panels[0], growth)
    if judgement.unchanging:
        _records(panels[1], panels[2], growth)
        figure.legend(*panels[1].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    for axes in panels:
        axes.grid()
        plain_ticks(axes.xaxis)
        plain_ticks(axes.yaxis)
    verdict = f"{growth.chosen} is the most pessimistic acceptable model. It is fitted, and no worst case."
    figure.suptitle(verdict if growth.chosen else f"No credit: {judgement.why_no_credit}.")
    return figure


def _failures(axes: Any, growth: Growth) -> None:
    count = len(growth.gaps)
    moments = [0.0, *np.cumsum(growth.gaps), growth.length]
    axes.plot([0, growth.length], [0, count], color=PALE)
    axes.step(moments, [*range(count + 1), count], where="post", color=GREY)
    axes.set(title="Failures so far", xlabel=growth.unit or "time", ylabel="failures")
    axes.locator_params(nbins=4)


def _records(u_plot: Any, likelihoods: Any, growth: Growth) -> None:
    unchanging, count = growth.judgement.unchanging, len(growth.gaps)
    assert unchanging is not None
    judged = len(unchanging.hazards)
    u_plot.plot([0, 1], [0, 1], color=PALE)
    likelihoods.axhline(0, color=PALE)
    for (name, model), (color, style) in zip(growth.models.items(), _STYLES, strict=True):
        assert model.record is not None
        look = {"color": color, "linestyle": style, "linewidth": 1.1}
        label = name + " (not acceptable)" * bool(model.objection)
        u = [0.0, *np.sort(model.record.u)]
        u_plot.step(u, np.linspace(0, 1, judged + 1), where="post", label=label, **look)
        gains = np.cumsum(model.record.log_densities - unchanging.log_densities)
        likelihoods.plot(range(count - judged + 1, count + 1), gains.clip(min=-200), **look)
    u_plot.set(
        title="u-plot: above the line is optimistic",
        xlabel="predicted chance of so early a failure",
        ylabel="share of predictions",
    )
    likelihoods.set(
        title="Prequential likelihood", xlabel="failure", ylabel="log ratio to a constant rate"
    )

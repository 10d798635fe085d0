"""The least cost of a plan, against the level of its tightest target."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from claimbound.analysis.planning.cost_curves import CostCurve
from claimbound.analysis.planning.plans import Plan
from claimbound.render.plots.canvas import BLUE, GREY, PALE, RED, caption, plain_ticks, suits_log
from claimbound.render.wording.phrases import caveat_sentences
from claimbound.render.wording.plans import money
from claimbound.render.wording.unit_words import measure_name, scale


def cost_figure(plan: Plan, curve: CostCurve) -> Figure:
    measure, units = curve.target.measure, plan.baseline.case.units
    factor, costs = scale(measure, units), curve.costs
    levels, stated = curve.levels * factor, curve.target.allowed * factor
    figure = Figure(figsize=(6.6, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", xlim=(levels[0] / 1.5, levels[-1] * 1.2))
    axes.plot(levels, costs, color=BLUE, marker=".", label="least cost", clip_on=False)
    axes.axvline(stated, color=RED, linestyle="--", label="stated target")
    if plan.cost is not None:
        label = f"this plan: {money(plan.cost)}"
        axes.plot(stated, plan.cost, "o", color=RED, label=label, clip_on=False)
    left, right = axes.get_xlim()
    edge = right if np.isnan(costs).all() else min(curve.attainable * factor, right)
    if edge > left:
        axes.axvspan(left, edge, color=PALE, alpha=0.5, linewidth=0, label="no plan will do")
    if suits_log(costs):  # but with room for a cost of nothing
        powers = np.floor(np.log10(costs[costs > 0]))
        decades = 10 ** np.arange(powers.min(), powers.max() + 2)
        axes.set_yscale("symlog", linthresh=decades[0])
        axes.set_yticks([0, *decades])
    axes.set_ylim(0, 1.3 * np.nanmax([*costs, 0]) or 1)
    axes.set(
        title=f"Least cost of meeting the target at {caption(curve.node, 40)}",
        xlabel=f"the most {measure_name(measure, units)} allowed",
        ylabel="cost of the further tests",
    )
    axes.grid()
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    plain_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    notes = ["No test may fail, and any other target stays as stated."]
    notes += caveat_sentences(caption(curve.node, 40), plan.result[curve.node])
    figure.supxlabel(textwrap.fill(" ".join(notes), 110), color=GREY, fontsize=7)
    return figure

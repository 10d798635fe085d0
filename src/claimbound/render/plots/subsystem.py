"""One subsystem: its worst prior, and its bound against testing."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from claimbound.analysis.testing_curves import testing_curve
from claimbound.case.shown_units import exposure_name
from claimbound.propagation.results import Prior, Result
from claimbound.render.plots.canvas import BLUE, GREY, RED, caption, plain_ticks, suits_log
from claimbound.render.wording.rounding import approximate
from claimbound.render.wording.unit_words import measure_name, scale


def subsystem_figure(result: Result, name: str) -> Figure:
    unit = result.case.quantities[name].own_unit
    prior = result[name].worst_priors.get(unit)
    figure = Figure(figsize=(6.6, 2.0), layout="constrained")
    panels = figure.subplots(
        1, 2 if prior else 1, squeeze=False, width_ratios=[3, 5] if prior else None
    )[0]
    if prior:
        units = result.case.units
        scaled = tuple((value * scale(unit, units), mass) for value, mass in prior)
        _prior(panels[0], scaled, caption(measure_name(unit, units)))
    _testing(panels[-1], result, name)
    return figure


def _prior(axes: Axes, prior: Prior, measure: str) -> None:
    # The points may be 0 or many decades apart, so they are spaced evenly and labelled.
    places = range(len(prior))
    bars = axes.bar(places, [mass for _, mass in prior], width=0.18, color=BLUE)
    axes.bar_label(bars, [approximate(mass, 4) for _, mass in prior], padding=2)
    labels = [approximate(value, 3) for value, _ in prior]
    if len(prior) in (3, 4):  # side by side, they would touch
        labels = [label.replace(" × ", "\n× ") for label in labels]
    axes.set_xticks(places, labels, rotation=45 * (len(prior) > 4))
    axes.set(
        title="Worst prior for the mean", xlabel=f"{measure} (not to scale)", ylabel="prior mass"
    )
    axes.set(xlim=(-0.6, len(prior) - 0.4), ylim=(0, 1.15), yticks=[0, 0.5, 1])
    plain_ticks(axes.yaxis)


def _testing(axes: Axes, result: Result, name: str) -> None:
    curve, node, unit = (
        testing_curve(result, name),
        result.case.nodes[name],
        result.case.quantities[name].own_unit,
    )
    units = result.case.units
    factor = scale(unit, units)
    allowed = next((c.allowed for c in result[name].targets if c.measure == unit), None)
    finite = np.where(np.isfinite(curve.bounds), factor * curve.bounds, np.nan)
    axes.set(xlim=curve.exposures[[0, -1]], xscale="log")
    axes.plot(curve.exposures, finite, color=BLUE)
    if np.isnan(finite).all():
        axes.text(
            0.5, 0.75, "unbounded, however long the testing", ha="center", transform=axes.transAxes
        )
    if curve.exposure_now and np.isfinite(curve.bound_now):
        axes.plot(
            curve.exposure_now,
            factor * curve.bound_now,
            "o",
            color=BLUE,
            label="now",
            clip_on=False,
        )
    levels = [factor * curve.bounds]
    figure = result[name].mean or 0.0
    if curve.exposure_now and not node.proof_test and curve.bound_now * 1.01 < figure < np.inf:
        axes.plot(curve.exposure_now, factor * figure, "D", color=GREY, label="now, all charged")
        levels.append(np.array([factor * figure]))
    for level, label, style in (
        (allowed, "target", {"color": RED, "linestyle": "--"}),
        (node.claim_limit, "claim limit", {"color": GREY, "linestyle": ":"}),
    ):
        if level and not node.proof_test:  # they would be pfds, beside a curve of rates
            axes.axhline(factor * level, label=label, **style)  # type: ignore[arg-type]
            levels.append(np.array([factor * level]))
    axes.set(
        title=f"Bound against {'further ' * bool(node.derived_belief)}testing",
        xlabel=caption(exposure_name(unit, units)),
        ylabel=caption(measure_name(unit, units)),
    )
    if suits_log(np.concatenate(levels)):
        axes.set_yscale("log", nonpositive="mask")
    else:
        axes.set_ylim(0, 1.3 * axes.get_ylim()[1])
    axes.grid()
    plain_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))

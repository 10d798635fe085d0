"""A sweep as curves, or for two parameters as a map."""

from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from claimbound.analysis.sweeps import Sweep
from claimbound.propagation.verdicts import Measure
from claimbound.render.plots.canvas import BLUE, GREY, PALE, RED, caption, plain_ticks, suits_log
from claimbound.render.wording.answers import axis_labels
from claimbound.render.wording.phrases import caveat_sentences
from claimbound.render.wording.unit_words import measure_name, scale


def sweep_figure(sweep: Sweep) -> Figure:
    measures = list(sweep.allowed) or list(sweep.measures)
    figure = _curves(sweep, measures) if len(sweep.axes) == 1 else _map(sweep, measures)
    notes = caveat_sentences(sweep.node, sweep.baseline[sweep.node])
    title = [caption(f"Bounds at {sweep.node}"), *(caption(note, 90) for note in notes)]
    figure.axes[0].set_title("\n".join(title))
    return figure


def curve_figure(sweep: Sweep, measure: Measure, now: float, *, nines: bool) -> Figure:
    """One small curve, with the present value marked."""
    figure = _curves(sweep, [measure])
    figure.set_size_inches(4.4, 2.4)
    axes = figure.axes[0]
    units = sweep.baseline.case.units
    axes.plot(
        now, getattr(sweep.baseline[sweep.node], measure) * scale(measure, units), "o", color=BLUE
    )
    axes.set_ylabel(caption(f"{measure_name(measure, units)} of {sweep.node}", 30))
    [values] = sweep.axes.values()
    inner = values[(values > 0) & ((values < 1) | (not nines))]
    if inner.size > 1:
        axes.set(xlim=(inner.min(), inner.max()), xscale="logit" if nines else "log")
        if nines:
            axes.set_xticks([x for x in (0.5, 0.99, 0.9999, 1 - 1e-6, 1 - 1e-9) if x < inner.max()])
        plain_ticks(axes.xaxis)
    return figure


def _is_geometric(values: Any) -> bool:
    """Whether the points were spread on a log scale."""
    ordered = np.sort(values)
    return bool(
        ordered[0] > 0
        and suits_log(ordered)
        and np.median(ordered) < 0.4 * (ordered[0] + ordered[-1])
    )


def _edges(values: Any, log: bool) -> Any:
    """The borders of the cells around rising values."""
    scaled = np.log(values) if log else values
    if scaled.size == 1:
        edges = scaled + np.array([-0.5, 0.5]) * (abs(scaled[0]) or 1) / 10
    else:
        edges = np.concatenate([scaled[:1], (scaled[1:] + scaled[:-1]) / 2, scaled[-1:]])
    return np.exp(edges) if log else edges


def _curves(sweep: Sweep, measures: list[Measure]) -> Figure:
    [given], [path] = sweep.axes.values(), axis_labels(sweep)
    units, target = sweep.baseline.case.units, sweep.baseline.case.nodes[sweep.node].target
    met = "below" if target and target.sil else "at or below"
    x, order = np.unique(given.astype(float), return_index=True)
    log = _is_geometric(x)
    figure = Figure(figsize=(6.6, 1.2 + 2.2 * len(measures)), layout="constrained")
    panels = figure.subplots(len(measures), sharex=True, squeeze=False)[:, 0]
    for panel, measure in zip(panels, measures, strict=True):
        y = sweep.measures[measure][order] * scale(measure, units)
        panel.plot(
            x,
            np.where(np.isfinite(y), y, np.nan),
            color=BLUE,
            marker="." if x.size < 40 else "",
            label="bound",
        )
        shown = y
        if measure in sweep.allowed:
            allowed = sweep.allowed[measure][order] * scale(measure, units)
            panel.plot(x, allowed, color=RED, linestyle="--", label=f"target: met {met}")
            shown = np.concatenate([y, allowed])
        panel.set(xscale="log" if log else "linear", ylabel=measure_name(measure, units))
        if suits_log(shown):
            panel.set_yscale("log", nonpositive="mask")
        for where, label, style in (
            (np.isnan(y), "invalid case", {"facecolor": PALE}),
            (np.isinf(y), "unbounded", {"facecolor": "none", "edgecolor": RED, "hatch": "//"}),
            (
                (y == 0) & suits_log(shown),
                "bound is 0",
                {"facecolor": "none", "edgecolor": BLUE, "hatch": ".."},
            ),
        ):
            if where.any():
                panel.fill_between(
                    np.repeat(_edges(x, log), 2)[1:-1],
                    0,
                    1,
                    where=np.repeat(where, 2),
                    transform=panel.get_xaxis_transform(),
                    linewidth=0,
                    label=label,
                    **style,
                )
        panel.grid()
        panel.set_axisbelow(True)
        plain_ticks(panel.xaxis)
        plain_ticks(panel.yaxis)
    panels[-1].set_xlabel(caption(path))
    entries = {
        label: handle
        for p in panels
        for handle, label in zip(*p.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=4)
    return figure


def _map(sweep: Sweep, measures: list[Measure]) -> Figure:
    (x, rows), (y, columns) = (
        np.unique(v.astype(float), return_index=True) for v in sweep.axes.values()
    )
    measure = next((m for m in measures if np.isfinite(sweep.measures[m]).any()), measures[0])
    cells = np.ix_(rows, columns)
    units = sweep.baseline.case.units
    values, verdicts = (
        sweep.measures[measure][cells].T * scale(measure, units),
        sweep.verdicts[cells].T,
    )
    logs = _is_geometric(x), _is_geometric(y)
    across, up = _edges(x, logs[0]), _edges(y, logs[1])
    figure = Figure(figsize=(6.6, 5.2), layout="constrained")
    axes = figure.add_subplot(facecolor=PALE)
    x_path, y_path = map(caption, axis_labels(sweep))
    axes.set(xlabel=x_path, ylabel=y_path)
    axes.set(xscale="log" if logs[0] else "linear", yscale="log" if logs[1] else "linear")

    log = suits_log(values)
    usable = values[np.isfinite(values) & ((values > 0) | (not log))]
    low, high = (usable.min(), usable.max()) if usable.size else (0.0, 1.0)
    norm = (LogNorm if log else Normalize)(low, high)
    mesh = axes.pcolormesh(
        across, up, np.clip(values, low, high), norm=norm, cmap="YlOrBr", rasterized=True
    )
    beyond = ("neither", "min", "max", "both")[
        bool((values < low).any()) + 2 * bool((values > high).any())
    ]
    bar = figure.colorbar(
        mesh, label=caption(f"bound on the {measure_name(measure, units)}"), extend=beyond
    )

    # Drawn cell by cell, so that no point is shown on the wrong side of the boundary.
    missed = np.pad(verdicts == "not-met", 1)
    met = np.pad(verdicts == "met", 1, mode="edge")
    for row in range(y.size):
        starts, ends = np.flatnonzero(np.diff(missed[row + 1])).reshape(-1, 2).T
        spans = list(zip(across[starts], across[ends] - across[starts], strict=True))
        axes.broken_barh(
            spans,
            (up[row], up[row + 1] - up[row]),
            facecolor="none",
            edgecolor=GREY,
            hatch="///",
            linewidth=0,
        )
    j, i = np.nonzero(np.diff(met[1:-1], axis=1))
    axes.vlines(across[i], up[j], up[j + 1], color="black", linewidth=1.6, capstyle="projecting")
    j, i = np.nonzero(np.diff(met[:, 1:-1], axis=0))
    axes.hlines(
        up[j], across[i], across[i + 1], color="black", linewidth=1.6, capstyle="projecting"
    )
    axes.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    for axis in (axes.xaxis, axes.yaxis, bar.ax.yaxis):
        plain_ticks(axis)

    handles: list[Any] = []
    if sweep.allowed:
        handles.append(
            Line2D([], [], color="black", linewidth=1.6, label="edge of where the target is met")
        )
        handles.append(
            Patch(facecolor="white", edgecolor=GREY, hatch="///", label="target not met")
        )
    if (verdicts == "invalid").any():
        handles.append(Patch(facecolor=PALE, label="invalid case"))
    if handles:
        figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure

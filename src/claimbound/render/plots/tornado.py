"""Sensitivity as a tornado plot."""

import math

from matplotlib.figure import Figure

from claimbound.analysis.sensitivities import Sensitivity
from claimbound.render.plots.canvas import BLUE, GREY, RED, caption, plain_ticks
from claimbound.render.wording.phrases import caveat_sentences
from claimbound.render.wording.rounding import bound
from claimbound.render.wording.unit_words import measure_name, scale

_MOST_ITEMS = 20
# Endless testing can take a bound down by hundreds of decades, which would hide everything else.
_DECADES_BELOW = 6


def tornado_figure(answer: Sensitivity) -> Figure:
    items = answer.items[:_MOST_ITEMS]
    found = answer.baseline[answer.node]
    units = answer.baseline.case.units
    factor = scale(answer.measure, units)
    as_stated = factor * answer.value
    allowed = [factor * check.allowed for check in found.targets if check.measure == answer.measure]
    values = [
        as_stated,
        *allowed,
        *(factor * e.value for item in items for e in item.effects.values()),
    ]
    finite = [value for value in values if 0 < value < math.inf] or [1.0]
    low = max(min(finite), min(as_stated, *allowed, max(finite)) / 10**_DECADES_BELOW) / 4
    high = max(finite) * 4
    if answer.measure != "rate":  # the others are probabilities
        high = min(high, 1.0)

    def on_axis(value: float) -> float:
        return min(max(value, low), high)

    figure = Figure(figsize=(6.6, 1.6 + 0.24 * len(items)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlim=(low, high), ylim=(len(items) - 0.4, -0.6))
    base = on_axis(as_stated)
    upheld = ", or objection right" * any(item.kind == "objection" for item in items)
    for variation, label, marker, colour in (
        ("struck_out", f"struck out{upheld}", None, "#e0a58f"),
        ("perfect", "perfect", None, BLUE),
        ("doubt_times_10", "doubt × 10", "o", "white"),
        ("one_more_failure", "one more failure", "x", "black"),
    ):
        rows = {
            row: factor * e.value
            for row, item in enumerate(items)
            for v, e in item.effects.items()
            if v == variation
        }
        ends = [on_axis(value) for value in rows.values()]
        if rows and marker:
            axes.plot(
                ends,
                list(rows),
                marker,
                markerfacecolor=colour,
                color="black",
                markersize=5,
                label=label,
                zorder=4,
                clip_on=False,
            )
        elif rows:
            axes.barh(
                list(rows),
                [end - base for end in ends],
                left=base,
                height=0.66,
                color=colour,
                label=label,
            )
        for row, value in rows.items():
            if not marker and not low <= value <= high:
                is_low = value < low
                axes.annotate(
                    f"◀ {bound(value)}" if is_low else "∞ ▶",
                    (on_axis(value), row),
                    ha="left" if is_low else "right",
                    va="center",
                    color="white" if variation == "perfect" and base > low else "black",
                    fontsize=7.5,
                )
    axes.axvline(base, color=GREY, linewidth=1, label=f"as stated: {bound(as_stated)}")
    for most in allowed:
        axes.axvline(on_axis(most), color=RED, linestyle="--", label="target")
    axes.set_yticks(
        range(len(items)), [f"{caption(item.node, 24)} ({item.kind})" for item in items]
    )
    shown = f": the top {len(items)} of {len(answer.items):,} items" * (
        len(items) < len(answer.items)
    )
    title = [
        caption(f"What {answer.node} depends on{shown}"),
        *map(caption, caveat_sentences(answer.node, found)),
    ]
    axes.set(
        xlabel=caption(f"bound on the {measure_name(answer.measure, units)}"),
        title="\n".join(title),
    )
    axes.grid(axis="x")
    axes.set_axisbelow(True)
    plain_ticks(axes.xaxis)
    figure.legend(loc="outside lower center", ncols=3)
    return figure

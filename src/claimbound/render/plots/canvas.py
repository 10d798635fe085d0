"""The style that all plots share, and how they are saved."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from claimbound.render.documents.fonts import FAMILY
from claimbound.render.wording.phrases import shortened
from claimbound.render.wording.rounding import approximate, scientific

BLUE, RED, GREY, PALE = "#0b4f9e", "#a3290f", "#46505e", "#c5cbd3"

_STYLE: dict[Any, Any] = {
    "font.family": [FAMILY, "sans-serif"],
    "font.sans-serif": [FAMILY, "Verdana"],
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e6ea",
    "legend.frameon": False,
    "text.parse_math": False,  # a user's $ is only a dollar sign
    "svg.fonttype": "none",
    "svg.hashsalt": "claimbound",  # fixed ids keep the output the same from run to run
}


@contextmanager
def styled() -> Iterator[None]:
    """Our style and nothing of the user's matplotlibrc. Draw and save within this."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def saved(figure: Figure, kind: str) -> bytes:
    """`kind` is "png" or "svg"."""
    buffer = io.BytesIO()
    metadata = (
        {"Software": None}
        if kind == "png"
        else dict.fromkeys(("Date", "Creator", "Format", "Type"))
    )
    figure.savefig(buffer, format=kind, dpi=150, metadata=metadata)
    return buffer.getvalue()


def caption(text: str, most: int = 70) -> str:
    return shortened(text, most)


def plain_ticks(axis: Any) -> None:
    """Write ticks as figures are written elsewhere. On a short log axis, label the minor ones too."""
    is_log = axis.get_scale() == "log"

    def tick(value: float, _: object) -> str:
        is_large = is_log and value >= 1e4
        return scientific(Decimal(f"{value:.3g}")) if is_large else approximate(value, 10)

    written = FuncFormatter(tick)
    axis.set_major_formatter(written)
    low, high = sorted(axis.get_view_interval())
    if not is_log or high / low > 300:
        axis.set_minor_locator(NullLocator())  # ticks are most of the cost of a plot
    elif high / low < 4:
        axis.set_minor_formatter(written)
    else:
        axis.set_minor_formatter(
            FuncFormatter(lambda x, at: written(x, at) if f"{x:e}"[0] in "25" else "")
        )


def suits_log(values: Any) -> bool:
    """Whether the positive values span enough to need a log axis."""
    positive = values[np.isfinite(values) & (values > 0)]
    return bool(positive.size and positive.max() > 10 * positive.min())

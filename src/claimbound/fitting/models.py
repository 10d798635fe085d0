"""Five growth models, each fitted by maximum likelihood to the gaps and the last spell.

Times are in units of the history's length, so that no search depends on the unit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from claimbound.bounds.arithmetic import Array

_NO_GROWTH = "Its likelihood is greatest with no growth at all, so this is the constant rate."
_NONE_LEFT = "Its likelihood is greatest with no fault left, which no history can show."
_ZERO_TIMES = "Times of zero let its likelihood rise without limit, so it has no fit."
# How many times lower the rate may be now than at the start, as a logarithm.
_GROWTHS = np.geomspace(1e-4, 40, 150)


class NoFit(Exception):
    """Its argument says why."""


@dataclass(frozen=True)
class Fit:
    """A prediction of the time from the end of the history to the next failure."""

    rate: Callable[[float], float]
    """At that long after the end, if there has been no failure."""
    hazard: Callable[[float], float]
    """The integral of the rate: no failure by then has a chance of exp(−hazard)."""
    mttf: float
    parameters: dict[str, tuple[float, float]]
    """Each value, with the power of time that it holds."""
    note: str = ""


def constant_rate(gaps: Array, spell: float, note: str = "") -> Fit:
    rate = len(gaps)
    return Fit(lambda t: rate, lambda t: rate * t, 1 / rate, {}, note)


def littlewood_verrall(gaps: Array, spell: float) -> Fit:
    """The i-th rate is Gamma(a, b₀ + b₁·i).

    The search is over 1/a, and the first and next values of (b₀ + b₁·i)/a. Unlike a and b, those
    stay finite in the limit where each rate is known exactly.
    """
    count = len(gaps)
    times, failed = np.append(gaps, spell) * count, np.append(np.ones(count), 0.0)
    along = np.linspace(0, 1, count + 1)
    weights = np.stack([1 - along, along])

    def misfit(point: Array) -> tuple[float, Array]:
        ends, spread = np.exp(point[:2]), point[2]
        scales = ends @ weights
        ratios = times / scales
        grown = spread * ratios
        logs = np.log1p(grown)
        hazards = logs / spread if spread else ratios
        by_scale = (failed - (1 + failed * spread) * ratios / (1 + grown)) / scales
        with np.errstate(all="ignore"):
            exact = (grown / (1 + grown) - logs) / grown**2
        bend = np.where(grown < 1e-4, 2 * grown / 3 - 0.5, exact)
        by_spread = failed @ (ratios / (1 + grown)) + bend @ ratios**2
        value = failed @ (np.log(scales) + logs) + hazards.sum()
        return value, np.append(ends * (weights @ by_scale), by_spread)

    lowest, widest = -25.0, 20.0
    typical = math.log(np.median(times[times > 0]))
    starts = [(-1, 0.5, 0.0), (0, 0, 0.2), (typical - 2, typical, 0.7)]
    limits = [(lowest, 10), (lowest, 10), (0, widest)]
    options = {"ftol": 1e-14, "gtol": 1e-9}
    found = [
        optimize.minimize(misfit, start, jac=True, bounds=limits, options=options)  # type: ignore[call-overload]
        for start in starts
    ]
    # A time of zero lets the likelihood rise without limit toward two edges, so a true peak must stand.
    inside = [one for one in found if one.x[2] < widest and (gaps[0] or one.x[0] > -12)]
    if not inside:
        raise NoFit(_ZERO_TIMES if not gaps.all() else "Its rates spread out without limit.")
    best = min(inside, key=lambda one: one.fun).x
    if misfit(np.array([best[0], lowest, best[2]]))[0] <= misfit(best)[0] + 1e-9:
        raise NoFit("Its likelihood is greatest with a next rate that is infinite.")
    first, following, spread = math.exp(best[0]) / count, math.exp(best[1]) / count, best[2]
    slope = (following - first) / count
    if spread < 1e-7:
        note = "Its likelihood keeps rising with a, so there is no best a. These figures are the limit."
        limit = {"b0/a": (first - slope, 1.0), "b1/a": (slope, 1.0)}
        return Fit(lambda t: 1 / following, lambda t: t / following, following, limit, note)
    a, scale = 1 / spread, following / spread + spell
    return Fit(
        lambda t: a / (scale + t),
        lambda t: a * math.log1p(t / scale),
        scale / (a - 1) if a > 1 else math.inf,
        {"a": (a, 0), "b0": (a * (first - slope), 1), "b1": (a * slope, 1)},
        "" if a > 1 else "With a ≤ 1 the time to the next failure has no mean. Use the rate.",
    )


def jelinski_moranda(gaps: Array, spell: float) -> Fit:
    """There were N faults, each of rate φ."""
    count = len(gaps)
    found = np.arange(count)
    removed = float(found @ gaps) + count * spell

    def likelihood(growth: float) -> float:
        share = -math.expm1(-growth) / count  # 1/N
        return float(np.log1p(-share * found).sum() - count * math.log1p(-share * removed))

    if removed > count - 1e-9:
        raise NoFit(_ZERO_TIMES)
    growth = _peak(likelihood)
    if growth is None:
        raise NoFit(_NONE_LEFT)
    if not growth:
        return constant_rate(gaps, spell, _NO_GROWTH)
    faults = count / -math.expm1(-growth)
    each = count / (faults - removed)
    rate = each * faults * math.exp(-growth)
    return Fit(lambda t: rate, lambda t: rate * t, 1 / rate, {"N": (faults, 0), "phi": (each, -1)})


def goel_okumoto(gaps: Array, spell: float) -> Fit:
    """By time t, ω(1 − exp(−bt)) failures are expected."""
    count, moments = len(gaps), float(np.cumsum(gaps).sum())
    b = _peak(lambda b: count * math.log(b / -math.expm1(-b)) - b * moments)
    if b is None:
        raise NoFit(_NONE_LEFT)
    if not b:
        return constant_rate(gaps, spell, _NO_GROWTH)
    left = count / math.expm1(b)
    return Fit(
        lambda t: left * b * math.exp(-b * t),
        lambda t: -left * math.expm1(-b * t),
        1 / (left * b),
        {"omega": (count + left, 0), "b": (b, -1)},
    )


def musa_okumoto(gaps: Array, spell: float) -> Fit:
    """By time t, log(1 + λ₀θt)/θ failures are expected."""
    count, moments = len(gaps), np.cumsum(gaps)

    def likelihood(growth: float) -> float:
        speed = math.expm1(growth)
        return count * math.log(speed / growth) - float(np.log1p(speed * moments).sum())

    growth = _peak(likelihood, is_unbounded=not gaps[0])
    if growth is None:
        raise NoFit(_ZERO_TIMES if not gaps[0] else "Its first rate runs off to infinity.")
    if not growth:
        return constant_rate(gaps, spell, _NO_GROWTH)
    theta, age = growth / count, 1 / -math.expm1(-growth)
    return Fit(
        lambda t: 1 / (theta * (age + t)),
        lambda t: math.log1p(t / age) / theta,
        theta * age,
        {"lambda0": (math.expm1(growth) / theta, -1), "theta": (theta, 0)},
    )


def duane(gaps: Array, spell: float) -> Fit:
    """By time t, α·t^β failures are expected."""
    count = len(gaps)
    if not gaps[0]:
        raise NoFit(_ZERO_TIMES)
    spread = -float(np.log(np.cumsum(gaps)).sum())
    if spread < 1e-9:
        raise NoFit(_ZERO_TIMES)
    beta = count / spread

    def grown(t: float, power: float) -> float:
        return math.expm1(min(power * math.log1p(t), 500))

    return Fit(
        lambda t: count * beta * (1 + grown(t, beta - 1)),
        lambda t: count * grown(t, beta),
        1 / (count * beta),
        {"alpha": (count, -beta), "beta": (beta, 0)},
    )


def _peak(likelihood: Callable[[float], float], *, is_unbounded: bool = False) -> float | None:
    """The likeliest growth, 0 for none, or None if more is always likelier.

    Where a time of zero makes the likelihood rise again without limit, a true peak before that stands.
    """
    values = np.array([likelihood(growth) for growth in _GROWTHS])
    rising = np.diff(values) > -1e-12
    peaks = np.flatnonzero(np.append(True, rising) & np.append(~rising, not is_unbounded))
    best = peaks[values[peaks].argmax()] if peaks.size else len(values) - 1
    if best in (0, len(values) - 1):
        return None if best else 0.0
    around = (_GROWTHS[best - 1], _GROWTHS[best + 1])
    found = optimize.minimize_scalar(
        lambda growth: -likelihood(growth), bounds=around, options={"xatol": 1e-12}
    )
    return float(found.x)


MODELS: dict[str, Callable[[Array, float], Fit]] = {
    "littlewood-verrall": littlewood_verrall,
    "jelinski-moranda": jelinski_moranda,
    "goel-okumoto": goel_okumoto,
    "musa-okumoto": musa_okumoto,
    "duane": duane,
}

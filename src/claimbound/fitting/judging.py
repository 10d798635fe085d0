"""Judges each model by how it would have predicted, and chooses the figure to credit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from claimbound.bounds.arithmetic import Array
from claimbound.fitting.models import MODELS, Fit, NoFit, constant_rate

FEWEST_TO_FIT = 5
FEWEST_TO_JUDGE = 20
SIGNIFICANCE = 0.05
_MOST_PREDICTIONS = 100
# A bad fix shows in the last few gaps, long before it bends the u-plot.
_LATELY, _LATE_SIGNIFICANCE = (3, 5, 10, 20), 0.002


@dataclass(frozen=True)
class Record:
    """How a model predicted each of the later gaps, from those before it."""

    hazards: tuple[float, ...]
    """At the moment when each failure came. They are exponential if the predictions were right."""
    rates: tuple[float, ...]

    @property
    def u(self) -> Array:
        """The predicted chance of so early a failure."""
        chances: Array = -np.expm1(-np.array(self.hazards))
        return chances

    @property
    def log_densities(self) -> Array:
        with np.errstate(divide="ignore"):
            densities: Array = np.log(self.rates) - self.hazards
        return densities

    @property
    def log_likelihood(self) -> float:
        return float(self.log_densities.sum())

    @property
    def optimism(self) -> float:
        """How far the u-plot rises above the diagonal."""
        return _rise(self.u)

    @property
    def pessimism(self) -> float:
        return _rise(1 - self.u)

    @property
    def bias(self) -> str:
        """By one-sided Kolmogorov tests."""
        for word, distance in (("optimistic", self.optimism), ("pessimistic", self.pessimism)):
            if special.smirnov(len(self.hazards), distance) < SIGNIFICANCE:
                return word
        return "none"

    @property
    def is_lately_optimistic(self) -> bool:
        return any(
            special.gammainc(count, sum(self.hazards[-count:])) < _LATE_SIGNIFICANCE
            for count in _LATELY
            if count <= len(self.hazards)
        )


def _rise(u: Array) -> float:
    return max(0.0, float((np.arange(1, len(u) + 1) / len(u) - np.sort(u)).max()))


@dataclass(frozen=True)
class Prediction:
    """One model's figures, in the history's unit."""

    rate: float | None = None
    mttf: float | None = None
    parameters: dict[str, float] = field(default_factory=dict)
    note: str = ""
    record: Record | None = None
    objection: str = "too few failures to judge it"
    """Why it is not acceptable, if it is not."""


@dataclass(frozen=True)
class Judgement:
    models: dict[str, Prediction]
    laplace: float | None
    """Standard normal if the rate is constant, and negative if it falls."""
    unchanging: Record | None
    """The record of a constant rate, which a model must beat."""

    @property
    def chance_without_growth(self) -> float | None:
        return None if self.laplace is None else float(special.ndtr(self.laplace))

    @property
    def shows_growth(self) -> bool:
        return self.chance_without_growth is not None and self.chance_without_growth < SIGNIFICANCE

    @property
    def why_no_credit(self) -> str | None:
        if self.unchanging is None:
            return f"there are too few failures to judge a model, which takes {FEWEST_TO_JUDGE}"
        if not self.shows_growth:
            return "the history shows no growth"
        if all(model.objection for model in self.models.values()):
            return "no model has predicted acceptably"
        return None

    @property
    def chosen(self) -> str | None:
        """The acceptable model with the highest rate."""
        rates = {name: one.rate or 0.0 for name, one in self.models.items() if not one.objection}
        return None if self.why_no_credit else max(rates, key=rates.__getitem__)

    @property
    def rate(self) -> float | None:
        return self.models[self.chosen].rate if self.chosen else None


def judge(
    gaps: Sequence[float], spell: float, progress: Callable[[int, int], None] | None = None
) -> Judgement:
    times = np.array(gaps, float)
    if len(times) < FEWEST_TO_FIT or not times.any():
        note = f"It needs at least {FEWEST_TO_FIT} failures, with some time between them."
        return Judgement(dict.fromkeys(MODELS, Prediction(note=note)), None, None)
    first = max(FEWEST_TO_JUDGE // 2, len(times) - _MOST_PREDICTIONS, np.flatnonzero(times)[0] + 1)
    judged = range(first, len(times)) if len(times) - first >= FEWEST_TO_JUDGE // 2 else None
    unchanging = _record(constant_rate, times, judged) if judged else None
    models = {}
    for name, model in MODELS.items():
        record = _record(model, times, judged) if judged else None
        models[name] = _prediction(model, times, spell, record, unchanging)
        if progress:
            progress(len(models), len(MODELS))
    return Judgement(models, _laplace(times, spell), unchanging)


def _laplace(gaps: Array, spell: float) -> float:
    """Whether the failures came earlier than if spread evenly. One that ends the history says nothing."""
    moments = np.cumsum(gaps) / (gaps.sum() + spell)
    moments = moments if spell else moments[:-1]
    return float((moments.mean() - 0.5) * math.sqrt(12 * len(moments)))


def _record(model: Callable[[Array, float], Fit], gaps: Array, judged: range) -> Record:
    """Where the model had no fit, the constant rate stands in."""
    hazards, rates = [], []
    for count in judged:
        length = float(gaps[:count].sum())
        try:
            fit = model(gaps[:count] / length, 0.0)
        except NoFit:
            fit = constant_rate(gaps[:count], 0.0)
        gap = min(float(gaps[count]) / length, 1e100)
        hazards.append(float(fit.hazard(gap)))
        rates.append(float(fit.rate(gap)) / length)
    return Record(tuple(hazards), tuple(rates))


def _prediction(
    model: Callable[[Array, float], Fit],
    gaps: Array,
    spell: float,
    record: Record | None,
    unchanging: Record | None,
) -> Prediction:
    length = float(gaps.sum()) + spell
    try:
        fit = model(gaps / length, spell / length)
    except NoFit as why:
        return Prediction(note=str(why), record=record, objection="no fit")
    with np.errstate(all="ignore"):
        scaled = {key: x * np.power(length, power) for key, (x, power) in fit.parameters.items()}
    return Prediction(
        float(fit.rate(0.0)) / length,
        float(fit.mttf) * length if math.isfinite(fit.mttf) else None,
        {key: float(value) for key, value in scaled.items() if math.isfinite(value)},
        fit.note,
        record,
        _objection(fit, record, unchanging) if record and unchanging else Prediction.objection,
    )


def _objection(fit: Fit, record: Record, unchanging: Record) -> str:
    if record.bias == "optimistic":
        return "its u-plot is optimistic"
    if record.is_lately_optimistic:
        return "the last failures came far sooner than it predicted"
    if not record.log_likelihood > unchanging.log_likelihood:
        return "it predicted no better than a constant rate"
    if fit.rate(0.0) < 1:
        return "it claims less than one failure in a span as long as the whole history"
    return ""

"""A node's figures over a grid of one or two parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from claimbound.analysis.batch import Progress, evaluate_points, labels, quantified
from claimbound.analysis.parameters import Parameter, valid_points
from claimbound.bounds.arithmetic import Array
from claimbound.case.case import Case
from claimbound.case.keys import FORMAT
from claimbound.case.number_reading import NumberError, is_bare, read_number
from claimbound.case.unit_reading import in_years, read_with_unit
from claimbound.diagnostics import refusal
from claimbound.propagation.results import Result, evaluate, finite
from claimbound.propagation.verdicts import MEASURES, Measure

MAX_POINTS = 4_000_000

_FITTED = "fitted model"


@dataclass(frozen=True, eq=False)
class Sweep:
    """Each array has one axis for each parameter, and NaN where the case would be invalid."""

    node: str
    axes: Mapping[str, NDArray[Any]]
    measures: Mapping[Measure, Array]
    allowed: Mapping[Measure, Array]
    """The most that the node's target allows."""
    verdicts: NDArray[np.str_]
    """met, not-met, no-target or invalid."""
    baseline: Result

    def columns(self) -> dict[str, NDArray[Any] | None]:
        """One flat column for each parameter and measure, and the verdict."""
        grids = np.meshgrid(*self.axes.values(), indexing="ij")
        is_fitted = _FITTED in self.baseline[self.node].rests_on
        return {
            **{path: grid.ravel() for path, grid in zip(self.axes, grids, strict=True)},
            **{m: self.measures[m].ravel() if m in self.measures else None for m in MEASURES},
            "verdict": self.verdicts.ravel(),
            **({"rests_on": np.full(self.verdicts.size, _FITTED)} if is_fitted else {}),
        }

    def to_dict(self) -> dict[str, Any]:
        columns = {
            key: [None] * self.verdicts.size if column is None else column.tolist()
            for key, column in self.columns().items()
        }
        for measure in self.measures:
            columns[measure] = list(map(finite, columns[measure]))
        points = [
            dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ]
        return {
            "format": FORMAT,
            "node": self.node,
            "paths": list(self.axes),
            **labels(self.baseline[self.node]),
            "points": points,
        }


def sweep(
    case: Case,
    vary: Mapping[str, ArrayLike | str],
    *,
    node: str | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Evaluate over one or two PATHs, each given its values or "LOW:HIGH:COUNT[:log]"."""
    parameters = [Parameter.find(case, path) for path in vary]
    if not 1 <= len(parameters) == len({parameter.address for parameter in parameters}) <= 2:
        raise refusal("bad-option", "a sweep varies one parameter, or two different ones.")
    axes = [_axis(parameter, vary[parameter.path]) for parameter in parameters]
    shape = tuple(axis.size for axis in axes)
    if math.prod(shape) > MAX_POINTS:
        raise refusal("too-large", f"a sweep has at most {MAX_POINTS:,} points.")
    grids = np.meshgrid(*map(Parameter.held, parameters, axes), indexing="ij")
    columns = {parameter: grid.ravel() for parameter, grid in zip(parameters, grids, strict=True)}
    template, valid = valid_points(case, columns)
    name = quantified(template, node)
    chosen = {parameter.address: column[valid] for parameter, column in columns.items()}
    outcomes = evaluate_points(template, chosen, [name], progress)[name]

    def spread(values: Any, otherwise: Any = np.nan, dtype: Any = float) -> Any:
        full = np.full(valid.size, otherwise, dtype)
        full[valid] = values
        return full.reshape(shape)

    verdicts = np.where(outcomes.met, "met", "not-met") if outcomes.allowed else "no-target"
    return Sweep(
        name,
        {
            p.path: axis.astype(np.int64)
            if p.kind == "count" and np.abs(axis).max() < 2**62
            else axis
            for p, axis in zip(parameters, axes, strict=True)
        },
        {measure: spread(values) for measure, values in outcomes.measures.items()},
        {measure: spread(values) for measure, values in outcomes.allowed.items()},
        spread(verdicts, "invalid", "U9"),
        evaluate(case),
    )


def _axis(parameter: Parameter, given: ArrayLike | str) -> Array:
    values = _span(parameter, given) if isinstance(given, str) else _listed(parameter, given)
    if not values.size or not np.isfinite(values).all():
        raise refusal("bad-option", f"{parameter.path} needs one or more finite values.")
    return np.rint(values) if parameter.kind == "count" else values


def _listed(parameter: Parameter, given: ArrayLike) -> Array:
    try:
        return np.asarray(given, float).ravel()
    except ValueError:  # some have units
        typed = [str(value) for value in np.asarray(given, object).ravel()]
    try:
        return np.array([_end(value, parameter) for value in typed])
    except NumberError as error:
        raise refusal("bad-option", f"a value of {parameter.path} {error}") from None


def _span(parameter: Parameter, text: str) -> Array:
    def wrong(why: str) -> Exception:
        return refusal("bad-option", f"{parameter.path}={text}: {why}")

    fields = [field.strip() for field in text.split(":")]
    if len(fields) < 3 or [field.lower() for field in fields[3:]] not in ([], ["log"]):
        raise wrong("this needs the form LOW:HIGH:COUNT or LOW:HIGH:COUNT:log.")
    try:
        low, high = (_end(field, parameter) for field in fields[:2])
        count = int(read_number(fields[2], "count"))
    except NumberError as error:
        raise wrong(f"a number here {error}") from None
    bare = [end for field, end in zip(fields, (low, high), strict=False) if is_bare(field)]
    if len(bare) == 1 and bare[0] and parameter.dimension in ("time", "months", "rate"):
        raise wrong("one end has a unit and the other has none. Give each its unit.")
    if not 1 + (low != high) <= count <= MAX_POINTS:
        raise wrong(f"COUNT must lie between 2 and {MAX_POINTS:,}.")
    if fields[3:] and not min(low, high) > 0:
        raise wrong("a log scale cannot reach 0.")
    values = (np.geomspace if fields[3:] else np.linspace)(low, high, count)
    # A point meant to be 0.3 must not be 0.30000000000000004, which may be just out of bounds.
    return np.array([float(f"{value:.15g}") for value in values])


def _end(typed: str, parameter: Parameter) -> float:
    try:
        given = typed if parameter.scale == 1 else in_years(typed)
        return read_with_unit(given, parameter.kind, parameter.dimension) / parameter.scale
    except NumberError as error:
        # An end may lie out of range, or between two counts: its points are marked or rounded.
        if error.code not in ("number-range", "not-whole") or "%" in typed or not is_bare(typed):
            raise
        return read_number(typed, "real")

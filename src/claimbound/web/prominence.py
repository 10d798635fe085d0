"""Which of a node's controls come first, and which fold away."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from claimbound.analysis.batch import evaluate_points
from claimbound.analysis.parameters import Parameter, valid_points
from claimbound.analysis.paths import Address, resolve
from claimbound.analysis.sensitivities import headline_measure
from claimbound.case.case import Case
from claimbound.diagnostics import CaseError
from claimbound.propagation.results import Result
from claimbound.render.wording.floors import floor_help
from claimbound.web.controls import controls, value_now

_MOST_IN_FRONT = 3
_FEWEST_IN_FRONT = 2
# In a larger case, trying each number would keep the controls waiting.
_MOST_NODES_TO_TRY = 300
_NUDGE = 1.25


def grouped_controls(baseline: Result, name: str) -> list[dict[str, Any]]:
    """In the order to be shown, each marked with whether it folds away."""
    case = baseline.case
    strike, *others = controls(case, name)
    at = {resolve(case, control["path"]): control for control in others}
    stated = [address for address in at if _is_stated(case, address)]
    # Where a failure has cost the belief its bound, the floor is the cure.
    urgent = [("combine", "dependence"), *[("belief", "floor")] * bool(floor_help(baseline, name))]
    wanted = [address for address in at if address in stated or address.keys in urgent]
    numbers = [address for address in stated if at[address]["control"] == "number"]
    effects = _effects(baseline, numbers) if len(wanted) > _MOST_IN_FRONT else {}

    def rank(address: Address) -> tuple[Any, ...]:
        return (
            address.keys not in urgent,
            address not in stated,
            -effects.get(address, 0.0),
            address not in stated and address.keys[-1] != "confidence",
        )

    count = min(max(len(wanted), _FEWEST_IN_FRONT), _MOST_IN_FRONT)
    chosen = sorted(at, key=rank)[: count if len(at) > _MOST_IN_FRONT else None]
    # Each group keeps the file's order, so that a claim stays beside its confidence.
    front = sorted((one for one in at if one in chosen), key=lambda one: one not in wanted)
    return [
        *(at[address] | {"folds": False} for address in front),
        strike | {"folds": False},
        *(at[address] | {"folds": True} for address in at if address not in chosen),
    ]


def _is_stated(case: Case, address: Address) -> bool:
    holder = Address(address.node, address.keys[:-1]).value_in(case)
    is_written = isinstance(holder, tuple) or address.keys[-1] in holder.model_fields_set
    return is_written and address.value_in(case) is not None


def _effects(baseline: Result, addresses: Sequence[Address]) -> dict[Address, float]:
    """How far a nudge to each number, up or down, moves the top figure."""
    case, top = baseline.case, baseline.case.root
    tried = [address for address in addresses if not address.is_target]
    if not tried or top not in case.quantities or len(case.nodes) > _MOST_NODES_TO_TRY:
        return {}
    measure = headline_measure(baseline[top])
    # Two points for each number, and last the case as it stands.
    columns = {}
    try:
        for index, address in enumerate(tried):
            parameter, now = Parameter.find(case, str(address)), value_now(case, address)
            columns[parameter] = np.full(2 * len(tried) + 1, now)
            columns[parameter][2 * index : 2 * index + 2] = _nudged(parameter, now)
        template, valid = valid_points(case, columns)
        points = {parameter.address: values[valid] for parameter, values in columns.items()}
        found = evaluate_points(template, points, [top])[top].measures[measure]
    except CaseError:  # the order of the controls is no reason to go without them
        return {}
    moves = np.zeros(valid.size)
    with np.errstate(all="ignore"):
        moves[valid] = np.nan_to_num(np.abs(np.log(found / found[-1])))
    largest = moves[:-1].reshape(-1, 2).max(axis=1).round(9)  # so that dust cannot break a tie
    return dict(zip(tried, largest.tolist(), strict=True))


def _nudged(parameter: Parameter, value: float) -> Any:
    factors = np.array([1 / _NUDGE, _NUDGE])
    if parameter.kind == "probability":  # by its odds, so that near 1 it is the doubt that moves
        return value * factors / (1 - value + value * factors)
    if parameter.kind == "count":
        return value + np.array([-1, 1]) * max(1, round(value * (_NUDGE - 1)))
    return value * factors

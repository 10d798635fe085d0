"""Evaluates many variants of one case, in as few passes as its structure allows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from claimbound.analysis.parameters import with_arrays
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import TINY, Array, Numbers
from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.diagnostics import refusal
from claimbound.propagation.envelopes.tables import TooManyPoints
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.results import NodeResult
from claimbound.propagation.rules.belief import bad_models_refused
from claimbound.propagation.verdicts import (
    Measure,
    allowed_by,
    claim_level,
    meets_target,
)

# Told how many points are done, and how many there are.
Progress = Callable[[int, int], None]

LABELS = ("challenged", "chosen_prior", "rests_on", "predates")

_POINTS_IN_A_PASS = 15_000
# A search over claims holds thousands of numbers for each point.
_POINTS_IN_A_SEARCH = 256
_NUMBERS_IN_A_PASS = 4_000_000
_MANY_PARTS = 400


@dataclass(frozen=True)
class Outcomes:
    """One node's measures at each point, and the most that its target allows there."""

    measures: dict[Measure, Array]
    allowed: dict[Measure, Array]
    met: NDArray[np.bool_]

    @property
    def excesses(self) -> list[Array]:
        """The decades by which each bound passes its target."""
        return [
            np.log10(np.clip(self.measures[measure], TINY, 1 / TINY)) - np.log10(most + TINY)
            for measure, most in self.allowed.items()
        ]

    @property
    def shortfall(self) -> Any:
        """Their sum, in which decades to spare only break ties."""
        return sum(np.maximum(excess, 1e-7 * excess) for excess in self.excesses)


def evaluate_points(
    case: Case,
    columns: Mapping[Address, Array],
    names: Sequence[str],
    progress: Progress | None = None,
) -> dict[str, Outcomes]:
    """The figures of the nodes `names` at each point. Every point must make a valid case."""
    count = len(next(iter(columns.values())))
    outcomes = {name: Outcomes({}, {}, np.ones(count, bool)) for name in names}
    done = 0
    pending = list(_passes(case, columns, names))[::-1]
    while pending:
        points = pending.pop()
        varied = with_arrays(
            case, {at: _collapsed(at, values[points]) for at, values in columns.items()}
        )
        try:
            measures = measures_at(varied, names)
        except TooManyPoints:
            pending += np.array_split(points, min(points.size, 4))[::-1]
            continue
        for name, kept in outcomes.items():
            node, unit = varied.nodes[name], case.quantities[name].unit
            allowed = allowed_by(node, unit)
            for met in meets_target(node, unit, measures[name]).values():
                kept.met[points] &= met
            for into, found in ((kept.measures, measures[name]), (kept.allowed, allowed)):
                for measure, values in found.items():
                    if measure not in into:
                        into[measure] = np.full(count, np.nan)
                    into[measure][points] = values
        done += points.size
        if progress:
            progress(done, count)
    return outcomes


def measures_at(case: Case, names: Sequence[str]) -> dict[str, dict[Measure, Numbers]]:
    evaluator = Evaluator(case)
    with bad_models_refused(case):
        measures = {name: evaluator.measures(name) for name in names}
    evaluator.forget()
    return measures


def _collapsed(address: Address, values: Array) -> Any:
    if np.any(values != values[0]):
        return values
    return bool(values[0]) if address.keys == ("defeated",) else float(values[0])


def _passes(case: Case, columns: Mapping[Address, Array], names: Sequence[str]) -> Iterator[Any]:
    """Groups of points that compile to the same steps, so each gets what `evaluate` would give."""
    nodes = case.nodes
    searches = any(
        case.quantities[name].children and claim_level(nodes[name]) is not None for name in names
    )
    has_legs = any(node.has_legs for node in nodes.values())
    shaping = []
    for address, values in columns.items():
        keys, node = address.keys, nodes.get(address.node or "")
        is_level = keys[-1] in ("pfd", "rate", "claim_limit")
        if node and keys == ("confidence",):
            # What is sure to do no harm is left out of the steps.
            shaping.append(values == (0 if is_objection(node) else 1))
        elif keys == ("evidence", "failures") and has_legs:
            shaping.append(values > 0)  # only evidence that has failed reaches the other legs
        elif (
            (keys == ("defeated",) and node and node.confidence == 1)
            or (is_level and keys[:2] == ("target", "claim"))
            or (is_level and keys[0] != "target" and searches)
            or (keys[-1] == "beta" and searches)
        ):
            shaping.append(values)
    count = len(next(iter(columns.values())))
    groups = np.zeros(count, int)
    for values in shaping:
        codes = np.unique(values, return_inverse=True)[1]
        groups = np.unique(groups * (codes.max() + 1) + codes, return_inverse=True)[1]
    order = np.argsort(groups, kind="stable")
    size = _POINTS_IN_A_SEARCH if searches else _POINTS_IN_A_PASS
    size = min(size, max(_NUMBERS_IN_A_PASS // len(case.quantities), _POINTS_IN_A_SEARCH))
    if searches and len(case.quantities) > _MANY_PARTS:  # half the memory, and no slower
        size //= 2
    for group in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        yield from (group[start : start + size] for start in range(0, group.size, size))


def labels(found: NodeResult) -> dict[str, Any]:
    """What must be said beside any figure of a node."""
    written = found.to_dict()
    return {key: written[key] for key in LABELS}


def quantified(case: Case, node: str | None) -> str:
    """The node that a question is about, which must have a figure."""
    name = case.known(node)
    if name not in case.quantities:
        stated = "confidence" if case.is_plain else "belief"
        message = f"it has no figure, because no {stated} is stated at or beneath it."
        raise refusal("no-figure", message, node=name, file=case.source.file)
    return name

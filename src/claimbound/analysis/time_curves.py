"""How a node's bound moves between proof tests."""

from dataclasses import dataclass

import numpy as np

from claimbound.analysis.parameters import with_arrays
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import Array
from claimbound.propagation.clocks import PEAK
from claimbound.propagation.envelopes.tables import TooManyPoints
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.results import Result
from claimbound.propagation.worlds import World

_MOST_TESTS = 24


@dataclass(frozen=True)
class TimeCurve:
    """With every test and overhaul falling together at time 0."""

    hours: Array
    bounds: Array


def time_curve(result: Result, name: str) -> TimeCurve:
    case = result.case
    beneath = case.structure.at_or_beneath([name])
    cycles = {
        Address(other, ("proof_test", key)): cycle
        for other in beneath
        if (test := case.nodes[other].proof_test)
        for key in ("interval", "overhaul")
        if (cycle := getattr(test, key)) and (key == "interval" or test.coverage < 1)
    }
    span = min(2 * max(cycles.values()), _MOST_TESTS * min(cycles.values()))
    span = max(span, min(max(cycles.values()), 10 * span))
    tests = np.unique(
        [t for cycle in set(cycles.values()) for t in np.arange(0, span * 1.0001, cycle)]
    )
    hours = np.unique(
        np.concatenate(
            [np.linspace(0, span, 150)[1:-1], tests[:-1] + span * 1e-9, tests[1:] - span * 1e-9]
        )
    )

    def bounds_at(some: Array) -> Array:
        # A part's peak, if its tests came at its present age, is its chance of being failed now.
        evaluator = Evaluator(with_arrays(case, {at: some % cycle for at, cycle in cycles.items()}))
        try:
            step = evaluator.step(evaluator.plan.parts[name], World(None, clock=PEAK))
        except TooManyPoints:
            return np.concatenate([bounds_at(half) for half in np.array_split(some, 2)])
        return np.broadcast_to(step.mean, some.shape)

    return TimeCurve(hours, bounds_at(hours))

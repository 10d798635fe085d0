"""Finds the least demanding value of one parameter that meets the targets, or the best target."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.analysis.batch import evaluate_points
from claimbound.analysis.best_targets import TARGET_KEYS, BestTarget
from claimbound.analysis.candidates import Lattice, lattice_for
from claimbound.analysis.obstacles import what_caps
from claimbound.analysis.parameters import Parameter, at_point, valid_points
from claimbound.analysis.paths import Address
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.case.keys import FORMAT
from claimbound.diagnostics import CaseError, refusal
from claimbound.propagation.results import Result, evaluate

_MORE_IS_HARDER = {
    "demands",
    "hours",
    "confidence",
    "fault_free",
    "floor",
    "b",
    "p_fix",
    "successes",
}
_LESS_IS_HARDER = {"pfd", "rate", "claim_limit", "beta", "failures", "a", "faults", "p_accident"}
_LESS_IS_HARDER |= {"fix_months", "demands_per_hour", "projects", "interval", "repair", "overhaul"}
_MORE_IS_HARDER |= {"diagnosed", "coverage"}
_POINTS_IN_A_ROUND = 24
_DIPS_SEARCHED = 3
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Solution:
    path: str
    value: float | None
    """None if no value meets the targets."""
    neighbour: float | None
    """The next value beyond the answer, which misses them. None if there is no valid one."""
    reason: str | None
    """What caps the result, if no value meets the targets."""
    best_value: float
    """The answer, or else the value that comes nearest."""
    result: Result
    """The case evaluated at `best_value`."""
    nodes: Sequence[str]
    """Those whose targets were to be met."""
    is_least: bool
    """Whether the least value was sought, and not the greatest."""

    @property
    def reachable(self) -> bool:
        return self.value is not None

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "path": self.path,
            "reachable": self.reachable,
            "value": self.value,
            "neighbour": self.neighbour,
            "reason": self.reason,
            "best_value": self.best_value,
            "nodes": {name: self.result[name].to_dict() for name in self.nodes},
        }


def solve(case: Case, path: str, *, node: str | None = None) -> Solution:
    """Meet every target in the case or, if `node` is given, those of that node.

    For a PATH within a target, find the most demanding value at which that node's target is met.
    """
    parameter = Parameter.find(case, path)
    if not is_solvable(parameter.address):
        message = f"no value of '{path}' is the least demanding. Sweep it instead."
        raise refusal("unknown-path", message, file=case.source.file)
    if parameter.address.is_target:
        return _best_target(case, parameter, node)
    names = targets_to_meet(case, node)
    search = _Search(case, parameter, names)
    best = search.run()

    def checked(index: int) -> tuple[float, Result, bool]:
        value = parameter.plain(search.lattice.value_at(index))
        [held] = parameter.held(np.array([value]))
        result = evaluate(at_point(case, {parameter: held}))
        return value, result, all(result[name].verdict == "met" for name in names)

    # The answer and its neighbour are each evaluated afresh, as any changed case would be.
    value, result, met = checked(best)
    if not met:
        reason = what_caps(result, names, parameter.address)
        return Solution(path, None, None, reason, value, result, names, search.is_least)
    neighbour, easier = None, best - 1 if search.is_least else best + 1
    if easier in search.shortfall:
        neighbour, _, also_met = checked(easier)
        if also_met:  # the two evaluations differ by rounding, so this is the very edge
            neighbour = None
    return Solution(path, value, neighbour, None, value, result, names, search.is_least)


def targets_to_meet(case: Case, node: str | None) -> list[str]:
    names = [
        name for name in ([case.known(node)] if node else case.nodes) if case.nodes[name].target
    ]
    if not names:
        raise refusal(
            "no-target", "there is no target to meet. Add one.", node=node, file=case.source.file
        )
    return names


def _best_target(case: Case, parameter: Parameter, node: str | None) -> Solution:
    name, path = case.known(parameter.address.node), parameter.path
    if node and case.known(node) != name:
        message = (
            f"'{path}' is part of the target of {name}, so it cannot help {node} to meet its own."
        )
        raise refusal("bad-option", message, file="--node")
    search = BestTarget(case, parameter)
    best, beyond, part_is_met = search.run()
    best, result = parameter.plain(best), evaluate(at_point(case, {parameter: best}))
    if result[name].verdict != "met":
        reason = what_caps(result, [name], parameter.address)
        if part_is_met:
            reason = f"{name} misses another part of its target, whatever this one is. {reason}"
        return Solution(path, None, None, reason, best, result, [name], search.is_least)
    if beyond is not None:
        is_met = evaluate(at_point(case, {parameter: beyond}))[name].verdict == "met"
        beyond = None if is_met else parameter.plain(beyond)
    return Solution(path, best, beyond, None, best, result, [name], search.is_least)


def is_solvable(address: Address) -> bool:
    """Whether it is known which way the value becomes less demanding."""
    known = TARGET_KEYS if address.is_target else _MORE_IS_HARDER | _LESS_IS_HARDER
    return address.keys[-1] in known


def _more_is_harder(case: Case, address: Address) -> bool:
    keys = address.keys
    if address.node is None:  # the mission
        return False
    # It is harder to defend a smaller chance that an objection is right, or to excuse more failures.
    is_reversed = "excused" in keys or (
        keys[0] == "confidence" and is_objection(case.nodes[address.node])
    )
    return (keys[-1] in _MORE_IS_HARDER) != is_reversed


class _Search:
    """Scans the whole range before narrowing, since with failures a bound can dip and rise again."""

    def __init__(self, case: Case, parameter: Parameter, names: Sequence[str]) -> None:
        self._case, self._parameter, self._names = case, parameter, names
        self.is_least = _more_is_harder(case, parameter.address)
        self.lattice: Lattice = lattice_for(parameter.kind)
        self.shortfall: dict[int, float] = {}
        """How far each valid index tried is from the targets."""
        self._met: set[int] = set()
        self._tried: set[int] = set()

    def run(self) -> int:
        """The least demanding index that meets the targets, or else the one that comes nearest."""
        self._try([*self.lattice.coarse, *self._stated_indices()])
        for dip in self._dips():
            while not self._met.intersection(around := self._around(dip)) and self._fill(
                around[0], around[-1]
            ):
                dip = min(
                    (k for k in self.shortfall if around[0] <= k <= around[-1]),
                    key=self.shortfall.__getitem__,
                )
        while self._met:
            best = min(self._met) if self.is_least else max(self._met)
            around = self._around(best)
            if not (self._fill(around[0], best) if self.is_least else self._fill(best, around[-1])):
                return best
        nearest = min(self.shortfall.values())
        near = [
            index for index, shortfall in self.shortfall.items() if shortfall <= nearest + _ROUNDING
        ]
        makes_no_difference = len(near) == len(self.shortfall)
        if makes_no_difference and self._parameter.address.keys[-1] == "confidence":
            # With its own doubt removed, what is left to blame is what really holds the figure.
            return max(near) if self.is_least else min(near)
        if makes_no_difference and (as_stated := self._index_as_stated()) in near:
            return as_stated
        return min(near) if self.is_least else max(near)

    def _index_as_stated(self) -> int:
        value = self._parameter.address.value_in(self._case)
        is_number = isinstance(value, int | float)
        return self.lattice.index_below(value / self._parameter.scale) if is_number else -1

    def _stated_indices(self) -> list[int]:
        """The numbers of the same node bound what is coherent, and may leave a narrow gap."""
        node = self._case.nodes.get(self._parameter.address.node or "")
        stated = [self._parameter.address.value_in(self._case)]
        if node and isinstance(node.belief, WorstCaseBelief):
            stated += [node.belief.floor, node.belief.stated_fault_free()]
            stated += [number for claim in node.belief.stated_claims for number in claim]
        if node and node.evidence and node.evidence.excused:
            stated += [node.evidence.failures, node.evidence.excused.failures]
        if node and node.proof_test:
            stated += [node.proof_test.interval, node.proof_test.overhaul]
        numbers = [x / self._parameter.scale for x in stated if isinstance(x, int | float)]
        below = [self.lattice.index_below(x) for x in numbers]
        return [min(index + step, self.lattice.coarse[-1]) for index in below for step in (0, 1)]

    def _dips(self) -> list[int]:
        """The deepest local minima among the indices less demanding than any that meets the targets."""
        order = sorted(self.shortfall, reverse=not self.is_least)
        shortfall = [math.inf, *(self.shortfall[index] for index in order), math.inf]
        first_met = next((k for k, index in enumerate(order) if index in self._met), len(order))
        dips = [
            order[k]
            for k in range(first_met)
            if shortfall[k] - _ROUNDING > shortfall[k + 1] <= shortfall[k + 2]
        ]
        return sorted(dips, key=self.shortfall.__getitem__)[:_DIPS_SEARCHED]

    def _around(self, index: int) -> list[int]:
        tried = sorted(self._tried)
        position = tried.index(index)
        return tried[max(position - 1, 0) : position + 2]

    def _fill(self, low: int, high: int) -> bool:
        """Try some indices between these, and say whether any was new."""
        steps = range(1, _POINTS_IN_A_ROUND)
        return self._try(low + (high - low) * step // _POINTS_IN_A_ROUND for step in steps)

    def _try(self, indices: Iterable[int]) -> bool:
        new = sorted(set(indices) - self._tried)
        if not new:
            return False
        self._tried.update(new)
        values = self._parameter.held(np.array([self.lattice.value_at(index) for index in new]))
        try:
            template, valid = valid_points(self._case, {self._parameter: values})
        except CaseError:
            if not self.shortfall:
                raise
            return True
        outcomes = evaluate_points(
            template, {self._parameter.address: values[valid]}, self._names
        ).values()
        kept = np.array(new)[valid]
        self.shortfall.update(
            zip(
                kept.tolist(), np.sum([o.shortfall for o in outcomes], axis=0).tolist(), strict=True
            )
        )
        self._met.update(kept[np.all([outcome.met for outcome in outcomes], axis=0)].tolist())
        return True

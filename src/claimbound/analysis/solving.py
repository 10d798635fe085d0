"""Finds the least demanding value of one parameter that meets the targets, or the best target."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.analysis.batch import Progress
from claimbound.analysis.best_targets import TARGET_KEYS, BestTarget
from claimbound.analysis.obstacles import what_caps
from claimbound.analysis.parameters import Parameter, at_point
from claimbound.analysis.paths import Address
from claimbound.analysis.searching import Search, has_direction
from claimbound.case.case import Case
from claimbound.case.keys import FORMAT
from claimbound.diagnostics import refusal
from claimbound.propagation.results import Result, evaluate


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


def solve(
    case: Case, path: str, *, node: str | None = None, progress: Progress | None = None
) -> Solution:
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
    search = Search(case, parameter, names, progress)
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
    return address.keys[-1] in TARGET_KEYS if address.is_target else has_direction(address)

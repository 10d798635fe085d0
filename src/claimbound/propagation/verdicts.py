"""Compares bounds with targets."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import DUST, Numbers, complement
from claimbound.case.beliefs import chance
from claimbound.case.keys import Node
from claimbound.propagation.envelopes.claim_grids import grid_for
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.rules.step import Step

Measure = Literal["pfd", "rate", "mission_failure", "doubt"]
MEASURES: tuple[Measure, ...] = ("pfd", "rate", "mission_failure", "doubt")
Verdict = Literal["met", "not-met", "no-target"]


def claim_level(node: Node) -> float | None:
    """The level of the node's `target.claim`."""
    return node.target.claim.level if node.target and node.target.claim else None


def measures_of(
    step: Step, level: float | None, grid: Grid | None = None
) -> dict[Measure, Numbers]:
    """The measures that apply. `level` is that of the claim whose doubt is wanted."""
    measures: dict[Measure, Numbers] = {step.part.unit: step.mean}
    if step.mission is not None:
        measures["mission_failure"] = step.mission
    if level is not None:
        measures["doubt"] = step.envelope(grid or grid_for(step.part, level)).at(level)
    return measures


def allowed_by(node: Node) -> dict[Measure, Numbers]:
    """The most that each measure may be. Survival and confidence are judged on the small side."""
    target = node.target
    allowed: dict[Measure, Numbers] = {}
    if target and target.level_unit:
        allowed[target.level_unit] = target.level
    if target and target.survival is not None:
        allowed["mission_failure"] = complement(target.survival)
    if target and target.claim:
        allowed["doubt"] = complement(chance(target.claim.confidence))
    return allowed


def meets(bound: Numbers, allowed: Numbers) -> Numbers:
    return np.less_equal(bound, allowed * (1 + DUST))


def meets_all(measures: Mapping[Measure, Numbers], allowed: Mapping[Measure, Numbers]) -> Numbers:
    met = np.True_
    for measure, most in allowed.items():
        met = met & meets(measures[measure], most)
    return met

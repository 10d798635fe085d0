"""Compares bounds with targets."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import DUST, Numbers, Unit, complement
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


def allowed_by(node: Node, unit: Unit) -> dict[Measure, Numbers]:
    """The most that each measure may be. Survival and confidence are judged on the small side."""
    target = node.target
    allowed: dict[Measure, Numbers] = {}
    if target and target.level_unit:
        allowed[target.level_unit] = target.level
    if target and target.sil is not None:
        allowed[unit] = np.minimum(allowed.get(unit, np.inf), sil_limit(target.sil, unit))
    if target and target.survival is not None:
        allowed["mission_failure"] = complement(target.survival)
    if target and target.claim:
        allowed["doubt"] = complement(chance(target.claim.confidence))
    if target and target.confidence is not None:
        allowed["doubt"] = complement(target.confidence)
    return allowed


def sil_limit(sil: Numbers, unit: Unit) -> Numbers:
    """The pfd, or the rate an hour, that a safety integrity level must stay below (IEC 61508-1)."""
    return 1 / 10.0 ** (sil if unit == "pfd" else sil + 4)


def meets_target(
    node: Node, unit: Unit, measures: Mapping[Measure, Numbers]
) -> dict[Measure, Numbers]:
    """Whether each part of the node's target is met."""
    met = {
        measure: np.less_equal(measures[measure], most * (1 + DUST))
        for measure, most in allowed_by(node, unit).items()
    }
    if node.target and node.target.sil is not None:
        # The limit itself belongs to the level beneath.
        met[unit] = met[unit] & (measures[unit] < sil_limit(node.target.sil, unit) * (1 - DUST))
    return met

"""Compares bounds with targets."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from claimbound.bounds.arithmetic import CEILING, DUST, Numbers, Unit, complement
from claimbound.case.beliefs import chance
from claimbound.case.keys import Node
from claimbound.propagation.figures import Figures
from claimbound.propagation.levels import claim_level

Measure = Literal["pfd", "rate", "mission_failure", "doubt"]
MEASURES: tuple[Measure, ...] = ("pfd", "rate", "mission_failure", "doubt")
Verdict = Literal["met", "not-met", "no-target"]


def measures_of(figures: Figures, unit: Unit, level: float | None) -> dict[Measure, Numbers]:
    """The measures that apply. `level` is that of the claim whose doubt is wanted."""
    measures: dict[Measure, Numbers] = {unit: figures.mean}
    if figures.mission is not None:
        measures["mission_failure"] = figures.mission
    if level is not None:
        measures["doubt"] = figures.doubt.at(level) if level < CEILING[unit] else 0.0
    return measures


def node_measures(node: Node, figures: Figures, unit: Unit) -> dict[Measure, Numbers]:
    return measures_of(figures, unit, claim_level(node))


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

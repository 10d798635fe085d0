"""What an evaluation returns."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from claimbound.bounds.arithmetic import Unit
from claimbound.bounds.doubt import solve_doubt
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.growth_beliefs import GrowthBelief
from claimbound.case.keys import FORMAT
from claimbound.case.structure import closure
from claimbound.collector import collector_paused
from claimbound.diagnostics import Diagnostic
from claimbound.propagation.cautions import cautions
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.parts import Leaf, Updated
from claimbound.propagation.rules.belief import SolvedBelief, bad_models_refused
from claimbound.propagation.verdicts import (
    MEASURES,
    Measure,
    Verdict,
    allowed_by,
    claim_level,
    meets_target,
)

# (value, mass) pairs, in rising order of value.
Prior = tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class TargetCheck:
    """One part of a target. For survival and confidence, `allowed` is 1 minus the target."""

    measure: Measure
    allowed: float
    bound: float
    met: bool


@dataclass(frozen=True, slots=True)
class NodeResult:
    """A node's bounds. One that does not apply is None, and an unbounded rate is infinite."""

    pfd: float | None = None
    rate: float | None = None
    mission_failure: float | None = None
    doubt: float | None = None
    """The chance that the node's `target.claim` is false or, with no pfd in the case, that it is itself."""
    targets: tuple[TargetCheck, ...] = ()
    challenged: bool = False
    """Whether an undefeated challenge stands against this node or anything that it rests on, a
    pinned file there is missing or has changed, or a failure was seen in a whole that it is part of."""
    chosen_prior: bool = False
    """Whether the figures rest on a chosen prior or a fitted model, and so are not worst cases."""
    worst_priors: Mapping[Measure, Prior] = field(default_factory=dict)
    """For a belief, the prior behind each bound, before limits and assumptions are applied."""
    predates: tuple[str, ...] = ()
    """The nodes above it whose tests its figures do not reflect."""
    rests_on: tuple[str, ...] = ()
    """Which of the two: "chosen prior", "fitted model", or both."""

    @property
    def unit(self) -> Unit | None:
        return "pfd" if self.pfd is not None else "rate" if self.rate is not None else None

    @property
    def mean(self) -> float | None:
        """The pfd or the rate, whichever the node has."""
        return self.rate if self.pfd is None else self.pfd

    @property
    def verdict(self) -> Verdict:
        if not self.targets:
            return "no-target"
        return "met" if all(check.met for check in self.targets) else "not-met"

    def to_dict(self) -> dict[str, Any]:
        return {
            **{measure: finite(getattr(self, measure)) for measure in MEASURES},
            "verdict": self.verdict,
            "unit": self.unit,
            "challenged": self.challenged,
            "chosen_prior": self.chosen_prior,
            "rests_on": list(self.rests_on),
            "predates": list(self.predates),
            "targets": [
                {"measure": c.measure, "allowed": c.allowed, "bound": finite(c.bound), "met": c.met}
                for c in self.targets
            ],
            "worst_priors": {
                measure: [{"value": value, "mass": mass} for value, mass in prior]
                for measure, prior in self.worst_priors.items()
            },
        }


class Result(Mapping[str, NodeResult]):
    """Maps every node's id to its `NodeResult`."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.evaluator = Evaluator(case)
        parts = self.evaluator.plan.parts
        with bad_models_refused(case):
            self.steps = dict(zip(parts, self.evaluator.steps(parts.values()), strict=True))
            self._bounds = {name: self.evaluator.measures(name) for name in parts}
        self.diagnostics: tuple[Diagnostic, ...] = cautions(case, self.evaluator)
        """The case's warnings, and those that its figures raise."""
        above = case.structure.at_or_above
        self._challenged = above(c.target for c in case.structure.challenges if c.stands)
        self.broken_pins = _above_broken_pins(case)
        self._challenged.update(self.broken_pins)
        plan = self.evaluator.plan
        for name, beneath in plan.spillover.beneath.items():
            whole = plan.own_rule_of(name)
            if not isinstance(whole, Updated) or whole.seen().failures:
                self._challenged |= beneath
        chosen = {name for name, n in case.nodes.items() if n.belief and n.belief.chosen_prior}
        fitted = {name for name in chosen if isinstance(case.nodes[name].belief, GrowthBelief)}
        self._resting_on = {"chosen prior": above(chosen - fitted), "fitted model": above(fitted)}
        self._nodes: dict[str, NodeResult] = {}

    def __getitem__(self, name: str) -> NodeResult:
        if name not in self._nodes:
            self._nodes[name] = self._node_result(name)
        return self._nodes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.case.nodes)

    def __len__(self) -> int:
        return len(self.case.nodes)

    def __repr__(self) -> str:
        return f"<Result of {self.case.title!r}: {self.verdict}>"

    def _repr_html_(self) -> str:
        from claimbound.render.notebook import result_html  # notebooks look for this method here

        return result_html(self)

    @cached_property
    def targeted(self) -> tuple[str, ...]:
        """The nodes that have a target, the root first."""
        names = [name for name, node in self.case.nodes.items() if node.target]
        return tuple(sorted(names, key=self.case.root.__ne__))

    @property
    def verdict(self) -> Verdict:
        """Met only if every target in the case is."""
        verdicts = {self[name].verdict for name in self.targeted}
        return "not-met" if "not-met" in verdicts else "met" if verdicts else "no-target"

    @property
    def challenged(self) -> bool:
        return any(self[name].challenged for name in (self.case.root, *self.targeted))

    def to_dict(self) -> dict[str, Any]:
        """What `evaluate --json` prints."""
        return {
            "format": FORMAT,
            "root": self.case.root,
            "verdict": self.verdict,
            "challenged": self.challenged,
            "nodes": {name: result.to_dict() for name, result in self.items()},
            "diagnostics": [diagnostic.to_dict() for diagnostic in self.diagnostics],
        }

    def _node_result(self, name: str) -> NodeResult:
        node, challenged = self.case.nodes[name], name in self._challenged
        if name not in self.steps:
            return NodeResult(challenged=challenged)
        bounds = {measure: float(value) for measure, value in self._bounds[name].items()}
        unit = self.case.quantities[name].unit
        met = meets_target(node, unit, bounds)
        rests_on = tuple(what for what, names in self._resting_on.items() if name in names)
        return NodeResult(
            pfd=bounds.get("pfd"),
            rate=bounds.get("rate"),
            mission_failure=bounds.get("mission_failure"),
            doubt=bounds.get("doubt"),
            targets=tuple(
                TargetCheck(measure, float(most), bounds[measure], bool(met[measure]))
                for measure, most in allowed_by(node, unit).items()
            ),
            challenged=challenged,
            chosen_prior=bool(rests_on),
            rests_on=rests_on,
            worst_priors=self._worst_priors(name),
            predates=tuple(
                w for w, some in self.evaluator.plan.spillover.beneath.items() if name in some
            ),
        )

    def _worst_priors(self, name: str) -> dict[Measure, Prior]:
        leaf = self.evaluator.plan.own_rule_of(name)
        if not (isinstance(leaf, Leaf) and isinstance(leaf.model, WorstCaseBelief)):
            return {}
        belief = self.evaluator.belief(leaf)
        assert isinstance(belief, SolvedBelief)
        found: dict[Measure, tuple[list[float], list[float]]] = {}
        if math.isfinite(belief.mean):
            found[leaf.unit] = belief.worst_prior("mean")
        if belief.mission is not None:
            found["mission_failure"] = belief.worst_prior("mission")
        if (
            level := claim_level(self.case.nodes[name])
        ) is not None and leaf.unit == self.case.quantities[name].unit:
            worst = solve_doubt(leaf.model.priors(leaf.unit), belief.seen, level)
            found["doubt"] = (worst.values.tolist(), worst.masses.tolist())
        priors = {measure: _merged(*points) for measure, points in found.items()}
        return {measure: prior for measure, prior in priors.items() if prior}


def evaluate(case: Case) -> Result:
    """Bound every quantified node of the case, and judge its targets."""
    with collector_paused():
        return Result(case)


def as_result(case: Case | Result) -> Result:
    return case if isinstance(case, Result) else evaluate(case)


def _above_broken_pins(case: Case) -> dict[str, list[str]]:
    """The broken pins that each node rests on. Challenges count: one may have dismissed an objection."""
    aims: dict[str, list[str]] = {}
    for challenge in case.structure.challenges:
        aims.setdefault(challenge.source, []).append(challenge.target)
    found: dict[str, list[str]] = {}
    for pinned in case.broken_pins:
        for name in closure([pinned], lambda one: case.structure.parents[one] + aims.get(one, [])):
            found.setdefault(name, []).append(pinned)
    return found


def finite(value: float | None) -> float | None:
    """Strict JSON has no infinity."""
    return value if value is not None and math.isfinite(value) else None


def _merged(values: list[float], masses: list[float]) -> Prior:
    merged: dict[float, float] = {}
    for value, mass in zip(values, masses, strict=True):
        if mass > 0 and not math.isnan(value):
            merged[value] = merged.get(value, 0.0) + mass
    return tuple(sorted(merged.items()))

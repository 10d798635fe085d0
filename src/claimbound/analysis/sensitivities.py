"""What the top figure depends on."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from claimbound.analysis.batch import Progress, evaluate_points, labels, quantified
from claimbound.analysis.changes import edited
from claimbound.analysis.paths import Address
from claimbound.analysis.variations import Edits, ItemKind, Variation, items_beneath
from claimbound.case.beliefs import chance
from claimbound.case.case import Case
from claimbound.case.document import NOWHERE
from claimbound.case.keys import FORMAT
from claimbound.propagation.results import NodeResult, Result, evaluate, finite
from claimbound.propagation.verdicts import Measure

VARIATIONS: tuple[Variation, ...] = ("struck_out", "doubt_times_10", "perfect", "one_more_failure")
# Few enough that most subsystems in a pass keep their single values.
_VARIANTS_IN_A_PASS = 256


@dataclass(frozen=True)
class Effect:
    changes: Mapping[str, Any]
    """As `claimbound.change` takes them."""
    value: float
    ratio: float
    """To the baseline. It may be 0 or infinite."""
    breaks: tuple[str, ...]
    """The nodes whose targets were met, and now are not."""


@dataclass(frozen=True)
class Influence:
    node: str
    kind: ItemKind
    effects: Mapping[Variation, Effect]


@dataclass(frozen=True)
class Sensitivity:
    node: str
    measure: Measure
    baseline: Result
    items: Sequence[Influence]
    """The most influential first."""

    @property
    def value(self) -> float:
        return float(getattr(self.baseline[self.node], self.measure))

    @property
    def critical(self) -> list[str]:
        """The items whose loss alone breaks a target."""
        lost = (item.node for item in self.items if item.effects["struck_out"].breaks)
        return list(dict.fromkeys(lost))

    def to_dict(self) -> dict[str, Any]:
        def described(effect: Effect | None) -> dict[str, Any] | None:
            if effect is None:
                return None
            figures = {"value": finite(effect.value), "ratio": finite(effect.ratio)}
            return figures | {"breaks": list(effect.breaks), "changes": dict(effect.changes)}

        return {
            "format": FORMAT,
            "node": self.node,
            "measure": self.measure,
            "baseline": finite(self.value),
            **labels(self.baseline[self.node]),
            "critical": self.critical,
            "items": [
                {"node": item.node, "kind": item.kind}
                | {v: described(item.effects.get(v)) for v in VARIATIONS}
                for item in self.items
            ],
        }


def sensitivity(
    case: Case, *, node: str | None = None, progress: Progress | None = None
) -> Sensitivity:
    """Strike out, doubt and perfect each item that bears on the node, in turn."""
    top, baseline = quantified(case, node), evaluate(case)
    measure = headline_measure(baseline[top])
    before = getattr(baseline[top], measure)
    met = [name for name in baseline.targeted if baseline[name].verdict == "met"]
    items = list(items_beneath(case, top))
    variants = [edits for item in items for edits in item.variations.values()]
    effects: dict[int, Effect] = {}
    for edits, value, breaks in _evaluated(case, variants, top, measure, met):
        changes = {str(address): given for address, given in edits.items()}
        effects[id(edits)] = Effect(changes, value, ratio(value, before), breaks)
        if progress:
            progress(len(effects), len(variants))
    influences = [
        Influence(item.node, item.kind, {v: effects[id(e)] for v, e in item.variations.items()})
        for item in items
    ]
    return Sensitivity(top, measure, baseline, sorted(influences, key=_rank))


def headline_measure(found: NodeResult) -> Measure:
    """The first finite figure that has a target, or else the first finite figure."""
    if found.unit is None:  # a plain claim
        return "doubt"
    measures: list[Measure] = [
        *(check.measure for check in found.targets),
        found.unit,
        "mission_failure",
    ]
    return next((m for m in measures if finite(getattr(found, m)) is not None), found.unit)


def ratio(after: float, before: float) -> float:
    return 1.0 if after == before else after / before if before else math.inf


def _rank(item: Influence) -> tuple[Any, ...]:
    def size(variation: Variation) -> float:
        effect = item.effects.get(variation)
        return float(f"{effect.ratio:.9g}") if effect else 1.0  # so that dust cannot break a tie

    return (-size("struck_out"), -size("doubt_times_10"), size("perfect"), item.node)


def _evaluated(
    case: Case, variants: Sequence[Edits], top: str, measure: Measure, met: Sequence[str]
) -> Iterator[tuple[Edits, float, tuple[str, ...]]]:
    numeric = []
    for edits in variants:
        if any(isinstance(value, Mapping) for value in edits.values()):
            result = evaluate(edited(case, {at: (value, NOWHERE) for at, value in edits.items()}))
            yield (
                edits,
                getattr(result[top], measure),
                tuple(n for n in met if result[n].verdict != "met"),
            )
        else:
            numeric.append(edits)
    for start in range(0, len(numeric), _VARIANTS_IN_A_PASS):
        some = numeric[start : start + _VARIANTS_IN_A_PASS]
        columns: dict[Address, Any] = {}
        for index, edits in enumerate(some):
            for address, value in edits.items():
                if address not in columns:
                    columns[address] = np.full(len(some), float(chance(address.value_in(case))))
                columns[address][index] = value
        outcomes = evaluate_points(case, columns, list(dict.fromkeys([top, *met])))
        broken = ~np.array([outcomes[name].met for name in met], bool).reshape(len(met), len(some))
        for index, edits in enumerate(some):
            breaks = tuple(met[k] for k in np.flatnonzero(broken[:, index]).tolist())
            yield edits, float(outcomes[top].measures[measure][index]), breaks

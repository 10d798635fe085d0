"""The classical measures of importance. They mean something only where the top figure is exact."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from claimbound.bounds.arithmetic import Array
from claimbound.case.case import Case
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.parts import Event, Gate, InContext, Leaf, Part, Updated, at_or_beneath
from claimbound.propagation.results import Result, finite
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.step import Step
from claimbound.propagation.worlds import World

_MOST_NUMBERS = 4_000_000
# A smaller difference between two figures has lost too many digits.
_RESOLUTION = 1e-10


@dataclass(frozen=True)
class Importance:
    birnbaum: float | None
    criticality: float | None
    risk_achievement_worth: float | None
    risk_reduction_worth: float | None


class _Known(Outright):
    def is_uncertain(self) -> bool:
        return False  # only the mean is wanted, so no envelope is


class _WithFigures(Evaluator):
    """Takes the figures of the lowest parts as given."""

    def __init__(self, case: Case, figures: Mapping[tuple[type, str], Array]) -> None:
        super().__init__(case)
        self._figures = figures

    def _derive(self, part: Part, world: World) -> Step:
        if (key := (type(part), part.name)) in self._figures and not part.itself & world.fixed:
            return _Known(part, (), self._figures[key])
        return super()._derive(part, world)


def why_no_importance(result: Result, top: Part) -> str | None:
    parts = sorted(at_or_beneath(top), key=lambda part: -part.position)
    for part in parts:
        if flaw := _inexactness(part, result):
            return f"the figure is a bound, and not exact: {part.name} {flaw}"
    if 2 * len(parts) * sum(not part.children for part in parts) > _MOST_NUMBERS:
        return "there are too many parts. Ask about a node lower down"
    return None


def _inexactness(part: Part, result: Result) -> str | None:
    flaws = {
        "is a rate": part.unit == "rate",
        "has a claim limit": part.limit is not None,
        "is defeated": part.children and part.defeated,
        "is updated by evidence on a whole": isinstance(part, Updated) or part.caveat,
        "is too large to solve": part.name in result.evaluator.routes.formulas.too_large,
    }
    if isinstance(part, InContext):
        flaws["has doubts that may go with other losses"] = (
            len(part.events) > 1 or part.core.beneath or result.case.is_plain
        )
    if isinstance(part, Gate):
        flaws |= {
            "is proof-tested": part.proof_test,
            "has legs": part.legs,
            "has identical copies": part.copies > 1,
            "has a beta factor": part.beta,
            "is not independent": len(part.children) > 1 and part.dependence != "independent",
        }
    flaws["rests on a doubted `assuming`"] = part.doubted
    return next((flaw for flaw, applies in flaws.items() if applies), None)


def importances(
    result: Result, top: Part, parts: Sequence[Part], all_sets: Sequence[tuple[int, ...]] | None
) -> list[Importance]:
    """One for each part, from one pass with each in turn perfect, and then failed."""
    own = [float(result.evaluator.step(part).mean) for part in parts]
    count, whole = len(parts), float(result.evaluator.step(top).mean)
    table = np.repeat(np.array(own)[:, np.newaxis], 2 * count, axis=1)
    each = np.arange(count)
    table[each, each], table[each, each + count] = 0.0, 1.0
    assert all(isinstance(part, Leaf | Event) for part in parts)
    varied = _WithFigures(
        result.case, {(type(part), part.name): row for part, row in zip(parts, table, strict=True)}
    )
    same_top = varied.plan.all_parts[top.position]
    perfect, failed = np.broadcast_to(varied.step(same_top).mean, 2 * count).reshape(2, count)
    varied.forget()
    birnbaum = failed - perfect
    if unresolved := set(np.flatnonzero(birnbaum < _RESOLUTION * failed).tolist()):
        # The sum over its cut sets bounds such a part's from above, and subtracts nothing.
        birnbaum[list(unresolved)] = np.nan if all_sets is None else 0.0
        for members in all_sets or ():
            for k in unresolved.intersection(members):
                added = birnbaum[k] + prod(own[other] for other in members if other != k)
                birnbaum[k] = min(added, _RESOLUTION * failed[k])
    with np.errstate(all="ignore"):
        columns = birnbaum, birnbaum * own / whole, failed / whole, whole / perfect
    return [Importance(*map(finite, row)) for row in np.column_stack(columns).tolist()]

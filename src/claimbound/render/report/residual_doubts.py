"""The register of residual doubts: every chance, stated or implied, that the argument is wrong."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from claimbound.analysis.paths import Address
from claimbound.analysis.sensitivities import Sensitivity
from claimbound.bounds.arithmetic import complement
from claimbound.case.beliefs import chance
from claimbound.case.case import Case
from claimbound.case.derived_beliefs import NoWorseThan
from claimbound.case.doubts import is_objection
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Paragraph, Table
from claimbound.render.wording import phrases, registers
from claimbound.render.wording.phrases import listed
from claimbound.render.wording.rounding import approximate, bound

_KINDS = {"goal": "claim", "strategy": "step", "solution": "evidence"}


class _Doubt(NamedTuple):
    name: str
    kind: str
    chance: float
    effect: str
    stated_at: Address | None = None


def residual_doubts(result: Result, within: Collection[str], ranking: Sensitivity | None) -> Table:
    """Largest first. `Cost` is left out if the ranking gives none."""
    doubts = sorted(_doubts(result, within), key=lambda doubt: -doubt.chance)
    costs = _costs(ranking) if ranking and 0 < ranking.value < math.inf else {}
    rows = [
        (
            doubt.name,
            result.case.nodes[doubt.name].text,
            doubt.kind,
            bound(doubt.chance, 6),
            doubt.effect,
            costs.get(str(doubt.stated_at), ""),
        )
        for doubt in doubts
    ]
    header = ("Id", "Statement", "Kind", "Doubt", "Where it acts", "Cost")
    width = len(header) - (not any(row[-1] for row in rows))
    return Table(header[:width], [row[:width] for row in rows])


def key_to(table: Table, top: str) -> Paragraph:
    text = (
        "A doubt is the chance that a statement is false or, for an objection, that it is right."
        " Each is one event, wherever it acts."
    )
    if "Cost" in table.header:
        text += (
            f" Its cost is the share of the bound at {top} that would go if it alone were removed, so"
            " costs need not add up to 100%. A blank was not worked out."
        )
    return Paragraph(text)


def _doubts(result: Result, within: Collection[str]) -> Iterator[_Doubt]:
    case, plan = result.case, result.evaluator.plan
    objecting = {challenge.source for challenge in case.structure.challenges if challenge.stands}
    unnumbered = registers.wholly_in_doubt(case, within)
    defeats: dict[str, list[str]] = {}
    for name in case.quantities:
        for defeated in plan.defeats(name):
            defeats.setdefault(defeated, []).append(name)
    for name, node in case.nodes.items():
        if name not in within:
            continue
        kind = _KINDS.get(node.type, node.type)
        if name in unnumbered:
            yield _Doubt(name, f"{kind} with no number", 1.0, _fails_in(case, unnumbered[name]))
        elif name in defeats:
            what = f"defeated {kind}" if node.defeated else f"{kind} with a defeated link"
            yield _Doubt(name, what, 1.0, f"{listed(defeats[name])} would {_fail(case)}")
        elif name in plan.doubts and (name in objecting or not node.challenges):
            kind = "objection" if is_objection(node) else "defeated " * node.defeated + kind
            at = Address(name, ("confidence",))
            yield _Doubt(name, kind, float(plan.doubts[name]), _effect(case, name), at)
        if isinstance(belief := node.belief, NoWorseThan):
            yield _Doubt(
                name,
                f"no worse than {belief.predecessor}",
                float(complement(chance(belief.confidence))),
                f"the record of {belief.predecessor} would not carry over to {name}",
                Address(name, ("belief", "confidence")),
            )


def _effect(case: Case, name: str) -> str:
    parents = [other for other in case.structure.parents[name] if other in case.quantities]
    if name in case.quantities and parents:
        return _fails_in(case, parents)
    return phrases.if_false(case, name)


def _fails_in(case: Case, parents: list[str]) -> str:
    return f"it counts as {'false' if case.is_plain else 'failed'} in {listed(parents)}"


def _fail(case: Case) -> str:
    return "be in doubt" if case.is_plain else "fail outright"


def _costs(ranking: Sensitivity) -> dict[str, str]:
    """By path, for each number that the ranking made perfect by itself."""
    perfect = (item.effects.get("perfect") for item in ranking.items)
    return {
        path: _percentage(1 - effect.ratio)
        for effect in perfect
        if effect and len(effect.changes) == 1
        for path in effect.changes
    }


def _percentage(share: float) -> str:
    if share < 1e-9:
        return "none"
    if share < 0.001:
        return "< 0.1%"
    return "> 99.9%" if 0.999 < share < 1 else f"{approximate(100 * share, 3)}%"

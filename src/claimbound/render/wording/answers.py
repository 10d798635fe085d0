"""The answers to what-if questions, as content."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from claimbound.analysis.differences import Difference
from claimbound.analysis.scenarios import WhatIf
from claimbound.analysis.sensitivities import VARIATIONS, Effect, Sensitivity, ratio
from claimbound.analysis.solving import Solution
from claimbound.analysis.sweeps import Sweep
from claimbound.propagation.results import NodeResult, Result
from claimbound.propagation.verdicts import MEASURES, Measure
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import MEASURE_NAMES, listed
from claimbound.render.wording.registers import targets
from claimbound.render.wording.rounding import approximate, bound, stated

VARIATION_NAMES = dict(
    zip(VARIATIONS, ("Struck out", "Doubt × 10", "Perfect", "One more failure"), strict=True)
)
_TARGETS_IN_A_TABLE = 2
_VERDICTS = {"met": "met", "not-met": "NOT MET", "no-target": "", "invalid": "invalid"}


def factor(value: float) -> str:
    return "× ∞" if math.isinf(value) else f"× {approximate(value, 3)}"


def caveats(name: str, found: NodeResult) -> list[str]:
    return [f"An open challenge stands against {name}."] * found.challenged + [
        f"Each figure of {name} {phrases.CHOSEN_PRIOR}."
    ] * found.chosen_prior


def what_if_content(answer: WhatIf, node: str | None = None) -> Iterator[Block]:
    baseline = answer.baseline
    results = [("baseline", baseline), *answer.scenarios.items()]
    top = baseline.case.known(node)
    # Each figure is headed by its target in the first result that has one.
    columns: dict[tuple[str, Measure], str] = {}
    for _, result in results:
        for name in result.targeted:
            for check in result[name].targets if node in (None, name) else ():
                wanted = phrases.target(result.case.nodes[name], check.measure)
                columns.setdefault((name, check.measure), wanted)
    if (unit := baseline[top].unit) and all(name != top for name, _ in columns):
        columns = {(top, unit): MEASURE_NAMES[unit], **columns}
    keys = list(columns)
    for start in range(0, len(keys), _TARGETS_IN_A_TABLE):
        some = keys[start : start + _TARGETS_IN_A_TABLE]
        header = ["Scenario", *(f"{name}: {columns[name, measure]}" for name, measure in some)]
        rows = [
            [title, *(_cell(result, baseline, *key, columns[key]) for key in some)]
            for title, result in results
        ]
        yield Table(header, rows)

    flips = [
        f"{scenario}: " + listed(f"{name} is now {phrases.verdict(result[name])}" for name in names)
        for scenario, result in answer.scenarios.items()
        if (names := answer.flips(scenario))
    ]
    yield Paragraph("Verdicts that flip:" if flips else "No verdict flips.", strong=True)
    if flips:
        yield Bullets(flips)


def _cell(result: Result, baseline: Result, name: str, measure: Measure, heading: str) -> str:
    found = result[name]
    value, before = getattr(found, measure), getattr(baseline[name], measure)
    if value is None:
        return "none"
    parts = [phrases.shown(measure, value)]
    if result is not baseline and before is not None:
        of = {"mission_failure": "failure ", "doubt": "doubt "}.get(measure, "")
        parts[0] += f" ({of}{factor(ratio(value, before))})"
    for check in found.targets:
        if check.measure == measure:
            wanted = phrases.target(result.case.nodes[name], measure)
            parts.append(
                ("met" if check.met else "NOT MET") + f" for {wanted}" * (wanted != heading)
            )
    return ", ".join(
        parts + ["challenged"] * found.challenged + ["chosen prior"] * found.chosen_prior
    )


def movement(before: NodeResult, after: NodeResult, measure: Measure) -> str:
    old, new = getattr(before, measure), getattr(after, measure)
    return f"{MEASURE_NAMES[measure]} was {bound(old)} ({factor(ratio(new, old))})"


def movements(baseline: Result, result: Result, names: Iterable[str]) -> Table:
    means = {name: (baseline[name].mean or 0.0, result[name].mean or 0.0) for name in names}
    rows = [
        (name, bound(old), bound(new), factor(ratio(new, old)))
        for name, (old, new) in means.items()
    ]
    return Table(("Node", "Baseline", "Now", "Change"), rows)


def scenario_changes(answer: WhatIf) -> Table:
    rows = [(name, changes_phrase(changes)) for name, changes in answer.changes.items()]
    return Table(("Scenario", "Changes"), rows)


def changes_phrase(changes: Mapping[str, Any]) -> str:
    return "; ".join(f"{path} = {_value(value)}" for path, value in changes.items())


def sweep_content(answer: Sweep) -> Iterator[Block]:
    columns = {
        key: column.tolist() for key, column in answer.columns().items() if column is not None
    }
    cells = [[approximate(value, 10) for value in columns[path]] for path in answer.axes]
    cells += [["" if math.isnan(x) else bound(x) for x in columns[m]] for m in answer.measures]
    cells.append([_VERDICTS[verdict] for verdict in columns["verdict"]])
    yield Paragraph(f"Bounds at {answer.node}:")
    header = [*answer.axes, *(MEASURE_NAMES[measure] for measure in answer.measures), "verdict"]
    yield Table(header, list(zip(*cells, strict=True)))


def sensitivity_content(answer: Sensitivity, most: int | None = None) -> Iterator[Block]:
    def cell(effect: Effect | None) -> str:
        return (
            f"{bound(effect.value)} ({factor(effect.ratio)}){' !' * bool(effect.breaks)}"
            if effect
            else ""
        )

    yield Paragraph(
        f"The {MEASURE_NAMES[answer.measure]} of {answer.node} is at most {bound(answer.value)}. Each"
        " cell gives that bound after one change. A change marked ! breaks a target."
    )
    yield from map(Paragraph, caveats(answer.node, answer.baseline[answer.node]))
    rows = [
        [item.node, item.kind, *(cell(item.effects.get(v)) for v in VARIATIONS)]
        for item in answer.items[:most]
    ]
    yield Table(["Item", "Kind", *VARIATION_NAMES.values()], rows)
    nodes = answer.baseline.case.nodes
    if certain := [item.node for item in answer.items if phrases.is_held_certain(nodes[item.node])]:
        yield Paragraph(
            f"Held with certainty: {listed(certain)}. Ten times no doubt is still none, so that column"
            " does not test these. Set a confidence below 1 to see what a little doubt would do."
        )
    if len(rows) < len(answer.items):
        yield Paragraph(f"{len(answer.items) - len(rows):,} items of less influence are not shown.")
    by_loss: dict[tuple[str, ...], list[str]] = {}
    for item in answer.items:
        if breaks := item.effects["struck_out"].breaks:
            by_loss.setdefault(breaks, []).append(item.node)
    for breaks, names in by_loss.items():
        lost = names[0] if len(names) == 1 else f"any one of {listed(names, len(names))}"
        yield Paragraph(f"Losing {lost} breaks the target at {listed(breaks)}.", strong=True)
    if not by_loss:
        is_met = any(answer.baseline[name].verdict == "met" for name in answer.baseline.targeted)
        yield Paragraph(
            "No single loss breaks a target that is met."
            if is_met
            else "No target is met to begin with."
        )


def solution_content(answer: Solution) -> Iterator[Block]:
    if answer.value is None:
        yield Paragraph(
            f"No value of {answer.path} meets the targets. {answer.reason}", strong=True
        )
        yield Paragraph(
            f"The best figures attainable, with {answer.path} = {stated(answer.best_value)}:"
        )
    elif answer.neighbour == 0 and answer.value < 1e-20:
        yield Paragraph(
            f"Any {answer.path} above 0 meets the targets, but 0 does not.", strong=True
        )
        yield Paragraph(f"The figures at {stated(answer.value)}, the least that is tried:")
    else:
        which = "least" if answer.is_least else "greatest"
        yield Paragraph(
            f"The {which} {answer.path} that meets the targets is {stated(answer.value)}.",
            strong=True,
        )
        yield Paragraph(
            "No less demanding value is valid."
            if answer.neighbour is None
            else f"At {stated(answer.neighbour)} they are not met."
        )
    table = targets(answer.result)
    yield Table(table.header, [row for row in table.rows if row[0] in answer.nodes])


def difference_content(answer: Difference) -> Iterator[Block]:
    old, new = answer.old.case.nodes, answer.new.case.nodes
    nodes = [("added", name, new[name].type, new[name].text) for name in answer.nodes_added]
    nodes += [("removed", name, old[name].type, old[name].text) for name in answer.nodes_removed]
    links = [("added", *link) for link in answer.links_added]
    links += [("removed", *link) for link in answer.links_removed]
    changes = [(c.node or "(case)", c.key, _value(c.old), _value(c.new)) for c in answer.changes]
    figures = []
    for name, key, before, after in answer.figures:
        if key in MEASURES:
            change = "" if None in (before, after) else factor(ratio(after, before))
            shown = ("none" if value is None else bound(value) for value in (before, after))
            figures.append((name or "", MEASURE_NAMES[key], *shown, change))
        else:
            figures.append(
                (name or "", key, *(_VERDICTS.get(x) or _value(x) for x in (before, after)), "")
            )
    tables = {
        "Nodes": Table(("Change", "Node", "Type", "Text"), nodes),
        "Links": Table(("Change", "From", "Link", "To"), links),
        "Values": Table(("Node", "Key", "Old", "New"), changes),
        "Bounds and verdicts": Table(("Node", "Figure", "Old", "New", "Change"), figures),
    }
    for title, table in tables.items():
        if table.rows:
            yield from (Heading(title, 2), table)
    if not figures:
        yield Paragraph(
            "No bound or verdict changes."
            if nodes or links or changes
            else "The cases are the same."
        )
    yield Paragraph(
        f"Verdict: was {phrases.verdict(answer.old)}; now {phrases.verdict(answer.new)}.",
        strong=True,
    )


def _value(value: Any) -> str:
    if isinstance(value, bool | Mapping | list | tuple):
        return json.dumps(value, ensure_ascii=False, default=str)
    return (
        "none" if value is None else stated(value) if isinstance(value, int | float) else str(value)
    )

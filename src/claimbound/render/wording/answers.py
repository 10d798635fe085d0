"""The answers to what-if questions, as content."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from claimbound.analysis.differences import Difference
from claimbound.analysis.parameters import Parameter
from claimbound.analysis.paths import Address, is_in_years, resolve
from claimbound.analysis.scenarios import WhatIf
from claimbound.analysis.sensitivities import VARIATIONS, Effect, Influence, Sensitivity, ratio
from claimbound.analysis.solving import Solution
from claimbound.analysis.sweeps import Sweep
from claimbound.analysis.variations import ENDLESS
from claimbound.case.shown_units import Units
from claimbound.case.time_units import HOURS_IN
from claimbound.propagation.results import NodeResult, Result
from claimbound.propagation.verdicts import MEASURES, Measure
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import listed
from claimbound.render.wording.registers import targets
from claimbound.render.wording.rounding import approximate, counted, stated, toward, typeset
from claimbound.render.wording.unit_words import (
    bound_in,
    level_in,
    long_time,
    measure_name,
    path_label,
    scale,
    unusual_suffix,
)

VARIATION_NAMES = dict(
    zip(VARIATIONS, ("Struck out", "Doubt × 10", "Perfect", "One more failure"), strict=True)
)
_TARGETS_IN_A_TABLE = 2
_EMPTY_TARGETS = (("pfd", 1), ("survival", 0), ("confidence", 0))
_VERDICTS = {"met": "met", "not-met": "NOT MET", "no-target": "", "invalid": "invalid"}


def factor(value: float) -> str:
    shown = "∞" if math.isinf(value) else approximate(value, 3)
    # In print, "2 (× 10⁻⁴)" would read as one number.
    has_power = any(digit in shown for digit in "⁰¹²³⁴⁵⁶⁷⁸⁹")
    return f"{'ratio' if has_power else '×'} {shown}"


def _caveats_among(names: Iterable[str], result: Result, figure: str) -> Iterator[Paragraph]:
    """For a table with a row for each of many nodes."""
    about: dict[str, list[str]] = {}
    for name in names:
        for caveat in phrases.caveats(result.get(name, NodeResult())):
            about.setdefault(caveat, []).append(name)
    for caveat, some in about.items():
        yield Paragraph(f"Each {figure} of {listed(some, len(some))} {caveat}.")


def what_if_content(answer: WhatIf, node: str | None = None) -> Iterator[Block]:
    baseline = answer.baseline
    results = [("baseline", baseline), *answer.scenarios.items()]
    top, units = baseline.case.known(node), baseline.case.units
    # Each figure is headed by its target in the first result that has one.
    columns: dict[tuple[str, Measure], str] = {}
    for _, result in results:
        for name in result.targeted:
            for check in result[name].targets if node in (None, name) else ():
                wanted = phrases.target(result.case.nodes[name], check.measure, units)
                columns.setdefault((name, check.measure), wanted)
    if top in baseline.case.quantities and all(name != top for name, _ in columns):
        unit = baseline[top].unit
        heading = measure_name(unit, units) if unit else "confidence"
        columns = {(top, unit or "doubt"): heading, **columns}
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
    found, node, units = result[name], result.case.nodes[name], baseline.case.units
    value, before = getattr(found, measure), getattr(baseline[name], measure)
    if value is None:
        return "none"
    parts = [phrases.shown(node, measure, value, units)]
    if result is not baseline and before is not None:
        of = {"mission_failure": "failure ", "doubt": "doubt "}.get(measure, "")
        parts[0] += f" ({of}{factor(ratio(value, before))})"
    for check in found.targets:
        if check.measure == measure:
            wanted = phrases.target(node, measure, units)
            parts.append(
                ("met" if check.met else "NOT MET") + f" for {wanted}" * (wanted != heading)
            )
    parts += ["challenged"] * found.challenged + list(found.rests_on)
    return ", ".join(filter(None, [*parts, phrases.predates(found)]))


def movement(before: NodeResult, after: NodeResult, measure: Measure, units: Units) -> str:
    old, new = getattr(before, measure), getattr(after, measure)
    return f"{measure_name(measure, units)} was {bound_in(measure, old, units)} ({factor(ratio(new, old))})"


def movements(baseline: Result, result: Result, names: Iterable[str]) -> Table:
    def shown(found: NodeResult) -> str:
        measure, units = found.unit or "doubt", result.case.units
        if (value := getattr(found, measure)) is None:
            return "none"
        figure = bound_in(measure, value, units) + unusual_suffix(measure, units)
        return ", ".join([figure if found.unit else f"doubt {figure}", *phrases.caveats(found)])

    def row(name: str) -> tuple[str, ...]:
        before, after = baseline[name], result[name]
        old, new = (getattr(found, after.unit or "doubt") for found in (before, after))
        change = "" if None in (old, new) else factor(ratio(new, old))
        return name, shown(before), shown(after), change

    return Table(("Node", "Baseline", "Now", "Change"), list(map(row, names)))


def scenario_changes(answer: WhatIf) -> Table:
    rows = [(name, changes_phrase(changes)) for name, changes in answer.changes.items()]
    return Table(("Scenario", "Changes"), rows)


def changes_phrase(changes: Mapping[str, Any]) -> str:
    with typeset(on=False):  # these are for typing
        return "; ".join(f"{path} = {_value(value)}" for path, value in changes.items())


def axis_labels(answer: Sweep) -> list[str]:
    case = answer.baseline.case
    return [path_label(path, resolve(case, path), case.units) for path in answer.axes]


def sweep_content(answer: Sweep) -> Iterator[Block]:
    columns = {
        key: column.tolist() for key, column in answer.columns().items() if column is not None
    }
    units = answer.baseline.case.units
    cells = [[approximate(value, 10) for value in columns[path]] for path in answer.axes]
    cells += [
        ["" if math.isnan(x) else bound_in(m, x, units) for x in columns[m]]
        for m in answer.measures
    ]
    cells.append([_VERDICTS[verdict] for verdict in columns["verdict"]])
    yield Paragraph(f"Bounds at {answer.node}:")
    header = [
        *axis_labels(answer),
        *(measure_name(measure, units) for measure in answer.measures),
        "verdict",
    ]
    yield Table(header, list(zip(*cells, strict=True)))


def sensitivity_content(answer: Sensitivity, most: int | None = None) -> Iterator[Block]:
    measure, units = answer.measure, answer.baseline.case.units

    def cell(effect: Effect | None) -> str:
        return (
            f"{bound_in(measure, effect.value, units)} ({factor(effect.ratio)}){' !' * bool(effect.breaks)}"
            if effect
            else ""
        )

    yield Paragraph(
        f"The {measure_name(measure, units)} of {answer.node} is at most"
        f" {bound_in(measure, answer.value, units)}. Each"
        " cell gives that bound after one change. A change marked ! breaks a target."
    )
    yield from map(Paragraph, phrases.caveat_sentences(answer.node, answer.baseline[answer.node]))
    made = [v for v in VARIATIONS if any(v in item.effects for item in answer.items)]
    rows = [
        [item.node, item.kind, *(cell(item.effects.get(v)) for v in made)]
        for item in answer.items[:most]
    ]
    yield Table(["Item", "Kind", *(VARIATION_NAMES[v] for v in made)], rows)
    nodes = answer.baseline.case.nodes
    others = [item for item in answer.items if item.kind != "proof test"]
    if len(others) < len(answer.items):
        yield Paragraph(
            "A proof test that is struck out is never done. With ten times the doubt, it and its"
            " overhaul are done a tenth as often. A perfect one finds every failure at once."
        )
    if any(item.kind == "objection" for item in others):
        yield Paragraph(
            "For an objection, the columns take it to be right, ten times as likely, and wrong."
        )
    if certain := {item.node: None for item in others if phrases.is_held_certain(nodes[item.node])}:
        yield Paragraph(
            f"Held with certainty: {listed(certain)}. Ten times no doubt is still none, so that column"
            " does not test these. Set a confidence below 1 to see what a little doubt would do."
        )
    if len(rows) < len(answer.items):
        yield Paragraph(f"{len(answer.items) - len(rows):,} items of less influence are not shown.")
    by_loss: dict[tuple[str, ...], list[str]] = {}
    for item in answer.items:
        if breaks := item.effects["struck_out"].breaks:
            by_loss.setdefault(breaks, []).append(item_name(item))
    for breaks, names in by_loss.items():
        names = list(dict.fromkeys(names))
        lost = names[0] if len(names) == 1 else f"any one of {listed(names, len(names))}"
        yield Paragraph(f"Losing {lost} breaks the target at {listed(breaks)}.", strong=True)
    if not by_loss:
        is_met = any(answer.baseline[name].verdict == "met" for name in answer.baseline.targeted)
        yield Paragraph(
            "No loss that was tried breaks a target that is met."
            if is_met
            else "No target is met to begin with."
        )
    yield Paragraph(what_was_tried(answer))


def what_was_tried(ranking: Sensitivity) -> str:
    """Without this, finding no harm would read as there being none."""
    case, top = ranking.baseline.case, ranking.node
    is_part = top != case.root
    return (
        "Only beliefs, solutions, assumptions, confidences and proof tests"
        + f" at or beneath {top}" * is_part
        + " were tried, one at a time. More harm could come from "
        + "the rest of the case, " * is_part
        + "a common cause, or the defeat of a link or of any other node."
    )


def item_name(item: Influence) -> str:
    if item.kind == "objection":
        return f"the answer to {item.node}"
    return f"the proof test of {item.node}" if item.kind == "proof test" else item.node


def solution_content(answer: Solution) -> Iterator[Block]:
    case = answer.result.case
    address = resolve(case, answer.path)
    best = _solved(answer, address)
    if answer.value is None:
        yield Paragraph(
            f"No value of {answer.path} meets the targets. {answer.reason}", strong=True
        )
        yield Paragraph(f"The best figures attainable, with {answer.path} = {best}:")
    elif address.is_target:
        yield from _best_target_content(answer, address, best)
    elif answer.neighbour == 0 and answer.value < 1e-20:
        yield Paragraph(
            f"Any {answer.path} above 0 meets the targets, but 0 does not.", strong=True
        )
        yield Paragraph(f"The figures at {stated(answer.value)}, the least that is tried:")
    elif address.is_proof_test_time and answer.value >= ENDLESS:
        yield Paragraph(f"The targets are met however long {answer.path} is.", strong=True)
    else:
        which = (
            "least" if answer.is_least else "longest" if address.is_proof_test_time else "greatest"
        )
        yield Paragraph(f"The {which} {answer.path} that meets the targets is {best}.", strong=True)
        if answer.neighbour is not None:
            yield Paragraph(f"At {stated(answer.neighbour)} they are not met.")
        elif _is_held_by_overhaul(answer, address):
            yield Paragraph("It cannot be longer than the overhaul.")
        else:
            yield Paragraph("No less demanding value is valid.")
    table = targets(answer.result)
    yield Table(table.header, [row for row in table.rows if row[0] in answer.nodes])


def _best_target_content(answer: Solution, address: Address, best: str) -> Iterator[Block]:
    result = answer.result
    yield Paragraph(f"The most demanding {answer.path} that is met is {best}.", strong=True)
    if (address.keys[-1], answer.value) in _EMPTY_TARGETS:
        yield Paragraph("That is true of anything, so nothing can be claimed.")
    elif answer.neighbour is not None:
        yield Paragraph(f"At {stated(answer.neighbour)} it is not met.")
    if missed := [name for name in result.targeted if result[name].verdict == "not-met"]:
        yield Paragraph(f"The target is still NOT MET at {listed(missed)}.", strong=True)


def _solved(answer: Solution, address: Address) -> str:
    """The value found, and beside it the same in a handier unit, rounded so that it still serves."""
    value, case = answer.best_value, answer.result.case
    if is_in_years(answer.path, address):
        return f"{counted(value, 'year')} ({counted(value * HOURS_IN['years'], 'hour')})"
    if address.is_proof_test_time or (
        address.keys[-1] == "hours" and case.units.rate == "per year"
    ):
        longer = long_time(value, round_up=answer.is_least)
        return counted(value, "hour") + (f" ({longer})" if longer else "")
    unusual = unusual_suffix("rate", case.units)
    if unusual and Parameter.find(case, answer.path).dimension == "rate":
        converted = toward(value * scale("rate", case.units), up=answer.is_least)
        return f"{stated(value)}/h ({converted}{unusual})"
    return stated(value)


def _is_held_by_overhaul(answer: Solution, address: Address) -> bool:
    if address.keys != ("proof_test", "interval"):
        return False
    overhaul = Address(address.node, ("proof_test", "overhaul")).value_in(answer.result.case)
    return overhaul is not None and math.isclose(overhaul, answer.best_value, rel_tol=1e-7)


def difference_content(answer: Difference) -> Iterator[Block]:
    old, new = answer.old.case.nodes, answer.new.case.nodes
    nodes = [("added", name, new[name].type, new[name].text) for name in answer.nodes_added]
    nodes += [("removed", name, old[name].type, old[name].text) for name in answer.nodes_removed]
    links = [("added", *link) for link in answer.links_added]
    links += [("removed", *link) for link in answer.links_removed]
    units = answer.new.case.units
    changes = [
        (c.node or "(case)", c.key, _input(c.key, c.old, units), _input(c.key, c.new, units))
        for c in answer.changes
    ]
    figures = []
    for name, key, before, after in answer.figures:
        if key in MEASURES:
            change = "" if None in (before, after) else factor(ratio(after, before))
            shown = (
                "none" if value is None else bound_in(key, value, units)
                for value in (before, after)
            )
            figures.append((name or "", measure_name(key, units), *shown, change))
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
    changed = dict.fromkeys(one.node or "" for one in answer.figures if one.key in MEASURES)
    yield from _caveats_among(changed, answer.old, "old figure")
    yield from _caveats_among(changed, answer.new, "new figure")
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


def _input(key: str, value: Any, units: Units) -> str:
    address = Address(None, tuple(key.split(".")))
    if isinstance(value, float) and address.is_proof_test_time:
        return phrases.duration(value)
    if isinstance(value, float) and address.keys[-1] == "rate":
        return level_in("rate", value, units) + unusual_suffix("rate", units)
    return _value(value)


def _value(value: Any) -> str:
    if isinstance(value, bool | Mapping | list | tuple):
        return json.dumps(value, ensure_ascii=False, default=str)
    return (
        "none" if value is None else stated(value) if isinstance(value, int | float) else str(value)
    )

"""What a busy reader needs: the verdict, the margin, what dominates, and what would break it."""

import math
from collections.abc import Iterator

from claimbound.analysis.sensitivities import Sensitivity, ratio
from claimbound.analysis.variations import Variation
from claimbound.propagation.dominance import dominant_path, drivers
from claimbound.propagation.results import Result, TargetCheck
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.report.checking import Check, standing
from claimbound.render.wording import answers, phrases, registers
from claimbound.render.wording.explanation import driver_phrase
from claimbound.render.wording.phrases import listed
from claimbound.render.wording.rounding import counted, toward
from claimbound.render.wording.unit_words import bound_in, measure_name

# So that it stays one page. What is cut short here stands in full further on.
_LONGEST_STATEMENT = 400
_MOST_TARGETS = 6
_MOST_NAMES = 8
_HARMS: dict[Variation, str] = {
    "struck_out": "Losing",
    "doubt_times_10": "Ten times the doubt in",
    "one_more_failure": "One more failure in",
}


def first_page(
    result: Result, top: str, ranking: Sensitivity | None, check: Check | None
) -> Iterator[Block]:
    text = phrases.shortened(result.case.nodes[top].text, _LONGEST_STATEMENT)
    yield Heading("Claim and verdict")
    yield Paragraph(f"{top}: {text}" if text else top)
    yield Bullets(phrases.claim_sentences(result, top))
    yield Paragraph(phrases.verdict_sentence(result), strong=True)
    if changed := result.case.source.changes:
        yield Paragraph(
            f"The case was changed from its files: {answers.changes_phrase(changed)}.", strong=True
        )
    if result.diagnostics:
        warnings = counted(len(result.diagnostics), "warning")
        yield Paragraph(f"The case has {warnings}. See “Warnings”.", strong=True)
    yield from standing(check)
    if result.targeted:
        yield from _margins(result)
    if ranking:
        yield Heading("What dominates", 2)
        yield Paragraph(" ".join(_what_dominates(result, top, ranking)))
        yield Heading("What would break it", 2)
        yield Bullets(list(_what_would_break_it(result, ranking)))
    if basis := list(_basis(result, top)):
        yield from (Heading("What it rests on", 2), *basis)


def all_targets(result: Result) -> Iterator[Block]:
    """If the first page has no room for them."""
    if len((table := _targets(result)).rows) > _MOST_TARGETS:
        yield from (Heading("All the targets", 2), table)


def _basis(result: Result, top: str) -> Iterator[Block]:
    yield from registers.rests_on(result, top)
    if top in result.case.quantities:
        given = "confidences" if result.case.is_plain else "beliefs and evidence"
        yield Paragraph(
            f"Each figure is a bound that follows from the {given} stated in the case,"
            " and is rounded toward pessimism. It is only as good as those statements."
            + " A pfd or a rate is the expected one, and the true one may be higher."
            * (not result.case.is_plain)
        )


def _margins(result: Result) -> Iterator[Block]:
    table = _targets(result)
    yield Heading("The margin", 2)
    yield Table(table.header, table.rows[:_MOST_TARGETS])
    more = len(table.rows) - _MOST_TARGETS
    yield Paragraph(
        "A margin compares the bound on failure, or on doubt, with the most that the target allows."
        + f" The least come first, and “All the targets” has {more:,} more." * (more > 0)
    )


def _targets(result: Result) -> Table:
    """Misses first, and then the narrowest margins."""
    table = registers.targets(result)
    checks = [check for name in result.targeted for check in result[name].targets]
    ordered = sorted(
        zip(checks, table.rows, strict=True),
        key=lambda pair: (pair[0].met, ratio(pair[0].allowed, pair[0].bound)),
    )
    return Table((*table.header, "Margin"), [(*row, _margin(check)) for check, row in ordered])


def _margin(check: TargetCheck) -> str:
    """Rounded against the case."""
    times = ratio(check.allowed, check.bound) if check.met else ratio(check.bound, check.allowed)
    if math.isinf(times):
        return "unlimited" if check.met else "out of reach"
    shown = toward(max(times, 1), up=not check.met)
    if shown == "1":
        return "almost none" if check.met else "at the limit"
    return f"a factor of {shown}" if check.met else f"missed by a factor of {shown}"


def _what_dominates(result: Result, top: str, ranking: Sensitivity) -> Iterator[str]:
    name, driver = drivers(result, top)[-1]
    cause = driver_phrase(result.case, name, driver)
    # The shares are of the mean, whichever figure has the target.
    yield f"The largest share of the {result[top].unit or 'doubt'} arises at {name}, from {cause}."
    if len(path := dominant_path(result, top)) > 2:
        path[4:-4] = ["…"] if len(path) > 9 else path[4:-4]
        yield f"The dominant path: {' → '.join(path)}."
    gains = [(e, item) for item in ranking.items if (e := item.effects.get("perfect"))]
    if gains and (best := min(gains, key=lambda gain: gain[0].ratio))[0].ratio < 0.99:
        yield (
            f"The most to gain is in {answers.item_name(best[1])}: were it perfect,"
            f" {_moved_to(ranking, best[0].value)}."
        )


def _what_would_break_it(result: Result, ranking: Sensitivity) -> Iterator[str]:
    met = [name for name in result.targeted if result[name].verdict == "met"]
    if result.verdict == "not-met":
        # The ranking does not watch the met part of a target whose other part is missed.
        only = f" Below, “a target” means only that at {listed(met, _MOST_NAMES)}."
        yield "A target is missed already." + only * bool(met)
    for variation, harm in _HARMS.items() if met else ():
        tried = [(item, e) for item in ranking.items if (e := item.effects.get(variation))]
        names = list(dict.fromkeys(answers.item_name(item) for item, e in tried if e.breaks))
        if names:
            which = "any one of " * (len(names) > 1) + listed(names, _MOST_NAMES)
            yield f"{harm} {which} would break a target."
        elif tried:
            which = f"any one of the {len(tried):,} items" if len(tried) > 1 else "the one item"
            yield f"{harm} {which} tried would break no target."
    nodes = result.case.nodes
    certain = {one.node: None for one in ranking.items if phrases.is_held_certain(nodes[one.node])}
    if met and certain:
        yield (
            f"Something at {listed(certain, _MOST_NAMES)} is held with certainty. No doubt in it was"
            " tried, and a little could break a target."
        )
    # By value, since every ratio to a bound of 0 is infinite.
    worst = max(ranking.items, key=lambda item: item.effects["struck_out"].value, default=None)
    if worst and (value := worst.effects["struck_out"].value) > ranking.value:
        lost = answers.item_name(worst)
        yield f"Of the losses tried, that of {lost} costs most: {_moved_to(ranking, value)}."
    else:
        yield f"No loss that was tried raises the bound on {_measure_of(ranking)}."
    yield answers.what_was_tried(ranking)


def _measure_of(ranking: Sensitivity) -> str:
    return f"the {measure_name(ranking.measure, ranking.baseline.case.units)} of {ranking.node}"


def _moved_to(ranking: Sensitivity, value: float) -> str:
    if math.isinf(value):
        return f"{_measure_of(ranking)} would have no bound"
    shown = bound_in(ranking.measure, value, ranking.baseline.case.units)
    return f"the bound on {_measure_of(ranking)} would be {shown}"

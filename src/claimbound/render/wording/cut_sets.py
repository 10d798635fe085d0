"""Cut sets and importances, in words and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

from claimbound.analysis.cuts.listing import CutSet, CutSets
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import rounding
from claimbound.render.wording.phrases import caveat_sentences, listed

_MOST_SHOWN = 40


def cut_sets_content(answer: CutSets) -> Iterator[Block]:
    yield Heading(f"Cut sets of {answer.node}")
    yield Paragraph(f"{_extent(answer)} {singles_sentence(answer)}")
    if answer.cut_sets:
        yield sets_table(answer.cut_sets[:_MOST_SHOWN])
    if (more := len(answer.cut_sets) - _MOST_SHOWN) > 0:
        yield Paragraph(f"--json lists the other {more:,}.")
    yield from notes(answer)
    if critical := answer.critical_assumptions:
        yield Paragraph(f"Assumptions whose loss alone misses a target: {listed(critical)}.")
    yield from map(Paragraph, caveat_sentences(answer.node, answer.result[answer.node]))
    if answer.importance is None:
        yield Paragraph(f"No importances are given, because {answer.no_importance}.")
        return
    ranked = sorted(answer.importance.items(), key=lambda item: -(item[1].criticality or 0))
    yield Heading("Importance", 2)
    yield Table(
        ("Part", "Birnbaum", "Criticality", "Achievement worth", "Reduction worth"),
        [
            (name, *("-" if v is None else rounding.approximate(v, 3) for v in astuple(measures)))
            for name, measures in ranked[:_MOST_SHOWN]
        ],
    )
    if (more := len(ranked) - _MOST_SHOWN) > 0:
        yield Paragraph(f"--json lists the other {more:,}.")


def singles_sentence(answer: CutSets) -> str:
    if not answer.complete_to_order:
        return "There are too many copies of copies to search for single points of failure."
    if answer.cut_sets and not answer.cut_sets[0].parts:
        return f"{answer.node} counts as failed even when nothing is lost."
    count = sum(one.order == 1 for one in answer.cut_sets)
    if not count:
        return f"{answer.node} has no single point of failure, as the case describes it."
    return f"{answer.node} has {rounding.counted(count, 'single point')} of failure."


def sets_table(sets: Sequence[CutSet]) -> Table:
    weighs = any(one.assuming for one in sets)
    rows = [
        (", ".join(one.parts) or "nothing", str(one.order), bound(one), listed(one.assuming, 4))
        for one in sets
    ]
    header = ("Lost", "Order", "At most", "Weighs the doubt in")
    return Table(header[: 3 + weighs], [row[: 3 + weighs] for row in rows])


def bound(one: CutSet) -> str:
    return rounding.bound(one.bound) + "/h" * (one.is_rate and one.bound < float("inf"))


def notes(answer: CutSets) -> Iterator[Paragraph]:
    for kind, why in (("no-number", "for want of a number"), ("defeated", "by defeat or evidence")):
        if names := [name for name, its in answer.kinds.items() if its == kind]:
            yield Paragraph(
                f"Already counted as failed, {why}: {listed(names)}."
                " A cut set that holds one needs only its other members to be lost."
            )
    if any(answer.kinds[name] == "common-cause" for one in answer.cut_sets for name in one.parts):
        yield Paragraph(
            "A common cause is a gate's beta factor: one event that fails every channel."
            " Other sets count only the channels' separate failures."
        )


def _extent(answer: CutSets) -> str:
    found = rounding.counted(len(answer.cut_sets), "cut set")
    if answer.complete:
        return f"This is the whole list: {found}."
    rest = "There may be more" if answer.total is None else f"There are {answer.total:,} in all"
    return (
        f"The list is complete only up to order {answer.complete_to_order}, with {found}. {rest}."
    )

"""The working for a bound that is weighed over the sides of doubted assumptions."""

from collections.abc import Iterator

from claimbound.propagation.derivation import Derivation
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.unless import Unless
from claimbound.propagation.rules.weighing import MAX_ORDERED, Weighed
from claimbound.render.documents.content import Block, Paragraph, Table
from claimbound.render.wording.phrases import MEASURE_NAMES, harm, listed, working_figures
from claimbound.render.wording.rounding import approximate, bound, stated


def chances(derivation: Derivation, weighed: Weighed) -> str:
    case = derivation.result.case
    each = listed(
        f"{harm(case, name)} with chance {stated(doubt)}"
        for name, doubt in zip(weighed.names, weighed.doubts, strict=True)
    )
    text = f"But {each}."
    if any(case.nodes[name].challenges for name in weighed.names):
        text += " An objection that is right counts here as an assumption that is false."
    if len(weighed.names) > MAX_ORDERED:
        text += " There are too many to order, so any one being false is charged as if all were."
    elif len(weighed.names) > 1:
        text += (
            " They may be false together, so they are put in order, and each is charged as if all"
            " those before it were false too."
        )
    return text


def weighted_sum(derivation: Derivation, weighed: Weighed, outcome: Step) -> Iterator[Block]:
    """`outcome` is the step whose figures stand, which may do better than the sum."""
    rows, capped, raised = [], False, False
    figures = derivation.measures(outcome)
    for measure, value in figures.items():
        sides = derivation.sides(weighed, measure)
        total = sum(side.weight * side.bound for side in sides if side.weight)
        capped |= value < total * (1 - 1e-6)
        raised |= any(side.is_raised for side in sides)
        rows += [
            (
                "" if index else MEASURE_NAMES[measure],
                listed(side.false) or "none",
                approximate(side.weight, 12),
                bound(side.bound, 6),
            )
            for index, side in enumerate(sides)
        ]
        rows.append(("", "weighted sum", "", bound(total, 6)))
    yield Table(("Measure", "False", "Weight", "Bound"), rows)
    if raised:
        yield Paragraph(
            "Losing an assumption is not allowed to help, so each side takes the worst bound of any"
            " side on which fewer are false."
        )
    if capped:
        yield Paragraph(
            "The rule for unknown dependence, or the mean alone, does better than a weighted sum"
            f" here: {working_figures(figures)}."
        )


def failing_outright(derivation: Derivation, unless: Step) -> str:
    """The doubts that an `Unless` charges, and what that does."""
    case, events = derivation.result.case, unless.inputs[1].inputs
    terms = " + ".join(f"{stated(one.mean)} ({harm(case, one.part.name)})" for one in events)
    rate = " Any such chance leaves a rate unbounded." * (unless.part.unit == "rate")
    rule = "b + d" if isinstance(unless, Unless) and unless.adds else "(1 − d)·b + d"
    return (
        f"That has a chance of at most d = {terms}, so each bound b becomes {rule}.{rate}"
        f" This gives {working_figures(derivation.measures(unless))}."
    )

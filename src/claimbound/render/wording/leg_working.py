"""The working for separate arguments about one pfd or rate."""

from collections.abc import Iterator, Sequence
from math import prod

from claimbound.bounds.arithmetic import times
from claimbound.propagation.derivation import Derivation
from claimbound.propagation.rules.legs import IndependentLegs
from claimbound.propagation.rules.step import Step
from claimbound.propagation.verdicts import Measure
from claimbound.render.documents.content import Block, Paragraph, Table
from claimbound.render.wording.envelope_working import envelope_working
from claimbound.render.wording.phrases import MEASURE_NAMES, listed, working_figures
from claimbound.render.wording.rounding import approximate, bound
from claimbound.render.wording.weighing_working import failing_outright

_CERTAIN: dict[Measure, str] = {
    "mission_failure": ", where y is the chance of a failure at that claim",
    "doubt": ", where y is 0 if the leg is certain of the claim, and otherwise 1",
}


def legs_working(derivation: Derivation, routes: Sequence[Step]) -> Iterator[Block]:
    """`routes` are the best leg and then, if it is credited, independence."""
    best, *credited = routes
    yield from _best_leg(derivation, best)
    for route in credited:
        legs = route if isinstance(route, IndependentLegs) else route.inputs[0]
        assert isinstance(legs, IndependentLegs)
        yield from _independent_legs(derivation, legs)
        if legs is not route:
            yield Paragraph(
                "What several legs rest on is one event, and fails the node outright."
                f" {failing_outright(derivation, route)}"
            )
        both = derivation.measures(best), derivation.measures(route)
        least = {measure: min(one[measure] for one in both) for measure in both[0]}
        yield Paragraph(f"Each way is valid, so the least stands: {working_figures(least)}.")


def _best_leg(derivation: Derivation, step: Step) -> Iterator[Block]:
    figures = derivation.measures(step)
    rows = [
        (leg.part.name, *(bound(derivation.measures(leg)[measure], 6) for measure in figures))
        for leg in step.inputs
    ]
    yield Table(("Leg", *(MEASURE_NAMES[measure] for measure in figures)), rows)
    yield Paragraph(
        "Each leg's bounds hold, so the best stands, in each measure and for each claim. This gives"
        f" {working_figures(figures)}."
    )
    yield from envelope_working(step)


def _independent_legs(derivation: Derivation, step: IndependentLegs) -> Iterator[Block]:
    own = (
        f"{leg.part.name} rests on {listed(one.part.name for one in doubt.inputs) or 'none'}"
        for leg, doubt in zip(step.legs, step.inputs[len(step.legs) :], strict=True)
    )
    yield Paragraph(
        f"What is independent is whether the legs' own assumptions hold: {'; '.join(own)}. Put the legs"
        " in order. A leg holds with chance c, and is the first that holds with chance w: c times the"
        " 1 − c of each leg before it. When it holds, its bound is b and its strongest certain claim is"
        " y. It adds the smaller of w·y and c·b. It may add more than w·b, as its doubt may fall just"
        " where the legs before it fail. If none holds, the node counts as failed."
    )
    figures, none = derivation.measures(step), prod(map(float, step.doubts))
    is_capped = False
    for measure, value in figures.items():
        shares = derivation.leg_shares(step, measure)
        rest = float(times(none, step.ceiling if measure == step.part.unit else 1.0))
        total = rest + sum(min(share.terms) for share in shares)
        is_capped |= value < total * (1 - 1e-6)
        rows = [
            (
                share.name,
                *(approximate(chance, 9) for chance in (share.holds, share.first)),
                *(
                    bound(x, 6)
                    for x in (share.certain, share.bound, *share.terms, min(share.terms))
                ),
            )
            for share in shares
        ]
        rows.append(("none", "", approximate(none, 9), *[""] * 4, bound(rest, 6)))
        rows.append(("sum", *[""] * 6, bound(total, 6)))
        yield Paragraph(f"For the {MEASURE_NAMES[measure]}{_CERTAIN.get(measure, '')}:")
        yield Table(("Leg", "c", "w", "y", "b", "w·y", "c·b", "Adds"), rows)
    if is_capped:
        yield Paragraph(
            f"No chance passes 1, and the mean bounds the rest, which gives {working_figures(figures)}."
        )

"""The working for a derived belief: its prior, its tests, and the doubts that tests do not wear away."""

from collections.abc import Iterator
from heapq import nlargest

from claimbound.propagation.derivation import Derivation, false_on_each_side, first_inputs
from claimbound.propagation.envelopes.grid import FINE
from claimbound.propagation.parts import Gate, Tested, Updated
from claimbound.propagation.rules.successor import Successor
from claimbound.propagation.rules.update import OrUntested, Update
from claimbound.propagation.rules.weighing import Weighed, WeighedContexts, states_needed
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.belief_working import (
    belief_warnings,
    evidence_working,
    how_to_check,
    observed,
    prior_table,
)
from claimbound.render.wording.gate_working import gate_working
from claimbound.render.wording.phrases import MEASURE_NAMES, listed, working_figures
from claimbound.render.wording.rounding import approximate, bound, stated
from claimbound.render.wording.spillover_working import stale_parts
from claimbound.render.wording.weighing_working import chances, failing_outright, weighted_sum

_MAX_CLAIMS = 6


def update_working(derivation: Derivation, part: Updated) -> Iterator[Block]:
    update, case = derivation.own_rule, derivation.result.case
    assert isinstance(update, Update)
    weighed, outright = derivation.stage(WeighedContexts), derivation.charged_after_tests()
    set_aside = [*derivation.doubts, *(weighed.names if weighed else ())]
    set_aside += [event.part.name for event in outright.inputs[1].inputs] if outright else []
    if set_aside:
        yield Paragraph(
            f"First take {phrases.taken(case, set_aside)}, here and beneath. Tests do not wear away such"
            " doubt, so it is no part of the prior, and is charged afterwards."
        )
    yield from _prior(derivation, update)
    yield from _tests(derivation, update)
    yield from belief_warnings(derivation)
    if weighed:
        yield Heading("If an assumption beneath it is false", 2)
        yield Paragraph(
            f"{chances(derivation, weighed)} What rests on a false one counts as failed in the prior,"
            " and the tests update each side apart."
        )
        yield from tested_sides(derivation, weighed)
        yield from weighted_sum(derivation, weighed, weighed)
        best = derivation.stage(OrUntested)
        if best and (figures := derivation.measures(best)) != derivation.measures(weighed):
            yield Paragraph(
                "The tests saw no failure, so the figure from before them still holds, with those"
                f" assumptions as stated. The better of the two gives {working_figures(figures)}."
            )
    if outright:
        yield Heading("Doubts beneath it that fail it outright", 2)
        yield Paragraph(
            "If one of these happens, the prior says nothing, and the node counts as failed."
            f" {failing_outright(derivation, outright)}"
        )


def tested_sides(derivation: Derivation, weighed: Weighed) -> Iterator[Block]:
    """The evidence on each side and, for a derived belief, the working with everything false."""
    part, false = derivation.core, false_on_each_side(weighed)
    assert isinstance(part, Tested)
    states = states_needed(part.doubted)
    updates = [[*first_inputs(side)][-1] for side in weighed.inputs]
    shown = {
        side.false
        for measure in derivation.measures(weighed)
        for side in derivation.sides(weighed, measure)
    }
    rows = [
        (
            listed(false[k]) or "none",
            observed(derivation, step.seen if isinstance(step, Update) else part.seen(states[k])),
        )
        for k, step in enumerate(updates)
        if false[k] in shown
    ]
    if len({evidence for _, evidence in rows}) > 1:
        yield Table(("False", "Evidence that counts"), rows)
    first, last = updates[0], updates[-1]
    if isinstance(last, Update) and derivation.measures(last) != derivation.measures(first):
        harms = phrases.taken(derivation.result.case, weighed.names, harmful=True)
        yield Paragraph(f"Taking {harms}:")
        yield from _claims(last)
        yield from _posterior(derivation, last)
        if (side := derivation.measures(weighed.inputs[-1])) != derivation.measures(last):
            yield Paragraph(f"The later steps above make that {working_figures(side)}.")


def _prior(derivation: Derivation, update: Update) -> Iterator[Block]:
    prior = update.inputs[0]
    if isinstance(prior, Successor):
        old, worse = prior.inputs[0].part.name, stated(prior.worse)
        yield Heading(f"The prior, from {old}", 2)
        yield Paragraph(
            f"It exceeds a level only if {old} does, or if it is worse than {old}, which has a chance of"
            f" 1 − c = {worse}. So where {old} has a doubt of D in a claim, it has at most D + {worse}."
        )
        yield from stale_parts(derivation, update.part.children)
    else:
        assert isinstance(prior.part, Gate)
        # One claim is traced to the parts, to show how the rest arise.
        level = next(iter(_chief_levels(update, 1)), None)
        parts = Derivation(derivation.result, derivation.name, prior, level)
        yield Paragraph("Its parts give the prior, before any tests of the whole.")
        yield from gate_working(parts, prior.part)
        yield Heading("The prior, from its parts", 2)
    yield from _claims(update)


def _chief_levels(update: Update, most: int) -> list[float]:
    """The claims of the prior at which the doubt falls furthest."""
    atoms = update.inputs[0].envelope(FINE).atoms
    masses = dict(zip(atoms.levels[:, 0].tolist(), atoms.masses[:, 0].tolist(), strict=True))
    masses.pop(update.ceiling, None)
    return sorted(nlargest(most, masses, key=masses.__getitem__))


def _claims(update: Update) -> Iterator[Block]:
    prior, unit = update.inputs[0], update.part.unit
    levels = _chief_levels(update, _MAX_CLAIMS + 1)
    if not levels:
        yield Paragraph("Every claim is wholly in doubt, so the prior may be anything.")
        return
    is_sample = len(levels) > _MAX_CLAIMS
    yield Paragraph(
        "The prior may be any that has at most these doubts."
        + " They are a few of many such claims, all of which are used." * is_sample
    )
    steps = {"Doubt": prior}
    if isinstance(prior, Successor):
        steps = {f"D, from {prior.inputs[0].part.name}": prior.inputs[0], "D + 1 − c": prior}
    rows = [
        (
            phrases.at_most(unit, approximate(level, 9)),
            *(bound(float(step.envelope(FINE).at(level)), 6) for step in steps.values()),
        )
        for level in levels
    ]
    yield Table(("Claim", *steps), rows)
    if floor := update.part.floor:
        yield Paragraph(
            f"The floor rules out any {unit} below {stated(floor)}, and raises any stronger claim to it."
        )


def _tests(derivation: Derivation, update: Update) -> Iterator[Block]:
    part = update.part
    is_whole = part.worse is None
    yield Heading("Tests of the whole" if is_whole else "Its own tests", 2)
    if part.campaigns:
        yield Paragraph(
            "Evidence counts here if it lies beneath this goal, and beneath no other belief:"
        )
    yield from evidence_working(derivation, part)
    yield from _posterior(derivation, update)


def _posterior(derivation: Derivation, update: Update) -> Iterator[Block]:
    seen, figures = update.seen, derivation.measures(update)
    if not (seen.exposure or seen.failures):
        yield Paragraph(
            "No evidence counts, so the prior stands. Average over its claims, or take the figure that"
            f" it came with if that is less. This gives {working_figures(figures)}."
        )
        return
    worst = {measure: derivation.worst_update(update, measure) for measure in figures}
    if any(prior for _, prior in worst.values()):
        yield how_to_check(seen)
    for measure, (solved, prior) in worst.items():
        if prior and solved:
            yield Paragraph(
                f"For the {MEASURE_NAMES[measure]}, the worst prior gives {bound(solved, 6)}:"
            )
            yield prior_table(derivation, measure, prior, seen)
    before = working_figures(derivation.measures(update.inputs[0], with_doubt=False))
    if seen.failures:
        text = "That no longer holds, because a failure can move weight toward the worse values."
    else:
        text = (
            f"That still holds{', with the floor added' * bool(update.part.floor)}, because clean tests"
            " only move weight toward the better values. The smaller figure stands."
        )
    if any(figures[m] < worst[m][0] * (1 - 1e-6) for m in figures if m != seen.unit):
        text += " The mean also bounds the other measures."
    yield Paragraph(
        f"Before the tests it had {before}. {text} This gives {working_figures(figures)}."
    )

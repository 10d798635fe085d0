"""The working for proof tests, and for figures that change with time."""

from collections.abc import Iterator

from claimbound.propagation.derivation import Derivation
from claimbound.propagation.parts import Gate
from claimbound.propagation.rules.proof_test import ProofTested
from claimbound.propagation.rules.step import Step
from claimbound.render.documents.content import Block, Heading, Paragraph
from claimbound.render.wording.envelope_working import envelope_working
from claimbound.render.wording.phrases import working_figures
from claimbound.render.wording.rounding import approximate, bound, stated

AGEING = (
    "Channels age together between their tests, so their averages do not multiply. Each factor is taken"
    " as the p-th root of the average of its p-th power, which is safe for any phases of the tests."
)


def summary_over_time(step: Step) -> str:
    if step.clock is None or step.world is None:
        return "steady"
    power = step.world.clock.power
    return {1: "average", float("inf"): "peak"}.get(power, f"p = {approximate(power, 4)}")


def proof_test_working(derivation: Derivation, step: Step) -> Iterator[Block]:
    assert isinstance(step, ProofTested)
    assert isinstance(step.part, Gate)
    test = step.part.proof_test
    assert test is not None
    ages = f"{stated(test.interval)}/2"
    if test.coverage < 1:
        ages = f"({stated(test.coverage)} × {ages} + (1 − {stated(test.coverage)}) × {stated(test.overhaul or 0)}/2)"
    formula = (
        f"(1 − {stated(test.diagnosed)}) × " * bool(test.diagnosed)
        + ages
        + f" + {stated(test.repair)}" * bool(test.repair)
    )
    yield Heading("Proof test", 2)
    yield Paragraph(
        f"On average a failure stays in place for {formula} = {approximate(step.hours)} hours. The pfd is at most"
        f" the rate times that, and at most 1. This gives {working_figures(derivation.measures(step))}."
    )
    yield from envelope_working(step)


def mission_over_time(derivation: Derivation) -> Iterator[Block]:
    part = derivation.plan.parts[derivation.name]
    if not part.degree or part.mission_length is None:
        return
    step = derivation.result.evaluator.for_mission(part)
    how = (
        "Demands may come just before the tests, so the same steps are taken with every proof-tested part"
        " at its peak. That gives a pfd of"
        if part.unit == "pfd"
        else "The mission may be placed where the tests are longest overdue, so the same steps are taken"
        " with averages over that span. That gives a rate per hour of"
    )
    yield Heading("The mission", 2)
    yield Paragraph(
        f"{how} {bound(step.mean, 6)}. A failed part stays failed, so the chance of a failure is bounded by the"
        f" number expected, {stated(part.mission_length)} times that, or by the rules for missions where they do"
        f" better: {bound(step.mission, 6)}."
    )

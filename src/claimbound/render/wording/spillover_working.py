"""The working for evidence that a figure does not reflect: tests above it, or a failure in another leg."""

from collections.abc import Iterable, Iterator

from claimbound.propagation.derivation import Derivation
from claimbound.propagation.masks import NOTHING
from claimbound.propagation.parts import Caveat, Part
from claimbound.render.documents.content import Block, Heading, Paragraph
from claimbound.render.wording.phrases import harm, listed


def stale_parts(derivation: Derivation, used: Iterable[Part]) -> Iterator[Block]:
    stale = ((part.name, part.caveat) for part in used if part.caveat and part.caveat.tested)
    for text in dict.fromkeys(_stale(derivation, name, caveat) for name, caveat in stale):
        yield Paragraph(text)


def _stale(derivation: Derivation, name: str, caveat: Caveat) -> str:
    text = f"The figure of {name} predates the tests of {listed(caveat.tested)}."
    if failed := _failed(caveat):
        return f"{text} {failed} saw a failure, which may have been its own, so here it counts as failed."
    if caveat.always:
        return (
            f"{text} Even clean tests can make a part look worse, unless they are of one whole and"
            " every gate between has independent errors. So here it counts as failed."
        )
    return (
        f"{text} It still holds, as they saw no failure that counts and every gate between has"
        f" independent errors.{_unless(derivation, caveat)}"
    )


def failures_in_legs(derivation: Derivation) -> Iterator[Block]:
    spillover = derivation.plan.spillover
    within = derivation.result.case.structure.at_or_beneath([derivation.name])
    spread = [*spillover.taken.items(), *spillover.untaken.items()]
    if solutions := {one for leg, some in spread if leg in within for one in some & within}:
        yield Paragraph(
            f"The failures of {listed(sorted(solutions))} count in every leg, and the figures below"
            " allow for that."
        )


def failure_in_another_leg(derivation: Derivation) -> Iterator[Block]:
    caveat = derivation.core.caveat
    if caveat is None:
        return
    yield Heading("A failure in another leg", 2)
    text = "A failure seen in one leg counts in every leg, and this one has no belief that can count it."
    if failed := _failed(caveat):
        yield Paragraph(f"{text} {failed} saw one, so all this is set aside: it counts as failed.")
    else:
        names = listed(campaign.name for campaign in caveat.campaigns)
        yield Paragraph(f"{text} Those of {names} are excused.{_unless(derivation, caveat)}")


def _failed(caveat: Caveat) -> str:
    return listed(one.name for one in caveat.campaigns if one.failures_when(NOTHING))


def _unless(derivation: Derivation, caveat: Caveat) -> str:
    names = derivation.plan.assumptions_in(caveat.doubted)
    harms = " or ".join(harm(derivation.result.case, name) for name in names)
    return f" It counts as failed if {harms}." if names else ""

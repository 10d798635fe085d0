"""The working for figures that come from envelopes, and for doubt in a claim."""

from collections.abc import Iterator, Sequence

from claimbound.propagation.derivation import Derivation, Term
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, FINE
from claimbound.propagation.rules.identical import Copies
from claimbound.propagation.rules.series import LIKELY, Series
from claimbound.propagation.rules.step import Step
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import listed
from claimbound.render.wording.rounding import approximate, bound, stated

_MAX_ROWS = 400
_MAX_ATOMS = 8
_ENVELOPE = (
    "An envelope is the worst spread of values that the doubts at every level allow, with each"
    " chance moved up to the next level."
)
_HOW = {
    "own": "its own doubt at that level",
    "joint": "going through every combination of their envelopes",
    "product": "multiplying their doubts at that level, since any one of them would meet it",
    "copies": "asking enough of the copies for the same claim, and adding their doubts",
    "mean": "Markov's inequality: the mean divided by the claim",
}


def envelope_working(step: Step) -> Iterator[Block]:
    """Nothing, unless an envelope beat the rule for means or for missions."""
    pairs = {
        step.part.unit: (step.mean, step.plain_mean),
        "mission failure": (step.mission, step.plain_mission),
    }
    gains = [
        f"the {name} from {bound(plain, 6)} to {bound(best, 6)}"
        for name, (best, plain) in pairs.items()
        if best is not None and best < plain * (1 - 1e-5)
    ]
    if isinstance(step, Copies):  # its rule is stated in terms of the envelope
        yield _envelopes([(step.inputs[0].part.name, step.inputs[0].envelope(FINE))])
    if not gains or isinstance(step, Copies):
        return
    is_held = isinstance(step, Series) and float(step.mission) == LIKELY
    yield Paragraph(
        f"Envelopes bring {listed(gains)}{', the least that they are used for' * is_held}. {_ENVELOPE}"
        + (
            " The assessor's errors are independent, so apply the rule to every combination of one value"
            " from each, and average over the combinations."
            if step.is_joint
            else " Average over the node's own envelope, which comes from those of its children."
        )
    )
    own = [(step.part.name, step.own_envelope(BASE))] if not step.is_joint else None
    yield _envelopes(own or [(one.part.name, one.envelope(BASE)) for one in step.inputs])


def _envelopes(named: Sequence[tuple[str, Envelope]]) -> Table:
    return Table(("Node", "Envelope"), [(name, _atoms(envelope)) for name, envelope in named])


def _atoms(envelope: Envelope) -> str:
    atoms = envelope.atoms
    levels, doubts, masses = (t[:, 0].tolist() for t in (atoms.levels, atoms.doubts, atoms.masses))
    if len(levels) <= _MAX_ATOMS:
        return ", ".join(
            f"{approximate(m)} at {approximate(y)}" for y, m in zip(levels, masses, strict=True)
        )
    # The first level at which the doubt has fallen below each of these.
    shown = {next(k for k, d in enumerate(doubts) if d <= most) for most in (0.5, 1e-2, 1e-4, 1e-6)}
    tail = (f"{bound(doubts[k])} above {approximate(levels[k], 3)}" for k in sorted(shown))
    return f"{len(levels)} values, with {listed(tail)}"


def claim_working(derivation: Derivation, level: float) -> Iterator[Block]:
    yield Heading(f"Doubt that {phrases.at_most(derivation.core.unit, stated(level))}", 2)
    total, terms = derivation.before_limit()["doubt"], derivation.claim_terms()
    if total >= 1:
        yield Paragraph(
            "No claims on the children were found that would meet it, so it is wholly in doubt."
        )
        return
    if len(terms) == 1 and terms[0].method != "own":
        yield Paragraph(
            f"For {listed(terms[0].names)}, it is at most {bound(total, 6)}, by {_how(terms[0])}."
        )
    else:
        yield Paragraph(
            f"If all these claims hold, the rule gives no more than {stated(level)}."
            f" So the doubt is at most the sum of their doubts: {bound(total, 6)}."
        )
        rows = [
            (listed(t.names), stated(float(f"{t.level:.12g}")), bound(t.doubt, 6)) for t in terms
        ]
        yield Table(("Node", "Claim", "Doubt"), rows[:_MAX_ROWS])
        for term in (term for term in terms[:_MAX_ROWS] if term.method != "own"):
            yield Paragraph(
                f"For {listed(term.names)} together, the doubt is found by {_how(term)}."
            )
    for term in (term for term in terms if term.method == "joint"):
        yield Paragraph(
            f"{_ENVELOPE} The assessor's errors are independent, so apply the rule to every combination of"
            f" one value from each, and add up the chances of those that exceed {approximate(term.level)}."
        )
        yield _envelopes(term.envelopes)


def _how(term: Term) -> str:
    return _HOW.get(term.method, "asking nothing of them")

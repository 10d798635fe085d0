"""The methods that a case uses, with their sources."""

from collections.abc import Iterator, Sequence

from claimbound.case.belief_models import (
    BetaBelief,
    ClassicalBelief,
    FaultFixingBelief,
    GammaBelief,
    JeffreysBelief,
    MeanBelief,
)
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.derived_beliefs import FromParts, NoWorseThan
from claimbound.case.growth_beliefs import GrowthBelief, LoggedGrowth, WorstCaseGrowth
from claimbound.case.keys import Combine
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph
from claimbound.render.wording.phrases import STANDING_ASSUMPTIONS

_SOURCES = {
    "Bertolino and Strigini (1998)": "Assessing the Risk due to Software Faults",
    "Bishop (2013)": "Does Software have to be Ultra Reliable in Safety Critical Systems?",
    "Bishop et al. (2011)": (
        "Toward a Formalism for Conservative Claims about the Dependability of Software-Based Systems"
    ),
    "Littlewood and Strigini (1993)": "Validation of Ultra-High Dependability for Software-based Systems",
    "Littlewood, Salako, Strigini and Zhao (2020)": (
        "On Reliability Assessment When a Software-based System Is Replaced by a Thought-to-be-Better One"
    ),
    "Strigini and Povyakalo (2013)": "Software fault-freeness and reliability predictions",
}
_CHOSEN = (
    "The beta and gamma models give the ordinary posterior for one chosen prior, as in Littlewood and"
    " Strigini (1993). They are not worst cases."
)
_GROWTH = (
    "The growth model fits five models to the times between failures, and takes the most pessimistic of"
    " those that have predicted acceptably, as Littlewood and Strigini (1993) advise judging them. It is"
    " an extrapolation, and not a worst case."
)
_MODELS = {
    WorstCaseBelief: (
        "Each subsystem's bound is the worst posterior over every prior that satisfies its stated"
        " claims, after Bishop et al. (2011). Survival has its own worst prior, after Strigini and"
        " Povyakalo (2013), and a chance of having no fault is used as in Bertolino and Strigini (1998)."
    ),
    BetaBelief: _CHOSEN,
    GammaBelief: _CHOSEN,
    ClassicalBelief: (
        "The classical model takes the doubt in each level to be the chance of seeing so few failures at"
        " that level, as a confidence limit does. It is not a worst case."
    ),
    JeffreysBelief: (
        "The Jeffreys model gives the ordinary posterior for a Beta(½, ½) or Gamma(½, 0) prior. It is not"
        " a worst case."
    ),
    FromParts: (
        "A belief from parts takes what the parts imply about the whole as a list of claims. Its bound is"
        " the worst posterior, after the tests of the whole, over every prior that satisfies them."
    ),
    NoWorseThan: (
        "A successor's doubt in each level, before its own tests, is its predecessor's plus the chance"
        " that it is worse, after Littlewood, Salako, Strigini and Zhao (2020). That chance is the one held"
        " after seeing the old record. The bound is the worst posterior over every such prior."
    ),
    FaultFixingBelief: (
        "The fault-fixing model bounds the accidents of a fleet whose faults are fixed once they"
        " show, after Bishop (2013). Its rate is a mean, and early users face a higher one."
    ),
    MeanBelief: "Where only a mean is stated, the other measures are the worst that it allows.",
    GrowthBelief: _GROWTH,
    LoggedGrowth: _GROWTH,
    WorstCaseGrowth: (
        "The worst-case growth model bounds the expected rate of N faults, each fixed when it first shows,"
        " by N/(e·t), after Bishop and Bloomfield (1996). It takes no evidence."
    ),
}
_PROOF_TESTS = (
    "A proof test turns a rate into the average chance of being failed. Averages over time are never"
    " multiplied, and no credit is given for staggering the tests."
)
_DEPENDENCES = {
    "identical": (
        "A gate marked identical assumes that its copies have one true pfd, and that given it they fail"
        " independently, apart from any beta factor and common parts."
    ),
    "unknown": "Where dependence is unknown, a gate's bound holds for every possible dependence between its children.",
    "independent": (
        "A gate marked independent assumes that its children fail independently, and that errors in"
        " assessing them are independent too."
    ),
    "possibly-perfect": (
        "A gate marked possibly-perfect assumes only that errors in assessing its channels are"
        " independent."
    ),
    "independent-failures": (
        "A gate marked independent-failures assumes only that its channels fail independently. Its bound"
        " comes from Hölder's inequality, or from envelopes."
    ),
}
_SHARING = (
    "A part or an assumption that several branches reach counts as one event. Doubted assumptions are"
    " weighed so that the bound holds even if they are false together. Each node also has an envelope,"
    " which bounds the doubt in every claim about it, and can tighten its other figures."
)


_DERIVED = (
    "Tests of a whole or of a successor do not wear away the doubt in an assumption: the update is made"
    " on each side of it, and then weighed. The figures beneath predate those tests, and a failure marks"
    " them as challenged. Where such a part is also used elsewhere it counts there as failed, unless the"
    " tests saw no failure and every gate between has independent errors. The proofs are under"
    " “Evidence of the whole”."
)
_LEGS = {
    "unknown": (
        "Legs are separate arguments about one thing, so their bounds never multiply: the best stands."
        " A failure seen in any leg counts in every leg. The proofs are under “Legs”."
    ),
    "independent": (
        "For legs marked independent, what is independent is whether their assumptions hold. Each"
        " outcome goes to one leg that holds in it, whose own doubt may fall just where the others fail."
    ),
}
_EXCUSED = (
    "An excused failure is struck out if its assumption holds, and is not taken as a success. If the"
    " assumption is false, it counts."
)
_CONFIDENCES = (
    "A confidence in a claim, a step or a piece of evidence acts as a doubted assumption does. So does"
    " the chance that an objection is right, on whatever it challenges. Doubt in test results costs"
    " their successes, and never their failures."
)
_PLAIN = (
    "The doubt in a claim is at most the sum of the doubts beneath it, whatever their dependence. An"
    " element that several branches reach is one event. The chance that an objection is right is charged"
    " to what it challenges. Beside branches that have a confidence, one that has none is wholly in"
    " doubt, unless it is qualitative. The proofs are under “Plain claims”."
)
_PLAIN_LEGS = "A claim with legs needs only one of them, so its doubt is at most that of the best."
_PLAIN_INDEPENDENT = (
    "Where branches are marked independent, the chances that they hold, or do not, multiply. If the"
    " assumption of independence is false, the rule for unknown dependence stands."
)
_PLAIN_ASSUMPTIONS = (
    "A claim is true if the support that its rule asks for is true, its step is valid, the assumptions"
    " in its context hold, and no objection to it is right.",
    "Each confidence is the one held after seeing all the evidence.",
    "Independent means mutually independent, not merely in pairs.",
)


def _for_plain_claims(case: Case, quantified: Sequence[str]) -> Iterator[str]:
    yield _PLAIN
    for node in (case.nodes[name] for name in quantified):
        if node.has_legs:
            yield _PLAIN_LEGS
        if node.combine and node.combine.dependence == "independent":
            yield _PLAIN_INDEPENDENT


def _for_beliefs(case: Case, quantified: Sequence[str]) -> Iterator[str]:
    nodes = [case.nodes[name] for name in quantified]
    for belief in (node.belief for node in nodes if node.belief):
        yield _MODELS.get(type(belief)) or (
            f"The model '{belief.model}' comes from another installed package."
        )
    yield from (_DERIVED for node in nodes if node.derived_belief)
    combines = ((case.nodes[name].combine or Combine(), name) for name in quantified)
    gates = [c for c, name in combines if len(case.quantities[name].children) * c.copies > 1]
    for gate in gates:
        if gate.rule == "legs":
            yield from (_LEGS["unknown"], _LEGS[gate.dependence])
        else:
            yield _DEPENDENCES[gate.dependence]
    yield from (_PROOF_TESTS for node in nodes if node.proof_test)
    within = case.structure.at_or_beneath(quantified)
    yield from (_EXCUSED for name in within if case.nodes[name].excusing)
    doubted = case.structure.doubts
    events = [*doubted.of(*within), *(e for name in within for e in doubted.on_links.get(name, ()))]
    yield from (_CONFIDENCES for name in events if case.nodes[name].type != "assumption")
    if gates:
        yield _SHARING


def methods(case: Case, quantified: Sequence[str]) -> Iterator[Block]:
    if not quantified:
        return
    described = _for_plain_claims if case.is_plain else _for_beliefs
    used = list(dict.fromkeys(described(case, quantified)))
    yield Heading("Methods")
    yield Bullets(used)
    yield Paragraph("claimbound's manual proves each rule, on its Methods page.")
    yield Heading("Standing assumptions", 2)
    yield Bullets(_PLAIN_ASSUMPTIONS if case.is_plain else STANDING_ASSUMPTIONS)
    if cited := [
        f"{authors}. {title}" for authors, title in _SOURCES.items() if authors in " ".join(used)
    ]:
        yield Heading("Sources", 2)
        yield Bullets(cited)

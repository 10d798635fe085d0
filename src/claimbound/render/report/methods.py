"""The methods that a case uses, with their sources."""

from collections.abc import Iterator, Sequence

from claimbound.case.belief_models import BetaBelief, FaultFixingBelief, GammaBelief
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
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
    "Strigini and Povyakalo (2013)": "Software fault-freeness and reliability predictions",
}
_CHOSEN = (
    "The beta and gamma models give the ordinary posterior for one chosen prior, as in Littlewood and"
    " Strigini (1993). They are not worst cases."
)
_MODELS = {
    WorstCaseBelief: (
        "Each subsystem's bound is the worst posterior over every prior that satisfies its stated"
        " claims, after Bishop et al. (2011). Survival has its own worst prior, after Strigini and"
        " Povyakalo (2013), and a chance of having no fault is used as in Bertolino and Strigini (1998)."
    ),
    BetaBelief: _CHOSEN,
    GammaBelief: _CHOSEN,
    FaultFixingBelief: (
        "The fault-fixing model bounds the accidents of a fleet whose faults are fixed once they"
        " show, after Bishop (2013). Its rate is a mean, and early users face a higher one."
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


def methods(case: Case, quantified: Sequence[str]) -> Iterator[Block]:
    if not quantified:
        return
    used = []
    for node in (case.nodes[name] for name in quantified):
        if node.belief:
            plug_in = f"The model '{node.belief.model}' comes from another installed package."
            used.append(_MODELS.get(type(node.belief), plug_in))
    gates = [
        case.nodes[name].combine
        for name in quantified
        if len(case.quantities[name].children) > 1
        or (case.nodes[name].combine or Combine()).copies > 1
    ]
    used += [_DEPENDENCES[combine.dependence if combine else "unknown"] for combine in gates]
    used += [_PROOF_TESTS for name in quantified if case.nodes[name].proof_test]
    used = list(dict.fromkeys(used + [_SHARING] * bool(gates)))
    yield Heading("Methods")
    yield Bullets(used)
    yield Paragraph("claimbound's manual proves each rule, on its Methods page.")
    yield Heading("Standing assumptions", 2)
    yield Bullets(STANDING_ASSUMPTIONS)
    if cited := [
        f"{authors}. {title}" for authors, title in _SOURCES.items() if authors in " ".join(used)
    ]:
        yield Heading("Sources", 2)
        yield Bullets(cited)

"""Words that could reassure more than the figures do."""

import pytest

import claimbound
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording import answers, phrases
from claimbound.render.wording.rounding import typeset
from tests.support import case_of, gate, part


def sensitivity_of(other):
    case = case_of(
        Top=gate("1oo2", "L", "R", target={"pfd": 1e-2}, in_context_of="C"),
        L=part({"pfd": 1e-3, "confidence": 0.999}),
        R=part(other),
        C={"type": "context"},
    )
    return " ".join(as_text(answers.sensitivity_content(claimbound.sensitivity(case))).split())


def test_sensitivity_says_what_it_did_not_try():
    said = sensitivity_of({"fault_free": 1})
    assert "No loss that was tried breaks" in said
    assert "the defeat of a link or of any other node" in said


@pytest.mark.parametrize("belief", [{"fault_free": 1}, {"model": "beta", "a": 1, "b": 9999}])
def test_a_belief_that_cannot_be_doubted_tenfold_is_named(belief):
    assert "Held with certainty: R." in sensitivity_of(belief)


def test_a_dismissed_objection_would_still_harm_if_it_were_right():
    objection = {"type": "counter-goal", "challenges": "Top", "confidence": 0.5, "defeated": True}
    case = case_of(Top=part(1e-3), X=objection)
    said = phrases.if_false(case, "X")
    assert said == "Top would fail outright (dismissed, so not charged to Top)"


def test_a_printed_ratio_cannot_pass_for_an_exponent():
    assert answers.factor(1e-4) == "× 1e-4"
    with typeset():
        assert [answers.factor(x) for x in (1e-4, 2.5)] == ["ratio 10⁻⁴", "× 2.5"]

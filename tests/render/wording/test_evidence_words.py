"""The words for derived beliefs, legs, plain claims, objections and excused failures."""

import re

import pytest

import claimbound
from claimbound.propagation.dominance import dominant_path
from claimbound.render.wording.argument_tree import evaluation
from tests.propagation.support import SURE, believed, claim, explained, rate
from tests.support import REFERENCE, assumption, campaign, gate, independent, part, result_of

REAL_CASES = REFERENCE / "real-cases"
FROM_PARTS = {"from": "parts"}


def real(name):
    return claimbound.evaluate(claimbound.load(REAL_CASES / f"{name}.yaml"))


def objection(confidence, *targets):
    return {"type": "counter-goal", "confidence": confidence, "challenges": list(targets)}


@pytest.mark.parametrize("path", sorted(REAL_CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_node_of_every_real_case_is_explained(path):
    result = real(path.stem)
    texts = {name: claimbound.explain(result, name) for name in result}
    assert all(text.startswith(name) for name, text in texts.items())
    for text in (*texts.values(), evaluation(result)):
        assert not re.search(r"\b(nan|NaN|None)\b", text)
        assert not (result.case.is_plain and re.search(r"\bpfd\b", text.split("\n", 1)[1]))


@pytest.mark.parametrize(
    ("name", "node", "words"),
    [
        ("whole-tested", "G1", "Claim Doubt ---------- ----- pfd ≤ 3e-4 0.24"),
        ("whole-tested", "G1", "Before the tests it had pfd 0.240276 and"),
        ("whole-tested", "G1", "That still holds"),
        ("whole-tested", "P0", "predates the tests of G1"),
        ("whole-failed", "G1", "That no longer holds"),
        ("whole-failed", "G1", "What you can do"),
        ("whole-failed", "P0", "A failure that counts against G1 challenges it"),
        ("whole-in-context", "G1", "d = 1e-3 (A1 is false)"),
        ("successor", "G1", "pfd ≤ 1e-3 0.01 0.09"),
        ("successor", "G1", "the chance that it is worse than its predecessor"),
        ("legs", "G1", "the best stands, in each measure and for each claim"),
        ("legs-uncertain", "G1", "T 0.99 9.9e-3 1 0.01099 9.9e-3 0.0108801 9.9e-3 none 1e-4"),
        ("legs-failed", "G1", "The failures of Sn1 count in every leg"),
        ("legs-failed", "V", "It is from another leg"),
        ("stale-part", "R", "Sn1 saw a failure, which may have been its own"),
        ("one-objection", "P", "d = 0.1 (CG1 is right)"),
        ("one-objection", "CG1", "if right, P and Q would fail outright"),
        ("plain-claims", "G1", "Confidence that G1 holds is at least 0.64."),
        ("plain-claims", "G1", "add Sn0 once"),
        ("plain-claims", "Sn1", "the doubt that its own confidence leaves"),
        ("plain-under-belief", "Sn0", "if false, G1 would fail outright"),
        ("excused", "G1", "none 0 failures in 6,000 demands A1 6,000 failures in 12,000 demands"),
        ("excused", "A1", "the excused failures of Sn1 would count"),
        ("classical", "G1", "is not a worst case"),
    ],
)
def test_each_step_is_worded(name, node, words):
    assert words in explained(real(name), node)


def test_the_printed_worst_prior_of_a_whole_reproduces_its_bound():
    text = claimbound.explain(real("whole-tested"))
    stated, table = re.search(r"pfd, the worst prior gives (\S+):(.*?)For the", text, re.S).groups()
    points = [tuple(map(float, line.split()[:2])) for line in table.strip().splitlines()[2:]]
    weights = {value: mass * (1 - value) ** 6000 for value, mass in points}
    mean = sum(value * weight for value, weight in weights.items()) / sum(weights.values())
    assert mean == pytest.approx(float(stated), rel=1e-5)


def test_a_long_worst_prior_is_grouped_without_changing_its_mean():
    text = explained(real("successor-of-tested"))
    stated, table = re.search(r"pfd, the worst prior gives (\S+):(.*?)For the", text).groups()
    number = r"([\d.]+(?:e-\d+)?)"
    row = rf"{number}(?: to \S+ \(averages of \d+\))? {number} {number} {number} {number}"
    rows = [list(map(float, found)) for found in re.findall(row, table)]
    assert "averages of" in table
    assert sum(mass for _, mass, *_ in rows) == pytest.approx(1)
    weighed = [(mass * likelihood, loss) for _, mass, likelihood, _, loss in rows]
    mean = sum(w * loss for w, loss in weighed) / sum(w for w, _ in weighed)
    assert mean == pytest.approx(float(stated), rel=1e-4)


def test_a_plain_confidence_is_rounded_against_the_claim():
    result = result_of(
        G={"type": "goal", "supported_by": ["S"]}, S={"type": "solution", "confidence": 0.87659}
    )
    assert "=> confidence ≥ 0.876\n" in evaluation(result)


def test_the_tree_says_which_figures_predate_tests():
    assert "pfd ≤ 0.0801 (predates the tests of G1)" in evaluation(real("whole-in-context"))


def test_each_side_of_an_assumption_beneath_a_tested_pair_is_shown():
    result = result_of(
        G=gate("1oo2", "P", "Q", "T", belief=FROM_PARTS, target=claim(1e-3)),
        P=part(1e-4, in_context_of=["B"]),
        Q=believed(1e-2, 0.9),
        T=campaign(1000),
        B=assumption(0.9),
    )
    text = explained(result)
    assert "But B is false with chance 0.1." in text
    assert re.search(r"Taking B as false: .* pfd ≤ 0.01 0.1 ", text)


def test_a_proof_test_on_a_derived_belief_shows_both_steps():
    result = result_of(
        G=gate("series", "P", "Q", "T", belief=FROM_PARTS, proof_test={"interval": 1000}),
        P=rate(1e-6),
        Q=rate(2e-6),
        T={"type": "solution", "evidence": {"hours": 1e4, "failures": 0}},
    )
    assert re.search(r"Tests of the whole .* rate per hour 3e-6.* pfd 1.5e-3", explained(result))


def test_an_assumption_that_legs_share_is_charged_once():
    result = result_of(
        G=independent("legs", "P", "Q"),
        P=part(1e-3, in_context_of=["B", "C"]),
        Q=part(1e-3, in_context_of=["B", "D"]),
        A=SURE,
        B=assumption(0.999),
        C=assumption(0.9),
        D=assumption(0.9),
    )
    text = explained(result)
    assert "P rests on C; Q rests on D" in text
    # 0.999 × (0.99 × 1e-3 + 0.01) + 1e-3
    assert "d = 1e-3 (B is false), so each bound b becomes (1 − d)·b + d." in text
    assert "the least stands: pfd 0.0119791" in text


def test_a_leg_that_cannot_count_a_failure_says_so():
    result = result_of(
        G=gate("legs", "P", "Q"),
        P=part(1e-2, supported_by=["T"]),
        T=campaign(100, 1),
        Q=gate("series", "R", "S"),
        R=part(1e-4),
        S=part(1e-4),
    )
    text = explained(result, "Q")
    assert "What dominates it: a failure seen in another leg." in text
    assert "T saw one, so all this is set aside" in text


def test_an_objection_to_evidence_is_worded_as_being_right():
    result = result_of(
        G=believed(1e-4, 0.9, supported_by=["T"]), T=campaign(10000), C=objection(0.2, "T")
    )
    assert "What dominates it: the chance that C is right." in explained(result)
    assert "if right, T would lose credit" in evaluation(result)
    assert dominant_path(result, "G") == ["G", "T", "C"]

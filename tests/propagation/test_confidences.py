"""Confidence in plain claims, objections and excused failures, against derivations by hand."""

import math

import pytest

from tests.propagation.support import SURE, believed, claim
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    codes,
    errors_of,
    gate,
    independent,
    part,
    result_of,
)


def sure(confidence, kind="goal", **more):
    return {"type": kind, "confidence": confidence, **more}


def objection(confidence, *targets, **more):
    return sure(confidence, "counter-goal", challenges=list(targets), **more)


THREE = {"P": sure(0.9), "Q": sure(0.85), "R": sure(0.8, "solution")}


@pytest.mark.parametrize(
    ("top", "confidence"),
    [
        (gate("series", *THREE), 0.55),
        (independent("series", *THREE), 0.612),
        (gate("legs", *THREE), 0.9),
        (independent("legs", *THREE), 0.997),
        (gate("series", *THREE, confidence=0.95), 0.5),
    ],
)
def test_plain_doubts_combine_and_are_judged(top, confidence):
    used = {"A": SURE} if "assuming" in top["combine"] else {}
    found = result_of(G=top | {"target": {"confidence": 0.9}}, **THREE, **used)["G"]
    assert_bound(found.doubt, 1 - confidence)
    assert (found.pfd, found.unit) == (None, None)
    assert found.verdict == ("met" if confidence >= 0.9 else "not-met")


@pytest.mark.parametrize(("qualitative", "doubt"), [(False, 1), (True, 0.1)])
def test_a_branch_with_no_confidence_is_wholly_in_doubt_unless_qualitative(qualitative, doubt):
    other = {"type": "solution", "qualitative": qualitative}
    assert_bound(result_of(G=gate("series", "P", "Q"), P=sure(0.9), Q=other)["G"].doubt, doubt)


def test_a_valid_step_does_not_vouch_for_its_premises():
    nodes = {
        "G": {"type": "goal", "supported_by": ["S"]},
        "P": {"type": "goal", "undeveloped": True},
    }
    assert result_of(S=sure(0.99, "strategy", supported_by=["P"]), **nodes)["G"].doubt == 1


def test_an_objection_is_charged_once_however_much_it_challenges():
    result = result_of(G=gate("series", *THREE), O=objection(0.05, "P", "G -> Q"), **THREE)
    assert_bound(result["G"].doubt, 0.5)


def test_a_defeated_objection_costs_nothing_and_a_rebuttal_takes_nothing_off():
    assert result_of(G=part(1e-3), O=objection(0.1, "G", defeated=True))["G"].pfd == 1e-3
    result = result_of(G=part(1e-3), O=objection(0.1, "G"), R=objection(0.9, "O"))
    assert_bound(result["G"].pfd, 0.1 + 0.9e-3)
    assert codes(result.diagnostics) == ["idle-confidence"]


def test_an_objection_to_an_assumption_costs_what_that_earned():
    result = result_of(
        G=independent("1oo2", "P", "Q"), P=part(0.01), Q=part(0.01), A=SURE, O=objection(0.1, "A")
    )
    assert_bound(result["G"].pfd, 0.9e-4 + 0.1 * 0.01)


def test_doubt_in_a_test_costs_its_successes():
    top = believed(1e-3, 0.9, supported_by=["Sn"], target=claim(1e-3))
    held = 0.1  # the doubted mass may sit just above the claim, which tests cannot tell apart
    result = result_of(G=top, Sn=campaign(10**6) | {"confidence": 0.99})["G"]
    assert_bound(result.doubt, held)
    assert_bound(result.pfd, 0.99e-3 + 0.01 * 0.1009, 1.002 * (0.99e-3 + 0.01 * 0.1009))


def test_excused_demands_are_neither_passes_nor_failures():
    top = part({"fault_free": 0.5}, supported_by=["Sn"], target=claim(0.01))
    evidence = campaign(300, 200, excused={"failures": 200, "assuming": "A"})
    held = 0.99**100 / (1 + 0.99**100)
    assert_bound(result_of(G=top, Sn=evidence, A=assumption(0.9))["G"].doubt, 0.9 * held + 0.1)


def test_the_regulators_models_give_their_textbook_figures():
    def figures(model, evidence, target):
        solution = {"type": "solution", "evidence": evidence}
        top = part({"model": model}, supported_by=["Sn"], target=target)
        return result_of(G=top, Sn=solution)["G"]

    clean = figures("classical", {"demands": 46_050, "failures": 0}, claim(1e-4))
    assert_bound(clean.doubt, 0.9999**46_050)
    assert clean.chosen_prior
    hours = figures("classical", {"hours": 1e4, "failures": 1}, claim(5e-4, unit="rate"))
    assert_bound(hours.doubt, 6 * math.exp(-5))
    assert_bound(figures("classical", {"demands": 2, "failures": 2}, claim(0.9)).doubt, 1)
    assert_bound(
        figures("jeffreys", {"demands": 165_942, "failures": 50}, claim(1)).pfd, 50.5 / 165_943
    )


@pytest.mark.parametrize(
    ("code", "nodes"),
    [
        ("mixed-units", {"G": part(0.1, target={"confidence": 0.9})}),
        ("unused-number", {"G": sure(0.9, target={"pfd": 0.1})}),
        ("unused-confidence", {"G": gate("series", "S"), "S": sure(0.99, "strategy")}),
        ("unused-confidence", {"G": part(0.1), "O": objection(0.1)}),
        (
            "number-range",
            {
                "G": part(0.1, supported_by=["Sn"]),
                "A": SURE,
                "Sn": campaign(9, 1, excused={"failures": 2, "assuming": "A"}),
            },
        ),
    ],
)
def test_a_number_that_cannot_act_as_written_is_refused(code, nodes):
    assert codes(errors_of(result_of, **nodes)) == [code]


def test_a_claim_adds_to_its_support_even_where_that_is_shared():
    # L may be false just when S is true, and G needs both.
    result = result_of(
        G=independent("series", "L", "R"),
        L=sure(0.7, supported_by="S"),
        R=independent("legs", "S", "Q"),
        S=sure(0.5),
        Q=sure(1),
        A=SURE,
    )
    assert_bound(result["G"].doubt, 0.3 + 0.5)


def test_a_defeated_link_to_what_is_both_support_and_challenged_is_read_as_the_support():
    links = dict.fromkeys(("supported_by", "challenges", "defeated_links"), "Sn")
    result = result_of(
        G=part(1e-3, supported_by="V"), V={"type": "goal", **links}, Sn={"type": "solution"}
    )
    assert result["G"].pfd == 1
    assert [challenge.stands for challenge in result.case.structure.challenges] == [True]

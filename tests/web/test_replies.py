"""The page's replies, for each kind of evidence."""

import json
import re

import pytest

import claimbound
from claimbound.web import replies
from claimbound.web.controls import controls
from claimbound.web.replies import Question
from claimbound.web.watching import Edition
from tests.support import (
    REFERENCE,
    SIZEWELL,
    assumption,
    campaign,
    case_of,
    gate,
    independent,
    part,
)

SURE = {"pfd": 1e-3, "confidence": 0.9}
CASES = [
    *("whole-failed", "whole-in-context", "successor-tested", "stale-part", "legs-independent"),
    *("legs-failed", "one-objection", "excused", "jeffreys", "plain-claims", "plain-legs"),
    "plain-under-belief",
]


def edition_of(name):
    return Edition(claimbound.load(REFERENCE / "real-cases" / f"{name}.yaml"))


def by_label(case, name):
    found = controls(case, name)
    assert len({control["label"] for control in found}) == len(found)
    return {control["label"]: control for control in found}


@pytest.mark.parametrize("name", CASES)
def test_every_control_gives_what_evaluate_gives(name):
    edition = edition_of(name)
    case, answered = edition.case, 0
    for node in case.nodes:
        for control in by_label(case, node).values():
            values = control.get("options") or [control.get("low", True)]
            for changes in ({control["path"]: value} for value in values):
                try:
                    expected = claimbound.evaluate(claimbound.change(case, changes))
                except claimbound.CaseError:
                    assert control["control"] == "number"
                    continue
                reply = replies.evaluation(edition, Question(changes=changes, node=node))
                assert reply.pop("top") == expected[case.root].to_dict()
                assert not (case.is_plain and "pfd" in json.dumps(reply).replace(case.title, ""))
                answered += 1
    assert answered > len(case.nodes)


def test_a_successors_two_confidences_and_its_floor_are_told_apart():
    found = by_label(edition_of("successor-tested").case, "G1")
    assert found["confidence it is no worse"]["path"] == "G1.belief.confidence"
    assert (found["own confidence"]["path"], found["own confidence"]["text"]) == (
        "G1.confidence",
        "",
    )
    assert found["floor"]["path"] == "G1.belief.floor"


def test_a_floors_slider_stops_at_the_lowest_claim():
    assert (
        by_label(case_of(G=part({"rate": 1e-6, "confidence": 0.9})), "G")["floor"]["high"] == 1e-6
    )


def test_an_objection_says_which_way_is_worse_and_can_reach_both_ends():
    control = by_label(edition_of("one-objection").case, "CG1")[
        "chance it is right (higher is worse)"
    ]
    assert (control["value"], control["scale"], control["ends"]) == (0.1, "log", [0, 1])


@pytest.mark.parametrize("rule", ["legs", "1oo2"])
def test_plain_claims_are_offered_only_the_dependences_that_they_take(rule):
    claim = {"type": "goal", "confidence": 0.9}
    case = case_of(G=independent(rule, "P", "Q"), P=claim, Q=claim, A=assumption(0.9))
    assert by_label(case, "G")["dependence"]["options"] == ["unknown", "independent"]


def test_a_plain_case_shows_what_moved():
    question = Question(changes={"Sn2.confidence": 0.9})
    reply = replies.evaluation(edition_of("plain-claims"), question)
    assert reply["claim"] == "G1: confidence ≥ 0.74"
    assert re.search(r"was 0\.(36|64)\b", reply["difference"])
    assert re.search(r"C2.*0\.[28].*0\.[19]", reply["figures"], re.S)


@pytest.mark.parametrize("path", ["Sn2.confidence", "C0.confidence", "G1.target.confidence"])
def test_a_plain_case_has_curves_with_no_pfd(path):
    assert "pfd" not in replies.curve(edition_of("plain-claims"), Question(path=path))["svg"]


def test_an_argument_with_no_number_can_be_given_its_first():
    edition = Edition(case_of(G={"type": "goal", "supported_by": ["Sn"]}, Sn={"type": "solution"}))
    reply = replies.evaluation(edition, Question(changes={"Sn.confidence": 0.9}))
    assert (reply["claim"], reply["difference"]) == ("G: confidence ≥ 0.9", "")
    for ask in (replies.curve, replies.solution):
        with pytest.raises(claimbound.CaseError):
            ask(edition, Question(path="Sn.confidence"))


def test_a_figure_that_predates_tests_says_so_wherever_it_is_shown():
    case = case_of(
        G=gate("series", "P", "Q", "Sn", belief={"from": "parts"}),
        P=part(SURE, target={"pfd": 0.5}),
        Q=part(SURE),
        Sn=campaign(5000),
    )
    question = Question(changes={"Q.belief.confidence": 0.8}, node="Q")
    reply = replies.evaluation(Edition(case), question)
    targets, moved = reply["figures"].split("Against the baseline")
    for shown in (targets, moved, reply["explanation"], reply["svg"]):
        assert "predate" in shown


def test_the_help_with_floors_is_shown_once_and_goes_when_one_is_set():
    edition = edition_of("whole-failed")
    assert replies.evaluation(edition, Question())["explanation"].count("What you can do") == 1
    question = Question(changes={"G1.belief.floor": "1e-6"})
    assert "What you can do" not in replies.evaluation(edition, question)["explanation"]


def test_keys_are_set_as_code():
    case = case_of(G=part(SURE, supported_by="Sn"), Sn=campaign(1000, 1))
    shown = replies.evaluation(Edition(case), Question(node="G"))["explanation"]
    assert "<code>floor</code>" in shown
    assert "`" not in shown


def test_a_scenario_that_does_not_fit_is_named_and_none_of_it_is_applied():
    edition = edition_of("plain-claims")
    sound = {"Sn2.confidence": 0.9}
    question = Question(scenarios={"sound": sound, "outdated": sound | {"Gone.confidence": 0.5}})
    [(name, [problem])] = replies.misfits(edition, question)["misfits"]
    assert (name, "Gone.confidence" in problem) == ("outdated", True)
    for ask in (replies.comparison, replies.scenarios_file, replies.report_file):
        with pytest.raises(claimbound.CaseError, match="outdated"):
            ask(edition, question)


def test_a_fitted_model_is_named_beside_each_answer():
    edition = Edition(claimbound.load(SIZEWELL.with_name("growth.yaml")))
    reply = replies.evaluation(edition, Question())
    assert reply["caveats"] == "rests on a fitted model"
    assert reply["verdict_text"].endswith("G1 rests on a fitted model.")
    question = Question(path="Display.belief.faults")
    assert "fitted model" in replies.solution(edition, question)["html"]
    assert "fitted model" in replies.curve(edition, question)["caveat"]

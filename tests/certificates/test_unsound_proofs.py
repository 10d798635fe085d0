"""Proofs written by hand to use a rule where it does not hold, and cases that drop a number."""

import json

import pytest

import claimcheck
from tests.support import assumption, campaign, gate, independent, part

STATED = {"rule": "belief", "phi": 1}
AS_STATED = [STATED, {"rule": "weigh", "order": [], "of": [0]}]


def refusal(nodes, steps, claim, unit="pfd"):
    """The last step is offered for G. Nothing is claimed of the other goals."""
    goals = [name for name, node in nodes.items() if {"belief", "combine"} & node.keys()]
    claims = {name: {unit: 1 if unit == "pfd" else None} for name in goals} | {"G": {unit: claim}}
    proof = {
        "units": dict.fromkeys(goals, unit),
        "steps": steps,
        "facts": {"G": {unit: len(steps) - 1}},
    }
    certificate = {"case": {"format": 1, "nodes": nodes}, "claims": claims, "proof": proof}
    code, text = claimcheck.check(json.dumps(certificate).encode())
    return text if code else ""


def test_an_honest_proof_of_this_shape_passes():
    assert refusal({"G": part(1e-6)}, AS_STATED, 1e-6) == ""


@pytest.mark.parametrize("offset", [1e-67, 1e-30, 1e-3, 0.5])
def test_the_peak_must_be_where_the_proof_says(offset):
    nodes = {"G": part({"fault_free": 0.01}, supported_by=["Sn"]), "Sn": campaign(10)}
    assert "peak" in refusal(nodes, [{"rule": "belief", "phi": 1e-12, "offset": offset}], 1e-12)


def test_a_formula_for_chances_is_not_applied_to_rates():
    rates = {name: part({"rate": 1e-3}) for name in "PQ"}
    steps = [
        {"rule": "belief", "level": 2},
        {"rule": "claims", "of": [0]},
        {"rule": "expectation", "of": [1]},
        {"rule": "common_cause", "of": [2] * 4},
    ]
    nodes = {"G": independent("series", "P", "Q"), "A": assumption(1), **rates}
    assert "needs pfds" in refusal(nodes, steps, 0, "rate")


def test_two_assumptions_are_not_made_independent_by_charging_one_first():
    nodes = {
        "G": part({"from": "parts"}, supported_by=["P", "Sn", "Sn2"]),
        "P": part({"fault_free": 0.001}, in_context_of=["X"]),
        "X": assumption(0.5),
        "Y": assumption(0.5),
        "Sn": campaign(10**9, assuming="Y"),
        "Sn2": campaign(1, assuming="X"),
    }
    steps = [
        {"rule": "belief", "level": 0},
        {"rule": "unknown_rule", "of": [0]},
        {"rule": "claims", "of": [1]},
        {"rule": "update", "of": [2], "phi": 1e-5, "offset": (1 - 1e-5) / (1e9 + 1)},
        {"rule": "weigh", "order": [["Y"]], "of": [3, None]},
        {"rule": "charge", "doubts": ["X"], "of": [4]},
    ]
    assert "(charge)" in refusal(nodes, steps, 0.75001)


def test_a_fault_tree_does_not_hide_that_two_goals_are_about_one_subsystem():
    nodes = {
        "G": independent("1oo2", "L", "R"),
        "L": gate("series", "P", subsystem="pump"),
        "R": gate("series", "Q", subsystem="pump"),
        "P": part(1e-3),
        "Q": part(1e-3),
        "A": assumption(1),
    }
    tree = {"rule": "fault_tree", "variables": [["part", "P"], ["part", "Q"]], "of": [0, 0]}
    assert "one subsystem" in refusal(nodes, [STATED, tree], 1e-6)


@pytest.mark.parametrize(
    ("words", "nodes"),
    [
        ("supported by context", {"G": part(1e-6, supported_by=["X"]), "X": assumption(0.5)}),
        ("doubt is dropped", {"G": part(1e-6), "X": assumption(0.5)}),
        (
            "no figure",
            {"G": part(1e-6, supported_by=["X"]), "X": {"type": "goal", "claim_limit": 0.1}},
        ),
        (
            "needs both",
            {"G": part(1e-6, in_context_of=["X"], combine={"assuming": "X"}), "X": assumption(0.5)},
        ),
        (
            "no belief to count it",
            {
                "G": gate("legs", "P", "V"),
                "P": part(1e-6, supported_by=["Sn"]),
                "V": {"type": "goal", "supported_by": ["Sn"]},
                "Sn": campaign(100, 5),
            },
        ),
        ("nothing to derive", {"G": part({"from": "parts"})}),
    ],
)
def test_a_case_in_which_a_number_would_not_act_is_refused(words, nodes):
    assert words in refusal(nodes, AS_STATED, 1e-6)

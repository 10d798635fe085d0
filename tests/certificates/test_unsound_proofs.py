"""Proofs written by hand to use a rule where it does not hold, and cases that drop a number."""

import json

import pytest

import claimcheck
from tests.certificates.support import check
from tests.support import assumption, campaign, gate, independent, part

STATED = {"rule": "belief", "phi": 1}
AS_STATED = [STATED, {"rule": "weigh", "order": [], "of": [0]}]


def refusal(nodes, steps, claim, unit="pfd", measure=None, **rest):
    """The last step is offered for G. Nothing is claimed of the other goals."""
    goals = [name for name, node in nodes.items() if {"belief", "combine"} & node.keys()]
    claims = {name: {unit: 1 if unit == "pfd" else None} for name in goals}
    claims["G"][measure or unit] = claim
    proof = {
        "units": dict.fromkeys(goals, unit),
        "steps": steps,
        "facts": {"G": {measure or unit: len(steps) - 1}},
    }
    certificate = {"case": {"format": 1, "nodes": nodes, **rest}, "claims": claims, "proof": proof}
    code, text = claimcheck.check(json.dumps(certificate).encode())
    return text if code else ""


def objection(*challenges):
    return {"type": "counter-goal", "confidence": 0.5, "challenges": list(challenges)}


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


@pytest.mark.parametrize("kind", ["part", "core"])
@pytest.mark.parametrize("opened", [["core", "S"], ["part", "P"]])
def test_a_fault_tree_does_not_open_a_part_that_lies_inside_a_variable(kind, opened):
    # Both children fail just when P does, so G's pfd may be 1e-3.
    nodes = {
        "G": independent("1oo2", "S", "Q"),
        "Q": gate("series", "S"),
        "S": gate("series", "P"),
        "P": part(1e-3),
        "A": assumption(1),
    }
    steps = [STATED, {"rule": "unknown_rule", "of": [0]}, {"rule": "unknown_rule", "of": [1]}]
    inputs = [int(opened[1] == "S"), 2]
    steps += [{"rule": "fault_tree", "variables": [opened, [kind, "Q"]], "of": inputs}]
    assert "in common" in refusal(nodes, steps, 1e-6)


@pytest.mark.parametrize(
    ("top", "rule"),
    [
        (part({"from": "parts"}, supported_by=["P"]), "before_tests"),
        (independent("legs", "P", "Q"), None),
    ],
)
@pytest.mark.parametrize("charged", [["X"], ["X", "Y"]])
def test_doubts_on_one_node_add_however_they_are_charged(top, rule, charged):
    # If just one of X and Y is always false, nothing is known of P.
    nodes = {"G": top, "P": part(1e-6, in_context_of=["X", "Y"])}
    nodes |= {"X": assumption(0.5), "Y": assumption(0.5)}
    steps = [STATED, {"rule": "unknown_rule", "of": [0, None]}]
    if rule:
        steps += [{"rule": rule, "of": [1]}]
    else:
        nodes |= {"Q": part(1), "A": assumption(1)}
    for doubt in charged:
        steps += [{"rule": "charge", "doubts": [doubt], "of": [len(steps) - 1]}]
    assert "(charge)" in refusal(nodes, steps, 0.76)


def test_long_tests_do_not_magnify_a_rounding_error():
    # Each part is faulty with a chance of 1/3. If just one always is, G's pfd is 0.5 for certain.
    nodes = {"G": part({"from": "parts"}, supported_by=[*"PQR", "Sn"]), "Sn": campaign(10**6)}
    for name in "PQR":
        nodes[name] = part({"fault_free": 0.5, "floor": 0.5}, supported_by=[f"Sn{name}"])
        nodes[f"Sn{name}"] = campaign(1)
    steps = [
        {"rule": "belief", "level": 0},
        {"rule": "unknown_rule", "of": [0, 0, 0]},
        {"rule": "claims", "of": [1]},
        {"rule": "update", "of": [2], "phi": 1e-3, "offset": (1 - 1e-3) / (1e6 + 1)},
    ]
    assert "some prior" in refusal(nodes, steps, 1e-3)


def test_a_claim_limit_above_one_still_limits_the_mission():
    nodes = {"G": part(1e-6, claim_limit=2)}
    assert "gives 1" in refusal(
        nodes, [STATED], 1e-5, "pfd", "mission_failure", mission={"demands": 2}
    )


@pytest.mark.parametrize(
    ("hours", "failures", "words"),
    [(1.5e18, 3 * 10**18, "too many failures"), (2302585092994045817, 0, "gives 1")],
)
def test_a_likelihood_that_underflows_does_not_pass_for_zero(hours, failures, words):
    # The prior may have 0.4 at 1, and 0.6 at 2 if there are failures, or else just above 1.
    claim = {"rate": 1, "confidence": 0.5}
    nodes = {
        "G": part(
            {"rate": 1, "confidence": 0.4, "floor": 1}, supported_by=["Sn"], target={"claim": claim}
        ),
        "Sn": {"type": "solution", "evidence": {"hours": hours, "failures": failures}},
    }
    assert words in refusal(nodes, [{"rule": "belief", "level": 1}], 0.5, "rate", "doubt")


@pytest.mark.parametrize(
    ("words", "nodes"),
    [
        ("wrong type", {"G": part(1e-6, supported_by=["X"]), "X": assumption(0.5)}),
        ("wrong type", {"G": part(1e-6, supported_by=["X"]), "X": objection()}),
        ("wrong type", {"G": part(1e-6, in_context_of=["X"]), "X": objection()}),
        ("leads nowhere", {"G": part(1e-6), "C": {"type": "context"}, "X": objection("G -> C")}),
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


@pytest.mark.parametrize("link", ["G -> C", "C->G"])
def test_an_objection_to_a_link_is_charged_from_either_end(link):
    nodes = {"G": part(0.1, in_context_of=["C"]), "C": {"type": "context"}, "X": objection(link)}
    assert "gives 0.55" in refusal(nodes, AS_STATED, 0.5)


def test_a_defeated_support_is_not_hidden_by_a_challenge_to_the_same_node():
    links = dict.fromkeys(("supported_by", "challenges", "defeated_links"), ("Sn",))
    nodes = {"G": part(1e-6, **links), "Sn": {"type": "solution"}}
    assert "gives 1" in refusal(nodes, AS_STATED, 0.5)


@pytest.mark.parametrize(
    ("rule", "variables", "inputs", "words"),
    [
        ("independent", [], [3, 3], "in common"),
        ("fault_tree", [["part", "L"], ["part", "R"]], [3, 3], "in common"),
        ("fault_tree", [["doubt", "C"], ["core", "P"], ["part", "R"]], [2, 2, 3], "gives 0.1"),
    ],
)
def test_a_part_in_series_does_not_hide_what_lies_beneath_a_doubt(rule, variables, inputs, words):
    # H never fails. S may be faulty just when C is false, and then both L and R fail: a pfd of 0.1.
    nodes = {
        "G": independent("1oo2", "L", "R"),
        "L": independent("series", "H", "P"),
        "P": part(0, in_context_of=["C"]),
        "R": gate("series", "H", "S"),
        "H": gate("1oo2", "K", "Z"),
        "K": gate("series", "S", in_context_of=["C"]),
        "S": part({"fault_free": 0.9}),
        "Z": part(0),
        "A": assumption(1),
        "C": assumption(0.9),
    }
    steps = [
        {"rule": "belief", "level": 0},
        {"rule": "claims", "of": [0]},
        {"rule": "expectation", "of": [1]},
        {"rule": "unknown_rule", "of": [2, 2]},
        {"rule": rule, "variables": variables, "of": inputs},
        {"rule": "unknown_rule", "of": [None, 2]},
        {"rule": "unknown_rule", "of": [5]},
        {"rule": "shared", "parts": ["H"], "of": [4, 3, 6]},
    ]
    assert words in refusal(nodes, steps, 0.01)


def test_a_fault_tree_does_not_multiply_a_plain_claim_by_its_support():
    # L may be false just when S is true. G needs both, so its doubt may be 1, and not 0.75.
    claim = {"type": "goal", "confidence": 0.5}
    nodes = {"G": independent("series", "L", "S"), "L": claim | {"supported_by": ["S"]}, "S": claim}
    tree = {"rule": "fault_tree", "variables": [["doubt", "L"], ["doubt", "S"]], "of": [0, 0]}
    proof = {"units": {}, "steps": [{"rule": "outright"}, tree], "facts": {"G": {"doubt": 1}}}
    claims = {"G": {"doubt": 0.75}, "L": {"doubt": 1}, "S": {"doubt": 1}}
    case = {"format": 1, "nodes": nodes | {"A": assumption(1)}}
    assert "add to" in check({"case": case, "claims": claims, "proof": proof}).text

"""Where the first reading of a case is not the only one, the figure and its wording say which."""

import pytest

import claimbound
from claimbound.propagation.dominance import dominant_path
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    case_of,
    codes,
    gate,
    independent,
    part,
    result_of,
)

SURE = assumption(1)
DOUBTED_PART = part({"pfd": 1e-4, "confidence": 0.999})
FLOORED = {"pfd": 1e-3, "confidence": 0.99, "floor": 1e-5}


def explained(case, node=None):
    return " ".join(claimbound.explain(case, node).split())


def test_a_context_is_tied_to_a_part_that_it_reaches_only_through_another_shared_part():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("series", "T", in_context_of="C"),
        R=independent("series", "T", "SQ"),
        T=independent("1oo2", "S", "U"),
        SQ=independent("1oo2", "S", "Q"),
        S=DOUBTED_PART,
        U=part(1e-6),
        Q=part(1e-2),
        A=SURE,
        C=assumption(0.999),
    )
    # S always fails when C is false, and then the gate fails whenever Q does.
    assert_bound(result["G"].pfd, 1e-3 * 1e-2, 1.2e-5)


def test_an_assumption_may_be_false_just_when_the_one_above_it_is():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("1oo2", "M", "P", in_context_of="C"),
        M=part(1e-3, in_context_of="D"),
        R=part(1e-6, in_context_of="D"),
        P=part(1e-3),
        A=SURE,
        C=assumption(0.99),
        D=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.01, 0.010002)


def test_a_context_above_every_use_of_a_shared_part_keeps_the_exact_value():
    lines = {f"L{name}": independent("1oo2", "S", name, in_context_of="C") for name in "PQ"}
    parts = {name: part(0.1) for name in "SPQ"}
    result = result_of(G=independent("1oo2", *lines), **lines, **parts, A=SURE, C=assumption(0.9))
    assert_bound(result["G"].pfd, 0.1 + 0.9 * 1e-3)


@pytest.mark.parametrize("hours", [87_600, 1e6, 1e12])
def test_a_fleet_is_not_credited_with_hours_that_it_never_runs(hours):
    fixing = {"model": "fault-fixing", "faults": 1, "p_fix": 0.1, "p_accident": 0.01, "rate": 1e-2}
    fixing |= {"fix_months": 0, "fleet": {"units": 10, "utilisation": 1, "months": 12}}
    found = result_of({"hours": hours}, G=part(fixing))["G"]
    assert_bound(found.rate, 10 * 0.01 / 87_600)
    assert_bound(found.mission_failure, 10 * 0.01)


@pytest.mark.parametrize("holder", ["Top", "Middle", "Pair"])
@pytest.mark.parametrize(
    ("doubt", "expected"),
    [
        ({"A": assumption(0.99), "C": SURE}, 0.99 * 1e-5 + 0.01 * 1e-3),
        ({"A": SURE, "C": assumption(0.99999)}, 0.99999 * 1e-5 + 1e-5),
    ],
)
def test_a_claim_limit_gives_one_figure_wherever_it_stands(holder, doubt, expected):
    nodes = {
        "Top": gate("series", "Middle"),
        "Middle": gate("series", "Pair"),
        "Pair": independent("1oo2", "P", "Q", in_context_of="C"),
    }
    nodes[holder]["claim_limit"] = 1e-5
    assert_bound(result_of(**nodes, P=part(1e-3), Q=part(1e-3), **doubt)["Top"].pfd, expected)


def test_a_floor_with_no_fault_free_is_said_to_mean_certainly_faulty():
    result = result_of(G=part(FLOORED, supported_by="T"), T=campaign(5000, 1))
    assert codes(result.diagnostics) == ["unstated-fault-free"]
    assert "Before the evidence: 0.99 sure of pfd ≤ 1e-3; certainly faulty" in explained(result)


@pytest.mark.parametrize(("stated", "failures"), [({"fault_free": 0}, 1), ({}, 0)])
def test_a_floor_is_quiet_if_fault_free_is_stated_or_nothing_failed(stated, failures):
    result = result_of(G=part(FLOORED | stated, supported_by="T"), T=campaign(5000, failures))
    assert result.diagnostics == ()


def test_mutual_independence_and_joint_contexts_are_stated():
    lines = {f"L{name}": independent("1oo2", "S", name) for name in "PQ"}
    parts = {name: part(1e-3) for name in "SPQ"}
    top = independent("1oo2", *lines, in_context_of=["C", "D"])
    text = explained(case_of(G=top, **lines, **parts, A=SURE, C=assumption(0.9), D=assumption(0.9)))
    assert "mutually independent" in text
    assert "jointly" in text


def test_defeated_evidence_says_why_its_demands_are_fewer():
    result = result_of(
        G=part(1e-3, supported_by="T"), T=campaign(50_000, 26_000) | {"defeated": True}
    )
    why = "26,000 failures in 26,000 demands (the successes of T are struck out by defeat)"
    assert why in result.diagnostics[0].message
    assert f"In all: {why}" in explained(result)


def test_the_dominant_path_ends_at_a_part_that_is_in_most_of_the_figure():
    pfds = {"P": 0.04, "Q": 0.09, "R": 0.075, "T": 3e-5}
    result = result_of(
        Top=independent("1oo3", "P", "V", "W"),
        V=independent("2oo3", "P", "Q", "R"),
        W=independent("series", "Q", "T"),
        **{name: part(pfd) for name, pfd in pfds.items()},
        A=SURE,
    )
    assert dominant_path(result, "Top")[-1] in "PQ"


def test_the_dominant_path_passes_by_a_part_that_looms_large_only_in_one_branch():
    # S is most of L and of R, but is counted once, and X is more.
    result = result_of(
        Top=gate("series", "L", "R"),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "X"),
        S=part(1e-3),
        P=part(9e-4),
        X=part(1.5e-3),
    )
    assert dominant_path(result, "Top") == ["Top", "R", "X"]


def test_the_worst_channel_has_the_largest_share_of_an_independent_vote():
    parts = {"P": part(1e-2), "Q": part(1e-3), "R": part(9e-4)}
    assert dominant_path(result_of(G=independent("2oo3", *parts), **parts, A=SURE), "G")[-1] == "P"


@pytest.mark.parametrize("path", ["T.evidence.demands", "mission.demands"])
def test_solve_does_not_blame_short_evidence_when_no_testing_would_help(path):
    target = {"claim": {"pfd": 1e-4, "confidence": 0.9}}
    belief = {"pfd": 1e-3, "confidence": 0.9}
    case = case_of({"demands": 1}, G=part(belief, supported_by="T", target=target), T=campaign(0))
    assert "the stated claim of 0.001 on G" in claimbound.solve(case, path).reason


def test_solve_blames_short_evidence_when_more_would_help():
    top = part({"pfd": 1e-3, "confidence": 0.9}, supported_by="T", target={"pfd": 2e-3})
    case = case_of({"demands": 1}, G=top, T=campaign(0))
    assert "too short" in claimbound.solve(case, "mission.demands").reason

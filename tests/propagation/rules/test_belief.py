"""Belief, against derivations by hand."""

import math

import pytest

from tests.propagation.support import believed, explained, rate
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    codes,
    part,
    result_of,
)

FLOORED = {"pfd": 1e-3, "confidence": 0.99, "floor": 1e-5}


def test_a_contradiction_on_the_false_side_of_an_assumption_is_reported():
    evidence = {"type": "solution", "evidence": {"hours": 20_000, "failures": 1, "assuming": "A"}}
    result = result_of(G=rate(1e-4, supported_by="Sn"), Sn=evidence, A=assumption(0.99))
    assert (result["G"].rate, codes(result.diagnostics)) == (math.inf, ["contradicted-belief"])


def test_defeated_evidence_keeps_its_failures():
    result = result_of(
        G=part({"pfd": 1e-3, "confidence": 0.99}, supported_by=["Good", "Bad"]),
        Good=campaign(10**6),
        Bad=campaign(10, 1) | {"defeated": True},
    )
    assert result["G"].pfd == 1


def test_evidence_reached_twice_counts_once():
    result = result_of(
        G=believed(5e-4, 0.99, supported_by=["L", "R"]),
        **{name: {"type": "goal", "supported_by": "Sn"} for name in "LR"},
        Sn=campaign(50),
    )
    assert result["G"].pfd == pytest.approx(0.000573, abs=5e-7)  # Bishop et al. 2011, Table 1


def test_an_uncertain_claim_that_the_evidence_goes_against_only_warns():
    belief = {"claims": [{"pfd": 1e-5, "confidence": 0.9}, {"pfd": 0.1, "confidence": 1}]}
    result = result_of(G=part(belief, supported_by="Sn"), Sn=campaign(1000, 5))
    assert (result["G"].pfd, codes(result.diagnostics)) == (0.1, ["doubtful-claim"])


def test_a_contradicted_belief_has_no_worst_prior():
    result = result_of(G=part({"fault_free": 1}, supported_by="Sn"), Sn=campaign(1000, 1))
    assert (result["G"].pfd, result["G"].worst_priors) == (1, {})
    assert codes(result.diagnostics) == ["contradicted-belief"]


@pytest.mark.parametrize("hours", [87_600, 1e6, 1e12])
def test_a_fleet_is_not_credited_with_hours_that_it_never_runs(hours):
    fixing = {"model": "fault-fixing", "faults": 1, "p_fix": 0.1, "p_accident": 0.01, "rate": 1e-2}
    fixing |= {"fix_months": 0, "fleet": {"units": 10, "utilisation": 1, "months": 12}}
    found = result_of({"hours": hours}, G=part(fixing))["G"]
    assert_bound(found.rate, 10 * 0.01 / 87_600)
    assert_bound(found.mission_failure, 10 * 0.01)


def test_a_floor_with_no_fault_free_is_said_to_mean_certainly_faulty():
    result = result_of(G=part(FLOORED, supported_by="T"), T=campaign(5000, 1))
    assert codes(result.diagnostics) == ["unstated-fault-free"]
    assert "Before the evidence: 0.99 sure of pfd ≤ 1e-3; certainly faulty" in explained(result)


@pytest.mark.parametrize(("stated", "failures"), [({"fault_free": 0}, 1), ({}, 0)])
def test_a_floor_is_quiet_if_fault_free_is_stated_or_nothing_failed(stated, failures):
    result = result_of(G=part(FLOORED | stated, supported_by="T"), T=campaign(5000, failures))
    assert result.diagnostics == ()


def test_defeated_evidence_says_why_its_demands_are_fewer():
    result = result_of(
        G=part(1e-3, supported_by="T"), T=campaign(50_000, 26_000) | {"defeated": True}
    )
    why = "26,000 failures in 26,000 demands (the successes of T are struck out by defeat)"
    assert why in result.diagnostics[0].message
    assert f"In all: {why}" in explained(result)

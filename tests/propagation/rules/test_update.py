"""Tests of a whole and of a successor, against derivations by hand."""

import numpy as np
import pytest

from tests.certificates.support import assert_certified
from tests.propagation.support import SURE, believed, claim, rate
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

FROM_PARTS = {"from": "parts"}


def whole(rule, *children, floor=None, **more):
    return gate(rule, *children, belief=FROM_PARTS | ({"floor": floor} if floor else {}), **more)


def successor(old, confidence, *tests, **more):
    belief = {"no_worse_than": old, "confidence": confidence}
    return part(belief, supported_by=[old, *tests], **more)


def worst_mean(level, sure, demands):
    """Over priors with `sure` at the level and the rest at any one higher point, after clean tests."""
    points = np.geomspace(level, 0.999, 200_000)
    low, high = sure * (1 - level) ** demands, (1 - sure) * (1 - points) ** demands
    return ((low * level + high * points) / (low + high)).max()


def test_a_sole_part_tested_as_a_whole_gives_what_its_own_tests_would():
    result = result_of(G=whole("series", "P", "Sn"), P=believed(1e-3, 0.9), Sn=campaign(3000))
    assert_bound(result["G"].pfd, worst_mean(1e-3, 0.9, 3000))
    assert result["P"].predates == ("G",)
    assert_bound(result["P"].pfd, 0.1009)


def test_a_branch_of_tests_beneath_the_strategy_is_no_part():
    result = result_of(
        G=part(FROM_PARTS, supported_by=["S"]),
        S={"type": "strategy", "combine": "1oo2", "supported_by": ["P", "Q", "Tested"]},
        Tested={"type": "goal", "supported_by": ["Sn"], "qualitative": True},
        P=believed(1e-3, 0.9),
        Q=believed(1e-3, 0.9),
        Sn=campaign(3000),
    )
    assert_bound(result["G"].pfd, worst_mean(1e-3, 0.9, 3000))
    assert not result.diagnostics


def test_a_branch_of_tests_with_an_open_claim_counts_as_a_failed_part():
    result = result_of(
        G=whole("series", "P", "Breakers"),
        Breakers={"type": "goal", "supported_by": ["Sn", "Open"]},
        Open={"type": "goal", "undeveloped": True},
        P=believed(1e-3, 0.9),
        Sn=campaign(3000),
    )
    assert result["G"].pfd == 1


def test_an_assumption_in_one_channel_is_weighed_and_not_worn_away():
    result = result_of(
        G=whole("1oo2", "P", "Q", "Sn", dependence="independent"),
        P=part(0.01, in_context_of=["C"]),
        Q=believed(1e-3, 0.9),
        C=assumption(0.99),
        Sn=campaign(3000),
        A=SURE,
    )
    held, lost = worst_mean(1e-5, 0.9, 3000), worst_mean(1e-3, 0.9, 3000)
    assert_bound(result["G"].pfd, 0.99 * held + 0.01 * lost)


def test_a_floor_makes_a_failure_bearable_and_challenges_the_parts():
    nodes = {"P": believed(1e-3, 0.9, target={"pfd": 0.5}), "Sn": campaign(3000, 1)}
    lost = result_of(G=whole("series", "P", "Sn"), **nodes)
    assert lost["G"].pfd == 1
    assert codes(lost.diagnostics) == ["no-useful-bound"]
    assert lost["P"].challenged
    points = np.geomspace(1e-3, 0.1, 200_000)
    low, high = 0.9 * 1e-3 * 0.999**2999, 0.1 * points * (1 - points) ** 2999
    floored = result_of(G=whole("series", "P", "Sn", floor=1e-3), **nodes)
    assert_bound(floored["G"].pfd, ((low * 1e-3 + high * points) / (low + high)).max())


def test_failures_contradict_what_is_certain_of_the_parts():
    result = result_of(G=whole("series", "P", "Sn"), P=part(1e-6), Sn=campaign(100, 2))
    assert result["G"].pfd == 1
    assert codes(result.diagnostics) == ["contradicted-belief"]


def test_rates_are_updated_by_hours_and_may_then_be_proof_tested():
    result = result_of(
        G=whole("series", "P", "Q", "Sn", proof_test={"interval": 1000}),
        P=rate(1e-6),
        Q=rate(2e-6),
        Sn={"type": "solution", "evidence": {"hours": 1e5, "failures": 0}},
    )
    assert_bound(result["G"].pfd, 3e-6 * 500)


def test_a_successor_adds_its_doubt_at_every_level():
    result = result_of(G=successor("Old", 0.9, target=claim(1e-3)), Old=believed(1e-3, 0.99))
    assert_bound(result["G"].doubt, 0.11)
    assert_bound(result["G"].pfd, 0.11089)


@pytest.mark.parametrize(
    ("dependence", "sure", "expected"),
    [("independent", 1, 0.0101), ("independent", 0.9, 0.9 * 0.0101 + 0.1), (None, 1, 1)],
)
def test_a_part_keeps_its_figure_outside_only_after_clean_tests_of_independent_parts(
    dependence, sure, expected
):
    result = result_of(
        G=gate("1oo2", "W", "Outside"),
        W=whole("series", "S", "P", "Sn", dependence=dependence),
        Outside={"type": "goal", "supported_by": ["S"]},
        S=believed(1e-4, 0.99),
        P=part(1e-4),
        Sn=campaign(100),
        **({"A": assumption(sure)} if dependence else {}),
    )
    assert result["Outside"].pfd == pytest.approx(expected, rel=1e-3)
    assert ("stale-part" in codes(result.diagnostics)) == (dependence is None)


def test_two_tested_wholes_that_share_a_part_do_not_multiply():
    result = result_of(
        G=independent("1oo2", "W1", "W2"),
        W1=whole("series", "S", "P", "Sn1", dependence="independent"),
        W2=whole("series", "S", "Q", "Sn2", dependence="independent"),
        S=part(1e-6),
        P=believed(1e-3, 0.9),
        Q=believed(1e-3, 0.9),
        Sn1=campaign(3000),
        Sn2=campaign(3000),
        A=SURE,
    )
    assert result["G"].pfd == pytest.approx(result["W1"].pfd, rel=0.01)


TESTED = {"P": part(0.1), "Sn": campaign(10)}


@pytest.mark.parametrize(
    ("code", "words", "nodes"),
    [
        ("evidence-without-belief", "from: parts", {"G": gate("series", "P", "Sn")}),
        ("belief-beneath-belief", "no_worse_than", {"G": part(0.1, supported_by=["P", "Sn"])}),
        (
            "missing-source",
            "no node",
            {"G": successor("P", 0.9, "Sn") | {"belief": {"no_worse_than": "X", "confidence": 1}}},
        ),
        ("missing-source", "only part", {"G": successor("P", 0.9, "Q", "Sn"), "Q": part(0.1)}),
        (
            "evidence-counted-twice",
            "twice",
            {"G": whole("series", "P", "Sn"), "P": part(0.1, supported_by=["Sn"])},
        ),
        (
            "changes-with-time",
            "P changes",
            {"G": whole("series", "P", "Sn"), "P": rate(1e-6, proof_test={"interval": 100})},
        ),
        (
            "evidence-without-belief",
            "whole of Inner",
            {
                "G": whole("series", "Inner", "Q"),
                "Inner": gate("series", "P", "Sn"),
                "Q": part(0.1),
            },
        ),
        (
            "evidence-without-belief",
            "breakers",
            {
                "G": whole("series", "P", "B"),
                "B": {"type": "goal", "subsystem": "breakers", "supported_by": ["Sn"]},
            },
        ),
    ],
)
def test_what_cannot_be_updated_soundly_is_refused(code, words, nodes):
    (error,) = errors_of(result_of, **TESTED | nodes)
    assert error.code == code
    assert words in error.message


def test_clean_tests_keep_the_credit_for_independent_legs():
    result = result_of(
        G=part(FROM_PARTS, supported_by=["Legs", "Sn"]),
        Legs=independent("legs", "T", "V"),
        T=part(1e-3, in_context_of=["AT"]),
        V=part(1e-3, in_context_of=["AV"]),
        AT=assumption(0.9),
        AV=assumption(0.9),
        Sn=campaign(5000),
        A=SURE,
    )
    assert_bound(result["G"].pfd, 0.99e-3 + 0.01)


@pytest.mark.parametrize(
    ("code", "nodes"),
    [
        (
            "tests-of-the-whole",
            {"G": whole("series", "P", "B"), "B": {"type": "goal", "supported_by": ["Sn"]}},
        ),
        ("idle-evidence", {"G": gate("series", "P", "Sn"), "P": part(0.1, supported_by=["Sn"])}),
        (
            "floor-over-fault-free",
            {
                "G": whole("series", "P", "Sn", floor=1e-4),
                "P": part({"fault_free": 0.9}),
                "Sn": campaign(1000, 1),
            },
        ),
    ],
)
def test_a_reading_that_may_flatter_draws_a_warning(code, nodes):
    assert codes(result_of(**TESTED | nodes).diagnostics) == [code]


def test_a_rule_beneath_a_successor_may_not_drop_a_part():
    open_part = {"type": "goal", "undeveloped": True}
    top = successor("P", 1) | {"supported_by": ["C"]}
    errors = errors_of(result_of, G=top, C=gate("series", "P", "U"), P=part(0.1), U=open_part)
    assert codes(errors) == ["missing-source"]


def test_nothing_is_known_of_a_part_that_lies_beneath_a_false_assumption_by_way_of_a_node_above():
    result = result_of(
        Top=gate("series", "G", in_context_of=["C"]),
        G=whole("1oo2", "P", "Q", "Sn", dependence="independent"),
        P=part(0.01, in_context_of=["C"]),
        Q=believed(1e-3, 0.9),
        C=assumption(0.99),
        Sn=campaign(3000),
        A=SURE,
    )
    assert_bound(result["G"].pfd, 0.99 * worst_mean(1e-5, 0.9, 3000) + 0.01)


def test_a_doubt_that_is_charged_and_one_that_is_weighed_may_never_be_false_together():
    """Half the time X is false and all is lost. The other half Y is, and R alone is left."""
    result = result_of(
        G=whole("series", "P", "V", "Sn"),
        Sn=campaign(10),
        P=part(1e-6, in_context_of=["X"]),
        V=gate("1oo2", "Q", "R"),
        Q=part(1e-6, in_context_of=["Y"]),
        R=part(0.4),
        X=assumption(0.5),
        Y=assumption(0.5),
    )
    assert_bound(result["G"].pfd, 0.5 + 0.5 * 0.4, 0.7 + 2e-6)
    assert_certified(result)

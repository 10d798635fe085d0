"""Envelopes, against derivations by hand."""

import pytest

from tests.propagation.support import SURE, believed, claim, explained
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    case_of,
    gate,
    independent,
    part,
    result_of,
)


class TestDoubt:
    def test_stated_claims_add_in_series(self):
        result = result_of(
            G=gate("series", "P", "Q", "R", target=claim(1.537e-3)),
            P=believed(1e-3, 0.99),
            Q=believed(2.37e-4, 0.95),
            R=believed(3e-4, 0.99),
        )
        assert_bound(result["G"].doubt, 0.07)

    def test_the_stated_claims_of_many_children_are_all_tried_together(self):
        parts = {f"P{k:02}": believed(k * k * 1e-6, 0.999) for k in range(1, 17)}
        assert_bound(
            result_of(G=gate("series", *parts, target=claim(1496e-6)), **parts)["G"].doubt, 0.016
        )

    def test_a_wide_vote_can_leave_most_channels_out(self):
        parts = {f"P{k}": believed(1e-4, 0.999) if k < 2 else believed(0.1, 0.9) for k in range(8)}
        assert_bound(
            result_of(G=gate("2oo8", *parts, target=claim(2e-4)), **parts)["G"].doubt, 0.002
        )

    def test_claims_multiply_when_failures_are_independent_and_doubts_are_weighted(self):
        result = result_of(
            G=gate("1oo2", "P", "Q", dependence="independent-failures", target=claim(3e-7)),
            P=believed(1e-3, 0.99),
            Q=believed(3e-4, 0.98),
            A=assumption(0.9),
        )
        assert_bound(result["G"].doubt, 0.9 * 0.03 + 0.1)

    @pytest.mark.parametrize(("dependence", "doubt"), [(None, 0.01), ("independent", 0.01 * 0.02)])
    def test_either_channel_alone_meets_a_weak_claim(self, dependence, doubt):
        nodes = {"P": believed(1e-3, 0.99), "Q": believed(1e-3, 0.98)} | (
            {"A": SURE} if dependence else {}
        )
        result = result_of(
            G=gate("1oo2", "P", "Q", dependence=dependence, target=claim(1e-3)), **nodes
        )
        assert_bound(result["G"].doubt, doubt)

    @pytest.mark.parametrize(("level", "doubted"), [(1.5e-3, 3), (2e-3, 2)])
    def test_a_vote_can_leave_a_channel_out(self, level, doubted):
        parts = {name: believed(1e-3, 0.99) for name in "PQR"}
        result = result_of(G=gate("2oo3", *parts, target=claim(level)), **parts)
        assert_bound(result["G"].doubt, 0.01 * doubted)

    def test_an_independent_vote_uses_the_stated_claims(self):
        parts = {name: believed(1e-3, 0.99) for name in "PQR"}
        result = result_of(G=independent("2oo3", *parts, target=claim(2.998e-6)), **parts, A=SURE)
        assert_bound(result["G"].doubt, 1 - 0.99**3)

    @pytest.mark.parametrize("count", [2, 3, 7])
    def test_the_even_split_is_tried(self, count):
        nodes = {f"P{k}": part({"fault_free": 0.9}, supported_by=f"Sn{k}") for k in range(count)}
        top = gate("series", *nodes, target=claim(1e-2))
        result = result_of(G=top, **nodes, **{f"Sn{k}": campaign(5000) for k in range(count)})
        unrefuted = 0.1 * (1 - 1e-2 / count) ** 5000
        assert_bound(result["G"].doubt, count * unrefuted / (0.9 + unrefuted))


def test_an_unknown_pair_is_no_worse_than_whichever_channel_is_better():
    result = result_of(G=gate("1oo2", "P", "Q"), P=believed(1e-4, 0.99), Q=part(1e-2))
    assert_bound(result["G"].pfd, 0.99 * 1e-4 + 0.01 * 1e-2)
    assert "Envelopes bring the pfd from 0.01 to 1.99e-4" in explained(result)


def test_a_series_that_is_likely_to_fail_does_not_add_its_missions():
    parts = {f"P{k}": believed(1e-4, 0.999) for k in range(10)}
    found = result_of({"demands": 1000}, G=gate("series", *parts), **parts)["G"]
    assert_bound(found.mission_failure, 0.01 + 0.99 * (1 - 0.999**1000))


def test_explain_gives_the_envelopes_from_which_a_doubt_can_be_redone():
    parts = {name: believed(1e-3, 0.99) for name in "PQR"}
    text = explained(case_of(G=independent("2oo3", *parts, target=claim(1e-2)), **parts, A=SURE))
    assert "at most 2.98e-4, by going through every combination" in text
    assert "P 0.99 at 1e-3, 0.01 at 1 Q" in text


def test_a_wide_series_keeps_its_stated_claims_and_its_even_split():
    stated = {f"P{k}": believed((k + 1) * 1e-9, 1 - 1e-5) for k in range(500)}
    top = gate("series", *stated, target=claim(500 * 501 / 2 * 1e-9))
    assert_bound(result_of(G=top, **stated)["G"].doubt, 500e-5)

    tested = {f"P{k}": part({"fault_free": 0.9}, supported_by=f"Sn{k}") for k in range(512)}
    tests = {f"Sn{k}": campaign(500_000) for k in range(512)}
    result = result_of(G=gate("series", *tested, target=claim(1e-2)), **tested, **tests)
    unrefuted = 0.1 * (1 - 1e-2 / 512) ** 500_000
    assert_bound(result["G"].doubt, 512 * unrefuted / (0.9 + unrefuted))
    assert "sum of their doubts" in explained(result)


def test_a_case_owes_nothing_to_a_nearly_equal_one_evaluated_before_it():
    def doubt(rule, level, pfd=3e-4, confidence=0.98, **more):
        nodes = {"P": believed(1e-3, 0.99), "Q": believed(pfd, confidence)}
        nodes |= {"A": SURE} if more else {}
        return result_of(G=gate(rule, "P", "Q", target=claim(level), **more), **nodes)["G"].doubt

    assert_bound(doubt("series", 1.3e-3), 0.01 + 0.02)
    assert_bound(doubt("series", 1.3e-3, confidence=0.9), 0.01 + 0.1)
    assert_bound(doubt("series", 1.3e-3, pfd=4e-4), 1)
    pair = {"pfd": 2e-4, "dependence": "independent"}
    assert_bound(doubt("1oo2", 2e-5, **pair, beta=1e-3), 1 - 0.99 * 0.98)
    assert_bound(doubt("1oo2", 2e-5, **pair, beta=0.5), 1)

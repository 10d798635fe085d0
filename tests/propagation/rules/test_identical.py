"""Copies of one channel, against derivations by hand."""

import pytest

from tests.propagation.support import SURE, believed, claim, explained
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


def copies(rule, child, common=(), **more):
    node = gate(rule, child, dependence="identical", **more)
    node["combine"]["common"] = list(common)
    return node


def test_one_doubt_covers_every_copy_and_its_common_causes():
    top = copies("1oo2", "P", beta=0.1, target=claim(1.01e-4))
    result = result_of({"demands": 100}, G=top, P=believed(1e-3, 0.99), A=SURE)
    assert_bound(result["G"].pfd, 0.99 * 1.01e-4 + 0.01)
    assert_bound(result["G"].doubt, 0.01)
    assert_bound(result["G"].mission_failure, 0.99 * (1 - (1 - 1.01e-4) ** 100) + 0.01)
    assert "one doubt covers them all" in explained(result)


def test_a_part_that_is_used_outside_is_not_copied():
    result = result_of(
        G=gate("series", "Vote", "S"),
        Vote=copies("1oo2", "Line"),
        Line=gate("series", "S", "P"),
        S=part(1e-3),
        P=part(1e-2),
        A=SURE,
    )
    assert_bound(result["Vote"].pfd, 1e-3 + 1e-4)
    assert_bound(result["G"].pfd, 1e-3 + 1e-4)


def test_a_part_used_twice_within_a_channel_is_copied():
    halves = {name: gate("series", "S") for name in "LR"}
    result = result_of(
        G=copies("1oo2", "Line"), Line=gate("series", *halves), **halves, S=part(0.01), A=SURE
    )
    assert_bound(result["G"].pfd, 1e-4)


def test_an_assumption_in_context_is_one_event():
    result = result_of(
        G=copies("1oo3", "P"), P=part(0.1, in_context_of="C"), A=SURE, C=assumption(0.99)
    )
    assert_bound(result["G"].pfd, 0.99 * 1e-3 + 0.01)


def test_a_common_part_with_a_backup_is_taken_as_failed():
    top, line = copies("1oo2", "Line", ["S"]), independent("1oo2", "S", "P")
    assert_bound(
        result_of(G=top, Line=line, S=part(0.1), P=part(1e-3), A=SURE)["G"].pfd, 1e-7, 1e-6
    )


@pytest.mark.parametrize(("rule", "factor"), [("2oo3", 1), ("3oo4", 2)])
def test_staggered_tests_prolong_a_common_failure_only_in_a_minority_vote(rule, factor):
    channel = part({"rate": 1e-12}, proof_test={"interval": 1000})
    assert_bound(
        result_of(G=copies(rule, "P", beta=0.1), P=channel, A=SURE)["G"].pfd, 5e-11 * factor
    )


@pytest.mark.parametrize(
    ("channel", "warned"),
    [
        (lambda k: believed(2e-3, 0.999), True),
        (lambda k: part(2e-3), False),
        (lambda k: believed(2e-3 + k * 1e-4, 0.999), False),
        (
            lambda k: believed(2e-3, 0.999, supported_by=f"Sn{k}"),
            False,
        ),  # testing has removed the doubt
    ],
)
@pytest.mark.parametrize("in_lines", [False, True])
def test_independent_channels_that_look_like_copies_draw_a_warning(channel, warned, in_lines):
    nodes = {f"P{k}": channel(k) for k in range(4)}
    tests = {
        node["supported_by"]: campaign(5000) for node in nodes.values() if "supported_by" in node
    }
    lines = {f"L{k}": independent("series", f"P{k}", f"S{k // 2}") for k in range(4) if in_lines}
    supplies = {f"S{k}": part(1e-4) for k in range(2) if in_lines}
    result = result_of(
        G=independent("2oo4", *(lines or nodes)), **nodes, **tests, **lines, **supplies, A=SURE
    )
    assert codes(result.diagnostics) == ["like-copies"] * warned


def test_what_lies_beneath_a_common_part_is_not_copied():
    result = result_of(
        G=copies("1oo2", "Line", common=["C"]),
        Line=gate("series", "C", "Z", "Y"),
        C=independent("1oo2", "Z", "W"),
        **{name: part(1e-3) for name in "ZWY"},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 1e-3 + 0.999e-6, 1.003e-3)  # Z alone fails both lines


def test_a_common_part_that_an_inner_gate_copies_is_refused():
    nodes = {"G": copies("1oo2", "V", common=["S"]), "S": part(1e-3), "A": SURE}
    (error,) = errors_of(result_of, V=copies("2oo2", "S"), **nodes)
    assert "V makes copies of it" in error.message
    assert_bound(result_of(V=copies("2oo2", "S", common=["S"]), **nodes)["G"].pfd, 1e-3)


def test_a_common_part_in_a_channel_with_a_beta_factor_is_still_charged():
    result = result_of(
        G=copies("1oo2", "Line", common=["S"]),
        Line=independent("series", "S", "P", beta=0.3),
        S=part(1e-2),
        P=part(1e-3),
        A=SURE,
    )
    assert_bound(result["G"].pfd, 1e-2, 1.001e-2)

"""Unless, against derivations by hand."""

import pytest

from tests.support import (
    assert_bound,
    assumption,
    gate,
    part,
    result_of,
)


def test_two_assumptions_on_one_node_may_never_be_false_together():
    result = result_of(G=part(0, in_context_of=["A", "B"]), A=assumption(0.9), B=assumption(0.9))
    assert_bound(result["G"].pfd, 0.2)


def test_one_assumption_at_two_levels_is_charged_once():
    result = result_of(
        G=gate("series", "P", in_context_of="A"), P=part(0.01, in_context_of="A"), A=assumption(0.9)
    )
    assert_bound(result["G"].pfd, 0.9 * 0.01 + 0.1)


def test_an_assumption_beneath_a_belief_is_charged_to_it():
    result = result_of(
        {"demands": 10},
        G=part(0.01, supported_by="Sub"),
        Sub={"type": "goal", "in_context_of": "A"},
        A=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.99 * 0.01 + 0.01)
    assert_bound(result["G"].mission_failure, 0.99 * (1 - 0.99**10) + 0.01)


@pytest.mark.parametrize("defeated", ["P", "Report", "Sub", "Scope", "Trusted"])
def test_defeat_fails_the_nearest_quantified_node_and_no_other(defeated):
    nodes = {
        "G": gate("1oo2", "P", "Q"),
        "P": part(0.001, supported_by=["Sub", "Trusted"], in_context_of="Scope"),
        "Sub": {"type": "goal", "supported_by": "Report"},
        "Trusted": {"type": "goal", "qualitative": True},
        "Report": {"type": "solution"},
        "Scope": {"type": "context"},
        "Q": part(0.01),
    }
    nodes[defeated]["defeated"] = True
    result = result_of(**nodes)
    assert (result["P"].pfd, result["G"].pfd) == (1, 0.01)


def test_a_defeated_link_fails_the_node_that_relied_on_it():
    assert result_of(G=gate("series", "P", defeated_links="P"), P=part(0.01))["G"].pfd == 1

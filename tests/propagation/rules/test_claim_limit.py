"""Claim limit, against derivations by hand."""

import pytest

from tests.propagation.support import SURE, claim
from tests.support import (
    assert_bound,
    assumption,
    gate,
    independent,
    part,
    result_of,
)


def test_a_claim_limit_above_a_shared_part_still_binds():
    channel = {"claim_limit": 0.01}
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("series", "S", "P", **channel),
        R=independent("series", "S", "Q", **channel),
        **{name: part(1e-6) for name in "SPQ"},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 1e-6 + 0.01 * 0.01)


def test_a_claim_limit_acts_on_each_side_before_the_weighting():
    result = result_of(
        G=independent("1oo2", "P", "Q", claim_limit=1e-5),
        P=part(1e-3),
        Q=part(1e-3),
        A=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.99 * 1e-5 + 0.01 * 1e-3)


@pytest.mark.parametrize(("level", "doubt"), [(0.9e-4, 1), (1e-4, 0)])
def test_no_claim_below_a_claim_limit_is_believed(level, doubt):
    assert result_of(G=part(1e-6, claim_limit=1e-4, target=claim(level)))["G"].doubt == doubt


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

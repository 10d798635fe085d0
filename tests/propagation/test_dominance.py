"""Dominance, against derivations by hand."""

from claimbound.propagation.dominance import dominant_path
from tests.propagation.support import SURE
from tests.support import (
    gate,
    independent,
    part,
    result_of,
)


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

"""Sharing, against derivations by hand."""

from tests.propagation.support import SURE
from tests.support import (
    assert_bound,
    assumption,
    gate,
    independent,
    part,
    result_of,
)


def test_a_part_in_series_twice_counts_once():
    result = result_of(
        G=gate("series", "L", "R"),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "Q"),
        S=part(0.01),
        P=part(0.002),
        Q=part(0.003),
    )
    assert_bound(result["G"].pfd, 0.015)


def test_a_shared_redundant_pair_keeps_its_redundancy():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "Q"),
        S=independent("1oo2", "S1", "S2"),
        **{name: part(0.01) for name in ("S1", "S2", "P", "Q")},
        A=SURE,
    )
    assert_bound(result["G"].pfd, 2e-4)


def test_beta_does_not_charge_a_shared_assumption_again():
    channels = {name: part(1e-3, in_context_of="B") for name in "PQ"}
    result = result_of(
        G=independent("1oo2", *channels, beta=0.1), **channels, A=SURE, B=assumption(0.99)
    )
    assert_bound(result["G"].pfd, 0.01 + 1e-6 + 1e-4)


def test_a_ladder_of_60_diamonds_counts_each_part_once():
    nodes = {"T60": part(1e-6)}
    for k in range(60):
        nodes[f"T{k}"] = gate("series", f"L{k}", f"R{k}")
        for side in "LR":
            nodes[f"{side}{k}"] = gate("series", f"T{k + 1}", f"P{side}{k}")
            nodes[f"P{side}{k}"] = part(1e-6)
    assert_bound(result_of(**nodes)["T0"].pfd, 121e-6)


def test_a_part_put_in_series_does_not_hide_what_lies_beneath_an_assumption():
    # H never fails. S may be faulty just when C is false, and then both L and R fail.
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=gate("series", "H", "P"),
        P=part(0, in_context_of="C"),
        R=gate("series", "H", "S"),
        H=gate("1oo2", "K", "Z"),
        K=gate("series", "S", in_context_of="C"),
        S=part({"fault_free": 0.9}),
        Z=part(0),
        A=SURE,
        C=assumption(0.9),
    )
    assert_bound(result["G"].pfd, 0.1)

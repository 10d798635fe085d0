"""No world that satisfies a case is worse than its bounds."""

import pytest

import claimbound
from claimbound.propagation.exact import diagram, large_trees
from tests.adversary.random_cases import KINDS, all_independent
from tests.adversary.search import excesses
from tests.certificates.support import assert_certified
from tests.support import assumption, campaign, gate, independent, part


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.parametrize("kind", KINDS)
def test_no_world_beats_the_bounds(kind, seed):
    document = kind(seed)
    result = claimbound.evaluate(claimbound.from_dict(document))
    assert excesses(document, lambda name, measure: getattr(result[name], measure), seed) == []
    assert_certified(result)


def claimed(**pfds):
    return lambda name, measure: pfds.get(name, 1.0) if measure == "pfd" else 1.0


def document_of(**nodes):
    return {"mission": {"demands": 1}, "nodes": nodes}


def sure(pfd, confidence=1, **more):
    return part({"claims": [{"pfd": pfd, "confidence": confidence}]}, **more)


@pytest.mark.parametrize("dependence", [None, "independent-failures", "possibly-perfect"])
def test_adversary_catches_a_plain_product_of_means(dependence):
    top = gate("1oo2", "P", "Q", dependence=dependence)
    document = document_of(P=sure(0.01, 0.9), Q=sure(0.01, 0.9), Top=top, A=assumption(1))
    mean = 0.9 * 0.01 + 0.1
    assert excesses(document, claimed(Top=mean * mean), worlds=20)


def test_adversary_catches_a_shared_part_counted_as_two():
    document = document_of(
        S=sure(0.01),
        P=sure(0.02),
        Q=sure(0.02),
        L=gate("series", "S", "P"),
        R=gate("series", "S", "Q"),
        Top=independent("1oo2", "L", "R"),
        A=assumption(1),
    )
    assert excesses(document, claimed(Top=0.03 * 0.03), worlds=20)


def test_adversary_catches_assumptions_weighed_gate_by_gate():
    document = document_of(
        **{name: sure(0.001) for name in "PQR"},
        Inner=independent("1oo2", "P", "Q", assuming="B"),
        Top=independent("1oo2", "Inner", "R"),
        A=assumption(0.99),
        B=assumption(0.99),
    )
    assert excesses(document, claimed(Top=1.3e-7), worlds=20)


def test_adversary_catches_a_forgotten_beta_factor():
    top = independent("1oo2", "P", "Q", beta=0.1)
    document = document_of(P=sure(0.01), Q=sure(0.01), Top=top, A=assumption(1))
    assert excesses(document, claimed(Top=2e-4), worlds=20)


def test_adversary_catches_a_context_taken_as_independent_of_a_shared_part_beneath_it():
    document = document_of(
        S=sure(1e-4, 0.999),
        P=sure(1e-3),
        Q=sure(1e-2),
        L=independent("1oo2", "S", "P", in_context_of=["C"]),
        R=independent("1oo2", "S", "Q"),
        Top=independent("1oo2", "L", "R"),
        A=assumption(1),
        C=assumption(0.999),
    )
    assert excesses(document, claimed(Top=1e-6), worlds=40)


def test_adversary_catches_rare_mass_at_a_pfd_of_1_being_dropped():
    parts = {name: sure(1e-4, 0.99) for name in "PQ"}
    document = document_of(**parts, Top=independent("1oo2", *parts), A=assumption(1))
    document["mission"]["demands"] = 8000
    assert excesses(document, lambda name, _: 1e-3 if name == "Top" else 1.0, worlds=20)


def periodic(rate, confidence=1):
    return part({"rate": rate, "confidence": confidence}, proof_test={"interval": 100})


def copies(rule, child, **more):
    return gate(rule, child, dependence="identical", **more)


def test_adversary_catches_a_product_of_averages():
    parts = {name: periodic(1e-4) for name in "PQ"}
    document = document_of(**parts, Top=independent("1oo2", *parts), A=assumption(1))
    assert excesses(document, claimed(Top=1.3 * 0.005**2), worlds=20)
    assert not excesses(document, claimed(Top=0.01**2 / 3), worlds=20)


def test_adversary_catches_copies_taken_as_independent_channels():
    document = document_of(P=sure(2e-3, 0.999), Top=copies("2oo4", "P"), A=assumption(1))
    assert excesses(document, claimed(Top=5e-4), worlds=20)


def test_adversary_catches_a_common_failure_prolonged_by_staggered_tests():
    document = document_of(P=periodic(1e-6), Top=copies("3oo4", "P", beta=0.3), A=assumption(1))
    assert excesses(document, claimed(Top=1.02 * 0.3 * 5e-5), worlds=40)


def test_adversary_catches_a_figure_kept_from_before_a_failed_test():
    top = gate("series", "P", "Q", "Sn", belief={"from": "parts"})
    document = document_of(P=sure(1e-4, 0.99), Q=sure(1e-4, 0.99), Top=top, Sn=campaign(10, 1))
    assert excesses(document, claimed(Top=0.0202), worlds=20)


def test_adversary_catches_a_part_used_as_it_was_before_the_whole_failed():
    document = document_of(
        S=sure(1e-4, 0.99),
        P=sure(1e-4),
        W=gate("series", "S", "P", "Sn", belief={"from": "parts"}),
        Sn=campaign(10, 1),
        Top=gate("1oo2", "W", "S"),
    )
    assert excesses(document, claimed(Top=0.0101), worlds=60)


def test_adversary_catches_tests_that_wear_away_an_assumption():
    document = document_of(
        P=sure(1e-4, 0.9, in_context_of=["C"]),
        Top=gate("series", "P", "Sn", belief={"from": "parts"}),
        Sn=campaign(5000),
        C=assumption(0.99),
    )
    assert excesses(document, claimed(Top=1e-3), worlds=5)


def test_adversary_catches_a_leg_weighed_by_its_share_alone():
    document = document_of(
        T=sure(1e-3, 0.99, in_context_of=["AT"]),
        V=sure(1e-4, in_context_of=["AV"]),
        Top=independent("legs", "T", "V"),
        AT=assumption(0.99),
        AV=assumption(0.99),
        A=assumption(1),
    )
    assert excesses(document, claimed(Top=0.99e-4 + 0.0099 * 0.011 + 1e-4), worlds=40)


def test_adversary_catches_growth_that_counts_one_fault_of_three():
    document = document_of(P=part({"model": "worst-case-growth", "faults": 3, "demands": 100}))
    assert excesses(document, claimed(P=1 / 271.8), worlds=5)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("kind", KINDS)
def test_no_world_beats_one_diagram_for_every_gate(kind, seed, monkeypatch):
    monkeypatch.setattr(large_trees, "MOST_IN_SMALL", 0)
    monkeypatch.setattr(diagram, "_WIDE", seed % 2 * 20)
    test_no_world_beats_the_bounds(lambda seed: all_independent(kind(seed)), seed)


def test_adversary_catches_a_mean_taken_for_a_certain_claim():
    top = gate("1oo2", "P", "Q", dependence="independent-failures")
    mean = part({"model": "mean", "pfd": 0.01})
    document = document_of(P=mean, Q=mean, Top=top, A=assumption(1))
    assert excesses(document, claimed(Top=1e-4), worlds=20)


def test_adversary_catches_a_plain_claim_taken_as_independent_of_its_support():
    support = {"type": "goal", "confidence": 0.5}
    document = {"nodes": {"S": support, "Top": support | {"supported_by": ["S"]}}}
    assert excesses(document, lambda name, _: 0.75, worlds=20)


def test_adversary_catches_legs_that_are_gates_multiplied_like_channels():
    legs = {name: gate("series", f"{name}1", f"{name}2") for name in "LR"}
    parts = {f"{name}{k}": sure(0.01) for name in legs for k in (1, 2)}
    document = document_of(**parts, **legs, Top=independent("legs", *legs), A=assumption(1))
    assert excesses(document, claimed(Top=0.019), worlds=20)

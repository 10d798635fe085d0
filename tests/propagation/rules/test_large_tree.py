"""One diagram gives every gate of a large tree, as going through all the states of its parts does."""

import random

import numpy as np
import pytest

import claimbound
from claimbound.propagation.exact import flattening, formulas
from claimbound.propagation.rules.large_tree import AgeingInLargeTree, InLargeTree
from tests.certificates.support import assert_certified
from tests.support import assert_bound, assumption, case_of, codes, independent, part

PARTS = 14


def tangle(seed):
    """Fifty gates over a few parts, and for each node the states of the parts in which it fails."""
    rng, states = random.Random(seed), np.arange(2**PARTS)
    fails = {f"P{k}": states >> k & 1 for k in range(PARTS)}
    nodes = {name: part(rng.choice([0.001, 0.02, 0.3])) for name in fails}
    unused = dict.fromkeys(nodes)
    for name in [*(f"G{k}" for k in range(50)), "Top"]:
        children = list(unused) if name == "Top" else rng.sample(list(nodes), 3)
        failing = 2 if name == "Top" else rng.randint(1, 3)
        nodes[name] = independent(f"{len(children) - failing + 1}oo{len(children)}", *children)
        fails[name] = sum(fails[child] for child in children) >= failing
        unused = {other: None for other in [*unused, name] if other not in children}
    return nodes | {"A": assumption(1)}, fails


def chances(nodes, fails, **pfds):
    weights = 1.0
    for name in (f"P{k}" for k in range(PARTS)):
        p = pfds.get(name, nodes[name]["belief"].get("pfd"))
        weights = weights * np.where(fails[name], p, 1 - p)
    return {name: weights @ states for name, states in fails.items()}


def rules_at(result, name):
    return {type(route) for route in result.steps[name].inputs}


@pytest.mark.parametrize("seed", range(6))
def test_every_gate_is_exact(seed, monkeypatch):
    monkeypatch.setattr(flattening, "_FEW_NODES", 10**6 * (seed % 2))
    nodes, fails = tangle(seed)
    result = claimbound.evaluate(case_of(**nodes))
    for name, chance in chances(nodes, fails).items():
        assert_bound(result[name].pfd, chance)
    assert InLargeTree in rules_at(result, "Top")
    assert_certified(result)


@pytest.mark.parametrize("seed", range(3))
def test_a_doubted_part_gives_the_exact_mission_and_doubt(seed):
    nodes, fails = tangle(seed)
    good, bad = (chances(nodes, fails, P3=pfd)["Top"] for pfd in (0.01, 1))
    nodes["P3"] = part({"pfd": 0.01, "confidence": 0.9})
    nodes["Top"]["target"] = {"claim": {"pfd": good * 1.000001, "confidence": 0.5}}
    result = claimbound.evaluate(case_of({"demands": 5}, **nodes))
    assert_bound(result["Top"].doubt, 0.1)
    assert_bound(result["Top"].mission_failure, 1 - 0.9 * (1 - good) ** 5 - 0.1 * (1 - bad) ** 5)
    assert_certified(result)


def test_a_sweep_gives_the_exact_value_at_each_point():
    nodes, fails = tangle(0)
    found = claimbound.sweep(case_of(**nodes), {"P1.belief.pfd": [0, 0.1, 0.5, 1]})
    truth = [chances(nodes, fails, P1=pfd)["Top"] for pfd in (0, 0.1, 0.5, 1)]
    assert found.measures["pfd"] == pytest.approx(truth, rel=1e-12)


def test_parts_that_age_are_bounded_above_their_average_over_time():
    nodes, fails = tangle(1)
    times = (np.arange(100) + 0.5) / 100
    truth = np.mean(
        [chances(nodes, fails, **{f"P{k}": 0.1 * t for k in range(8)})["Top"] for t in times]
    )
    peak = chances(nodes, fails, **{f"P{k}": 0.1 for k in range(8)})["Top"]
    nodes |= {f"P{k}": part({"rate": 1e-4}, proof_test={"interval": 1000}) for k in range(8)}
    result = claimbound.evaluate(case_of(**nodes))
    assert_bound(result["Top"].pfd, truth, peak)
    assert AgeingInLargeTree in rules_at(result, "Top")
    assert_certified(result)


def test_past_the_limit_the_gates_that_were_finished_stay_exact(monkeypatch):
    monkeypatch.setattr(formulas, "MAX_DIAGRAM_NODES", 400)
    nodes, fails = tangle(2)
    result, truth = claimbound.evaluate(case_of(**nodes)), chances(nodes, fails)
    assert set(codes(result.diagnostics)) == {"exact-too-large"}
    assert all(result[name].pfd >= chance * (1 - 1e-9) for name, chance in truth.items())
    assert any(InLargeTree in rules_at(result, f"G{k}") for k in range(50))
    assert_certified(result)

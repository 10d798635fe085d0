"""Every sweep point, scenario, sensitivity and solution equals a plain `evaluate` of the changed case."""

import random

import numpy as np
import pytest

import claimbound
from tests.adversary.random_cases import random_case
from tests.support import EXAMPLES, REFERENCE

CHANCES, LEVELS = [0, 0.3, 0.9, 1], [0, 0.004, 0.07, 1]


def parameters(document):
    found = {"mission.demands": [1, 7, 1000]}
    for name, node in document["nodes"].items():
        if "confidence" in node:
            found[f"{name}.confidence"] = CHANCES
        if "evidence" in node:
            found |= {
                f"{name}.evidence.demands": [0, 1, 40, 5000],
                f"{name}.evidence.failures": [0, 1, 6],
            }
        if "belief" in node and name != "Demand":
            found |= {
                f"{name}.belief.{key}": CHANCES for key in ("fault_free", "claims.0.confidence")
            }
            found |= {f"{name}.belief.{key}": LEVELS for key in ("floor", "claims.0.pfd")}
        if node.get("combine", {}).get("dependence") == "independent" and name != "Plant":
            found[f"{name}.combine.beta"] = [0, 0.1, 1]
    return found | {"Top.claim_limit": [0, 0.01, 2], "Top.target.claim.pfd": LEVELS}


def assert_sweep_agrees(case, vary):
    swept = claimbound.sweep(case, vary)
    for index, verdict in np.ndenumerate(swept.verdicts):
        changes = {
            path: axis[k].item() for (path, axis), k in zip(swept.axes.items(), index, strict=True)
        }
        if verdict == "invalid":
            with pytest.raises(claimbound.CaseError):
                claimbound.change(case, changes)
            continue
        plain = claimbound.evaluate(claimbound.change(case, changes))[swept.node]
        assert verdict == plain.verdict
        for measure, values in swept.measures.items():
            assert values[index] == pytest.approx(getattr(plain, measure), rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(4000, 4040))
def test_sweep_points(seed):
    document, rng = random_case(seed), random.Random(seed)
    vary = dict(rng.sample(list(parameters(document).items()), rng.choice([1, 2])))
    assert_sweep_agrees(claimbound.from_dict(document), vary)


@pytest.mark.parametrize(
    ("path", "vary"),
    [
        (
            EXAMPLES / "avionics-fleet.yaml",
            {"G1.belief.fleet.months": [0, 1, 90], "G1.belief.p_fix": [0, 0.1, 1]},
        ),
        (
            EXAMPLES / "long-mission.yaml",
            {"G1.belief.fault_free.successes": [0, 18, 19], "A1.confidence": [0.5, 1]},
        ),
        (
            EXAMPLES / "long-mission.yaml",
            {"G1.belief.fault_free": [0.5, 1], "G1.target.survival": [0.5, 1]},
        ),
        (
            EXAMPLES / "guard-lines.yaml",
            {"Battery.belief.pfd": [0, 0.1], "mission.hours": [1, 1e6]},
        ),
        (
            EXAMPLES / "sizewell.yaml",
            {"PPS.belief.fault_free": [0.5, 0.8], "PPS.belief.claims.0.confidence": [0.6, 0.9]},
        ),
        (
            REFERENCE / "cases/ignorance-prior.yaml",
            {"G1.belief.b": [0, 5], "Sn1.evidence.hours": [0, 10]},
        ),
        (
            REFERENCE / "cases/series.yaml",
            {"G1.target.pfd": [1e-3, 0.1], "GA.belief.confidence": [0.5, 1]},
        ),
    ],
)
def test_sweeps_of_other_models_and_of_keys_not_yet_in_the_case(path, vary):
    assert_sweep_agrees(claimbound.load(path), vary)


@pytest.mark.parametrize("seed", range(5000, 5010))
def test_sensitivities_and_scenarios(seed):
    case = claimbound.from_dict(random_case(seed))
    answer = claimbound.sensitivity(case)
    effects = {
        f"{item.node} {how}": effect
        for item in answer.items
        for how, effect in item.effects.items()
    }
    scenarios = claimbound.what_if(case, {name: effect.changes for name, effect in effects.items()})
    for name, effect in effects.items():
        plain = claimbound.evaluate(claimbound.change(case, effect.changes))
        assert scenarios.scenarios[name].to_dict() == plain.to_dict()
        assert effect.value == pytest.approx(
            getattr(plain[answer.node], answer.measure), rel=1e-9, abs=0
        )
        assert list(effect.breaks) == [
            n for n in scenarios.flips(name) if plain[n].verdict == "not-met"
        ]


@pytest.mark.parametrize("seed", range(6000, 6030))
def test_solutions(seed):
    document, rng = random_case(seed), random.Random(seed)
    options = parameters(document)
    path = rng.choice([path for path in options if "target" not in path])
    for node in document["nodes"].values():
        node.pop("target", None)
    case = claimbound.from_dict(document)
    wanted = claimbound.evaluate(case)["Top"].mission_failure * rng.choice([0.9, 1.02])
    case = claimbound.change(case, {"Top.target.survival": max(1 - wanted, 0)})

    def verdict(value):
        try:
            return claimbound.evaluate(claimbound.change(case, {path: value})).verdict
        except claimbound.CaseError:
            return "invalid"

    answer, easier = claimbound.solve(case, path), options[path]
    if answer.reachable:
        assert verdict(answer.value) == "met"
        assert answer.neighbour is None or verdict(answer.neighbour) == "not-met"
        easier = [x for x in easier if x != answer.value and (x < answer.value) == answer.is_least]
    assert "met" not in map(verdict, easier)

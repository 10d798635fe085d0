"""A large sweep skips envelopes only where that changes no figure."""

import random

import numpy as np
import pytest

import claimbound
from claimbound.propagation.rules import screening, unknown_vote
from tests.adversary.random_cases import random_case, random_evidence, random_hardware
from tests.analysis.test_agreement import assert_sweep_agrees
from tests.support import case_of, gate, part


@pytest.fixture
def decisions(monkeypatch):
    made = []

    def may_gain(*question):
        made.append(screening.may_gain(*question))
        return made[-1]

    monkeypatch.setattr(unknown_vote, "may_gain", may_gain)
    return made


@pytest.mark.parametrize(("other", "is_needed"), [(0.1, True), (1e-4, False)])
def test_the_better_channel_decides_in_each_world(decisions, other, is_needed):
    case = case_of(
        G=gate("1oo2", "P", "Q"), P=part({"pfd": 1e-3, "confidence": 0.5}), Q=part({"pfd": other})
    )
    sure = np.linspace(0.01, 0.99, screening.MANY_POINTS)
    swept = claimbound.sweep(case, {"P.belief.confidence": sure})
    expected = sure * min(1e-3, other) + (1 - sure) * other
    assert swept.measures["pfd"] == pytest.approx(expected, rel=1e-9, abs=0)
    assert decisions[0] == is_needed


def test_random_sweeps_agree_with_evaluate(monkeypatch, decisions):
    monkeypatch.setattr(screening, "MANY_POINTS", 2)
    for seed in range(7000, 7024):
        document = (random_case, random_hardware, random_evidence)[seed % 3](seed)
        for node in document["nodes"].values():
            node.pop("target", None)
        case = claimbound.from_dict(document)
        paths = [
            f"{name}.evidence.demands"
            for name, node in document["nodes"].items()
            if "demands" in node.get("evidence", {})
        ]
        path = random.Random(seed).choice(paths or ["mission.demands"])
        assert_sweep_agrees(case, {path: [40, 60, 5000]})
    assert decisions.count(False) > 20

"""Published figures, and single-subsystem problems solved by a 60-digit search."""

import csv
import json
import math

import numpy as np
import pytest

import claimbound
from tests.support import REFERENCE, assert_bound, part, result_of

TABLES = list(csv.DictReader((REFERENCE / "bishop-2011-tables.csv").read_text().splitlines()))
PROBLEMS = [json.loads(line) for line in (REFERENCE / "leaf-bounds.jsonl").read_text().splitlines()]


def test_all_108_means_of_bishop_2011_in_one_call():
    column = {key: np.array([float(row[key]) for row in TABLES]) for key in list(TABLES[0])[:-1]}
    worst = claimbound.worst_case_pfd(
        [(column["claim_pfd"], column["confidence"])],
        fault_free=column["fault_free"],
        demands=column["demands"],
    )
    assert worst.bound.shape == (108,)
    for found, expected in zip(worst.bound, column["worst_case_pfd"], strict=True):
        assert_bound(found, expected)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_leaf_bound(problem):
    found = result_of(
        problem["mission"],
        G=part(
            problem["belief"],
            supported_by="Sn",
            target={"claim": problem["claim"] | {"confidence": 0.5}},
        ),
        Sn={"type": "solution", "evidence": problem["evidence"]},
    )["G"]
    for measure, expected in problem["expected"].items():
        assert_bound(getattr(found, measure), math.inf if expected is None else expected)


def test_survival_bounds_of_strigini_and_povyakalo():
    def survival(**given):
        return 1 - claimbound.worst_case_mission_failure(**given).bound

    # With equal past and future, minimising (1 + x²)/(1 + x) gives 2(√2 − 1).
    assert survival(fault_free=0.5, demands=1e6, mission=1e6) == pytest.approx(2 * (2**0.5 - 1))
    assert survival(fault_free=0.9, demands=1000, mission=100) == pytest.approx(0.996263, abs=5e-7)
    # Quasi-fault-freeness: one claim at a tiny level does almost as well.
    quasi = survival(claims=[(1e-12, 0.9)], demands=1000, mission=100)
    assert quasi == pytest.approx(0.996263, abs=5e-7)


def test_survival_never_falls_below_the_chance_of_no_fault():
    # Bertolino and Strigini (1998), inequality 2.
    worst = claimbound.worst_case_mission_failure(
        fault_free=0.9, demands=[0, 10, 1e4], mission=3e15
    )
    assert worst.bound == pytest.approx(0.1)


def test_long_testing_approaches_the_strongest_of_several_claims():
    # Bishop et al. (2011), section 3.
    assert_bound(claimbound.worst_case_pfd([(1e-5, 0.1), (1e-3, 0.99)], demands=1e15).bound, 1e-5)


def test_classical_bound_needs_4603_demands():
    bounds = [claimbound.Observations("pfd", n, 0).classical_bound(0.99) for n in (4602, 4603)]
    assert bounds[0] > 1e-3 > bounds[1]
    assert bounds[1] == pytest.approx(1 - 0.01 ** (1 / 4603), rel=1e-12)

"""Whatever the evaluator finds is proved. The adversary's test covers the random cases."""

import csv
import json
from itertools import pairwise

import pytest

import claimbound
from tests.certificates.support import REFERENCE_CASES, assert_certified, check, honest
from tests.released.observing import RELEASES, case_files
from tests.support import EXAMPLES, REFERENCE, assumption, campaign, case_of, gate, part

FILES = [path for path in sorted(EXAMPLES.glob("*.yaml")) if "scenarios" not in path.name]
FILES += [EXAMPLES / "overlay" / "case.yaml"]


def rows(name):
    return csv.DictReader((REFERENCE / name).read_text().splitlines())


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_example(path):
    assert_certified(claimbound.load(path))


@pytest.mark.parametrize("name", REFERENCE_CASES)
def test_reference_case(name):
    code, text = check(honest(name))
    assert code == 0, text


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASES for name in case_files(release)]
)
def test_released_file(release, name, monkeypatch):
    monkeypatch.syspath_prepend(release / "plugin")
    result = claimbound.evaluate(claimbound.load(release / name))
    if result.steps:
        assert_certified(result)
    else:
        with pytest.raises(claimbound.CaseError, match="no figure to certify"):
            claimbound.certify(result)


def test_table_of_leaf_bounds():
    for problem in map(json.loads, (REFERENCE / "leaf-bounds.jsonl").read_text().splitlines()):
        target = {"claim": problem["claim"] | {"confidence": 0.5}}
        goal = part(problem["belief"], supported_by="Sn", target=target)
        tests = {"type": "solution", "evidence": problem["evidence"]}
        assert_certified(case_of(problem["mission"], G=goal, Sn=tests))


def test_tables_of_bishop_2011():
    for row in rows("bishop-2011-tables.csv"):
        belief = {key: float(row[key]) for key in ("confidence", "fault_free")}
        goal = part(belief | {"pfd": float(row["claim_pfd"])}, supported_by="Sn")
        assert_certified(case_of(G=goal, Sn=campaign(int(float(row["demands"])))))


def test_table_of_iec_61508():
    for row in rows("iec-61508-6.csv"):
        test = {"interval": row["interval_hours"], "repair": 8, "diagnosed": row["diagnosed"]}
        nodes = {"P": part({"rate": row["rate"]}, proof_test=test)}
        if row["rule"] != "1oo1":
            top = gate(row["rule"], "P", dependence="identical", beta=float(row["beta"]) or None)
            nodes |= {"G": top, "A": assumption(1)}
        assert_certified(case_of(**nodes))


@pytest.mark.parametrize("failures", [0, 1, 20_000])
def test_ten_billion_demands(failures):
    goal = part({"pfd": 1e-5, "confidence": 0.9}, supported_by="Sn")
    assert_certified(case_of({"demands": 1000}, G=goal, Sn=campaign(10**10, failures)))


def test_chain_deeper_than_the_usual_stack():
    names = [f"G{k}" for k in range(1200)]
    nodes = {name: gate("series", child) for name, child in pairwise(names)}
    assert_certified(case_of(**nodes, **{names[-1]: part(1e-3)}))


def test_independent_plain_legs_may_be_about_one_subsystem():
    legs = {name: {"type": "goal", "confidence": 0.9, "subsystem": "pump"} for name in "PQ"}
    top = gate("legs", *legs, dependence="independent")
    assert_certified(case_of(G=top, A=assumption(1), **legs))


def test_a_part_beside_a_goal_that_rests_on_it_alone():
    nodes = {"P": part({"fault_free": 0.9}), "Q": part(0.05), "Only": gate("series", "Q")}
    nodes |= {"Twice": gate("series", "Only", "Q"), "G": gate("1oo2", "P", "Twice")}
    assert_certified(case_of(**nodes))

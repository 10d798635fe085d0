"""The fault-tree export, solved by another tool."""

import copy
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import claimbound
from tests.adversary.random_cases import random_case
from tests.support import (
    EXAMPLES,
    REFERENCE,
    SIZEWELL,
    assumption,
    case_of,
    codes,
    errors_of,
    gate,
    independent,
    part,
)

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is not installed")
PRINTED = 1e-5  # scram prints six digits
REAL_CASES = REFERENCE / "real-cases"
ONLY_CONFIDENCES = ["plain-claims", "plain-legs"]


def solved(case, tmp_path, node=None):
    claimbound.convert(case, tmp_path / "tree.opsa.xml", node=node)
    command = ["scram", "--probability", "true", "--bdd", tmp_path / "tree.opsa.xml"]
    report = subprocess.run(command, capture_output=True, check=True).stdout
    [result] = ElementTree.fromstring(report).iter("sum-of-products")
    return float(result.get("probability"))


def defined(case, tmp_path, tag):
    claimbound.convert(case, tmp_path / "tree.opsa.xml")
    return sorted(
        e.get("name") for e in ElementTree.parse(tmp_path / "tree.opsa.xml").iter(f"define-{tag}")
    )


@needs_scram
@pytest.mark.parametrize(
    "name",
    [
        "two-supplies",
        "shared-sensor",
        "shared-assumption",
        "1oo2-independent",
        "one-harness",
        "beta-over-shared",
        "claim-limit",
    ],
)
def test_scram_agrees(tmp_path, name):
    case = claimbound.load(REFERENCE / "cases" / f"{name}.yaml")
    assert solved(case, tmp_path) == pytest.approx(claimbound.evaluate(case)["G1"].pfd, rel=PRINTED)


@needs_scram
def test_scram_agrees_on_the_examples(tmp_path):
    for path, measure in ((SIZEWELL, "pfd"), (EXAMPLES / "guard-lines.yaml", "mission_failure")):
        case = claimbound.load(path)
        assert solved(case, tmp_path) == pytest.approx(
            getattr(claimbound.evaluate(case)["G1"], measure), rel=PRINTED
        )


@needs_scram
@pytest.mark.parametrize("seed", range(40))
def test_scram_never_multiplies_what_we_would_not(tmp_path, seed):
    # With rare events, an `or` gate and a sum differ by far less than the tolerance.
    document = copy.deepcopy(random_case(seed, most_parts=5))
    for name, node in list(document["nodes"].items()):
        node.pop("target", None)
        if "confidence" in node:
            node["confidence"] = 1 if name[0] == "A" and seed % 4 else 1 - 1e-6
        if "belief" in node and name != "Demand":
            node["belief"] = {"pfd": node["belief"]["claims"][0]["pfd"] * 1e-5}
        if "evidence" in node:
            node["evidence"]["failures"] = 0
        if "claim_limit" in node:
            node["claim_limit"] *= 1e-5
    case = claimbound.from_dict(document)
    assert solved(case, tmp_path, "Top") >= claimbound.evaluate(case)["Top"].pfd * (
        1 - 10 * PRINTED
    )


def test_only_series_and_certainly_independent_gates_keep_their_structure(tmp_path):
    case = case_of(
        G=gate("series", "Sure", "Doubted", "Unknown"),
        Sure=independent("1oo2", "P1", "P2"),
        Doubted=independent("1oo2", "P3", "P4", assuming="B"),
        Unknown=gate("1oo2", "P5", "P6"),
        **{f"P{k}": part(1e-3) for k in range(1, 7)},
        A=assumption(1),
        B=assumption(0.99),
    )
    assert defined(case, tmp_path, "gate") == ["G", "Sure"]
    assert defined(case, tmp_path, "basic-event") == ["Doubted", "P1", "P2", "Unknown"]


def test_a_part_hidden_inside_one_event_is_not_multiplied_by_itself(tmp_path):
    nodes = {
        "G": independent("1oo2", "Hides", "S"),
        "Hides": gate("1oo2", "S", "P"),
        "S": part(1e-3),
        "P": part(1e-3),
    }
    assert defined(case_of(**nodes, A=assumption(1)), tmp_path, "basic-event") == ["G"]


@needs_scram
def test_awkward_ids_become_distinct_valid_names(tmp_path):
    names = ["1.2", "1 2", "a--b", "é", "G", "<&>"]
    case = case_of(g=gate("series", *names), **{name: part(1e-7, text="\x07<b>") for name in names})
    assert solved(case, tmp_path) == pytest.approx(6e-7, rel=PRINTED)


def test_events_that_are_not_rare_get_a_warning(tmp_path):
    case = case_of(G=gate("series", "P", "Q"), P=part(0.1), Q=part(0.1))
    assert codes(claimbound.convert(case, tmp_path / "tree.opsa.xml")) == ["not-represented"]


@needs_scram
@pytest.mark.parametrize(
    "path",
    [path for path in sorted(REAL_CASES.glob("*.yaml")) if path.stem not in ONLY_CONFIDENCES],
    ids=lambda path: path.stem,
)
def test_scram_never_beats_a_real_case(tmp_path, path):
    result = claimbound.evaluate(claimbound.load(path))
    for name, found in result.items():
        if bound := found.mission_failure if found.pfd is None else found.pfd:
            assert solved(result, tmp_path, name) >= bound * (1 - 11 * PRINTED)


@pytest.mark.parametrize("name", ["pair-tested", "successor", "legs-independent", "whole-failed"])
def test_a_derived_belief_or_legs_make_one_event(tmp_path, name):
    assert defined(claimbound.load(REAL_CASES / f"{name}.yaml"), tmp_path, "basic-event") == ["G1"]


@needs_scram
def test_a_part_used_outside_a_whole_that_failed_counts_as_failed(tmp_path):
    assert solved(claimbound.load(REAL_CASES / "stale-part.yaml"), tmp_path, "R") == 1
    assert "S as used outside W" in (tmp_path / "tree.opsa.xml").read_text("utf-8")


def test_a_part_inside_a_successor_is_not_multiplied_by_itself(tmp_path):
    case = case_of(
        G=independent("1oo2", "New", "Old"),
        New=part({"no_worse_than": "Old", "confidence": 1}, supported_by="Old"),
        Old=part(1e-3),
        A=assumption(1),
    )
    assert defined(case, tmp_path, "basic-event") == ["G"]


@needs_scram
def test_doubts_are_single_events_and_a_margin_makes_them_add(tmp_path):
    case = case_of(
        G=gate("series", "P", "Q", confidence=0.8),
        P=part(0),
        Q=part(0),
        CG={"type": "counter-goal", "confidence": 0.1, "challenges": "G"},
    )
    assert solved(case, tmp_path) == pytest.approx(0.2 + 0.1, rel=PRINTED)
    tree = (tmp_path / "tree.opsa.xml").read_text("utf-8")
    assert tree.count("The objection CG is right") == tree.count("Doubt in G") == 1


@pytest.mark.parametrize("name", ONLY_CONFIDENCES)
def test_a_case_of_confidences_is_refused(tmp_path, name):
    case = claimbound.load(REAL_CASES / f"{name}.yaml")
    [error] = errors_of(claimbound.convert, case, tmp_path / "tree.opsa.xml")
    assert "only confidences" in error.message

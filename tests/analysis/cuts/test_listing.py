"""Cut sets, against brute force, hand calculation and SCRAM."""

import json
import random
import shutil
import subprocess
from itertools import combinations, product
from math import prod
from pathlib import Path
from xml.etree import ElementTree

import pytest

import claimbound
from claimbound.analysis.cuts import search
from claimbound.render.report.single_points import single_points_of_failure
from tests.support import (
    assert_bound,
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    independent,
    part,
    run,
)

CHINESE = Path(__file__).parents[4] / "shared/peers/open-psa/chinese.xml"
SURE = assumption(1)


def bounds(**nodes):
    answer = claimbound.cut_sets(case_of(**nodes))
    assert answer.complete
    return {" & ".join(one.parts): one.bound for one in answer.cut_sets}


def random_tree(seed):
    rng = random.Random(seed)
    chances = {f"p{k}": rng.uniform(0.01, 0.4) for k in range(7)}
    votes, unused = {}, set(chances)
    for k in range(6):
        children = set(rng.sample([*chances, *votes], rng.randint(2, 4))) | (
            unused if k == 5 else set()
        )
        votes[f"g{k}"] = (rng.randint(1, len(children)), sorted(children))
        unused = unused - children | {f"g{k}"}
    nodes = {name: part(chance) for name, chance in chances.items()}
    for name, (failing, children) in votes.items():
        nodes[name] = independent(f"{len(children) - failing + 1}oo{len(children)}", *children)

    def fails(lost):
        lost = set(lost)
        for name, (failing, children) in votes.items():
            lost |= {name} if len(lost.intersection(children)) >= failing else set()
        return "g5" in lost

    return case_of(A=SURE, **nodes), chances, fails


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_brute_force(seed):
    case, chances, fails = random_tree(seed)
    subsets = [some for k in range(8) for some in combinations(chances, k)]
    minimal = {s for s in subsets if fails(s) and not any(fails(set(s) - {one}) for one in s)}
    answer = claimbound.cut_sets(case)
    assert answer.complete
    assert sorted(one.parts for one in answer.cut_sets) == sorted(minimal)
    for one in answer.cut_sets:
        assert_bound(one.bound, prod(chances[name] for name in one.parts))
    for order in (1, 2, 3):
        low = claimbound.cut_sets(case, order=order)
        assert {one.parts for one in low.cut_sets} == {s for s in minimal if len(s) <= order}
        assert low.complete_to_order == order
        assert not low.complete or len(low.cut_sets) == len(minimal)

    def top(given):
        return sum(
            prod(p if n in s else 1 - p for n, p in given.items()) for s in subsets if fails(s)
        )

    for name, found in answer.importance.items():
        failed, perfect = top(chances | {name: 1}), top(chances | {name: 0})
        assert found.birnbaum == pytest.approx(failed - perfect, abs=1e-14)
        assert found.risk_achievement_worth == pytest.approx(failed / top(chances))
        assert found.risk_reduction_worth == (
            pytest.approx(top(chances) / perfect) if perfect else None
        )


@pytest.mark.parametrize(("work", "most"), list(product([5, 40, 150, 10**6], [3, 10**6])))
def test_a_list_cut_short_says_so(monkeypatch, work, most):
    cases = [random_tree(seed)[0] for seed in range(2)]
    wholes = [claimbound.cut_sets(case).cut_sets for case in cases]
    monkeypatch.setattr(search, "_WORK", work)
    monkeypatch.setattr(search, "MOST_SETS", most)
    for case, whole in zip(cases, wholes, strict=True):
        short = claimbound.cut_sets(case)
        assert short.cut_sets == tuple(s for s in whole if s.order <= short.complete_to_order)
        assert not short.complete or short.cut_sets == whole


PAIR = {"a": part(1e-2), "b": part(1e-3)}
DOUBTED = part({"pfd": 0, "confidence": 0.99})
TESTED = part({"rate": 1e-6}, proof_test={"interval": 1000})
RULES = {
    "unknown": ({"T": gate("1oo2", "a", "b"), **PAIR}, {"a & b": 1e-3}),
    "doubted independence": (
        {"T": independent("1oo2", "a", "b"), "A": assumption(0.9), **PAIR},
        {"a & b": 0.9e-5 + 0.1e-3},
    ),
    "beta": (
        {"T": independent("1oo2", "a", "b", beta=0.1), "A": SURE, **PAIR},
        {"T (common cause)": 1e-3, "a & b": 1e-5},
    ),
    "errors that go together": (
        {"T": gate("1oo2", "a", "b", dependence="independent-failures"), "A": SURE, "a": DOUBTED, "b": DOUBTED},
        {"a & b": 0.01},
    ),
    "copies share one doubt": (
        {"T": gate("1oo2", "a", dependence="identical"), "A": SURE, "a": DOUBTED},
        {"a (copy 1) & a (copy 2)": 0.01},
    ),
    "a common part": (
        {
            "T": {"type": "goal", "supported_by": "L",
                  "combine": {"rule": "1oo2", "dependence": "identical", "assuming": "A", "common": ["b"]}},
            "L": gate("series", "a", "b"), "A": SURE, **PAIR,
        },
        {"b": 1e-3, "a (copy 1) & a (copy 2)": 1e-4},
    ),
    "a shared supply": (
        {
            "T": independent("1oo2", "L", "R"), "L": gate("series", "a", "s"), "R": gate("series", "b", "s"),
            "s": part(1e-4), "A": SURE, **PAIR,
        },
        {"s": 1e-4, "a & b": 1e-5},
    ),
    "ageing": ({"T": independent("1oo2", "a", "b"), "A": SURE, "a": TESTED, "b": TESTED}, {"a & b": 1e-6 / 3}),
    "protected": (
        {"T": independent("protected", "d", "a"), "A": SURE, "d": part({"rate": 2.0}), "a": part(1e-2)},
        {"a & d": 2e-2},
    ),
    "unprotected": ({"T": gate("protected", "d", "a"), "d": part({"rate": 2.0}), "a": part(1e-2)}, {"a & d": 2.0}),
    "legs are one thing": ({"T": gate("legs", "a", "b"), **PAIR}, {"T": 1e-3}),
    "contexts": (
        {"T": part(1e-3, in_context_of=["X", "Y"], confidence=0.8), "X": assumption(0.9), "Y": SURE},
        {"T (confidence)": 0.2, "X": 0.1, "T": 1e-3},
    ),
    "no number": (
        {"T": independent("1oo2", "a", "u"), "A": SURE, "a": part(1e-2), "u": {"type": "goal"}},
        {"a & u": 1e-2},
    ),
    "defeated": (
        {"T": independent("1oo2", "a", "b"), "A": SURE, "a": part(1e-2), "b": part(1e-3, defeated=True)},
        {"a & b": 1e-2},
    ),
    "defeated and proof-tested": ({"T": TESTED | {"defeated": True}}, {"T": 1}),
    "a claim limit": ({"T": independent("1oo2", "a", "b", claim_limit=1e-4), "A": SURE, **PAIR}, {"a & b": 1e-4}),
    "a part that always fails": ({"T": gate("1oo2", "a", "on"), "a": part(1e-2), "on": part(1)}, {"a": 1e-2}),
    "a part that never fails": ({"T": gate("series", "a", "off"), "a": part(1e-2), "off": part(0)}, {"a": 1e-2}),
    "failed already": ({"T": gate("series", "a", "on"), "a": part(1e-2), "on": part(1)}, {"": 1}),
    "two doubted gates": (
        {
            "T": independent("1oo2", "G", "c"), "G": independent("1oo2", "a", "b", assuming="B"),
            "c": part(0.1), "A": assumption(0.99), "B": assumption(0.9), **PAIR,
        },
        # Each doubt is charged in full: that of B with B false, and that of A with both.
        {"a & b & c": 0.89e-6 + 0.1e-4 + 0.01e-3},
    ),
    "plain legs": (
        {
            "T": independent("legs", "a", "b"), "A": SURE,
            "a": {"type": "goal", "confidence": 0.9}, "b": {"type": "goal", "confidence": 0.8},
        },
        {"a & b": 0.02},
    ),
}  # fmt: skip


@pytest.mark.parametrize(("nodes", "expected"), RULES.values(), ids=RULES)
def test_each_rule(nodes, expected):
    found = bounds(**nodes)
    assert list(found) == list(expected)
    for name, value in expected.items():
        assert_bound(found[name], value)


def test_failures_of_the_whole_outdate_the_figures_of_its_parts():
    # Each part may be perfect or always fail, so after 100 failures in 100 either may be sure to.
    whole = gate("series", "a", "b", "E", belief={"from": "parts"})
    found = bounds(T=whole, a=DOUBTED, b=DOUBTED, E=campaign(100, 100))
    assert found == {"a": pytest.approx(1), "b": pytest.approx(1)}


def test_a_successor_is_one_part():
    new = part({"no_worse_than": "Old", "confidence": 0.99}, supported_by=["Old"])
    found = bounds(New=new, Old=part(1e-3))
    assert list(found) == ["New"]
    assert_bound(found["New"], 0.01 + 0.99e-3, 0.011)


def test_names_the_assumption_that_a_target_needs():
    top = independent("1oo2", "a", "b", target={"pfd": 1e-4})
    answer = claimbound.cut_sets(case_of(T=top, A=assumption(0.99), **PAIR)).to_dict()
    assert answer["critical_assumptions"] == answer["cut_sets"][0]["assuming"] == ["A"]
    assert "importance" not in answer
    assert "doubted" in answer["no_importance"]


def test_a_tiny_importance_survives_beside_a_large_figure():
    tiny = {name: part(1e-10) for name in "xyz"}
    nodes = {"T": independent("series", "a", "G"), "G": independent("1oo3", *tiny), **tiny}
    found = claimbound.cut_sets(case_of(A=SURE, a=part(1e-2), **nodes)).importance["x"]
    assert_bound(found.birnbaum, 0.99e-20, 1e-20)


def test_a_deep_case_needs_no_deep_stack():
    nodes = {f"g{k}": gate("series", f"g{k + 1}", f"p{k}") for k in range(1200)}
    nodes |= {f"p{k}": part(1e-6) for k in range(1200)}
    found = bounds(g1200=independent("1oo2", "a", "b"), A=SURE, **nodes, **PAIR)
    assert len(found) == 1201
    assert_bound(found["a & b"], 1e-5)


def test_the_command_and_the_report(tmp_path):
    case = case_of(T=independent("1oo2", "a", "b", beta=0.1), A=SURE, **PAIR)
    claimbound.convert(case, path := tmp_path / "case.yaml")
    answer = json.loads(
        run("cut-sets", path, "--json", "--order", 1, "--set", "T.combine.beta=0.05").stdout
    )
    assert [(s["parts"], s["bound"]) for s in answer["cut_sets"]] == [
        (["T (common cause)"], pytest.approx(5e-4))
    ]
    assert not answer["complete"]
    assert "whole list: 1 cut set." in run("cut-sets", path, "--node", "a").stdout
    assert codes(errors_of(claimbound.cut_sets, case, order=0)) == ["bad-option"]
    table = list(single_points_of_failure(claimbound.evaluate(case), "T"))[2]
    assert table.rows == [("T (common cause)", "a beta factor", "1e-3")]


@pytest.mark.skipif(
    not (shutil.which("scram") and CHINESE.exists()), reason="needs SCRAM and its tree"
)
def test_agrees_with_scram():
    command = ["scram", "--bdd", "--probability", "true", "--importance", "true", CHINESE]
    theirs = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    ours = claimbound.cut_sets(claimbound.load(CHINESE))
    sets = {
        tuple(sorted(e.get("name") for e in s)): float(s.get("probability"))
        for s in theirs.iter("product")
    }
    assert {one.parts: one.bound for one in ours.cut_sets} == pytest.approx(sets, rel=1e-5, abs=0)
    events = theirs.findall(".//importance/basic-event")
    assert len(events) == len(ours.importance)
    for event in events:
        expected = [float(event.get(key)) for key in ("MIF", "CIF", "RAW", "RRW")]
        assert list(vars(ours.importance[event.get("name")]).values()) == pytest.approx(
            expected, rel=1e-5
        )

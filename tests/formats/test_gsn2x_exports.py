"""Exports pass gsn2x's own checks, which are restated here from its manual, and lose nothing."""

import pytest
import yaml

import claimbound
from tests.formats.samples import assert_survives, links
from tests.support import AWKWARD, ROOT, assumption, campaign, case_of, part

EXPORTS = ROOT / "tests" / "formats" / "faults" / "exports"
PREFIXES = {"CG": "CounterGoal", "G": "Goal", "CSn": "CounterSolution", "Sn": "Solution"}
PREFIXES |= {"S": "Strategy", "C": "Context", "A": "Assumption", "J": "Justification"}
COUNTERS = {"CounterGoal", "CounterSolution"}
CLAIMS = {"Goal", "Strategy"}


def objections(path):
    elements = yaml.safe_load(path.read_text(encoding="utf-8"))
    del elements["module"]
    types = {
        name: one.get("nodeType") or next(t for p, t in PREFIXES.items() if name.startswith(p))
        for name, one in elements.items()
    }
    aims = {one.get("challenges") for one in elements.values()}
    tops = {name for name, one in elements.items() if "challenges" not in one}
    for name, one in elements.items():
        supports, contexts = one.get("supportedBy", []), one.get("inContextOf", [])
        tops -= {*supports, *contexts}
        may_support = COUNTERS | (CLAIMS | {"Solution"} if types[name] in CLAIMS else set())
        may_frame = {"Context", "Assumption", "Justification"} if types[name] in CLAIMS else ()
        ends = {*supports, *contexts, one.get("challenges")}
        broken = {
            "header": "name" in one,
            "V03": one.get("undeveloped") and supports,
            "V04": any(types[end] not in may_support for end in supports)
            or any(types[end] not in may_frame for end in contexts),
            "V06": name in ends,
            "V10": one.get("defeated") and name not in aims,
            "V12": "challenges" in one and types[name] not in COUNTERS,
            "V13": not ends.issuperset(one.get("defeatedRelation", ())),
        }
        yield from (f"{check} {name}" for check, fails in broken.items() if fails)
    if len(tops) == 1 and types[tops.pop()] != "Goal":
        yield "C02"


def warned_of(case, tmp_path):
    path = tmp_path / "out.gsn.yaml"
    assert_survives(case, path)
    assert list(objections(path)) == []
    return {found.node for found in claimbound.convert(case, path)}


@pytest.mark.parametrize(
    ("name", "changed"),
    [
        ("defeated", {"Sn1"}),
        ("goal-challenges", {"G2"}),
        ("counter-support", {"CG1", "Sn1"}),
        ("undeveloped", {"G1"}),
        ("strategy-root", {"S1"}),
        ("name-layer", set()),
        ("context-away-goal", {"G1"}),
    ],
)
def test_what_gsn2x_would_reject_is_redrawn(tmp_path, name, changed):
    assert warned_of(claimbound.load(EXPORTS / f"{name}.yaml"), tmp_path) == changed


def test_tangled_challenges(tmp_path):
    case = case_of(
        G=part(1e-3, supported_by=["Sn", "Both"]),
        Sn=campaign(10, assuming="A") | {"defeated_links": "A"},
        A=assumption(0.9, defeated=True),
        Both={"type": "solution", "challenges": "A"},
        CG1={"type": "counter-goal", "challenges": ["G -> Sn", "G"], "supported_by": ["Sn", "S"]},
        S={"type": "strategy", "undeveloped": True},
        CG2={"type": "counter-goal", "challenges": "Sn -> A"},
        CG3={"type": "counter-goal", "challenges": "CG3", "defeated": True},
    )
    assert warned_of(case, tmp_path) == set(case.nodes) - {"G"}
    warned_of(claimbound.load(AWKWARD), tmp_path)


@pytest.mark.parametrize(
    ("layer", "is_kept"),
    [
        ({"classes": ["a"]}, True),
        ({"classes": "a"}, False),
        ({"rankIncrement": -1}, False),
        ({"horizontalIndex": {"relative": -1}}, True),
        ({"horizontalIndex": 2}, False),
        ({"acp": {"ACP1": "G"}}, True),
        ({"acp": {"ACP1": "G9"}}, False),
    ],
    ids=str,
)
def test_a_hint_is_written_only_in_the_shape_that_gsn2x_reads(tmp_path, layer, is_kept):
    assert not warned_of(case_of(G=part(0.1, metadata=layer)), tmp_path)
    written = yaml.safe_load((tmp_path / "out.gsn.yaml").read_text(encoding="utf-8"))
    assert (layer.keys() <= written["G"].keys()) == is_kept


def test_a_case_with_no_goal_is_warned_of(tmp_path):
    [found] = claimbound.convert(case_of(Sn={"type": "solution"}), tmp_path / "out.gsn.yaml")
    assert (found.node, "will reject" in found.message) == ("Sn", True)


def test_a_link_added_in_gsn2x_joins_those_in_the_annotation(tmp_path):
    path = tmp_path / "out.gsn.yaml"
    claimbound.convert(claimbound.load(EXPORTS / "context-away-goal.yaml"), path)
    written = yaml.safe_load(path.read_text(encoding="utf-8")) | {"A1": {"text": "new"}}
    written["G1"]["inContextOf"] = ["A1"]
    path.write_text(yaml.safe_dump(written), encoding="utf-8")
    assert set(links(claimbound.load(path))) == {("G1", "G2"), ("G1", "A1")}

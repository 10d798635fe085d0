from xml.etree import ElementTree

import pypdf
import pytest

import claimbound
from tests.render.diagram.support import SVG, goal, left_to_right, shown
from tests.support import AWKWARD, SIZEWELL, case_of, codes, errors_of, gate, part, run


def plant(**changes):
    nodes = {
        "Top": gate("series", "Pump", "Valve", module="Plant", target={"pfd": 0.01}),
        "Pump": gate("series", "Motor", "Seal", module="Pumps", target={"pfd": 1e-3}),
        "Motor": part(1e-3),
        "Seal": part(2e-3),
        "Valve": part(4e-3, module="Valves"),
    }
    return case_of(
        **{name: nodes.get(name, {}) | changes.get(name, {}) for name in nodes | changes}
    )


def said(tmp_path, case, **options):
    nodes = shown(tmp_path, case, **options)
    return {name: " ".join(node.lines) for name, node in nodes.items()}


def arrows(tmp_path, case):
    claimbound.draw(case, tmp_path / "a.svg", modules=True)
    groups = ElementTree.parse(tmp_path / "a.svg").iterfind(f".//{SVG}g[@data-upper]")
    return {
        (g.get("data-upper"), g.get("data-lower"), g.get("class")[5:]): g
        for g in groups
        if g.get("data-upper")
    }


@pytest.mark.parametrize("ending", ["svg", "dot"])
def test_each_module_has_a_box_with_its_bound_and_verdict(tmp_path, ending):
    boxes = said(tmp_path, plant(), ending=ending, modules=True)
    assert list(boxes) == ["Plant", "Pumps", "Valves"]
    assert all(words in boxes["Plant"] for words in ("pfd ≤ 7e-3", "✓ MET"))
    assert all(words in boxes["Pumps"] for words in ("3 nodes", "pfd ≤ 3e-3", "✗ NOT MET"))


@pytest.mark.parametrize(("name", "module"), [("Valve", "Valves"), ("Seal", "Pumps")])
@pytest.mark.parametrize(
    ("change", "caveat"),
    [
        ({"target": {"pfd": 1e-9}}, "NOT MET"),
        ({"defeated": True}, "defeated"),
        ({"undeveloped": True}, "undeveloped"),
        ({"belief": {"model": "beta", "a": 1, "b": 999}}, "chosen prior"),
        (None, "challenged"),
    ],
)
def test_a_caveat_shows_whether_on_a_top_goal_or_within(tmp_path, name, module, change, caveat):
    changes = {name: change} if change else {"CG": {"type": "counter-goal", "challenges": name}}
    assert caveat not in said(tmp_path, plant(Pump={"target": {"pfd": 1}}), modules=True)[module]
    box = said(tmp_path, plant(Pump={"target": {"pfd": 1}}, **changes), modules=True)[module]
    assert (f"{caveat}: Seal" if name == "Seal" else caveat) in box


@pytest.mark.parametrize(
    ("link", "node"),
    [
        ("supported_by", {"type": "goal"}),
        ("supported_by", {"type": "goal", "qualitative": True}),
        ("in_context_of", {"type": "assumption"}),
    ],
)
def test_what_is_taken_on_trust_within_a_module_is_named(tmp_path, link, node):
    box = said(tmp_path, plant(Seal={link: "X"}, X=node), modules=True)["Pumps"]
    assert box.endswith("Within it taken on trust: X")


def test_a_top_goal_says_all_that_it_says_in_the_full_diagram(tmp_path):
    case = plant(CG={"type": "counter-goal", "challenges": "Seal"})
    full, boxes = said(tmp_path, case), said(tmp_path, case, modules=True)
    assert "CHALLENGED" in full["Top"]
    assert full["Top"] in boxes["Plant"]
    assert full["Pump"].removesuffix(" Pumps") in boxes["Pumps"]


def test_modules_may_rest_on_each_other_and_no_arrow_hides_another(tmp_path):
    case = case_of(
        A1=goal("B1", "B2", module="A", in_context_of="C", defeated_links="B2"),
        B1=goal("A2", module="B"),
        B2=goal(module="B"),
        A2=goal(module="A"),
        C={"type": "context", "module": "B"},
        CG={"type": "counter-goal", "challenges": "B1", "module": "Review"},
    )
    drawn = arrows(tmp_path, case)
    crossed = {ends: "defeated" in [child.get("class") for child in g] for ends, g in drawn.items()}
    assert crossed == {
        ("A", "B", "support"): True,
        ("A", "B", "context"): False,
        ("B", "A", "support"): False,
        ("B", "Review", "challenge"): False,
    }
    assert len({g[0].get("d").split(",")[0] for ends, g in drawn.items() if "A" in ends}) == 3


def test_a_node_shared_by_modules_or_above_them_is_in_none(tmp_path):
    case = case_of(T=goal("A", "B"), A=goal("S", module="a"), B=goal("S", module="b"), S=goal())
    assert "2 nodes" in said(tmp_path, case, modules=True)["(no module)"]


def test_a_modules_hint_moves_its_box(tmp_path):
    nodes = {"T": goal("A", "B", module="t"), "A": goal(module="a"), "B": goal(module="b")}
    hint = {"module a": {"horizontalIndex": {"absolute": "last"}}}
    case = claimbound.from_dict({"metadata": hint, "nodes": nodes})
    assert left_to_right(shown(tmp_path, case, modules=True), "ab") == ["b", "a"]


def test_many_modules_run_over_pages(tmp_path):
    leaves = {f"G{k}": goal(module=f"Unit {k}.") for k in range(14)}
    claimbound.draw(
        case_of(T=goal(*leaves, module="All"), **leaves), tmp_path / "a.pdf", modules=True
    )
    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "a.pdf").pages]
    assert len(pages) > 1
    assert all(f"Unit {k}." in "".join(pages) for k in range(14))


def test_the_command_draws_modules_or_says_that_there_are_none(tmp_path):
    assert run("draw", AWKWARD, "-o", tmp_path / "a.png", "--modules").exit_code == 0
    refused = run("draw", SIZEWELL, "-o", tmp_path / "b.svg", "--modules")
    assert (refused.exit_code, "no-modules" in refused.output) == (2, True)
    assert codes(
        errors_of(claimbound.draw, plant(), tmp_path / "b.svg", modules=True, depth=1)
    ) == ["bad-value"]

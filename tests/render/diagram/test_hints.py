"""The order of children, the width of text, and gsn2x's hints, measured from the drawing."""

import random

import pytest

import claimbound
from tests.render.diagram.support import goal, left_to_right, shown
from tests.support import EXAMPLES, case_of, codes, errors_of, run

both_forms = pytest.mark.parametrize("ending", ["svg", "dot"])
SAID = "one two three four five six seven eight nine ten"


def assert_in_written_order(tmp_path, case, ending):
    nodes = shown(tmp_path, case, ending)
    for node in case.nodes.values():
        own = [name for name in node.supported_by if len(case.structure.parents[name]) == 1]
        assert left_to_right(nodes, own) == own


@both_forms
@pytest.mark.parametrize("seed", range(6))
def test_children_of_a_tree_run_in_the_order_written(tmp_path, seed, ending):
    rng, nodes = random.Random(seed), {"G0": goal()}
    for k in range(1, 40):
        siblings = nodes[f"G{rng.randrange(k) // 2}"]["supported_by"]
        siblings.insert(rng.randint(0, len(siblings)), f"G{k}")
        nodes[f"G{k}"] = goal(text="word " * rng.randint(1, 20))
        if rng.random() < 0.3:
            nodes[f"G{k}"]["in_context_of"], nodes[f"C{k % 3}"] = f"C{k % 3}", {"type": "context"}
    assert_in_written_order(
        tmp_path, case_of(**dict(rng.sample(list(nodes.items()), len(nodes)))), ending
    )


@both_forms
@pytest.mark.parametrize(
    "name", ["sizewell", "guard-lines", "avionics-fleet", "long-mission", "fault-tree/case"]
)
def test_so_do_those_of_the_examples(tmp_path, name, ending):
    assert_in_written_order(tmp_path, claimbound.load(EXAMPLES / f"{name}.yaml"), ending)


@both_forms
def test_a_shared_child_keeps_its_place_though_links_then_cross(tmp_path, ending):
    case = case_of(
        T=goal("L", "R"), L=goal("S", "A"), R=goal("S", "B"), S=goal(), A=goal(), B=goal()
    )
    assert left_to_right(shown(tmp_path, case, ending), "ABS")[0] == "S"


def hinted(tmp_path, header="", **hints):
    hints = dict.fromkeys(["G1", "Ga", "Gb", "Gc", "Gd", "C1"], "") | hints
    hints["G1"] = "supportedBy: [Ga, Gb, Gc, Gd], inContextOf: C1, " + hints["G1"]
    lines = [f"{name}: {{text: {SAID}, {more}}}" for name, more in hints.items()]
    (tmp_path / "m.gsn.yaml").write_text("\n".join([f"module: {{name: M, {header}}}", *lines]))
    return claimbound.load(tmp_path / "m.gsn.yaml")


@both_forms
@pytest.mark.parametrize(
    ("indexes", "order"),
    [
        ({"Gc": "relative: -1"}, "acbd"),
        ({"Ga": "relative: +2"}, "bcad"),
        ({"Gb": "relative: -99"}, "bacd"),
        ({"Ga": "absolute: last", "Gd": "absolute: 0"}, "dbca"),
        ({"Ga": "absolute: 2"}, "bcad"),
        ({"Gc": "absolute: 0", "Gd": "absolute: 0", "Ga": "absolute: 99"}, "cdba"),
    ],
)
def test_an_index_moves_a_node_among_its_siblings(tmp_path, indexes, order, ending):
    case = hinted(tmp_path, **{k: f"horizontalIndex: {{{v}}}" for k, v in indexes.items()})
    names = [f"G{letter}" for letter in order]
    assert left_to_right(shown(tmp_path, case, ending), sorted(names)) == names


@pytest.mark.parametrize(("place", "order"), [("0", ["C1", "G1"]), ("last", ["G1", "C1"])])
def test_an_index_chooses_the_side_for_context(tmp_path, place, order):
    nodes = shown(tmp_path, hinted(tmp_path, C1=f"horizontalIndex: {{absolute: {place}}}"))
    assert left_to_right(nodes, order) == order


@both_forms
def test_a_rank_increment_lowers_a_node(tmp_path, ending):
    nodes = shown(tmp_path, hinted(tmp_path, Gb="rankIncrement: 1", Gc="rankIncrement: 2"), ending)
    assert nodes["Ga"].y == nodes["Gd"].y < nodes["Gb"].y < nodes["Gc"].y


def test_tops_follow_hints_too(tmp_path):
    hints = {"rankIncrement": 1, "horizontalIndex": {"absolute": 0}}
    nodes = shown(tmp_path, case_of(A=goal("B"), B=goal("C"), C=goal(), Z=goal(metadata=hints)))
    assert nodes["Z"].y == nodes["B"].y
    assert nodes["Z"].x < nodes["B"].x


@both_forms
def test_a_nodes_width_comes_before_its_modules_and_that_before_the_option(tmp_path, ending):
    nodes = shown(tmp_path, hinted(tmp_path, "charWrap: 23", Ga="charWrap: 60"), ending, wrap=4)
    assert nodes["Ga"].lines[1:] == [SAID]
    assert nodes["Gb"].lines[1:] == ["one two three four five", "six seven eight nine", "ten"]
    assert shown(tmp_path, hinted(tmp_path), ending, wrap=4)["Gb"].lines[1:] == SAID.split()


def test_the_command_takes_a_width_of_one_or_more(tmp_path):
    case = hinted(tmp_path)
    assert run("draw", case.source.file, "-o", tmp_path / "a.dot", "--wrap", 7).exit_code == 0
    assert "one two\\nthree\\n" in (tmp_path / "a.dot").read_text(encoding="utf-8")
    assert codes(errors_of(claimbound.draw, case, tmp_path / "a.svg", wrap=0)) == ["number-range"]


@pytest.mark.parametrize(
    "hint",
    [
        "charWrap: 0",
        "charWrap: [1]",
        "charWrap: true",
        "rankIncrement: -1",
        "rankIncrement: 1000000",
        "rankIncrement: 1.5",
        "rankIncrement: null",
        "horizontalIndex: 1",
        "horizontalIndex: {absolute: first}",
        "horizontalIndex: {absolute: 0, relative: 1}",
    ],
)
def test_a_bad_hint_is_a_warning_and_changes_nothing(tmp_path, hint):
    plain, case = shown(tmp_path, hinted(tmp_path)), hinted(tmp_path, hint, Gb=hint)
    found = claimbound.draw(case, tmp_path / "a.svg")
    assert [(one.code, one.severity, one.line) for one in found] == [
        ("bad-hint", "warning", line) for line in (1, 4)
    ]
    assert shown(tmp_path, case) == plain


@pytest.mark.parametrize("ending", ["yaml", "json", "gsn.yaml", "sacm.xml"])
def test_hints_survive_conversion(tmp_path, ending):
    case = hinted(
        tmp_path,
        "charWrap: 9",
        Ga="horizontalIndex: {relative: +1}",
        Gb="charWrap: 30, rankIncrement: 1",
    )
    claimbound.convert(case, path := tmp_path / f"out.{ending}")
    assert shown(tmp_path, claimbound.load(path)) == shown(tmp_path, case)
    if ending == "gsn.yaml":  # and where gsn2x itself looks for them
        assert all(
            f"  {hint}\n" in path.read_text() for hint in ("charWrap: 9", "rankIncrement: 1")
        )

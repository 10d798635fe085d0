"""Reading gsn2x."""

import pytest

import claimbound
from tests.formats.samples import GSN2X, IMPORTS, links, load
from tests.support import codes


def test_gsn2x(tmp_path):
    case = load(tmp_path, GSN2X)
    assert [node.type for node in case.nodes.values()] == [
        "goal",
        "goal",
        "context",
        "counter-solution",
        "counter-goal",
    ]
    assert (case.title, case.nodes["Top"].metadata) == (
        "Relief",
        {"acp": {"ACP1": "G2"}, "owner": "ops"},
    )
    assert [(c.source, c.stands) for c in case.structure.challenges] == [
        ("CSn1", True),
        ("CG1", False),
    ]


@pytest.mark.parametrize("layer", ["suportedBy: [G2]", "belief: {pfd: 0.1}", "defeted: true"])
def test_a_gsn2x_layer_that_looks_meant_to_act_is_reported(tmp_path, layer):
    assert codes(load(tmp_path, f"G1:\n  {layer}\n").diagnostics) == ["not-represented"]


def test_gsn2x_modules_use_and_extend_each_other(tmp_path):
    case = load(
        tmp_path,
        "module: {name: one, uses: [two.yaml], extends: [{module: base, develops: {G0: [G1]}}]}\nG1: {supportedBy: G2}",
        "one.yaml",
        two="module: {name: two, uses: [one.yaml]}\nG2: {undeveloped: true}",
        base="module: {name: base}\nG0: {undeveloped: true}",
    )
    assert (case.root, set(links(case)), case.diagnostics) == (
        "G0",
        {("G0", "G1"), ("G1", "G2")},
        (),
    )


@pytest.mark.parametrize(
    ("name", "code", "line"),
    [
        ("element-inside-element", "swallowed-key", 8),
        ("goal-over-counter", "not-represented", 1),
        ("self-challenge", "unusual-link", 2),
    ],
)
def test_a_doubtful_file_is_read_with_a_warning(name, code, line):
    case = claimbound.load(IMPORTS / f"{name}.gsn.yaml")
    assert [(found.code, found.line) for found in case.diagnostics] == [(code, line)]


@pytest.mark.parametrize(
    ("more", "counter", "stands"),
    [
        ("", "{}", True),
        (", defeatedRelation: CG1", "{}", False),
        (", defeatedRelation: CG1", "{challenges: G1}", True),
    ],
)
def test_a_counter_given_as_support_is_a_challenge(tmp_path, more, counter, stands):
    top = f"module: {{name: a, uses: [b.yaml]}}\nG1: {{supportedBy: [Sn1, CG1]{more}}}\nSn1:"
    case = load(tmp_path, top, b=f"CG1: {counter}")
    assert links(case) == {("G1", "Sn1"): "supported_by", ("CG1", "G1"): "challenges"}
    assert claimbound.evaluate(case).challenged == stands

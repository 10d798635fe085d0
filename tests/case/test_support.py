"""Goals with nothing beneath them, and goals of other modules as context."""

import pytest

import claimbound
from claimbound.render.wording.registers import taken_on_trust
from tests.support import assumption, campaign, case_of, codes, errors_of, gate, part

GOAL = {"type": "goal"}
AWAY = {"type": "goal", "module": "B"}
SOLUTION = {"type": "solution"}


def test_what_has_no_support_is_warned_of_and_listed():
    case = case_of(
        G1=part(1e-4, supported_by=["G2", "G3", "S1", "G4"]),
        G2=GOAL | {"undeveloped": True},
        G3=GOAL,
        S1={"type": "strategy"},
        G4=GOAL | {"qualitative": True},
    )
    assert [(found.code, found.node) for found in case.diagnostics] == [
        ("unsupported-goal", "G3"),
        ("unsupported-goal", "S1"),
    ]
    assert [row[0] for row in taken_on_trust(case, case.nodes).rows] == ["G2", "G3", "S1", "G4"]


def test_a_claim_declared_to_need_no_support_is_only_listed(tmp_path):
    (tmp_path / "a.ltac").write_text("- Claim G: a\n  - Claim H: b {axiomatic}\n")
    case = claimbound.load(tmp_path / "a.ltac")
    assert case.diagnostics == ()
    assert [row[0] for row in taken_on_trust(case, case.nodes).rows] == ["H"]


def test_context_cannot_be_undeveloped():
    case = case_of(G=part(0.1, in_context_of="C"), C={"type": "context", "undeveloped": True})
    assert codes(case.diagnostics) == ["undeveloped-context"]


@pytest.mark.parametrize(
    ("beneath", "pfd"),
    [
        ({"H": AWAY | {"undeveloped": True}}, 0.01),
        ({"H": AWAY | {"supported_by": "E"}, "E": SOLUTION | {"defeated": True}}, 1),
        (
            {"H": AWAY | {"supported_by": "E", "in_context_of": "A"}, "E": SOLUTION}
            | {"A": assumption(0.9)},
            0.9 * 0.01 + 0.1,
        ),
    ],
)
def test_doubt_and_defeat_beneath_a_goal_in_context_are_charged(tmp_path, beneath, pfd):
    case = case_of(**beneath, G=gate("series", "P", in_context_of="H"), P=part(0.01))
    assert (case.root, case.diagnostics) == ("G", ())
    assert claimbound.evaluate(case)["G"].pfd == pytest.approx(pfd)
    assert "H" in [row[0] for row in taken_on_trust(case, case.nodes).rows]
    claimbound.draw(case, tmp_path / "case.svg")
    for name in ("again.yaml", "again.gsn.yaml", "again.sacm.xml"):
        claimbound.convert(case, tmp_path / name)
        assert claimbound.load(tmp_path / name).nodes["G"].in_context_of == ("H",)


@pytest.mark.parametrize(
    ("code", "beneath"),
    [
        ("forbidden-link", {"H": part(0.5, module="B")}),
        ("forbidden-link", {"H": AWAY | {"supported_by": "P"}, "P": part(0.5)}),
        ("forbidden-link", {"H": AWAY | {"supported_by": "E"}, "E": campaign(10**6)}),
        ("cycle", {"H": AWAY | {"in_context_of": "G"}}),
        ("cycle", {"H": AWAY | {"supported_by": "G"}}),
    ],
)
def test_a_goal_in_context_brings_no_numbers_and_no_circle(code, beneath):
    assert code in codes(errors_of(case_of, G=part(0.01, in_context_of="H"), **beneath))

"""Bad cases are refused, with every problem at once and each in its place."""

import pytest

import claimbound
from tests.support import assumption, campaign, case_of, codes, errors_of, gate, independent, part

GOAL = {"type": "goal"}
TWO = {"P": part(0.1), "Q": part(0.1)}


def beliefs(*pairs, **more):
    return {"G": part({"claims": [{"pfd": y, "confidence": c} for y, c in pairs], **more})}


REFUSED = [
    ("unknown-id", {"G": GOAL | {"supported_by": "Nowhere"}}),
    ("unknown-id", {"G": independent("1oo2", "P", "Q"), **TWO}),
    ("unknown-key", {"G": GOAL | {"beleif": {"pfd": 0.1}}}),
    ("unknown-key", {"G": part({"pfd": 0.1, "fualt_free": 0.5})}),
    ("unknown-keyword", {"G": {"type": "gaol"}}),
    ("unknown-rule", {"G": gate("3oo2", "P", "Q"), **TWO}),
    ("unknown-model", {"G": part({"model": "os.system"})}),
    ("unknown-link", {"G": GOAL | {"defeated_links": "G"}}),
    ("missing-key", {"G": {"text": "no type"}}),
    (
        "missing-key",
        {"G": part(0.1, supported_by="S"), "S": {"type": "solution", "evidence": {"demands": 5}}},
    ),
    ("missing-key", {"G": GOAL | {"combine": {"assuming": "A"}}, "A": assumption(0.5)}),
    (
        "same-subsystem",
        {
            "G": independent("1oo2", "P", "Q"),
            "P": part(0.1, supported_by="Sub"),
            "Sub": GOAL | {"subsystem": "X"},
            "Q": part(0.1, subsystem="X"),
            "A": assumption(1),
        },
    ),
    ("wrong-shape", {"G": "just text"}),
    ("wrong-shape", {"G": GOAL | {"belief": 0.001}}),
    ("wrong-shape", {"G": GOAL | {"belief": None}}),
    ("empty-value", {"G": part(0.1, in_context_of="A"), "A": assumption(None)}),
    ("empty-value", {"G": part({"pfd": 0.1, "confidence": None})}),
    ("cycle", {"G": GOAL | {"supported_by": "G"}}),
    ("forbidden-link", {"S": {"type": "solution", "supported_by": "G"}, "G": GOAL}),
    ("forbidden-link", {"G": GOAL | {"supported_by": "C"}, "C": {"type": "context"}}),
    ("forbidden-link", {"G": GOAL | {"in_context_of": "H"}, "H": GOAL}),
    ("repeated-link", {"G": gate("1oo2", "P", "P"), "P": part(0.1)}),
    (
        "misplaced-key",
        {"G": part(0.1, in_context_of=["C"]), "C": {"type": "context", "confidence": 0.9}},
    ),
    ("rule-mismatch", {"G": gate("2oo3", "P", "Q"), **TWO}),
    (
        "rule-mismatch",
        {"G": gate("1oo2", "P", "Q"), "P": part(0.1), "Q": GOAL | {"qualitative": True}},
    ),
    (
        "rule-dependence",
        {"G": gate("series", "P", "Q", dependence="possibly-perfect"), **TWO, "A": assumption(1)},
    ),
    ("rule-dependence", {"G": gate("1oo2", "P", "Q", beta=0.1), **TWO}),
    (
        "missing-assumption",
        {
            "G": GOAL
            | {
                "combine": {"rule": "1oo2", "dependence": "independent"},
                "supported_by": ["P", "Q"],
            },
            **TWO,
        },
    ),
    (
        "missing-assumption",
        {"G": independent("1oo2", "P", "Q"), **TWO, "A": {"type": "assumption"}},
    ),
    ("incoherent-belief", beliefs((1e-4, 0.99), (1e-3, 0.9))),
    ("incoherent-belief", beliefs((1e-4, 0.5), fault_free=0.6)),
    ("incoherent-belief", beliefs((1e-4, 0.5), floor=1e-3)),
    ("incoherent-belief", beliefs((1e-4, 0.5), pfd=1e-3)),
    ("confidence-range", beliefs((1e-4, 99))),
    ("number-range", {"G": part(0.1, supported_by="S"), "S": campaign(3, 4)}),
    ("number-range", {"G": part(0.1, claim_limit=2)}),
    ("several-roots", TWO),
    (
        "evidence-without-belief",
        {"G": gate("series", "P", "S"), "P": part(0.1), "S": campaign(3, 1)},
    ),
    ("belief-beneath-belief", {"G": part(0.1, supported_by="P"), "P": part(0.1)}),
    ("belief-with-rule", {"G": part(0.1, combine="series")}),
    (
        "qualitative-number",
        {"G": gate("series", "P", "Q"), "P": part(0.1), "Q": part(0.5, qualitative=True)},
    ),
    ("unused-confidence", {"G": part(0.1), "A": assumption(0.5)}),
    ("unused-confidence", {"G": GOAL | {"in_context_of": "A"}, "A": assumption(0.5)}),
    ("unused-number", {"G": GOAL | {"target": {"pfd": 0.1}}}),
    ("unused-number", {"G": GOAL | {"claim_limit": 0.1}}),
    (
        "unused-number",
        {
            "G": GOAL,
            "CG": {"type": "counter-goal", "challenges": "G", "supported_by": "P"},
            "P": part(0.1),
        },
    ),
    ("missing-mission", {"G": part(0.1, target={"survival": 0.9})}),
    ("mixed-units", {"G": part(0.1, target={"rate": 0.9})}),
    ("mixed-units", {"G": part({"rate": 0.1}, supported_by="S"), "S": campaign(3)}),
    ("mixed-units", {"G": gate("series", "P", "R"), "P": part(0.1), "R": part({"rate": 0.1})}),
    (
        "mixed-units",
        {"G": gate("1oo2", "R", "T"), "R": part({"rate": 0.1}), "T": part({"rate": 0.1})},
    ),
    ("mixed-units", {"G": gate("protected", "P", "Q"), **TWO}),
    (
        "same-subsystem",
        {
            "G": independent("1oo2", "P", "Q"),
            "P": part(0.1, subsystem="PPS"),
            "Q": part(0.1, subsystem="pps"),
            "A": assumption(1),
        },
    ),
]


@pytest.mark.parametrize(("code", "nodes"), REFUSED)
def test_each_fault_gives_its_own_error_and_no_echo(code, nodes):
    assert codes(errors_of(case_of, **nodes)) == [code]


def test_two_goals_about_one_subsystem_are_caught_even_when_one_is_shared():
    nodes = {
        "G": independent("1oo2", "L", "R"),
        "L": gate("series", "S", "P", subsystem="X"),
        "R": gate("series", "S", "Q"),
        "S": part(0.1),
        "P": part(0.1),
        "Q": part(0.1, subsystem="X"),
    }
    assert codes(errors_of(case_of, **nodes, A=assumption(1))) == ["same-subsystem"]


@pytest.mark.parametrize(
    ("code", "nodes"),
    [
        ("several-roots", {"G": GOAL, "P": part(0.1)}),
        ("unreachable", {"G": GOAL, "S": {"type": "solution"}}),
        ("unquantified-branch", {"G": gate("series", "P", "Q"), "P": part(0.1), "Q": GOAL}),
        (
            "unusual-link",
            {"S": {"type": "strategy", "supported_by": "E"}, "E": {"type": "solution"}},
        ),
        ("undeveloped-with-support", {"G": gate("series", "P", undeveloped=True), "P": part(0.1)}),
        (
            "idle-assumption",
            {"G": gate("1oo2", "P", "Q", dependence="unknown"), **TWO, "A": assumption(0.9)},
        ),
        ("idle-rule", {"G": part(0.1, supported_by="H"), "H": gate("series", undeveloped=True)}),
        (
            "shared-evidence",
            {"G": gate("1oo2", "P", "Q"), "S": campaign(3)}
            | {n: part(0.1, supported_by="S") for n in "PQ"},
        ),
    ],
)
def test_warnings_do_not_stop_a_case(code, nodes):
    assert codes(case_of(**nodes).diagnostics) == [code]


def test_all_problems_come_at_once_with_their_lines(tmp_path):
    path = tmp_path / "case.yaml"
    path.write_text("""\
format: 1
nodes:
  G1:
    type: goal
    combine: 2oo3
    supported_by: [G2, G3]
  G2:
    type: goal
    belief:
      claims:
        - {pfd: 1e-3, confidence: 99}
    suported_by: Sn1
  G3:
    type: goal
    supported_by:
      - G4
      - Sn11
  G4: {type: goal, supported_by: G3}
  Sn1: {type: solution}
""")
    errors = errors_of(claimbound.load, path)
    assert [(e.line, e.node, e.code) for e in errors] == [
        (5, "G1", "rule-mismatch"),
        (11, "G2", "confidence-range"),
        (12, "G2", "unknown-key"),
        (17, "G3", "unknown-id"),
        (18, "G4", "cycle"),
    ]
    assert str(errors[1]).startswith(f"{path}:11: error[confidence-range] G2: ")
    for error, remedy in zip(
        errors[1:], ["0.99 or 99%", "'supported_by'", "'Sn1'", "G3 -> G4 -> G3"], strict=True
    ):
        assert remedy in error.message


def test_cae_words_and_any_letter_case_are_read():
    case = case_of(
        C={"Type": "Claim", "Supported_By": "Arg"},
        Arg={
            "type": "ARGUMENT",
            "combine": {"Rule": "1OO2", "dependence": "Possibly Perfect", "assuming": "A"},
            "supported_by": ["P", "Q"],
        },
        **TWO,
        A=assumption("99%"),
    )
    assert (case.nodes["Arg"].type, case.nodes["Arg"].combine.dependence) == (
        "strategy",
        "possibly-perfect",
    )
    assert case.nodes["A"].confidence == 0.99

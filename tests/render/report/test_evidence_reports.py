"""Diagrams and reports of derived beliefs, legs, plain claims and excused failures."""

from pathlib import Path

import numpy as np
import pytest

import claimbound
from claimbound.analysis import testing_curves
from claimbound.render.diagram.drawing import staged
from claimbound.render.diagram.labels import label
from claimbound.render.diagram.views import Link
from claimbound.render.documents.content import Heading, Table
from claimbound.render.report.contents import report_content
from tests.render.extraction import read

CASES = Path(__file__).parents[2] / "reference" / "real-cases"


def sample(name):
    return claimbound.load(CASES / f"{name}.yaml")


def tables(case):
    """Each table of the report, by the heading above it."""
    found, title = {}, None
    for block in report_content(*staged(claimbound.evaluate(case)), claimbound.sensitivity(case)):
        if isinstance(block, Heading):
            title = block.text
        elif isinstance(block, Table):
            found[title] = [dict(zip(block.header, row, strict=True)) for row in block.rows]
    return found


def plain_case(**more):
    nodes = {
        "G": {"type": "goal", "supported_by": "S", "target": {"confidence": 0.5}},
        "S": {"type": "strategy", "confidence": 0.98, "supported_by": ["C", "D"]},
        "C": {"type": "goal", "supported_by": "Sn", "in_context_of": "A"},
        "D": {"type": "goal", "confidence": 0.96},
        "Sn": {"type": "solution", "confidence": 0.9},
        "A": {"type": "assumption", "confidence": 0.99},
        "O": {"type": "counter-goal", "confidence": 0.03, "challenges": "D"},
    }
    return claimbound.from_dict({"format": 1, "notation": "cae", "nodes": nodes | more})


def successor(demands):
    nodes = {
        "New": {
            "type": "goal",
            "belief": {"no_worse_than": "Old", "confidence": 0.9},
            "supported_by": ["Old", "Sn"],
            "in_context_of": "A",
        },
        "Old": {"type": "goal", "belief": {"pfd": 1e-4, "confidence": 0.99}, "target": {"pfd": 1}},
        "Sn": {
            "type": "solution",
            "evidence": {"demands": demands, "failures": 0, "assuming": "H"},
        },
        "A": {"type": "assumption", "confidence": 0.9999},
        "H": {"type": "assumption", "confidence": 0.999},
    }
    return claimbound.from_dict({"format": 1, "nodes": nodes})


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_a_report_of_plain_claims_never_speaks_of_a_pfd(tmp_path, ending):
    claimbound.report(plain_case(), tmp_path / f"r{ending}")
    text = read(tmp_path / f"r{ending}")[0]
    assert "ConfidencethatGholdsisatleast0.8." in text
    assert [word for word in ("pfd", "demand", "Subsystems") if word in text] == []


@pytest.mark.parametrize("ending", [".svg", ".dot"])
def test_nor_does_its_diagram(tmp_path, ending):
    claimbound.draw(plain_case(), tmp_path / f"d{ending}")
    text = (tmp_path / f"d{ending}").read_text(encoding="utf-8")
    assert "confidence ≥ 0.8" in text
    assert "pfd" not in text


def test_residual_doubts_come_largest_first_with_their_costs():
    found = tables(plain_case())
    assert [(r["Id"], r["Kind"], r["Doubt"], r["Cost"]) for r in found["Residual doubts"]] == [
        ("Sn", "evidence", "0.1", "50%"),
        ("D", "claim", "0.04", "20%"),
        ("O", "objection", "0.03", "15%"),
        ("S", "step", "0.02", "10%"),
        ("A", "assumption", "0.01", "5%"),
    ]
    assert found.keys().isdisjoint({"Open challenges", "Other open challenges", "Taken on trust"})


def test_a_branch_with_no_number_leads_and_a_dismissed_objection_is_left_out():
    dismissed = {"type": "counter-goal", "confidence": 0.5, "challenges": "C", "defeated": True}
    rows = tables(plain_case(D={"type": "goal", "undeveloped": True}, O=dismissed))
    assert [(row["Id"], row["Doubt"]) for row in rows["Residual doubts"]] == [
        ("D", "1"),
        ("Sn", "0.1"),
        ("S", "0.02"),
        ("A", "0.01"),
    ]


def test_the_chance_of_being_worse_is_a_residual_doubt():
    found = tables(successor(1000))
    first = found["Residual doubts"][0]
    assert (first["Id"], first["Kind"], first["Doubt"]) == ("New", "no worse than Old", "0.1")
    assert "predates the tests of New" in found["The margin"][0]["Verdict"]
    assert "Taken on trust" not in found


def test_a_target_met_before_the_tests_above_is_not_drawn_as_simply_met():
    items = label(claimbound.evaluate(successor(1000)), "Old")
    assert ("predates the tests of New", "note") in items
    assert items[-1].style == "qualified"


def test_excused_failures_are_listed_and_linked_to_their_assumption():
    case = sample("excused")
    [row] = tables(case)["Excused failures"]
    assert list(row.values()) == [
        "Sn1",
        "6,000 of 6,000 failures",
        "A1",
        "It is as stated",
        "0.999",
    ]
    assert Link("Sn1", "A1", "context") in staged(claimbound.evaluate(case))[1].links


def test_the_curve_of_a_derived_belief_is_what_evaluate_gives_after_those_tests():
    curve = testing_curves.testing_curve(claimbound.evaluate(successor(1000)), "New")
    assert curve.exposures[0] == curve.exposure_now == 1000
    expected = [claimbound.evaluate(successor(int(n)))["New"].pfd for n in curve.exposures[::8]]
    np.testing.assert_allclose(curve.bounds[::8], expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("whole-failed", "Evidence of the whole", "installed package"),
        ("successor", "Thought-to-be-Better", "installed package"),
        ("legs-independent", "their bounds never multiply", "children fail independently"),
        ("classical", "The classical model", "installed package"),
        ("jeffreys", "The Jeffreys model", "installed package"),
        ("one-objection", "the chance that an objection is right", "Plain claims"),
        ("plain-legs", "needs only one of them", "pfd"),
    ],
)
def test_a_report_describes_the_methods_used(tmp_path, name, said, unsaid):
    claimbound.report(sample(name), tmp_path / "r.html")
    text = read(tmp_path / "r.html")[0]
    assert said.replace(" ", "") in text
    assert unsaid.replace(" ", "") not in text

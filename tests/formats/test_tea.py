"""Reading the export of the Trustworthy and Ethical Assurance platform."""

import json

import pytest

import claimbound
from tests.formats.samples import ENDINGS, assert_survives, links, load
from tests.support import codes, errors_of


def element(name, *children, kind="PROPERTY_CLAIM", **fields):
    usual = {"id": f"id-{name}", "type": kind, "name": name, "description": f"About {name}"}
    return usual | {"inSandbox": False, "children": list(children)} | fields


def export(*children, **fields):
    tree = element("G1", *children, kind="GOAL", **fields)
    return json.dumps({"version": "1.0", "case": {"name": "Pump"}, "tree": tree}, indent="\t")


def top(tmp_path, text, **nodes):
    overlay = json.dumps({"format": 1, "include": "tea.yaml", "nodes": nodes})
    return claimbound.evaluate(load(tmp_path, overlay, tea=text))["G1"]


def warned(case):
    return {one.node: one.message for one in case.diagnostics if one.code == "not-represented"}


TEST = element("E1", kind="EVIDENCE", url="https://example.org/a")
WHOLE = export(
    element("S1", element("P1", TEST), element("P1.1", TEST), kind="STRATEGY", justification="Why"),
    element("C9", kind="CONTEXT"),
    context=["Indoors", {"id": "abcdefghij", "name": "Load", "text": "the most", "value": "2 t"}],
    assumption="It is dry",
    assertionStatus="ASSERTED",
)


def test_elements_fields_and_shared_evidence(tmp_path):
    case = load(tmp_path, WHOLE)
    assert (case.title, case.diagnostics) == ("Pump", ())
    supports = [("G1", "S1"), ("S1", "P1"), ("S1", "P1.1"), ("P1", "E1"), ("P1.1", "E1")]
    contexts = [("G1", "C9"), ("G1", "G1-C1"), ("G1", "G1-C2"), ("G1", "G1-A1"), ("S1", "S1-J1")]
    assert links(case) == dict.fromkeys(supports, "supported_by") | dict.fromkeys(
        contexts, "in_context_of"
    )
    nodes = case.nodes
    assert (nodes["E1"].url, nodes["G1-C2"].text) == (TEST["url"], "Load = 2 t: the most")
    assert (nodes["G1-A1"].type, nodes["S1-J1"].type) == ("assumption", "justification")
    for ending in ENDINGS:
        assert_survives(case, tmp_path / f"out{ending}")


def test_an_overlay_doubts_an_assumption_held_as_a_field(tmp_path):
    belief = {"belief": {"pfd": 0.01}}
    nodes = {"P1": belief, "P1.1": belief, "G1-A1": {"confidence": 0.9}}
    assert top(tmp_path, WHOLE, **nodes).pfd == pytest.approx(0.1 + 0.9 * 0.02, rel=0.02)


@pytest.mark.parametrize("kind", ["AWAY_GOAL", "MODULE", "CONTRACT", "HAZARD", None])
def test_an_element_with_no_counterpart_stays_in_the_bound(tmp_path, kind):
    text = export(element("P1"), element("X", kind=kind))
    assert top(tmp_path, text, P1={"belief": {"pfd": 0.01}}).pfd == 1
    assert (kind or "") in warned(load(tmp_path, text))["X"]


def defeater(name, *children, **fields):
    return element(name, *children, isDefeater=True, **fields)


@pytest.mark.parametrize(
    ("beneath", "expected"),
    [
        (defeater("D"), {"P1"}),
        (defeater("D", defeatsElementId="id-E1"), {"E1"}),
        (defeater("D", defeatsElementId="gone"), {"P1"}),
        (defeater("D", defeatsElementId="id-D"), {"P1"}),
        (element("D", defeatsElementId="id-P1"), {"P1"}),
        (defeater("D", assertionStatus="DEFEATED"), {"D"}),
        (defeater("D", defeater("R")), {"D"}),
        (defeater("D", defeater("R", inSandbox=True)), {"P1"}),
        (defeater("D", defeater("R", defeatsElementId="gone")), {"P1"}),
    ],
)
def test_what_is_defeated(tmp_path, beneath, expected):
    case = load(tmp_path, export(element("P1", TEST, beneath)))
    assert {name for name, node in case.nodes.items() if node.defeated} == expected
    assert case.nodes["P1"].supported_by == ("E1",)


def test_a_shared_name_is_no_id(tmp_path):
    case = load(tmp_path, export(element("P", id="a"), element("P", id="b"), element(None, id="c")))
    assert (list(case.nodes), set(warned(case))) == (["G1", "P-a", "P-b", "c"], {"P-a", "P-b"})


@pytest.mark.parametrize(
    "field",
    [{"comments": [{"content": "No"}]}, {"inSandbox": True}, {"assertionStatus": "ASSUMED"}],
)
def test_a_field_with_no_effect_is_kept_and_named(tmp_path, field):
    case = load(tmp_path, export(TEST, **field))
    assert case.nodes["G1"].metadata == {"id": "id-G1", **field}
    assert next(iter(field)) in warned(case)["G1"]


@pytest.mark.parametrize(
    ("child", "code"),
    [
        ("text", "wrong-shape"),
        ({"type": "GOAL"}, "wrong-shape"),
        (TEST | {"assertionStatus": "DEFEATED"}, "clashing-id"),
        (element("P1", description=["a"]), "not-text"),
    ],
)
def test_a_damaged_export_is_refused(tmp_path, child, code):
    [error] = errors = errors_of(load, tmp_path, export(TEST, child))
    assert (codes(errors), error.line > 1) == ([code], True)

"""Case files as people save them, and cases built in code."""

import json

import networkx as nx
import pytest

import claimbound
from tests.support import SIZEWELL, codes, errors_of

CASE = """\
format: 1
title: Réacteur µ
nodes:
  no: {type: goal, supported_by: [1.10, 1.1, 007]}
  1.10: {type: goal, belief: {pfd: 1e-3}}
  1.1: {type: goal, belief: {pfd: 2E-03}}
  007: {type: goal, belief: {pfd: 0.4%}, metadata: {build: 12, tag: 1.10, reviewed: no}}
"""


def load(tmp_path, content):
    path = tmp_path / "case.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return claimbound.load(path)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings_change_nothing(tmp_path, encoding, newline):
    case = load(tmp_path, CASE.replace("\n", newline).encode(encoding))
    assert (case.title, list(case.nodes)) == ("Réacteur µ", ["no", "1.10", "1.1", "007"])
    assert claimbound.evaluate(case)["no"].pfd == pytest.approx(7e-3)
    assert case.nodes["007"].metadata == {"build": 12, "tag": "1.10", "reviewed": "no"}


def test_json_with_tabs_and_escaped_emoji_is_read(tmp_path):
    document = {
        "format": 1,
        "nodes": {"G": {"type": "goal", "text": "😀 \\ud83d", "belief": {"pfd": 1e-5}}},
    }
    assert load(tmp_path, json.dumps(document, indent="\t")).to_dict() == document


def test_anchors_and_merges_are_followed(tmp_path):
    case = load(
        tmp_path,
        "format: 1\nnodes:\n  G: {type: goal, supported_by: [A, B]}\n"
        "  A: &channel {type: goal, text: One, belief: {pfd: 0.1}}\n  B: {text: Two, <<: *channel}\n",
    )
    assert (case.nodes["B"].text, claimbound.evaluate(case)["G"].pfd) == ("Two", 0.2)


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 10)}]\n" for k in range(1, 12)
)
TOWER = "a0: &a0 [x]\n" + "".join(f"a{k}: &a{k} [*a{k - 1}]\n" for k in range(1, 99))


@pytest.mark.parametrize(
    ("content", "code", "line"),
    [
        (CASE + "  1.1: {type: goal}\n", "repeated-key", 8),
        (CASE + "mission: {demands: 50,000}\n", "comma-in-number", 8),
        (CASE.replace("{pfd: 1e-3}", "{pfd: 0,001}"), "comma-in-number", 5),
        (CASE.replace("  1.1:", "\t1.1:"), "tab-indent", 6),
        (CASE.replace("1e-3", ".nan"), "not-a-number", 5),
        (CASE.replace("format: 1", "format: 2\nnovelty: 1"), "newer-format", 1),
        (CASE.replace("format: 1", ""), "missing-key", None),
        (CASE.replace("Réacteur", "a: b"), "syntax", 2),
        (CASE.replace("Réacteur", "\x07"), "syntax", 2),
        (CASE.replace("Réacteur µ", "!!python/object/apply:os.system [x]"), "syntax", 2),
        (CASE + "---\n" + CASE, "syntax", 9),
        (CASE + "metadata: &loop {a: *loop}\n", "syntax", 8),
        (CASE + "metadata: " + "[" * 100_000, "too-large", 8),
        (BOMB, "too-large", 6),
        (TOWER, "too-large", 50),
        (CASE + "metadata:\n a: [" + "x," * 200_001 + "]", "too-large", 9),
        ("", "wrong-shape", 1),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "bad-encoding", None),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_file_is_refused_at_its_line(tmp_path, content, code, line):
    assert [(e.code, e.line) for e in errors_of(load, tmp_path, content)] == [(code, line)]


@pytest.mark.parametrize("name", ["missing.yaml", "."])
def test_only_regular_files_are_read(tmp_path, name):
    assert codes(errors_of(claimbound.load, tmp_path / name)) == ["unreadable-file"]


def test_a_case_survives_a_trip_through_its_graph():
    case = claimbound.load(SIZEWELL)
    assert case.graph.edges["S1", "A2"]["kind"] == "assuming"
    assert nx.descendants(case.graph, "G3") == {
        "RODS",
        "Sn9",
        "SPS",
        "SENSE",
        "RELAYS",
        "Sn7",
        "Sn8",
    }
    again = claimbound.from_graph(case.graph)
    assert claimbound.evaluate(again).to_dict() == claimbound.evaluate(case).to_dict()


def test_a_users_own_graph_needs_no_edge_kinds():
    graph = nx.DiGraph([(1, 2), (1, "A"), ("CG", 2)])
    attributes = {
        1: {"type": "goal"},
        2: {"type": "goal", "belief": {"pfd": 0.5}},
        "A": {"type": "assumption", "confidence": 0.9},
        "CG": {"type": "counter-goal"},
    }
    nx.set_node_attributes(graph, attributes)
    found = claimbound.evaluate(claimbound.from_graph(graph, mission={"demands": 2}))["1"]
    assert (found.mission_failure, found.challenged) == (pytest.approx(0.9 * 0.75 + 0.1), True)


def test_an_edge_is_not_lost_to_an_id_that_holds_an_arrow():
    graph = nx.DiGraph([("G", "a->b"), ("G", "b")])
    nx.set_node_attributes(graph, "goal", "type")
    graph.nodes["a->b"]["belief"] = {"pfd": 0.1}
    # b has no number, so it counts as failed.
    assert claimbound.evaluate(claimbound.from_graph(graph))["G"].pfd == 1


@pytest.mark.parametrize("key", ["defeated", "Defeated", "confidence", "evidence"])
def test_an_edge_attribute_that_looks_meant_to_act_is_refused(key):
    graph = nx.DiGraph([("G", "P", {"colour": "red"})])
    nx.set_node_attributes(graph, "goal", "type")
    assert claimbound.from_graph(graph).nodes["G"].supported_by == ("P",)
    graph.edges["G", "P"][key] = True
    assert codes(errors_of(claimbound.from_graph, graph)) == ["misplaced-key"]

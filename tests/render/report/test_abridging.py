"""A large report is cut short, but loses no statement, failure or warning."""

import json
import re

import pytest

import claimbound
from claimbound.render.report import contents
from tests.render.extraction import Page, read
from tests.render.report.test_pagination import Statements
from tests.support import assumption, case_of, gate, part, run

FLOORED = {"pfd": 1e-7, "confidence": 0.9999, "floor": 1e-8}


def large_case(say, folder):
    """Three weak parts drive the claim. All that is of note is in the minor ones."""
    nodes = {f"Weak{k}": part(0.01, text=say(3)) for k in range(3)}
    for k in range(16):
        seen = {"demands": 900_000_000 + k, "failures": 11 + k}
        nodes[f"P{k}"] = part(FLOORED, text=say(2), supported_by=f"Sn{k}", in_context_of=f"C{k}")
        nodes[f"Sn{k}"] = {"type": "solution", "text": say(130 if k == 4 else 2), "evidence": seen}
        nodes[f"C{k}"] = {"type": "context", "text": say(2)}
        nodes[f"Q{k}"] = part(1e-3, text=say(2), defeated=k == 9, target={"pfd": 1e-4})
        nodes[f"G{k}"] = gate("1oo2", f"P{k}", f"Q{k}", text=say(500 if k == 12 else 2))
    (folder / "log.csv").write_text("result\npass\npass\n")
    (folder / "scope.txt").write_text("changed since it was pinned")
    nodes["Logged"] = {"type": "solution", "evidence": {"log": "log.csv"}}
    nodes["Q8"] |= {"supported_by": "Logged", "url": "https://example.org/q8"}
    nodes["C7"] |= {"url": "scope.txt", "sha256": "a" * 64}
    nodes["Open"] = {"type": "counter-goal", "text": say(70), "challenges": "P6"}
    nodes["OnLink"] = {"type": "counter-goal", "text": say(70), "challenges": "Top -> G5"}
    children = [name for name in nodes if name.startswith(("Weak", "G"))]
    return {"format": 1, "nodes": {"Top": gate("series", *children, text=say(70)), **nodes}}


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    say, folder = Statements(3), tmp_path_factory.mktemp("large")
    (folder / "case.json").write_text(json.dumps(large_case(say, folder)))
    return say, folder / "case.json"


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_nothing_tucked_away_is_left_out(large, tmp_path, ending):
    say, file = large
    result, path = claimbound.evaluate(claimbound.load(file)), tmp_path / f"report{ending}"
    claimbound.report(result, path)
    text, links = read(path)
    assert "Onlywhatdrivestheclaim" in text
    assert say.missing_from(text) == []
    assert links >= {"https://example.org/q8"}
    assert "Loggedwascountedfrom2rowsoflog.csv" in text
    assert text.count("NOTMET") >= 2 * 16  # among the targets, and beside each node's figures
    for k in range(16):
        assert f"{11 + k}failuresin{900_000_000 + k:,}demands" in text
    assert len(result.diagnostics) > 16
    for warning in result.diagnostics:
        assert re.sub(r"\s", "", f"{warning.node}:{warning.message}")[:40] in text


def test_what_only_a_diagram_would_show_is_in_a_table(tmp_path):
    """Weak drives the claim. It also backs up P0, in a gate that is not drawn."""
    nodes = {f"P{k}": part(1e-6) for k in range(32)}
    nodes["P1"] |= {"in_context_of": "Trusted"}
    nodes["P2"] |= {"in_context_of": ["A", "B"], "defeated_links": "B"}
    objection = {"type": "counter-goal", "challenges": ["P3", "P4"]}
    others = {
        "Weak": part(0.01),
        "Trusted": {"type": "assumption"},
        "A": assumption(1),
        "B": assumption(1),
        "Gap": {"type": "goal", "undeveloped": True},
        "Half": objection | {"defeated_links": "P3"},
        "Dismissed": objection | {"confidence": 0.4, "defeated": True},
        "Report": {"type": "solution", "challenges": "P5", "defeated": True},
        "G": gate("1oo3", "P0", "Weak", "Gap"),
        "H": gate("1oo2", "P1", "P2"),
    }
    top = gate("series", "Weak", "G", "H", *list(nodes)[3:])
    claimbound.report(case_of(Top=top, **nodes, **others), tmp_path / "r.html")
    source = (tmp_path / "r.html").read_text(encoding="utf-8")
    rows = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr.*?</tr>", source)]
    for name, *words in (
        ("Trusted", "P1"),
        ("P2", "its link to B is defeated"),
        ("Gap", "undeveloped", "G"),
        ("Half", "against P3 (link defeated)"),
        ("Dismissed", "defeated", "right with chance 0.4"),
        ("Report", "defeated", "against P5"),
        ("Weak", "Top and G"),
    ):
        said = [" ".join(row[1:]) for row in rows if row[:1] == [name]]
        assert any(all(word in one for word in words) for one in said), name


def test_only_a_full_report_works_through_a_minor_node(large, tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "MAX_PLOTTED", 0)
    for flags in ([], ["--full"]):
        run("report", large[1], "-o", tmp_path / "report.html", *flags)
        source = (tmp_path / "report.html").read_text(encoding="utf-8")
        worked = set(re.findall(r'<h3 id="node-\d+">(\w+)', source))
        assert worked >= {"Top", "Weak0"}
        assert ("G12" in worked) == ('data-node="G12"' in source) == bool(flags)
        page = Page(tmp_path / "report.html")
        assert {to[1:] for to in page.values("href") if to[0] == "#"} <= set(page.values("id"))

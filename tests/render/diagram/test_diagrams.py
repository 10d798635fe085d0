"""Geometry is measured from the SVG itself, with a text engine that the product does not use."""

import itertools
import random
import re
import shutil
import sys
from functools import cache
from xml.etree import ElementTree

import pygraphviz
import pypdf
import pytest
from matplotlib.path import Path as Outline
from PIL import Image, ImageFont

import claimbound
from claimbound.render.diagram.drawing import staged
from claimbound.render.diagram.sheets import sheets
from claimbound.render.documents.content import Sheet
from claimbound.render.documents.fonts import font_file
from claimbound.render.documents.links import safe_url
from tests.render.diagram.support import SVG
from tests.support import (
    AWKWARD,
    EXAMPLES,
    SIZEWELL,
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    gate,
    part,
)

WORDS = [
    "the",
    "trip",
    "WWWWWW",
    "demand",
    "of",
    "sensor",
    "µ",
    "≤",
    "10⁻³",
    "Réacteur",
    "原子炉保護系",
    "illegitimately",
    "well-founded",
]


@cache
def large_case():
    rng = random.Random(7)
    nodes = {"A": assumption(0.999)}

    def said():
        return " ".join(rng.choices(WORDS, k=rng.randint(1, 30)))

    gates = ["G0"]
    nodes["G0"] = gate("series", in_context_of=["A"])
    for k in range(1, 40):
        nodes[rng.choice(gates)]["supported_by"].append(f"G{k}")
        nodes[f"G{k}"] = gate("series", text=said(), in_context_of=[f"C{k}"] + ["A"] * (k % 5 == 0))
        nodes[f"G{k}"]["type"] = rng.choice(["goal", "strategy"])
        nodes[f"C{k}"] = {"type": rng.choice(["context", "justification"]), "text": said()}
        gates.append(f"G{k}")
    for k in range(110):
        for holder in {gates[k % 40], rng.choice(gates) if k % 9 == 0 else gates[k % 40]}:
            nodes[holder]["supported_by"].append(f"P{k}")
        nodes[f"P{k}"] = part({"pfd": 1e-4, "confidence": 0.99}, text=said(), supported_by=f"Sn{k}")
        nodes[f"Sn{k}"] = campaign(5000) | {"text": said()}
    assert len(nodes) == 300
    return case_of(**nodes)


@cache
def font(bold):
    return ImageFont.truetype(font_file(bold), 900)


def drawn(tmp_path, case, **options):
    claimbound.draw(case, tmp_path / "case.svg", **options)
    return ElementTree.parse(tmp_path / "case.svg").getroot()


def nodes_of(root):
    return [group for group in root.iter(f"{SVG}g") if "data-node" in group.attrib]


def outline(group):
    shape = next(child for child in group if child.get("class") == "shape")
    if shape.tag == f"{SVG}polygon":
        corners = [tuple(map(float, pair.split(","))) for pair in shape.get("points").split()]
        return Outline([*corners, corners[0]])
    if shape.tag == f"{SVG}ellipse":
        x, y, rx, ry = (float(shape.get(key)) for key in ("cx", "cy", "rx", "ry"))
        return Outline(Outline.unit_regular_polygon(90).vertices * (rx, ry) + (x, y))
    x, y, width, height, radius = (
        float(shape.get(key)) for key in ("x", "y", "width", "height", "rx")
    )
    circle = Outline.unit_regular_polygon(90).vertices
    inner = (width / 2 - radius, height / 2 - radius)
    return Outline(
        circle * radius + ((circle > 0) * 2 - 1) * inner + (x + width / 2, y + height / 2)
    )


def text_corners(line):
    # An ideograph fills its em, in whichever font supplies it.
    latin, wide = re.subn("[\u3000-\u9fff]", "", line.text)
    half = (font(line.get("font-weight") == "bold").getlength(latin) / 100 + 9 * wide) / 2
    x, y = float(line.get("x")), float(line.get("y"))
    return list(itertools.product((x - half, x + half), (y - 7, y + 2)))


def assert_tidy(root):
    outlines = [outline(group) for group in nodes_of(root)]
    for group, shape in zip(nodes_of(root), outlines, strict=True):
        corners = [
            c
            for line in group.iter(f"{SVG}text")
            if not line.get("class")
            for c in text_corners(line)
        ]
        assert shape.contains_points(corners).all(), group.get("data-node")
        box, text = shape.get_extents(), Outline(corners).get_extents()
        assert box.width * box.height < 2.2 * (text.width + 30) * (text.height + 12), "bloated"
    boxes = [shape.get_extents() for shape in outlines]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("notation", ["gsn", "cae"])
@pytest.mark.parametrize(
    "name", ["sizewell", "guard-lines", "avionics-fleet", "long-mission", "awkward", "large"]
)
def test_text_fits_its_shape_and_no_shapes_overlap(tmp_path, name, notation):
    path = AWKWARD if name == "awkward" else EXAMPLES / f"{name}.yaml"
    case = large_case() if name == "large" else claimbound.load(path)
    root = drawn(tmp_path, case, notation=notation)
    assert {group.get("data-node") for group in nodes_of(root)} == set(case.nodes)
    assert_tidy(root)


def test_a_split_loses_no_node_or_link_and_keeps_text_at_7_points():
    case = large_case()
    pages = [
        b
        for b in sheets(*staged(claimbound.evaluate(case)), {})
        if isinstance(b, Sheet) and b.legend
    ]
    nodes, links = set(), []
    for page in pages:
        root = ElementTree.fromstring(page.diagram.svg)
        assert_tidy(root)
        assert page.diagram.width < 842 - 70
        assert page.diagram.height < 595 - 150
        assert (
            float(root.get("font-size"))
            * page.diagram.width
            / float(root.get("viewBox").split()[2])
            >= 6.999
        )
        nodes |= {group.get("data-node") for group in nodes_of(root)}
        links += [
            (g.get("data-upper"), g.get("data-lower"))
            for g in root.iter(f"{SVG}g")
            if g.get("data-upper")
        ]
        assert {spot.anchor for spot in page.hotspots} <= {other.anchor for other in pages}
    assert nodes == set(case.nodes)
    assert sorted(links) == sorted(case.graph.edges)


def test_each_gsn_symbol_is_drawn(tmp_path):
    root = drawn(tmp_path, claimbound.load(AWKWARD))
    classes = {g.get("data-node"): {child.get("class") for child in g} for g in nodes_of(root)}
    assert "defeated" in classes["G3"]
    assert "undeveloped" in classes['a:b"<c>\\']
    assert "away" in classes["G2"]
    assert "mark" in classes["A1"] & classes["J1"]
    heads = {g.get("class"): g[1].get("fill") for g in root.iter(f"{SVG}g") if g.get("data-upper")}
    assert (heads["link context"], heads["link challenge"]) == ("#ffffff", "none")
    assert heads["link support"] not in ("#ffffff", "none")


def test_nothing_looks_met_unless_it_is(tmp_path):
    def badges(case):
        found = {
            g.get("data-node"): {c.get("class") for c in g.iter()}
            for g in nodes_of(drawn(tmp_path, case))
        }
        return {
            name: badge for name in found for badge in found[name] & {"met", "not-met", "qualified"}
        }

    assert badges(claimbound.load(AWKWARD)) == {
        "G1": "qualified",
        "G2": "qualified",
        "G3": "not-met",
    }
    assert badges(claimbound.load(SIZEWELL)) == {"G1": "met", "PPS": "met"}


def test_the_dominant_path_stands_out(tmp_path):
    groups = drawn(tmp_path, claimbound.load(SIZEWELL)).iter(f"{SVG}g")
    thick = [
        g.get("data-lower")
        for g in groups
        if g.get("data-upper") and float(g[0].get("stroke-width")) > 2
    ]
    assert sorted(thick) == ["G2", "RODS", "S1"]


def test_node_and_depth_choose_a_part_and_mark_what_is_hidden(tmp_path):
    groups = nodes_of(drawn(tmp_path, claimbound.load(SIZEWELL), node="PPS", depth=1))
    hidden = {group.get("data-node"): "not shown" in "".join(group.itertext()) for group in groups}
    assert hidden == {"PPS": False, "C2": False, "S2": True, "S3": True, "G9": True}


def test_users_text_stays_text_in_svg_and_dot(tmp_path):
    case = claimbound.load(AWKWARD)
    expected = "".join(case.nodes["G1"].text.split()).replace("\a\x1b", "\ufffd\ufffd")
    root = drawn(tmp_path, case)
    assert sorted(a.get("href") for a in root.iter(f"{SVG}a")) == [
        "docs/scope.pdf",
        "https://example.org/a?b=1&c=2",
    ]
    claimbound.draw(case, tmp_path / "case.dot")
    graph = pygraphviz.AGraph(string=(tmp_path / "case.dot").read_text(encoding="utf-8"))
    assert (len(graph), graph.number_of_edges()) == (len(case.nodes), case.graph.number_of_edges())
    for picture in (root, ElementTree.fromstring(graph.draw(format="svg", prog="dot"))):
        assert expected in "".join("".join(picture.itertext()).split())


def test_a_very_long_text_is_valid_dot(tmp_path):
    claimbound.draw(case_of(G={"type": "goal", "text": "x" * 40_000}), tmp_path / "case.dot")
    assert (
        pygraphviz.AGraph(str(tmp_path / "case.dot")).draw(format="plain", prog="dot").count(b"x")
        == 40_001  # one is in "box"
    )


@pytest.mark.parametrize(
    "url",
    [
        "javascript:x",
        " JavaScript:x",
        "java\tscript:x",
        "data:text/html,x",
        "file:///x",
        "//host/x",
        "/x",
        "\\\\host\\x",
        "C:/x",
        "http:x",
    ],
)
def test_only_web_addresses_and_relative_paths_become_links(url):
    assert safe_url(url) is None


def test_a_glyph_that_no_font_has_gives_a_warning(tmp_path):
    assert codes(
        claimbound.draw(
            case_of(G={"type": "goal", "text": "\U0010fffd"}),
            tmp_path / "a.svg",
        )
    ) == ["missing-glyph"]
    assert (
        claimbound.draw(case_of(G={"type": "goal", "text": "µ ≤ 10⁻³ é"}), tmp_path / "a.svg") == ()
    )


def test_png_has_text_and_pdf_is_searchable(tmp_path):
    case = case_of(G={"type": "goal", "text": "Searchable"})
    for ending in ("png", "pdf"):
        claimbound.draw(case, tmp_path / f"case.{ending}")
    assert "Searchable" in pypdf.PdfReader(tmp_path / "case.pdf").pages[0].extract_text()
    with Image.open(tmp_path / "case.png") as image:
        middle = image.width // 2
        assert image.convert("L").crop((middle - 40, 55, middle + 40, 80)).getextrema()[0] < 100


def test_without_any_graphviz_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    monkeypatch.setenv("PATH", "")
    found = errors_of(claimbound.draw, case_of(G=part(0.1)), tmp_path / "a.svg")
    assert codes(found) == ["no-graphviz"]
    manual = (EXAMPLES.parent / "docs/diagrams-and-reports.md").read_text(encoding="utf-8")
    assert re.search("apt-get install libx11[^`]*", found[0].message)[0] in manual


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("path", [SIZEWELL, AWKWARD])
def test_dot_on_the_path_stands_in_for_the_bundled_graphviz(tmp_path, monkeypatch, path):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    case = claimbound.load(path)
    root = drawn(tmp_path, case)
    assert {group.get("data-node") for group in nodes_of(root)} == set(case.nodes)
    assert_tidy(root)


def test_an_assumption_of_every_gate_is_beside_each_and_stated_once(tmp_path):
    root = drawn(tmp_path, claimbound.load(EXAMPLES / "fault-tree/case.yaml"))
    copies = [
        " ".join(g.itertext()) for g in nodes_of(root) if g.get("data-node") == "Independence"
    ]
    assert ["basic events" in text for text in copies] == [True] + [False] * 7
    assert all("0.999" in text for text in copies)
    assert_tidy(root)

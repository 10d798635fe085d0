"""Sizes are read back from the files, and compared with ISO 216 and the US Letter size."""

from xml.etree import ElementTree

import pypdf
import pytest
from PIL import Image

import claimbound
from tests.render.diagram.support import goal
from tests.support import SIZEWELL, case_of, codes, errors_of, run

UPRIGHT = {"A4": (595.28, 841.89), "a3": (841.89, 1190.55), "LETTER": (612, 792)}


def chain(length):
    return case_of(**{f"G{k}": goal(*[f"G{k + 1}"] * (k < length - 1)) for k in range(length)})


def fan(width, **more):
    leaves = {f"L{k}": goal(**more) for k in range(width)}
    return case_of(G=goal(*leaves), **leaves)


def page_sizes(path):
    boxes = (page.mediabox for page in pypdf.PdfReader(path).pages)
    return [(round(float(box.width), 2), round(float(box.height), 2)) for box in boxes]


@pytest.mark.parametrize(("orientation", "step"), [("Portrait", 1), ("landscape", -1)])
@pytest.mark.parametrize("paper", UPRIGHT)
def test_every_page_is_of_the_size_asked_for(tmp_path, paper, orientation, step):
    path = tmp_path / "case.pdf"
    done = run("draw", SIZEWELL, "-o", path, "--paper", paper, "--orientation", orientation)
    assert done.exit_code == 0
    assert set(page_sizes(path)) == {UPRIGHT[paper][::step]}


def test_so_is_the_table_that_stands_for_an_overview(tmp_path):
    claimbound.draw(fan(90), tmp_path / "a.pdf", paper="letter", orientation="landscape")
    assert "Leads to" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert set(page_sizes(tmp_path / "a.pdf")) == {(792, 612)}


@pytest.mark.parametrize(("case", "step"), [(chain(11), 1), (fan(9), -1), (chain(2), -1)])
def test_the_paper_is_turned_to_need_the_fewest_pages(tmp_path, case, step):
    claimbound.draw(case, tmp_path / "a.pdf")
    assert page_sizes(tmp_path / "a.pdf") == [UPRIGHT["A4"][::step]]


def test_what_cannot_be_split_shrinks_to_chosen_paper_and_otherwise_gets_a_larger_page(tmp_path):
    case, path = fan(1, text="a\n" * 120), tmp_path / "a.pdf"
    assert codes(claimbound.draw(case, path, paper="A4")) == ["small-text"]
    assert {tuple(sorted(size)) for size in page_sizes(path)} == {UPRIGHT["A4"]}
    assert claimbound.draw(case, path) == ()
    assert page_sizes(path)[0][1] > 1000


def test_one_picture_is_fitted_to_one_page(tmp_path):
    for ending in ("svg", "png", "dot"):
        assert claimbound.draw(chain(9), tmp_path / f"a.{ending}", paper="Letter") == ()
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (root.get("width"), root.get("height")) == ("612pt", "792pt")
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (1224, 1584)
    assert 'size="10.00,7.50"' in (tmp_path / "a.dot").read_text(encoding="utf-8")
    assert codes(claimbound.draw(fan(30), tmp_path / "a.svg", paper="A4")) == ["small-text"]


@pytest.mark.parametrize("option", [{"paper": "A5"}, {"paper": ""}, {"orientation": "up"}])
def test_other_paper_is_refused(tmp_path, option):
    found = errors_of(claimbound.draw, chain(1), tmp_path / "a.pdf", **option)
    assert codes(found) == ["unknown-keyword"]


def test_the_overview_does_not_show_a_missed_target_as_a_bare_figure(tmp_path):
    doubted = claimbound.change(claimbound.load(SIZEWELL), {"A2.confidence": 0.5})
    claimbound.draw(doubted, tmp_path / "a.pdf")
    first_page = pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert ("Overview" in first_page, "NOT MET" in first_page) == (True, True)

"""The first page, the table of contents, the paper, and how numbers are set."""

import base64
import re

import docx
import pypdf
import pytest

import claimbound
from claimbound.render.report import contents
from claimbound.render.wording.rounding import bound, power, stated, typeset
from tests.render.extraction import Page, read
from tests.support import EXAMPLES, case_of, gate, part


@pytest.fixture(autouse=True)
def _few_plots(monkeypatch):
    monkeypatch.setattr(contents, "MAX_PLOTTED", 1)
    monkeypatch.setattr(contents, "MAX_PLOTTED_OVER_TIME", 0)


def series(target):
    """Its pfd is 3e-3."""
    return case_of(Top=gate("series", "L", "R", target={"pfd": target}), L=part(1e-3), R=part(2e-3))


def shown(case, folder):
    claimbound.report(case, folder / "report.html")
    return Page(folder / "report.html").text


def test_the_first_page_answers_a_busy_reader(tmp_path):
    steps = []
    claimbound.report(series(5e-3), tmp_path / "r.pdf", progress=lambda *step: steps.append(step))
    first = " ".join(pypdf.PdfReader(tmp_path / "r.pdf").pages[0].extract_text().split())
    assert "Every target is met." in first
    assert "a factor of 1.66" in first  # 5/3, rounded down
    assert "arises at R, from its stated belief" in first
    assert "in R: were it perfect, the bound on the pfd of Top would be 10⁻³." in first
    assert "Losing any one of R and L would break a target." in first
    assert "R and L is held with certainty" in first
    assert steps == sorted(steps)
    assert steps[-1] == (100, 100)


@pytest.mark.parametrize(
    ("target", "margin"),
    [(9e-4, "missed by a factor of 3.34"), (3e-3, "almost none"), (0, "out of reach")],
)
def test_a_margin_is_never_flattering(tmp_path, target, margin):
    assert margin in shown(series(target), tmp_path).partition("Contents")[0]


def front(case, folder, **options):
    claimbound.report(case, folder / "report.html", **options)
    return Page(folder / "report.html").text.partition("Contents")[0]


def test_the_costliest_loss_is_found_when_the_bound_is_zero(tmp_path):
    """Without A the pair has the 1e-3 of B. Without Z the series has 1."""
    pair = {"G": gate("1oo2", "A", "B"), "A": part(0), "B": part(1e-3)}
    first = front(case_of(Top=gate("series", "G", "Z"), Z=part(0), **pair), tmp_path)
    assert "that of Z costs most: the bound on the pfd of Top would be 1." in first


def pair_and_valve(**target):
    """The pair has 1e-3, or 2e-3 without L. The whole has 2e-3, or 1 without W or G."""
    return case_of(
        {"demands": 10},
        Top=gate("series", "G", "W", target={"pfd": 0.01, **target}),
        G=gate("1oo2", "L", "R", target={"pfd": 0.01}),
        L=part(1e-3),
        R=part(2e-3),
        W=part(1e-3),
    )


def test_finding_no_harm_is_said_only_of_what_was_tried(tmp_path):
    first = front(pair_and_valve(), tmp_path, node="G")
    assert "Losing any one of the 2 items tried would break no target." in first
    assert "that of L costs most: the bound on the pfd of G would be 2 × 10⁻³." in first
    assert "at or beneath G were tried" in first
    assert "the rest of the case, a common cause, or the defeat of a link or of any other" in first


def test_the_met_part_of_a_missed_target_is_not_said_to_be_safe(tmp_path):
    """The survival of Top is about 0.98. Losing W would break its pfd too, but nothing at G."""
    first = front(pair_and_valve(survival=0.999), tmp_path)
    assert "“a target” means only that at G." in first


@pytest.mark.parametrize(
    "belief",
    [{"fault_free": 1}, {"model": "mean", "pfd": 1e-3}, {"model": "beta", "a": 1, "b": 999}],
)
def test_a_belief_that_more_doubt_cannot_move_is_named(tmp_path, belief):
    doubted = part({"pfd": 1e-3, "confidence": 0.9999})
    case = case_of(Top=gate("series", "L", "R", target={"pfd": 0.01}), L=part(belief), R=doubted)
    assert "Something at L is held with certainty" in front(case, tmp_path)


def test_the_contents_of_a_pdf_lead_to_their_pages(tmp_path):
    claimbound.report(series(5e-3), tmp_path / "r.pdf", paper="Letter")
    pages = pypdf.PdfReader(tmp_path / "r.pdf").pages
    texts = [page.extract_text() for page in pages]
    entries = re.findall(r"^ *(.+?)[ .]{8,}(\d+)$", texts[1], re.MULTILINE)
    assert {"The argument", "Diagram 1: Top", "Provenance"} <= dict(entries).keys()
    assert all(title in texts[int(number) - 1] for title, number in entries)
    assert len(pages[1].annotations) >= len(entries)
    assert {tuple(page.mediabox[2:]) for page in pages} == {(612, 792), (792, 612)}


def test_the_contents_of_a_word_file_are_there_without_an_update(tmp_path):
    claimbound.report(series(5e-3), tmp_path / "r.docx", paper="Letter")
    document = docx.Document(tmp_path / "r.docx")
    links = [(link.fragment, link.text) for p in document.paragraphs for link in p.hyperlinks]
    marked = {
        name: p.text for p in document.paragraphs for name in p._p.xpath("w:bookmarkStart/@w:name")
    }
    assert links == list(marked.items())
    assert [text for _, text in links].count("The argument") == 1
    [hint] = [p for p in document.paragraphs if "For page numbers" in p.text]
    assert hint._p.xpath("w:r[last()]/w:fldChar/@w:fldCharType") == ["end"]
    sizes = {(one.page_width.pt, one.page_height.pt) for one in document.sections}
    assert sizes == {(612, 792), (792, 612)}


def test_numbers_are_typeset_only_on_request():
    def written():
        return bound(1e-5), bound(1.22e-5), stated(2e12), power("x", 5000), power("x", 2.5)

    with typeset():
        assert written() == ("10⁻⁵", "1.22 × 10⁻⁵", "2 × 10¹²", "x⁵⁰⁰⁰", "xⁿ (n = 2.5)")
    assert written() == ("1e-5", "1.22e-5", "2e12", "x^5,000", "x^2.5")


@pytest.mark.parametrize("name", ["new-city", "safety-function"])
def test_an_example_has_no_typed_number_but_its_authors(tmp_path, name):
    case = claimbound.load(EXAMPLES / f"{name}.yaml")
    source = shown(case, tmp_path), (tmp_path / "report.html").read_text(encoding="utf-8")
    plots = [base64.b64decode(one).decode() for one in re.findall('base64,(.*?)"', source[1])]
    text = " ".join([source[0], *re.findall(">([^<]*)</text>", "".join(plots))])
    own = " ".join(node.text for node in case.nodes.values())
    assert [one for one in re.findall(r"\b[\d.]+e[-+]?\d+\b|\^", text) if one not in own] == []


def test_what_the_user_wrote_stays_and_the_working_is_in_their_unit(tmp_path):
    belief = {"pfd": 1e-6, "confidence": 0.9, "floor": 1e-7, "fault_free": 0}
    nodes = {
        "2e-7": part(belief, text="Under 1e-5, or 10^-5", supported_by=["A", "B"]),
        "A": {"type": "solution", "evidence": {"demands": 3000, "failures": 9}},
        "B": {"type": "solution", "evidence": {"demands": 2009, "failures": 0}},
    }
    case = claimbound.from_dict({"units": {"demand": "mile"}, "nodes": nodes})
    claimbound.report(claimbound.change(case, {"2e-7.belief.pfd": 3e-6}), tmp_path / "r.html")
    text = read(tmp_path / "r.html")[0]
    for words in (
        "2e-7: Under 1e-5, or 10^-5",
        "2e-7.belief.pfd = 3e-6",
        "In all: 9 failures in 5,009 miles",
        "x⁹·(1 − x)⁵⁰⁰⁰",
        "if the claim of 3 × 10⁻⁶ were true",
    ):
        assert words.replace(" ", "") in text
    assert not re.search(r"\ddemands", text)

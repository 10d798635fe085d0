"""No report loses text, splits a number across lines, or strands a heading."""

import random
import re
from itertools import count

import docx
import pytest

import claimbound
from claimbound.render.documents.content import (
    Bullets,
    Heading,
    Paragraph,
    Picture,
    Reference,
    Sheet,
    Table,
)
from claimbound.render.documents.html import to_html
from claimbound.render.documents.pdf import to_pdf
from claimbound.render.documents.word import to_word
from tests.render.extraction import Page, printed, read
from tests.support import case_of

PAGED = pytest.mark.parametrize("ending", [".pdf", ".docx"])
NUMBERS = ["1.23e-5", "1 − 2e-12", "50,000", "0.999999876", "1,250,000.5", "3 × 10^-7", "40 000"]
LOG = "\n".join(f"Test {n:03} {'FAILED' if n == 81 else 'passed'}." for n in range(1, 121))


def written(folder, ending, blocks, title="Title"):
    path = folder / f"report{ending}"
    path.write_bytes({".pdf": to_pdf, ".docx": to_word, ".html": to_html}[ending](title, blocks))
    return path


def visible_text(path):
    """Without spaces. Of a paged report, only what is printed between the margins."""
    if path.suffix == ".html":
        return read(path)[0]
    sheets = printed(path)
    for sheet in sheets:
        margin = 52 if sheet.holds_text else 30
        for line in sheet.lines:
            assert margin < line.left < line.right < sheet.width - margin, line
    text = "".join(line.text for sheet in sheets for line in sheet.lines)
    return re.sub(r"[\s\u200b]", "", text)


class Statements:
    """Text of many shapes, made of marks that each occur once, so that any loss shows."""

    def __init__(self, seed):
        self._random, self._serial, self.marks = random.Random(seed), count(1000), []

    def __call__(self, size=None, gap=None):
        size = size or self._random.choice([1, 8, 70, 130, 500])
        gap = gap or self._random.choice([" ", " ", "\n", "\n\n", " and so on, "])
        marks = [f"Q{next(self._serial)}Z" for _ in range(size)]
        self.marks += marks
        return gap.join(marks)

    def missing_from(self, text):
        return sorted(set(self.marks) - set(re.findall(r"Q\d+Z", text)))


def every_kind_of_node(say):
    def node(kind, **more):
        return {"type": kind, "text": say(), **more}

    nodes = {
        "G1": node("goal", supported_by=["S1", "G4", "G5"], in_context_of=["C1", "A1", "A2"]),
        "S1": node("strategy", combine="1oo2", supported_by=["G2", "G3"], in_context_of="J1"),
        "G2": node("goal", belief={"pfd": 1e-3}, target={"pfd": 1e-2}, supported_by="Sn1"),
        "G3": node("goal", belief={"pfd": 1e-3}, defeated=True),
        "G4": node("goal", qualitative=True, supported_by="Sn2"),
        "G5": node("goal", undeveloped=True),
        "Sn1": node("solution", evidence={"demands": 50_000, "failures": 0}),
        "Sn2": node("solution", url=f"https://example.org/{say(30, '/')}"),
        "C1": node("context"),
        "A1": node("assumption", confidence=0.99),
        "A2": node("assumption"),
        "J1": node("justification"),
        "Open": node("counter-goal", challenges="G2", supported_by="ItsSupport"),
        "ItsSupport": node("counter-solution"),
        "OnLink": node("counter-solution", challenges="G1 -> G4"),
        "Dismissed": node("counter-goal", challenges="C1", defeated=True),
        "SecondRoot": node("goal", supported_by="Sn3"),
        "Sn3": node("solution"),
        "Unreachable": node("context"),
    }
    return claimbound.from_dict({"title": say(60, " "), "nodes": nodes})


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
@pytest.mark.parametrize("seed", range(2))
def test_every_statement_can_be_extracted(tmp_path, ending, seed):
    say, path = Statements(seed), tmp_path / f"report{ending}"
    case = every_kind_of_node(say)
    claimbound.report(case, path)
    text = read(path)[0]
    assert say.missing_from(text) == []
    if ending != ".pdf":  # where footers come between the parts
        assert all("".join(node.text.split()) in text for node in case.nodes.values())
    assert say.missing_from(visible_text(path)) == []


@PAGED
def test_a_long_row_runs_on_over_the_page(tmp_path, ending):
    path = tmp_path / f"report{ending}"
    goal = {"type": "goal", "text": "The brake holds", "supported_by": "Sn1"}
    claimbound.report(case_of(G1=goal, Sn1={"type": "solution", "text": LOG}), path)
    text = visible_text(path)
    assert [line for line in LOG.replace(" ", "").split() if line not in text] == []


def test_word_is_allowed_to_split_only_a_tall_row(tmp_path):
    """LibreOffice splits such a row whatever the file says, but Word cuts it off."""
    table = Table(("Id", "Text"), [("A", "Short"), ("B", "x\n" * 70), ("C", "word " * 2000)])
    rows = docx.Document(written(tmp_path, ".docx", [table])).tables[0].rows
    assert [bool(row._tr.xpath(".//w:cantSplit")) for row in rows] == [True, True, False, False]


@PAGED
def test_no_kind_of_block_leaves_the_page(tmp_path, ending):
    say = Statements(0)
    blocks = []
    for size, gap in [(90, "\n"), (900, " "), (11, "W"), (200, "_"), (60, "\xa0"), (4, " ." * 150)]:
        blocks += [
            Heading(say(size, gap)),
            Paragraph(say(size, gap), strong=True),
            Bullets([say(size, gap), say(1)]),
            Reference(say(size, gap)),
            Table(("Id", "Text"), [(say(size, gap), "x")]),
            Table(("Id", say(size, gap)), [("x", "x")]),
            Table(("Id", "Text"), [("x", "x")], urls=[say(size, gap)]),
        ]
    blocks.append(Table([say(1) for _ in range(40)], [[say(3, " ") for _ in range(40)]] * 2))
    blocks.append(Table(("Id", "Text"), [(say(1), say(8, "\n")) for _ in range(15)]))
    text = visible_text(written(tmp_path, ending, blocks, say(150, " ")))
    # One mark in a long word may straddle two pages, with a table's header between its halves.
    assert say.missing_from(re.sub("Id|Text|x", "", text)) == []


def blocks_with_numbers():
    """Each number at every position in a line, in a long word, and in the narrowest of cells."""
    lines = [f"{'i' * shift} {' or '.join(NUMBERS * 3)}" for shift in range(1, 178, 3)]
    return [
        *map(Paragraph, lines),
        Bullets(lines[:20]),
        Paragraph("=".join(NUMBERS * 30)),
        Table(["Text", *"abcdefg"], [["word " * 60, *NUMBERS]]),
        Table(["Id", *"abcdefg" * 3], [["x", *NUMBERS * 3]]),
        Table(("Id", "Bound"), [("x", number) for number in NUMBERS]),
        Table(("Id", "Text", "More"), [("x", line, "word " * 60) for line in lines[:20]]),
    ]


@PAGED
def test_no_number_is_split_across_lines(tmp_path, ending):
    sheets = printed(written(tmp_path, ending, blocks_with_numbers()))
    whole = "|".join(re.escape(number.replace(" ", "")) for number in NUMBERS)
    lines = [re.sub(r"[\s\u200b]", "", line.text) for sheet in sheets for line in sheet.lines]
    lines = [line.replace("\u2011", "-") for line in lines]
    assert [line for line in lines if re.search(r"\d", re.sub(whole, "", line))] == []
    assert "".join(lines).count("1.23e-5") == (59 + 20 + 20) * 3 + 30 + 1 + 3 + 1


def test_html_keeps_a_number_with_a_hyphen_or_a_space_on_one_line(tmp_path):
    text = " or ".join(NUMBERS)
    blocks = [Heading(text, 2), Paragraph(text), Bullets([text]), Table([text], [[text]])]
    path = written(tmp_path, ".html", blocks)
    kept = re.findall('nowrap">(.*?)<', path.read_text(encoding="utf-8"))
    assert kept == ["1.23e-5", "1 − 2e-12", "3 × 10^-7", "40 000"] * 5
    assert Page(path).text.count(text) == 5


@PAGED
def test_no_heading_is_stranded_at_the_foot_of_a_page(tmp_path, ending):
    header, generator = ("Column", "Other column"), random.Random(0)
    sequels = [
        [Paragraph("body " * 200)],
        [Heading("Heading beneath", 3), Bullets(["body"] * 3)],
        [Table(header, [("body", "body")] * 8)],
        [Table(header, [("body", "body\nbody\nbody")] * 25)],
        [Paragraph("Introduction"), Table(header, [("body", "body\n" * 30)] * 2)],
    ]
    blocks = []
    for sequel in sequels * 12:
        blocks += [Bullets(["body"] * generator.randint(1, 30)), Heading("Heading", 2), *sequel]
    sheets = printed(written(tmp_path, ending, blocks))
    feet = [max(sheet.lines, key=lambda line: line.bottom).text for sheet in sheets]
    assert [foot for foot in feet if re.search("Heading|olumn|Introduction", foot)] == []


@PAGED
def test_a_diagram_shares_one_page_with_its_heading_whatever_its_size(tmp_path, ending):
    def picture(width, height):
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"/>'
        return Picture(svg, width, height, "Picture")

    sizes = [(770, 440), (300, 900), (1200, 500), (400, 2000)]
    title = "Diagram: " + "a long id " * 40
    blocks = [
        Sheet(title, f"d{n}", picture(*size), picture(770, 30)) for n, size in enumerate(sizes)
    ]
    sheets = printed(written(tmp_path, ending, blocks))
    assert [len(sheet.lines) for sheet in sheets] == [1] * 5  # the title, then each heading

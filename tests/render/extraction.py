"""Reads reports back, as text and as lines on pages."""

import re
import shutil
import subprocess
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import docx
import pypdf
import pytest
from defusedxml import ElementTree


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8").partition("</head>")[2])

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


def read(path):
    """The text of a report without its spaces, and the addresses that it links out to."""
    if path.suffix == ".html":
        page = Page(path)
        text, links = page.text, [href for href in page.values("href") if href[0] != "#"]
    elif path.suffix == ".pdf":
        pages = pypdf.PdfReader(path).pages
        text = "".join(page.extract_text() for page in pages)
        links = [
            note["/A"]["/URI"]
            for page in pages
            for note in page.annotations or ()
            if "/URI" in note.get_object().get("/A", {})
        ]
    else:
        document = docx.Document(path)
        text = "".join(run.text for run in document.element.xpath("//w:t"))
        links = [link.target_ref for link in document.part.rels.values() if link.is_external]
    return re.sub(r"[\s\u200b]", "", text), set(links)


class Line(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float


class PrintedPage(NamedTuple):
    width: float
    height: float
    lines: list[Line]
    """Without the footer."""

    @property
    def holds_text(self):
        """A page for a diagram is wider, and has smaller margins."""
        return self.width < 600


_FOOTER = 42  # points from the foot of the page


@cache
def _office_profile():
    """LibreOffice is slow to set one up, so the tests of one process share it."""
    return TemporaryDirectory()


def printed(path):
    """The pages of a PDF, or of a Word file as LibreOffice sets it."""
    for tool in ["pdftotext"] + ["soffice"] * (path.suffix == ".docx"):
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    if path.suffix == ".docx":
        profile = f"-env:UserInstallation={Path(_office_profile().name).as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", "pdf", path.name]
        subprocess.run(command, cwd=path.parent, check=True, capture_output=True)
    command = ["pdftotext", "-bbox-layout", path.with_suffix(".pdf"), "-"]
    layout = ElementTree.fromstring(subprocess.run(command, check=True, capture_output=True).stdout)
    sheets = []
    for page in layout.iterfind(".//{*}page"):
        lines = [
            Line(
                " ".join(word.text for word in line),
                *(float(line.get(edge)) for edge in ("xMin", "yMin", "xMax", "yMax")),
            )
            for line in page.iterfind(".//{*}line")
        ]
        width, height = float(page.get("width")), float(page.get("height"))
        footer = _FOOTER if width > 600 else _FOOTER + 10
        sheets.append(
            PrintedPage(width, height, [one for one in lines if one.top < height - footer])
        )
    return sheets

"""Builds logs, and cases that cite them."""

import io
from pathlib import Path

import openpyxl

from tests.support import case_of, part

FAULTS = Path(__file__).parent / "faults"


def counted(tmp_path, content, belief=None, **options):
    path = tmp_path / "log"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    solution = {"type": "solution", "evidence": {"log": str(path), **options}}
    return case_of(G=part(belief or {"fault_free": 0.5}, supported_by="Sn"), Sn=solution)


def counts(*args, **options):
    return counted(*args, **options).nodes["Sn"].evidence.as_counts()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def read(*args, **options):
    """The exposure, the failures, and the warnings as one text."""
    case = counted(*args, **options)
    evidence = case.nodes["Sn"].evidence
    about_the_log = (found for found in case.diagnostics if found.node == "Sn")
    return evidence.exposure, evidence.failures, "\n".join(found.message for found in about_the_log)


def lines(text):
    """A log written on one line, with a bar between its rows."""
    return text.replace("|", "\n") + "\n"

"""Rows of text from a CSV or a TSV."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from claimbound.formats.logs.rows import Row, RowError, UnquotedRows

_OTHER_FORMATS = {
    r"(?s)<.*<testsuites?\b|<testsuites?\b": "a JUnit XML report",
    r"(?is)(<.*)?<(!doctype html|html|table)\b": "an HTML page",
    r"<[?!\w]": "XML",
    r'\{\s*["}]|\[\s*[\[{"\]]': "JSON",
    r"TAP version|1\.\.\d": "a TAP report",
    r"%PDF": "a PDF document",
}


def other_format(text: str) -> str | None:
    """What a file is, if it is plainly no table."""
    start = text[:5000].lstrip()
    return next((name for mark, name in _OTHER_FORMATS.items() if re.match(mark, start)), None)


def separated_tables(text: str) -> dict[str, Iterator[Row]]:
    """The text read with each separator that it might use."""
    separators = [mark for mark in ",;\t|" if mark in text[:100_000]] or [","]
    return {mark: _separated(text, mark) for mark in separators}


def _separated(text: str, separator: str) -> Iterator[Row]:
    if '"' not in text:
        return UnquotedRows(text, separator)
    # Read as bytes again, because a StringIO takes four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    return _checked(reader, separator)


def _checked(reader: Any, separator: str) -> Iterator[Row]:
    """Two stray quotes would swallow the rows between them, failures and all."""
    line = 0
    for number, row in enumerate(reader, 1):
        if reader.line_num > line + 1:
            inner_lines = (text for cell in row for text in cell.split("\n")[1:])
            if any(text.count(separator) >= len(row) - 1 for text in inner_lines):
                raise RowError(
                    number,
                    "a quote here runs on over what look like further rows. Remove the stray quote.",
                )
        line = reader.line_num
        yield row

"""Reads a plain table whole: a row of headings, and beneath it rows that hold numbers."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from claimbound.case.number_reading import Kind
from claimbound.diagnostics import Diagnostic, did_you_mean, refusal
from claimbound.formats.common.decoding import decode
from claimbound.formats.logs.cells import words
from claimbound.formats.logs.columns import unit_in
from claimbound.formats.logs.rows import Row, RowError
from claimbound.formats.logs.separated_text import other_format, separated_tables
from claimbound.formats.logs.workbooks import is_workbook, worksheets

Numbered = list[tuple[int, list[str]]]


class Column(NamedTuple):
    heading: str
    header_row: int
    rows: list[int]
    cells: list[str]

    @property
    def words(self) -> str:
        return " ".join(words(self.heading))


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[.,]?\d[\d.,' \u00a0\u202f]*([eE][-+]?\d+)?", cell))


def read_columns(
    content: bytes, file: str, sheet: str | None, most: int
) -> tuple[list[Column], list[Diagnostic], Kind]:
    """Also any warnings, and the kind of number that suits the file's commas."""
    if is_workbook(content):
        return _columns(_sheet_rows(content, file, sheet, most), file), [], "hours"
    if sheet is not None:
        raise refusal("bad-log", "a sheet is named, but this is not a workbook.", file=file)
    text, warnings = decode(content, file)
    if name := other_format(text):
        raise refusal("bad-log", f"this is {name}, but it must be a table.", file=file)
    readings, faults = {}, []
    for mark, rows in separated_tables(text).items():
        try:
            readings[mark] = _numbered(rows, most)
        except csv.Error as error:
            faults.append(error)
    if not readings:
        raise refusal("bad-log", f"it is not valid CSV: {faults[0]}.", file=file)
    mark = max(readings, key=lambda mark: _width(readings[mark]))
    return _columns(readings[mark], file), warnings, "hours" if mark == "," else "real"


def _sheet_rows(content: bytes, file: str, named: str | None, most: int) -> Numbered:
    sheets = worksheets(content, file)
    filled = {
        name: rows
        for name, sheet in sheets.items()
        if named in (None, name) and (rows := _numbered(sheet.rows, most))
    }
    if len(filled) != 1:
        listed = ", ".join(f"'{name}'" for name in sheets)
        message = f"name the one of its sheets, {listed}, that holds the times."
        raise refusal("bad-log", message + did_you_mean(named or "", sheets), file=file)
    return filled.popitem()[1]


def _numbered(rows: Iterator[Row], most: int) -> Numbered:
    stripped = ((number, [cell.strip() for cell in row]) for number, row in enumerate(rows, 1))
    filled = list(islice((one for one in stripped if any(one[1])), most + 1))
    if len(filled) > most:
        raise RowError(filled[-1][0], f"there are more than {most:,} rows.")
    return filled


def _header(rows: Numbered) -> int:
    """The position of the last row above the numbers that names a unit, or else the very last, or -1."""
    start = next((k for k, (_, row) in enumerate(rows) if any(map(is_number, row))), 0)
    widest = max((sum(map(bool, row)) for _, row in rows[:start]), default=0)
    full = (k for k in range(start) if sum(map(bool, rows[k][1])) == widest)
    return max((k for k in full if any(map(unit_in, rows[k][1]))), default=start - 1)


def _width(rows: Numbered) -> int:
    return len(rows[at][1]) if (at := _header(rows)) >= 0 else 0


def _columns(rows: Numbered, file: str) -> list[Column]:
    if (at := _header(rows)) < 0:
        message = "it needs a heading, such as 'hours since last failure', with numbers beneath it."
        raise refusal("bad-log", message, file=file)
    (header_row, headings), body = rows[at], rows[at + 1 :]
    for number, row in body:
        if any(cell and (k >= len(headings) or not headings[k]) for k, cell in enumerate(row) if k):
            raise RowError(number, "it has a cell with no heading. Is a comma a decimal point?")
    numbers = [number for number, _ in body]
    return [
        Column(heading, header_row, numbers, [row[k] if k < len(row) else "" for _, row in body])
        for k, heading in enumerate(headings)
    ]

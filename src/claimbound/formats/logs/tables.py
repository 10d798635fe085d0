"""Rows of text from a CSV, a TSV or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from claimbound.diagnostics import CaseError, refusal
from claimbound.formats.decoding import decode
from claimbound.formats.logs.rows import Row, RowError, UnquotedRows

MAX_UNPACKED_BYTES = 250_000_000
MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_CELLS = 50_000_000

# A formula with no result. One whose result is empty text is marked t="str".
_UNCALCULATED = re.compile(
    rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*(/>|>[^<>]*</f>)(<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def separated_tables(content: bytes, file: str) -> dict[str, Iterator[Row]]:
    """The file read with each separator that it might use."""
    text, _ = decode(content, file)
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


def worksheets(content: bytes, file: str) -> dict[str, Iterator[Row]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                message = (
                    f"it unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. Save the log as CSV."
                )
                raise refusal("too-large", message, file=file)
            sheets = (
                name for name in archive.namelist() if re.search(r"worksheets/[^/]*\.xml$", name)
            )
            if any(_UNCALCULATED.search(archive.read(name)) for name in sheets):
                message = "it has formulas with no saved result. Open it in a spreadsheet and save it again."
                raise refusal("bad-log", message, file=file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no counts
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except CaseError:
        raise
    except Exception as error:  # a damaged archive can raise almost anything
        raise refusal(
            "bad-log", f"this is not a readable xlsx workbook: {error}", file=file
        ) from None
    return {sheet.title: _sheet_rows(sheet) for sheet in book.worksheets}


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # a wrong stated size would hide rows
    number = cells = 0
    try:
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(row)
            if number > MAX_SHEET_ROWS or cells > MAX_SHEET_CELLS:
                raise ValueError("the sheet is too large")
            yield [_typed(value) for value in row]
    except Exception as error:
        raise RowError(number + 1, f"the workbook cannot be read from here: {error}") from None


def _typed(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, 12.345 hours cannot be mistaken for a number with a thousands point.
        return str(int(value)) if value.is_integer() else f"{value:.17e}"
    return "" if value is None else str(value)

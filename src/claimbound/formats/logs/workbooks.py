"""Rows of text from a workbook."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from claimbound.case.time_units import CALENDAR_PLURALS, UNIT_SPELT
from claimbound.diagnostics import CaseError, refusal
from claimbound.formats.logs.cells import UNCOMPUTED
from claimbound.formats.logs.rows import Row, RowError

MAX_UNPACKED_BYTES = 250_000_000
MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_CELLS = 50_000_000

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<>]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?v>([^<>]*)<)?"
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^<>]*\bhidden="(?:1|true)")[^<>]*\br="(\d+)"')
_FILTER = re.compile(rb'filterColumn\b|\boutlineLevel="[1-9]')
# A format such as "Week" 0 shows a date, and not a length of time.
_SHOWN_UNITS = {*UNIT_SPELT, *CALENDAR_PLURALS}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_ISO_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")
_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Cells = dict[int, dict[int, str]]
"""By row from 1, and then by column from 0."""

Survey = dict[str, tuple[dict[int, str], Cells]]
"""By sheet: how each hidden row is hidden, and the cells that calamine would misread."""


class Sheet(NamedTuple):
    rows: Iterator[Row]
    is_hidden: bool
    hidden_rows: frozenset[int] = frozenset()
    is_filtered: bool = False
    """Rows are hidden by a filter, or folded away in an outline."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def worksheets(content: bytes, file: str) -> dict[str, Sheet]:
    try:
        if content.startswith(_XLS):
            return _other_sheets(content, {})
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                message = (
                    f"it unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. Save the log as CSV."
                )
                raise refusal("too-large", message, file=file)
            if "content.xml" in archive.namelist():
                return _other_sheets(content, _survey_ods(archive))
            return _xlsx_sheets(content, archive)
    except CaseError:
        raise
    except Exception as error:  # a damaged archive can raise almost anything
        message = f"this is not a readable xlsx, xls or ods workbook: {error}"
        raise refusal("bad-log", message, file=file) from None


def _xlsx_sheets(content: bytes, archive: zipfile.ZipFile) -> dict[str, Sheet]:
    """Unlike calamine, openpyxl shows error cells, and holds no empty cells in memory."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no counts
        book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', _workbook_part(archive)))
    sheets = {}
    for sheet in book.worksheets:
        xml = archive.read(sheet._worksheet_path)
        sheet.reset_dimensions()  # a wrong stated size would hide rows
        values = sheet.iter_rows(values_only=True)
        if any(map(_shown_unit, book._number_formats)):
            values = (list(map(_with_its_unit, row)) for row in sheet.iter_rows())
        rows = _rows(values, _uncomputed(xml, is_stale=is_stale))
        hidden = frozenset(map(int, _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ()))
        sheets[sheet.title] = Sheet(
            rows, sheet.sheet_state != "visible", hidden, bool(hidden and _FILTER.search(xml))
        )
    return sheets


def _shown_unit(number_format: str) -> str | None:
    """A format such as 0 "min" shows a unit that the cell's value lacks."""
    literal = "".join(map("".join, _LITERAL.findall(number_format.partition(";")[0])))
    unit = literal.strip(" .").casefold()
    return unit if unit in _SHOWN_UNITS else None


def _with_its_unit(cell: Any) -> object:
    if type(cell.value) in (int, float) and (unit := _shown_unit(cell.number_format)):
        return _timed(cell.value, unit)
    return cell.value


def _timed(number: float, unit: str) -> str:
    """With so many decimals that the point cannot be taken for a mark of thousands."""
    return f"{number:.9f} {unit}" if number % 1 else f"{number:.0f} {unit}"


def _workbook_part(archive: zipfile.ZipFile) -> bytes:
    return b"".join(
        archive.read(n) for n in archive.namelist() if re.search(r"workbook\d*\.xml$", n)
    )


def _uncomputed(xml: bytes, *, is_stale: bool) -> Cells:
    """A program that cannot calculate saves no result, or saves 0 and asks to be recalculated."""
    from openpyxl.utils import coordinate_to_tuple

    cells: Cells = {}
    for attributes, result in _FORMULA.findall(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
        is_empty_text = b't="str"' in attributes and not is_stale
        if (result in (b"0", b"0.0") and is_stale) or not (result or is_empty_text):
            place = re.search(rb'\br="(\w+)"', attributes)
            if place is None:
                raise ValueError("it has formulas with no saved result")
            row, column = coordinate_to_tuple(place[1].decode())
            cells.setdefault(row, {})[column - 1] = UNCOMPUTED
    return cells


def _survey_ods(archive: zipfile.ZipFile) -> Survey:
    """The hidden rows, failed formulas and units that calamine does not show. It also checks each sheet's
    extent, since calamine holds every cell up to the furthest."""
    from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

    sheets: Survey = {}
    hidden: dict[int, str] = {}
    errors: Cells = {}
    row = width = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            sheets[element.get(f"{_TABLE}name")] = hidden, errors
            hidden, errors, row, width = {}, {}, 0, 0
        elif element.tag == f"{_TABLE}table-row":
            first, column = row + 1, 0
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            for cell in element:
                start, (is_filled, text) = column, _ods_cell(cell)
                column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if is_filled:
                    width = max(width, column)
                    _check_size(row, row * width)
                    for number in range(first, row + 1) if text else ():
                        errors.setdefault(number, {}).update(
                            dict.fromkeys(range(start, column), text)
                        )
                    if (how := element.get(f"{_TABLE}visibility", "visible")) != "visible":
                        hidden |= dict.fromkeys(range(first, row + 1), how)
            element.clear()
    return sheets


def _ods_cell(cell: Any) -> tuple[bool, str]:
    """Whether it is filled, and what it holds if calamine would not show that."""
    kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
    if "error" in kinds:
        return True, "#ERROR!"
    if cell.get(f"{_TABLE}formula") and not kinds and not len(cell):
        return True, UNCOMPUTED
    unit = "".join(cell.itertext()).lstrip("0123456789.,\xa0 ").rstrip(".").casefold()
    is_timed = "float" in kinds and unit in _SHOWN_UNITS
    return bool(kinds), _timed(float(cell.get(_VALUE)), unit) if is_timed else ""


def _other_sheets(content: bytes, survey: Survey) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            hidden, errors = survey.get(sheet.name, ({}, {}))
            rows = _rows(
                book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False), errors
            )
            sheets[sheet.name] = Sheet(
                rows,
                sheet.visible != SheetVisibleEnum.Visible,
                frozenset(hidden),
                "filter" in hidden.values(),
            )
    return sheets


def _check_size(rows: int, cells: int) -> None:
    if rows > MAX_SHEET_ROWS or cells > MAX_SHEET_CELLS:
        raise ValueError("the sheet is too large")


def _rows(values: Iterable[Sequence[object]], replaced: Cells) -> Iterator[Row]:
    number = size = 0
    try:
        for number, row in enumerate(values, 1):
            size += len(row)
            _check_size(number, size)
            cells = [_typed(value) for value in row]
            for position, text in replaced.get(number, {}).items():
                cells += [""] * (position + 1 - len(cells))
                cells[position] = text
            yield cells
    except Exception as error:
        raise RowError(number + 1, f"the workbook cannot be read from here: {error}") from None


def _typed(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, 12.345 hours cannot be mistaken for a number with a thousands point.
        text = repr(value)
        return (
            str(int(value))
            if value.is_integer()
            else text + "e0" * bool(re.search(r"\.\d{3}$", text))
        )
    if isinstance(value, dt.datetime) and value < dt.datetime(1900, 3, 1):
        value -= dt.datetime(1899, 12, 31)  # a time of over 24 hours, shown as a time of day
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, str) and (duration := _ISO_DURATION.fullmatch(value)):
        return ":".join(duration.groups())
    text = "" if value is None else str(value).replace("\0", "")
    return text.removesuffix(" 00:00:00") if isinstance(value, dt.datetime) else text

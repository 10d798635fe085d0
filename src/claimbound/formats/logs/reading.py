"""Reads a test log into a tally."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from claimbound.bounds.arithmetic import Unit
from claimbound.case.schema import Evidence, Tally
from claimbound.diagnostics import CaseError, did_you_mean, refusal
from claimbound.formats.files import digest, read_bytes, shown_path
from claimbound.formats.logs.columns import (
    FAILS,
    MAX_TITLE_ROWS,
    PASSES,
    ColumnError,
    Columns,
    no_header,
    read_header,
)
from claimbound.formats.logs.counting import RowCounter
from claimbound.formats.logs.rows import Row, RowError
from claimbound.formats.logs.tables import is_workbook, separated_tables, worksheets


class LogReader:
    """Reads each log once, so that every changed copy of a case has the same counts."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self._read: dict[str, Tally] = {}

    def __call__(self, evidence: Evidence) -> Tally:
        key = evidence.model_dump_json(include={"log", "sheet", "columns", "outcomes"})
        if key not in self._read:
            self._read[key] = read_log(self._folder / (evidence.log or ""), evidence)
        return self._read[key]


@dataclass
class _Table:
    """A sheet, or a text file read with one separator, up to and including its header."""

    name: str
    rows: Iterator[Row]
    above: list[Row]
    columns: Columns | None = None
    problem: RowError | None = None

    def find_header(self, evidence: Evidence) -> "_Table":
        try:
            for row in islice(self.rows, MAX_TITLE_ROWS):
                self.columns = read_header(row, evidence)
                if self.columns:
                    break
                self.above.append(row)
        except (ColumnError, csv.Error) as error:
            self.problem = RowError(len(self.above) + 1, str(error))
        except RowError as error:
            self.problem = error
        return self

    def stray_outcome(self) -> int | None:
        """The number of a row, above any header, that seems to hold a test's outcome."""
        words = PASSES | FAILS
        rows = enumerate(self.above, 1)
        return next(
            (
                k
                for k, row in rows
                if any(len(c) > 1 and c.strip().casefold() in words for c in row)
            ),
            None,
        )


def read_log(path: Path, evidence: Evidence) -> Tally:
    file, content = shown_path(path), read_bytes(path)

    def wrong(message: str, row: int | None = None) -> CaseError:
        return refusal(
            "bad-log", message if row is None else f"row {row}: {message}", file=file, line=row
        )

    if is_workbook(content):
        table = _choose_sheet(worksheets(content, file), evidence, file)
    elif evidence.sheet is not None:
        raise wrong("`sheet` is given, but this is not a workbook.")
    else:
        tables = [
            _Table("", rows, []).find_header(evidence)
            for rows in separated_tables(content, file).values()
        ]
        table = max(
            tables,
            key=lambda t: (
                len(t.columns.headings) if t.columns else 0,
                bool(t.problem),
                sum(map(len, t.above)),
            ),
        )
    if table.problem:
        raise wrong(str(table.problem), table.problem.row)
    if table.columns is None:
        raise wrong(no_header(table.above, evidence))
    if stray := table.stray_outcome():
        raise wrong("this seems to be a test, but stands above the header.", stray)

    counter = RowCounter(table.columns)
    try:
        counter.count(table.rows, len(table.above) + 2)
    except RowError as error:
        raise wrong(str(error), error.row) from None
    except csv.Error as error:
        raise wrong(
            f"beyond its first {counter.rows:,} tests it is not valid CSV: {error}."
        ) from None
    if not counter.rows:
        raise wrong("there is no test beneath the header.")
    columns = table.columns
    counted = columns.failures if columns.outcome is None else columns.outcome
    unit: Unit = "pfd" if columns.hours is None else "rate"
    return Tally(
        unit,
        counter.exposure,
        counter.failures,
        counter.rows,
        str(path),
        digest(content),
        (table.name, counted or 0),
    )


def _choose_sheet(sheets: dict[str, Iterator[Row]], evidence: Evidence, file: str) -> _Table:
    if evidence.sheet is not None:
        if evidence.sheet not in sheets:
            message = f"it has no sheet '{evidence.sheet}'.{did_you_mean(evidence.sheet, sheets)}"
            raise refusal("bad-log", message, file=file)
        sheets = {evidence.sheet: sheets[evidence.sheet]}
    tables = [_Table(name, rows, []).find_header(evidence) for name, rows in sheets.items()]
    logs = [table for table in tables if table.columns or table.problem or table.stray_outcome()]
    if len(logs) > 1:
        names = " and ".join(f"'{table.name}'" for table in logs)
        message = f"the sheets {names} each look like a log. Name one with `sheet:`, in a solution of its own."
        raise refusal("bad-log", message, file=file)
    return next(iter(logs + tables), _Table("", iter(()), []))

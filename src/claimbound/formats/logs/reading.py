"""Reads a test log into a tally."""

import csv
from collections.abc import Iterator
from pathlib import Path

from claimbound.bounds.arithmetic import Unit
from claimbound.case.schema import Evidence, Tally
from claimbound.diagnostics import CaseError, did_you_mean, refusal
from claimbound.formats.files import digest, read_bytes, shown_path
from claimbound.formats.logs.columns import no_header
from claimbound.formats.logs.counting import RowCounter
from claimbound.formats.logs.headers import Table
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
        tables = separated_tables(content, file).items()
        table = max((Table(mark, rows, evidence) for mark, rows in tables), key=_plausibility)
    columns = table.columns
    if table.problem:
        raise wrong(str(table.problem), table.problem.row)
    if columns is None:
        raise wrong(no_header(table.start, evidence))
    if stray := table.stray_test():
        raise wrong("this seems to be a test, but stands above the header.", stray)

    counter = RowCounter(columns, table.header_row + 1, semicolons=table.name == ";")
    try:
        counter.count(iter(table.start[table.header_row :]))
        counter.count(table.rest)
        exposure = counter.exposure()
    except RowError as error:
        raise wrong(str(error), error.row) from None
    except csv.Error as error:
        raise wrong(
            f"beyond its first {counter.rows:,} tests it is not valid CSV: {error}."
        ) from None
    if not counter.rows:
        raise wrong("there is no test beneath the header.")
    counted = columns.failures if columns.outcome is None else columns.outcome
    unit: Unit = "pfd" if columns.hours is None else "rate"
    return Tally(
        unit,
        exposure,
        counter.failures,
        counter.rows,
        str(path),
        digest(content),
        (table.name, counted or 0),
    )


def _plausibility(table: Table) -> tuple[int, bool, int]:
    """Of a separator: the right one gives a header, with the most columns."""
    headings = len(table.columns.headings) if table.columns else 0
    return headings, bool(table.problem) and not table.columns, sum(map(len, table.start))


def _choose_sheet(sheets: dict[str, Iterator[Row]], evidence: Evidence, file: str) -> Table:
    if evidence.sheet is not None:
        if evidence.sheet not in sheets:
            message = f"it has no sheet '{evidence.sheet}'.{did_you_mean(evidence.sheet, sheets)}"
            raise refusal("bad-log", message, file=file)
        sheets = {evidence.sheet: sheets[evidence.sheet]}
    tables = [Table(name, rows, evidence) for name, rows in sheets.items()]
    logs = [table for table in tables if table.may_hold_tests()]
    if len(logs) > 1:
        names = " and ".join(f"'{table.name}'" for table in logs)
        message = f"the sheets {names} may each hold tests. Name one with `sheet:`, in a solution of its own."
        raise refusal("bad-log", message, file=file)
    return next(iter(logs + tables), Table("", iter(()), evidence))

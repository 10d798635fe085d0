"""Finds which row of a table is its header."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from claimbound.case.schema import Evidence
from claimbound.formats.logs.columns import (
    FAILS,
    PASSES,
    ColumnError,
    Columns,
    read_header,
    says_failed,
)
from claimbound.formats.logs.rows import Row, RowError

# A header may stand this far down, beneath a title.
MAX_TITLE_ROWS = 50

_NUMBER = re.compile(r"\d[\d.,e+\- ]*", re.IGNORECASE)


class Table:
    """A sheet, or a text file read with one separator."""

    def __init__(self, name: str, rows: Iterator[Row], evidence: Evidence) -> None:
        self.name, self.rest = name, rows
        self.start: list[Row] = []
        """The rows that have been read to find the header."""
        self.columns: Columns | None = None
        self.header_row = 0
        self.problem: RowError | None = None
        try:
            for row in islice(rows, MAX_TITLE_ROWS):
                self.start.append(row)
        except csv.Error as error:
            self.problem = RowError(len(self.start) + 1, f"this is not valid CSV: {error}.")
        except RowError as error:
            self.problem = error
        self._find_header(evidence)

    def _find_header(self, evidence: Evidence) -> None:
        """A title such as "Status: final" can pass for a header, but no test follows it."""
        for number, row in enumerate(self.start, 1):
            found = self.columns
            if found and (found.fits(row) or found.id is not None or found.outcome is None):
                return
            try:
                columns = read_header(row, evidence)
            except ColumnError as error:
                self.columns, self.problem = None, RowError(number, str(error))
                return
            if columns and not (found and columns.could_be_a_test):
                self.columns, self.header_row = columns, number

    def stray_test(self) -> int | None:
        """The number of a row above the header that is a batch, or that shows a failure."""
        assert self.columns is not None
        for number, row in enumerate(self.start[: self.header_row - 1], 1):
            is_test = self.columns.fits(row) and (
                self.columns.outcome is None or self.columns.shows_failure(row)
            )
            if is_test or any(map(says_failed, row)):
                return number
        return None

    def may_hold_tests(self) -> bool:
        """Whether a sheet is more than notes, even with no header that is known."""
        rows = [[cell.strip().casefold() for cell in row if cell.strip()] for row in self.start]
        has_outcome = any(cell in PASSES | FAILS for row in rows for cell in row)
        numbers = ([bool(_NUMBER.fullmatch(cell)) for cell in row] for row in rows)
        has_counts = any(any(numeric[:1]) or sum(numeric) > 1 for numeric in numbers)
        about_failures = any("fail" in cell and len(cell) < 30 for row in rows for cell in row)
        return bool(self.columns or self.problem or has_outcome or has_counts or about_failures)

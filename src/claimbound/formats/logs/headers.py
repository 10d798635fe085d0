"""Finds which row of a table is its header."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from claimbound.case.evidence_keys import Evidence
from claimbound.case.time_units import UNIT_SPELT
from claimbound.formats.logs.calendar_units import calendar_unit
from claimbound.formats.logs.columns import ColumnError, Columns, read_header, unit_in
from claimbound.formats.logs.rows import Row, RowError

# A header may stand this far down, beneath a title.
MAX_TITLE_ROWS = 50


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
        self.first_row = self.header_row + 1
        self._read_units()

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

    def _read_units(self) -> None:
        """A second row of headings may give the unit of time."""
        columns, below = self.columns, self.start[self.header_row : self.first_row]
        if columns and below and columns.hours is not None and columns.hours < len(below[0]):
            cell = below[0][columns.hours]
            unit = UNIT_SPELT.get(cell.strip(" ()[].").casefold())
            if unit is None and unit_in(columns.headings[columns.hours]) is None:
                unit = calendar_unit(cell)
            if unit and not any(map(str.isdigit, "".join(below[0]))):
                self.columns, self.first_row = replace(columns, unit=unit), self.first_row + 1

    def has_tests(self) -> bool:
        """A list of revisions may have a "Status" too, but no test beneath it."""
        return bool(self.columns and any(map(self.columns.fits, self.start[self.header_row :])))

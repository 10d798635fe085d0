"""Counts the rows beneath a header."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from claimbound.case.numbers import Kind, NumberError, read_number
from claimbound.formats.logs import totals
from claimbound.formats.logs.columns import Columns, says_failed
from claimbound.formats.logs.identifiers import Identifiers
from claimbound.formats.logs.rows import Column, Row, RowError, runs

_SIGNS_OF_FAILURE = ("fail", "nok", "not ok", "✗", "✘")
_COMMA_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_NOT_ZERO = re.compile(r"[\d.,]*[1-9][\d.,]*|yes|true", re.IGNORECASE)


class RowCounter:
    def __init__(self, columns: Columns, first_row: int, *, semicolons: bool = False) -> None:
        self._columns, self._next_row = columns, first_row
        self._width = max(k for k, heading in enumerate(columns.headings) if heading) + 1
        counted = (
            columns.outcome,
            columns.demands,
            columns.hours,
            columns.failures,
            columns.passes,
        )
        self._others = [k for k in range(self._width) if k not in counted]
        self._ids = Identifiers()
        self._batches: list[totals.Batch] = []
        # Hours of 1,250 are thousands, unless the file shows that its commas are decimal.
        self._semicolons, self._decimal_commas = semicolons, False
        self._comma_hours: list[tuple[int, str]] = []
        self.rows = self.failures = 0

    def count(self, rows: Iterator[Row]) -> None:
        for columns, some, count in runs(rows, self._width):
            if not (columns and self._count_if_clean(columns)):
                for number, row in enumerate(some, self._next_row):
                    if any(cells := [cell.strip() for cell in row]):
                        self._count_row(number, cells + [""] * (self._width - len(cells)))
            self._next_row += count

    def exposure(self) -> float:
        """The demands or hours, once the checks that need the whole log have passed."""
        if repeat := self._ids.first_repeat():
            raise self._bad_id(repeat[0], f"'{repeat[2]:.60}' is repeated from row {repeat[1]}")
        if self._columns.outcome is not None:
            return self.rows
        for row, typed in self._comma_hours:
            if self._decimal_commas or (self._semicolons and not typed.endswith("00")):
                raise RowError(
                    row,
                    f"{typed} hours could be a decimal or thousands. Write it without the comma.",
                )
        exposures = [batch.exposure for batch in self._batches]
        if (
            len(exposures) > 2
            and exposures == list(range(1, len(exposures) + 1))
            and not self._columns.named
        ):
            message = "the demands run 1, 2, 3 and so on, like test numbers. Name both columns with `columns:`."
            raise RowError(self._batches[0].row, message)
        heading = self._columns.headings[self._columns.demands or self._columns.hours or 0]
        rising = len(exposures) > 1 and all(a < b for a, b in pairwise(exposures))
        if rising and heading.casefold().startswith("total") and not self._columns.named:
            message = (
                f"'{heading}' only rises, like a running total."
                " If it is not one, name both columns with `columns:`."
            )
            raise RowError(self._batches[0].row, message)
        totals.check_for_totals(self._batches)
        return math.fsum(exposures)

    def _count_if_clean(self, cells: Sequence[Column]) -> bool:
        """Count a run of rows at once, if `_count_row` would find nothing to say about any."""
        columns = self._columns
        if columns.outcome is None or columns.failed_if is None or columns.rivals:
            return False
        outcomes = cells[columns.outcome]
        failed = {word: columns.failed_if.get(word.strip().casefold()) for word in set(outcomes)}
        others = ["\n".join(cells[k]).lower() for k in self._others]
        if None in failed.values() or (others and totals.may_hold_a_total_label(others[0])):
            return False
        if not columns.named and any(sign in text for text in others for sign in _SIGNS_OF_FAILURE):
            return False
        if columns.id is not None and not self._ids.add(self._next_row, cells[columns.id]):
            return False
        self.rows += len(outcomes)
        self.failures += sum(outcomes.count(word) for word, fails in failed.items() if fails)
        return True

    def _count_row(self, number: int, cells: list[str]) -> None:
        columns = self._columns
        if any(cells[self._width :]):
            raise RowError(
                number, "it has more cells than the header, so its columns may have slipped."
            )
        label = cells[self._others[0]] if self._others else None
        if label and totals.is_total_label(label):
            raise totals.total_error(number)
        if columns.id is not None and not self._ids.add(number, [cells[columns.id]]):
            raise self._bad_id(number, "is blank")
        failures = (
            self._batch(number, cells, label)
            if columns.outcome is None
            else self._demand(number, cells)
        )
        # Unless the case names the column to count, another must not tell a worse story.
        for k in () if columns.named else self._others:
            in_rival = k in columns.rivals and _NOT_ZERO.fullmatch(cells[k])
            if (in_rival and not (failures and columns.outcome is not None)) or (
                says_failed(cells[k]) and not failures
            ):
                raise RowError(
                    number,
                    f"{columns.headings[k]} is '{cells[k]:.60}', which may be a failure that would go"
                    " uncounted. Name the column to count with `columns:`.",
                )
        self.rows, self.failures = self.rows + 1, self.failures + failures

    def _demand(self, number: int, cells: list[str]) -> int:
        position, failed_if = self._columns.outcome or 0, self._columns.failed_if or {}
        word = cells[position]
        if word.casefold() not in failed_if:
            shown = f"'{word:.60}'" if word else "blank"
            remedy = f"Correct it, or map it to pass or fail with `outcomes: {{{word:.60}: …}}`."
            raise RowError(
                number,
                f"{self._columns.headings[position]} is {shown}, which is neither a pass nor a fail."
                f" {remedy if word else 'Fill it in.'}",
            )
        return int(failed_if[word.casefold()])

    def _batch(self, number: int, cells: list[str], label: str | None) -> int:
        columns = self._columns

        def value(position: int | None, kind: Kind = "count") -> float | None:
            try:
                return None if position is None else read_number(cells[position] or None, kind)
            except NumberError as error:
                cause = "is blank. Fill it in." if error.code == "empty-value" else error
                raise RowError(number, f"{columns.headings[position or 0]} {cause}") from None

        failures, passes = value(columns.failures) or 0.0, value(columns.passes)
        exposure = value(columns.hours, "hours")
        if exposure is None:
            demands = value(columns.demands)
            exposure = failures + (passes or 0.0) if demands is None else demands
            if failures > exposure:
                raise RowError(
                    number, f"it has {failures:,.0f} failures in only {exposure:,.0f} demands."
                )
            if passes is not None and passes + failures != exposure:
                raise RowError(number, "its passes and failures do not add up to its demands.")
        elif _COMMA_THOUSANDS.fullmatch(typed := cells[columns.hours or 0]):
            self._comma_hours.append((number, typed))
        else:
            self._decimal_commas |= typed.count(",") == 1 and "." not in typed
        self._batches.append(
            totals.Batch(number, exposure, label and " ".join(cells[k] for k in self._others))
        )
        return int(failures)

    def _bad_id(self, number: int, what: str) -> RowError:
        return RowError(
            number,
            f"{self._columns.headings[self._columns.id or 0]} {what}, so a test may be counted twice."
            ' If that column is no id, name another with `columns: {id: …}`, or none with `columns: {id: ""}`.',
        )

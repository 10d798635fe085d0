"""Counts the rows beneath a header."""

import math
import re
from collections.abc import Iterator, Sequence

from claimbound.case.numbers import Kind, NumberError, read_number
from claimbound.formats.logs.columns import Columns
from claimbound.formats.logs.identifiers import Identifiers
from claimbound.formats.logs.rows import Column, Row, RowError, runs

_SUMMARY = re.compile(r"(grand |sub-?)?totals?\b|sum\b|overall\b|summary\b", re.IGNORECASE)


class RowCounter:
    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._width = max(k for k, heading in enumerate(columns.headings) if heading) + 1
        self._ids = Identifiers()
        self._batches: list[float] = []
        self.rows = self.failures = 0

    @property
    def exposure(self) -> float:
        return self.rows if self._columns.outcome is not None else math.fsum(self._batches)

    def count(self, rows: Iterator[Row], first: int) -> None:
        last: tuple[int, Row] = (first, ())
        for columns, some, count in runs(rows, self._width):
            if not (columns and self._count_if_clean(columns, first)):
                for number, row in enumerate(some, first):
                    if any(cells := [cell.strip() for cell in row]):
                        self._count_row(number, cells + [""] * (self._width - len(cells)))
                        last = (number, cells)
            first += count
        if repeat := self._ids.first_repeat():
            raise self._bad_id(repeat[0], f"'{repeat[2]:.60}' is repeated from row {repeat[1]}")
        *others, final = self._batches or [0.0]
        unlabelled = not all(last[1][: self._width]) or self._width == 2
        if len(others) > 1 and final and unlabelled and math.isclose(final, math.fsum(others)):
            raise RowError(
                last[0],
                "this looks like the total of the rows above. Remove it, or give each row an id.",
            )

    def _count_if_clean(self, cells: Sequence[Column], first: int) -> bool:
        """Count a run of rows at once, if `_count_row` would find nothing to say about any."""
        columns = self._columns
        if columns.outcome is None or columns.failed_if is None:
            return False
        outcomes = cells[columns.outcome]
        failed = {word: columns.failed_if.get(word.strip().casefold()) for word in set(outcomes)}
        if None in failed.values() or _mentions_summary("\n".join(cells[0])):
            return False
        if columns.id is not None and not self._ids.add(first, cells[columns.id]):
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
        if any(map(_SUMMARY.match, cells[:1] if columns.outcome is not None else cells)):
            raise RowError(
                number, "it looks like a total, which would count tests twice. Remove it."
            )
        if columns.id is not None and not self._ids.add(number, [cells[columns.id]]):
            raise self._bad_id(number, "is blank")
        self.rows += 1
        if columns.outcome is None or columns.failed_if is None:
            self._count_batch(number, cells)
            return
        word = cells[columns.outcome]
        if word.casefold() not in columns.failed_if:
            remedy = (
                f"Correct it, or say which with `outcomes: {{{word:.60}: fail}}`."
                if word
                else "Fill it in."
            )
            shown = f"'{word:.60}'" if word else "blank"
            raise RowError(
                number,
                f"{columns.headings[columns.outcome]} is {shown}, which is neither a pass nor a fail. {remedy}",
            )
        self.failures += columns.failed_if[word.casefold()]

    def _bad_id(self, number: int, what: str) -> RowError:
        return RowError(
            number,
            f"{self._columns.headings[self._columns.id or 0]} {what}, so a test may be counted twice. If"
            ' that column is no id, name another with `columns: {id: …}`, or none with `columns: {id: ""}`.',
        )

    def _count_batch(self, number: int, cells: list[str]) -> None:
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
        self._batches.append(exposure)
        self.failures += int(failures)


def _mentions_summary(text: str) -> bool:
    lowered = text.lower()
    return "total" in lowered or "sum" in lowered or "overall" in lowered

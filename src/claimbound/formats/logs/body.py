"""The rows beneath a header, held by column, with those that are no tests set aside."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from claimbound.case.log_reading import CELL_BREAK
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account
from claimbound.formats.logs.columns import Columns
from claimbound.formats.logs.rows import Row, RowError, runs
from claimbound.formats.logs.workbooks import Sheet

_FEW_VALUES = 1000
_ONE_DIGIT = str.maketrans("012345678", "9" * 9)
_SECONDS_SINCE_1970 = re.compile(r"[12]\d{9}(\d{3})?")
_RULE = re.compile(r"[-=_*:+ ]*")
_COMMENT = re.compile(r"#(?![\dA-Z/]+[!?]?$)|//")


def column_letter(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


class Column:
    """Kept as a few long strings, which a million rows need far less time and memory for."""

    def __init__(self, position: int, heading: str) -> None:
        self.position, self.heading = position, heading
        self.name = " ".join(heading.split()) or f"column {column_letter(position)}"
        self.is_ignored = False
        self.runs: list[str] = []
        self._few: set[str] | None = set()

    def extend(self, cells: Sequence[str], distinct: set[str] | None = None) -> None:
        self.runs.append(CELL_BREAK.join(cells))
        if self._few is not None:
            self._few.update(distinct or cells)
            self._few = self._few if len(self._few) <= _FEW_VALUES else None

    @cached_property
    def text(self) -> str:
        return CELL_BREAK.join(self.runs)

    @cached_property
    def cells(self) -> list[str]:
        return list(map(str.strip, self.text.split(CELL_BREAK)))

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells if self._few is None else map(str.strip, self._few))

    @cached_property
    def shapes(self) -> set[str]:
        """Those of the cells that are not blank."""
        some = self._few or set(self.text.translate(_ONE_DIGIT).split(CELL_BREAK))
        return set(map(looks.shape, some)) - {""}

    @cached_property
    def kind(self) -> str:
        """moment (a time of day), date, number, code (such as T1), or words."""
        if self.shapes and all(map(looks.is_date, self.shapes)):
            return "moment" if all("9:9" in shape for shape in self.shapes) else "date"
        if self.shapes == {"9"} and all(map(_SECONDS_SINCE_1970.fullmatch, self.values)):
            return "moment"
        if all(re.fullmatch(r"[-+−]?[9.,' ]+(e[-+]?9)? ?%?", shape) for shape in self.shapes):
            return "number"
        is_code = all(re.fullmatch(r"[^\s9]\S* ?9\S*", shape) for shape in self.shapes)
        return "code" if is_code else "words"


class Aside(NamedTuple):
    """A row that does not read as a test, to be explained once the tests are counted."""

    number: int
    cells: list[str]
    is_ignored: bool = False


def is_comment(cell: str) -> bool:
    return bool(_COMMENT.match(cell))


class Body:
    def __init__(
        self, layout: Columns, first_row: int, account: Account, sheet: Sheet | None
    ) -> None:
        self.sheet = sheet
        self.layout, self._account, self._next_row = layout, account, first_row
        self.columns = [Column(k, heading) for k, heading in enumerate(layout.headings)]
        self.others = [column for column in self.columns if column.position not in layout.counted]
        for column in self.others:
            letter = f"column {column_letter(column.position)}"
            column.is_ignored = account.ignored.takes(column.name, letter)
        self._ignores_rows = account.ignored.start_on_rows()
        self._header = [looks.folded(heading) for heading in layout.headings]
        self._numbers: list[Sequence[int]] = []
        self.asides: list[Aside] = []
        self.failed: list[int] = []
        """The positions of the failed tests, if each row is one demand."""
        self.size = 0
        self.second_header: int | None = None

    @cached_property
    def rows(self) -> list[int]:
        """The number of each test's row."""
        return list(chain.from_iterable(self._numbers))

    @property
    def last_row(self) -> int:
        return self._numbers[-1][-1]

    def ends(self, column: Column) -> tuple[str, str]:
        """The first and last cells, without the cost of splitting them all."""
        first, last = column.runs[0].partition(CELL_BREAK), column.runs[-1].rpartition(CELL_BREAK)
        return first[0].strip(), last[2].strip()

    def gather(self, rows: Iterator[Row]) -> None:
        for columns, some, count in runs(rows, len(self.columns)):
            numbers = range(self._next_row, self._next_row + count)
            if columns and self._is_plain(columns):
                self._add(numbers, columns)
            else:
                tests = {
                    n: test
                    for n, row in zip(numbers, some, strict=True)
                    if (test := self._test(n, row))
                }
                if tests:
                    self._add(list(tests), list(zip(*tests.values(), strict=True)))
            self._next_row += count

    def _is_plain(self, cells: Sequence[Sequence[str]]) -> bool:
        """Whether `_test` would pass every row of a run."""
        layout = self.layout
        if layout.outcome is None or self._ignores_rows:
            return False
        label = "\n".join(cells[self.others[0].position]).casefold() if self.others else ""
        outcomes = set(map(looks.folded, set(cells[layout.outcome])))
        return (
            outcomes <= layout.failed_if.keys()
            and self._header[layout.outcome] not in outcomes
            and not any(stem in label for stem in looks.TOTAL_STEMS)
        )

    def _add(self, numbers: Sequence[int], cells: Sequence[Sequence[str]]) -> None:
        for column, some in zip(self.columns, cells, strict=True):
            if column.position != self.layout.outcome:
                column.extend(some)
                continue
            column.extend(some, distinct := set(some))
            if fails := {word for word in distinct if self.layout.failed_if[looks.folded(word)]}:
                self.failed += [k for k, word in enumerate(some, self.size) if word in fails]
        self._numbers.append(numbers)
        self.size += len(numbers)

    def _test(self, number: int, row: Row) -> list[str] | None:
        """The row's cells, if it is a test or a batch."""
        layout, width = self.layout, len(self.columns)
        cells = [cell.strip() for cell in row] + [""] * (width - len(row))
        text = "".join(cells)
        if not text or (len(text) > 1 and width > 1 and _RULE.fullmatch(text)):
            return None
        labels = (
            cell for k, cell in enumerate(cells) if k == layout.outcome or k not in layout.counted
        )
        if self._ignores_rows and self._account.ignored.takes_row(number, labels):
            self.asides.append(Aside(number, cells, is_ignored=True))
        elif list(map(str.casefold, cells[:width])) == self._header and not layout.could_be_a_test:
            self._account.leave_out(number, "as the header again")
            self.second_header = self.second_header or number
        elif not layout.fits(cells) or self._is_overall_verdict(cells):
            self.asides.append(Aside(number, cells))
        elif any(cells[width:]):
            raise RowError(number, too_wide(cells, width))
        else:
            return cells[:width]
        return None

    def _is_overall_verdict(self, cells: Sequence[str]) -> bool:
        label = cells[self.others[0].position] if self.others else ""
        return self.layout.outcome is not None and looks.is_total_label(label)


def too_wide(cells: Sequence[str], width: int) -> str:
    letter = column_letter(next(k for k in range(width, len(cells)) if cells[k]))
    return (
        "it has more cells than the header, so its columns may have slipped."
        f" If they have not, give column {letter} a heading."
    )

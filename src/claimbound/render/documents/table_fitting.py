"""Fits tables to a printed page, for PDF and Word alike.

Text is measured in DejaVu Sans, which is wider than Arial and than what usually stands in for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from claimbound.diagnostics import printable
from claimbound.render.documents.content import Table
from claimbound.render.documents.fonts import width_in_ems
from claimbound.render.documents.line_breaks import ZERO_WIDTH_SPACE, breakable, widest_whole, words

FONT_SIZE = 8
# The width of the text on a portrait A4 page, in ems of that size, less a margin for error.
_PAGE_EMS = 58.0
_CELL_PADDING = 1.4
_NARROWEST = 2.0
# A column is not made wider than this for the sake of one word, if others need the room.
_WIDEST_UNBROKEN = 12.0
# A page has some 60 lines. What is kept in one piece must be sure to fit, or its end would be lost.
_MOST_LINES_IN_WHOLE_ROW = 12
_MOST_LINES_IN_WHOLE_TABLE = 40


@dataclass(frozen=True)
class FittedRow:
    cells: Sequence[str]
    anchor: str | None
    url: str
    shown_url: str
    lines: int
    """An estimate that errs on the high side."""

    @property
    def runs_on(self) -> bool:
        """Whether it may continue over the page."""
        return self.lines > _MOST_LINES_IN_WHOLE_ROW


@dataclass(frozen=True)
class FittedTable:
    widths: Sequence[float]
    header: FittedRow
    rows: Sequence[FittedRow]

    @property
    def shares(self) -> list[float]:
        """Of the page's width, for each column."""
        return [width / _PAGE_EMS for width in self.widths]

    @property
    def rooms(self) -> list[float]:
        """For the text of each column, in ems."""
        return _rooms(self.widths)

    @property
    def runs_on(self) -> bool:
        # The space between two rows is nearly a line.
        return sum(row.lines + 1 for row in (self.header, *self.rows)) > _MOST_LINES_IN_WHOLE_TABLE


@dataclass(frozen=True)
class _Column:
    """Three widths in ems, padding included."""

    least: float
    """Breaks no number, and no ordinary word."""
    unbroken: float
    """Breaks no word at all."""
    wanted: float
    """Breaks no line."""


def fitted(table: Table, mark: str = ZERO_WIDTH_SPACE) -> Iterator[FittedTable]:
    """The table, or several that each repeat its first column, if it is too wide for the page.

    `mark` is put where a word too long for its column is to break.
    """
    table = replace(
        table,
        header=list(map(printable, table.header)),
        rows=[list(map(printable, row)) for row in table.rows],
    )
    cells = [list(column) for column in zip(table.header, *table.rows, strict=True)]
    if table.urls:
        cells[1] += map(printable, table.urls)
    columns = list(map(_measured, cells))
    for chosen in _groups(columns):
        widths = _widths([columns[index] for index in chosen])
        header = _row([table.header[index] for index in chosen], widths, None, "", mark, bold=True)
        # Anchors and references belong to the part that has the second column.
        part = table if chosen[:2] in ([0], [0, 1]) else Table(table.header, table.rows)
        rows = [
            _row([row[index] for index in chosen], widths, anchor, url, mark, bold=False)
            for row, anchor, url in part.annotated_rows()
        ]
        yield FittedTable(widths, header, rows)


def _measured(cells: Sequence[str]) -> _Column:
    whole = word = line = _NARROWEST
    for text, bold in {(text, row == 0) for row, text in enumerate(cells)}:
        whole = max(whole, widest_whole(text, bold))
        word = max([word, *(width_in_ems(one, bold) for one in words(text))])
        line = max([line, *(width_in_ems(one[:300], bold) for one in text.splitlines())])
    least = max(whole, min(word, _WIDEST_UNBROKEN))
    widths = (least, max(least, word), max(least, word, line))
    return _Column(*(width + _CELL_PADDING for width in widths))


def _groups(columns: Sequence[_Column]) -> Iterator[list[int]]:
    group = [0]
    for index in range(1, len(columns)):
        if len(group) > 1 and sum(columns[one].least for one in [*group, index]) > _PAGE_EMS:
            yield group
            group = [0]
        group.append(index)
    yield group


def _widths(columns: Sequence[_Column]) -> list[float]:
    """What each column wants, or else its longest word and a fair part of what is left."""
    wanted = [column.wanted for column in columns]
    if sum(wanted) <= _PAGE_EMS:
        return wanted
    needed = [column.unbroken for column in columns]
    if sum(needed) > _PAGE_EMS:
        needed = [column.least for column in columns]
    spare = _PAGE_EMS - sum(needed)
    shortfall = [min(want - have, 300) ** 0.7 for want, have in zip(wanted, needed, strict=True)]
    if spare < 0:
        return [have * _PAGE_EMS / sum(needed) for have in needed]
    return [
        have + spare * short / sum(shortfall) for have, short in zip(needed, shortfall, strict=True)
    ]


def _rooms(widths: Sequence[float]) -> list[float]:
    return [width - _CELL_PADDING + 1e-6 for width in widths]  # rounding must not force a break


def _row(
    texts: Sequence[str],
    widths: Sequence[float],
    anchor: str | None,
    url: str,
    mark: str,
    *,
    bold: bool,
) -> FittedRow:
    rooms = _rooms(widths)
    cells = [breakable(text, room, bold, mark) for text, room in zip(texts, rooms, strict=True)]
    lines = [_lines(text, room, bold) for text, room in zip(texts, rooms, strict=True)]
    shown_url = ""
    if url:
        shown_url = breakable(printable(url), rooms[1], mark=mark)
        lines[1] += _lines(url, rooms[1], bold)
    return FittedRow(cells, anchor, url, shown_url, max(lines))


def _lines(text: str, room: float, bold: bool) -> int:
    # Any two wrapped lines in a row hold more than one line's worth.
    widths = (width_in_ems(line, bold) for line in text.splitlines() or [""])
    return sum(1 if width <= room else 1 + int(2 * width / room) for width in widths)

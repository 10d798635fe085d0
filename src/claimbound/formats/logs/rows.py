"""A log's rows, and a fast way through those that are regular."""

from collections.abc import Iterator, Sequence
from itertools import islice

Row = Sequence[str]
Column = Sequence[str]

# Small enough to stay in the processor's cache.
_ROWS_AT_ONCE = 500
_CHARACTERS_AT_ONCE = 16_000


class RowError(ValueError):
    """Rows are numbered as a spreadsheet numbers them."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


class UnquotedRows(Iterator[Row]):
    """Text with no quotation mark, which can simply be split."""

    def __init__(self, text: str, separator: str) -> None:
        self._text, self.separator, self._position = text, separator, 0

    def __next__(self) -> Row:
        lines = self.take(0)
        if lines is None:
            raise StopIteration
        return lines.split(self.separator)

    def take(self, at_least: int) -> str | None:
        """The next whole lines, or None at the end."""
        start = self._position
        if start >= len(self._text):
            return None
        end = self._text.find("\n", start + at_least)
        self._position = len(self._text) if end < 0 else end + 1
        return self._text[start : self._position].removesuffix("\n")


def runs(
    rows: Iterator[Row], width: int
) -> Iterator[tuple[Sequence[Column] | None, Iterator[Row], int]]:
    """Runs of rows: their columns if every row has `width` cells, the rows themselves, and how many."""
    if not isinstance(rows, UnquotedRows):
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            is_regular = set(map(len, some)) == {width}
            yield list(zip(*some, strict=True)) if is_regular else None, iter(some), len(some)
        return
    mark = rows.separator
    while (text := rows.take(_CHARACTERS_AT_ONCE)) is not None:
        # Each line's end becomes a cell of its own, so one split shows whether the rows line up.
        cells, count = text.replace("\n", f"{mark}\n{mark}").split(mark), text.count("\n") + 1
        ends = cells[width :: width + 1]
        is_regular = len(cells) == count * (width + 1) - 1 and ends.count("\n") == count - 1
        columns = [cells[k :: width + 1] for k in range(width)] if is_regular else None
        yield columns, UnquotedRows(text + "\n", mark), count

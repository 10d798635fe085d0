"""Fits tables and long words to a printed page."""

import re

from claimbound.render.content import Table
from claimbound.render.fonts import width_in_ems

# The width of the text on a portrait A4 page, in ems of a table's font.
PAGE_EMS = 58.0
_CELL_PADDING = 1.4
_LONG_WORD = re.compile(r"\S{70,}")
_WIDEST_UNBROKEN = 16.0


def breakable(text: str) -> str:
    """Let a word that is too long for a line break. A SHA-256 is short enough to stay whole."""
    return _LONG_WORD.sub(lambda word: "\u200b".join(word[0]), text)


def column_shares(table: Table) -> list[float]:
    """Each column's share of the page: what it needs, or else its longest word and a fair part."""
    columns = list(zip(table.header, *table.rows, strict=True))

    def width(text: str, row: int) -> float:
        return width_in_ems(text[:300], bold=row == 0) + _CELL_PADDING

    wanted = [max(width(cell, row) for row, cell in enumerate(column)) for column in columns]
    if sum(wanted) <= PAGE_EMS:
        return [ems / PAGE_EMS for ems in wanted]
    least = [
        max(
            (width(word, row) for row, cell in enumerate(column) for word in cell.split()),
            default=2.0,
        )
        for column in columns
    ]
    if sum(least) > PAGE_EMS:
        least = [min(ems, _WIDEST_UNBROKEN) for ems in least]
    spare = max(PAGE_EMS - sum(least), 0.0)
    shortfall = [max(want - have, 0.0) ** 0.7 for want, have in zip(wanted, least, strict=True)]
    ems = [
        have + spare * short / (sum(shortfall) or 1)
        for have, short in zip(least, shortfall, strict=True)
    ]
    return [one / sum(ems) for one in ems]

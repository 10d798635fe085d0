"""Writes content as plain text."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator

from claimbound.diagnostics import one_line, printable
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table


def terminal_width() -> int:
    return min(
        max(shutil.get_terminal_size((100, 24)).columns if sys.stdout.isatty() else 100, 60), 120
    )


def as_text(blocks: Iterable[Block]) -> str:
    width, lines = terminal_width(), []
    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", *_wrapped(block.text, width)]
            lines.append(("=" if block.level == 1 else "-") * min(len(one_line(block.text)), width))
        elif isinstance(block, Paragraph):
            lines += _wrapped(block.text, width)
        elif isinstance(block, Bullets):
            lines += [
                line for item in block.items for line in _wrapped(item, width, "  - ", "    ")
            ]
        elif isinstance(block, Table):
            lines += ["", *_table(block, width), ""]
    kept = [line for index, line in enumerate(lines) if line or (index and lines[index - 1])]
    return printable("\n".join(kept).rstrip())


def _wrapped(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    return textwrap.wrap(
        one_line(text),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _table(table: Table, width: int) -> Iterator[str]:
    rows = [[one_line(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # Wrap the widest column until the table fits, but never so far that numbers would break.
    while sum(widths) + 2 * len(widths) > width and max(widths) > 22:
        widths[widths.index(max(widths))] -= 1
    for index, row in enumerate(rows):
        cells = [[c] if len(c) <= w else _wrapped(c, w) for c, w in zip(row, widths, strict=True)]
        for depth in range(max(map(len, cells))):
            parts = (
                (cell[depth] if depth < len(cell) else "").ljust(size)
                for cell, size in zip(cells, widths, strict=True)
            )
            yield ("  " + "  ".join(parts)).rstrip()
        if index == 0:
            yield "  " + "  ".join("-" * size for size in widths)

"""The account of how a test log was read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from claimbound.diagnostics import Diagnostic

CELL_BREAK = "\0"  # no text that is read can hold this

Part = tuple[str, int | None]
"""A sheet and the position of one column, or None for the whole sheet."""


class Mark(NamedTuple):
    """A column by which a test can be recognised in another log."""

    heading: str
    kind: str
    """Columns of two logs are compared only if they are of one kind."""
    cells: str
    """Joined by CELL_BREAK."""


@dataclass(frozen=True)
class Reading:
    sheet: str | None
    header_row: int
    columns: tuple[tuple[str, str], ...]
    """Each column's name, and what it was taken for."""
    remarks: tuple[str, ...]
    """Rows left out, sheets not read and units converted."""
    warnings: tuple[tuple[Diagnostic, Part | None], ...]
    """Each with the part that it says is unread, since another solution may read that part."""
    marks: tuple[Mark, ...] = field(repr=False)
    results: tuple[float, ...] = field(repr=False)
    """The exposure of each batch. Empty if each row is one demand."""
    failed: tuple[int, ...] = field(repr=False)
    """The positions of the tests or batches that failed."""

"""Writes columns of figures as CSV that a spreadsheet cannot mistake for formulas."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from claimbound.diagnostics import printable


def to_csv(columns: Mapping[str, NDArray[Any] | None]) -> bytes:
    """Only the headings may be users' text. NaN, and a column that is None, are left empty."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(map(_inert, columns))
    length = next(column.size for column in columns.values() if column is not None)
    cells = ([""] * length if column is None else _cells(column) for column in columns.values())
    rows = "\n".join(map(",".join, zip(*cells, strict=True)))
    return f"{header.getvalue()}{rows}\n".encode()


def _inert(text: str) -> str:
    text = " ".join(printable(text).split())
    # Where the separator is a semicolon, a new cell starts after each one.
    pieces = text.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "')[:1] in tuple("=+-@＝＋－＠") else p for p in pieces)


def _cells(column: NDArray[Any]) -> Iterable[str]:
    if column.dtype.kind == "U":
        return column.tolist()  # type: ignore[no-any-return]
    # Writing a number is the slow part, and a parameter's values repeat.
    distinct, positions = np.unique(column, return_inverse=True)
    written = np.array(list(map(repr, distinct.tolist())), object)
    written[np.isnan(distinct)] = ""
    return written[positions].tolist()  # type: ignore[no-any-return]

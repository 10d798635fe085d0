"""Writes columns of figures as CSV that a spreadsheet cannot mistake for formulas."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray
from pydantic_core import to_json

from claimbound.diagnostics import printable

_PUNCTUATION = ((b"],[", b"\n"), (b'"', b""), (b"null", b""), (b"NaN", b""), (b"Infinity", b"inf"))


def to_csv(columns: Mapping[str, NDArray[Any] | None]) -> bytes:
    """Only the headings may be users' text. NaN, and a column that is None, are left empty."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(map(_inert, columns))
    length = next(column.size for column in columns.values() if column is not None)
    cells = ([None] * length if column is None else column.tolist() for column in columns.values())
    # JSON's rows differ from CSV's only in punctuation, and this encoder is ten times faster than repr.
    rows = to_json(list(zip(*cells, strict=True)), inf_nan_mode="constants")[2:-2]
    for in_json, in_csv in _PUNCTUATION:
        rows = rows.replace(in_json, in_csv)
    return header.getvalue().encode() + rows + b"\n"


def _inert(text: str) -> str:
    text = " ".join(printable(text).split())
    # Where the separator is a semicolon, a new cell starts after each one.
    pieces = text.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "')[:1] in tuple("=+-@＝＋－＠") else p for p in pieces)

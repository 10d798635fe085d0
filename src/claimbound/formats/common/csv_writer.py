"""Writes columns of figures as CSV that a spreadsheet cannot mistake for formulas."""

import csv
import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from claimbound.diagnostics import printable

_SAMPLE = 2000


def to_csv(columns: Mapping[str, NDArray[Any] | None]) -> bytes:
    """Only the headings may be users' text. NaN, and a column that is None, are left empty."""
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(map(_inert, columns))
    length = next(column.size for column in columns.values() if column is not None)
    cells = ([b""] * length if column is None else _cells(column) for column in columns.values())
    rows = b"\n".join(map(b",".join, zip(*cells, strict=True)))
    return b"".join([header.getvalue().encode(), rows, b"\n"])


def _cells(column: NDArray[Any]) -> list[bytes]:
    """Words, and the values of a parameter, come again and again, so each is written once."""
    if column.dtype.kind == "U":
        starts = np.flatnonzero(np.append(True, column[1:] != column[:-1]))
        words = np.array([word.encode() for word in column[starts].tolist()], object)
        return words.repeat(np.diff(starts, append=column.size)).tolist()  # type: ignore[no-any-return]
    if len(set(column[:_SAMPLE].tolist())) > _SAMPLE // 2:
        return _numbers(column)
    values, positions = np.unique(column, return_inverse=True)
    return np.array(_numbers(values), object)[positions].tolist()  # type: ignore[no-any-return]


def _numbers(values: NDArray[Any]) -> list[bytes]:
    """This encoder is ten times faster than repr."""
    written = to_json(values.tolist(), inf_nan_mode="constants")[1:-1]
    return written.replace(b"NaN", b"").replace(b"Infinity", b"inf").split(b",")


def _inert(text: str) -> str:
    text = " ".join(printable(text).split())
    # Where the separator is a semicolon, a new cell starts after each one.
    pieces = text.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "')[:1] in tuple("=+-@＝＋－＠") else p for p in pieces)

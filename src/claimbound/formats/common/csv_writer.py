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
    # One join of every cell and comma is several times quicker than a join for each row.
    present = [column for column in columns.values() if column is not None]
    marks = ",".join("#" * (column is not None) for column in columns.values()) + "\n"
    row = [piece for mark in marks.split("#") for piece in (mark, "")][:-1]
    pieces = row * length
    for k, column in enumerate(present):
        pieces[2 * k + 1 :: len(row)] = _cells(column)
    return (header.getvalue() + "".join(pieces)).encode()


def _cells(column: NDArray[Any]) -> list[str]:
    """Words, and the values of a parameter, come again and again, so each is written once."""
    if column.dtype.kind == "U":
        starts = np.flatnonzero(np.append(True, column[1:] != column[:-1]))
        words = np.array(column[starts].tolist(), object)
        return words.repeat(np.diff(starts, append=column.size)).tolist()  # type: ignore[no-any-return]
    if len(set(column[:_SAMPLE].tolist())) > _SAMPLE // 2:
        return _numbers(column)
    values, positions = np.unique(column, return_inverse=True)
    return np.array(_numbers(values), object)[positions].tolist()  # type: ignore[no-any-return]


def _numbers(values: NDArray[Any]) -> list[str]:
    """This encoder is ten times faster than repr."""
    written = to_json(values.tolist(), inf_nan_mode="constants")[1:-1].decode()
    if not np.isfinite(values).all():
        written = written.replace("NaN", "").replace("Infinity", "inf")
    return written.split(",")


def _inert(text: str) -> str:
    text = " ".join(printable(text).split())
    # Where the separator is a semicolon, a new cell starts after each one.
    pieces = text.split(";")
    return ";".join(f"'{p}" if p.lstrip(' "')[:1] in tuple("=+-@＝＋－＠") else p for p in pieces)

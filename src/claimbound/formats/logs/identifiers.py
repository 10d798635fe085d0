"""Finds a repeated test id among millions, without holding a set of them all."""

from collections.abc import Iterable

import numpy as np

_JOIN = "\0"  # no text that is read can hold this


class Identifiers:
    def __init__(self) -> None:
        self._runs: list[tuple[int, str]] = []
        self._hashes = bytearray()

    def add(self, first_row: int, cells: Iterable[str]) -> bool:
        """Record the ids of consecutive rows, unless one is blank."""
        joined = _JOIN.join(cells)
        names = _names(joined)
        if not all(names):
            return False
        self._runs.append((first_row, joined))
        self._hashes += np.fromiter(map(hash, names), np.int64, len(names)).data
        return True

    def first_repeat(self) -> tuple[int, int, str] | None:
        """The row that repeats an id, the row that had it first, and the id."""
        hashes = np.frombuffer(self._hashes, np.int64)
        hashes.sort()
        if (hashes[1:] != hashes[:-1]).all():
            return None
        rows: dict[str, int] = {}
        for first_row, joined in self._runs:
            for row, name in enumerate(_names(joined), first_row):
                if rows.setdefault(name, row) != row:
                    return row, rows[name], joined.split(_JOIN)[row - first_row].strip()
        return None


def _names(joined: str) -> list[str]:
    names = joined.casefold().split(_JOIN)
    has_spaces = len(joined.split(maxsplit=1)) != 1 or joined != joined.strip()
    return list(map(str.strip, names)) if has_spaces else names

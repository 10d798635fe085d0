"""Spots batch rows that would count tests more than once."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from claimbound.formats.logs.rows import RowError

_WORDS = r"\b(sub-?)?(totals?|sum|summe|overall|summary|gesamt)\b"
# "A Total" and "Overall verdict:" are labels of totals. "Total loss of feedwater" is a test.
_LABEL = re.compile(rf"({_WORDS}|^all)( (verdict|result|tests|demands|hours))?\W*$", re.IGNORECASE)
_MENTION = re.compile(rf"{_WORDS}|\ball\b", re.IGNORECASE)


class Batch(NamedTuple):
    row: int
    exposure: float
    label: str | None
    """The cells that are not counts, or nothing if the first of them is blank."""


def is_total_label(cell: str) -> bool:
    return bool(_LABEL.search(cell[-100:]))


def may_hold_a_total_label(lower_case_text: str) -> bool:
    return any(word in lower_case_text for word in ("total", "sum", "all", "gesamt"))


def total_error(row: int) -> RowError:
    return RowError(
        row,
        "this looks like a total, which would count tests twice. If so remove it, and if not relabel it.",
    )


def check_for_totals(batches: Sequence[Batch]) -> None:
    """A row that is labelled oddly, or not at all, and equals the sum of its neighbours."""
    ends = [round(total, 6) for total in accumulate((b.exposure for b in batches), initial=0.0)]
    boundaries, has_labels = set(ends), any(batch.label for batch in batches)
    for index, (row, exposure, label) in enumerate(batches):
        if not exposure:
            continue
        if not has_labels:
            at_an_end = index in (0, len(batches) - 1) and len(batches) > 2
            is_total = at_an_end and round(ends[-1] - 2 * exposure, 6) == 0
        else:
            sums = {round(ends[index] - exposure, 6), round(ends[index + 1] + exposure, 6)}
            is_total = (not label or bool(_MENTION.search(label))) and not boundaries.isdisjoint(
                sums
            )
        if is_total:
            raise total_error(row)

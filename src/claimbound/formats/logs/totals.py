"""Finds the batches that are totals of others, by their values and whatever their labels."""

import math
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import accumulate
from typing import Literal, NamedTuple

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.body import Body, Column

# Among multiples of 100, a sum of 300 is soon met by chance, but one of 2,000 is not.
_TELLING_MULTIPLE = 20
_UNMISTAKABLE_MULTIPLE = 100
_NO_BATCH = re.compile(
    r"(?i)\b(target|plan(ned)?|forecast|budget|required|remaining|previous|prior|corrected|copy)\b"
)


class Label(Enum):
    """The less a row looks like a batch, the less of a coincidence is needed to doubt it."""

    IN_SERIES = auto()
    UNTELLING = auto()
    ODD = auto()
    TOTAL = auto()


class Total(NamedTuple):
    position: int
    is_certain: bool
    """It is labelled as a total, and both its exposure and its failures are those of other rows."""
    parts: int
    """How many rows it adds up, or 0 if it fits none exactly."""
    is_slight: bool = False
    """It fits none, and may well be a batch."""


class _Match(NamedTuple):
    """Rows whose exposures add up to that of another."""

    parts: int
    agrees: bool
    """So do their failures."""
    is_adjacent: bool
    is_whole: bool
    """They start at one end of the log, and the other row is at the other."""
    opens_block: bool
    follows_total: bool


def find_totals(body: Body, exposures: Sequence[float], failures: Sequence[int]) -> list[Total]:
    labels = _labels(body)
    search = _Search(body, labels, exposures, failures)
    found: dict[int, Total] = {}
    # A total stands below its parts, or above them, and a grand total shows once subtotals are gone.
    for step in (1, -1, 1):
        order = [k for k in range(body.size)[::step] if k not in found]
        found |= {total.position: total for total in search.after_their_parts(order)}
    for look in (search.elsewhere, search.nearly_the_rest):
        rest = [k for k in range(body.size) if k not in found]
        found |= {total.position: total for total in look(rest)}
    return sorted(found.values())


class _Search:
    def __init__(
        self,
        body: Body,
        labels: Sequence[Label],
        exposures: Sequence[float],
        failures: Sequence[int],
    ) -> None:
        self._body, self._labels, self._exposures, self._failures = (
            body,
            labels,
            exposures,
            failures,
        )
        self._step = math.gcd(*(round(exposure * 100) for exposure in exposures)) / 100

    def _slack(self, exposure: float) -> float:
        """Hours are rounded row by row, and their total may be rounded further."""
        if self._body.layout.hours is None:
            return 0.0
        return (
            min(
                1.0 if exposure.is_integer() else 0.15,
                exposure * (0.01 if self._step >= 1 else 0.04),
            )
            + 1e-9
        )

    def after_their_parts(self, order: Sequence[int]) -> Iterator[Total]:
        ends, failed, block = [0.0], [0], 0
        for k in order:
            exposure, count = self._exposures[k], len(ends) - 1
            slack = self._slack(exposure)
            # The rows just before it, or the first rows, if more were added after it was typed.
            spans = (
                (block, count),
                (bisect_left(ends, ends[-1] - exposure - slack), count),
                (0, bisect_left(ends, exposure - slack)),
            )
            matches = [
                _Match(
                    parts=last - first,
                    agrees=failed[last] - failed[first] == self._failures[k],
                    is_adjacent=last == count,
                    is_whole=first == 0 and k == order[-1],
                    opens_block=first in (0, 1, block),
                    follows_total=first == block > 0,
                )
                for first, last in spans
                if exposure
                and first < last <= count
                and abs(ends[last] - ends[first] - exposure) <= slack
            ]
            if match := next((m for m in matches if self._convinces(k, m)), None):
                block = count
                is_labelled = self._labels[k] is Label.TOTAL
                yield Total(k, is_labelled and match.agrees and match.is_adjacent, match.parts)
            else:
                ends.append(ends[-1] + exposure)
                failed.append(failed[-1] + self._failures[k])

    def _convinces(self, k: int, match: _Match) -> bool:
        label, multiple = self._labels[k], self._exposures[k] / (self._step or 1)
        if label is Label.TOTAL:
            return match.agrees or match.parts > 1
        if label is Label.ODD:
            return match.parts > 1 or (match.agrees and match.opens_block and self._is_unnamed(k))
        if not (match.agrees and match.parts > 1):
            return False
        if label is Label.IN_SERIES:
            return match.is_whole and match.is_adjacent and multiple >= _UNMISTAKABLE_MULTIPLE
        is_telling = multiple >= _TELLING_MULTIPLE
        if not match.is_adjacent:
            return match.is_whole and is_telling
        return (
            match.is_whole
            or match.follows_total
            or (match.opens_block and (is_telling or match.parts > 3))
        )

    def nearly_the_rest(self, rest: Sequence[int]) -> Iterator[Total]:
        """A first or last row that was the sum of the others before one of them was changed."""
        for k in (rest[0], rest[-1]) if len(rest) > 3 else ():
            others = [self._exposures[n] for n in rest if n != k]
            exposure, whole = self._exposures[k], math.fsum(others)
            is_near = 1.5 * max(others) < exposure and 0.85 * whole <= exposure <= 1.05 * whole
            if is_near and self._labels[k] is Label.UNTELLING:
                yield Total(k, False, 0)

    def _is_unnamed(self, k: int) -> bool:
        cells = [column.cells[k] for column in self._body.others]
        return not any(cells) or any(map(looks.mentions_a_summary, cells))

    def elsewhere(self, rest: Sequence[int]) -> Iterator[Total]:
        """Totals of scattered rows, and totals that no longer add up."""
        odd = [k for k in rest if self._labels[k] in (Label.ODD, Label.TOTAL)]
        if not odd:
            return
        batches = [k for k in rest if self._labels[k] not in (Label.ODD, Label.TOTAL)]
        groups = self._group_sums(batches)
        sizes = [self._exposures[k] for k in batches]
        before = [0.0, *accumulate(sizes)]
        whole, largest = before[-1], max(sizes, default=0.0)
        for k in odd:
            exposure, place = self._exposures[k], bisect_left(batches, k)
            parts = groups.get((round(exposure, 6), self._failures[k]), 0)
            cells = [column.cells[k] for column in self._body.others]
            is_large = len(sizes) > 1 and exposure > 1.2 * largest
            is_named = any(map(looks.mentions_a_summary, cells))
            is_outside = place in (0, len(sizes))
            is_stale = (
                is_large
                and is_outside
                and 0.5 * whole <= exposure <= (1.5 if place else 1.1) * whole
            )
            is_stale |= (
                place > 1
                and 0.9 <= exposure / (before[place] or 1) <= 1.05
                and exposure > 1.2 * max(sizes[:place])
            )
            is_mean = place == len(sizes) > 1 and abs(exposure - whole / place) <= 0.5
            if self._labels[k] is Label.TOTAL:
                yield Total(k, parts > 0, parts)
            elif parts > 1 or is_stale or (is_outside and is_named):
                yield Total(k, False, parts)
            elif (
                (is_large and is_outside)
                or (is_mean and min(sizes) < exposure < largest and exposure % 50)
                or looks.mentions_a_summary(cells[0])
                or _NO_BATCH.search(cells[0])
            ):
                yield Total(k, False, 0, is_slight=True)

    def _group_sums(self, batches: Sequence[int]) -> dict[tuple[float, int], int]:
        groups: dict[tuple[int, str], list[int]] = defaultdict(list)
        for column in self._body.others:
            for k in batches:
                groups[column.position, column.cells[k]].append(k)
        return {
            (
                round(math.fsum(self._exposures[k] for k in group), 6),
                sum(self._failures[k] for k in group),
            ): len(group)
            for group in (*groups.values(), batches)
            if len(group) > 1
        }


def _labels(body: Body) -> list[Label]:
    columns = [column for column in body.others if column.shapes]
    named = [column for column in columns if column.kind != "number"]
    # A total may be numbered like any other row, so names count for more than numbers.
    has_names = any(
        c.kind == "words" and len(c.values) == body.size and c.position < 3 for c in named
    )
    votes = [list(_votes(column)) for column in (named if has_names else columns)]
    labels = []
    for k in range(body.size):
        row = {column[k] for column in votes}
        cells = [column.cells[k] for column in named]
        first, says_total = next(filter(None, cells), ""), any(map(looks.is_total_label, cells))
        # "B2, Total" may be a batch of total strokes, where "A, Total" is rig A's total.
        if looks.is_total_label(first) or (says_total and "continues" not in row):
            labels.append(Label.TOTAL)
        elif "breaks" in row or says_total or looks.mentions_a_summary(first):
            labels.append(Label.ODD)
        elif "differs" in row:
            labels.append(Label.UNTELLING if "continues" in row else Label.ODD)
        else:
            labels.append(Label.IN_SERIES if "continues" in row else Label.UNTELLING)
    return labels


def _votes(column: Column) -> Iterable[Literal["continues", "breaks", "differs"] | None]:
    """Whether each cell continues the column's series, breaks it, or only differs from the usual."""
    shape_of = {value: looks.shape(value) for value in column.values}
    shapes, repeats = Counter(shape_of[cell] for cell in column.cells), Counter(column.cells)
    size, blanks = len(column.cells), shapes.pop("", 0)
    usual, count = shapes.most_common(1)[0]
    is_series = 2 * count >= size and count > 1 and any(mark in usual for mark in "9MA")
    # Rigs recur, unlike ids. Dates may recur too, but are a series all the same.
    names_rows = looks.is_date(usual) or sum(shape_of[v] == usual for v in repeats) == count
    if column.kind == "number":  # a measurement names nothing, and a total may have one too
        numbers = [int(cell) for cell in column.cells if cell.isdecimal() and len(cell) < 19]
        is_series = is_series and len(numbers) > 1 and abs(numbers[-1] - numbers[0]) <= size
    is_filled = 2 * blanks <= size and column.position < 3 and not looks.is_notes(column.heading)
    recurring = sum(n > 1 for n in repeats.values())
    is_one_recurring = (
        column.position == 0 and column.kind == "words" and recurring == 1 and len(repeats) > 4
    )
    for cell in column.cells:
        if is_series and names_rows and shape_of[cell] != usual:
            yield "breaks"
        elif not cell:
            yield "differs" if is_filled else None
        elif not is_series:  # among names that are each used once, that of a subtotal recurs
            yield "differs" if repeats[cell] > 1 and is_one_recurring else None
        elif shape_of[cell] != usual:
            yield "differs" if repeats[cell] == 1 else None
        else:
            is_one_of_many_a_day = names_rows and len(repeats) < size - 1
            yield "continues" if repeats[cell] == 1 or is_one_of_many_a_day else None

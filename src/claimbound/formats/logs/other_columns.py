"""Accounts for each column that is not counted. One that could hold a count or an outcome is flagged."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from claimbound.case.number_reading import NumberError, read_number
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs import headings
from claimbound.formats.logs.body import Body, Column

_VERDICT = re.compile(
    r"\b(results?|outcomes?|verdict|status|actual|observed|ergebnis|r[ée]sultat|resultado|esito)\b"
)
_SUCCESS = re.compile(
    r"\b(pass\w*|success\w*|ok|valid|executed|completed?|tripped|correct|yield)\b"
)
_COUNT_WITH_WORDS = re.compile(
    r"[~<>≥x]?\d+(?![\d.,:/-]*\d)(\W|x\b|$)|(one|two|three|four|five|six|several)\b"
)
_YES = frozenset((*looks.YES, "x", "ja", "oui", "si", "sí", "t", "wahr"))
_NO = frozenset((*looks.NO, "nein", "non", "f", "falsch"))
_GOOD = looks.PASSES | {
    "good",
    "done",
    "complete",
    "completed",
    "valid",
    "i.o.",
    "io",
    "bestanden",
    "green",
}
_NEGATION = re.compile(r"(?:not |no |non[ -]?|nicht |niet |pas |un|in(?=.{5}))(.{2,})")
_BARE_COUNT = re.compile(r"[1-9]\d{0,2}( ?[(\[*].*)?")
_INJECTED = ("fault", "inject", "failure mode", "failure type")


class Finding(NamedTuple):
    role: str
    position: int | None = None
    """That of a cell which could change the count."""


class OtherColumns:
    def __init__(
        self, body: Body, kept: Sequence[int], exposures: Sequence[float], failures: Sequence[int]
    ) -> None:
        """With one demand a row, `exposures` and `failures` are empty."""
        self._body, self._kept, self._exposures = body, kept, exposures
        self._failures = Counter(dict(enumerate(failures))) if failures else Counter(body.failed)

    @cached_property
    def _clean(self) -> list[int]:
        return [k for k in self._kept if not self._failures[k]]

    def judge(self, column: Column) -> Finding:
        if column.is_ignored:
            return Finding("not read, as `ignore` says")
        heading = " ".join(looks.words(column.heading))
        if column.position == self._body.layout.id:
            return Finding("the id of each row")
        if column.kind in ("date", "moment") and not looks.is_about_failures(heading):
            return Finding("dates or times, not counted")
        if not (column.shapes and self._kept):
            return Finding("empty")
        if (k := self._first(column, looks.is_error, self._kept)) is not None:
            return Finding("formulas with no result", k)
        return (
            self._as_outcomes(column, heading)
            or self._as_numbers(column, heading)
            or Finding("names or notes, not counted")
        )

    def _first(
        self, column: Column, test: Callable[[str], object], among: Sequence[int] | None = None
    ) -> int | None:
        """The first such cell, by default among the rows where no failure is counted."""
        if found := set(filter(test, column.values)):
            return next(
                (k for k in (self._clean if among is None else among) if column.cells[k] in found),
                None,
            )
        return None

    def _as_outcomes(self, column: Column, heading: str) -> Finding | None:
        if column.kind == "words":
            # A scenario may be named "Timeout".
            is_name = headings.is_label(column.heading) and not looks.is_about_failures(heading)
            test = looks.says_failed if is_name else looks.says_trouble
            if (k := self._first(column, test)) is not None:
                return Finding("outcomes", k)
            notes = () if is_name else column.values
            stated = {value: n for value in notes if (n := looks.stated_failures(value))}
            for k in self._kept if stated else ():
                if stated.get(column.cells[k], 0) > self._failures[k]:
                    return Finding("counts", k)
        if column.kind == "number":
            is_flag = _SUCCESS.search(heading) and column.values <= {"0", "1"}
            if self._exposures or not is_flag:
                return None
        elif len(column.values) > 50 and not looks.is_about_failures(heading):
            return None
        odd = self._odd_words(column, heading)
        k = self._first(column, lambda value: value.casefold() in odd)
        return None if k is None else Finding("outcomes", k)

    def _odd_words(self, column: Column, heading: str) -> set[str]:
        """The words that may tell of a failure on a row where none is counted."""
        values = {value.casefold() for value in column.values}
        clean = Counter(column.cells[k].casefold() for k in self._clean)
        filled = {value for value in clean if not looks.is_nothing(value)}
        usual = clean.most_common(1)[0][0] if clean else ""
        is_about_success = _SUCCESS.search(heading)
        if looks.is_about_failures(heading) and not is_about_success:
            # An injected fault is named on every row. A failure is remarked on a few.
            is_scenario = filled == clean.keys() and heading.startswith(_INJECTED)
            return set() if is_scenario else filled - _NO - _GOOD
        if headings.is_label(column.heading) or "expected" in heading:
            return set()
        if values <= _YES | _NO | {"", "p", "-"}:
            return (is_about_success and clean.keys() & _NO) or clean.keys() - {usual}
        if looks.is_notes(heading):
            return set()
        if _VERDICT.search(heading) or self._is_mostly_good(column):
            return filled - (values & _GOOD or {usual})
        return {v for v in filled if (negated := _NEGATION.fullmatch(v)) and negated[1] in values}

    @staticmethod
    def _is_mostly_good(column: Column) -> bool:
        good = {value for value in column.values if value.casefold() in _GOOD}
        return bool(good) and 2 * sum(map(column.cells.count, good)) >= len(column.cells)

    def _as_numbers(self, column: Column, heading: str) -> Finding | None:
        may_be_quiet = not looks.is_about_failures(heading)
        if may_be_quiet and headings.is_surely_no_count(column.heading):
            return Finding("labels or measurements, not counted")
        is_quiet = may_be_quiet and headings.is_likely_no_count(column.heading)
        if column.kind != "number":
            return None if is_quiet else self._as_counts_in_words(column, heading)
        value_of = {value: _number(value) for value in column.values}
        numbers = [value_of[column.cells[k]] for k in self._kept]
        # Whatever its heading, a column that is mostly zeros looks like a count of rare events.
        if is_quiet and 2 * [column.cells[k] for k in self._kept].count("0") < len(numbers):
            return Finding("labels or measurements, not counted")
        if any("%" in value for value in column.values) or not all(map(float.is_integer, numbers)):
            return self._as_fractions(column, heading, numbers)
        if role := self._understood(column, heading, numbers):
            return Finding(f"{role}, not counted")
        shown = [k for k, number in zip(self._kept, numbers, strict=True) if number]
        return Finding(
            "counts", next((k for k in shown if not self._failures[k]), (shown or self._kept)[0])
        )

    def _as_counts_in_words(self, column: Column, heading: str) -> Finding | None:
        """Such as "2 (see NCR)". Among notes, "2 operators present" is none."""
        filled = [value for value in column.values if not looks.is_nothing(value)]
        are_counts = not looks.is_notes(heading) and 2 * sum(
            map(_starts_with_a_count, filled)
        ) >= len(filled)
        test = _starts_with_a_count if are_counts else _BARE_COUNT.fullmatch
        k = self._first(column, test, self._kept if self._exposures else None)
        return None if k is None else Finding("counts", k)

    def _as_fractions(self, column: Column, heading: str, numbers: Sequence[float]) -> Finding:
        """A rate of failure or of success must not tell of a failure where none is counted."""
        is_rate = "%" in column.heading or re.search(r"\b(rate|ratio|percent\w*|yield)\b", heading)
        perfect = (
            (0,)
            if looks.is_about_failures(heading)
            else (1, 100)
            if _SUCCESS.search(heading)
            else ()
        )
        for k, number in zip(self._kept, numbers, strict=True):
            if (
                perfect
                and (is_rate or "fail" in heading)
                and column.cells[k]
                and number not in perfect
                and not self._failures[k]
            ):
                return Finding("outcomes", k)
        return Finding("measurements, not counted")

    def _understood(self, column: Column, heading: str, numbers: list[float]) -> str | None:
        """What a column of whole numbers is, if its values show that it cannot change the count."""
        failures = [self._failures[k] for k in self._kept]
        exposures = (
            [self._exposures[k] for k in self._kept] if self._exposures else [1.0] * len(numbers)
        )
        is_about_failures, is_about_success = (
            looks.is_about_failures(heading),
            _SUCCESS.search(heading),
        )
        if (
            numbers == [e - f for e, f in zip(exposures, failures, strict=True)]
            and not is_about_failures
        ):
            return "the passes"
        if "%" in column.heading or heading.endswith(" rate"):
            return (
                "percentages"
                if self._as_fractions(column, heading, numbers).position is None
                else None
            )
        if not any(numbers):
            return None if is_about_success else "zeros"
        if not self._exposures and all(f or not n for n, f in zip(numbers, failures, strict=True)):
            return "details of the failures"
        is_telling = (len(numbers) > 2 and numbers != failures) or re.search("cum|total", heading)
        if numbers == list(accumulate(failures)) and is_telling:
            return "a running total of the failures"
        if is_about_failures:
            return None
        if numbers in (exposures, list(accumulate(exposures))):
            return "the exposure again, or its running total"
        if is_index(numbers, least=2 if column.position == 0 and numbers[0] else 5):
            return "an index"
        if self._exposures and self._body.layout.hours is None:
            return (
                "more than the demands"
                if all(n >= e for n, e in zip(numbers, exposures, strict=True))
                else None
            )
        return "serial numbers or times" if min(numbers) >= 100_000 else None


def is_index(numbers: Sequence[float], least: int) -> bool:
    return len(numbers) >= least and {b - a for a, b in pairwise(numbers)} <= {1}


def _starts_with_a_count(value: str) -> bool:
    text = value.casefold()
    is_zero = re.match(r"0(\D|$)", text)
    is_other = looks.is_date(looks.shape(text)) or headings.has_unit(text)
    return bool(_COUNT_WITH_WORDS.match(text)) and not (is_zero or is_other)


def _number(value: str) -> float:
    """The size of a value. Blanks are nothing, and 1,200 and 1.200 may both be whole."""
    text = value.lstrip("-−+").rstrip("% ")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d00", text):
        text = text.replace(".", "")
    try:
        return 0.0 if looks.is_nothing(text) else read_number(text, "hours")
    except NumberError:
        return 0.5  # no count, whatever it is

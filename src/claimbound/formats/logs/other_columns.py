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
from claimbound.formats.logs.columns import is_exposure, unit_in

_VERDICT = re.compile(rf"\b({looks.VERDICT_WORDS}|status|actual|observed)\b")
_SUCCESS = re.compile(
    r"\b(pass\w*|success\w*|ok|valid|executed|completed?|tripped|correct|yield)\b"
)
_COUNT_WITH_WORDS = re.compile(
    r"[~<>≥x]?\d+(?![\d.,:/-]*\d)(\W|x\b|$)|(one|two|three|four|five|six|several)\b"
)
_YES = frozenset((*looks.YES, "x", "ja", "oui", "si", "sí", "t", "wahr"))
_NO = frozenset((*looks.NO, "nein", "non", "f", "falsch"))
_GOOD = looks.PASSES.union(
    looks.listed(
        "good, done, complete, completed, valid, green, i.o., io, bestanden, conforme, réussi, correcto,"
        " aprobado, superato, aprovado, geslaagd, goed, godkänd, godkendt, godkjent, 合格, 通过, 正常"
    )
)
_NEGATION = re.compile(r"(?:not |no |non[ -]?|nicht |niet |pas |не ?|不|未|un|in(?=.{5}))(.{2,})")
_ALL_THE_DEMANDS = re.compile(
    r"\b(plan\w*|target|required|scheduled|expected|total|size|done|performed|attempt\w*|tested"
    r"|cycles|strokes|operations|samples|cum\w*|good|bestanden|soll|réussis?)\b"
)
_CHANNEL = re.compile(r"\b(channel|ch|train|division|loop)$")
_RATIO = re.compile(r"(?!0\d)\d{1,9} ?/ ?(?!0|(19|20)\d\d)\d{1,9}")
_NAMED_COUNT = re.compile(
    r"([^\W\d]{2,}) ?[:=] ?[1-9]\d{0,2}(?![.,:/-]?\d| ?[%°]| ?[^\W\d]+\b(?![:=]))"
)
_BARE_COUNT = re.compile(r"[1-9]\d{0,2}( ?[(\[*].*)?")
_INJECTED = ("fault", "failure mode", "failure type")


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
        if (k := self._first_ratio(column, heading)) is not None:
            return Finding("counts", k)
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

    def _first_ratio(self, column: Column, heading: str) -> int | None:
        """Such as 1/2, which looks like a date. But a date comes first, or is headed as one."""
        has_ratios = column.shapes & {"9/9", "9 / 9"}
        if not (has_ratios and column.position) or headings.is_likely_no_count(column.heading):
            return None
        is_rare = any(looks.is_nothing(value.partition("/")[0]) for value in column.values)
        if not (is_rare or self._exposures or _SUCCESS.search(heading)):
            return None  # a size or a page

        def is_telling(value: str) -> bool:
            some, _, whole = value.replace(" ", "").partition("/")
            harmless = whole if _SUCCESS.search(heading) else "0"
            return bool(_RATIO.fullmatch(value)) and some != harmless

        return self._first(column, is_telling)

    def _as_outcomes(self, column: Column, heading: str) -> Finding | None:
        if column.kind == "words" and (expected := self._expectations(heading)):
            cells = zip(column.cells, expected, strict=True)
            agrees = [seen.casefold() == wanted.casefold() for seen, wanted in cells]
            if 2 * sum(agrees) > len(agrees):
                k = next((k for k in self._clean if not agrees[k]), None)
                return Finding("as expected, not counted" if k is None else "outcomes", k)
        if column.kind == "words":
            # A scenario may be named "Timeout".
            is_name = _names_the_test(column, heading) and not looks.is_about_failures(heading)
            is_scenario = is_name or ("description" in heading and "" not in column.values)
            test = looks.says_failed if is_scenario else looks.says_trouble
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

    def _expectations(self, heading: str) -> list[str] | None:
        """The cells of "Expected", if this column is "Actual"."""
        others = self._body.others if re.search("actual|observed", heading) else ()
        return next((c.cells for c in others if "expected" in c.heading.casefold()), None)

    def _odd_words(self, column: Column, heading: str) -> set[str]:
        """The words that may tell of a failure on a row where none is counted."""
        values = {value.casefold() for value in column.values}
        clean = Counter(column.cells[k].casefold() for k in self._clean)
        filled = {value for value in clean if not looks.is_nothing(value)}
        usual = clean.most_common(1)[0][0] if clean else ""
        is_about_success = _SUCCESS.search(heading)
        if looks.is_about_failures(heading) and not is_about_success:
            # An injected fault is named on every row. A failure is remarked on a few.
            is_scenario = "inject" in heading or (
                filled == clean.keys() and heading.startswith(_INJECTED)
            )
            return set() if is_scenario else filled - _NO - _GOOD
        if _names_the_test(column, heading):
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
        # Beside outcomes, "Tests" may say how many a row stands for.
        is_size = is_exposure(column.heading) and (self._exposures or unit_in(column.heading))
        if may_be_quiet and (is_size or headings.is_surely_no_count(column.heading)):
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
        if k is None and not looks.is_notes(heading) and "0" in column.values:
            k = self._first(column, set(filled).__contains__)  # words where a number belongs
        if k is None and len(filled) < len(column.values):  # settings are given on every row
            k = self._first(column, _names_a_count)
        return None if k is None else Finding("counts", k)

    def _as_fractions(self, column: Column, heading: str, numbers: Sequence[float]) -> Finding:
        """A rate of failure or of success must not tell of a failure where none is counted."""
        is_rate = "%" in column.heading or re.search(r"\b(rate|ratio|percent\w*|yield)\b", heading)
        is_deviation = heading == "error" and not self._exposures  # that of one measurement
        perfect = (
            (0,)
            if looks.is_about_failures(heading) and not is_deviation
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
        is_about_failures = looks.is_about_failures(heading)
        is_about_success = _SUCCESS.search(heading)
        counts_demands = bool(self._exposures) and self._body.layout.hours is None
        # If every demand was skipped, or failed in another way, the values are just the same.
        if counts_demands and numbers == exposures:
            is_known = is_about_success or _ALL_THE_DEMANDS.search(heading)
            return "the demands again" if is_known and not is_about_failures else None
        passes = [e - f for e, f in zip(exposures, failures, strict=True)]
        if numbers == passes and not is_about_failures:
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
        if counts_demands:
            is_more = all(n >= e for n, e in zip(numbers, exposures, strict=True))
            return "more than the demands" if is_more else None
        if self._exposures and all(1980 <= number <= 2100 for number in numbers):
            return "years"
        return "serial numbers or times" if min(numbers) >= 100_000 else None


def is_index(numbers: Sequence[float], least: int) -> bool:
    return len(numbers) >= least and {b - a for a, b in pairwise(numbers)} <= {1}


def _names_the_test(column: Column, heading: str) -> bool:
    """A column such as "Backup channel" may name a channel, or give its outcome."""
    is_label = headings.is_label(column.heading) and not _CHANNEL.search(heading)
    return is_label or "expected" in heading


def _names_a_count(value: str) -> bool:
    """As "see NCR: 2" may, and "rig: 2" does not."""
    names = _NAMED_COUNT.findall(value.casefold())
    return not all(headings.is_likely_no_count(n) or _ALL_THE_DEMANDS.match(n) for n in names)


def _starts_with_a_count(value: str) -> bool:
    text = value.casefold()
    is_zero = re.match(r"0(\D|$)", text)
    is_date = looks.is_date(looks.shape(text)) or re.search(r"\w (19|20)\d\d$", text)
    is_other = is_date or headings.has_unit(text)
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

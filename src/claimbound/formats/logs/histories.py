"""Reads a log of the times between failures, or of the times of failure.

Read as gaps, times of failure would look like splendid growth. So would a sorted or reversed log.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from claimbound.case.growth_beliefs import MAX_FAILURES, GrowthBelief, History, LoggedGrowth, Times
from claimbound.case.number_reading import Kind, NumberError, read_number
from claimbound.case.time_units import CALENDAR_PLURALS, CALENDAR_SPELT, HOURS_IN
from claimbound.diagnostics import CaseError, Diagnostic, did_you_mean, refusal
from claimbound.formats.common.files import digest, read_bytes, shown_path
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.calendar_units import calendar_unit
from claimbound.formats.logs.columns import unit_in
from claimbound.formats.logs.headings import is_label
from claimbound.formats.logs.rows import RowError
from claimbound.formats.logs.small_tables import Column, is_number, read_columns

_KINDS: dict[Times, re.Pattern[str]] = {
    "between": re.compile(
        r"\b(since|from|after) (the )?(last|previous|prior|preceding)"
        r"(( \w+)? (failure|fix|fault|crash|incident|error|one)\b| in\b| \w{1,3}$|$)"
        r"|\b(between|inter ?(failure|arrival)|tbf|gaps?|intervals?|to next)\b|^if\b"
    ),
    "cumulative": re.compile(
        r"\b(cum|cumulative|accumulated|total|(since|from) (the )?(start|beginning)"
        r"|(of|at) (each |the )?failures?|(?<!inter )failure times?)\b|^ft\b"
    ),
}
_COUNTED = dict.fromkeys(("demands", "tests", "test cases", "runs", "trials"), "demands")
_COUNTED |= {word: word for word in ("cycles", "transactions", "miles", "km", "operations")}
_SCALED = re.compile(
    r"\d|\b(tens|tenths|(hundred|thousand|million)(s|ths)?|k|kilo|milli|micro|nano|half|quarter"
    r"|working|business)\b"
)
_REPAIR = re.compile(
    r"\b(repair\w*|down ?time|outage|(to|and) (fix|restore)|fixed|closed|resolved)\b"
)
_DERIVED = re.compile(r"\b(mean|average|mtbf|mttf|ln|log10)\b")
_COUNT = re.compile(r"\b(failures|faults|crashes|bugs|defects|errors|incidents|count|number)\b")
_FAILURE_NUMBER = re.compile(r"failure( (no|nr|num|number))?|fn")
_DAY_FORMATS = (
    "%Y %m %d",
    "%d %m %Y",
    "%m %d %Y",
    "%d %m %y",
    "%m %d %y",
    "%d %b %Y",
    "%d %b %y",
    "%d %B %Y",
    "%b %d %Y",
    "%B %d %Y",
)
_NO_FAILURE = re.compile(
    r"(no|not|without) (a )?(fail\w*|event)( yet| so far)?|failure.free|(right.)?censored"
    r"|surviv(ed|al)|still running|test (end|ended|stop|stopped)|end of (test\w*|observation|log)( period)?"
)
# Outside a column of outcomes, these may describe a failure.
_ENDED = re.compile(r"suspen(ded|sion)|running|end|ended|stop|stopped|end of \w+")
_OUTCOME = re.compile(
    rf"\b({looks.VERDICT_WORDS}|status|event|fail(s|ed|ures?)?|faults?|type|crashes|bugs|defects|errors|incidents)\b"
)
_ONLY_OUTCOME = re.compile(rf"{looks.VERDICT_WORDS}|status|event( type)?|type|failed|failure")
_REVERSED = re.compile(r"\b(censor|suspen|surviv|pass|success|no fail)")
_ASK = "Say which: `between` failures, or `cumulative`, with --times or a belief's `times`."


@dataclass(frozen=True)
class LoggedHistory:
    unit: str | None
    gaps: tuple[float, ...]
    last_spell: float
    sha256: str
    doubts: tuple[Diagnostic, ...]
    """Warnings about what the times were taken for."""
    warnings: tuple[Diagnostic, ...]


class _Times(NamedTuple):
    column: Column
    kind: Times | None


def read_history(
    path: Path, times: Times | None = None, column: str | None = None, sheet: str | None = None
) -> LoggedHistory:
    content, file = read_bytes(path), shown_path(path)
    try:
        columns, warnings, numbers = read_columns(content, file, sheet, MAX_FAILURES)
        chosen, *others = _time_columns(columns, column)
        values = _values(chosen.column, numbers)
        rest = [one for one in columns if all(one is not t.column for t in (chosen, *others))]
        unit = _unit(chosen.column)
        for other in rest:
            _check_other(other, unit)
            _check_order(other)
        _check_for_total(chosen.column, values)
        kind, doubt = (times, None) if times else _kind(chosen, values)
        gaps = _gaps(chosen.column, values, kind)
        for twin in others:
            _check_agreement(chosen.column, gaps, twin, numbers)
        has_spell = sum(map(_ends_unfailed, rest)) > 0
        for other in rest:
            _check_numbering(other, len(values) - has_spell)
    except RowError as error:
        raise refusal("bad-log", f"row {error.row}: {error}", file=file, line=error.row) from None
    line = chosen.column.header_row
    doubts = [Diagnostic("doubtful-log", doubt, "warning", None, file, line)] if doubt else []
    spell = gaps.pop() if has_spell else 0.0
    return LoggedHistory(unit, tuple(gaps), spell, digest(content), tuple(doubts), tuple(warnings))


def logged_growth(path: Path, belief: GrowthBelief) -> tuple[LoggedGrowth, tuple[Diagnostic, ...]]:
    """The belief with its log's history, and any warnings. No figure in a case rests on a guess."""
    read = read_history(path, belief.times, belief.column, belief.sheet)
    if read.doubts:
        raise CaseError(replace(doubt, severity="error") for doubt in read.doubts)
    if read.unit not in ("demands", *HOURS_IN):
        message = "the heading of its times must name a unit of time, or demands."
        raise refusal("bad-log", message, file=shown_path(path))
    history = History.model_construct(unit=read.unit, gaps=read.gaps, last_spell=read.last_spell)
    found: dict[str, Any] = {"log": str(path), "history": history, "sha256": read.sha256}
    return LoggedGrowth.model_construct(**dict(belief) | found), read.warnings


def _time_columns(columns: list[Column], named: str | None) -> list[_Times]:
    """The one to read, and then any other that must agree with it."""
    header_row, headings = columns[0].header_row, [one.heading for one in columns]

    def kind_of(column: Column) -> Times | None:
        kinds = [kind for kind, pattern in _KINDS.items() if pattern.search(column.words)]
        return kinds[0] if len(kinds) == 1 else None

    if named is not None:
        found = [one for one in columns if looks.folded(one.heading) == looks.folded(named)]
        if len(found) != 1:
            message = f"no single column is headed '{named}'.{did_you_mean(named, headings)}"
            raise RowError(header_row, message)
        return [_Times(found[0], kind_of(found[0]))]
    numeric = [_Times(one, kind_of(one)) for one in columns if any(map(is_number, one.cells))]
    numeric = [t for t in numeric if not _is_aside(t.column)]
    timed = [t for t in numeric if _unit_in(t.column) or re.search(r"\btimes?\b", t.column.words)]
    timed += [t for t in numeric if t not in timed and t.kind and not _is_count(t.column)]
    found_times = [t for t in timed if t.kind] or timed or (numeric if len(columns) == 1 else [])
    units = {_unit_in(t.column) for t in found_times} - {None}
    is_comparable = len(units) < 2 or units <= HOURS_IN.keys()
    if len({t.kind for t in found_times}) < len(found_times) or not (found_times and is_comparable):
        listed = ", ".join(f"'{heading:.40}'" for heading in headings[:12])
        message = (
            f"it is not clear which of {listed} holds the times of the failures. Head it 'hours since"
            " last failure' or the like, or name it with --column or a belief's `column`."
        )
        raise RowError(header_row, message)
    return sorted(found_times, key=lambda t: (not _unit_in(t.column), t.kind))


def _is_aside(column: Column) -> bool:
    """Whether it is about repairs, or holds a mean so far or a date."""
    words = re.sub(r"\b(since|after) .*", "", column.words)
    return bool(_REPAIR.search(words) or _DERIVED.search(words) or re.match("(day|date) of", words))


def _is_count(column: Column) -> bool:
    return bool(_COUNT.search(column.words)) and "between" not in column.words


def _unit_in(column: Column) -> str | None:
    words = column.words.split()
    calendar = (CALENDAR_SPELT[word] for word in words if word in CALENDAR_PLURALS)
    counted = (unit for word, unit in _COUNTED.items() if f" {word} " in f" {column.words} ")
    return (
        unit_in(column.heading)
        or calendar_unit(column.heading, is_named=True)
        or next(calendar, None)
        or next(counted, None)
    )


def _unit(column: Column) -> str | None:
    if (unit := _unit_in(column)) and (scaled := _SCALED.search(column.words)):
        message = f"'{column.heading}' says '{scaled[0]}', so may not be in plain {unit}. Convert it, and head it so."
        raise RowError(column.header_row, message)
    return unit


def _values(column: Column, numbers: Kind) -> list[float]:
    values, pointed = [], [cell for cell in column.cells if "." in cell]
    # Where commas may be decimal, 1.146 among whole numbers may be in thousands.
    is_grouped = numbers == "real" and len(pointed) < len(column.cells)
    is_grouped &= all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell) for cell in pointed)
    for row, cell in zip(column.rows, column.cells, strict=True):
        try:
            if is_grouped and cell in pointed:
                raise NumberError("ambiguous-number", f"is {cell}, which could be in thousands.")
            kind = "real" if re.fullmatch(r"\d+\.\d+", cell) else numbers
            values.append(read_number(cell or None, kind))
        except NumberError as error:
            why = error if cell else "is blank. Fill it in."
            raise RowError(row, f"'{column.heading}' {why}") from None
    return values


def _kind(times: _Times, values: list[float]) -> tuple[Times, str | None]:
    """What the times are, and any doubt about that."""
    heading, steps = times.column.heading, max(len(values) - 1, 1)
    falls = sum(later < earlier for earlier, later in pairwise(values))
    if times.kind == "between" and len(set(values)) > 7 and falls <= steps // 10:
        return "between", f"'{heading}' hardly ever falls, as if cumulative or sorted. {_ASK}"
    if times.kind:
        return times.kind, None
    if 0.2 * steps <= falls <= 0.8 * steps and falls > 1:
        return "between", f"'{heading}' rises and falls, as times between failures do. {_ASK}"
    message = f"'{heading}' may hold the times between failures, or the time of each. {_ASK}"
    raise RowError(times.column.header_row, message)


def _gaps(column: Column, values: list[float], kind: Times | None) -> list[float]:
    if kind == "between":
        return values
    gaps = [later - earlier for earlier, later in pairwise([0.0, *values])]
    for row, gap in zip(column.rows, gaps, strict=True):
        if gap < 0:
            message = (
                f"'{column.heading}' falls here, so these are not times of failure in order. {_ASK}"
            )
            raise RowError(row, message)
    return gaps


def _check_agreement(column: Column, gaps: list[float], other: _Times, numbers: Kind) -> None:
    unit = _unit_in(column) or ""
    scale = HOURS_IN.get(_unit_in(other.column) or unit, 1.0) / HOURS_IN.get(unit, 1.0)
    values = [scale * value for value in _values(other.column, numbers)]
    for row, gap, same in zip(
        column.rows, gaps, _gaps(other.column, values, other.kind), strict=True
    ):
        if not math.isclose(gap, same, rel_tol=0.02, abs_tol=1e-4 * max(values)):
            message = (
                f"'{column.heading}' and '{other.column.heading}' disagree. Is a row missing? If they"
                " are different clocks, name the time in use with --column or a belief's `column`."
            )
            raise RowError(row, message)


def _check_for_total(column: Column, values: list[float]) -> None:
    if len(values) > 5 and values[-2] < values[-1] and math.isclose(values[-1], sum(values[:-1])):
        raise RowError(column.rows[-1], "this is the total of the rows above. Remove it.")


def _check_other(column: Column, unit: str | None) -> None:
    for row, cell in zip(column.rows, column.cells, strict=True):
        if looks.is_total_label(cell) or looks.folded(cell) in ("mean", "average", "max"):
            raise RowError(row, f"'{cell:.40}' looks like a summary, and no failure. Remove it.")
        if unit and column.words in ("unit", "units") and unit_in(f"({cell})") not in (None, unit):
            raise RowError(row, f"its unit is '{cell:.40}', but the heading says {unit}.")


def _check_order(column: Column) -> None:
    # Padding lets numbers and ISO dates be compared as text.
    keys = [re.sub(r"\d+", lambda n: n[0].zfill(20), cell) for cell in column.cells if cell]
    is_dated = all(re.match(r"\d{4}-\d\d-\d\d|$", cell) for cell in column.cells)
    is_numbered = all(re.fullmatch(r"\D{0,8}\d+|", cell) for cell in column.cells)
    is_unique = len(set(keys)) == len(keys) > 2
    is_serial = is_numbered and is_unique and (is_label(column.heading) or _counts_up(column))
    readings: list[list[Any]] = [keys] if is_dated or is_serial else list(_as_days(column))
    if _REPAIR.search(column.words):  # Fixes may come in any order, but hardly in reverse.
        readings = [one for one in readings if len(one) > 5 and one == sorted(one, reverse=True)]
    if readings and all(one != sorted(one) for one in readings):
        message = f"'{column.heading}' is out of order. List the failures as they happened."
        raise RowError(column.header_row, message)


def _as_days(column: Column) -> Iterator[list[datetime]]:
    """Each way in which all its cells can be read as dates."""
    cells = [cell for cell in column.cells if cell]
    if not all(looks.is_date(looks.shape(cell)) for cell in cells):
        return
    days = [" ".join(looks.words(cell)[:3]) for cell in cells]
    for form in _DAY_FORMATS:
        with suppress(ValueError):
            yield [datetime.strptime(day, form) for day in days]


def _check_numbering(column: Column, failures: int) -> None:
    """A number that is skipped is a failure that is lost."""
    cells = column.cells[:failures]
    if (
        _FAILURE_NUMBER.fullmatch(column.words)
        and all(re.fullmatch(r"\d{1,9}", cell) for cell in cells)
        and len(set(cells)) > 2
    ):
        for row, (earlier, later) in zip(column.rows[1:], pairwise(map(int, cells)), strict=False):
            if later != earlier + 1:
                raise RowError(row, f"failure {later} follows {earlier}. Give each failure a row.")


def _counts_up(column: Column) -> bool:
    """Whether it numbers the failures, in any order."""
    numbers = sorted(int(cell) for cell in column.cells[:-1] if cell.isdecimal() and len(cell) < 9)
    is_whole = len(set(numbers)) == len(column.cells) - 1 > 2
    return is_whole and numbers[-1] - numbers[0] <= len(numbers)


def _ends_unfailed(column: Column) -> bool:
    """Whether it says that the last row is a spell with no failure. No other row may be."""
    if _counts_up(column):
        return column.cells[-1] in ("", column.cells[-2])
    is_count = _is_count(column) and all(map(is_number, column.cells))
    if _is_aside(column) and not is_count:  # A failure that is not fixed is still a failure.
        return False
    said = [_says_failed(column, cell) for cell in column.cells]
    is_flag = bool(_OUTCOME.search(column.words) or _REVERSED.search(column.words))
    is_outcome = any(looks.says_failed(cell) for cell in column.cells) or (
        is_flag and not is_label(column.heading) and any(one is not None for one in said)
    )
    for row, cell, failed in zip(column.rows, column.cells, said, strict=True):
        if failed is None and (is_outcome or (is_count and not is_label(column.heading))):
            message = f"'{column.heading}' is '{cell:.40}', but each row must be one failure, or 'no failure'."
            raise RowError(row, message)
        if failed is False and row != column.rows[-1]:
            message = "only the last row may have no failure. Add this time to the next failure's."
            raise RowError(row, message)
    return said[-1] is False


def _says_failed(column: Column, cell: str) -> bool | None:
    word, is_reversed = looks.folded(cell), bool(_REVERSED.search(column.words))
    if _NO_FAILURE.fullmatch(word) or looks.says_failed(cell):
        return looks.says_failed(cell)
    if not (is_reversed or (_OUTCOME.search(column.words) and not is_label(column.heading))):
        return None
    if _ENDED.fullmatch(word) and _ONLY_OUTCOME.fullmatch(column.words):
        return False
    if word in (*looks.YES, *looks.NO):
        return (word in looks.YES) != is_reversed
    return True if word in looks.FAILS else False if word in (*looks.PASSES, "none") else None

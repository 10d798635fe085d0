"""Works out what each column of a log is for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from claimbound.case.evidence_keys import Evidence, LogColumns
from claimbound.case.time_units import CALENDAR_PLURALS, CALENDAR_SPELT, HOURS_IN, UNIT_SPELT
from claimbound.diagnostics import did_you_mean
from claimbound.formats.logs.account import Ignored
from claimbound.formats.logs.calendar_units import calendar_unit
from claimbound.formats.logs.cells import FAILS, NO, PASSES, YES, listed, words

_OUTCOME = listed(
    "outcome, result, verdict, status, pass fail, passed failed, p f,"
    " test result, test outcome, test status, test verdict"
)
_PASSED = listed("passed, pass, passes, success, successes, successful, succeeded, ok")
_FAILED = listed(
    "failures, failed, fail, fails, failure, failure count, failed demands, failed tests"
)
_DEMANDS = listed(
    "demands, tests, trials, runs, demand count, test count, tests run, total demands, total tests"
)
_HOURS = listed(
    "hours, hrs, operating hours, running hours, run hours, test hours, exposure hours, hours run"
)
# In order of preference, since a log may number both its tests and its runs.
_TEST_IDS = listed(
    "test id, testid, demand id, test case id, case id, id, test no, test number, demand no, demand number,"
    " trial id, trial no, trial number, tc id, test ref, run no, run number,"
    " test, demand, trial, test case, run id, run, no, number"
)
_BATCH_IDS = listed("batch id, batch no, batch number, batch, campaign id, campaign")

_REPEATS = listed("count, n, quantity, qty, repeats, repetitions, frequency, occurrences")
_HARMLESS_NOTE = re.compile(
    r"[(\[] *(count|n|no\.?|number|#|h|hrs?|hours|pass/fail|p/f|[01]/[01]|y/n|yes/no) *[)\]]"
)
_ABOUT_FAILURES = re.compile(
    r"\b(fail(s|ed|ures?)?|errors|faults|aborted|skipped|inconclusive)\b(?! (mode|code|type|id|time|date))"
)

_TIME_WORDS = listed(
    "duration, time, runtime, run, running, operating, test, exposure, elapsed, uptime, in"
)


class ColumnError(ValueError):
    """The row is a header, but does not say one thing clearly."""


@dataclass(frozen=True)
class Columns:
    """Positions in a row. Either `outcome` is set, or `failures` and something to count."""

    headings: Sequence[str]
    id: int | None
    outcome: int | None = None
    failed_if: Mapping[str, bool] = field(default_factory=dict)
    """Whether each known outcome, in lower case, is a failure."""
    demands: int | None = None
    hours: int | None = None
    failures: int | None = None
    passes: int | None = None
    named: bool = False
    """Whether the case itself names the column of outcomes or failures."""
    rivals: Sequence[int] = ()
    """Other columns whose headings speak of failures."""
    unit: str = "hours"
    """That of the column of hours."""
    has_no_id: bool = False
    """Whether the case says so."""

    @property
    def counted(self) -> list[int]:
        """The outcomes or failures first."""
        roles = (self.outcome, self.failures, self.demands, self.hours, self.passes)
        return [k for k in roles if k is not None]

    @property
    def exposure(self) -> int:
        """The column that gives the size of a batch."""
        return next(k for k in (self.hours, self.demands, self.passes) if k is not None)

    @property
    def could_be_a_test(self) -> bool:
        """A header such as "id, fail" and a test such as "T1, fail" look much alike."""
        heading = "" if self.outcome is None else _cell(self.headings, self.outcome)
        return self.id is None and heading in PASSES | FAILS

    def fits(self, row: Sequence[str]) -> bool:
        """Whether the row reads as a test, or as a batch."""
        if self.outcome is not None:
            return _cell(row, self.outcome) in self.failed_if
        return all(self.is_amount(_cell(row, k)) for k in self.counted)

    @staticmethod
    def is_amount(cell: str) -> bool:
        return cell.lstrip("+-.,")[:1].isdigit()

    def failures_in(self, row: Sequence[str]) -> int:
        """As far as a row that is not being counted shows them."""
        cell = _cell(row, self.counted[0])
        if self.outcome is not None:
            return int(self.failed_if.get(cell, False))
        return int(re.sub(r"\D", "", cell)[:18] or 0)


def _cell(row: Sequence[str], position: int) -> str:
    return row[position].strip().casefold() if position < len(row) else ""


def unit_in(heading: str) -> str | None:
    """The unit of time that a heading names, or the shortest if it names several."""
    text = re.sub(r"(?i)(hour|hr|day|minute)\(s\)", r"\1s", heading)
    text = re.sub(r"(?i)\bh+:m+(in)?(:s+)?\b", "h", text)
    found = words(re.sub(r"(?i)\bm+(in)?:s+(ec)?\b", "min", text))
    # "Rig D" and "Day shift" name no unit, and "Min hours" is a minimum.
    is_marked = re.search(r"[(\[_/] ?\w+\.? ?[)\]]?$| in \w+$| [a-z]$", text)
    units = [
        UNIT_SPELT[word]
        for k, word in enumerate(found)
        if word in UNIT_SPELT
        and ((len(word) > 1 and word != "day") or (k == len(found) - 1 and is_marked))
        and not (word == "min" and k == 0 and "hours" in found)
    ]
    return min(units, key=HOURS_IN.__getitem__, default=None)


def _unit_of(heading: str, named: LogColumns) -> str:
    stated = unit_in(heading) or calendar_unit(heading, is_named=bool(named.time))
    if stated or not named.years:
        return stated or "hours"
    mentioned = (CALENDAR_SPELT[word] for word in words(heading) if word in CALENDAR_PLURALS)
    return min(mentioned, key=HOURS_IN.__getitem__, default="years")


def _is_duration(heading: str) -> bool:
    """Such as "Duration (min)" or "Operating days"."""
    rest = [word for word in words(heading) if word not in (*UNIT_SPELT, "hh", "mm", "ss")]
    return unit_in(heading) is not None and set(rest) <= set(_TIME_WORDS)


def is_exposure(heading: str) -> bool:
    return _plain(heading) in _DEMANDS + _HOURS


def says_how_many(heading: str, *, surely: bool = False) -> bool:
    """Whether a column beside the outcomes may say how many demands each row stands for."""
    name = _plain(heading)
    is_likely = re.fullmatch(r"(count|sum|anzahl|nombre)( .*)?|number|no|total|tally", name)
    return name in _REPEATS or (not surely and bool(is_likely))


def _plain(heading: str) -> str:
    # "(count)" changes nothing, but "(cumulative)", "(expected)" and "(%)" do.
    text = _HARMLESS_NOTE.sub(" ", heading.casefold()).replace("%", " percent ")
    text = " ".join(re.findall(r"\w+", text.replace("_", " ")))
    return re.sub("^(number of|no of|num|n) ", "", text)


def read_header(row: Sequence[str], evidence: Evidence) -> Columns | None:
    """The columns, or None if this row is not a header."""
    headings = [cell.strip() for cell in row]
    while headings and not headings[-1]:
        headings.pop()
    named, ignored = evidence.columns, Ignored(evidence.ignore)
    plain = ["" if heading in ignored else _plain(heading) for heading in headings]
    if plain[:1] == ["row labels"] and len(plain) == 2 and says_how_many(headings[1]):
        plain[0] = "outcome"  # as Excel heads a pivot table

    def one(role: str, usual: Sequence[str], chosen: str | None) -> int | None:
        if chosen is not None:
            found = [
                k
                for k, heading in enumerate(headings)
                if heading.casefold() == chosen.strip().casefold()
            ]
        else:
            found = [k for k, name in enumerate(plain) if name in usual]
        if len(found) > 1:
            both = " and ".join(f"'{headings[k]}'" for k in found)
            raise ColumnError(
                f"{both} could each be the {role} column. Name one with `columns: {{{role}: …}}`."
            )
        return found[0] if found else None

    wanted = {name.strip().casefold() for _, name in named if name}
    if not wanted <= {heading.casefold() for heading in headings}:
        return None
    has_names = len(set(plain) - {""}) > 1 and not any(name.isdigit() for name in plain)
    if not (has_names or wanted) and any(name in PASSES | FAILS for name in plain):
        return None  # an outcome alone, or beside a number, is a test and not a header

    def identifier(usual: Sequence[str]) -> int | None:
        preferred = next((name for name in usual if name in plain), None)
        return None if named.id == "" else one("id", [preferred] if preferred else [], named.id)

    def rivals(*counted: int | None) -> list[int]:
        others = [k for k in range(len(plain)) if k not in counted]
        return [] if is_named else [k for k in others if _ABOUT_FAILURES.search(plain[k])]

    is_named = bool(named.outcome or named.failures)
    counts_named = any((named.demands, named.time, named.failures))
    outcome = None if counts_named else one("outcome", _OUTCOME, named.outcome)
    if not named.outcome:
        failures, passes = one("failures", _FAILED, named.failures), one("outcome", _PASSED, None)
        demands = None if named.time else one("demands", _DEMANDS, named.demands)
        hours = None if named.demands else one("hours", _HOURS, named.time)
        if failures is not None and (outcome, demands, hours, passes) == (None,) * 4:
            times = [
                name for h, name in zip(headings, plain, strict=True) if name and _is_duration(h)
            ]
            times = times or [
                name for h, name in zip(headings, plain, strict=True) if name and calendar_unit(h)
            ]
            # Beside "failed", a duration is that of one test.
            hours = None if plain[failures] in FAILS and not is_named else one("hours", times, None)
        counts = [k for k in (failures, passes, demands, hours) if k is not None]
        if outcome is not None and counts:
            raise ColumnError(
                f"'{headings[outcome]}' suggests one row a demand, but '{headings[counts[0]]}' suggests"
                " counts. Name the columns to use with `columns:`."
            )
        if demands is not None and hours is not None:
            raise ColumnError("there are both demands and hours. Name one with `columns:`.")
        if failures is not None and len(counts) > 1:
            ids = identifier(_BATCH_IDS + _TEST_IDS)
            return Columns(
                headings,
                ids,
                demands=demands,
                hours=hours,
                failures=failures,
                passes=passes,
                named=is_named,
                rivals=rivals(failures),
                unit="hours" if hours is None else _unit_of(headings[hours], named),
                has_no_id=named.id == "",
            )
        # "failed" alone is a yes or a no. "failures" alone is a batch whose size was not found.
        is_flag = len(counts) == 1 and plain[counts[0]] in PASSES | FAILS
        if is_flag and not counts_named:
            outcome = counts[0]
    if outcome is None:
        return None
    columns = Columns(
        headings,
        identifier(_TEST_IDS),
        outcome,
        named=is_named,
        rivals=rivals(outcome),
        has_no_id=named.id == "",
    )
    # Or the first test of a log with no header would be taken for one, and lost.
    usual = (
        {} if columns.could_be_a_test else dict.fromkeys(PASSES, False) | dict.fromkeys(FAILS, True)
    )
    return replace(columns, failed_if=_meanings(plain[outcome], usual, evidence))


def _meanings(heading: str, meanings: dict[str, bool], evidence: Evidence) -> dict[str, bool]:
    # 1 and 0 mean nothing unless the heading says which way round they are. Then F could be "false".
    if heading in _PASSED + _FAILED:
        meanings = {word: fails for word, fails in meanings.items() if word != "f"}
        meanings |= dict.fromkeys(YES, heading in _FAILED) | dict.fromkeys(NO, heading in _PASSED)
    return meanings | {
        word.strip().casefold(): kind == "fail" for word, kind in evidence.outcomes.items()
    }


def no_header(rows: Sequence[Sequence[str]], evidence: Evidence) -> str:
    cells = [cell.strip() for row in rows for cell in row]
    folded = {cell.casefold() for cell in cells}
    for _, name in evidence.columns:
        if name and name.strip().casefold() not in folded:
            return f"no column is headed '{name}'.{did_you_mean(name, cells)}"
    seen = ", ".join(f"'{cell.strip():.30}'" for cell in max(rows, key=len, default=())[:12])
    return (
        f"no header that claimbound knows was found{f' in {seen}' if seen else ''}. A log needs"
        " a column such as 'outcome' or 'result', or else 'failures'"
        " with 'demands' or 'hours'. Name other headings with `columns:`."
    )

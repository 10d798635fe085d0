"""Headings that explain a column of numbers. One that is missing here costs only a warning."""

import re

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.calendar_units import calendar_unit
from claimbound.formats.logs.columns import unit_in

_LABEL = frozenset(
    looks.listed(
        "id, no, nr, number, num, index, idx, seq, sequence, row, line, item, ref, serial, sn, rig,"
        " bench, stand, channel, ch, unit, station, cell, bay, site, lot, batch, run, test, trial,"
        " step, phase, shift, day, week, wk, month, quarter, year, date, time, timestamp, version,"
        " rev, revision, build, release, firmware, seed, operator, tester, scenario, case, name,"
        " requirement, suite, campaign, division, train, loop, mode, type, priority, sil, title,"
        " location, commit, issue, input, stimulus,"
        " page, pages, period, voting, datum, jahr, kw, woche, monat, semaine, année, mois"
    )
)
_MEASURE = re.compile(
    r"\b(temp|temperature|pressure|voltage|current|speed|humidity|load|flow|level|setpoint|threshold|latency|delay"
    r"|duration|elapsed|time|torque|force|weight|mass|distance|ambient|frequency|reading|druck|pression)\b"
)
_UNIT = (
    r"(°\s?[cf]?|deg\s?[cf]?|[mkµμun]?(s|v|a|w|hz|pa|g|m|n)|mpa|m?barg?|psi|rpm|db|c|k"
    r"|km/h|m/s|l/min|sec|min|h|hrs?|weeks|months|years|yrs)"
)
_UNIT_IN_HEADING = re.compile(
    rf"(?: [(\[]|[a-z][(\[](?!s\))|_|/| in ){_UNIT}(?<![(\[_/ ]n)[)\]]?$| (ms|bar|rpm|hz|kpa|psi|°c)$"
)
_WITH_UNIT = re.compile(rf"[-+]?[\d.,]+ ?{_UNIT}")
_NUMBERINGS = ("no", "nr", "number", "num", "run", "test", "trial")
_COUNTS_EVENTS = re.compile(r"\b(count|trips|events|alarms|outs?|number|exceed\w*)\b")


def is_label(heading: str) -> bool:
    """Such as "Rig" or "Build no". "Rig trips", "No. of trips" and "Missed no" may be counts."""
    words = looks.words(heading)
    if not words or words[-1] not in _LABEL or {"of", "per", "this", "last"} & set(words):
        return heading == "#"
    return words[-1] not in _NUMBERINGS or set(words) <= _LABEL | {"part", "job", "order"}


def is_surely_no_count(heading: str) -> bool:
    """It has a physical unit, or nothing but the words of a label."""
    is_only_label = is_label(heading) and set(looks.words(heading)) <= _LABEL
    return is_only_label or bool(_UNIT_IN_HEADING.search(heading.casefold()))


def is_likely_no_count(heading: str) -> bool:
    words = " ".join(looks.words(heading))
    is_time = unit_in(re.sub(r"\w\(s\)", "", heading)) or calendar_unit(heading)
    is_measure = _MEASURE.search(words) or is_time
    return is_label(heading) or bool(is_measure and not _COUNTS_EVENTS.search(words))


def has_unit(cell: str) -> bool:
    return bool(_WITH_UNIT.fullmatch(cell.casefold()))

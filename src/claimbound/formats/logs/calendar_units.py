"""Tells a length of time in weeks, months or years from a column that only says when.

A wrong guess would multiply the exposure by thousands, so a heading must leave no doubt.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from claimbound.case.time_units import CALENDAR_PLURALS, CALENDAR_SPELT, IN_SERVICE
from claimbound.formats.logs.cells import words

# "Test year" and "Time (year)" may be dates, but "Duration (year)" is not.
_LENGTHS = {"duration", "exposure", "elapsed", "uptime", "runtime", *IN_SERVICE} - {"calendar"}
_ABOUT_TIME = {"time", "run", "test", "in", "of", "operation", "experience", *_LENGTHS, *IN_SERVICE}
_BRACKETED = re.compile(r"(.*)[(\[]([^()\[\]]+)[)\]]\s*")


def calendar_unit(heading: str, *, is_named: bool = False) -> str | None:
    """The unit of a heading such as "Operating years". A column that the case names may say more."""
    heading = re.sub(r"(?i)(?<=[a-z])\(s\)", "s", heading)
    bracketed = _BRACKETED.fullmatch(heading)
    found = words(bracketed[2] if bracketed and is_named else heading)
    rest = [word for word in found if word not in _ABOUT_TIME]
    if (
        len(rest) != 1
        or rest[0] not in CALENDAR_SPELT
        or re.search(r"[/\d]|\bper\b", heading, re.I)
    ):
        return calendar_unit(heading) if bracketed and is_named else None
    [word] = rest
    is_marked = bracketed and word in words(bracketed[2])
    is_length = is_named or len(word) < 4 or _LENGTHS.intersection(found)
    return CALENDAR_SPELT[word] if word in CALENDAR_PLURALS or (is_marked and is_length) else None


def looks_like_dates(cells: Sequence[str], unit: str) -> bool:
    """Such as 2021 and 2023, or 4, 5 and 6."""
    if unit not in CALENDAR_SPELT or not all(re.fullmatch(r"\d{1,8}", cell) for cell in cells):
        return False
    if all(re.fullmatch(r"(19|20)\d\d([0-5]\d)?", cell) for cell in cells):
        return True
    numbers = sorted(set(map(int, cells)))
    is_in_order = list(map(int, cells)) == sorted(map(int, cells))
    return len(numbers) > 2 and is_in_order and all(b == a + 1 for a, b in pairwise(numbers))

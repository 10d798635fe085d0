"""Reads a number that may carry a unit, such as 6 months, 120 FIT or 1 in 10,000."""

import re
from decimal import Context, Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from claimbound.case.number_reading import (
    Kind,
    NumberError,
    exact_number,
    in_ascii,
    is_bare,
    read_number,
    rounded,
)
from claimbound.case.time_units import ANY_UNIT_SPELT, EXACT_HOURS_IN, IN_SERVICE

# What a key holds. A "level" is a pfd or a rate, whichever its node has.
Dimension = Literal["time", "months", "rate", "chance", "pfd", "level", "number"]
# What a unit makes of a number.
Sort = Literal["time", "rate", "chance", "pfd", "number"]

_TAKES: dict[Dimension, tuple[Sort, ...]] = {
    "time": ("time",),
    "months": ("time",),
    "rate": ("rate",),
    "chance": ("chance",),
    "pfd": ("chance", "pfd"),
    "level": ("rate", "chance", "pfd"),
    "number": ("number",),
}
SORT_NAMES: dict[Sort, str] = {
    "time": "a length of time",
    "rate": "a rate",
    "chance": "a chance",
    "pfd": "a chance on demand",
    "number": "a plain number",
}
_EXAMPLES: dict[Sort, str] = {
    "time": "8 h, 30 days, 6 months or 1 year",
    "rate": "2e-6/h, 0.002/yr or 120 FIT",
    "chance": "0.001, 0.1% or 1 in 1000",
    "number": "5000",
}
_TIMES = ANY_UNIT_SPELT | {"second": "seconds", "a": "years", "annum": "years"}
_SCALES = {None: 1, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_REWRITINGS = (
    (r"^(once|one)\b", "1"),
    (r"^([1-9]\d{0,2}),(\d{3} ?fits?)$", r"\1\2"),
    (r"(?<![a-z])fits?$", "per 1e9 h"),
    (r"(?<![a-z])fpmh$", "per 1e6 h"),
    (r"(?<![a-z])p\.?a\.?$", "per year"),
    (r"([a-z]+)\^?\(?-1\)?$", r"per \1"),
    (r"\bin (?:an?|every) ", "in "),
    (rf"\b(?:{'|'.join(IN_SERVICE)})[ -](?=[a-z])", ""),
)
_RATIO = re.compile(r"(.+?) ?(?:/|(?<![a-z])(?:per|in|every|an?) ) ?(.+)")
_TERM = re.compile(r"(.*[\d)%])? ?(thousand|million|billion)? ?([a-z]*)\.?")
_NEXT_TERM = re.compile(
    r"(?<=[a-df-wyz]) ?(?=\d)|(?<=[a-z]e) (?=\d)"
)  # not after the e or x of a power
_EVENTS = ("", "f", "failure", "failures", "demand", "demands", "event", "events", "times")
_DECIMAL_OR_THOUSANDS = re.compile(r"[1-9],(?!000)\d{3}")
# Far more digits than a float holds, so that a conversion is rounded only once.
_EXACT = Context(prec=80)


class _Term(NamedTuple):
    number: str | None
    scale: int
    word: str

    def value(self, kind: Kind) -> Fraction:
        return self.scale * Fraction(exact_number(self.number or "1", kind))


def read_with_unit(given: object, kind: Kind, dimension: Dimension) -> float:
    """In hours, an hour, or for "months" in months. `kind` says how a bare number is read."""
    try:
        return read_number(given, kind)
    except NumberError as error:
        if error.code != "not-a-number" or not isinstance(given, str):
            raise
        if is_bare(given) and not (dimension == "level" and "%" in given):
            raise
        unreadable = error
    takes = _TAKES[dimension]
    found = _measured(given)
    if found is None:
        if dimension in ("time", "months", "rate") and given.strip()[:1].isdigit():
            hint = f" It may have a unit, as in {_EXAMPLES[takes[0]]}."
            raise NumberError(unreadable.code, f"{unreadable}{hint}")
        raise unreadable
    value, sort = found
    if sort not in takes:
        raise NumberError(
            "mixed-units",
            f"is {given}, which is {SORT_NAMES[sort]}, but must be {SORT_NAMES[takes[0]]},"
            f" such as {_EXAMPLES[takes[0]]}.",
        )
    if dimension == "months":
        value /= EXACT_HOURS_IN["months"]
    exact = _EXACT.divide(Decimal(value.numerator), Decimal(value.denominator))
    return rounded(exact, given, "probability" if sort in ("chance", "pfd") else kind)


def sort_of(given: object) -> Sort | None:
    """What its unit makes of a number that has been read. None if it has no unit."""
    if not isinstance(given, str) or (is_bare(given) and "%" not in given):
        return None
    found = _measured(given)
    return found[1] if found else None


def in_years(given: object) -> object:
    """What a value of the key `years` would be under the key `hours`."""
    return f"{given} years" if is_bare(given) else given


def _measured(typed: str) -> tuple[Fraction, Sort] | None:
    if len(typed) > 100:
        return None
    text = " ".join(in_ascii(typed).lower().split())
    for pattern, replacement in _REWRITINGS:
        text = re.sub(pattern, replacement, text)
    try:
        ratio = _RATIO.fullmatch(text)
        return _ratio(_term(ratio[1]), _term(ratio[2])) if ratio else _single(text)
    except NumberError as error:
        if error.code == "not-a-number":
            return None
        raise NumberError(error.code, f"is {typed}, where one part {error}") from None


def _term(text: str) -> _Term:
    match = _TERM.fullmatch(text)
    if match is None:
        raise NumberError("not-a-number", "")
    return _Term(match[1], _SCALES[match[2]], match[3])


def _single(text: str) -> tuple[Fraction, Sort] | None:
    first, *rest = terms = [_term(part) for part in _NEXT_TERM.split(text)]
    if first.number is None:
        return None
    if all(term.word in _TIMES for term in terms):
        return sum(map(_hours, terms), Fraction()), "time"
    if rest or first.word not in ("", "demands"):
        return None
    return (
        (first.value("probability"), "chance") if "%" in text else (first.value("real"), "number")
    )


def _ratio(above: _Term, below: _Term) -> tuple[Fraction, Sort] | None:
    if above.number is None or above.word not in _EVENTS or (below.number or "").startswith("-"):
        return None
    sort: Sort
    if below.word in _TIMES:
        sort, divisor = "rate", _hours(below, is_divisor=True)
    elif below.word in ("", "demand", "demands"):
        sort, divisor = "pfd" if below.word else "chance", below.value("hours")
    else:
        return None
    if not divisor:
        raise NumberError("number-range", "is 0, which cannot be divided by.")
    return above.value("probability" if sort == "pfd" and divisor == 1 else "real") / divisor, sort


def _hours(term: _Term, *, is_divisor: bool = False) -> Fraction:
    if term.word == "m":
        raise NumberError(
            "ambiguous-number", "is m, which could be min or months. Write the one you mean."
        )
    unit = _TIMES[term.word]
    # 1,500 hours is in thousands, but 1,500 years may well be one and a half.
    is_long = EXACT_HOURS_IN[unit] > EXACT_HOURS_IN["days"] and not is_divisor
    is_unsure = (is_long or term.scale > 1) and _DECIMAL_OR_THOUSANDS.fullmatch(term.number or "")
    return term.value("real" if is_unsure else "hours") * EXACT_HOURS_IN[unit]

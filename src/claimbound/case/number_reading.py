"""Reads numbers as people type them, and refuses those that could mean two things."""

import math
import re
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import Literal

from claimbound.spelling import invisible_hint

Kind = Literal["probability", "count", "hours", "real"]

LARGEST = 1e30
LIMIT_ADVICE = "For a limit or an estimate, write just the number that you can stand behind."
RELATIVE_ADVICE = "A value is never relative to the old one: write the new value itself."

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOKALIKES = str.maketrans("−–\u00a0\u202f\u2009’", "--   '")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)(?:
        (?:(?P<factor>[\d.,]+)\ ?[x×*·]\ ?)?10\ ?(?:\^|\*\*)\ ?\(?(?P<power>[-+]?\d{1,4})\)?
      | (?P<digits>[\d.,][\d.,'_\ ]*?)(?:e(?P<exponent>[-+]?\d{1,4}))?
    )\ ?(?P<percent>%?)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_SPACED_THOUSANDS = re.compile(r"\d{1,3}(?:[ '_]\d{3})+(?:[.,]\d+)?")
_COMMA_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_POINT_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+")
_LIMIT = re.compile(r"[<>≤≥⩽⩾~≈∼]|=[<>]|(?:about|approx|ca?\.|at least|at most|over|under)", re.I)
_RELATIVE = re.compile(r"[-+*/x×÷±]{1,2}=? ?[\d.,]+ ?%?|[\d.,]+ ?[x×]|\+\+|--", re.I)


class NumberError(ValueError):
    """The message continues a sentence whose subject is the key."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def read_number(given: object, kind: Kind) -> float:
    """The value of `given`, which is finite, not negative, and in range for its kind."""
    if isinstance(given, str):
        return rounded(exact_number(given, kind), given, kind)
    if isinstance(given, Real | Decimal) and not isinstance(given, bool):
        value = math.inf if isinstance(given, int) and abs(given) > 1e300 else float(given)
        return _in_range(value, given, kind)
    if given is None:
        raise NumberError("empty-value", "is empty. Give a number, or remove the key.")
    raise NumberError("not-a-number", f"is {_shown(given)}, but must be a number.")


def rounded(exact: Decimal, typed: str, kind: Kind) -> float:
    """The nearest float, if that is in range and keeps the meaning."""
    value = float(exact)
    if value in (0, 1) and exact != Decimal(value):
        message = f"is {typed}, which is too close to {value:g} to be told apart from it."
        raise NumberError("number-precision", message)
    return _in_range(value, typed, kind)


def _in_range(value: float, given: object, kind: Kind) -> float:
    if not math.isfinite(value):
        raise NumberError("not-a-number", f"is {value}, but must be a finite number.")
    if kind == "probability" and not 0 <= value <= 1:
        hint = (
            f" Did you mean {value / 100:.12g} or {value:.12g}%?"
            if 1 < value <= 100 and is_bare(given)
            else ""
        )
        raise NumberError("number-range", f"is {given}, but must lie between 0 and 1.{hint}")
    if not 0 <= value <= LARGEST:
        raise NumberError("number-range", f"is {given}, but must lie between 0 and {LARGEST:g}.")
    if kind == "count" and not value.is_integer():
        raise NumberError("not-whole", f"is {given}, but must be a whole number.")
    return value + 0.0  # turns -0.0 into 0.0


def is_number(given: object, kind: Kind) -> bool:
    try:
        read_number(given, kind)
    except NumberError:
        return False
    return True


def is_bare(given: object) -> bool:
    """Whether it is a number with no unit, though perhaps not one that can be used."""
    if isinstance(given, str):
        return len(text := in_ascii(given)) < 400 and bool(_NUMBER.fullmatch(text))
    return isinstance(given, Real | Decimal) and not isinstance(given, bool)


def in_ascii(typed: str) -> str:
    """With plain signs and spaces, and ^ before a raised power."""
    text = typed.strip().translate(_LOOKALIKES)
    return _RAISED.sub(lambda raised: "^" + raised[0].translate(_SUPERSCRIPTS), text)


def exact_number(typed: str, kind: Kind) -> Decimal:
    text = in_ascii(typed)
    match = _NUMBER.fullmatch(text) if len(text) < 400 else None
    if match is None:
        raise _unreadable(typed)
    if match["percent"] and kind != "probability":
        raise NumberError(
            "not-a-number", f"is {typed}, but only a probability can be a percentage."
        )
    exponent = match["power"] or match["exponent"]
    digits = (match["digits"] or match["factor"] or "1").strip()
    digits = _without_separators(digits, "probability" if exponent else kind, typed)
    try:
        return Decimal(f"{match['sign']}{digits}e{int(exponent or 0) - 2 * len(match['percent'])}")
    except InvalidOperation:
        raise _unreadable(typed) from None


def _without_separators(digits: str, kind: Kind, typed: str) -> str:
    if _SPACED_THOUSANDS.fullmatch(digits):
        return re.sub("[ '_]", "", digits).replace(",", ".")
    if "_" in digits:  # Decimal would skip it anywhere
        raise _unreadable(typed)
    if kind != "probability" and _COMMA_THOUSANDS.fullmatch(digits):
        if kind == "real" and digits.count(",") == 1 and "." not in digits:
            raise _ambiguous(typed, digits.replace(",", ""), digits.replace(",", "."))
        return digits.replace(",", "")
    if _POINT_THOUSANDS.fullmatch(digits) and kind in ("count", "hours"):
        if digits.count(".") > 1:
            return digits.replace(".", "")
        if kind == "count" or digits.endswith("00"):
            raise _ambiguous(typed, digits.replace(".", ""), f"{float(digits):g}")
    return digits.replace(",", ".")


def _ambiguous(typed: str, one: str, other: str) -> NumberError:
    return NumberError(
        "ambiguous-number", f"is {typed}, which could be {one} or {other}. Write the one you mean."
    )


def _unreadable(typed: str) -> NumberError:
    text, hint = typed.strip(), invisible_hint(typed)
    if sign := _LIMIT.match(text):
        hint = f" '{sign[0]}' is not part of a number. {LIMIT_ADVICE}"
    elif _RELATIVE.fullmatch(text):
        hint = f" {RELATIVE_ADVICE}"
    message = f"is {_shown(typed)}, but must be a number such as 0.001, 1e-3 or 5000.{hint}"
    return NumberError("not-a-number", message)


def _shown(given: object) -> str:
    if isinstance(given, dict | list):
        return "a mapping" if isinstance(given, dict) else "a list"
    return f"'{given!s:.60}'"

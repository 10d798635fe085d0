"""How numbers are written. Bounds round toward pessimism."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from claimbound.bounds.arithmetic import DUST

DIGITS = 3
_IS_TYPESET = ContextVar("is_typeset", default=False)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def typeset(on: bool = True) -> Iterator[None]:
    """Within this, numbers are written for print. Outside it, they are written as they are typed.

    >>> with typeset():
    ...     bound(1e-5), bound(1.22e-5), power("(1 − x)", 5000)
    ('10⁻⁵', '1.22 × 10⁻⁵', '(1 − x)⁵⁰⁰⁰')
    """
    token = _IS_TYPESET.set(on)
    try:
        yield
    finally:
        _IS_TYPESET.reset(token)


def is_typeset() -> bool:
    return _IS_TYPESET.get()


def power(base: str, exponent: float) -> str:
    if not is_typeset():
        return f"{base}^{stated(exponent)}"
    if exponent % 1 or exponent >= 10**12:  # there is no raised point, nor a power of a power
        return f"{base}ⁿ (n = {stated(exponent)})"
    return base + str(int(exponent)).translate(_RAISED)


def scientific(number: Decimal) -> str:
    digits, exponent = f"{number.normalize():e}".split("e")
    if not is_typeset():
        return f"{digits}e{int(exponent)}"
    return f"{digits} × " * (digits != "1") + power("10", int(exponent))


def bound(value: float, digits: int = DIGITS) -> str:
    """An upper bound, rounded up.

    >>> bound(1e-4 + 2e-4), bound(3.001e-4), bound(0.99999)
    ('3e-4', '3.01e-4', '0.99999')
    """
    return "unbounded" if math.isinf(value) else _written(_rounded_up(value, digits))


def assurance(failure: float, digits: int = DIGITS) -> str:
    """A survival or a confidence, given the bound on its complement. It is rounded down.

    >>> assurance(1.234e-4), assurance(2e-12)
    ('0.999876', '1 − 2e-12')
    """
    rounded = _rounded_up(failure, digits)
    if 0 < rounded < Decimal("1e-7"):
        return f"1 − {_written(rounded)}"
    return _written(1 - rounded)


def stated(value: float) -> str:
    """A number from the case, in full."""
    is_count = 0 < value < 10**12 and value == int(value)  # most are, and need no Decimal
    return f"{int(value):,}" if is_count else approximate(value, 15)


def approximate(value: float, digits: int = 6) -> str:
    """A working figure, rounded to the nearest."""
    if math.isinf(value):
        return "∞"
    return _written(Context(digits, ROUND_HALF_EVEN).create_decimal(repr(float(value))))


def toward(value: float, *, up: bool, digits: int = DIGITS) -> str:
    """An answer, rounded to the side on which it still serves.

    >>> toward(6.5537e-6, up=True), toward(6.5537e-6, up=False), toward(0.1 + 0.2, up=True)
    ('6.56e-6', '6.55e-6', '0.3')
    """
    context = Context(digits, ROUND_CEILING if up else ROUND_FLOOR)
    return _written(context.create_decimal(f"{value:.14g}"))


def counted(number: float, noun: str) -> str:
    return f"{stated(number)} {noun}{'' if number == 1 else 's'}"


def _rounded_up(value: float, digits: int) -> Decimal:
    rounded = Context(digits, ROUND_CEILING).create_decimal(repr(float(value) * (1 - DUST)))
    if rounded == 1 and value < 1 - DUST:
        # Rounding to 1 would say that nothing at all can be claimed.
        return 1 - Context(digits, ROUND_FLOOR).create_decimal(
            repr((1 - float(value)) * (1 + DUST))
        )
    return rounded


def _written(number: Decimal) -> str:
    number = number.normalize()
    if not number or -2 <= number.adjusted() < 12:
        return f"{number:,f}"
    return scientific(number)

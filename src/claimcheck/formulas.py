"""The formulas of docs/methods.md, on plain numbers."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Any

from .reading import require

ZERO, ONE, INFINITY = Decimal(0), Decimal(1), Decimal("Infinity")
CEILING = {"pfd": ONE, "rate": INFINITY}
# Below this, 1 − exp(−x) and the like would lose digits, and x itself is a close upper bound.
SMALL = Decimal("1e-20")

Values = Sequence[Decimal]


def total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, ZERO)


def product(values: Iterable[Decimal]) -> Decimal:
    """0 if any factor is, even against infinity."""
    result = ONE
    for value in values:
        result = result * value if result and value else ZERO
    return result


def mission_failure(value: Decimal, length: Decimal, unit: str) -> Decimal:
    if value * length < SMALL:
        return value * length
    return 1 - ((1 - value) ** length if unit == "pfd" else (-value * length).exp())


def unknown(values: Values, failing: int) -> Decimal:
    """Set the j worst aside, and divide the sum of the rest by `failing` − j."""
    rising = sorted(values)
    kept, options = total(rising[:-failing]), []
    for divisor, value in enumerate(rising[-failing:], start=1):
        kept += value
        options.append(kept / divisor)
    return min(options, default=ZERO)


def vote(values: Values, failing: int, ageing: bool = False) -> Decimal:
    """The chance of at least `failing` independent events. If several age, the sum over sets of products."""
    at_least = [ONE] + [ZERO] * failing
    for value in values:
        for k in range(failing, 0, -1):
            at_least[k] = value * at_least[k - 1] + (1 if ageing else 1 - value) * at_least[k]
    return at_least[failing]


def hours_exposed(test: Any, inverse_power: Fraction | int, mission: Decimal | None) -> Decimal:
    """The norm of e, which rises evenly to its peak. With a `mission`, over the worst-placed one."""
    coverage, peak, rise = test.get("coverage", ONE), test.get("repair", ZERO), ZERO
    require(test.get("overhaul", INFINITY) >= test["interval"] > 0, "the test's times conflict")
    for share, cycle in ((coverage, "interval"), (1 - coverage, "overhaul")):
        if share:
            longest = (1 - test.get("diagnosed", ZERO)) * share * test[cycle]
            cycles = mission / test[cycle] if mission else ONE
            peak, rise = peak + longest, rise + longest * cycles / ceil(cycles)
    if not inverse_power or rise <= peak * SMALL:
        return Decimal(peak)
    if inverse_power == 1:
        return Decimal(peak - rise / 2)
    power, fall = (Decimal(inverse_power.denominator) / inverse_power.numerator, min(ONE, rise / peak))
    return Decimal(peak * ((1 - (1 - fall) ** (power + 1)) / ((power + 1) * fall)) ** (1 / power))

"""The values that `solve` may answer with, numbered in rising order so that each has a neighbour."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from claimbound.analysis.variations import ENDLESS
from claimbound.case.number_reading import Kind

_DIGITS = 8
_FIRST = 10 ** (_DIGITS - 1)
_PER_DECADE = 9 * _FIRST
_LOWEST_POWER = -30


@dataclass(frozen=True)
class Lattice:
    value_at: Callable[[int], float]
    coarse: list[int]
    """Indices that span the lattice, a few to each decade, with both ends among them."""

    def index_below(self, value: float) -> int:
        low, high = 0, self.coarse[-1]
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.value_at(middle) <= value else (low, middle - 1)
        return low


def lattice_for(kind: Kind) -> Lattice:
    if kind == "count":
        rounded = (digit * 10**power for power in range(15) for digit in (1, 2, 3, 4, 5, 7))
        return Lattice(float, [0, *rounded, ENDLESS])
    if kind != "probability":
        return Lattice(lambda index: float(_decimal(index)), _coarse(15))
    # Eight digits of the chance up to a half, and then eight of its complement.
    half = 1 + (-1 - _LOWEST_POWER) * _PER_DECADE + 4 * _FIRST
    lower = [index for index in _coarse(0) if index <= half]

    def value_at(index: int) -> float:
        return float(
            _decimal(index) if index <= half else round(1 - _decimal(2 * half - index), 15)
        )

    return Lattice(value_at, sorted({*lower, *(2 * half - index for index in lower)}))


def _decimal(index: int) -> Decimal:
    if index == 0:
        return Decimal(0)
    decade, step = divmod(index - 1, _PER_DECADE)
    return Decimal(_FIRST + step).scaleb(decade + _LOWEST_POWER - _DIGITS + 1)


def _coarse(highest_power: int) -> list[int]:
    indices = [0]
    for power in range(_LOWEST_POWER, highest_power):
        leading_digits = (1, 2, 3, 4, 5, 7) if power >= -12 else (1,)
        indices += [
            1 + (power - _LOWEST_POWER) * _PER_DECADE + (d - 1) * _FIRST for d in leading_digits
        ]
    return [*indices, 1 + (highest_power - _LOWEST_POWER) * _PER_DECADE]

"""Floating-point arithmetic that errs toward pessimism."""

import math
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A float or an array of them. numpy's types cannot follow broadcasting, hence Any.
Numbers: TypeAlias = Any
Unit: TypeAlias = Literal["pfd", "rate"]

# The worst value that each unit can take.
CEILING: dict[Unit, float] = {"pfd": 1.0, "rate": np.inf}
# A positive bound is never reported below this, so underflow cannot pass for perfection.
TINY = 1e-300
# Relative differences this small are rounding error, and change no verdict or shown figure.
DUST = 1e-9


def complement(probability: Numbers) -> Numbers:
    """1 − p as a person would subtract it: 1 − 0.999999999 is 1e-9, not 9.9999997e-10."""
    binary = 1.0 - np.asarray(probability, dtype=float)
    decimal = np.rint(binary * 1e15) / 1e15
    return np.where(1.0 - decimal == probability, decimal, binary)[()]


def times(left: Numbers, right: Numbers) -> Numbers:
    """The product of two bounds: 0 only if a factor is 0, even against infinity."""
    if isinstance(left, float) and isinstance(right, float):  # numpy is slow on single values
        exact = float(left) * float(right)
        return exact if exact > TINY else TINY if left > 0 and right > 0 else 0.0
    with np.errstate(invalid="ignore", over="ignore"):
        product = np.multiply(left, right, dtype=float)
        if product.size and product.min() >= TINY:
            return product
        return np.where((left > 0) & (right > 0), np.maximum(product, TINY), 0.0)[()]


def over(bound: Numbers, divisor: Numbers) -> Numbers:
    """A bound divided by something finite: 0 only if the bound is 0, even over 0."""
    with np.errstate(all="ignore"):
        return np.where(bound > 0, np.maximum(np.divide(bound, divisor), TINY), 0.0)[()]


def mission_failure_at(value: Numbers, length: Numbers, unit: Unit) -> Numbers:
    """The chance of a failure in `length` demands or hours, at a known pfd or rate."""
    if isinstance(value, float) and isinstance(length, float):
        hazard = value if unit == "rate" else -math.log1p(-value) if value < 1 else math.inf
        return -math.expm1(-times(hazard, length))
    with np.errstate(divide="ignore"):
        hazard = -np.log1p(-value) if unit == "pfd" else value
    return -np.expm1(-times(hazard, length))


def least(left: Numbers, right: Numbers) -> Numbers:
    if isinstance(left, float) and isinstance(right, float):
        return right if right < left else left
    return np.minimum(left, right)


def greatest(left: Numbers, right: Numbers) -> Numbers:
    if isinstance(left, float) and isinstance(right, float):
        return right if right > left else left
    return np.maximum(left, right)


def as_plain(value: Numbers) -> Numbers:
    """A single value as a Python float, on which arithmetic is several times quicker."""
    return value if isinstance(value, np.ndarray) and value.ndim else float(value)

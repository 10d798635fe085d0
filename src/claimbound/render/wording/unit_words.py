"""Words figures in the units that a case asks for. Each is converted first, and rounded after."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import Unit
from claimbound.case.shown_units import RATE_UNITS, USUAL_UNITS, Units, demand, exposure_name
from claimbound.case.time_units import HOURS_IN
from claimbound.propagation.verdicts import Measure
from claimbound.render.wording.rounding import DIGITS, approximate, bound, counted, stated


def scale(measure: Measure, units: Units) -> float:
    """What a figure is multiplied by before it is shown."""
    return RATE_UNITS[units.rate].hours if measure == "rate" else 1.0


def suffix(measure: Measure, units: Units) -> str:
    """What follows a figure."""
    if measure == "rate":
        return RATE_UNITS[units.rate].suffix
    return f" per {demand(units)}" if measure == "pfd" and demand(units) != "demand" else ""


def unusual_suffix(measure: Measure, units: Units) -> str:
    """For where a bare number is understood to be in the usual unit."""
    return "" if suffix(measure, units) == suffix(measure, USUAL_UNITS) else suffix(measure, units)


def rate_unit(units: Units) -> str:
    return "in FIT" if units.rate == "FIT" else units.rate


def measure_name(measure: Measure, units: Units) -> str:
    if measure == "rate":
        return f"rate {rate_unit(units)}"
    return measure.replace("_", " ") + suffix(measure, units)


def bound_in(measure: Measure, value: float, units: Units, digits: int = DIGITS) -> str:
    return bound(value * scale(measure, units), digits)


def level_in(unit: Unit, value: float, units: Units) -> str:
    """A pfd or rate from the case: in full, unless a conversion has made it endless."""
    value *= scale(unit, units)
    return stated(value) if _is_short(value, 12) else approximate(value)


def exposure(amount: float, unit: Unit, units: Units) -> str:
    """A number of demands, or a time: in years if rates are, and if no digit is lost."""
    if unit == "pfd":
        return f"{stated(amount)} {demand(units) if amount == 1 else exposure_name(unit, units)}"
    years = amount / HOURS_IN["years"]
    if units.rate == "per year" and years >= 1 and _is_short(years, 8):
        return counted(years, "year")
    return counted(amount, "hour")


def long_time(hours: float, *, round_up: bool) -> str | None:
    """In years, months or days, to three digits. None if it is shorter than that."""
    for noun, least in (("year", 1), ("month", 1), ("day", 2)):
        if (length := hours / HOURS_IN[f"{noun}s"]) >= least:
            digits = Context(DIGITS, ROUND_CEILING if round_up else ROUND_FLOOR)
            return counted(float(digits.create_decimal(f"{length:.14g}")), noun)
    return None


def path_label(path: str, address: Address, units: Units) -> str:
    """A PATH, with the unit of its values where the reader may expect another."""
    if address.is_proof_test_time:
        return f"{path} (hours)"
    return (
        f"{path} (per hour)" if address.keys[-1] == "rate" and scale("rate", units) != 1 else path
    )


def _is_short(value: float, digits: int) -> bool:
    return math.isclose(value, float(f"{value:.{digits}g}"), rel_tol=1e-15)

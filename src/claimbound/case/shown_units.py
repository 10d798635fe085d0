"""The top-level `units`, which change how figures are worded and nothing else."""

import re
from math import isclose
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator, WithJsonSchema

from claimbound.bounds.arithmetic import Unit
from claimbound.case.number_reading import NumberError
from claimbound.case.unit_reading import read_with_unit, sort_of
from claimbound.case.value_types import Strict, problem, read_text


class RateUnit(NamedTuple):
    hours: float
    suffix: str
    """What follows a number, in a form that can be read back."""


RATE_UNITS = {
    "per hour": RateUnit(1, "/h"),
    "per day": RateUnit(24, "/day"),
    "per week": RateUnit(168, "/week"),
    "per month": RateUnit(730, "/month"),
    "per year": RateUnit(8760, "/yr"),
    "per million hours": RateUnit(1e6, " per million hours"),
    "FIT": RateUnit(1e9, " FIT"),
}


def _read_rate_unit(given: object) -> str:
    text = read_text(given).strip()
    for one in (f"1 {text}", f"1 per {text}", text):
        try:
            if sort_of(one) != "rate":
                continue
            rate = read_with_unit(one, "real", "rate")
        except NumberError:
            break
        for name, unit in RATE_UNITS.items():
            if isclose(rate * unit.hours, 1):
                return name
    raise problem(
        "unknown-keyword", f"is '{text:.60}', but must be one of {', '.join(RATE_UNITS)}."
    )


def _read_demand(given: object) -> str:
    name = re.sub(r"(?i)^per ", "", " ".join(read_text(given).split()))
    if not (name[:1].isalpha() and name.isprintable() and len(name) <= 40):
        raise problem(
            "bad-value", f"is '{name:.60}', but must be a short noun, such as mile or landing."
        )
    return name


_RATE_SCHEMA = {"type": "string", "examples": list(RATE_UNITS)}


class Units(Strict):
    """How figures are worded. A bare number, and the JSON, are in hours whatever this says."""

    rate: Annotated[str, BeforeValidator(_read_rate_unit), WithJsonSchema(_RATE_SCHEMA)] = (
        "per hour"
    )
    demand: Annotated[str, BeforeValidator(_read_demand)] = "demand"
    """What one demand is called, such as mile."""


USUAL_UNITS = Units.model_construct()


def demand(units: Units) -> str:
    """In the singular, however it was written."""
    return re.sub(r"(?<=ch|sh|ss)es$|(?<=[^su])s$", "", re.sub(r"(?<=[^t])ies$", "y", units.demand))


def exposure_name(unit: Unit, units: Units) -> str:
    """In the plural."""
    noun = demand(units) if unit == "pfd" else "hour"
    if not re.search("[aeiouy]", noun):  # a symbol, such as km
        return noun
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"

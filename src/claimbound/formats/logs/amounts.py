"""Reads a whole column of counts or times, since one cell alone may not show what its commas mean."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from claimbound.case.number_reading import Kind, NumberError, read_number
from claimbound.case.time_units import ANY_UNIT_SPELT, CALENDAR_SPELT, HOURS_IN
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.body import Body, Column
from claimbound.formats.logs.rows import RowError

_DECIMAL_COMMA = re.compile(
    r"\d+,(\d\d?|\d{4,})|(0|\d{4,}),\d+|\d{1,3}([. ]\d{3})+,\d+|\d{1,3}(\.\d{3}){2,}"
)
_DECIMAL_POINT = re.compile(r"\d+\.(\d\d?|\d{4,})|0\.\d+|\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}")
_ONE_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")
_POINT_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_WITH_UNIT = re.compile(r"([\d.,]+) ?([a-z]+)\.? ?")


class Amounts(NamedTuple):
    values: list[float]
    """The lower reading, where there are two."""
    unsure: list[int]
    """The positions of cells such as 1,500 that were read as 1.5, but may be thousands."""


def read_amounts(
    body: Body, position: int, kind: Kind, separator: str, unit: str = "hours"
) -> Amounts:
    column = body.columns[position]
    numbers = [_WITH_UNIT.sub(r"\1", value) for value in column.values]
    shows_comma, shows_point = _any(_DECIMAL_COMMA, numbers), _any(_DECIMAL_POINT, numbers)
    comma_elsewhere = any(
        _any(_DECIMAL_COMMA, other.values) for other in body.others if other.kind == "number"
    )
    if kind == "count":
        # A count is whole, so 1.200 is in thousands wherever commas may be decimal.
        is_telling = any(_POINT_THOUSANDS.fullmatch(n) and not n.endswith(".000") for n in numbers)
        points_group = shows_comma or comma_elsewhere or (is_telling and separator != ",")
        is_unsure = comma_is_decimal = False
    else:
        points_group = shows_comma and not shows_point
        has_hundreds = any(len(n) == 3 and n.isdigit() for n in numbers)
        may_be_decimal = (
            comma_elsewhere or separator == ";" or not (separator == "," or has_hundreds)
        )
        is_unsure = may_be_decimal and not (shows_comma or shows_point)
        comma_is_decimal = shows_comma or is_unsure

    def number(text: str) -> float:
        if points_group and _POINT_THOUSANDS.fullmatch(text):
            text = text.replace(".", "").replace(",", ".") + "e0"
        elif comma_is_decimal and _ONE_COMMA.fullmatch(text):
            text = text.replace(",", ".") + "e0"  # an exponent leaves no doubt about the point
        elif kind == "hours" and shows_point and re.fullmatch(r"\d+\.\d{3}", text):
            text += "e0"
        return read_number(text or None, kind)

    def amount(text: str) -> float:
        if kind == "count":
            return number(text)
        if clock := _CLOCK.fullmatch(text):
            return _clock_hours(clock, unit)
        parts = _WITH_UNIT.findall(text.casefold())
        if (
            parts
            and not _WITH_UNIT.sub("", text.casefold())
            and all(u in ANY_UNIT_SPELT for _, u in parts)
        ):
            spelt = {unit, *(u for _, u in parts)}
            if "m" in spelt and not spelt.isdisjoint(CALENDAR_SPELT):
                message = f"is {text}, where m could be min or months. Write the one you mean."
                raise NumberError("ambiguous-number", message)
            return sum(number(n) * HOURS_IN[ANY_UNIT_SPELT[u]] for n, u in parts)
        return number(text) * HOURS_IN[unit]

    read: dict[str, float] = {}
    for row, cell in zip(body.rows, column.cells, strict=True):
        try:
            if cell not in read:
                read[cell] = amount(cell)
        except NumberError as error:
            raise RowError(row, unreadable(column, cell, error)) from None
    unsure = [k for k, cell in enumerate(column.cells) if is_unsure and _ONE_COMMA.match(cell)]
    return Amounts([read[cell] for cell in column.cells], unsure)


def unreadable(column: Column, cell: str, cause: object) -> str:
    if cell == looks.UNCOMPUTED:
        cause = "is a formula with no saved result. Open the file in a spreadsheet, recalculate it and save it again."
    return f"{column.name} {cause if cell else 'is blank. Fill it in.'}"


def _any(pattern: re.Pattern[str], cells: Iterable[str]) -> bool:
    return any(map(pattern.fullmatch, cells))


def _clock_hours(clock: re.Match[str], unit: str) -> float:
    first, second, third = (float((part or "0").replace(",", ".")) for part in clock.groups())
    if clock[3] is None and unit == "minutes":
        return (first + second / 60) / 60
    # A spreadsheet takes 12:30 for 12:30:00, even when it was typed as minutes and seconds.
    if unit != "hours" and (clock[3] is None or (first and not third)):
        message = f"is {clock[0]}, which may be hours and minutes, or not. Write it as a number of {unit}."
        raise NumberError("ambiguous-number", message)
    return first + second / 60 + third / 3600

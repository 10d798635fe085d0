"""Reads the exposure and failures of each batch."""

import re
from typing import NamedTuple

from claimbound.case.time_units import ANY_UNIT_SPELT, CALENDAR_SPELT, HOURS_IN
from claimbound.formats.logs.account import Account, Suspicion, ignore_hint
from claimbound.formats.logs.amounts import read_amounts
from claimbound.formats.logs.body import Body, Column
from claimbound.formats.logs.calendar_units import looks_like_dates
from claimbound.formats.logs.columns import unit_in
from claimbound.formats.logs.rows import RowError

_UNKNOWN_UNIT = re.compile(
    r"(?i)[(\[（].+[)\]）]|(?<=, )\w{1,4}\.?$|\b(minu|se[ck][ou]n|мин|сек)\w*|[分秒분]"
    r"|\b(km|miles|cycles|(?<!\d )(weeks|months|years))\b"
)


class Batches(NamedTuple):
    exposures: list[float]
    failures: list[int]
    unsure: list[int]
    """The positions of those whose hours may be a thousand times more."""


def read_batches(body: Body, separator: str, account: Account) -> Batches:
    layout = body.layout

    def counts(position: int | None) -> list[float]:
        return [] if position is None else read_amounts(body, position, "count", separator).values

    failures, passes = list(map(int, counts(layout.failures))), counts(layout.passes)
    if layout.hours is not None:
        _account_for_unit(body, body.columns[layout.hours], account)
        hours = read_amounts(body, layout.hours, "hours", separator, layout.unit)
        return Batches(hours.values, failures, hours.unsure)
    demands = counts(layout.demands) or [p + f for p, f in zip(passes, failures, strict=True)]
    for k, (row, size, failed) in enumerate(zip(body.rows, demands, failures, strict=True)):
        if failed > size:
            raise RowError(row, f"it has {failed:,} failures in only {size:,.0f} demands.")
        if passes and passes[k] + failed != size:
            raise RowError(row, "its passes and failures do not add up to its demands.")
    if body.size > 2 and not layout.named and demands == list(range(1, body.size + 1)):
        message = "the demands run 1, 2, 3 and so on, like test numbers. Name both columns with `columns:`."
        raise RowError(body.rows[0], message)
    return Batches(demands, failures, [])


def _account_for_unit(body: Body, times: Column, account: Account) -> None:
    unit = body.layout.unit
    if not body.layout.named and looks_like_dates(times.cells, unit):
        raise RowError(
            body.rows[0],
            f"'{times.name}' may say when, and not for how long. If it is the length of each batch,"
            " name both columns with `columns:`.",
        )
    if unit != "hours":
        account.remarks.append(f"'{times.name}' was converted from {unit} to hours.")
    elif any(re.search(r"\d:\d|\d ?[a-df-z]", value) for value in times.values):
        account.remarks.append(
            f"The durations in '{times.name}' were converted to hours, with 1:30 as 1.5."
        )
    is_stated = unit in CALENDAR_SPELT or unit_in(times.heading)
    if not is_stated and (note := _UNKNOWN_UNIT.search(times.heading)):
        message = f"'{times.name}' was read as hours, since {note[0]} is no unit that is known."
        account.suspicions.append(Suspicion(body.rows[0], message, 0))
    for column in body.others:
        if not column.is_ignored and _gives_shorter_units(column, unit):
            raise RowError(
                body.rows[0],
                f"'{column.name}' gives units of time. Put each beside its number, as in 90 min,"
                f" or add {ignore_hint(column.name)}.",
            )


def _gives_shorter_units(column: Column, unit: str) -> bool:
    """A column of S and M may give sizes instead."""
    units = [ANY_UNIT_SPELT.get(value.casefold(), "") for value in column.values if value]
    is_spelt_out = max(map(len, column.values)) > 2 or "unit" in column.heading.casefold()
    return is_spelt_out and all(units) and any(HOURS_IN[other] < HOURS_IN[unit] for other in units)

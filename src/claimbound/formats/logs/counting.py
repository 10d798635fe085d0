"""Counts the tests of a log, and notes which of them may not be real."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account, Suspicion, ignore_hint, rows_named
from claimbound.formats.logs.amounts import read_amounts
from claimbound.formats.logs.batches import read_batches
from claimbound.formats.logs.body import Body, Column, is_comment
from claimbound.formats.logs.columns import says_how_many
from claimbound.formats.logs.repeats import check_ids, find_repeats
from claimbound.formats.logs.rows import Row, RowError
from claimbound.formats.logs.running_totals import suspect_running_total
from claimbound.formats.logs.totals import Total, find_totals


class Count(NamedTuple):
    """With everything that is merely suspected still in it."""

    exposure: float
    failures: int
    kept: Sequence[int]
    """The positions of the rows that are not taken for totals."""
    exposures: Sequence[float] = ()
    """Of each batch. Empty if each row is one demand."""
    batch_failures: Sequence[int] = ()
    weights: Column | None = None
    """The column that gives the size of each line of a pivot table."""


def count(body: Body, titles: Sequence[Row], separator: str, account: Account) -> Count:
    if body.layout.outcome is None:
        return _count_batches(body, titles, separator, account)
    if weights := _pivot_weights(body):
        sizes = read_amounts(body, weights.position, "count", separator).values
        failures = [int(size) if k in body.failed else 0 for k, size in enumerate(sizes)]
        found = Count(sum(sizes), sum(failures), range(body.size), sizes, failures, weights)
        _suspect_hidden(body, found, set(), account)
        return found
    check_ids(body)
    found = Count(body.size, len(body.failed), range(body.size))
    doubted = _suspect_odd_tests(body, account)
    doubted |= _suspect_repeats(body, found, doubted, account)
    _suspect_hidden(body, found, doubted, account)
    return found


def _pivot_weights(body: Body) -> Column | None:
    """A pivot table gives each outcome once, beside how often it was seen."""
    layout, others = body.layout, [c for c in body.others if c.shapes and not c.is_ignored]
    outcomes = {value.casefold() for value in body.columns[layout.outcome or 0].values}
    is_pivot = len(outcomes) == body.size and all(column.kind == "number" for column in others)
    sizes = [
        column for column in others if says_how_many(column.heading) and column.kind == "number"
    ]
    for column in sizes[:1] if is_pivot else ():
        # "No" and "Number" may be ids instead, but an id comes first.
        is_id = column.position == layout.id and (column.position == 0 or body.size == 1)
        is_numbering = column.cells == [str(k + 1) for k in range(body.size)]
        if not (
            is_id or is_numbering or "%" in column.text or column.name.casefold() == "frequency"
        ):
            return column
    for column in sizes if not layout.named else ():
        if (
            column.position != layout.id
            and column.values != {"1"}
            and says_how_many(column.heading, surely=True)
        ):
            message = (
                f"'{column.name}' suggests that a row stands for several demands. Give demands and"
                f" failures, or if each row is one demand, add {ignore_hint(column.name)}."
            )
            raise RowError(body.rows[0] - 1, message)
    return None


def _suspect_odd_tests(body: Body, account: Account) -> set[int]:
    """An overall verdict in any language breaks the series of ids or dates, at one end of it."""
    if not body.others or body.size < 3 or (column := body.others[0]).is_ignored:
        return set()
    doubted = {}
    for k, label in zip((0, body.size - 1), body.ends(column), strict=True):
        is_odd = not re.search(r"\d", label) and not looks.is_date(looks.shape(label))
        # A first test is often named for itself, as "baseline" is.
        if is_odd and (
            (k and not _shares_a_word(label, column)) or looks.mentions_a_summary(label)
        ):
            rest = (cell for n, cell in enumerate(column.cells) if n != k)
            if all(re.search(r"\d", cell) for cell in rest):
                doubted[k] = (
                    f"'{label:.60}' is unlike the rest of '{column.name}', so this may be an overall verdict."
                )
    if ("#" in column.text or "//" in column.text) and not all(map(is_comment, column.values)):
        doubted |= {
            k: "this test is commented out."
            for k, cell in enumerate(column.cells)
            if is_comment(cell)
        }
    for k, why in doubted.items():
        message = f"{why} Its demand is not counted."
        account.suspicions.append(Suspicion(body.rows[k], message, 1, int(k in body.failed)))
    return set(doubted)


def _shares_a_word(last: str, column: Column) -> bool:
    """As "Manual trip" does with "Trip 1". "Test result" shares one with "Test 1" to no purpose."""
    words = set(looks.words(last))
    is_verdict = words & {"result", "verdict", "outcome", "status"}
    return not is_verdict and not words.isdisjoint(looks.words(column.cells[0]))


def _suspect_repeats(body: Body, found: Count, doubted: set[int], account: Account) -> set[int]:
    kept = [k for k in found.kept if k not in doubted] if doubted else found.kept
    if not (repeats := find_repeats(body, kept)):
        return set()
    later, what = repeats
    rows = [body.rows[k] for k in later]
    verb = "repeat" if rows[1:] else "repeats"
    message = f"{rows_named(rows)} {verb} {what}, and only the first copy's exposure is counted."
    account.suspicions.append(Suspicion(rows[0], message, *_share(body, found, later)))
    return set(later)


def _suspect_hidden(body: Body, found: Count, doubted: set[int], account: Account) -> set[int]:
    """A row that is hidden by hand may have been struck out. A filter is mostly a way of looking."""
    sheet = body.sheet
    if not (sheet and sheet.hidden_rows):
        return set()
    hidden = [k for k in found.kept if body.rows[k] in sheet.hidden_rows and k not in doubted]
    if rows := [body.rows[k] for k in hidden]:
        meanwhile = "counted all the same" if sheet.is_filtered else "counted only for its failures"
        message = f"what is hidden in the workbook is {meanwhile}: {rows_named(rows)}."
        share = _share(body, found, hidden)
        account.suspicions.append(Suspicion(rows[0], message, *share, sheet.is_filtered))
    return set() if sheet.is_filtered else set(hidden)


def _share(body: Body, found: Count, some: Sequence[int]) -> tuple[float, int]:
    """The exposure and failures of some rows."""
    if not found.exposures:
        return len(some), len(set(some) & set(body.failed))
    return math.fsum(found.exposures[k] for k in some), sum(found.batch_failures[k] for k in some)


def _count_batches(body: Body, titles: Sequence[Row], separator: str, account: Account) -> Count:
    exposures, failures, unsure = read_batches(body, separator, account)
    totals = find_totals(body, exposures, failures)
    check_ids(body, (total.position for total in totals))
    doubted = {total.position for total in totals if not total.is_slight}
    for total in totals:
        k, is_all = total.position, len(totals) == body.size
        _account_for_total(body, total, exposures[k], failures[k], account, is_all=is_all)
    certain = {total.position for total in totals if total.is_certain}
    counted = [k for k in range(body.size) if k not in certain]
    kept = [k for k in counted if k not in doubted]
    exposure = math.fsum(exposures[k] for k in counted)
    found = Count(exposure, sum(failures[k] for k in counted), kept, exposures, failures)
    copies = _suspect_repeats(body, found, set(), account)
    copies |= _suspect_hidden(body, found, copies, account)
    if unsure := [k for k in unsure if k not in certain]:
        typed = body.columns[body.layout.exposure].cells[unsure[0]]
        more = 999 * math.fsum(exposures[k] for k in unsure)
        message = f"{typed} could be a decimal or thousands, and is read as a decimal."
        account.suspicions.append(Suspicion(body.rows[unsure[0]], message, more))
        return found._replace(exposure=exposure + more)
    unlike = {total.position for total in totals}
    rest = [k for k in kept if k not in copies and k not in unlike]
    adds_up = any(total.parts == len(kept) > (1 if total.is_certain else 2) for total in totals)
    if running := suspect_running_total(body, rest, exposures, failures, titles, adds_up=adds_up):
        account.suspicions.append(running)
    return found


def _account_for_total(
    body: Body, total: Total, exposure: float, failures: int, account: Account, *, is_all: bool
) -> None:
    row = body.rows[total.position]
    hint = ignore_hint(f"row {row}")
    label = body.others[0].cells[total.position] if body.others else ""
    if total.is_certain:
        account.leave_out(row, "as a total")
    elif total.is_slight:
        message = f"'{label:.60}' is unlike the other rows, but is counted. If it is no batch, add {hint}."
        account.suspicions.append(Suspicion(row, message, exposure, failures, is_slight=True))
    elif (is_all or failures) and looks.is_total_label(label):
        message = "this looks like a total, but the rows do not bear it out."
        raise RowError(row, f"{message} Correct it, relabel it, or add {hint}.")
    else:
        why = (
            f"equals the sum of {total.parts:,} other rows"
            if total.parts > 1
            else "looks like a total"
        )
        message = f"it {why}, so its exposure is not counted. If it is a total, add {hint}."
        account.suspicions.append(Suspicion(row, message, exposure, failures))

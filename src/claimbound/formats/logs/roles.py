"""Says what each column was taken for, and flags those that may hide part of the count."""

from collections.abc import Iterator

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account, ignore_hint
from claimbound.formats.logs.body import Body, Column
from claimbound.formats.logs.counting import Count
from claimbound.formats.logs.other_columns import OtherColumns
from claimbound.formats.logs.rows import RowError


def column_roles(
    body: Body, found: Count, sheet: str, account: Account
) -> Iterator[tuple[str, str]]:
    layout = body.layout
    counted = {
        layout.outcome: "the outcome",
        layout.demands: "the demands",
        layout.hours: "the hours",
        layout.failures: "the failures",
        layout.passes: "the passes",
        found.weights.position if found.weights else None: "the demands with each outcome",
    }
    others = OtherColumns(body, found.kept, found.exposures, found.batch_failures)
    for column in body.columns:
        if column.position in counted:
            yield column.name, counted[column.position]
            continue
        role, k = others.judge(column)
        if k is not None:
            account.doubt(_doubt(body, column, role, k), body.rows[k], (sheet, column.position))
            yield column.name, f"not counted, though it may hold {role}"
        elif column.heading or column.shapes:
            yield column.name, role


def _doubt(body: Body, column: Column, holds: str, k: int) -> str:
    """The words of a warning. Where the count is all but surely wrong, it is refused instead."""
    layout, cell = body.layout, column.cells[k]
    message = (
        f"{column.name} is '{cell:.60}', so this column may hold {holds} that would go uncounted."
        f" If it does not bear on the count, add {ignore_hint(column.name)}."
    )
    is_failure = looks.says_failed(cell) or (cell.isdigit() and column.position in layout.rivals)
    if is_failure and not layout.named:
        raise RowError(body.rows[k], f"{message} Or name the column to count with `columns:`.")
    is_like_a_pivot = len(body.columns) == body.size == 2 and len(body.failed) == 1
    if is_like_a_pivot and holds == "counts":
        raise RowError(body.rows[k], f"{message} If this is a pivot table, head it 'count'.")
    return message

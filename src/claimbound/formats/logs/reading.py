"""Reads a test log into a tally."""

import csv
from collections.abc import Iterator
from pathlib import Path

from claimbound.case.evidence_keys import Evidence, Tally
from claimbound.case.log_reading import Mark, Reading
from claimbound.diagnostics import refusal
from claimbound.formats.common.decoding import decode
from claimbound.formats.common.files import digest, read_bytes, shown_path
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account, rows_named
from claimbound.formats.logs.asides import explain_asides, explain_titles, ignored_failures
from claimbound.formats.logs.body import Body
from claimbound.formats.logs.columns import no_header
from claimbound.formats.logs.counting import Count, count
from claimbound.formats.logs.headers import Table
from claimbound.formats.logs.roles import column_roles
from claimbound.formats.logs.rows import RowError
from claimbound.formats.logs.separated_text import other_format, separated_tables
from claimbound.formats.logs.settling import settle
from claimbound.formats.logs.sheets import choose_sheet
from claimbound.formats.logs.workbooks import Sheet, is_workbook, worksheets


def read_log(path: Path, evidence: Evidence) -> Tally:
    content, account = read_bytes(path), Account(shown_path(path), evidence.ignore)
    try:
        table, sheets = _table(content, evidence, account)
        sheet, titles = sheets.get(table.name), table.start[: table.header_row - 1]
        body = _body(table, sheet, evidence, account)
        layout, found = body.layout, count(body, titles, "" if sheet else table.name, account)
        explain_titles(titles, body, found.failures, account)
        explain_asides(body, found.exposure, found.failures, account)
        roles = tuple(column_roles(body, found, table.name, account))
    except RowError as error:
        message = f"row {error.row}: {error}"
        raise refusal("bad-log", message, file=account.file, line=error.row) from None
    noun = "demands" if layout.hours is None else "hours"
    exposure, failures = settle(found, noun, evidence.expect, account)
    _check_ignored_failures(body, found, evidence, account)
    remarks = account.close([*(column.name for column in body.others), *sheets])
    failed = [k for k, some in enumerate(found.batch_failures) if some] or body.failed
    reading = Reading(
        table.name if sheet else None,
        table.header_row,
        roles,
        remarks,
        tuple(account.warnings),
        tuple(_marks(body)),
        tuple(found.exposures),
        tuple(failed),
    )
    return Tally(
        "pfd" if layout.hours is None else "rate",
        exposure,
        failures,
        len(found.kept),
        str(path),
        digest(content),
        (table.name, layout.counted[0]),
        reading,
    )


def _table(content: bytes, evidence: Evidence, account: Account) -> tuple[Table, dict[str, Sheet]]:
    if is_workbook(content):
        sheets = worksheets(content, account.file)
        return choose_sheet(sheets, evidence, account), sheets
    if evidence.sheet is not None:
        raise refusal("bad-log", "`sheet` is given, but this is not a workbook.", file=account.file)
    text, warnings = decode(content, account.file)
    account.warnings += [(warning, None) for warning in warnings]
    tables = separated_tables(text).items()
    table = max((Table(mark, rows, evidence) for mark, rows in tables), key=_plausibility)
    if not table.has_tests() and (name := other_format(text)):
        message = f"this is {name}, but a log must be a table. Export its tests as CSV, or type their counts."
        raise refusal("bad-log", message, file=account.file)
    return table, {}


def _plausibility(table: Table) -> tuple[int, bool, int]:
    """Of a separator: the right one gives a header, with the most columns."""
    headings = len(table.columns.headings) if table.columns else 0
    return headings, bool(table.problem) and not table.columns, sum(map(len, table.start))


def _body(table: Table, sheet: Sheet | None, evidence: Evidence, account: Account) -> Body:
    if table.problem:
        raise table.problem
    if table.columns is None:
        raise refusal("bad-log", no_header(table.start, evidence), file=account.file)
    if table.first_row > table.header_row + 1:
        account.leave_out(table.header_row + 1, "as a row of units")
    body = Body(table.columns, table.first_row, account, sheet)
    try:
        body.gather(iter(table.start[table.first_row - 1 :]))
        body.gather(table.rest)
    except csv.Error as error:
        message = f"beyond its first {body.size:,} tests it is not valid CSV: {error}."
        raise refusal("bad-log", message, file=account.file) from None
    if not body.size:
        explain_asides(body, 0, 0, account)
        raise refusal("bad-log", "there is no test beneath the header.", file=account.file)
    return body


def _check_ignored_failures(body: Body, found: Count, evidence: Evidence, account: Account) -> None:
    """Rows move beneath `ignore`, so the author may not know what it leaves out."""
    expected = evidence.expect
    if (rows := ignored_failures(body, found.failures)) and (
        expected is None or expected.failures is None
    ):
        message = (
            f"`ignore` leaves out a failure, in {rows_named(rows)}. If that is meant, confirm the"
            " number that remain with `expect: {failures: …}`."
        )
        account.doubt(message, rows[0])


def _marks(body: Body) -> Iterator[Mark]:
    for column in body.others:
        if column.position == body.layout.id:
            yield Mark(column.name, "id", column.text)
        elif column.shapes and not (column.is_ignored or looks.is_notes(column.heading)):
            kind = column.kind
            if kind in ("date", "moment"):  # another export may write its dates in another way
                kind += f" {min(column.shapes)}"
            elif kind == "code" and 2 * len(column.values) <= max(body.size, 2):
                kind = "words"  # a rig's name, and not a test's
            yield Mark(column.name, kind, column.text)

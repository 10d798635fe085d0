"""Chooses the sheet of a workbook to count, and accounts for the others."""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import chain

from claimbound.case.evidence_keys import Evidence
from claimbound.diagnostics import did_you_mean, refusal
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Account, ignore_hint
from claimbound.formats.logs.headers import Table
from claimbound.formats.logs.headings import is_label
from claimbound.formats.logs.other_columns import is_index
from claimbound.formats.logs.rows import RowError
from claimbound.formats.logs.workbooks import Sheet


def choose_sheet(sheets: Mapping[str, Sheet], evidence: Evidence, account: Account) -> Table:
    named = evidence.sheet
    if named is not None and named not in sheets:
        message = f"it has no sheet '{named}'.{did_you_mean(named, sheets)}"
        raise refusal("bad-log", message, file=account.file)
    tables = []
    for name, sheet in sheets.items():
        is_spare = name != named and len(sheets) > 1
        if is_spare and account.ignored.takes(name, f"sheet {name}"):
            account.remarks.append(f"The sheet '{name}' was not read, as `ignore` says.")
        else:
            tables.append(Table(name, sheet.rows, evidence))
    if not tables:
        raise refusal("bad-log", "`ignore` names every sheet.", file=account.file)
    chosen = max(
        tables,
        key=lambda t: (
            t.name == named,
            t.has_tests(),
            bool(t.columns),
            bool(t.problem),
            len(t.start),
        ),
    )
    for table in (table for table in tables if table is not chosen):
        holds = _contents(table)
        if holds == "tests" and named is None:
            names = " and ".join(f"'{t.name}'" for t in tables if t in (chosen, table))
            message = (
                f"the sheets {names} may each hold tests. Name one with `sheet:`, in a solution of"
                " its own, or name the other under `ignore:`."
            )
            raise refusal("bad-log", message, file=account.file)
        why = f"may hold {holds}" if holds else "holds no counts or outcomes"
        account.remarks.append(f"The sheet '{table.name}' was not read: it {why}.")
        if holds:
            message = (
                f"the {'hidden ' * sheets[table.name].is_hidden}sheet '{table.name}' is not read, but may hold {holds}."
                f" Count it in a solution of its own, or add {ignore_hint(table.name)}."
            )
            account.doubt(message, about=(table.name, None))
    if sheets[chosen.name].is_hidden and named is None:
        account.doubt(
            f"the sheet that was counted, '{chosen.name}', is hidden. If it is the right one, name it with `sheet:`."
        )
    return chosen


def _contents(table: Table) -> str | None:
    """What a sheet may hold that could change the count, judged by all its cells."""
    if table.has_tests() or table.problem:
        return "tests"
    numbers: dict[int, list[float]] = defaultdict(list)
    headings: dict[int, str] = {}
    found = None
    try:
        for row in chain(table.start, table.rest):
            cells = {k: cell.strip() for k, cell in enumerate(row) if cell.strip()}
            for k, cell in cells.items():
                is_first = headings.setdefault(k, cell) is cell
                if looks.folded(cell) in looks.FAILS or (
                    is_first and len(cell) < 30 and cell.casefold().startswith("fail")
                ):
                    return "tests"
                if (
                    looks.says_trouble(cell)
                    or looks.stated_failures(cell)
                    or cell == looks.UNCOMPUTED
                    or (not is_first and re.fullmatch(looks.VERDICT_WORDS, headings[k].casefold()))
                ):
                    found = "outcomes"
                # "Rig, 4" and a column headed "Rev" are labels.
                elif re.fullmatch(r"\d{1,9}( \(.*)?", cell) and not (
                    is_label(headings[k]) or (len(cells) == 2 and is_label(cells.get(k - 1, "")))
                ):
                    numbers[k].append(int(cell.split()[0]))
    except RowError:
        return "more than can be read"
    first = min(headings, default=0)
    has_counts = any(
        any(some) and not (k == first and is_index(some, 1)) for k, some in numbers.items()
    )
    return found or ("counts" if has_counts else None)

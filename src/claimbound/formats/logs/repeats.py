"""Finds tests that are listed more than once."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby, pairwise

import numpy as np

from claimbound.case.log_reading import CELL_BREAK
from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.body import Body, Column
from claimbound.formats.logs.rows import RowError

_NAMES_A_TEST = re.compile(
    r"(test|test ?case|case|tc|trial|demand|run|batch|record|seq|sequence|uuid|guid)"
    r"( (id|no|nr|num|number|ref|key|identifier|name))?"
)

_NAMES_A_THING = re.compile(r"#|(.* )?(id|no|nr|number|ref|key|serial|name)")
_RECURS = frozenset(
    looks.listed(
        "rig, bench, stand, channel, unit, station, site, operator, tester, user, scenario, build, version, day,"
        " week, month, year, shift, suite, valve, device, requirement"
    )
)

Repeats = tuple[list[int], str]
"""The positions of the later copies, and what they repeat."""


def check_ids(body: Body, totals: Iterable[int] = ()) -> None:
    """The id column, if there is one, must name each test once."""
    if body.layout.id is None or _all_differ(column := body.columns[body.layout.id]):
        return
    seen: dict[str, int] = {}
    skipped = set(totals)
    for k, (row, name) in enumerate(zip(body.rows, column.cells, strict=True)):
        if k not in skipped and (not name or seen.setdefault(name.casefold(), row) != row):
            what = (
                f"'{name:.60}' is repeated from row {seen[name.casefold()]}" if name else "is blank"
            )
            raise RowError(
                row,
                f"{column.name} {what}, so a test may be counted twice. If that column is no id,"
                ' name another with `columns: {id: …}`, or none with `columns: {id: ""}`.',
            )


def _all_differ(column: Column) -> bool:
    """Sorted hashes take a fraction of the time and memory of a set of millions."""
    hashes = []
    for run in column.runs:
        names = run.casefold().split(CELL_BREAK)
        if len(run.split(maxsplit=1)) != 1 or run != run.strip():
            names = list(map(str.strip, names))
        if not all(names):
            return False
        hashes.append(np.fromiter(map(hash, names), np.int64, len(names)))
    ordered = np.concatenate(hashes)
    ordered.sort()
    return bool((ordered[1:] != ordered[:-1]).all())


def find_repeats(body: Body, kept: Sequence[int]) -> Repeats | None:
    """Repeats in a log whose id column, if it has one, shows none."""
    layout = body.layout
    labels = [column for column in body.others if column.shapes and not column.is_ignored]
    moments = [column for column in labels if column.kind == "moment"]
    if layout.id is not None:
        # Rows that were pasted twice may have been numbered afterwards.
        if not moments or body.columns[layout.id].kind != "number" or _all_differ(moments[0]):
            return None
        rows = _rows(body, kept, without=layout.id)
        return _pasted_block(kept, rows, moments[0], 3)
    names = [] if layout.has_no_id else [column for column in labels if _is_name(column, kept)]
    if any(map(_all_differ, moments + names)):
        return None
    rows = _rows(body, kept)
    for column in names:
        cells = [column.cells[k].casefold() or k for k in kept]
        # A suite that is run again and again repeats its names, but on other days.
        is_rerun = len(set(rows)) == len(rows) >= 2 * len(set(cells))
        if not is_rerun and (later := _later_copies(kept, cells)):
            return later, f"the '{column.name}' of an earlier row"
    dates = moments or [column for column in labels if column.kind == "date"]
    if not (later := _later_copies(kept, rows)) or (layout.has_no_id and not moments):
        return None
    if body.second_header:
        start = sum(body.rows[k] < body.second_header for k in kept)
        if start and rows[:start] == rows[start : 2 * start]:
            return list(kept[start : 2 * start]), "the rows beneath the first header"
    if _stand_out(body, sorted(set(kept) - set(later)), labels, len(later)):
        return later, "an earlier row in every cell"
    return _pasted_block(
        kept, rows, dates[0] if dates else None, 3 if dates or layout.outcome is None else 6
    )


def _rows(body: Body, kept: Sequence[int], without: int | None = None) -> list[tuple[str, ...]]:
    columns = (map(str.casefold, c.cells) for c in body.columns if c.position != without)
    rows = list(zip(*columns, strict=True))
    return [rows[k] for k in kept]


def _is_name(column: Column, kept: Sequence[int]) -> bool:
    """Whether a column that is not headed as the id acts as one."""
    if _NAMES_A_TEST.fullmatch(" ".join(looks.words(column.heading))):
        return True
    names = column.values - {""}
    if len(names) < max(4, 0.8 * len(kept)):
        return False
    if column.shapes == {"9"} and max(map(len, names)) < 19:  # serial numbers leave few gaps
        return max(map(int, names)) - min(map(int, names)) < 1.1 * len(names)
    return column.kind == "code" and len(names) > 6


def _may_name_tests(column: Column) -> bool:
    words = looks.words(column.heading)
    leads = column.position == 0 and (column.kind == "code" or column.shapes == {"9"})
    is_named = _NAMES_A_THING.fullmatch(" ".join(words) or column.heading)
    return bool(leads or is_named) and _RECURS.isdisjoint(words)


def _later_copies(kept: Sequence[int], keys: Sequence[Hashable]) -> list[int]:
    first: dict[Hashable, int] = {}
    return [k for k, key in zip(kept, keys, strict=True) if first.setdefault(key, k) != k]


def _stand_out(body: Body, distinct: Sequence[int], labels: Sequence[Column], copies: int) -> bool:
    """Whether the rows differ so much that two are unlikely to match by chance."""

    def varies(column: Column, least: int) -> bool:
        return len({column.cells[k] for k in distinct}) >= max(least, 0.9 * len(distinct))

    if copies > 2 * len(distinct):
        return False
    for column in labels:
        # Only a time such as 10:00 is likely to be shared by two tests.
        is_coarse = any(shape.count(":") == 1 for shape in column.shapes)
        if column.kind == "moment" and varies(column, 3 if is_coarse else 1):
            return True
    if body.layout.outcome is not None:
        return copies <= len(distinct) and any(
            varies(column, 2 if _may_name_tests(column) else 5)
            and (column.kind == "code" or _may_name_tests(column))
            for column in labels
        )
    sizes_vary = varies(body.columns[body.layout.exposure], 2)
    return any(
        varies(column, 2) if column.kind == "date" else sizes_vary and varies(column, 2)
        for column in labels
    ) or (sizes_vary and any(column.kind == "date" for column in labels))


def _pasted_block(
    kept: Sequence[int], rows: Sequence[tuple[str, ...]], dates: Column | None, least: int
) -> Repeats | None:
    """Rows in order of date that go back and say the same again, in one or two blocks."""
    keys: Sequence[Hashable] = [dates.cells[k] for k in kept] if dates else rows
    seen: dict[Hashable, Counter[tuple[str, ...]]] = {}
    copies: list[int] = []
    for key, stretch in groupby(range(len(kept)), keys.__getitem__):
        places = list(stretch)
        these = Counter(rows[n] for n in places)
        if key in seen:
            if not these & seen[key]:
                return None  # the log is simply not in order
            copies += places[: (these & seen[key]).total()]
        seen.setdefault(key, these)
    blocks = 1 + sum(b != a + 1 for a, b in pairwise(copies))
    is_whole = 2 * len(copies) == len(kept) and dates is not None
    is_varied = len({rows[n] for n in copies}) >= (2 if dates else least)
    if (
        is_varied
        and (len(copies) >= least * blocks or is_whole)
        and blocks <= (2 if dates else 1)
        and len(copies) <= len(kept) * (0.7 if dates else 0.5)
    ):
        return [kept[n] for n in copies], "an earlier block of rows"
    return None

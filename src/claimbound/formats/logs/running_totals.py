"""Finds a column of demands or hours in which each row may include the rows before it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise

from claimbound.formats.logs import cells as looks
from claimbound.formats.logs.account import Suspicion
from claimbound.formats.logs.body import Body
from claimbound.formats.logs.rows import Row

_CUMULATIVE = re.compile(
    r"\b(a?c?[ck]umul\w*|cum|kum|running (totals?|counts?|demands|tests)|накоп\w*|нараста\w*)\b"
    r"|累[计計積]|누적"
)
_SO_FAR = re.compile(r"\b(to date|so far|ytd|to end|since)\b")
_METER = re.compile(r"\b(\w*meter|counter|reading|zähler\w*|compteur|lifetime)\b")
_PERIOD = re.compile(r"\b(date|day|week|wk|month|quarter|year|period|as (of|at))\b")
_THING = re.compile(
    r"\b(rig|bench|stand|site|plant|unit|channel|valve|device|vehicle|suite|scenario|component|module)\b"
)

_MONTHS = looks.listed("jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec")

Series = Sequence[int]
"""The positions of batches, the earliest first."""


def suspect_running_total(
    body: Body,
    kept: Series,
    exposures: Sequence[float],
    failures: Sequence[int],
    titles: Sequence[Row],
    *,
    adds_up: bool,
) -> Suspicion | None:
    """`adds_up` says that the log's own total is the sum of these rows."""
    if len(kept) < 2:
        return None
    column = body.columns[body.layout.exposure]
    heading = _spaced(column.heading)
    is_announced = bool(_METER.search(heading)) or _is_said_to_accumulate(body, kept, titles)
    label = body.others[0] if body.others else None
    about = _spaced(label.heading) if label else ""
    is_timed = not label or label.kind in ("date", "moment") or bool(_PERIOD.search(about))
    # A count runs on through time, and seldom from one rig to the next.
    is_of_things = bool(label and _THING.search(about) and len(label.values) == body.size)
    is_announced |= is_timed and "total" in heading
    listed = [exposures[k] for k in kept]

    def is_beside(values: Iterable[float]) -> bool:
        cells = [f"{value:.12g}" for value in values]
        return any([other.cells[k] for k in kept] == cells for other in body.others)

    is_announced |= is_beside(b - a for a, b in pairwise([0.0, *listed]))
    if is_beside(accumulate(listed)) or (adds_up and not is_announced):
        return None
    for groups, least_rises in _arrangements(body, kept, exposures):
        values = [[exposures[k] for k in group] for group in groups]
        steps = [b - a for some in values for a, b in pairwise(some)]
        rises = sum(step > 0 for step in steps)
        if not rises or min(steps) < 0:
            continue
        is_steady = 3 * rises >= len(steps) and (
            rises >= least_rises or (rises == least_rises - 1 and all(map(_grows_evenly, values)))
        )
        earlier = [k for group in groups for k in group[:-1]]
        also_rise = all(failures[a] <= failures[b] for group in groups for a, b in pairwise(group))
        # Failures that are never seen to fall are a hint, and so is "Total demands".
        has_hint = "total" in heading or (
            also_rise
            and any(failures[k] for k in earlier)
            and (is_timed or rises > 1)
            and max(listed) >= 1.5 * min(listed)
        )
        is_hinted = has_hint and least_rises == 3 and rises == len(steps) and not is_of_things
        if is_announced or is_steady or is_hinted:
            is_slight = not is_announced and (is_of_things or rises == 1)
            meanwhile = "but every row" if is_slight else "so only its highest value"
            return Suspicion(
                body.rows[kept[0]],
                f"'{column.name}' moves only one way, like a running total, {meanwhile} is counted.",
                math.fsum(exposures[k] for k in earlier),
                sum(failures[k] for k in earlier) if also_rise else 0,
                is_slight,
            )
    return None


def _spaced(text: str) -> str:
    return " ".join(looks.words(text))


def _is_said_to_accumulate(body: Body, kept: Series, titles: Sequence[Row]) -> bool:
    """By a counted column's heading or a row's label, or more plainly by a title or a note."""
    cells = {c.position: {c.cells[k] for k in kept} for c in body.others if c.kind == "words"}
    names = [body.columns[k].heading for k in body.layout.counted]
    names += cells.get(0, ())
    notes = (*titles, *(aside.cells for aside in body.asides), *cells.values())
    text = " | ".join(map(_spaced, chain(names, *notes)))
    affirmed = re.sub(r"\b(not|non|nicht) \w+", "", text)
    return bool(_CUMULATIVE.search(affirmed) or _SO_FAR.search(" | ".join(map(_spaced, names))))


def _arrangements(
    body: Body, kept: Series, exposures: Sequence[float]
) -> Iterator[tuple[Sequence[Series], int]]:
    """Each way in which rows may run on, with how many rises make that more than chance."""
    yield [kept], 3
    is_newest_first = any(_runs_backwards(*body.ends(column)) for column in body.others[:1])
    yield [kept[::-1]], 3 if is_newest_first else 5
    for column in body.others:  # each rig with a counter of its own
        groups = defaultdict(list)
        for k in kept:
            groups[column.cells[k]].append(k)
        if 1 < len(groups) <= len(kept) / 2:
            yield list(groups.values()), 5
    resets = [n for n, (a, b) in enumerate(pairwise(kept), 1) if exposures[b] < exposures[a]]
    if resets:
        yield [kept[a:b] for a, b in pairwise([0, *resets, len(kept)])], 3 + 4 * len(resets)


def _runs_backwards(first: str, last: str) -> bool:
    """Whether dates or numbers fall, whichever of day and year is written first."""
    one, other = _numbers_in(first), _numbers_in(last)
    is_day_first = len(one) > 1 and one[-1] > 31
    return one[::-1] > other[::-1] if is_day_first else one > other


def _numbers_in(label: str) -> list[int]:
    parts = re.findall(rf"\d{{1,9}}|{'|'.join(_MONTHS)}", label.casefold())
    return [int(part) if part.isdigit() else _MONTHS.index(part) for part in parts]


def _grows_evenly(values: Sequence[float]) -> bool:
    """In steps like the first value, as a count from nothing does, or in small ones, like a meter."""
    steps = [b - a for a, b in pairwise(values) if b > a]
    if steps and max(steps) <= min(0.08 * values[0], 1.5 * min(steps)):
        return True
    steps += filter(None, values[:1])
    return values[-1] >= 1.8 * values[0] and max(steps, default=0) <= 6 * min(steps, default=0)

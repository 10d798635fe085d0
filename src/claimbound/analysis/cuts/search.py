"""Finds as many orders of cut sets as fixed limits allow, so that every run gives the same list."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from claimbound.analysis.cuts.families import ANY_ORDER, Families
from claimbound.analysis.cuts.logic import Logic, TooMuchWork

MOST_SETS = 50_000
_WORK = 500_000
# Whoever names an order will wait longer for it.
_PATIENCE = 6


class Found(NamedTuple):
    sets: list[tuple[int, ...]]
    order: int
    """No set of this order or less is missing."""
    total: int | None
    """How many there are of every order, if that is known."""


def search(logic: Logic, order: int | None) -> Found:
    if not logic.top.failing:
        return Found([()], order or 1, 1)
    singles: list[tuple[int, ...]] = [(member,) for member in logic.top.alone]
    if logic.top.alone == logic.top.members:
        return Found(singles, order or 1, len(singles))
    if order == 1:
        return Found(singles, 1, None)
    patience, highest = _PATIENCE if order else 1, min(order or ANY_ORDER, len(logic.members))
    most = MOST_SETS * patience
    families, family, reached, total = Families(_WORK), None, 1, None
    try:
        family, reached = families.of(logic, ANY_ORDER), highest
        total = families.count[family]
    except TooMuchWork:
        families = Families(_WORK * patience)
        with suppress(TooMuchWork):
            while reached < highest and (family is None or families.count[family] <= most):
                families.work -= len(logic.nodes)
                family = families.of(logic, reached + 1)
                reached += 1
    if family is None:
        return Found(singles, 1, None)
    if total is not None and not order:
        reached = families.most[family]
    while reached > 1 and families.count[families.up_to(family, reached)] > most:
        reached = min(reached, families.most[family]) - 1
    sets = list(families.sets(families.up_to(family, reached)))
    if reached == len(logic.members):
        total = len(sets)
    return Found(sets, order if order and reached == highest else reached, total)


@contextmanager
def room_to_recurse(logic: Logic) -> Iterator[None]:
    """Calls go as deep as the logic is large. Those within Python use no native stack."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + 4 * len(logic.nodes))
    try:
        yield
    finally:
        sys.setrecursionlimit(usual)

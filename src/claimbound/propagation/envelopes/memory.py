"""Remembers small tables by the values that they came from. Other worlds, and changed cases, ask for the same."""

from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from typing import Any

from claimbound.bounds.arithmetic import Array
from claimbound.propagation.envelopes.envelope import Envelope

Tables = tuple[Any, ...]

_MOST_REMEMBERED, _MOST_NUMBERS = 1000, 8000
_remembered: dict[object, Tables] = {}


def recall(
    work_out: Callable[..., Tables],
    question: tuple[Any, ...],
    parts: Sequence[Envelope],
    read: Sequence[Array],
) -> Tables:
    """`work_out(*question, parts)`, which must depend on nothing in the parts but the tables `read`."""
    if any(table.shape[1] > 1 for table in read) or not all(map(_is_value, question)):
        return work_out(*question, parts)
    key = (work_out, question, *(table.tobytes() for table in read))
    if (found := _remembered.get(key)) is None:
        found = work_out(*question, parts)
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        if sum(map(len, [*found, *read])) <= _MOST_NUMBERS:
            for table in found:
                table.flags.writeable = False
            _remembered[key] = found
    return found


def _is_value(given: object) -> bool:
    """A rule that holds a swept number has no hash, and a closure would keep its whole case alive."""
    try:
        hash(given)
    except TypeError:
        return False
    return given is sum or is_dataclass(given) or not callable(given)

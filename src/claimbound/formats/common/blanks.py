"""Finds keys left blank, where the blank is allowed but may hide what was meant to follow."""

from collections.abc import Iterator, Mapping
from typing import Any

from claimbound.case.document import NOWHERE, Place, PlacedDict, keyword
from claimbound.case.keys import ID_LISTS
from claimbound.diagnostics import Diagnostic
from claimbound.spelling import INVISIBLE

_WATCHED = frozenset(("text", "subsystem", *ID_LISTS))


def blanks_in(nodes: PlacedDict, *, empty_is_meant: bool) -> Iterator[Diagnostic]:
    """`empty_is_meant` is for what a program wrote, where "" is the usual way to say nothing."""
    for name, node in nodes.items():
        for key, value in node.items() if isinstance(node, Mapping) else ():
            if value and type(value) is not str:
                continue
            if (
                is_blank(value)
                and keyword(key) in _WATCHED
                and not (empty_is_meant and value == "")
            ):
                yield blank(key, getattr(node, "places", {}).get(key, NOWHERE), str(name))


def is_blank(value: Any) -> bool:
    """An empty list is not: `[]` says that there is nothing."""
    if isinstance(value, str):
        return not (value if value.isascii() else INVISIBLE.sub("", value)).strip()
    return value is None


def blank(key: str, place: Place, node: str | None) -> Diagnostic:
    message = (
        f"{key} is blank. Fill it in or remove it, and check that what was meant for it is not"
        " wrongly indented or behind a '#'."
    )
    return Diagnostic("blank-value", message, "warning", node, *place)

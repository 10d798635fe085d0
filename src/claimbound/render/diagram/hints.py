"""What an author's layout hints ask for. One that cannot be followed is ignored, with a warning."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from claimbound.case.case import Case
from claimbound.diagnostics import Diagnostic
from claimbound.formats.gsn2x.hints import LAYOUT_HINTS, as_meant, module_key, module_metadata

T = TypeVar("T")

# A longer link would not fit a page.
_MOST_LEVELS = 10
_WANTED = {
    "charWrap": "a whole number of 1 or more",
    "rankIncrement": f"a whole number from 0 to {_MOST_LEVELS}",
    "horizontalIndex": "{relative: N}, {absolute: N} or {absolute: last}",
}


class Hints(NamedTuple):
    wrap: int | None = None
    drop: int = 0
    """Levels lower than it need be."""
    shift: int = 0
    """Places to the right, among its siblings."""
    place: float | None = None
    """Among its siblings, counting from 0. The last is infinite."""

    @property
    def side(self) -> int:
        """For context: -1 for the left of its node, 1 for the right, and 0 for either."""
        if self.place is not None:
            return 1 if self.place else -1
        return (self.shift > 0) - (self.shift < 0)


NO_HINTS = Hints()


def hints_in(metadata: Mapping[str, Any]) -> Hints:
    if not metadata:
        return NO_HINTS
    usable = {
        key: as_meant(key, metadata[key]) for key in _WANTED if _is_usable(key, metadata.get(key))
    }
    index = usable.get("horizontalIndex", {})
    place = index.get("absolute")
    return Hints(
        usable.get("charWrap"),
        usable.get("rankIncrement", 0),
        index.get("relative", 0),
        math.inf if place == "last" else place,
    )


def _is_usable(key: str, value: Any) -> bool:
    if not LAYOUT_HINTS[key](as_meant(key, value)):
        return False
    return bool(value <= _MOST_LEVELS if key == "rankIncrement" else value)


def arranged(siblings: Sequence[T], hints_of: Callable[[T], Hints]) -> list[T]:
    """From left to right: as written, but for those that ask to move."""
    hints = [hints_of(one) for one in siblings]
    shifted = sorted(range(len(hints)), key=lambda k: k + hints[k].shift + hints[k].side / 2)
    order = [k for k in shifted if hints[k].place is None]
    fixed = sorted((one.place, k) for k, one in enumerate(hints) if one.place is not None)
    free = 0
    for place, k in fixed:
        free = int(min(max(place, free), len(order))) + 1
        order.insert(free - 1, k)
    return [siblings[k] for k in order]


def hint_warnings(case: Case, names: Iterable[str]) -> tuple[Diagnostic, ...]:
    """For these nodes and their modules."""
    findings = case.findings()

    def check(metadata: Mapping[str, Any], node: str | None, path: list[str], whose: str) -> None:
        for key, wanted in _WANTED.items():
            if key in metadata and not _is_usable(key, metadata[key]):
                message = (
                    f"{key}{whose} is '{metadata[key]!s:.60}', but must be {wanted}. It is ignored."
                )
                findings.warning("bad-hint", node, [*path, key], message)

    nodes = {name: case.nodes[name] for name in names}
    for name, node in nodes.items():
        check(node.metadata, name, ["metadata"], "")
    for module in dict.fromkeys(node.module for node in nodes.values()):
        key = module_key(module)
        check(module_metadata(case, module), None, ["metadata", key], f" of {key}")
    return findings.in_file_order()

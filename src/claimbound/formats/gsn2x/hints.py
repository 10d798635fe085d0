"""gsn2x's layout hints, which a case keeps in `metadata`. They never bear on a figure."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from claimbound.case.case import Case


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_index(value: Any) -> bool:
    match value:
        case {"absolute": place} if len(value) == 1:
            return place == "last" or _is_count(place)
        case {"relative": shift} if len(value) == 1:
            return type(shift) is int and _is_count(abs(shift))
    return False


# Whether gsn2x accepts a value.
LAYOUT_HINTS: dict[str, Callable[[Any], bool]] = {
    "rankIncrement": _is_count,
    "charWrap": _is_count,
    "horizontalIndex": _is_index,
}


def as_meant(key: str, value: Any) -> Any:
    """Our YAML reader keeps `+1` as text, where gsn2x sees a number."""
    match key, value:
        case "horizontalIndex", {"relative": str(shift)} if re.fullmatch(r"\+[0-9]{1,9}", shift):
            return {**value, "relative": int(shift)}
    return value


def module_key(module: str) -> str:
    """Where in the case's metadata the rest of a module's header is kept."""
    return f"module {module}"


def module_metadata(case: Case, module: str) -> Mapping[str, Any]:
    kept = case.metadata.get(module_key(module))
    return kept if isinstance(kept, Mapping) else {}

"""A case as it was written: plain data that remembers where each key stood."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from claimbound.diagnostics import Diagnostic, Severity

Key = str | int


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None


NOWHERE = Place()


class PlacedDict(dict[str, Any]):
    """A mapping read from a file. `places` says where each key is."""

    __slots__ = ("places",)

    def __init__(self, content: Mapping[str, Any] | None = None) -> None:
        if content:
            super().__init__(content)
        self.places: dict[Key, Place] = dict(getattr(content, "places", ()))

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key] = value
        self.places[key] = place


class PlacedList(list[Any]):
    """A list read from a file. `places` says where each item is."""

    __slots__ = ("places",)

    def __init__(self, content: Iterable[Any] = ()) -> None:
        super().__init__(content)
        self.places: dict[Key, Place] = dict(getattr(content, "places", ()))


def keyword(typed: object) -> str:
    """A key as the models spell it, whatever its letter case."""
    return str(typed).strip().lower()


def as_text(value: object) -> str | None:
    """A scalar as it was typed. Readers turn text into numbers only where this undoes it."""
    if isinstance(value, str):
        return value
    return json.dumps(value) if isinstance(value, bool | int | float) else None


def as_list(value: Any) -> list[Any]:
    """One item may be written without its list."""
    if isinstance(value, list | tuple):
        return list(value)
    return [] if value is None else [value]


def find_key(mapping: Mapping[Any, Any], wanted: str) -> Any:
    """The key of `mapping` that spells `wanted`, or None."""
    if wanted in mapping:
        return wanted
    return next((key for key in mapping if keyword(key) == wanted), None)


def lookup(mapping: object, wanted: str) -> Any:
    """The value under a keyword, or None."""
    return mapping.get(find_key(mapping, wanted)) if isinstance(mapping, Mapping) else None


def plain(data: Any) -> Any:
    """A deep copy in built-in dicts and lists."""
    if isinstance(data, Mapping):
        return {key: plain(value) for key, value in data.items()}
    return [plain(item) for item in data] if isinstance(data, list | tuple) else data


def place_of(document: object, path: Iterable[Key], file: str | None = None) -> Place:
    """Where `path` stands, or else the nearest enclosing key that exists."""
    place = Place(file)
    for step in path:
        if isinstance(document, Mapping):
            key = find_key(document, str(step))
        elif isinstance(document, list) and isinstance(step, int) and step < len(document):
            key = step
        else:
            key = None
        if key is None:
            break
        place = getattr(document, "places", {}).get(key, place)
        document = document[key]  # type: ignore[index]
    return place


class Findings:
    """Collects diagnostics about one document, and places each."""

    def __init__(self, document: Mapping[str, Any], file: str | None) -> None:
        self._document, self._file = document, file
        self._found: list[Diagnostic] = []

    def error(self, code: str, node: str | None, path: Iterable[Key], message: str) -> None:
        """`path` leads from the node, or from the top of the file when there is no node."""
        self._add("error", code, node, path, message)

    def warning(self, code: str, node: str | None, path: Iterable[Key], message: str) -> None:
        self._add("warning", code, node, path, message)

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._found.extend(diagnostics)

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self._found)

    def in_file_order(self) -> tuple[Diagnostic, ...]:
        unique = dict.fromkeys(self._found)
        return tuple(sorted(unique, key=lambda found: (found.file or "", found.line or 0)))

    def _add(
        self, severity: Severity, code: str, node: str | None, path: Iterable[Key], message: str
    ) -> None:
        full_path = path if node is None else ("nodes", node, *path)
        place = place_of(self._document, full_path, self._file)
        self._found.append(Diagnostic(code, message, severity, node, *place))

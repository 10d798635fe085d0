"""Finds what valid YAML reads otherwise than its author meant: swallowed keys, and cut text.

What could be meant is only a warning. Text in quotes is taken at its word.
"""

import os
import re
import textwrap
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

from claimbound.case.document import Place, PlacedDict, keyword, lookup
from claimbound.case.number_reading import is_number
from claimbound.diagnostics import CaseError, Diagnostic, Severity
from claimbound.formats.yaml_text.errors import misplaced_invisibles
from claimbound.formats.yaml_text.lookalikes import (
    LABEL_KEYS,
    TOP_LEVEL_KEYS,
    acts,
    canonical,
    is_node,
    is_path,
    may_act,
)
from claimbound.formats.yaml_text.reader import Reading, Scalar, read_yaml

Dialect = Literal["native", "gsn2x", "scenarios"]

_FILE_KEYS = ("log", "include", "uses")
_TEXT_KEYS = ("text", "title", "brief", "url", "module", "subsystem", "sheet", *_FILE_KEYS)
_KEY_LINE = re.compile(r"(\s*)[\"']?(\w[^:\"']{0,200}?)[\"']?\s*:(?!//)\s*(.*)")
# A comment stands apart from the text, or has a space after its sign. "Pump #2" does neither.
_CUT = re.compile(r"[ \t]+#\d.*| #[^\s#].*| # (?:\d|of\b).*")
_UNFINISHED = re.compile(r"\b(?:the|an?|of|and|or|by|per|no\.?|number)$")
_ESCAPE = re.compile(r"\\\\|(\\[0abtnvfreNLP_])")
_DRIVE = re.compile(r"\b[A-Za-z]:\\[0abtvfeNLP_]")
_MAX_VALUE_LINES = 30


def find_slips(reading: Reading, dialect: Dialect) -> Iterator[Diagnostic]:
    finder = _Finder(reading, dialect)
    for scalar in reading.scalars:
        yield from finder.in_scalar(scalar)
    yield from finder.in_free_mappings()
    yield from invisible_characters(reading)


def invisible_characters(reading: Reading) -> Iterator[Diagnostic]:
    """Within a block of text or within quotes they are only text."""
    texts = [(scalar.start, scalar.end) for scalar in reading.scalars if scalar.style]
    line, counted = 1, 0
    for position, message in misplaced_invisibles(reading.text):
        index = bisect_right(texts, (position, 0))
        if not index or texts[index - 1][1] <= position:
            line, counted = line + reading.text.count("\n", counted, position), position
            yield Diagnostic("invisible-character", message, "warning", None, reading.file, line)


class _Finder:
    def __init__(self, reading: Reading, dialect: Dialect) -> None:
        self._reading, self._dialect = reading, dialect
        nodes = lookup(reading.data, "nodes") if dialect == "native" else reading.data
        self._nodes = nodes if isinstance(nodes, Mapping) else {}

    def in_scalar(self, scalar: Scalar) -> Iterator[Diagnostic]:
        if not scalar.path:
            return
        node, key = self._node_at(scalar.path), scalar.path[-1].rpartition(".")[2]
        source = self._reading.text[scalar.start : scalar.end]
        if "\n" in source:
            yield from self._in_lines(scalar, source.split("\n"), node, key)
        if scalar.style == '"':
            yield from self._escapes(scalar, source, node, key)
        elif not scalar.style:
            yield from self._cut(scalar, source, node, key)

    def in_free_mappings(self) -> Iterator[Diagnostic]:
        """Metadata and gsn2x's layers take any key, so nothing else would notice one astray."""
        if self._dialect == "native":
            yield from self._in_mapping(lookup(self._reading.data, "metadata"), None, "metadata")
        for name, node in self._nodes.items():
            if not isinstance(node, Mapping):
                continue
            if self._dialect == "native":
                for key, value in node.items():
                    if type(value) is PlacedDict and keyword(key) == "metadata":
                        yield from self._in_mapping(value, name, "metadata")
            elif self._dialect == "gsn2x":
                yield from self._in_element(name, node)
            else:
                for path, value in node.items():
                    if path.lower().endswith(".metadata"):
                        yield from self._in_mapping(value, None, path)

    def _in_element(self, name: str, element: Any) -> Iterator[Diagnostic]:
        owner = None if name == "module" else name
        for key, value in element.items():
            if is_node(key, value):
                yield _swallowed(key, name, element.places[key], owner)
            elif key != "claimbound":
                yield from self._in_mapping(value, owner, key)

    def _in_mapping(
        self, mapping: Any, node: str | None, within: str, depth: int = 0
    ) -> Iterator[Diagnostic]:
        for key, value in mapping.items() if isinstance(mapping, Mapping) else ():
            if not (may_act(key) or isinstance(value, Mapping)):
                continue
            # Deeper down, a confidence is more likely about a review or a source than the node.
            own = not depth or canonical(key) != "confidence" or self._is_assumption(node)
            if is_node(key, value) or (own and self._is_astray(key, value, node)):
                yield _swallowed(key, f"`{within}`", mapping.places[key], node)
            else:
                yield from self._in_mapping(value, node, within, depth + 1)

    def _in_lines(
        self, scalar: Scalar, lines: list[str], node: str | None, key: str
    ) -> Iterator[Diagnostic]:
        quoted = scalar.style in ("'", '"')
        resume = 0
        for index, line in enumerate(lines):
            match = _KEY_LINE.fullmatch(line) if index and index >= resume else None
            # Only a quote that was left open takes in lines that are not indented beneath its key.
            if match is None or (quoted and len(match[1]) > self._indent_at(scalar.start)):
                continue
            name, beneath = match[2], _lines_beneath(lines, index)
            if not may_act(name) and match[3][:1] not in "{#&":  # nor could it open a node
                continue
            value = _value_of(match[3], beneath)
            if (
                is_node(name, value)
                or self._is_astray(name, value, node)
                or self._is_label(name, value, node)
            ):
                place = Place(self._reading.file, scalar.line + index)
                yield _swallowed(name, f"the text of `{key}`", place, node, is_text=True)
                resume = index + 1 + len(beneath)

    def _is_astray(self, key: str, value: Any, node: str | None) -> bool:
        """A key that would act, and that its rightful owner lacks."""
        if self._dialect == "scenarios":
            return is_path(key)
        name = canonical(key)
        if name in TOP_LEVEL_KEYS:
            header = self._nodes.get("module") if self._dialect == "gsn2x" else self._reading.data
            return acts(key, value) and not _has(header, name)
        if node is None or (name == "type" and self._dialect == "gsn2x" and key != "nodeType"):
            return False
        keys = self._nodes.get(node)
        if name == "subsystem":
            return key.islower() and _has(keys, "belief") and not _has(keys, name)
        holders = (keys, lookup(keys, "evidence"), lookup(keys, "combine"))
        return acts(key, value) and not any(_has(holder, name) for holder in holders)

    def _is_label(self, key: str, value: Any, node: str | None) -> bool:
        """Any words fit these keys, so they count only in lower case, and with few words."""
        if node is None or _has(self._nodes.get(node), key):
            return False
        if key == "metadata":
            return isinstance(value, Mapping)
        brief = isinstance(value, str) and len(value.split()) <= 3 and not value.endswith(".")
        return key == "text" or (key in LABEL_KEYS and brief)

    def _is_assumption(self, node: str | None) -> bool:
        return canonical(lookup(self._nodes.get(node), "type")) == "assumption"

    def _is_text(self, scalar: Scalar, key: str) -> bool:
        """After a number, an id or a keyword, a comment is only a comment."""
        free = any(canonical(step) in ("metadata", "columns") for step in scalar.path[:-1])
        return canonical(key) in _TEXT_KEYS or (free and not is_number(scalar.value, "real"))

    def _cut(self, scalar: Scalar, source: str, node: str | None, key: str) -> Iterator[Diagnostic]:
        rest = self._reading.text[scalar.end : scalar.end + 200].partition("\n")[0]
        unfinished = rest.startswith(" #") and _UNFINISHED.search(source[-20:])
        if (_CUT.match(rest) or unfinished) and self._is_text(scalar, key):
            message = (
                f"{key} is cut at ' #', which starts a comment, so '{rest.strip():.60}' is lost."
                " Put the text in quotes. Before a real comment, put two spaces and '# '."
            )
            line = scalar.line + source.count("\n")
            yield Diagnostic("cut-text", message, "warning", node, self._reading.file, line)

    def _escapes(
        self, scalar: Scalar, source: str, node: str | None, key: str
    ) -> Iterator[Diagnostic]:
        escape = next(filter(None, _ESCAPE.findall(source)), None)
        is_file, file = canonical(key) in _FILE_KEYS, self._reading.file
        if is_file and os.path.exists(Path(file).parent / scalar.value):
            return
        if escape and (is_file or _DRIVE.search(source) or _is_lone_word(key, scalar.value)):
            message = (
                f"inside double quotes a backslash starts an escape, so '{escape}' in {key} is read"
                " as one unseen character. Write a path with / or in single quotes."
            )
            severity: Severity = "error" if is_file else "warning"  # no such file can be read
            yield Diagnostic("backslash-in-quotes", message, severity, node, file, scalar.line)

    def _node_at(self, path: tuple[str, ...]) -> str | None:
        if self._dialect == "native":
            return path[1] if len(path) > 2 and canonical(path[0]) == "nodes" else None
        return path[0] if self._dialect == "gsn2x" and path[0] != "module" else None

    def _indent_at(self, position: int) -> int:
        text = self._reading.text
        return _indent(text[text.rfind("\n", 0, position) + 1 : position])


def _is_lone_word(key: str, value: str) -> bool:
    """A url or a sheet's name has no use for a line break, except the one that ends a block."""
    return canonical(key) in ("url", "sheet") and not value.removesuffix("\n").isprintable()


def _has(keys: Any, name: str) -> bool:
    return isinstance(keys, Mapping) and name in map(canonical, keys)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _lines_beneath(lines: list[str], index: int) -> list[str]:
    indent, beneath = _indent(lines[index]), []
    for line in lines[index + 1 : index + _MAX_VALUE_LINES]:
        is_item = _indent(line) == indent and line.lstrip().startswith("- ")
        if line.strip() and _indent(line) <= indent and not is_item:
            break
        beneath.append(line)
    return beneath


def _value_of(rest: str, beneath: list[str]) -> Any:
    """What a line's key would have held. Later lines are dropped until the rest is valid YAML."""
    for count in dict.fromkeys((len(beneath), min(len(beneath), 1), 0)):
        lines = textwrap.indent(textwrap.dedent("\n".join(beneath[:count])), " ")
        with suppress(CaseError):
            return lookup(read_yaml(f"key: {rest}\n{lines}", "")[0], "key")
    return rest


def _swallowed(
    key: str, within: str, place: Place, node: str | None, *, is_text: bool = False
) -> Diagnostic:
    otherwise = "put the text in quotes if it is prose" if is_text else "rename it if it is a note"
    message = (
        f"'{key:.80}' is indented into {within}, where it has no effect."
        f" Indent it less, or {otherwise}."
    )
    return Diagnostic("swallowed-key", message, "warning", node, *place)

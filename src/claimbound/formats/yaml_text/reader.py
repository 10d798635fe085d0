"""Reads YAML or JSON into plain data that keeps its line numbers.

This builds the data from the parser's events, because PyYAML's own constructor would read `no`
as false and `010` as 8, let a repeated key win silently, and expand aliases without limit.
"""

import json
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import yaml

from claimbound.case.document import Place, PlacedDict, PlacedList
from claimbound.case.number_reading import RELATIVE_ADVICE
from claimbound.diagnostics import CaseError, Diagnostic, refusal
from claimbound.formats.yaml_text.errors import syntax_error

MAX_DEPTH = 50
MAX_VALUES = 4_000_000
MAX_ENTRIES = 200_000
MAX_ERRORS = 1000
MAX_ALIASED_VALUES = 1_000_000
MAX_ALIASED_CHARACTERS = 100_000_000

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_JSON_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,17})(\.\d+)?(e[-+]\d+)?", re.ASCII)
_JSON_SURROGATES = re.compile(r"\\\\|(\\ud[89ab]\w\w\\ud[c-f]\w\w)", re.IGNORECASE)
_SPLIT_NUMBER = re.compile(r"\d[\d.]*(?:e[-+]?\d+)? ?(?:%|[a-z/][a-z/ ]*)?", re.IGNORECASE)
_COMMENT = re.compile(r"(?<=\S)[ \t]+#")
_UNSET: Any = object()


class Scalar(NamedTuple):
    """A value that spans lines, holds an escape, or has a comment after it."""

    path: tuple[str, ...]
    """The keys that lead to it."""
    value: str
    style: str | None
    line: int
    start: int
    end: int


class Reading(NamedTuple):
    data: Any
    errors: list[Diagnostic]
    """Those that did not stop the reading."""
    scalars: list[Scalar]
    text: str
    file: str


def read_yaml(text: str, file: str) -> tuple[Any, list[Diagnostic]]:
    """The data, and any errors that did not stop the reading."""
    return parse_yaml(text, file)[:2]


def parse_yaml(text: str, file: str) -> Reading:
    text = text.lstrip("\ufeff")  # the parser would leave it out of its positions
    if text.lstrip()[:1] == "{":  # JSON writes one emoji as two escapes, which YAML refuses
        text = _JSON_SURROGATES.sub(lambda m: json.loads(f'"{m[1]}"') if m[1] else m[0], text)
    builder = _Builder(text, file)
    try:
        return Reading(builder.build(_LOADER(text)), builder.errors, builder.scalars, text, file)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in str(error.problem):  # the parser looks ahead, to a limit of its own
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            message = f"it is nested more than {MAX_DEPTH} deep."
            raise refusal("too-large", message, file=file, line=line) from None
        raise CaseError([*builder.errors, syntax_error(error, text, file)]) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(text.find(chr(error.character)), 0)) + 1
        message = f"the control character U+{error.character:04X} is not allowed. Remove it."
        raise refusal("syntax", message, file=file, line=line) from None


def read_scalar(text: str) -> Any:
    """An unquoted value. It becomes a number only if that number is written the same way."""
    if text in _WORDS:
        return _WORDS[text]
    number = _JSON_NUMBER.fullmatch(text) if text[0] <= "9" else None
    if number is None:
        return text
    value = float(text) if number.lastindex else int(text)
    return value if repr(value) == text else text


@dataclass(slots=True)
class _Open:
    """A mapping or list whose end has not yet come."""

    data: Any
    anchor: str | None
    values_before: int
    characters_before: int
    in_braces: bool
    key: Any = _UNSET
    key_place: Place | None = None
    merged: Any = None


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self.scalars: list[Scalar] = []
        self._before_comments = (
            {found.start() for found in _COMMENT.finditer(text)} if "#" in text else set()
        )
        self.errors: list[Diagnostic] = []
        # Each anchor's value, with the values and characters that an alias to it adds.
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._aliased_values = self._aliased_characters = 0

    def build(self, parser: Any) -> Any:
        top = _Open(PlacedList(), None, 0, 0, False)
        stack: list[_Open] = []
        current = top
        values = characters = 0
        place = Place(self.file, 0)
        for event in iter(parser.get_event, None):
            kind = type(event)
            line = event.start_mark.line + 1
            if line != place.line:
                place = Place(self.file, line)
            is_key = current.key is _UNSET and type(current.data) is PlacedDict
            if kind is yaml.ScalarEvent:
                value = event.value
                characters += len(value)
                if not is_key and (
                    (end := event.end_mark).line >= line
                    or end.index in self._before_comments
                    or (event.style == '"' and not value.isprintable())
                ):
                    path = tuple(one.key for one in (*stack, current) if one.key is not _UNSET)
                    span = (event.start_mark.index, end.index)
                    self.scalars.append(Scalar(path, value, event.style, line, *span))
                if event.tag is not None:
                    self._check_tag(event.tag, place)
                elif not (is_key or event.style):
                    value = read_scalar(value)
                if event.anchor:
                    self._anchors[event.anchor] = (value, 1, len(event.value))
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                self._check_start(event, is_key, len(stack), place)
                data = PlacedDict() if kind is yaml.MappingStartEvent else PlacedList()
                if current.key is _UNSET:
                    current.key_place = place
                stack.append(current)
                current = _Open(data, event.anchor, values, characters, bool(event.flow_style))
                continue
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                value = self._close(current, values, characters)
                current, is_key = stack.pop(), False
            elif kind is yaml.AliasEvent:
                value, more_values, more_characters = self._follow(event, is_key, len(stack), place)
                values, characters = values + more_values, characters + more_characters
            else:
                continue

            values += 1
            if values > MAX_VALUES or len(current.data) >= MAX_ENTRIES:
                message = f"it holds over {MAX_VALUES:,} values, or over {MAX_ENTRIES:,} in one mapping or list."
                raise self._fatal("too-large", message, place)
            if len(self.errors) >= MAX_ERRORS:
                raise CaseError(self.errors)
            if is_key:
                current.key, current.key_place = value, place
            elif current.key is _UNSET:
                current.data.places[len(current.data)] = current.key_place or place
                current.data.append(value)
                current.key_place = None
            else:
                self._put(current, value)

        documents = [index for index, document in enumerate(top.data) if document is not None]
        if len(documents) > 1:
            message = "a second document starts here. A file holds one: remove the '---'."
            raise self._fatal("syntax", message, top.data.places[documents[1]])
        return top.data[documents[0]] if documents else None

    def _put(self, mapping: _Open, value: Any) -> None:
        key, place, data = mapping.key, mapping.key_place, mapping.data
        assert place is not None
        mapping.key = _UNSET
        if value is None and mapping.in_braces and data and _SPLIT_NUMBER.fullmatch(key):
            before = next(reversed(data))
            message = (
                f"inside {{ }} a comma starts a new key, so '{before}: {data[before]},{key}' is cut"
                " in two. Put the number in quotes, or write it without the comma."
            )
            self.errors.append(Diagnostic("comma-in-number", message, "error", None, *place))
        elif key in data or (key == "<<" and mapping.merged):
            first = f" (first on line {data.places[key].line})" if key in data else ""
            message = f"the key '{key:.80}' is repeated{first}. Keep one."
            self.errors.append(Diagnostic("repeated-key", message, "error", None, *place))
        elif key == "<<" and isinstance(value, dict | list):
            mapping.merged = value if isinstance(value, list) else [value]
            if not all(isinstance(merged, dict) for merged in mapping.merged):
                raise self._fatal("syntax", "'<<' merges only mappings.", place)
        else:
            data[key] = value
            data.places[key] = place

    def _close(self, closing: _Open, values: int, characters: int) -> Any:
        for merged in closing.merged or ():
            for key, value in merged.items():
                if key not in closing.data:
                    closing.data.put(key, value, merged.places[key])
        if closing.anchor:
            size = (values - closing.values_before, characters - closing.characters_before)
            self._anchors[closing.anchor] = (closing.data, *size)
        return closing.data

    def _follow(self, event: Any, is_key: bool, depth: int, place: Place) -> tuple[Any, int, int]:
        if event.anchor not in self._anchors:
            message = (
                f"*{event.anchor} refers to no earlier anchor. If it is text, put it in quotes."
            )
            if event.anchor[0].isdigit():
                message += f" {RELATIVE_ADVICE}"
            raise self._fatal("syntax", message, place)
        value, values, characters = self._anchors[event.anchor]
        self._aliased_values += values
        self._aliased_characters += characters
        if (
            self._aliased_values > MAX_ALIASED_VALUES
            or self._aliased_characters > MAX_ALIASED_CHARACTERS
        ):
            message = f"aliases expand to over {MAX_ALIASED_VALUES:,} values or 100 MB of text."
            raise self._fatal("too-large", message, place)
        if is_key and not isinstance(value, str):
            raise self._fatal("syntax", "a key must be plain text.", place)
        self._check_depth(depth + depth_of(value), place)
        return value, values, characters

    def _check_start(self, event: Any, is_key: bool, depth: int, place: Place) -> None:
        if is_key:
            message = "a key must be plain text. Put text that starts with { or [ in quotes."
            raise self._fatal("syntax", message, place)
        if event.tag is not None:
            self._check_tag(event.tag, place)
        self._check_depth(depth + 1, place)

    def _check_depth(self, depth: int, place: Place) -> None:
        if depth > MAX_DEPTH:
            raise self._fatal("too-large", f"it is nested more than {MAX_DEPTH} deep.", place)

    def _check_tag(self, tag: str, place: Place) -> None:
        if tag.removeprefix("tag:yaml.org,2002:") not in (
            "str",
            "int",
            "float",
            "bool",
            "map",
            "seq",
        ):
            message = f"the tag '{tag:.60}' is not allowed. Put text that starts with ! in quotes."
            raise self._fatal("syntax", message, place)

    def _fatal(self, code: str, message: str, place: Place) -> CaseError:
        return CaseError([*self.errors, Diagnostic(code, message, "error", None, *place)])


def depth_of(value: Any) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(depth_of, value.values() if isinstance(value, dict) else value), default=0)

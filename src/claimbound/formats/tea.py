"""The JSON export of the Trustworthy and Ethical Assurance platform: a tree of nested elements."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from claimbound.case.document import Place, PlacedDict, as_list, as_text, keyword, place_of
from claimbound.case.value_types import FLAGS
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.fitting_to_gsn import Outline, Tie, TieKind
from claimbound.formats.yaml_text.lookalikes import squashed

# Each is a type of element, and a field of one. The letter goes into the ids made for the field.
_CONTEXTUAL = {"context": "C", "assumption": "A", "justification": "J"}
_TYPES = {
    "goal": "goal",
    "propertyclaim": "goal",
    "strategy": "strategy",
    "evidence": "solution",
    **{kind: kind for kind in _CONTEXTUAL},
}
_ELSEWHERE = ("awaygoal", "module", "contract")
_STATUSES = ("", "asserted", "needssupport", "defeated")
_READ = {"type", "description", "url", "children", "isDefeater", "defeatsElementId", *_CONTEXTUAL}
# These only name the element, or repeat what the tree shows.
_KEPT_IN_SILENCE = ("id", "name", "level", "role", "isPlaceholder")


class _Entry(NamedTuple):
    """One appearance of an element. Evidence appears beneath each claim that cites it."""

    key: str
    parent: str | None
    fields: PlacedDict
    place: Place


def is_tea(document: Mapping[str, Any]) -> bool:
    tree = document.get("tree")
    return isinstance(tree, Mapping) and "nodetype" not in map(keyword, tree) and "case" in document


def read_tea(document: PlacedDict, file: str) -> Part:
    part = Part(file)
    _read_header(document, part)
    return _Reader(
        part, list(_entries(document["tree"], None, document.places["tree"], part))
    ).read()


def _read_header(document: PlacedDict, part: Part) -> None:
    place, about = document.places["case"], document["case"]
    notes = dict(about) if isinstance(about, Mapping) else {"name": about}
    part.header.put("format", 1, place)
    part.header.put("title", notes.pop("name", ""), place)
    for key, value in document.items():
        if key == "version" and str(value).split(".")[0] != "1":
            message = f"this is version {value!s:.20} of the export, and is read as version 1."
            part.not_represented(message, document.places[key])
        elif key not in ("version", "exportedAt", "case", "tree"):
            notes[key] = value
            message = f"'{key:.60}' is kept as metadata, and has no effect."
            part.not_represented(message, document.places[key])
    if notes:
        part.header.put("metadata", notes, place)


def _entries(fields: Any, parent: str | None, place: Place, part: Part) -> Iterator[_Entry]:
    if not (isinstance(fields, PlacedDict) and (key := _text(fields, "id"))):
        part.error("wrong-shape", "each element must be a mapping with an `id`.", place)
        return
    yield _Entry(key, parent, fields, fields.places["id"])
    for index, child in enumerate(as_list(fields.get("children"))):
        yield from _entries(child, key, place_of(fields, ["children", index]), part)


def _text(fields: Mapping[str, Any], key: str) -> str:
    return (as_text(fields.get(key)) or "").strip()


def _is_set(fields: Mapping[str, Any], key: str) -> bool:
    value = fields.get(key)
    return FLAGS.get(keyword(value), bool(value))


def _is_defeater(fields: Mapping[str, Any]) -> bool:
    return _is_set(fields, "isDefeater") or bool(fields.get("defeatsElementId"))


class _Reader:
    def __init__(self, part: Part, entries: list[_Entry]) -> None:
        self._part, self._entries, self._outline = part, entries, Outline(part)
        self._first: dict[str, _Entry] = {}
        for entry in entries:
            self._first.setdefault(entry.key, entry)
        self._taken: set[str] = set()
        self._ids = dict(self._chosen_ids())

    def read(self) -> Part:
        for entry in self._entries:
            first = self._first[entry.key]
            if entry is first:
                self._add_element(entry)
            elif differing := _differences(first.fields, entry.fields):
                message = f"its `{differing[0]}` differs from that on line {first.place.line}, which has the same id."
                self._part.error("clashing-id", message, entry.place, self._ids[entry.key])
            self._add_ties(entry)
        return self._outline.finish()

    def _chosen_ids(self) -> Iterator[tuple[str, str]]:
        """Names, which are what users see. One that is shared is nobody's, so no overlay can stray."""
        names = {key: _text(entry.fields, "name") for key, entry in self._first.items()}
        uses = Counter(names.values())
        self._taken.update(uses)
        for key, name in names.items():
            if name and uses[name] == 1:
                yield key, name
                continue
            chosen = self._fresh(f"{name}-{key[:8]}" if name else key)
            if name:
                message = f"several elements are named '{name:.60}', so this one has a longer id."
                self._part.not_represented(message, self._first[key].place, chosen)
            yield key, chosen

    def _fresh(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}-{number}"
        self._taken.add(name)
        return name

    def _add_element(self, entry: _Entry) -> None:
        name, fields = self._ids[entry.key], entry.fields
        kind, status = (
            squashed(_text(fields, "type")),
            squashed(fields.get("assertionStatus") or ""),
        )
        if kind not in _TYPES:
            why = "stands for an argument elsewhere" if kind in _ELSEWHERE else "is not known"
            message = (
                f"the type '{_text(fields, 'type'):.60}' {why}. It is read as a goal, so with no"
                " number it counts as failed."
            )
            self._part.not_represented(message, entry.place, name)
        read = _READ | ({"assertionStatus"} if status in _STATUSES else set())
        kept = {key: value for key, value in fields.items() if value and key not in read}
        if idle := [f"'{key:.60}'" for key in kept if key not in _KEPT_IN_SILENCE]:
            message = f"kept as metadata, with no effect: {', '.join(idle)}."
            self._part.not_represented(message, entry.place, name)
        is_open = kind in _ELSEWHERE and not self._supports(entry)
        self._outline.add(
            name,
            _TYPES.get(kind, "goal"),
            entry.place,
            text=fields.get("description"),
            url=fields.get("url"),
            undeveloped=is_open or status == "needssupport" or _is_set(fields, "isPlaceholder"),
            defeated=status == "defeated",
            metadata={key: value for key, value in kept.items() if (key, value) != ("name", name)},
        )
        for field in _CONTEXTUAL:
            self._add_contexts(name, field, fields)

    def _supports(self, entry: _Entry) -> bool:
        """Whether anything in this file supports it."""
        return _text(entry.fields, "citedElementId") in self._ids or any(
            isinstance(child, Mapping) and not _is_defeater(child)
            for child in as_list(entry.fields.get("children"))
        )

    def _add_contexts(self, holder: str, field: str, fields: PlacedDict) -> None:
        for number, item in enumerate(filter(None, as_list(fields.get(field))), 1):
            name = self._fresh(f"{holder}-{_CONTEXTUAL[field]}{number}")
            place, notes = fields.places[field], {}
            if isinstance(item, Mapping):  # a named entry, perhaps with a value
                notes = dict(item)
                label = " = ".join(filter(None, (_text(item, "name"), _text(item, "value"))))
                item = ": ".join(filter(None, (label, _text(item, "text"))))
            self._outline.add(name, field, place, text=item, metadata=notes)
            self._outline.ties.append(Tie(holder, name, "beneath", place))

    def _add_ties(self, entry: _Entry) -> None:
        name, fields, ties = self._ids[entry.key], entry.fields, self._outline.ties
        if cited := self._ids.get(_text(fields, "citedElementId")):
            ties.append(Tie(name, cited, "beneath", entry.place))
        target = self._target(entry) if _is_defeater(fields) else None
        if target:
            # A draft may do harm, but cannot dismiss another defeater.
            is_draft = _is_set(fields, "inSandbox") or _is_set(fields, "isPlaceholder")
            is_weak = is_draft and _is_defeater(self._first[target].fields)
            kind: TieKind = "challenge" if is_weak else "defeat"
            ties.append(Tie(self._ids[target], name, kind, entry.place))
        if entry.parent not in (None, target) and not _is_set(fields, "isDefeater"):
            ties.append(Tie(self._ids[str(entry.parent)], name, "beneath", entry.place))

    def _target(self, entry: _Entry) -> str | None:
        """What a defeater names, or else its parent. A guess never dismisses another defeater."""
        named = entry.fields.get("defeatsElementId")
        if (key := _text(entry.fields, "defeatsElementId")) in self._ids and key != entry.key:
            return key
        target = entry.parent
        if named or _is_set(entry.fields, "defeatsDangling") or target is None:
            while target and _is_defeater(self._first[target].fields):
                target = self._first[target].parent
            outcome = f"is read as defeating {self._ids[target]}" if target else "defeats nothing"
            message = f"`defeatsElementId` names no other element of this file, so it {outcome}."
            self._part.not_represented(message, entry.place, self._ids[entry.key])
        return target


def _differences(one: Mapping[str, Any], other: Mapping[str, Any]) -> list[str]:
    """Only the first copy of an element need list its children and comments."""
    keys = (key for key in {**one, **other} if key not in ("children", "comments", "level"))
    return [key for key in keys if (one.get(key) or None) != (other.get(key) or None)]

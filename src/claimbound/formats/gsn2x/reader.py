"""Reads gsn2x."""

import difflib
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

from claimbound.case.document import Place, PlacedDict, as_list, as_text, keyword, lookup, place_of
from claimbound.case.key_hints import key_hint
from claimbound.case.keys import COUNTERS, ID_LISTS, NUMBER_KEYS, REASONING, SHA256
from claimbound.formats.common.annotations import drop_drawn_assumption
from claimbound.formats.common.blanks import blank, blanks_in
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS, Development, Part, Reference
from claimbound.formats.common.cited_files import local_path
from claimbound.formats.gsn2x.hints import as_meant, module_key
from claimbound.formats.gsn2x.vocabulary import (
    KEYS,
    NATIVE_KEYS,
    PREFIXES,
    stand_in,
    type_from_prefix,
)
from claimbound.formats.yaml_text.lookalikes import squashed

_TYPES = {native.replace("-", ""): native for native in PREFIXES.values()}


class _Module(Part):
    """A part that was read from gsn2x."""


def is_gsn2x(document: Mapping[str, Any]) -> bool:
    return any(
        isinstance(element, Mapping | None)
        and (name == "module" or type_from_prefix(name) or lookup(element, "nodetype"))
        for name, element in document.items()
    )


def read_gsn2x(document: PlacedDict, file: str) -> Part:
    part = _Module(file, module=PurePath(file).name.split(".")[0])
    part.header.put("format", 1, Place(file))
    for name, element in document.items():
        place = document.places[name]
        if not isinstance(element, PlacedDict | None):
            part.error(
                "wrong-shape", "an element must be a mapping of keys to values.", place, name
            )
        elif name == "module":
            _read_module(element or PlacedDict(), part)
        elif element != stand_in(lookup(element, "challenges")):
            part.nodes.put(name, _read_element(name, element or PlacedDict(), place, part), place)
    if "module" in document:
        for name, node in part.nodes.items():
            if "module" not in node and not lookup(document["module"], OWN_KEYS):
                node.put("module", part.module, part.nodes.places[name])
    # gsn2x needs a text, so our export gives an empty one to a node that has none.
    exported = bool(lookup(document.get("module"), OWN_KEYS))
    part.diagnostics += blanks_in(part.nodes, empty_is_meant=exported)
    return part


def turn_counters_against(parts: Iterable[Part]) -> None:
    """gsn2x lets a goal rest on a counter, in any module. What speaks against it is no support."""
    modules = [part for part in parts if isinstance(part, _Module)]
    counters = {
        name.strip(): node
        for part in modules
        for name, node in part.nodes.items()
        if node["type"] in COUNTERS
    }
    for part in modules if counters else ():
        for name, node in part.nodes.items():
            for end in _ends(node, "supported_by") if node["type"] in REASONING else ():
                if end in counters:
                    place = node.places["supported_by"]
                    _reverse_link(name, node, end, counters[end], place)
                    message = f"{end} is a {counters[end]['type']}, so it is read as a challenge, and not as support."
                    part.not_represented(message, place, name)


def _ends(node: PlacedDict, key: str) -> list[str]:
    return [str(end).strip() for end in as_list(node.get(key))]


def _reverse_link(name: str, node: PlacedDict, end: str, counter: PlacedDict, place: Place) -> None:
    # A challenge that the counter states itself stands, whatever became of this link.
    is_stated = name in _ends(counter, "challenges")
    for key, reverse in (("supported_by", "challenges"), ("defeated_links", "defeated_links")):
        if end in _ends(node, key):
            node[key] = [other for other in as_list(node[key]) if str(other).strip() != end]
            if not is_stated:
                counter.put(reverse, [*as_list(counter.get(reverse)), name], place)


def _read_element(name: str, element: PlacedDict, place: Place, part: Part) -> PlacedDict:
    node, layers = PlacedDict(), {}
    for key, value in element.items():
        here, native = element.places[key], NATIVE_KEYS.get(squashed(key))
        if native in node:
            part.error("repeated-key", f"'{key}' is given twice, spelt two ways.", here, name)
        elif native:
            node.put(
                native, _TYPES.get(squashed(value), value) if native == "type" else value, here
            )
        elif key not in (OWN_KEYS, BOUNDS):
            layers[key] = as_meant(key, value)
            if advice := _doubt_about_layer(key, element):
                part.not_represented(
                    f"'{key}' is a layer, which is kept but has no effect.{advice}", here, name
                )
    if layers:
        node.put("metadata", layers, place)
    if OWN_KEYS in element:
        drawn = {key: as_list(node[key]) for key in ID_LISTS if key in node}
        part.restore(node, element[OWN_KEYS], element.places[OWN_KEYS], name)
        for key, ends in drawn.items():  # a link that was added in gsn2x must not be lost
            known = set(map(as_text, as_list(node[key])))
            if added := [end for end in ends if as_text(end) not in known]:
                node[key] = as_list(node[key]) + added
        drop_drawn_assumption(node)
    if "sha256" in layers and "sha256" not in node:
        _pin(node, layers["sha256"], element.places["sha256"], part, name)
    if "type" not in node:
        if not type_from_prefix(name):
            message = f"its id starts with none of {', '.join(PREFIXES)}, so it needs a `nodeType`."
            part.error("missing-key", message, place, name)
        node.put("type", type_from_prefix(name) or "goal", place)
    return node


def _pin(node: PlacedDict, layer: Any, place: Place, part: Part, name: str) -> None:
    """A layer may hold anything, so one that cannot be a pin is no error."""
    if SHA256.fullmatch(str(layer).strip()) and local_path(as_text(node.get("url")) or ""):
        node.put("sha256", layer, place)
    else:
        message = "'sha256' is kept as a layer, and not checked. A pin needs 64 hexadecimal digits and a local url."
        part.not_represented(message, place, name)


def _doubt_about_layer(key: str, element: PlacedDict) -> str:
    """Advice, if this layer is more likely a slip."""
    if keyword(key) in NUMBER_KEYS:
        return " Lay numbers over this file with `include`."
    if element[key] is None and element.places[key] == element.places.get("text"):
        return " Inside { }, text that holds a comma needs quotes, and a colon needs a space."
    if difflib.get_close_matches(squashed(key), NATIVE_KEYS, n=1, cutoff=0.85):
        return key_hint(key, KEYS) or f" The keys that act are {', '.join(KEYS)}."
    return ""


def _read_module(header: PlacedDict, part: Part) -> None:
    part.module = as_text(header.get("name")) or part.module
    part.header.put("title", as_text(header.get("brief")) or part.module, Place(part.file))
    for key, value in header.items():
        place = header.places[key]
        if key == "uses" and value is None:
            part.diagnostics.append(blank(key, place, None))
        elif key == "uses":
            paths = _texts(value, "uses", place, part)
            part.references += [Reference(path, place, may_loop=True) for path in paths]
        elif key == "extends":
            for extension in value if isinstance(value, list) else [value]:
                _read_extension(extension, place, part)
    known = ("name", "brief", "uses", "extends", OWN_KEYS)
    others = PlacedDict()
    for key in (key for key in header if key not in known):
        others.put(key, header[key], header.places[key])
    if others:
        part.header.put("metadata", {module_key(part.module or ""): others}, Place(part.file))
    if OWN_KEYS in header:
        del part.header["title"]
        part.restore(part.header, header[OWN_KEYS], header.places[OWN_KEYS])


def _read_extension(extension: Any, place: Place, part: Part) -> None:
    module, develops = as_text(lookup(extension, "module")), lookup(extension, "develops")
    if not module or not isinstance(develops, Mapping):
        part.error("wrong-shape", "each item of extends needs `module` and `develops`.", place)
        return
    for element, goals in develops.items():
        here = place_of(develops, [element], part.file)
        part.developments.append(
            Development(module, element, _texts(goals, "develops", here, part), here)
        )


def _texts(value: Any, key: str, place: Place, part: Part) -> list[str]:
    texts = [as_text(item) for item in as_list(value)]
    if not all(texts):
        part.error("wrong-shape", f"{key} must list names.", place)
    return [text for text in texts if text]

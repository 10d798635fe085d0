"""The YAML of the gsn2x tool: a map of id to element, with an optional `module` header."""

import difflib
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from claimbound.case.case import Case
from claimbound.case.document import Place, PlacedDict, as_list, as_text, keyword, lookup, place_of
from claimbound.case.key_hints import key_hint
from claimbound.case.keys import NUMBER_KEYS, Node
from claimbound.diagnostics import refusal
from claimbound.formats.common.annotations import (
    annotation,
    drop_drawn_assumption,
    header_annotation,
    written_nodes,
)
from claimbound.formats.common.blanks import blank, blanks_in
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS, Development, Part, Reference
from claimbound.formats.native.case_file import dump_yaml
from claimbound.formats.yaml_text.lookalikes import squashed

# Tried in this order.
_PREFIXES = {
    "CG": "counter-goal",
    "G": "goal",
    "CSn": "counter-solution",
    "Sn": "solution",
    "S": "strategy",
    "C": "context",
    "A": "assumption",
    "J": "justification",
}
_TYPES = {native.replace("-", ""): native for native in _PREFIXES.values()}
_KEYS = {
    "nodeType": "type",
    "text": "text",
    "supportedBy": "supported_by",
    "inContextOf": "in_context_of",
    "undeveloped": "undeveloped",
    "defeated": "defeated",
    "challenges": "challenges",
    "defeatedRelation": "defeated_links",
    "url": "url",
}
_NATIVE = {theirs.lower(): ours for theirs, ours in _KEYS.items()} | {
    "defeatedlinks": "defeated_links"
}


def _type_from_prefix(name: str) -> str | None:
    return next((native for prefix, native in _PREFIXES.items() if name.startswith(prefix)), None)


def is_gsn2x(document: Mapping[str, Any]) -> bool:
    return any(
        isinstance(element, Mapping | None)
        and (name == "module" or _type_from_prefix(name) or lookup(element, "nodetype"))
        for name, element in document.items()
    )


def read_gsn2x(document: PlacedDict, file: str) -> Part:
    part = Part(file, module=PurePath(file).name.split(".")[0])
    part.header.put("format", 1, Place(file))
    for name, element in document.items():
        place = document.places[name]
        if not isinstance(element, PlacedDict | None):
            part.error(
                "wrong-shape", "an element must be a mapping of keys to values.", place, name
            )
        elif name == "module":
            _read_module(element or PlacedDict(), part)
        else:
            part.nodes.put(name, _read_element(name, element or PlacedDict(), place, part), place)
    if "module" in document:
        for name, node in part.nodes.items():
            if "module" not in node and not lookup(document["module"], OWN_KEYS):
                node.put("module", part.module, part.nodes.places[name])
    # gsn2x needs a text, so our export gives an empty one to a node that has none.
    exported = bool(lookup(document.get("module"), OWN_KEYS))
    part.diagnostics += blanks_in(part.nodes, empty_is_meant=exported)
    return part


def _read_element(name: str, element: PlacedDict, place: Place, part: Part) -> PlacedDict:
    node, layers = PlacedDict(), {}
    for key, value in element.items():
        here, native = element.places[key], _NATIVE.get(squashed(key))
        if native in node:
            part.error("repeated-key", f"'{key}' is given twice, spelt two ways.", here, name)
        elif native:
            node.put(
                native, _TYPES.get(squashed(value), value) if native == "type" else value, here
            )
        elif key not in (OWN_KEYS, BOUNDS):
            layers[key] = value
            if advice := _doubt_about_layer(key, element):
                part.not_represented(
                    f"'{key}' is a layer, which is kept but has no effect.{advice}", here, name
                )
    if layers:
        node.put("metadata", layers, place)
    if OWN_KEYS in element:
        part.restore(node, element[OWN_KEYS], element.places[OWN_KEYS], name)
        drop_drawn_assumption(node)
    if "type" not in node:
        if not _type_from_prefix(name):
            message = (
                f"its id starts with none of {', '.join(_PREFIXES)}, so it needs a `nodeType`."
            )
            part.error("missing-key", message, place, name)
        node.put("type", _type_from_prefix(name) or "goal", place)
    return node


def _doubt_about_layer(key: str, element: PlacedDict) -> str:
    """Advice, if this layer is more likely a slip."""
    if keyword(key) in NUMBER_KEYS:
        return " Lay numbers over this file with `include`."
    if element[key] is None and element.places[key] == element.places.get("text"):
        return " Inside { }, text that holds a comma needs quotes, and a colon needs a space."
    if difflib.get_close_matches(squashed(key), _NATIVE, n=1, cutoff=0.85):
        return key_hint(key, _KEYS) or f" The keys that act are {', '.join(_KEYS)}."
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
    if others := {key: value for key, value in header.items() if key not in known}:
        part.header.put("metadata", {f"module {part.module}": others}, Place(part.file))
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


def to_gsn2x(case: Case, bounds: Mapping[str, str]) -> bytes:
    """One module. The bounds and the numbers behind them are layers."""
    if "module" in case.nodes:
        raise refusal(
            "not-represented", "gsn2x keeps this id for its header. Rename the node.", node="module"
        )
    header = {
        "name": "main",
        "brief": case.title or None,
        OWN_KEYS: header_annotation(case) or "{}",
    }
    document = {"module": {key: value for key, value in header.items() if value}}
    for name, keys in written_nodes(case):
        document[name] = _element(name, case.nodes[name], keys, bounds.get(name))
    return dump_yaml(document).encode()


def _element(name: str, node: Node, keys: dict[str, Any], bounds: str | None) -> dict[str, Any]:
    drawn_assumption = [node.assuming] if node.combine and node.assuming else []
    element: dict[str, Any] = {
        "nodeType": node.type.title().replace("-", "")
        if _type_from_prefix(name) != node.type
        else None,
        "text": node.text,
        "supportedBy": list(node.supported_by),
        "inContextOf": [*node.contexts, *drawn_assumption],
        "undeveloped": node.undeveloped,
        "defeated": node.defeated,
        "challenges": next(iter(node.challenges), None),
        "defeatedRelation": list(node.defeated_links),
        "url": node.url,
    }
    # gsn2x allows one challenge from each element.
    expressed = set(_KEYS.values()) - ({"challenges"} if len(node.challenges) > 1 else set())
    element = {key: value for key, value in element.items() if value or key == "text"}
    layers = keys.get("metadata", {})
    if not any(
        squashed(key) in _NATIVE or keyword(key) in (*NUMBER_KEYS, OWN_KEYS, BOUNDS)
        for key in layers
    ):
        element |= layers
        expressed.add("metadata")
    annotations = {BOUNDS: bounds, OWN_KEYS: annotation(keys, expressed)}
    return element | {key: value for key, value in annotations.items() if value}

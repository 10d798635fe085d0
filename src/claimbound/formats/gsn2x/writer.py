"""Writes a case as one gsn2x module. The bounds and the numbers behind them are layers."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from claimbound.case.case import Case
from claimbound.case.document import as_list, keyword
from claimbound.case.keys import NUMBER_KEYS, Node
from claimbound.diagnostics import Diagnostic, refusal
from claimbound.formats.common.annotations import annotation, header_annotation, written_nodes
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS
from claimbound.formats.gsn2x.accepted import Drawing, Drawn
from claimbound.formats.gsn2x.hints import LAYOUT_HINTS, module_metadata
from claimbound.formats.gsn2x.vocabulary import KEYS, NATIVE_KEYS, stand_in, type_from_prefix
from claimbound.formats.native.case_file import dump_yaml
from claimbound.formats.yaml_text.lookalikes import squashed


def to_gsn2x(case: Case, bounds: Mapping[str, str]) -> tuple[bytes, list[Diagnostic]]:
    if "module" in case.nodes:
        raise refusal(
            "not-represented", "gsn2x keeps this id for its header. Rename the node.", node="module"
        )
    header = {
        "name": "main",
        "brief": case.title or None,
        "charWrap": _common_wrap(case),
        OWN_KEYS: header_annotation(case) or "{}",
    }
    document = {"module": {key: value for key, value in header.items() if value}}
    drawing, findings = Drawing(case), case.findings()
    for name, keys in written_nodes(case):
        drawn = drawing.elements[name]
        document[name] = _element(name, case.nodes[name], drawn, keys, bounds.get(name))
    challenged = {aim for drawn in drawing.elements.values() for aim in drawn.challenges}
    fresh_ids = (f"CG{number}" for number in count(1) if f"CG{number}" not in case.nodes)
    for name, node in case.nodes.items():
        if node.defeated and name not in challenged:
            document[added := next(fresh_ids)] = stand_in(name)
            message = f"gsn2x accepts no defeat without a challenge, so {added} is drawn as one."
            findings.warning("not-represented", name, ["defeated"], message)
    for name, message in drawing.departures():
        findings.warning("not-represented", name, [], message)
    return dump_yaml(document).encode(), list(findings.in_file_order())


def _common_wrap(case: Case) -> Any:
    """The export is one module, so gsn2x can be told only a width that all the modules share."""
    modules = {node.module for node in case.nodes.values()}
    first, *others = (module_metadata(case, module).get("charWrap") for module in modules)
    return (
        first if LAYOUT_HINTS["charWrap"](first) and all(first == one for one in others) else None
    )


def _element(
    name: str, node: Node, drawn: Drawn, keys: dict[str, Any], bounds: str | None
) -> dict[str, Any]:
    element: dict[str, Any] = {
        "nodeType": drawn.type.title().replace("-", "")
        if type_from_prefix(name) != drawn.type
        else None,
        "text": node.text,
        "supportedBy": drawn.supported_by,
        "inContextOf": drawn.in_context_of,
        "undeveloped": drawn.undeveloped,
        "defeated": node.defeated,
        "challenges": next(iter(drawn.challenges), None),
        "defeatedRelation": drawn.defeated_links,
        "url": node.url,
    }
    element = {key: value for key, value in element.items() if value or key == "text"}
    expressed = {key for key in KEYS.values() if _is_drawn(node, drawn, key)}
    layers = keys.get("metadata", {})
    if all(_can_be_layer(key, value, name, drawn) for key, value in layers.items()):
        element |= layers
        expressed.add("metadata")
    annotations = {BOUNDS: bounds, OWN_KEYS: annotation(keys, expressed)}
    return element | {key: value for key, value in annotations.items() if value}


def _is_drawn(node: Node, drawn: Drawn, key: str) -> bool:
    stated = getattr(node, key)
    shown = getattr(drawn, key, stated)
    return set(stated) <= set(shown) if isinstance(stated, tuple) else bool(stated == shown)


# gsn2x reads these itself, and refuses a value of another shape.
_HINTS: dict[str, Callable[[Any], bool]] = {
    "classes": lambda value: isinstance(value, list) and all(type(one) is str for one in value),
    **LAYOUT_HINTS,
}
# gsn2x takes anything that has a `name` for a module's header. `sha256` would be read back as a pin.
_NO_LAYERS = (*NUMBER_KEYS, OWN_KEYS, BOUNDS, "name", "sha256", "claimbound_stand_in")


def _can_be_layer(key: str, value: Any, name: str, drawn: Drawn) -> bool:
    if key == "acp":
        near = (name, *drawn.supported_by, *drawn.in_context_of)
        return isinstance(value, Mapping) and all(
            ends and all(end in near for end in as_list(ends)) for ends in value.values()
        )
    if key in _HINTS:
        return _HINTS[key](value)
    return squashed(key) not in NATIVE_KEYS and keyword(key) not in _NO_LAYERS

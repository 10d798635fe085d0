"""Turns a document into models, and pydantic's errors into diagnostics."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from claimbound.case.document import Findings, Key, as_text, keyword, lookup
from claimbound.case.key_hints import belief_hint, form_hint, key_hint, place_hint
from claimbound.case.keys import FORMAT, Combine, Header, Node, model_of
from claimbound.case.value_types import keys_of

MAX_NODES = 200_000

_SHAPES = {
    "model_type": "must be a mapping of keys to values.",
    "dict_type": "must be a mapping of keys to values.",
    "tuple_type": "must be a list.",
}


@dataclass(frozen=True)
class Validated:
    header: Header
    nodes: dict[str, Node]
    """A node with an error appears with its faulty keys left out, so that checks can go on."""
    unreadable: dict[str, set[str]]
    """The keys left out of each such node. One with no usable `type` is absent from `nodes`."""


def validate(document: Mapping[str, Any], findings: Findings) -> Validated:
    try:
        header = Header.model_validate(document)
    except ValidationError as error:
        header = Header(format=1, nodes=lookup(document, "nodes"))
        newer = [e for e in error.errors() if e.get("ctx", {}).get("code") == "newer-format"]
        # A newer format's other keys would only bury the one message that matters.
        for details in newer or error.errors():
            _report(details, Header, document, None, findings)
        if newer or header.nodes is None:
            return Validated(header, {}, {})

    validated = Validated(header, {}, {})
    if not isinstance(header.nodes, Mapping) or not header.nodes:
        findings.error("wrong-shape", None, ["nodes"], "nodes must map each id to its node.")
    elif len(header.nodes) > MAX_NODES:
        message = f"there are {len(header.nodes):,} nodes, and the limit is {MAX_NODES:,}."
        findings.error("too-large", None, ["nodes"], message)
    else:
        for key, written in header.nodes.items():
            _validate_node(key, written, validated, findings)
    return validated


def _validate_node(key: object, written: Any, validated: Validated, findings: Findings) -> None:
    name = (as_text(key) or "").strip()
    if not name or name in validated.nodes:
        message = "this id is used twice." if name else "a node's id must be text, and not empty."
        findings.error("bad-id", None, ["nodes", str(key)], message)
        return
    try:
        validated.nodes[name] = Node.model_validate(written)
    except ValidationError as error:
        for details in error.errors():
            _report(details, Node, written, name, findings)
        faulty = {
            str(details["loc"][0]) if details["loc"] else "type" for details in error.errors()
        }
        validated.unreadable[name] = faulty
        if "type" not in faulty:
            rest = {key: value for key, value in written.items() if keyword(key) not in faulty}
            rule = lookup(lookup(written, "combine"), "rule")
            if "combine" in faulty and _is_rule(rule):
                rest["combine"] = rule
            validated.nodes[name] = Node.model_validate(rest)


def _is_rule(rule: object) -> bool:
    try:
        Combine.model_validate({"rule": rule})
    except ValidationError:
        return False
    return True


def _report(
    details: ErrorDetails,
    model: type[BaseModel],
    written: Any,
    node: str | None,
    findings: Findings,
) -> None:
    # The branches of a union appear in the location as "(name)".
    path = [step for step in details["loc"] if step not in ("(number)", "(record)")]
    subject = ".".join(map(str, path)) or ("the node" if node else "the file")
    kind, context = details["type"], details.get("ctx", {})
    if kind == "claimbound":
        code, message = context["code"], f"{subject} {context['message']}"
        if code == "number-range" and path[-1:] == ["confidence"]:
            code = "confidence-range"
    elif kind == "extra_forbidden":
        known = keys_of(model_at(model, written, path[:-1]))
        key, hint = str(path[-1]), ""
        if model is Node:
            hint = belief_hint(key, known) if path[:-1] == ["belief"] else place_hint(key)
        hint = hint or key_hint(key, known) or f" The keys here are {', '.join(known)}."
        if lookup(details["input"], "type") is not None:
            hint = " It looks like a node. Indent it as the other ids under `nodes` are."
        elif model is Node and len(path) > 1 and path[-1] in Node.model_fields:
            hint = f" It is a key of a node, not of `{path[0]}`: check its indentation.{hint}"
        if details["input"] is None and " " in str(path[-1]):
            hint = " Inside { }, text that holds a comma needs quotes."
        code, message = "unknown-key", f"'{subject:.80}' is not a known key.{hint}"
    elif kind == "missing":
        hint = f" Start the file with `format: {FORMAT}`." if path == ["format"] else ""
        code, message = "missing-key", f"{subject} is missing.{hint}"
    elif kind in _SHAPES:
        code, message = "wrong-shape", f"{subject} {_SHAPES[kind]}"
    else:
        code, message = "bad-value", f"{subject} is not valid: {details['msg']}."
    if kind in ("missing", "model_type") or (code, path[-1:]) == ("empty-value", ["excused"]):
        message += form_hint(path)
    elif path == ["belief", "from"] and kind == "claimbound":
        message = "belief.from must be the word `parts`. The parts go under `supported_by`."
    findings.error(code, node, path, message)


def model_at(model: type[BaseModel], written: Any, path: Sequence[Key]) -> type[BaseModel]:
    """The model that reads the mapping at `path` within `written`, or the nearest above it."""
    for step in path:
        if step == "belief" and model is Node:
            model = model_of(lookup(written, "belief") or {})
        elif isinstance(step, str) and step in model.model_fields:
            model = next(models_in(model.model_fields[step].annotation), model)
    return model


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)

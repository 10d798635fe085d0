"""Makes a node of each element of a SACM argument."""

from typing import Any

from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS
from claimbound.formats.common.fitting_to_gsn import Tie
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import ELEMENT, LINK, class_of, is_a, type_by_class
from claimbound.formats.sacm.elements import (
    REFERENCED,
    declaration_of,
    inner_text,
    is_true,
    references,
    tags_of,
    text_of,
)
from claimbound.formats.sacm.model import Model


def add_nodes(model: Model) -> set[XmlElement]:
    """Returns the elements that found a place, as nodes or as their artifacts."""
    modules, used = model.index.modules, set()
    several_modules = len({modules[e] for e in model.elements if is_a(e, ELEMENT)}) > 1
    linked = {end for sources, targets in model.ends.values() for end in sources + targets}
    for element in model.elements:
        if is_a(element, ELEMENT) or (element in linked and not is_a(element, LINK)):
            used.update(_add_node(model, element, modules[element] if several_modules else ""))
    return used


def _add_node(model: Model, element: XmlElement, module: str) -> list[XmlElement]:
    name, place, declared = model.names[element], model.place(element), model.declared(element)
    artifacts = [one for key in REFERENCED for one in model.follow(element, key)]
    said = [
        text_of(source, key)
        for source in (element, *artifacts)
        for key in ("content", "statement", "description")
    ]
    label = text_of(element, "name")
    text = next(filter(None, said), label if label != name else "")
    tags = tags_of(element)
    details: dict[str, Any] = {
        "name": label if label not in (name, text) else "",
        "description": [other for other in dict.fromkeys(said) if other and other != text],
        "artifacts": [text_of(artifact, "name", "id") for artifact in artifacts],
        "notes": [inner_text(note) for note in element.named("note")],
        "declaration": declared if declared in ("axiomatic", "assumed", "ascited") else "",
        "structure": _structure_of(model, element),
        "abstract": is_true(element, "isabstract"),
        **{key: value for key, value in tags.items() if key not in (OWN_KEYS, BOUNDS)},
    }
    is_ours = OWN_KEYS in tags
    node = model.outline.add(
        name,
        _type_of(model, element),
        place,
        text=text,
        undeveloped=declared == "needssupport"
        or is_true(element, "undeveloped", "tobesupported", "tobesupportedbycontract"),
        defeated=declared == "defeated",
        module=module,
        metadata={
            key: value
            for key, value in details.items()
            if value and not (is_ours and key == "declaration")
        },
    )
    if is_ours:
        model.part.restore(node, tags[OWN_KEYS], place, name)
    for key in ("citedelement", "metaclaim"):
        for other in model.follow(element, key):
            model.outline.ties.append(Tie(name, model.names[other], "beneath", place))
    return [element, *artifacts]


def _type_of(model: Model, element: XmlElement) -> str:
    """SACM has fewer types than GSN, so the rest are told by their use."""
    node_type, declared = type_by_class(element), declaration_of(element)
    only_context = element in model.in_context and element not in model.in_support
    if node_type == "goal" and not is_a(element, "goal") and element not in model.supported:
        if declared == "assumed" or is_true(element, "assumed"):
            return "assumption"
        if only_context:
            return "justification" if declared in ("axiomatic", "justification") else "context"
    if node_type in (None, "solution") and only_context:
        return "context"
    # A solution with no number leaves the bound, where a goal with none counts as failed.
    if node_type is None:
        is_evidence = element in model.in_support and element not in model.inferred_from
        reason = f"its type, '{class_of(element):.60}', has no counterpart here"
        node_type = "solution" if is_evidence else "goal"
    elif node_type == "solution" and model.cites_argument(element):
        reason, node_type = "it refers to an argument, not to evidence", "goal"
    else:
        return node_type
    message = f"{reason}, so it is read as a {node_type}."
    model.warn(element, message)
    return node_type


def _structure_of(model: Model, reasoning: XmlElement) -> list[str]:
    packages = references(reasoning, "structure")
    for package in packages:
        message = (
            f"its structure is the package '{package:.80}', which no figure here rests on."
            " If that holds part of the argument, link its claims as support."
        )
        model.warn(reasoning, message)
    return packages

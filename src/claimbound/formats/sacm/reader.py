"""Reads SACM 2.x XML, as tools really write it."""

from collections import Counter
from typing import Any

from claimbound.formats.common.case_parts import OWN_KEYS, Part
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import (
    class_of,
)
from claimbound.formats.sacm.elements import (
    tags_of,
    text_of,
)
from claimbound.formats.sacm.links import Links
from claimbound.formats.sacm.model import Model
from claimbound.formats.sacm.nodes import add_nodes
from claimbound.formats.sacm.other_xml import require_sacm


def read_sacm(root: XmlElement, file: str) -> Part:
    require_sacm(root, file)
    model = Model(root, file)
    used = model.index.fill_in_expressions() | add_nodes(model)
    Links(model).add_all()
    _add_header(model, root, [e for e in model.elements if e not in used and e not in model.ends])
    return model.part


def _add_header(model: Model, root: XmlElement, unused: list[XmlElement]) -> None:
    header, place, tags = model.part.header, model.place(root), tags_of(root)
    header.put("format", 1, place)
    if OWN_KEYS in tags:
        model.part.restore(header, tags[OWN_KEYS], place)
    elif title := text_of(root, "name"):
        header.put("title", title, place)
    kept: dict[str, Any] = {"description": text_of(root, "description")}
    kept["sacm_elements"] = [
        {
            "kind": class_of(e),
            "id": model.names[e],
            "text": text_of(e, "value", "description", "name"),
        }
        for e in unused
    ]
    for key, value in kept.items():
        if value and isinstance(header.setdefault("metadata", {}), dict):
            header["metadata"][key] = value
    if unused:
        counts = ", ".join(
            f"{count} {kind}" for kind, count in Counter(map(class_of, unused)).items()
        )
        message = (
            f"these have no place in the argument, and are kept in the case's metadata: {counts}."
        )
        model.part.not_represented(message, model.place(unused[0]))

"""claimbound's own format."""

import json
import os
import re
import textwrap
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from claimbound.case.case import Case
from claimbound.case.document import Place, PlacedDict, as_text, find_key, keyword, lookup
from claimbound.case.keys import FORMAT
from claimbound.diagnostics import printable, refusal
from claimbound.formats.common.blanks import blanks_in
from claimbound.formats.common.case_parts import Part, Reference
from claimbound.formats.yaml_text.reader import read_scalar

_TOP_KEYS = {"format", "nodes", "include"}


def is_native(document: Mapping[str, Any]) -> bool:
    return not _TOP_KEYS.isdisjoint(map(keyword, document))


def read_native(document: Mapping[str, Any], file: str | None) -> Part:
    part = Part(file)
    places = getattr(document, "places", {})
    seen = set()
    for written, value in document.items():
        key, place = keyword(written), places.get(written, Place(file))
        if key in seen:
            part.error(
                "repeated-key", f"'{written}' is given twice, in different letter case.", place
            )
        elif key == "include":
            for name in value if isinstance(value, list) else [value]:
                if path := as_text(name):
                    part.references.append(Reference(path, place))
                else:
                    part.error(
                        "wrong-shape", "include must be a file's name, or a list of them.", place
                    )
        elif key != "nodes":
            part.header.put(key, value, place)
        elif isinstance(value, Mapping):
            part.nodes = PlacedDict(value)
        elif value is not None:
            part.error("wrong-shape", "nodes must map each id to its node.", place)
        seen.add(key)
    part.diagnostics += blanks_in(part.nodes, empty_is_meant=file is None)
    return part


def relocated(node: Any, relocate: Callable[[str], str]) -> Any:
    """The node with the path of its log, if it has one, rewritten."""
    for key in ("evidence", "belief"):
        holder = lookup(node, key)
        log = as_text(lookup(holder, "log"))
        if log and (key == "evidence" or keyword(lookup(holder, "model")) == "growth"):
            node, holder = PlacedDict(node), PlacedDict(holder)
            holder[find_key(holder, "log")] = relocate(log)
            node[find_key(node, key)] = holder
    return node


def to_json(case: Case, folder: Path) -> bytes:
    return (json.dumps(_document(case, folder), indent=2, default=str) + "\n").encode()


def to_yaml(case: Case, folder: Path, bounds: Mapping[str, str]) -> bytes:
    """Bounds are written as comments, so that they can never be mistaken for inputs."""
    document = _document(case, folder)
    nodes = document.pop("nodes")
    pieces = [dump_yaml(document), "nodes:\n"]
    for name, node in nodes.items():
        if name in bounds:
            pieces.append(f"  # {' '.join(printable(bounds[name]).split())}\n")
        pieces.append(textwrap.indent(dump_yaml({name: node}), "  "))
    return "".join(pieces).encode()


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        # Quoted where YAML would fold odd characters, or where it could pass for a number or a flag.
        style = None if data.isprintable() and isinstance(read_scalar(data), str) else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(str, _Dumper.represent_str)


def dump_yaml(data: Any) -> str:
    data = json.loads(json.dumps(data, default=str))
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=100)


def _document(case: Case, folder: Path) -> dict[str, Any]:
    def relative(log: str) -> str:
        with suppress(ValueError):  # it is on another drive
            log = Path(os.path.relpath(log, folder.resolve())).as_posix()
        if re.search("[\ud800-\udfff]", log):
            message = (
                f"the path to the log, {printable(log)}, is not UTF-8, so no case file can name it."
                " Write the file beside the log, or rename the folder."
            )
            raise refusal("unwritable-file", message, file=case.source.file)
        return log

    document = case.to_dict()
    nodes = {name: relocated(node, relative) for name, node in document.pop("nodes").items()}
    for node in nodes.values():
        if node.get("text") == "":  # in a file it would be taken for a slip
            del node["text"]
    return {"format": FORMAT, **document, "nodes": nodes}

"""Reads XML into a small tree with line numbers. Entities are never expanded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

from claimbound.diagnostics import printable, refusal

MAX_DEPTH = 100
MAX_ELEMENTS = 2_000_000


@dataclass(slots=True, eq=False)
class XmlElement:
    """Tools differ in namespaces and letter case, so names are local and in lower case."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["XmlElement"] = field(default_factory=list)
    text: str = ""

    def named(self, tag: str) -> Iterator["XmlElement"]:
        return (child for child in self.children if child.tag == tag)


def local(name: str) -> str:
    return name.rpartition(":")[2].lower()


def declared_encoding(content: bytes) -> str | None:
    declared = re.match(rb"<\?xml[^>]{0,100}?encoding=[\"']([\w.-]+)", content)
    return declared[1].decode() if declared else None


def read_xml(text: str, file: str) -> XmlElement:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack = [XmlElement("", {}, 0)]
    count = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if len(stack) > MAX_DEPTH or count > MAX_ELEMENTS:
            message = f"it is nested over {MAX_DEPTH} deep, or has over {MAX_ELEMENTS:,} elements."
            raise refusal("too-large", message, file=file, line=parser.CurrentLineNumber)
        kept = {
            local(key): value for key, value in attributes.items() if not key.startswith("xmlns")
        }
        element = XmlElement(local(tag), kept, parser.CurrentLineNumber)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(data: str) -> None:
        if stack[-1].text or not data.isspace():
            stack[-1].text += data

    def doctype(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
        if has_subset or system:
            message = (
                "it has a DOCTYPE that may define entities, which are never expanded. Remove it."
            )
            raise refusal("syntax", message, file=file, line=parser.CurrentLineNumber)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        message = f"this is not valid XML: {expat.ErrorString(error.code)}."
        raise refusal("syntax", message, file=file, line=error.lineno) from None
    return stack[0].children[0]


def add(
    parent: ElementTree.Element, tag: str, text: str | None = None, /, **attributes: str
) -> ElementTree.Element:
    """Add an element, with any character that XML forbids replaced."""
    element = ElementTree.SubElement(
        parent, tag, {key: printable(value) for key, value in attributes.items()}
    )
    element.text = text and printable(text)
    return element


def written(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"

"""Names the elements of a SACM file, and finds the one that a reference means."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from claimbound.case.document import Place
from claimbound.diagnostics import refusal
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import ELEMENT, LINK, PACKAGES, is_a
from claimbound.formats.sacm.elements import id_of, inner_text, is_pointer, references, text_of
from claimbound.formats.sacm.other_xml import contents_of

_MAX_ENTRIES = 500_000
_PARTS_OF_MODULES = ("argumentpackagebinding", "argumentpackageinterface")
_DETAILS = ("name", "description", "content", "statement", "note", "taggedvalue")


class Index:
    def __init__(self, root: XmlElement, part: Part) -> None:
        self._root, self._tops, self._part = root, contents_of(root), part
        self._by_id: dict[str, XmlElement] = {}
        self._by_label: dict[str, XmlElement] = {}
        self._features: dict[tuple[XmlElement, str], list[XmlElement]] = {}
        self.names: dict[XmlElement, str] = {}
        """Every element but the packages, in the file's order."""
        self.modules: dict[XmlElement, str] = {}
        self._add_children(root, "/", "")

    def _add_children(self, parent: XmlElement, path: str, module: str) -> None:
        if is_a(parent, "argumentpackage") and not is_a(parent, *_PARTS_OF_MODULES):
            module = text_of(parent, "name", "id")
        if len(self.names) + len(parent.children) > _MAX_ENTRIES:
            message = f"it has over {_MAX_ENTRIES:,} elements and links."
            raise refusal("too-large", message, file=self._part.file, line=parent.line)
        positions: Counter[str] = Counter()
        for element in parent.children:
            here = f"{path}/@{element.tag}.{positions[element.tag]}"
            positions[element.tag] += 1
            if element.tag in _DETAILS or not self._claim_ids(element):
                continue
            if is_a(element, *PACKAGES, "xmi"):
                self._add_children(element, here, module)
                continue
            label = text_of(element, "name")
            is_free = label and self._by_label.setdefault(label, element) is element
            self.names[element] = id_of(element) or (label if is_free else here)
            self.modules[element] = module
            # Some tools nest claims and links inside a claim.
            inner = (child for child in element.children if not is_pointer(child))
            if nested := [child for child in inner if is_a(child, ELEMENT, LINK)]:
                self._add_children(XmlElement("", {}, element.line, nested), here, module)

    def _claim_ids(self, element: XmlElement) -> bool:
        for name in filter(None, (id_of(element), text_of(element, "id"))):
            if self._by_id.setdefault(name, element) is not element:
                place = Place(self._part.file, element.line)
                self._part.error("clashing-id", "this id is used twice.", place, name)
                return False
        return True

    def is_elsewhere(self, reference: str) -> bool:
        document, is_split, _ = reference.partition("#")
        here = ("", PurePath(self._part.file or "").name)
        return bool(is_split) and PurePath(document).name not in here

    def find(self, reference: str) -> XmlElement | None:
        if reference in self._by_id or self.is_elsewhere(reference):
            return self._by_id.get(reference)
        fragment = reference.partition("#")[2] or reference
        return (
            self._by_id.get(fragment)
            or self._at(fragment.lower())
            or self._by_id.get(fragment.lower())
            or self._by_label.get(reference)
        )

    def make_up(self, reference: str, line: int) -> XmlElement:
        """A claim that this reference will find from now on."""
        return self._by_id.setdefault(reference, XmlElement("claim", {}, line))

    def _at(self, path: str) -> XmlElement | None:
        """An XMI path, as in /1/@feature.0, counts the top-level objects and then each feature."""
        if not path.startswith("/"):
            return None
        top, *steps = path[1:].split("/")
        found = self._descend(_nth(self._tops, top), steps)
        # Some tools count from the XMI wrapper.
        return found or (None if top else self._descend(self._root, steps))

    def _descend(self, element: XmlElement | None, steps: list[str]) -> XmlElement | None:
        for step in steps:
            if element is None:
                break
            feature, _, position = step.removeprefix("@").partition(".")
            if (element, feature) not in self._features:
                self._features[element, feature] = list(element.named(feature))
            element = _nth(self._features[element, feature], position)
        return element

    def fill_in_expressions(self) -> set[XmlElement]:
        """Give each string that points to an expression its value, and return those expressions."""
        everything = list(_walk(self._root))
        # An expression may lie inside another string, where it is no element of the argument.
        inside = {id_of(one): one for one in everything if one.tag == "expression"}
        used = set()
        for string in everything:
            if string.tag not in (*_DETAILS, "value", "key") or inner_text(string):
                continue
            for reference in filter(None, references(string, "expression")):
                if expression := self.find(reference) or inside.get(reference.removeprefix("#")):
                    string.text = text_of(expression, "value", "description", "name")
                    used.add(expression)
                else:
                    message = (
                        f"this text is the expression '{reference:.80}', which is not in this file."
                    )
                    self._part.not_represented(message, Place(self._part.file, string.line))
        return used


def _nth(elements: list[XmlElement], position: str) -> XmlElement | None:
    try:
        return None if position.startswith("-") else elements[int(position or 0)]
    except (ValueError, IndexError):
        return None


def _walk(element: XmlElement) -> Iterator[XmlElement]:
    yield element
    for child in element.children:
        yield from _walk(child)

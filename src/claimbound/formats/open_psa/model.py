"""The definitions in one or more Open-PSA files, and what each reference to them means."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from claimbound.case.document import Place
from claimbound.case.keys import FORMAT
from claimbound.diagnostics import CaseError, Diagnostic, did_you_mean, one_line, refusal
from claimbound.formats.common.case_parts import Part, Reference
from claimbound.formats.common.xml_tree import XmlElement

Kind = Literal["gate", "basic-event", "house-event", "parameter", "ccf-group"]
EVENTS: tuple[Kind, ...] = ("gate", "basic-event", "house-event")
_KINDS: dict[str, Kind] = {f"define-{kind}": kind for kind in (*EVENTS, "parameter", "ccf-group")}
_CONTAINERS = ("define-fault-tree", "define-component")
_WORDS = ("label", "attributes")
_LEAVES = ("event", *EVENTS, "parameter", "float", "int", "bool", "constant", "system-mission-time")


@dataclass(eq=False)
class Definition:
    kind: Kind
    id: str
    """Its name or, if it is private, its whole path."""
    scope: str
    element: XmlElement
    file: str
    group: "Definition | None" = None
    """The common-cause group that defines this basic event."""

    @property
    def place(self) -> Place:
        return Place(self.file, self.element.line)

    @property
    def label(self) -> str:
        return one_line(" ".join(label.text for label in self.element.named("label")))

    @property
    def body(self) -> XmlElement | None:
        """Its formula or expression."""
        found = [child for child in self.element.children if child.tag not in _WORDS]
        if len(found) > 1:
            raise self.error("wrong-shape", "it may have only one formula or value.", found[1])
        return found[0] if found else None

    def error(self, code: str, message: str, at: XmlElement | None = None) -> CaseError:
        line = (at or self.element).line
        return refusal(code, message, node=self.id, file=self.file, line=line)


def read_open_psa(root: XmlElement, file: str) -> Part:
    """Its nodes are made later, when every file of the model has been read."""
    part = Part(file, fault_trees=root)
    part.header.put("format", FORMAT, Place(file))
    for element in _at_or_beneath(root):
        if element.tag == "include":
            path = element.attributes.get("href") or element.attributes.get("file", "")
            part.references.append(Reference(path, Place(file, element.line)))
    return part


def _at_or_beneath(element: XmlElement) -> Iterator[XmlElement]:
    yield element
    if element.tag in ("opsa-mef", "open-psa", "model-data", *_CONTAINERS):
        for child in element.children:
            yield from _at_or_beneath(child)


def _leaves_with_children(element: XmlElement) -> Iterator[XmlElement]:
    for child in element.children:
        if child.tag in _LEAVES and any(inner.tag not in _WORDS for inner in child.children):
            yield child
        elif child.children:
            yield from _leaves_with_children(child)


class Model:
    def __init__(self, parts: list[Part]) -> None:
        self.definitions: list[Definition] = []
        self.title = ""
        self._by_name: dict[tuple[bool, str], Definition] = {}
        """By whether it is an event, and by each name that it answers to."""
        self._problems: list[Diagnostic] = []
        self._inner_includes: list[tuple[str, XmlElement]] = []
        self._has_private = False
        for part in parts:
            assert part.fault_trees is not None
            self._read(part.fault_trees, part.file or "", "", is_private=False)
        # Each file is read at the top level, where a name may mean something else.
        for file, element in self._inner_includes if self._has_private else ():
            message = (
                "a model with private names cannot include a file from within a tree or component."
                " Put that file's definitions here."
            )
            self._problem("not-represented", message, file, element)
        if self._problems:
            raise CaseError(self._problems)

    def find(self, reference: XmlElement, user: Definition) -> Definition | None:
        """The user's own container comes first."""
        name, is_event = reference.attributes.get("name", "").strip(), reference.tag != "parameter"
        local = self._by_name.get((is_event, f"{user.scope}.{name}")) if user.scope else None
        found = local or self._by_name.get((is_event, name))
        kind = reference.attributes.get("type", reference.tag)
        if found and kind not in (found.kind, "event"):
            raise user.error("wrong-shape", f"'{name}' is a {found.kind}, not a {kind}.", reference)
        return found

    def undefined(self, reference: XmlElement, user: Definition) -> CaseError:
        name = reference.attributes.get("name", "")
        hint = did_you_mean(name, (known for _, known in self._by_name))
        message = (
            f"the {reference.tag} '{name}' is not defined. If another file defines it, list both"
            f" under `include` in a case.{hint}"
        )
        return user.error("unknown-id", message, reference)

    def _read(self, container: XmlElement, file: str, scope: str, *, is_private: bool) -> None:
        for element in container.children:
            name, role = element.attributes.get("name", "").strip(), element.attributes.get("role")
            private = is_private if role is None else role == "private"
            path = f"{scope}.{name}" if scope else name
            self._has_private |= private
            if element.tag in _CONTAINERS:
                self.title = self.title or name
                self._read(element, file, path, is_private=private)
            elif element.tag == "model-data":
                self._read(element, file, "", is_private=False)
            elif element.tag in _KINDS:
                defined = self._define(_KINDS[element.tag], element, file, scope, private)
                for members in element.named("members"):
                    for member in members.children:
                        self._define("basic-event", member, file, scope, private).group = defined
                for leaf in _leaves_with_children(element):
                    self._problem("wrong-shape", f"<{leaf.tag}> must be empty.", file, leaf)
            elif element.tag == "include" and scope:
                self._inner_includes.append((file, element))
            elif element.tag not in (*_WORDS, "include"):
                what = element.tag.removeprefix("define-").replace("-", " ")
                message = (
                    f"the {what} '{name:.60}' (<{element.tag}>) cannot be bounded. Only fault trees"
                    " are read, so move it to a file that is not included."
                )
                self._problem("not-represented", message, file, element)

    def _define(
        self, kind: Kind, element: XmlElement, file: str, scope: str, is_private: bool
    ) -> Definition:
        name = element.attributes.get("name", "").strip()
        path = f"{scope}.{name}" if scope else name
        defined = Definition(kind, path if is_private else name, scope, element, file)
        self.definitions.append(defined)
        if not name:
            self._problem("bad-id", f"this {kind} has no name.", file, element)
        for known in {path, defined.id} if kind != "ccf-group" else ():
            first = self._by_name.setdefault((kind in EVENTS, known), defined)
            if first is not defined:
                message = f"'{known}' is already defined at {first.file}:{first.element.line}."
                self._problem("clashing-id", message, file, element)
                break
        return defined

    def _problem(self, code: str, message: str, file: str, element: XmlElement) -> None:
        self._problems.append(Diagnostic(code, message, file=file, line=element.line))

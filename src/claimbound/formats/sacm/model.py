"""A SACM file as it is being read: what refers to what, and how each element is used."""

from collections.abc import Iterable

from claimbound.case.document import Place
from claimbound.case.keys import CONTEXTUAL
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.fitting_to_gsn import Outline
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import (
    ARGUMENT_PACKAGES,
    CONTEXT_LINKS,
    LINK,
    is_a,
    type_by_class,
)
from claimbound.formats.sacm.elements import (
    ENDS,
    REFERENCED,
    declaration_of,
    references,
    text_of,
)
from claimbound.formats.sacm.index import Index

_MODULE_REFERENCES = ("modulereference", "contractmodulereference")
_EVIDENCE_LINKS = ("assertedevidence", "assertedartifactsupport")
_GSN_LINKS = ("supportedby", "incontextof")
# "justification" is not SACM's, but tools write it.
_DECLARATIONS = (
    "",
    "asserted",
    "needssupport",
    "assumed",
    "axiomatic",
    "defeated",
    "ascited",
    "justification",
)


class Model:
    def __init__(self, root: XmlElement, file: str) -> None:
        self.part = Part(file)
        self.outline = Outline(self.part)
        self.index = Index(root, self.part)
        self.names = self.index.names
        self.elements = list(self.names)
        """Those in the file, without the stand-ins that following a reference may add."""
        self.ends = {link: self._ends_of(link) for link in self.elements if is_a(link, LINK)}
        supports = [link for link in self.ends if not is_a(link, *CONTEXT_LINKS)]
        self.in_context = self._sources(k for k in self.ends if is_a(k, *CONTEXT_LINKS))
        self.in_support = self._sources(supports)
        self.inferred_from = self._sources(k for k in supports if not is_a(k, *_EVIDENCE_LINKS))
        self.supported = {target for link in supports for target in self.ends[link][1]}

    def warn(self, element: XmlElement, message: str) -> None:
        self.part.not_represented(message, self.place(element), self.names[element])

    def place(self, element: XmlElement) -> Place:
        return Place(self.part.file, element.line)

    def declared(self, element: XmlElement) -> str:
        declared = declaration_of(element)
        if declared not in _DECLARATIONS:
            message = f"SACM has no declaration '{declared:.60}', so it is read as asserted."
            self.warn(element, message)
        return declared

    def follow(self, element: XmlElement, key: str) -> list[XmlElement]:
        found = []
        for reference in references(element, key):
            target = self.index.find(reference)
            if target is None and self.index.is_elsewhere(reference) and key not in REFERENCED:
                target = self.index.make_up(reference, element.line)
                self._add_stand_in(target, reference, "it lies in another file")
            elif (
                target is not None
                and target not in self.names
                and is_a(target, *ARGUMENT_PACKAGES)
                and key not in REFERENCED
                and not is_a(element, *CONTEXT_LINKS)
            ):
                name = text_of(target, "id", "gid") or reference
                self._add_stand_in(target, name, "it is a whole package")
            if target is not None and target in self.names:
                found.append(target)
            elif target is None and key in ENDS:
                message = f"its {key} is '{reference:.80}', but no element has that id."
                self.part.error("unknown-id", message, self.place(element), self.names[element])
            else:
                message = f"its {key}, '{reference:.80}', is a package or lies outside this file."
                self.warn(element, message)
        return found

    def cites_argument(self, element: XmlElement) -> bool:
        """SACM counts a module or a claim as an artifact, so a reference to one looks like evidence."""
        cited = (self.index.find(one) for key in REFERENCED for one in references(element, key))
        return is_a(element, *_MODULE_REFERENCES) or any(
            is_a(other, "claim", *ARGUMENT_PACKAGES) for other in cited if other
        )

    def _sources(self, links: Iterable[XmlElement]) -> set[XmlElement]:
        return {source for link in links for source in self.ends[link][0]}

    def _add_stand_in(self, element: XmlElement, name: str, reason: str) -> None:
        """Dropping the link would hide a branch, so an undeveloped goal takes the element's place."""
        self.names[element], place = name, self.place(element)
        self.outline.add(name, "goal", place, undeveloped=True)
        self.part.not_represented(f"{reason}, so an undeveloped goal stands for it.", place, name)

    def _ends_of(self, link: XmlElement) -> tuple[list[XmlElement], list[XmlElement]]:
        """(What bears on something, what it bears on.)"""
        sources, targets = self.follow(link, "source"), self.follow(link, "target")
        # A GSN link runs downward, unless its ends show otherwise.
        runs_upward = any(
            type_by_class(source) in ("solution", *CONTEXTUAL) and not self.cites_argument(source)
            for source in sources
        )
        return (
            (targets, sources)
            if is_a(link, *_GSN_LINKS) and not runs_upward
            else (sources, targets)
        )

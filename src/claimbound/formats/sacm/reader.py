"""Reads SACM 2.x XML, as tools really write it."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from claimbound.case.document import Place
from claimbound.case.keys import CONTEXTUAL
from claimbound.diagnostics import refusal
from claimbound.formats.common.annotations import drop_drawn_assumption
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS, Part
from claimbound.formats.common.fitting_to_gsn import Outline, Tie
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import class_of, is_a

_MAX_ENTRIES = 500_000
# The first of these classes that an element belongs to gives its type.
_TYPES = {
    "assumption": "assumption",
    "justification": "justification",
    "claim": "goal",
    "argumentreasoning": "strategy",
    "artifactreference": "solution",
    "artifactasset": "solution",
    "context": "context",
    "awaycontext": "context",
}
_ELEMENT, _LINK = "argumentasset", "assertedrelationship"
_MODULE_REFERENCES = ("modulereference", "contractmodulereference")
_CONTEXT_LINKS = ("assertedcontext", "assertedartifactcontext")
_EVIDENCE_LINKS = ("assertedevidence", "assertedartifactsupport")
_GSN_LINKS = ("supportedby", "incontextof")
_ROOTS = ("assurancecasepackage", "xmi", "argumentpackage")
_CONTAINERS = (*_ROOTS, "artifactpackage", "terminologypackage")
_PARTS_OF_MODULES = ("argumentpackagebinding", "argumentpackageinterface")
_REFERENCED = ("referencedartifact", "referencedartifactelement")
_ENDS = ("source", "target", "reasoning")
_POINTERS = (*_ENDS, *_REFERENCED, "citedelement")
_DETAILS = ("name", "description", "content", "statement", "note", "taggedvalue")


def read_sacm(root: XmlElement, file: str) -> Part:
    if not is_a(root, *_ROOTS):
        message = f"this XML is not SACM: its root is '{root.tag}', not AssuranceCasePackage."
        raise refusal("wrong-shape", message, file=file, line=root.line)
    return _Reader(file).read(root)


def _type_by_class(element: XmlElement) -> str | None:
    return next((node_type for name, node_type in _TYPES.items() if is_a(element, name)), None)


def _text(element: XmlElement, *keys: str) -> str:
    """The first of these that has text, whether as an attribute or as a child."""
    for key in keys:
        if found := element.attributes.get(key) or next(
            filter(None, map(_inner, element.named(key))), ""
        ):
            return found.strip()
    return ""


def _inner(element: XmlElement) -> str:
    own = (
        element.text.strip() or element.attributes.get("content") or element.attributes.get("value")
    )
    english_first = sorted(
        element.children, key=lambda child: not child.attributes.get("lang", "en").startswith("en")
    )
    return own or next(filter(None, map(_inner, english_first)), "")


def _is_true(element: XmlElement, key: str) -> bool:
    return _text(element, key).lower() in ("true", "1")


def _declaration(element: XmlElement) -> str:
    return _text(element, "assertiondeclaration").lower()


def _tags(element: XmlElement) -> dict[str, str]:
    return {
        _text(tag, "key"): _text(tag, "value", "content") or tag.text.strip()
        for tag in element.named("taggedvalue")
    }


def _references(element: XmlElement, key: str) -> list[str]:
    found = element.attributes.get(key, "").split()
    for child in element.named(key):
        found.append(
            next(
                (child.attributes[k] for k in ("href", "ref", "idref") if k in child.attributes),
                child.text,
            )
        )
    return [reference.strip() for reference in found]


class _Reader:
    def __init__(self, file: str) -> None:
        self._part = Part(file)
        self._outline = Outline(self._part)
        self._by_reference: dict[str, XmlElement] = {}
        self._names: dict[XmlElement, str] = {}
        self._modules: dict[XmlElement, str] = {}
        self._used: set[XmlElement] = set()
        self._reasonings: dict[XmlElement, frozenset[XmlElement]] = {}

    def read(self, root: XmlElement) -> Part:
        self._index(root, "/", "")
        elements = list(self._names)
        self._several_modules = len({self._modules[e] for e in elements if is_a(e, _ELEMENT)}) > 1
        links = [element for element in elements if is_a(element, _LINK)]
        self._ends = {link: self._ends_of(link) for link in links}
        supports = [link for link in links if not is_a(link, *_CONTEXT_LINKS)]
        self._in_context = self._sources(k for k in links if is_a(k, *_CONTEXT_LINKS))
        self._in_support = self._sources(supports)
        self._inferred_from = self._sources(k for k in supports if not is_a(k, *_EVIDENCE_LINKS))
        self._supported = {target for link in supports for target in self._ends[link][1]}
        linked = {end for sources, targets in self._ends.values() for end in sources + targets}
        for element in elements:
            if is_a(element, _ELEMENT) or (element in linked and not is_a(element, _LINK)):
                self._add_node(element)
        for link in links:
            self._add_link(link)
        self._add_header(
            root,
            [
                element
                for element in elements
                if element not in self._used and not is_a(element, _LINK)
            ],
        )
        self._outline.finish()
        for node in self._part.nodes.values():
            drop_drawn_assumption(node)
        return self._part

    def _sources(self, links: Iterable[XmlElement]) -> set[XmlElement]:
        return {source for link in links for source in self._ends[link][0]}

    def _place(self, element: XmlElement) -> Place:
        return Place(self._part.file, element.line)

    def _index(self, parent: XmlElement, path: str, module: str) -> None:
        """Record each element under its id, and under the path by which XMI refers to it."""
        if is_a(parent, "argumentpackage") and not is_a(parent, *_PARTS_OF_MODULES):
            module = _text(parent, "name", "id")
        if len(self._names) + len(parent.children) > _MAX_ENTRIES:
            message = f"it has over {_MAX_ENTRIES:,} elements and links."
            raise refusal("too-large", message, file=self._part.file, line=parent.line)
        positions: Counter[str] = Counter()
        for element in parent.children:
            here = f"{path}/@{element.tag}.{positions[element.tag]}"
            positions[element.tag] += 1
            if element.tag in _DETAILS:
                continue
            self._by_reference[here] = element
            name = _text(element, "id", "gid")
            if name and self._by_reference.setdefault(name, element) is not element:
                self._part.error(
                    "clashing-id", "this id is used twice.", self._place(element), name
                )
                continue
            if is_a(element, *_CONTAINERS):
                self._index(element, here, module)
            else:
                label = _text(element, "name")
                is_free = (
                    label and self._by_reference.setdefault(f"name:{label}", element) is element
                )
                self._names[element] = name or (label if is_free else here)
                self._modules[element] = module
                # Some tools nest claims and links inside a claim.
                inner = (child for child in element.children if child.tag not in _POINTERS)
                if nested := [child for child in inner if is_a(child, _ELEMENT, _LINK)]:
                    self._index(XmlElement("", {}, element.line, nested), here, module)

    def _is_elsewhere(self, reference: str) -> bool:
        document, is_split, _ = reference.partition("#")
        here = ("", PurePath(self._part.file or "").name)
        return bool(is_split) and PurePath(document).name not in here

    def _find(self, reference: str) -> XmlElement | None:
        options = [reference]
        if not self._is_elsewhere(reference):
            fragment = reference.partition("#")[2]
            options += [fragment, fragment.lower(), reference.lower(), f"name:{reference}"]
        return next((self._by_reference[one] for one in options if one in self._by_reference), None)

    def _follow(self, element: XmlElement, key: str) -> list[XmlElement]:
        found = []
        for reference in _references(element, key):
            target = self._find(reference)
            if target is None and self._is_elsewhere(reference) and key not in _REFERENCED:
                target = self._by_reference[reference] = XmlElement("claim", {}, element.line)
                self._add_stand_in(target, reference, "it lies in another file")
            elif (
                target is not None
                and target not in self._names
                and is_a(target, *_ROOTS)
                and key not in _REFERENCED
                and not is_a(element, *_CONTEXT_LINKS)
            ):
                name = _text(target, "id", "gid") or reference
                self._add_stand_in(target, name, "it is a whole package")
            if target is not None and target in self._names:
                found.append(target)
            elif target is None and key in _ENDS:
                message = f"its {key} is '{reference:.80}', but no element has that id."
                self._part.error("unknown-id", message, self._place(element), self._names[element])
            else:
                message = f"its {key}, '{reference:.80}', is a package or lies outside this file."
                self._part.not_represented(message, self._place(element), self._names[element])
        return found

    def _add_stand_in(self, element: XmlElement, name: str, reason: str) -> None:
        """Dropping the link would hide a branch, so an undeveloped goal takes the element's place."""
        self._names[element], place = name, self._place(element)
        self._outline.add(name, "goal", place, undeveloped=True)
        self._part.not_represented(f"{reason}, so an undeveloped goal stands for it.", place, name)

    def _cites_argument(self, element: XmlElement) -> bool:
        """SACM counts a module or a claim as an artifact, so a reference to one looks like evidence."""
        cited = (self._find(one) for key in _REFERENCED for one in _references(element, key))
        return is_a(element, *_MODULE_REFERENCES) or any(
            is_a(other, "claim", *_ROOTS) for other in cited if other
        )

    def _ends_of(self, link: XmlElement) -> tuple[list[XmlElement], list[XmlElement]]:
        """(What bears on something, what it bears on.)"""
        sources, targets = self._follow(link, "source"), self._follow(link, "target")
        # A GSN link runs downward, unless its ends show otherwise.
        runs_upward = any(
            _type_by_class(source) in ("solution", *CONTEXTUAL) and not self._cites_argument(source)
            for source in sources
        )
        return (
            (targets, sources)
            if is_a(link, *_GSN_LINKS) and not runs_upward
            else (sources, targets)
        )

    def _type_of(self, element: XmlElement) -> str:
        """SACM has fewer types than GSN, so the rest are told by their use."""
        node_type, declared = _type_by_class(element), _declaration(element)
        only_context = element in self._in_context and element not in self._in_support
        if node_type == "goal" and not is_a(element, "goal") and element not in self._supported:
            if declared == "assumed" or _is_true(element, "assumed"):
                return "assumption"
            if only_context:
                return "justification" if declared == "axiomatic" else "context"
        if node_type in (None, "solution") and only_context:
            return "context"
        # A solution with no number leaves the bound, where a goal with none counts as failed.
        if node_type is None:
            is_evidence = element in self._in_support and element not in self._inferred_from
            reason = f"its type, '{class_of(element):.60}', has no counterpart here"
            node_type = "solution" if is_evidence else "goal"
        elif node_type == "solution" and self._cites_argument(element):
            reason, node_type = "it refers to an argument, not to evidence", "goal"
        else:
            return node_type
        message = f"{reason}, so it is read as a {node_type}."
        self._part.not_represented(message, self._place(element), self._names[element])
        return node_type

    def _add_node(self, element: XmlElement) -> None:
        name, place, declared = self._names[element], self._place(element), _declaration(element)
        artifacts = [one for key in _REFERENCED for one in self._follow(element, key)]
        self._used.update([element, *artifacts])
        said = [
            _text(source, key)
            for source in (element, *artifacts)
            for key in ("content", "statement", "description")
        ]
        label = _text(element, "name")
        text = next(filter(None, said), label if label != name else "")
        tags = _tags(element)
        details: dict[str, Any] = {
            "name": label if label not in (name, text) else "",
            "description": [other for other in dict.fromkeys(said) if other and other != text],
            "artifacts": [_text(artifact, "name", "id") for artifact in artifacts],
            "notes": [_inner(note) for note in element.named("note")],
            "declaration": declared if declared in ("axiomatic", "assumed", "ascited") else "",
            "abstract": _is_true(element, "isabstract"),
            **{key: value for key, value in tags.items() if key not in (OWN_KEYS, BOUNDS)},
        }
        is_ours = OWN_KEYS in tags
        node = self._outline.add(
            name,
            self._type_of(element),
            place,
            text=text,
            undeveloped=declared == "needssupport"
            or _is_true(element, "undeveloped")
            or _is_true(element, "tobesupported"),
            defeated=declared == "defeated",
            module=self._modules[element] if self._several_modules else "",
            metadata={
                key: value
                for key, value in details.items()
                if value and not (is_ours and key == "declaration")
            },
        )
        if is_ours:
            self._part.restore(node, tags[OWN_KEYS], place, name)
        for key in ("citedelement", "metaclaim"):
            for other in self._follow(element, key):
                self._outline.ties.append(Tie(name, self._names[other], "beneath", place))

    def _add_link(self, link: XmlElement) -> None:
        name, place = self._names[link], self._place(link)
        sources, targets = self._ends[link]
        defeated = _declaration(link) == "defeated"
        if not sources or not targets or any(source in self._ends for source in sources):
            self._part.not_represented(
                "this link does not join two elements, so it is left out.", place, name
            )
            return
        for target in targets:
            if _is_true(link, "iscounter") or is_a(link, "challenges"):
                ties = [
                    Tie(up, self._names[s], "challenge", place, defeated, far)
                    for up, far in self._spans(target)
                    for s in sources
                ]
            else:
                ties = []
                strategies = [self._strategy(r, link) for r in self._follow(link, "reasoning")[:1]]
                for upper in dict.fromkeys(up for up, _ in self._spans(target)):
                    ties += [Tie(upper, strategy, "beneath", place) for strategy in strategies]
                    holder = next(iter(strategies), upper)
                    ties += [
                        Tie(holder, self._names[s], "context", place, defeated)
                        if self._cites_goal(s, link, holder)
                        else Tie(holder, self._role(s, link), "beneath", place, defeated)
                        for s in sources
                    ]
            self._outline.ties += ties
            # Claims about the link itself are support that it needs.
            for meta in self._follow(link, "metaclaim"):
                self._outline.ties += [
                    Tie(up, self._names[meta], "beneath", place)
                    for up, _ in self._spans(target)[:1]
                ]
        remarks = {"description": _text(link, "description"), **_tags(link)}
        if any(remarks.values()):
            self._part.header.setdefault("metadata", {}).setdefault("sacm_links", {})[name] = (
                remarks
            )

    def _spans(self, target: XmlElement) -> list[tuple[str, str | None]]:
        """The node that is meant or, where the target is itself a link, the pairs that it joins."""
        if target not in self._ends:
            return [(self._names[target], None)]
        sources, targets = (
            [end for end in ends if end not in self._ends] for ends in self._ends[target]
        )
        if reasonings := self._follow(target, "reasoning"):
            return [(self._strategy(reasonings[0], target), None)]
        return [(self._names[upper], self._names[lower]) for upper in targets for lower in sources]

    def _strategy(self, reasoning: XmlElement, link: XmlElement) -> str:
        """One reasoning may serve inferences from different claims, but a strategy has one set."""
        sources = frozenset(self._ends[link][0])
        if self._reasonings.setdefault(reasoning, sources) == sources:
            return self._names[reasoning]
        return self._copy(reasoning, self._names[link], "strategy")

    def _cites_goal(self, source: XmlElement, link: XmlElement, holder: str) -> bool:
        """Whether our own annotations make this a goal of another module, cited as context."""
        cited, citing = (self._part.nodes.get(name) for name in (self._names[source], holder))
        return bool(
            is_a(link, *_CONTEXT_LINKS)
            and cited
            and citing
            and cited["type"] == "goal"
            and "type" in cited.places
            and cited.get("module") != citing.get("module")
        )

    def _role(self, source: XmlElement, link: XmlElement) -> str:
        name = self._names[source]
        node_type = self._part.nodes.get(name, {}).get("type")
        if not is_a(link, *_CONTEXT_LINKS) or node_type in CONTEXTUAL:
            return name
        if node_type == "solution":
            return self._copy(source, "context", "context")
        message = "it is context for another element but has an argument of its own, so it is read as support."
        self._part.not_represented(message, self._place(link), name)
        return name

    def _copy(self, element: XmlElement, purpose: str, node_type: str) -> str:
        original = self._names[element]
        name = f"{original} ({purpose})"
        if name not in self._part.nodes:
            kept = {
                key: value
                for key, value in self._part.nodes.get(original, {}).items()
                if key in ("text", "module", "defeated")
            }
            self._outline.add(name, node_type, self._place(element), **kept)
            message = f"it has two roles, which GSN cannot give one element, so it also stands as '{name}'."
            self._part.not_represented(message, self._place(element), original)
        return name

    def _add_header(self, root: XmlElement, unused: list[XmlElement]) -> None:
        header, place, tags = self._part.header, self._place(root), _tags(root)
        header.put("format", 1, place)
        if OWN_KEYS in tags:
            self._part.restore(header, tags[OWN_KEYS], place)
        elif title := _text(root, "name"):
            header.put("title", title, place)
        kept: dict[str, Any] = {"description": _text(root, "description")}
        kept["sacm_elements"] = [
            {
                "kind": class_of(e),
                "id": self._names[e],
                "text": _text(e, "value", "description", "name"),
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
            message = f"these have no place in the argument, and are kept in the case's metadata: {counts}."
            self._part.not_represented(message, self._place(unused[0]))

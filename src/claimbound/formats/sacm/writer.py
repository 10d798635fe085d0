"""Writes XMI for the SACM 2.2 metamodel. The bounds and the numbers behind them are tagged values.

Whatever SACM can say is left to it, so that other tools see it and their edits take effect.
"""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any
from xml.etree.ElementTree import Element

from claimbound.case.case import Case
from claimbound.case.doubts import Challenge
from claimbound.case.keys import ID_LISTS, Node
from claimbound.diagnostics import printable, refusal
from claimbound.formats.common.annotations import annotation, header_annotation, written_nodes
from claimbound.formats.common.case_parts import BOUNDS, OWN_KEYS
from claimbound.formats.common.xml_tree import add, written
from claimbound.formats.sacm.elements import DEFEAT_OF, MADE_UP_ID, SPELLING

_ROOT = {
    "xmi:version": "2.0",
    "xmlns:xmi": "http://www.omg.org/XMI",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xmlns:assuranceCase": "http://omg.sacm/2.2/assurancecase",
    "xmlns:argumentation": "http://omg.sacm/2.2/argumentation",
}
# Every other type is a Claim. These are not assertions, so they can carry no declaration.
_NOT_CLAIMS = {
    "strategy": "ArgumentReasoning",
    "solution": "ArtifactReference",
    "counter-solution": "ArtifactReference",
    "context": "ArtifactReference",
}
_DECLARATIONS = {"assumption": "assumed", "justification": "axiomatic"}
_XML_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def to_sacm(case: Case, bounds: Mapping[str, str]) -> bytes:
    for name in case.nodes:
        if printable(name) != name:
            raise refusal(
                "not-represented", "XML cannot hold a control character in an id.", node=name
            )
    return written(_Writer(case).write(bounds))


class _Writer:
    def __init__(self, case: Case) -> None:
        self._case, self._nodes, self._structure = case, case.nodes, case.structure
        made_up = (f"{MADE_UP_ID}{number}" for number in count(1))
        self._fresh_ids = (one for one in made_up if one not in case.nodes)
        self._ids = {
            name: name if _XML_ID.fullmatch(name) else next(self._fresh_ids) for name in case.nodes
        }
        self._challenged_links = {(one.target, one.far_end) for one in case.structure.challenges}
        self._link_ids: dict[tuple[str, str], str] = {}

    def write(self, bounds: Mapping[str, str]) -> Element:
        root = Element("assuranceCase:AssuranceCasePackage", _ROOT)
        root.set("xmi:id", next(self._fresh_ids))
        if self._case.title:
            add(root, "name", lang="en", content=self._case.title)
        _add_tag(root, OWN_KEYS, header_annotation(self._case) or "{}")
        self._package = add(root, "argumentPackage", **{"xmi:id": next(self._fresh_ids)})
        add(self._package, "name", lang="en", content="Argument")
        for name, keys in written_nodes(self._case):
            self._add_node(name, keys, bounds.get(name))
        self._add_support_and_context()
        self._add_challenges()
        return root

    def _add(self, kind: str, xmi_id: str, **attributes: str) -> Element:
        identity = {"xsi:type": f"argumentation:{kind}", "xmi:id": xmi_id}
        return add(self._package, "argumentationElement", **identity, **attributes)

    def _add_node(self, name: str, keys: dict[str, Any], bounds: str | None) -> None:
        node, expressed = self._nodes[name], [*ID_LISTS]
        element = self._add(_NOT_CLAIMS.get(node.type, "Claim"), self._ids[name], gid=name)
        if node.type not in _NOT_CLAIMS:
            element.set("assertionDeclaration", _declaration(node))
            expressed.append("defeated")
        if element.get("assertionDeclaration") == "needsSupport" or not node.undeveloped:
            expressed.append("undeveloped")
        if not node.defeated:
            expressed.append("defeated")
        if printable(node.text).strip() == node.text:
            expressed.append("text")
        add(element, "name", lang="en", content=name)
        if node.text:
            _add_string(add(element, "description"), "content", node.text)
        if bounds is not None:
            _add_tag(element, BOUNDS, bounds)
        _add_tag(element, OWN_KEYS, annotation(keys, expressed) or "{}")

    def _add_support_and_context(self) -> None:
        structure = self._structure
        reasonings = set(filter(self._is_reasoning, self._nodes))
        for name in self._nodes:
            for child in () if name in reasonings else structure.supports[name]:
                if child in reasonings:
                    link = self._add_link("AssertedInference", name, child)
                    link.set("source", " ".join(self._ids[c] for c in structure.supports[child]))
                    link.set("reasoning", self._ids[child])
                else:
                    self._add_link(_support_class(self._nodes[child]), name, child)
            for context in dict.fromkeys(
                structure.contexts[name] + structure.assuming.get(name, ())
            ):
                self._add_link("AssertedContext", name, context)

    def _is_reasoning(self, name: str) -> bool:
        """Whether this is a strategy that can be the reasoning of inferences between claims.

        Such an inference is one relationship, so no link in it could be defeated or challenged
        alone. Any other strategy is itself the source and target of relationships.
        """
        above, beneath = self._structure.parents[name], self._structure.supports[name]
        links = [*((upper, name) for upper in above), *((name, lower) for lower in beneath)]
        return (
            self._nodes[name].type == "strategy"
            and bool(above and beneath)
            and all(self._nodes[upper].type != "strategy" for upper in above)
            and all(self._nodes[lower].type == "goal" for lower in beneath)
            and self._challenged_links.isdisjoint(links)
            and not any(lower in self._nodes[upper].defeated_links for upper, lower in links)
        )

    def _add_link(self, kind: str, upper: str, lower: str) -> Element:
        is_top = not self._structure.parents[upper]
        return self._relate(
            kind,
            (upper, lower),
            source=lower,
            target=self._ids[upper],
            is_defeated=lower in self._nodes[upper].defeated_links,
            speaks_for=(lower, upper) if is_top else (lower,),
        )

    def _add_challenges(self) -> None:
        # A challenge may be aimed at another challenge, so those to elements are written first.
        for challenge, spelling in sorted(
            self._spelt_challenges(), key=lambda pair: pair[0].far_end is not None
        ):
            source, target, far_end = challenge.source, challenge.target, challenge.far_end
            usual = target if far_end is None else f"{target} -> {far_end}"
            self._relate(
                _support_class(self._nodes[source]),
                (source, usual),
                source=source,
                target=self._ids[target] if far_end is None else self._link_ids[target, far_end],
                is_defeated=challenge.link_defeated,
                speaks_for=(source,),
                notes={} if spelling == usual else {SPELLING: spelling},
            ).set("isCounter", "true")

    def _spelt_challenges(self) -> Iterator[tuple[Challenge, str]]:
        spellings = (one for node in self._nodes.values() for one in node.challenges)
        return zip(self._structure.challenges, spellings, strict=True)

    def _relate(
        self,
        kind: str,
        ends: tuple[str, str],
        *,
        source: str,
        target: str,
        is_defeated: bool,
        speaks_for: tuple[str, ...],
        notes: Mapping[str, str] | None = None,
    ) -> Element:
        """A relationship also declares the state of those in `speaks_for` that are not claims."""
        link_id, notes = next(self._fresh_ids), dict(notes or {})
        self._link_ids.setdefault(ends, link_id)
        mute = [name for name in speaks_for if self._nodes[name].type in _NOT_CLAIMS]
        fallen = next((name for name in mute if self._nodes[name].defeated), None)
        if is_defeated or fallen:
            declaration = "defeated"
        elif source in mute and self._nodes[source].undeveloped:
            declaration = "needsSupport"
        else:
            declaration = "asserted"
        link = self._add(
            kind, link_id, assertionDeclaration=declaration, source=self._ids[source], target=target
        )
        if fallen and not is_defeated:
            notes[DEFEAT_OF] = fallen
        if notes:
            _add_tag(link, OWN_KEYS, json.dumps(notes))
        return link


def _add_string(parent: Element, feature: str, text: str) -> None:
    add(add(parent, feature), "value", lang="en", content=text)


def _add_tag(parent: Element, key: str, value: str) -> None:
    tag = add(parent, "taggedValue")
    _add_string(tag, "content", value)
    _add_string(tag, "key", key)


def _support_class(source: Node) -> str:
    return "AssertedEvidence" if source.type.endswith("solution") else "AssertedInference"


def _declaration(node: Node) -> str:
    if node.defeated:
        return "defeated"
    return _DECLARATIONS.get(node.type, "needsSupport" if node.undeveloped else "asserted")

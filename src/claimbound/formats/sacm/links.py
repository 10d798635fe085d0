"""Turns SACM's relationships into support, context and challenges."""

from dataclasses import replace

from claimbound.case.document import PlacedDict, as_list, as_text, lookup
from claimbound.case.keys import CONTEXTUAL
from claimbound.formats.common.annotations import drop_drawn_assumption
from claimbound.formats.common.case_parts import OWN_KEYS
from claimbound.formats.common.fitting_to_gsn import Tie
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import CONTEXT_LINKS, is_a
from claimbound.formats.sacm.elements import (
    DEFEAT_OF,
    SPELLING,
    declaration_of,
    is_true,
    tags_of,
    text_of,
)
from claimbound.formats.sacm.model import Model


def _is_counter(link: XmlElement) -> bool:
    return is_true(link, "iscounter") or is_a(link, "challenges")


class Links:
    def __init__(self, model: Model) -> None:
        self._model, self._part, self._outline = model, model.part, model.outline
        self._names, self._ends = model.names, model.ends
        self._reasonings: dict[XmlElement, frozenset[XmlElement]] = {}
        self._spellings: dict[tuple[str, str], str] = {}

    def add_all(self) -> None:
        for link in self._ends:
            self._add_link(link)
        # A challenge that is made twice stands unless both are defeated.
        ties = self._outline.ties
        standing = {
            (t.lower, t.upper, t.far_end) for t in ties if t.kind == "challenge" and not t.defeated
        }
        self._outline.ties = [
            replace(t, defeated=False)
            if t.kind == "challenge" and (t.lower, t.upper, t.far_end) in standing
            else t
            for t in ties
        ]
        self._outline.finish()
        for (name, usual), spelling in self._spellings.items():
            for key in ("challenges", "defeated_links"):
                listed = self._part.nodes[name].get(key)
                if isinstance(listed, list) and usual in listed:
                    listed[listed.index(usual)] = spelling
        for node in self._part.nodes.values():
            drop_drawn_assumption(node)

    def _add_link(self, link: XmlElement) -> None:
        name, place = self._names[link], self._model.place(link)
        sources, targets = self._ends[link]
        if not sources or not targets or any(source in self._ends for source in sources):
            self._part.not_represented(
                "this link does not join two elements, so it is left out.", place, name
            )
            return
        tags, notes = tags_of(link), PlacedDict()
        if OWN_KEYS in tags:
            self._part.restore(notes, tags.pop(OWN_KEYS), place, name)
        defeated = self._is_defeated(link, as_text(notes.get(DEFEAT_OF)))
        for target in targets:
            spans = self._spans(target)
            if not spans:
                message = "it bears on a link that does not join two elements, so it is left out."
                self._part.not_represented(message, place, name)
            if _is_counter(link):
                aims = [self._aim(link, target, *span) for span in spans]
                self._add_challenges(link, aims, defeated, as_text(notes.get(SPELLING)))
            else:
                for upper in dict.fromkeys(up for up, _ in spans):
                    self._add_support(link, upper, defeated)
            # Claims about the link itself are support that it needs.
            for meta in self._model.follow(link, "metaclaim"):
                self._outline.ties += [
                    Tie(up, self._names[meta], "beneath", place) for up, _ in spans[:1]
                ]
        if self._model.declared(link) == "needssupport":
            self._note_need_of_support(link)
        remarks = {"description": text_of(link, "description", "content"), **tags}
        if any(remarks.values()):
            self._part.header.setdefault("metadata", {}).setdefault("sacm_links", {})[name] = (
                remarks
            )

    def _is_defeated(self, link: XmlElement, on_behalf_of: str | None) -> bool:
        """Whether the link itself is defeated, and not just the element that it speaks for."""
        is_declared, node = (
            declaration_of(link) == "defeated",
            self._part.nodes.get(on_behalf_of or ""),
        )
        if node and not is_declared and _is_counter(link):
            node.pop("defeated", None)  # the challenge was revived in another tool
        return is_declared and not (node and node.get("defeated") is True)

    def _note_need_of_support(self, link: XmlElement) -> None:
        """A reasoning cannot be declared undeveloped, so its link is."""
        lower = self._model.follow(link, "reasoning")[:1] or self._ends[link][0]
        for element in lower:
            node = self._part.nodes.get(self._names[element], {})
            is_bare = element in self._model.in_support and element not in self._model.supported
            if node.get("type") == "strategy" and is_bare:
                node["undeveloped"] = True
            elif not node.get("undeveloped"):
                message = "this link is declared as needing support, but figures take it as sound."
                self._model.warn(link, message)
                return

    def _add_challenges(
        self,
        link: XmlElement,
        aims: list[tuple[str, str | None]],
        defeated: bool,
        spelling: str | None,
    ) -> None:
        for upper, far_end in aims:
            for source in (self._names[one] for one in self._ends[link][0]):
                tie = Tie(upper, source, "challenge", self._model.place(link), defeated, far_end)
                self._outline.ties.append(tie)
                # If another tool has aimed it elsewhere, the old spelling no longer applies.
                if spelling and {end.strip() for end in spelling.split("->", 1)} == {
                    upper,
                    far_end,
                }:
                    self._spellings[source, f"{upper} -> {far_end}"] = spelling

    def _aim(
        self, link: XmlElement, target: XmlElement, upper: str, lower: str | None
    ) -> tuple[str, str | None]:
        """A challenge to a challenge names it from its source, and any other link from above."""
        if lower and _is_counter(target):
            return lower, upper
        if lower and self._will_move(lower, upper):
            message = f"GSN allows no context on {upper}, so this challenges {upper} itself."
            self._model.warn(link, message)
            return upper, None
        return upper, lower

    def _will_move(self, name: str, holder: str) -> bool:
        """Whether this is context that will pass to the element above its holder."""
        lower, upper = (self._part.nodes.get(one, {}) for one in (name, holder))
        return (
            lower.get("type") in CONTEXTUAL
            and upper.get("type") in ("solution", *CONTEXTUAL)
            and not self._is_assumed_by_evidence(name, holder)
        )

    def _add_support(self, link: XmlElement, holder: str, defeated: bool) -> None:
        place, ties = self._model.place(link), self._outline.ties
        for reasoning in self._model.follow(link, "reasoning")[:1]:
            upper, holder = holder, self._strategy(reasoning, link)
            ties.append(Tie(upper, holder, "beneath", place))
        for source in self._ends[link][0]:
            name = self._names[source]
            if self._is_assumed_by_evidence(name, holder):
                if defeated:
                    node = self._part.nodes[holder]
                    node["defeated_links"] = [*as_list(node.get("defeated_links")), name]
            elif self._cites_goal(source, link, holder):
                ties.append(Tie(holder, name, "context", place, defeated))
            else:
                ties.append(Tie(holder, self._role(source, link), "beneath", place, defeated))

    def _is_assumed_by_evidence(self, name: str, holder: str) -> bool:
        """Whether our annotation already holds this link, which GSN would not allow as context."""
        evidence = lookup(self._part.nodes.get(holder), "evidence")
        assuming = (lookup(keys, "assuming") for keys in (evidence, lookup(evidence, "excused")))
        return name in map(as_text, assuming)

    def _spans(self, target: XmlElement) -> list[tuple[str, str | None]]:
        """The node that is meant or, where the target is itself a link, the pairs that it joins."""
        if target not in self._ends:
            return [(self._names[target], None)]
        sources, targets = (
            [end for end in ends if end not in self._ends] for ends in self._ends[target]
        )
        if not _is_counter(target) and (reasonings := self._model.follow(target, "reasoning")):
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
            is_a(link, *CONTEXT_LINKS)
            and cited
            and citing
            and cited["type"] == "goal"
            and "type" in cited.places
            and cited.get("module") != citing.get("module")
        )

    def _role(self, source: XmlElement, link: XmlElement) -> str:
        name = self._names[source]
        node_type = self._part.nodes.get(name, {}).get("type")
        if not is_a(link, *CONTEXT_LINKS) or node_type in CONTEXTUAL:
            return name
        if node_type == "solution":
            return self._copy(source, "context", "context")
        message = "it is context for another element but has an argument of its own, so it is read as support."
        self._part.not_represented(message, self._model.place(link), name)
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
            self._outline.add(name, node_type, self._model.place(element), **kept)
            message = f"it has two roles, which GSN cannot give one element, so it also stands as '{name}'."
            self._part.not_represented(message, self._model.place(element), original)
        return name

"""Fits an argument from a looser notation into GSN, keeping every element and link.

LTAC and SACM allow links that GSN does not. Where one must be changed, the change never gives a
better figure, and it is reported.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from claimbound.case.document import Place, PlacedDict, PlacedList, as_list, lookup
from claimbound.case.keys import CONTEXTUAL, COUNTERS, Node
from claimbound.case.structure import MAY_LINK, a
from claimbound.case.validation import MAX_NODES
from claimbound.diagnostics import refusal
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.defeaters import settle

# A defeat is a challenge that succeeds, unless it is itself defeated.
TieKind = Literal["beneath", "context", "challenge", "defeat"]


@dataclass(frozen=True)
class Tie:
    """`lower` bears on `upper`, or for a challenge perhaps on its link to `far_end`."""

    upper: str
    lower: str
    kind: TieKind
    place: Place
    defeated: bool = False
    far_end: str | None = None


class Outline:
    def __init__(self, part: Part) -> None:
        self.part = part
        self.ties: list[Tie] = []

    def add(self, name: str, node_type: str, place: Place, **keys: Any) -> PlacedDict:
        if len(self.part.nodes) == MAX_NODES:
            raise refusal(
                "too-large",
                f"it has over {MAX_NODES:,} elements.",
                file=place.file,
                line=place.line,
            )
        node = PlacedDict(
            {"type": node_type, **{key: value for key, value in keys.items() if value}}
        )
        if name in self.part.nodes:
            first = self.part.nodes.places[name].line
            self.part.error("clashing-id", f"this id is already used on line {first}.", place, name)
        else:
            self.part.nodes.put(name, node, place)
        return node

    def finish(self) -> Part:
        nodes = self.part.nodes
        known = [tie for tie in self.ties if self._is_known(tie)]
        beneath = [tie for tie in known if tie.kind == "beneath"]
        self._make_goals_of_whatever_has_support(beneath)
        supporting = {tie.lower for tie in beneath}
        for tie in known:
            node = nodes[tie.lower]
            if tie.kind == "context":
                self._link(tie.upper, "in_context_of", tie.lower, tie)
            elif tie.kind != "beneath":
                self._link(
                    tie.lower,
                    "challenges",
                    f"{tie.upper} -> {tie.far_end}" if tie.far_end else tie.upper,
                    tie,
                )
                # A type that has a place was stated outright, by an annotation.
                if (
                    tie.lower not in supporting
                    and node["type"] not in COUNTERS
                    and "type" not in node.places
                ):
                    node["type"] = (
                        "counter-solution" if node["type"] == "solution" else "counter-goal"
                    )
        holders: dict[str, list[str]] = {}
        for tie in known:
            holders.setdefault(tie.lower, []).append(tie.upper)
        for tie in beneath:
            if nodes[tie.lower]["type"] not in CONTEXTUAL:
                self._link(tie.upper, "supported_by", tie.lower, tie)
            else:
                self._add_context(tie, holders)
        self._apply_defeats([tie for tie in known if tie.kind == "defeat" and not tie.defeated])
        return self.part

    def finish_among(
        self, others: Mapping[str, Any], defeated: Iterable[str], overlays: PlacedDict
    ) -> None:
        """Finish, where ties may lead to nodes of other formats. What those gain goes to `overlays`."""
        nodes, borrowed = self.part.nodes, dict[str, dict[str, Any]]()
        for name, place in (
            (end, tie.place) for tie in self.ties for end in (tie.upper, tie.lower)
        ):
            if name in others and name not in nodes:
                given = {key: lookup(others[name], key) or False for key in ("type", "defeated")}
                with suppress(ValueError):  # it is reported where it is written
                    borrowed[name] = Node.model_validate(given).model_dump(include=set(given))
                    nodes.put(name, PlacedDict(borrowed[name]), place)
        for name in nodes.keys() & defeated:
            nodes[name]["defeated"] = True
        self.finish()
        for name, before in borrowed.items():
            gained = {k: v for k, v in nodes[name].items() if k != "type" and v != before.get(k)}
            if gained:
                overlays.put(name, gained, nodes.places[name])

    def _apply_defeats(self, ties: list[Tie]) -> None:
        nodes = self.part.nodes
        stated = {tie.lower for tie in ties if nodes[tie.lower].get("defeated")}
        defeated, undecided = settle([(tie.lower, tie.upper) for tie in ties], stated)
        # Where it cannot be decided, the worse reading holds: a challenge stands, and support falls.
        for name in defeated | {one for one in undecided if nodes[one]["type"] not in COUNTERS}:
            nodes[name]["defeated"] = True

    def _is_known(self, tie: Tie) -> bool:
        for name in (tie.upper, tie.lower):
            if name not in self.part.nodes:
                self.part.error(
                    "unknown-id",
                    f"this refers to '{name:.80}', but no element has that id.",
                    tie.place,
                )
                return False
        return True

    def _make_goals_of_whatever_has_support(self, ties: list[Tie]) -> None:
        nodes = self.part.nodes
        uppers: dict[str, list[str]] = {}
        for tie in ties:
            uppers.setdefault(tie.lower, []).append(tie.upper)
        pending = [tie.upper for tie in ties if nodes[tie.lower]["type"] not in CONTEXTUAL]
        while pending:
            name = pending.pop()
            was = str(nodes[name]["type"])
            if was not in MAY_LINK["supported_by"]:
                message = f"GSN allows {a(was)} no support, so it is read as a goal."
                self.part.not_represented(message, nodes.places[name], name)
                nodes[name]["type"] = "counter-goal" if was in COUNTERS else "goal"
                pending += uppers.get(name, ())

    def _add_context(self, tie: Tie, holders: dict[str, list[str]]) -> None:
        """Context of something that may have none goes to the nearest elements above that may."""
        pending, seen, placed = [tie.upper], {tie.upper}, []
        while pending:
            name = pending.pop()
            if str(self.part.nodes[name]["type"]) in MAY_LINK["in_context_of"]:
                self._link(name, "in_context_of", tie.lower, tie)
                placed.append(name)
            else:
                above = [other for other in holders.get(name, ()) if other not in seen]
                seen.update(above)
                pending += above
        if placed != [tie.upper]:
            where = f"it is given to {', '.join(placed)}" if placed else "it is left unlinked"
            message = f"GSN allows no context on {tie.upper}, so {where}."
            self.part.not_represented(message, tie.place, tie.lower)

    def _link(self, name: str, key: str, other: str, tie: Tie) -> None:
        node = self.part.nodes[name]
        for listing in (key, "defeated_links") if tie.defeated else (key,):
            if not isinstance(node.get(listing), _Links):
                node.put(listing, _Links(node.get(listing)), tie.place)
            node[listing].add(other, tie.place)


class _Links(PlacedList):
    __slots__ = ("_members",)

    def __init__(self, annotated: Any) -> None:
        """An annotation's challenge to a link stands in the file as one to that link's ends."""
        super().__init__(as_list(annotated))
        self._members = {end.strip() for one in self for end in (str(one), *str(one).split("->"))}

    def add(self, name: str, place: Place) -> None:
        if name not in self._members:
            self._members.add(name)
            self.places[len(self)] = place
            self.append(name)

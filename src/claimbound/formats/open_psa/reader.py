"""Turns Open-PSA fault trees into goals. Each says that its event does not happen."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from claimbound.case.document import Place, PlacedDict
from claimbound.diagnostics import Diagnostic, refusal
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.open_psa.events import Events
from claimbound.formats.open_psa.expressions import USUAL_MISSION_HOURS, Expressions
from claimbound.formats.open_psa.logic import Formula, Logic, Named, Vote, house_state
from claimbound.formats.open_psa.model import EVENTS, Definition, Model

_INDEPENDENCE = (
    "The basic events fail independently, and so do the errors in their figures, apart from any"
    " common causes that the tree shows"
)


class Surroundings(NamedTuple):
    """What the case's other files say."""

    supports: dict[str, set[str]]
    """For each id that they define or add keys to, those that they rest it on."""
    mission_hours: float | None


def fault_tree_nodes(parts: list[Part], around: Surroundings) -> Part:
    """The nodes of one model, which these files hold between them."""
    return _Conversion(Model(parts), around, parts[0].file).result


class _Conversion:
    def __init__(self, model: Model, around: Surroundings, file: str | None) -> None:
        self.result, self._model, self._around = Part(file), model, around
        self._taken = {one.id for one in model.definitions if one.kind in EVENTS}
        self._logic = Logic(model, set(around.supports))
        self._expressions = Expressions(model, around.mission_hours)
        self._events = Events(self._expressions)
        self._ids: dict[object, str] = {}
        self._pending: list[tuple[str, Formula, Definition]] = []
        self._add_tops()
        while self._pending:
            self._add(*self._pending.pop())
        self.result.header.put("title", model.title, Place(file))
        self.result.fixes_mission = self._expressions.timed is not None
        self._warn()

    def _add_tops(self) -> None:
        """Whatever the case links to, or else every gate that no other uses."""
        gates = [one for one in self._model.definitions if one.kind == "gate"]
        uses = {gate: set(self._used_by(gate.element, gate)) for gate in gates}
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            circle = " -> ".join(gate.id for gate in error.args[1][::-1])
            raise error.args[1][0].error("cycle", f"the gates use each other: {circle}.") from None
        used = set().union(*uses.values())
        tops = [gate for gate in gates if gate not in used]
        events = {one.id: one for one in self._model.definitions if one.kind in EVENTS}
        supports = self._around.supports
        linked = [events[name] for name in sorted(events.keys() & set().union(*supports.values()))]
        from_outside = set().union(*(supports[name] for name in supports.keys() - events.keys()))
        chosen = [one for one in linked if one.kind == "gate" and one.id in from_outside] or tops
        if not (chosen or linked):
            message = "it defines no gate. List it under `include`, beside the file that does."
            raise refusal("wrong-shape", message, file=self.result.file, line=1)
        chosen = [*chosen, *(top for top in tops if top.id in supports and top not in chosen)]
        ids = [self._id_of(Named(one.id, one), one) for one in (*chosen, *linked)][: len(chosen)]
        if left_out := [top for top in tops if top not in chosen]:
            message = f"nothing links to {_listed(left_out)}, so the case leaves that out."
            self.result.not_represented(message, left_out[0].place)
        elif len(tops) > 1 and from_outside.isdisjoint(ids):
            name = self._fresh("Any top event")
            self._put(name, tops[0], self._gate_keys(1, ids))
            message = (
                f"there are several top gates, {_listed(tops)}, so this is the chance of any."
                " To choose, include the file in a case that links to one."
            )
            self.result.not_represented(message, tops[0].place, name)

    def _used_by(self, element: XmlElement, gate: Definition) -> Iterator[Definition]:
        for child in element.children:
            if child.tag in ("gate", "event") and (found := self._model.find(child, gate)):
                yield found
            elif child.children:
                yield from self._used_by(child, gate)

    def _fresh(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def _id_of(self, formula: Formula, user: Definition, name: str = "") -> str:
        """Its node is added later, unless it is one of the case's own."""
        if formula not in self._ids:
            if isinstance(formula, Named):
                name = self._fresh(formula.id) if formula.is_negated else formula.id
                if formula.definition is None:
                    return name
            self._ids[formula] = name if isinstance(formula, Named) else self._fresh(name)
            self._pending.append((self._ids[formula], formula, user))
        return self._ids[formula]

    def _add(self, name: str, formula: Formula, source: Definition) -> None:
        text = ""
        if isinstance(formula, Named) and formula.definition:
            source = formula.definition
            text = "" if formula.is_negated else source.label
            if source.kind != "gate":
                self._put(name, source, self._event_keys(source), text)
                return
            formula = self._logic.of(source, formula.is_negated)
        if isinstance(formula, bool):
            self._put(name, source, {"belief": {"pfd": int(formula)}}, text)
            return
        least, arguments = formula if isinstance(formula, Vote) else (1, (formula,))
        ids = [self._id_of(one, source, f"{name}/{k}") for k, one in enumerate(arguments, 1)]
        if len(set(ids)) < len(ids):
            raise source.error("repeated-link", "a vote lists one argument twice.")
        self._put(name, source, self._gate_keys(least, ids), text)

    def _event_keys(self, event: Definition) -> dict[str, Any]:
        if (group := event.group) is None:
            self.result.replaceable[event.id] = ("belief", "proof_test")
            is_house = event.kind == "house-event"
            return (
                {"belief": {"pfd": int(house_state(event))}}
                if is_house
                else self._events.keys(event)
            )
        if group not in self._ids:
            name = self._ids[group] = self._fresh(group.id)
            keys = self._events.group_keys(group, None)
            self._put(name, group, keys, group.label or f"The common cause of {group.id}")
        alone = self._fresh(f"{event.id} alone")
        self._put(alone, event, self._events.group_keys(group, event))
        for name in (alone, self._ids[group]):
            self.result.replaceable[name] = ("belief", "proof_test")
        return self._gate_keys(1, [alone, self._ids[group]])

    def _gate_keys(self, least: int, ids: list[str]) -> dict[str, Any]:
        if len(ids) == 1:
            return {"supported_by": ids}
        if "independence" not in self._ids:
            name = self._ids["independence"] = self._fresh("Independence")
            keys = {"type": "assumption", "text": _INDEPENDENCE, "confidence": 1}
            self.result.nodes.put(name, keys, Place(self.result.file, 1))
            self.result.replaceable[name] = ("confidence",)
        combine = {
            "rule": "series" if least == 1 else f"{len(ids) - least + 1}oo{len(ids)}",
            "dependence": "independent",
            "assuming": self._ids["independence"],
        }
        return {"combine": combine, "supported_by": ids}

    def _put(self, name: str, source: Definition, keys: Mapping[str, Any], text: str = "") -> None:
        node = PlacedDict(
            {"type": "goal", **({"text": f"Does not happen: {text}"} if text else {}), **keys}
        )
        holders = source.element.named("attributes") if name == source.id else ()
        listed = (one.attributes for holder in holders for one in holder.children)
        if attributes := {one.get("name", ""): one.get("value", "") for one in listed}:
            node["metadata"] = attributes
        self.result.nodes.put(name, node, source.place)

    def _warn(self) -> None:
        if negations := self._logic.negations:
            gate = next(iter(negations.values()))
            message = (
                f"the tree asks whether {_listed(list(negations))} did not happen. That is taken as"
                " always so, which bounds the figures from above, and may be far looser."
            )
            self._warning("negation", message, gate)
        if (timed := self._expressions.timed) and self._around.mission_hours is None:
            message = (
                f"it depends on the mission time, which is taken as {USUAL_MISSION_HOURS:,.0f} hours."
                " To state it, include the file in a case with `mission: {hours: …}`."
            )
            self._warning("assumed-mission", message, timed)
        for users in self._events.sharing_distributions():
            message = (
                f"{_listed(users)} depend on one distribution, so the errors in their figures are not"
                " independent. Where they must fail together, the product of their means is too low."
                " Doubt the assumption of independence, or state them with `dependence: identical`."
            )
            self._warning("shared-distribution", message, users[0])

    def _warning(self, code: str, message: str, about: Definition) -> None:
        self.result.diagnostics.append(Diagnostic(code, message, "warning", None, *about.place))


def _listed(definitions: list[Definition]) -> str:
    ids = list(dict.fromkeys(one.id for one in definitions))
    return ", ".join(ids[:5]) + f" and {len(ids) - 5} more" * (len(ids) > 5)

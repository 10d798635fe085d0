"""What a case says: each node's parts, evidence and doubts. See "Nothing is dropped silently"."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable
from decimal import Decimal
from graphlib import TopologicalSorter
from typing import Any, NamedTuple, TypeVar

from .reading import CONTEXTUAL, COUNTERS, REASONING, read_case, require

T = TypeVar("T")
# A part is its id. An event is ("doubt", id): that the node is false or, if it objects, right.
Thing = Any
Things = frozenset[Thing]
_BELONGS_ON = dict.fromkeys(("combine", "proof_test", "claim_limit", "target"), REASONING)
_BELONGS_ON |= {"belief": {"goal"}, "evidence": {"solution"}}
_BELONGS_ON |= dict.fromkeys(("supported_by", "in_context_of"), REASONING | {"counter-goal"})
_LEADS_TO = {"supported_by": REASONING | {"solution"}, "in_context_of": CONTEXTUAL | {"goal"}}


class Gate(NamedTuple):
    children: list[str]
    failing: int
    copies: int
    rule: str
    dependence: str
    beta: Decimal | None
    assuming: Things


class Argument:
    def __init__(self, case: Any, units: dict[str, str], work: int) -> None:
        """`units` is used only for beliefs, and must agree with all that they and their evidence say."""
        self.nodes, self.mission = read_case(case)
        self.work = work * min(1 + len(self.nodes) // 200, 20)
        nodes = self.nodes
        links = {name: self._links(name) for name in nodes}
        require(set().union(*links.values()) <= nodes.keys(), "a link leads nowhere")
        self.order = list(TopologicalSorter(links).static_order())
        self.is_plain = not any("belief" in node for node in nodes.values())
        self.numbered = self._at_or_above(self._is_source)
        tested = self._at_or_above(lambda node: "evidence" in node)
        for name in nodes.keys() - self.numbered:
            stated = {*nodes[name], *nodes[name].get("combine", ())}
            require(stated.isdisjoint(("claim_limit", "proof_test", "beta")), f"{name} has no figure to act on")
        cited = {other for node in nodes.values() for other in node["in_context_of"]}
        require(cited.isdisjoint(tested | self.numbered), "something in context rests on numbers")
        self._read_doubts({other for some in links.values() for other in some})
        wholes = self._read_gates(tested - self.numbered - self._at_or_above(_is_open))
        legs = {leg for gate in self.gates.values() if gate.rule == "legs" for leg in gate.children}
        require(legs.isdisjoint(tested - self.numbered), "a leg has evidence, and no belief to count it")
        self.evidence: dict[str, set[str]] = defaultdict(set)
        self.doubts: dict[str, Things] = {}
        self.defeated: set[str] = set()
        for name in self.gates:
            self._read_attached(name, wholes[name], links)
        counted = set().union(*self.evidence.values())
        require(counted == {n for n in nodes if "evidence" in nodes[n]}, "evidence is dropped")
        named = (other for name in nodes for other in self._named(name))
        self.assumed = self.events_on(*named, *counted)
        idle = self.chance.keys() - self.assumed.union(*self.doubts.values())
        require(all(nodes[name]["type"] != "assumption" for _, name in idle), "an assumption's doubt is dropped")
        self.own_unit: dict[str, str] = {}
        self.unit: dict[str, str] = {}
        for name in self.gates:
            self._read_unit(name, units.get(name, "pfd"))
        self.uses = Counter(t for n, g in self.gates.items() for t in (*g.children, *self.doubts[n]))

    def spend(self, work: int | Decimal) -> None:
        self.work -= int(work)
        require(self.work > 0, "it needs more work than is allowed. If it is honest, raise --work")

    def walk(self, starts: Iterable[T], onward: Callable[[T], Iterable[T]], avoiding: Container[T] = ()) -> set[T]:
        reached = set(starts)
        pending = list(reached)
        while pending:
            new = {one for one in onward(pending.pop()) if one not in avoiding} - reached
            reached |= new
            pending += new
        self.spend(len(reached))
        return reached

    def parts(self, name: str) -> list[str]:
        return [child for child in self.gates[name].children if child in self.gates]

    def belief(self, name: str) -> Any:
        return self.nodes[name].get("belief", {})

    def has_legs(self, name: str) -> bool:
        """Even in a plain case, where they are a vote."""
        return bool(self.nodes[name].get("combine", {}).get("rule") == "legs")

    def is_derived(self, name: str) -> bool:
        return "from" in self.belief(name) or "no_worse_than" in self.belief(name)

    def takes_evidence(self, name: str) -> bool:
        model = self.belief(name).get("trusted", self.belief(name).get("model"))
        return model not in ("fault-fixing", "growth", "worst-case-growth", "mean")

    def events_on(self, *names: str | None) -> Things:
        """The events that would defeat these nodes."""
        return frozenset(event for name in names for event in self._on.get(name, ()))

    def _named(self, name: str) -> list[str]:
        evidence = self.nodes[name].get("evidence", {})
        holders = (self.nodes[name].get("combine", {}), evidence, evidence.get("excused", {}))
        return [holder["assuming"] for holder in holders if "assuming" in holder]

    def _links(self, name: str) -> list[str]:
        node = self.nodes[name]
        for key, types in _BELONGS_ON.items():
            is_absent = node.get(key) in (None, [])
            require(is_absent or node["type"] in types, f"{name}: {key} is misplaced")
        for key, types in _LEADS_TO.items():
            wrong = {self.nodes[other]["type"] for other in node[key] if other in self.nodes} - types
            require(not wrong or wrong | {node["type"]} <= COUNTERS, f"{name}: {key} names the wrong type of node")
        for assumption in (self.nodes.get(other, {}) for other in self._named(name)):
            is_valid = assumption.get("type") == "assumption" and "confidence" in assumption
            require(is_valid, f"{name}: `assuming` must name an assumption with a confidence")
        return [*node["supported_by"], *node["in_context_of"], *self._named(name)]

    def _is_source(self, node: Any) -> bool:
        is_claim = node["type"] in (*REASONING, "solution") and not node["challenges"]
        return is_claim and "confidence" in node if self.is_plain else "belief" in node

    def _at_or_above(self, test: Callable[[Any], bool]) -> set[str]:
        found: set[str] = set()
        for name in self.order:
            if test(node := self.nodes[name]) or not found.isdisjoint(node["supported_by"]):
                found.add(name)
        return found

    def _read_doubts(self, linked: set[str]) -> None:
        self.chance: dict[Thing, Decimal] = {}
        self.challenged: set[str] = set()
        self._on: dict[object, list[Thing]] = defaultdict(list)
        for name, node in self.nodes.items():
            acts_on: list[object] = [name]
            doubt = 1 - node.get("confidence", 1) * (not node.get("defeated"))
            if node["challenges"] or node["type"] in COUNTERS:
                live = (c for c in node["challenges"] if c not in node["defeated_links"] or c in self._links(name))
                acts_on = [self._challenged(c) for c in live if not node.get("defeated")]
                doubt = node.get("confidence", 0)
                is_both = node["challenges"] and "confidence" in node and name in linked
                require(not is_both, f"{name} has a confidence, and both supports and objects")
            if doubt and "confidence" in node:
                self.chance["doubt", name] = Decimal(doubt)
                for target in acts_on:
                    self._on[target].append(("doubt", name))

    def _challenged(self, written: str) -> object:
        """A node, or a link, which may be written from either end."""
        one, _, other = map(str.strip, written.partition("->"))
        ways = [(a, b) for a, b in ((one, other), (other, one)) if a in self.nodes]
        sources = [a for a, b in ways if b in (*self._links(a), *self.nodes[a]["challenges"])]
        require(written in self.nodes or sources, f"a challenge to {written:.80} leads nowhere")
        self.challenged.add(written if written in self.nodes else sources[0])
        return written if written in self.nodes else ("a link from", sources[0])

    def _read_gates(self, tests_only: set[str]) -> dict[str, list[str]]:
        """Returns, for each node, the beliefs that its evidence updates: its own, or by way of sole parts."""
        wholes = {name: [name] * ("belief" in self.nodes[name]) for name in self.numbered}
        gates = {}
        for name in (name for name in reversed(self.order) if name in self.numbered):
            olds = {self.belief(whole).get("no_worse_than") for whole in wholes[name]} - {None}
            children = self._counted(name)
            if wholes[name]:
                children = [c for c in children if c not in tests_only]
            node = self.nodes[name]
            if olds and ("belief" in node or (node["type"] == "strategy" and "combine" not in node)):
                children = [c for c in children if c in self.numbered]
            is_stated = "belief" in self.nodes[name] and not self.is_derived(name)
            require(not is_stated or self.numbered.isdisjoint(children), f"{name} hides a belief")
            gate = gates[name] = self._gate(name, [] if is_stated else children)
            sole = children[0] if len(gate.children) * gate.copies == 1 else None
            is_new = sole in self.numbered and sole not in olds
            if sole and is_new and not {"belief", "proof_test"} & self.nodes[sole].keys():
                wholes[sole] += wholes[name]
            else:
                require(olds <= {sole}, f"{name}: the old record must be the only part")
        self.gates = dict(reversed(gates.items()))
        """Every quantified node, after those beneath it. A stated belief has no children."""
        return wholes

    def _counted(self, name: str) -> list[str]:
        supports = {child: self.nodes[child] for child in sorted(self.nodes[name]["supported_by"])}
        require(len(supports) == len(self.nodes[name]["supported_by"]), f"{name} repeats a link")
        counted = [c for c in supports if c in self.numbered or not supports[c].get("qualitative")]
        if not self.is_plain:
            return [c for c in counted if c in self.numbered or supports[c]["type"] in REASONING]
        stands_alone = self.nodes[name]["type"] != "strategy" and self.numbered.isdisjoint(supports)
        return [] if stands_alone else counted

    def _gate(self, name: str, children: list[str]) -> Gate:
        combine = self.nodes[name].get("combine", {})
        rule, dependence = combine.get("rule", "series"), combine.get("dependence", "unknown")
        width, copies = len(children), 1
        failing = {"series": 1, "protected": 2 * (width == 2), "legs": width}.get(rule, 0)
        if vote := re.fullmatch(r"([1-9]\d{0,5})oo([1-9]\d{0,5})", rule):
            copies = int(vote[2]) if dependence == "identical" and width == 1 else 1
            failing = (width * copies == int(vote[2])) * (width * copies - int(vote[1]) + 1)
        if not children and "belief" not in self.nodes[name]:
            node = self.nodes[name]  # a plain claim may rest on its own confidence, but a step may not
            failing = int(node["type"] != "strategy" or bool(node["supported_by"]))
        require(failing > 0 and copies <= 100, f"{name}: its rule does not fit its children")
        require(children or not self.is_derived(name), f"{name} has nothing to derive its belief from")
        is_justified = "dependence" in combine if "assuming" in combine else dependence == "unknown"
        require(is_justified, f"{name} needs both a dependence and an assumption, or neither")
        if rule == "legs" and self.is_plain:
            rule = "vote"
        dependence = dependence if width * copies > 1 else "unknown"
        assuming = self.events_on(combine["assuming"] if dependence != "unknown" else None)
        return Gate(children, failing, copies, rule, dependence, combine.get("beta"), assuming)

    def _read_attached(self, name: str, wholes: list[str], links: dict[str, list[str]]) -> None:
        """The node, and whatever is reached from it without passing another figure."""
        doubts: set[Thing] = set()
        stops = self.numbered.union(self.gates[name].children) if self.has_legs(name) else self.numbered
        for other in self.walk([name], links.__getitem__, avoiding=stops):
            node = self.nodes[other]
            is_test = "evidence" in node and bool(wholes)
            for whole in wholes if is_test else ():
                self.evidence[whole].add(other)
            own = None if is_test or node["type"] == "assumption" else other
            contexts = set(node["in_context_of"]) - set(self._named(other))
            doubts.update(self.events_on(own, *contexts), self._on.get(("a link from", other), ()))
            is_softened = is_test if "evidence" in node else ("doubt", other) in self.events_on(other)
            is_cut = any(end in links[other] or end not in node["challenges"] for end in node["defeated_links"])
            if is_cut or (node.get("defeated") and not is_softened):
                self.defeated.add(name)
        self.doubts[name] = frozenset(doubts)

    def _read_unit(self, name: str, given: str) -> None:
        node, gate = self.nodes[name], self.gates[name]
        units = [self.unit[part] for part in self.parts(name)]
        if gate.rule == "protected":
            require(len(set(units)) == len(units), f"{name} needs one rate and one pfd")
            missing = "pfd" if "rate" in units else "rate"
            gate.children.sort(key=lambda child: self.unit.get(child, missing) != "rate")
            units = ["rate"]
        unit = self.own_unit[name] = units[0] if units else "pfd" if self.is_plain else given
        statements = [self.belief(name), *self.belief(name).get("claims", ())]
        units += [key for claim in statements for key in ("pfd", "rate") if key in claim]
        require(self.takes_evidence(name) or not self.evidence[name], f"{name} cannot count its evidence")
        for evidence in (self.belief(name), *(self.nodes[solution]["evidence"] for solution in self.evidence[name])):
            units += ["pfd"] * ("demands" in evidence) + ["rate"] * ("hours" in evidence)
        is_vote = gate.failing > 1 and gate.rule not in ("legs", "protected")
        units += ["pfd"] * (is_vote or gate.copies > 1 or gate.beta is not None)
        units += ["rate"] * ("proof_test" in node)
        require(set(units) <= {unit} <= {"pfd", "rate"}, f"{name} mixes units")
        self.unit[name] = "pfd" if "proof_test" in node else unit


def _is_open(node: Any) -> bool:
    return node["type"] in REASONING and not (node["supported_by"] or node.get("qualitative"))

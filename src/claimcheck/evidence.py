"""Which tests count where, and which figures they put out of date. See "Evidence of the whole" and "Legs"."""

from collections import defaultdict
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple

from .argument import Argument, Things
from .beliefs import Seen
from .reading import require

_TWICE = "one test counts for a part and for the whole"


class Caveat(NamedTuple):
    """A figure is void if one of the solutions saw a failure, or one of the events happens."""

    solutions: frozenset[str] = frozenset()
    events: Things = frozenset()
    always: bool = False


class Evidence(Argument):
    def __init__(self, case: Any, units: dict[str, str], work: int) -> None:
        super().__init__(case, units, work)
        self.taken: dict[str, set[str]] = defaultdict(set)
        self.untaken: dict[str, set[str]] = defaultdict(set)
        legs = [self.parts(n) for n, gate in self.gates.items() if gate.rule == "legs"]
        for some in legs:
            same = self.walk(some, lambda n: self.parts(n) if self._is_one_thing(n) else ())
            parts = self.walk(some, self.parts) - same
            wholes = set().union(*(self.evidence[name] for name in same))
            require(all(wholes.isdisjoint(self.evidence[p]) for p in parts), _TWICE)
        while [some for some in legs if self._spread_failures(some)]:
            pass
        self._beneath = {
            name: self.walk(self.parts(name), self.parts)
            for name in self.gates
            if self.untaken[name] or (self.is_derived(name) and self.solutions(name))
        }
        for name, beneath in self._beneath.items():
            twice = (self.evidence[name] & self.evidence[part] for part in beneath)
            require(not any(twice), f"{name}: {_TWICE}")

    def solutions(self, name: str) -> set[str]:
        return self.evidence[name] | self.taken[name] | self.untaken[name]

    def excuses(self, solutions: set[str] | frozenset[str]) -> Things:
        excused = (self.nodes[s]["evidence"].get("excused", {}) for s in solutions)
        return self.events_on(*(excuse.get("assuming") for excuse in excused))

    def doubts_in_tests(self, name: str) -> Things:
        own, nodes = self.evidence[name], self.nodes
        named = (nodes[solution]["evidence"].get("assuming") for solution in own)
        return self.events_on(*own, *named) | self.excuses(self.solutions(name))

    def failures(self, solution: str, false: Things | None) -> Decimal:
        """While the assumptions are undecided, no excuse is taken."""
        evidence = self.nodes[solution]["evidence"]
        failures: Decimal = evidence["failures"]
        if "excused" not in evidence:
            return failures
        excused, has_reason = evidence["excused"]["failures"], evidence["excused"]["assuming"]
        require(has_reason and excused <= failures, f"{solution} excuses too many failures")
        return failures - (0 if false is None or false & self.excuses({solution}) else excused)

    def seen(self, name: str, false: Things) -> Seen:
        survived = Decimal(0)
        for solution in self.evidence[name]:
            evidence = (node := self.nodes[solution])["evidence"]
            own = evidence.get("hours", evidence.get("demands", 0) - evidence["failures"])
            require(own >= 0, f"{solution} has more failures than demands")
            is_doubted = false & self.events_on(solution, evidence.get("assuming"))
            survived += 0 if is_doubted or node.get("defeated") else own
        counted = self.evidence[name] | self.taken[name]
        failures = sum((self.failures(solution, false) for solution in counted), Decimal(0))
        require(failures < 10**14, f"{name} has too many failures for the arithmetic")
        return Seen(self.own_unit[name], survived, failures)

    def voids(self, caveat: Caveat, false: Things | None) -> bool:
        is_lost = caveat.events if false is None else caveat.events & false
        return bool(caveat.always or is_lost or any(self.failures(s, false) for s in caveat.solutions))

    def staleness(self, part: str, user: str, in_series: bool = False) -> Caveat:
        """What voids a part's figure for a user that is outside some tested node above it."""
        beneath = self._beneath
        self.spend(len(beneath))
        tested = [w for w, some in beneath.items() if part in some and not (user == w or user in some)]
        updated = [whole for whole in tested if self.is_derived(whole)]
        between = {name for whole in updated for name in self._between(whole, part)}
        pairs = combinations(updated, 2)
        is_tied = in_series and any(a not in beneath[b] and b not in beneath[a] for a, b in pairs)
        return Caveat(
            frozenset(solution for whole in tested for solution in self.solutions(whole)),
            frozenset(event for name in between for event in self.gates[name].assuming),
            is_tied or not all(map(self._is_independent, between)),
        )

    def _between(self, whole: str, part: str) -> set[str]:
        inside = self.walk([part], self.parts)
        above: set[str] = set()
        for name in self.gates:
            is_within = (name == whole or name in self._beneath[whole]) and name not in inside
            if is_within and any(c in inside or c in above for c in self.parts(name)):
                above.add(name)
        reaches_in = any(c in inside and c != part for name in above for c in self.parts(name))
        return above | {name for name in inside if reaches_in and self.parts(name)}

    def _is_independent(self, name: str) -> bool:
        gate = self.gates[name]
        multiplies = gate.dependence in ("independent", "identical") and gate.rule != "legs"
        passes = len(gate.children) * gate.copies == 1 or (multiplies and gate.beta is None)
        return passes and "no_worse_than" not in self.belief(name)

    def _spread_failures(self, legs: list[str]) -> bool:
        seen = {leg: self._failures_in(leg) for leg in legs}
        news = [(leg, s) for s in set().union(*seen.values()) for leg in legs if s not in seen[leg]]
        for leg, solution in news:
            self._give(leg, solution)
        return bool(news)

    def _failures_in(self, leg: str) -> set[str]:
        within = self.walk([leg], lambda n: () if "no_worse_than" in self.belief(n) else self.parts(n))
        return {s for name in within for s in self.solutions(name) if self.failures(s, None)}

    def _is_one_thing(self, name: str) -> bool:
        gate = self.gates[name]
        return gate.rule == "legs" or len(gate.children) * gate.copies == 1

    def _give(self, name: str, solution: str) -> None:
        unit = "rate" if "hours" in self.nodes[solution]["evidence"] else "pfd"
        self.spend(10)
        if "belief" in self.nodes[name]:
            takes = unit == self.own_unit[name] and self.takes_evidence(name)
            (self.taken if takes else self.untaken)[name].add(solution)
        elif self._is_one_thing(name):
            for part in self.parts(name):
                self._give(part, solution)
        else:
            self.untaken[name].add(solution)

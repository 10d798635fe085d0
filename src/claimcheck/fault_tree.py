"""The exact value of independent gates that share parts. The proof gives the variables, in order."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .argument import Thing, Things
from .formulas import ONE, ZERO, Values, total
from .reading import require, shaped
from .routes import Route, at_power, credited
from .worlds import Subject, Worlds

FALSE, TRUE = 0, 1
# ("part", id) is a whole node, ("core", id) that node without its doubts, and ("doubt", id) an event.
Vertex = tuple[str, str]


class Diagram:
    """A binary decision diagram. Each decision is (variable, if true, if false)."""

    def __init__(self, case: Worlds) -> None:
        self.decisions = [(1 << 60, FALSE, FALSE), (1 << 60, TRUE, TRUE)]
        self._made: dict[object, int] = {}
        self._spend = case.spend

    def decision(self, variable: int, high: int, low: int) -> int:
        if high != low and (variable, high, low) not in self._made:
            self._made[variable, high, low] = len(self.decisions)
            self.decisions.append((variable, high, low))
        return high if high == low else self._made[variable, high, low]

    def choose(self, test: int, high: int, low: int) -> int:
        if test in (FALSE, TRUE) or high == low:
            return high if test == TRUE else low
        if (key := ("choose", test, high, low)) not in self._made:
            self._spend(15)
            operands = [(n, *self.decisions[n]) for n in (test, high, low)]
            first = min(variable for _, variable, _, _ in operands)
            sides = ((one, zero) if v == first else (n, n) for n, v, one, zero in operands)
            if_true, if_false = zip(*sides, strict=True)
            self._made[key] = self.decision(first, self.choose(*if_true), self.choose(*if_false))
        return self._made[key]

    def at_least(self, failing: int, inputs: list[int]) -> int:
        levels = [TRUE] + [FALSE] * failing
        self._spend(failing * len(inputs))
        for left, one in reversed(list(enumerate(sorted(inputs, key=lambda n: self.decisions[n][0])))):
            for k in range(failing, max(0, failing - left - 1), -1):  # a lower count could not reach `failing`
                levels[k] = self.choose(one, levels[k - 1], levels[k])
        return levels[failing]


class _Tree:
    def __init__(self, case: Worlds, top: Subject, variables: list[Vertex]) -> None:
        self.case, self.top = case, top
        self.diagram = case.diagram = case.diagram or Diagram(case)
        self.variable = {v: self.diagram.decision(k, TRUE, FALSE) for k, v in enumerate(variables)}
        self.inputs: dict[Vertex, Subject] = {}
        self.fails: dict[Vertex, int] = {}
        self.edges: dict[Vertex, list[Vertex]] = {}
        """Those of the vertices that are opened."""
        self.root = ("core", top.name)
        members = case.walk([self.root], self._open)
        self.leaves = {v for v in members if v not in self.edges and v not in self.fails}
        events = frozenset(v for v in self.leaves if v[0] == "doubt")
        parts = [self.inputs[v] for v in self.leaves - events]
        opened = {name for kind, name in self.edges if kind == "part"}  # none may also lie inside a variable
        require(case.are_apart(top.name, parts, events | opened), "its variables have something in common")
        self._place_events(events)
        self.exposed = {event: self._exposed_by(event) for event in events}
        own = {v: self.variable[self._lump.get(v, v)] for v in self.leaves}
        self.fails |= own
        for event in events:  # beneath a false assumption, a part is at its worst
            for vertex in case.walk(self.exposed[event], lambda v: self.exposed.get(v, ())):
                worst = TRUE if vertex in events else self.variable.get((f"worst {vertex[0]}", vertex[1]), TRUE)
                for alike in (v for v in self.leaves if own[v] == own[vertex]):
                    self.fails[alike] = self.diagram.choose(own[event], worst, self.fails[alike])

    def _open(self, vertex: Vertex) -> list[Vertex]:
        case, world = self.case, self.top.world
        kind, name = vertex
        thing: Thing = vertex if kind == "doubt" else name
        if kind != "core" and case.fixed(world, frozenset([thing])):
            is_lost = case.chance_of([vertex], world) if kind == "doubt" else name in world.failed
            self.fails[vertex] = TRUE if is_lost else FALSE
        elif kind == "part" and name not in case.gates:
            self.fails[vertex] = TRUE
        elif kind == "core" and vertex in self.variable and vertex != self.root:
            self.inputs[vertex] = case.subject("limit", name, world)
        elif kind == "part" and vertex not in self.variable:
            is_added = case.is_plain and case.doubts[name] - case.fixed(world, case.doubts[name])
            require(not (is_added and case.gates[name].children), f"the doubts on {name} add to its support's")
            self.edges[vertex] = [("core", name), *case.doubts[name]]
        elif kind == "core":
            self._open_gate(name)
        return self.edges.get(vertex, [])

    def _open_gate(self, name: str) -> None:
        case, world = self.case, self.top.world
        gate, subject = case.gates[name], case.subject("gate", name, world)
        if name != self.top.name:
            blocks = {"belief", "proof_test", "claim_limit"} & case.nodes[name].keys()
            require(not blocks and not case.untaken[name], f"{name} cannot be opened")
        if len(gate.children) * gate.copies > 1:
            require(credited(case, subject, "independent").beta is None, f"{name} has a beta factor")
        self.edges["core", name] = [("part", child) for child in gate.children]
        for child in case.parts(name):
            use = case.use(child, subject, world)
            is_alike = self.inputs.setdefault(("part", child), use) == use
            is_open = ("part", child) not in self.variable and child not in use.world.working
            require(is_alike and not (is_open and use.extra.solutions), f"{child} may be out of date")

    def _place_events(self, events: Things) -> None:
        """Two doubts on one node need not be independent, so all but one are taken together."""
        case, world = self.case, self.top.world
        uses = Counter(vertex for some in self.edges.values() for vertex in some)
        self._lump: dict[Vertex, Vertex] = {}
        chances = {event: case.chance_of([event], world) for event in events}
        for (_, name), linked in self.edges.items():
            apart = [v for v in linked if v in events and v in self.variable]
            rest = [v for v in linked if v in events and v not in apart]
            require(len(apart) < 2 and all(uses[v] == 1 for v in rest), f"{name} has tangled doubts")
            if rest:
                self._lump |= dict.fromkeys(rest, ("doubts", name))
                room = 1 - case.chance_of(apart, world)
                chances["doubts", name] = min(ONE, case.chance_of(rest, world) / room) if room else ONE
        self.inputs |= {v: Subject("chance", self.top.name, "pfd", world, c) for v, c in chances.items()}

    def _exposed_by(self, event: Vertex) -> list[Vertex]:
        """The variables beneath a doubt that matter even when it happens."""
        case, walk = self.case, self.case.walk
        beneath = case.ties(self.top.name)[event]
        beneath -= case.fixed(self.top.world, beneath) | {event}
        if not beneath:
            return []
        around = walk([self.root], lambda v: () if event in self.edges.get(v, ()) else self.edges.get(v, ()))
        below = walk((("part", n) for n in beneath), lambda v: self.edges.get(v, ()))
        things = {"part": case.whole, "core": case.within}
        return [
            v
            for v in (self.leaves & around) - {event}
            if (v in below or beneath & ({v} if v[0] == "doubt" else things[v[0]][v[1]])) and not self._is_sure(v)
        ]

    def _is_sure(self, vertex: Vertex) -> bool:
        """Whether it rests only on bare levels, and so is at its worst already."""
        case, (kind, name) = self.case, vertex
        if kind == "doubt" or not case.chance.keys().isdisjoint((case.whole if kind == "part" else case.within)[name]):
            return False
        parts = case.walk([name], case.parts)
        return all(case.belief(part).keys() <= {"pfd", "rate"} and not case.solutions(part) for part in parts)

    def failure(self, vertex: Vertex) -> int:
        if vertex not in self.fails:
            case, (kind, name) = self.case, vertex
            failing = case.gates[name].failing if kind == "core" else 1
            is_defeated = kind == "core" and name in case.defeated
            inputs = [self.failure(other) for other in self.edges[vertex]]
            self.fails[vertex] = TRUE if is_defeated else self.diagram.at_least(failing, inputs)
        return self.fails[vertex]

    def subject_of(self, variable: Vertex) -> Subject:
        """A variable that the tree does not use may be anything."""
        if variable[0] in ("worst part", "worst core") and (usual := self.inputs.get((variable[0][6:], variable[1]))):
            return usual._replace(stage="worst", extra=usual)
        return self.inputs.get(variable, Subject("chance", self.top.name, "pfd", self.top.world, ONE))


def fault_tree(case: Worlds, subject: Subject, step: Any) -> Route:
    require(credited(case, subject, "independent") and subject.unit == "pfd", "it needs pfds")
    variables = [(kind, name) for kind, name in shaped(step["variables"], [[str]])]
    tree = _Tree(case, subject, variables)
    root, decisions = tree.failure(tree.root), tree.diagram.decisions
    used = sorted(case.walk([root], lambda n: decisions[n][1:]) - {FALSE, TRUE})
    inputs = [tree.subject_of(variable) for variable in variables]
    ages = [case.ages(one) for one in inputs]

    def exact(chances: Values) -> Decimal:
        case.spend(len(used))
        values = {FALSE: ZERO, TRUE: ONE}
        for n in used:
            variable, high, low = decisions[n]
            values[n] = chances[variable] * values[high] + (1 - chances[variable]) * values[low]
        return values[root]

    def path_sums(chances: Values) -> dict[int, Decimal]:
        """By the number of ageing parts that fail on the way, the sum of the paths' products."""
        sums: dict[int, dict[int, Decimal]] = {FALSE: {}, TRUE: {0: ONE}}
        for n in used:
            variable, high, low = decisions[n]
            case.spend(2 * len(sums[high]))
            sums[n] = dict(sums[low])
            for count, value in sums[high].items():
                longer = count + ages[variable]
                sums[n][longer] = sums[n].get(longer, ZERO) + chances[variable] * value
        return sums[root]

    if "groups" not in step:
        require(sum(ages) < 2, "several of its parts age")
        return Route(inputs, exact, {1: (1, exact), "mission": ("mission", exact)}, True)
    # A path with k ageing parts takes them from the k-th group. Longer ones need that to be at its peak.
    groups, size = step["groups"], len(inputs)
    require(0 < groups < 10, "it has too many groups")
    has_longer = max(path_sums([ONE] * size), default=0) > groups
    shares = [Fraction(not (has_longer and k == groups), k) for k in range(1, groups + 1)]

    def over_paths(values: Values) -> Decimal:
        by_group = [path_sums(values[k * size :]) for k in range(groups)]
        return total(by_group[min(max(count, 1), groups) - 1][count] for count in by_group[0])

    inputs = [
        at_power(one, one.world.inverse_power * share) if is_ageing else one
        for share in shares
        for one, is_ageing in zip(inputs, ages, strict=True)
    ]
    return Route(inputs, over_paths, {1: (1, over_paths)})

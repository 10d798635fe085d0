"""What a step is about, and what is reached from there. See "Things that children share"."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .argument import Thing, Things
from .evidence import Evidence
from .formulas import ONE, total
from .reading import require

NOTHING: Things = frozenset()
# These stand among the things beneath a node, to say that something there is of that kind.
TIMED, NOT_POISSON, PRODUCT = ("kind", "timed"), ("kind", "not Poisson"), ("kind", "product")


class World(NamedTuple):
    false: Things | None = None
    """The `assuming` events that happen, or None while they are undecided."""
    working: Things = NOTHING
    failed: Things = NOTHING
    inverse_power: Fraction | int = 1
    """Of the norm over time. At 0 it is the peak."""
    over_mission: bool = False

    def with_working(self, things: Things) -> "World":
        return self._replace(working=self.working | things - self.failed)


class Subject(NamedTuple):
    """One stage of a node, in a world. The stages run use, context, limit, test, update, and its rule."""

    stage: str
    name: str
    unit: str
    world: World
    extra: Any = None


def events_in(things: Things) -> Things:
    return frozenset(thing for thing in things if not isinstance(thing, str))


def entire(world: World) -> World:
    """With no part taken as working."""
    return world._replace(working=events_in(world.working))


class Worlds(Evidence):
    def __init__(self, case: Any, units: dict[str, str], work: int) -> None:
        super().__init__(case, units, work)
        common = (n.get("combine", {}).get("common", ()) for n in self.nodes.values())
        self.shared = frozenset(t for t, uses in self.uses.items() if uses > 1).union(*common)
        self.within: dict[str, Things] = {}
        """The events and shared parts that bear on each node's own rule."""
        self.whole: dict[str, Things] = {}
        """Those, the node itself if it is shared, and the doubts that fail it outright."""
        self._about: dict[str, dict[Thing, set[str]]] = {name: {} for name in self.gates}
        """For each subsystem, or thing with legs, the topmost goals at or beneath a node that are about it."""
        for name, gate in self.gates.items():
            for leg in self.parts(name) if gate.rule == "legs" else ():
                self._about[leg]["leg of", name] = {leg}
        self._reached: dict[object, Things] = {}
        self._ties: dict[str, dict[Thing, Things]] = {}
        self._one_event: dict[str, Things] = {}
        self.diagram: Any = None
        """One serves every fault tree, since it knows its variables only by their numbers."""
        for name in self.gates:
            self._survey(name)
            self._check_subsystems(name)

    def _check_subsystems(self, name: str) -> None:
        """Two goals about one thing are not independent."""
        gate, found = self.gates[name], defaultdict[Thing, list[set[str]]](list)
        for thing, goals in (item for part in self.parts(name) for item in self._about[part].items()):
            found[thing].append(goals)
        for thing, by_child in found.items():
            self.spend(10 * len(distinct := set[str]().union(*by_child)))
            is_credited = gate.dependence != "unknown" and not self.has_legs(name) and len(by_child) > 1
            require(not is_credited or len(distinct) == 1, f"{name} calls one subsystem independent of itself")
            self._about[name].setdefault(thing, {min(distinct)} if self.has_legs(name) else distinct)
        if subsystem := self.nodes[name].get("subsystem", "").strip().casefold():
            self._about[name][subsystem] = {name}

    def _survey(self, name: str) -> None:
        gate = self.gates[name]
        parts, kinds = self.parts(name), {TIMED, NOT_POISSON}
        found = set(gate.assuming | self.doubts_in_tests(name))
        for part in parts:
            stale = self.staleness(part, name)
            found |= self.whole[part] | stale.events | self.excuses(stale.solutions)
        is_tested = "proof_test" in self.nodes[name]
        needs_steady = is_tested or self.is_derived(name)
        require(not (needs_steady and found & kinds), f"{name} rests on what changes with time")
        changes = [bool(self.whole[part] & kinds) for part in parts]
        require(gate.rule != "legs" or len(set(changes)) < 2, f"only some legs of {name} change")
        timed = gate.copies * sum(TIMED in self.whole[part] for part in parts)
        found |= {PRODUCT} if timed > 1 < gate.failing and gate.dependence != "unknown" else set()
        found |= {TIMED} if is_tested else set()
        found |= {NOT_POISSON} if self.belief(name).get("trusted") == "fault-fixing" else set()
        self.spend(5 * len(found))
        self.within[name] = frozenset(found)
        self.whole[name] = self.within[name] | self.doubts[name] | self.shared & {name}

    def subject(self, stage: str, name: str, world: World, extra: Any = None) -> Subject:
        """Without what cannot affect it, so that one proof serves many worlds."""
        relevant = self.whole[name] if stage in ("use", "context") else self.within[name]
        if stage == "use" and extra.solutions:
            relevant |= extra.events | self.excuses(extra.solutions)
        false = world.false and world.false & relevant
        if false is None and self.assumed.isdisjoint(relevant):
            false = NOTHING
        clock = world[3:] if TIMED in relevant else ()
        world = World(false, world.working & relevant, world.failed & relevant, *clock)
        is_outer = stage in ("use", "context", "limit", "test")
        unit = (self.unit if is_outer else self.own_unit)[name]
        return Subject(stage, name, unit, world, extra)

    def use(self, child: str, user: Subject, world: World, in_series: bool = False) -> Subject:
        """A branch with no number counts as failed."""
        if child not in self.gates:
            return Subject("chance", user.name, user.unit, world, ONE)
        return self.subject("use", child, world, self.staleness(child, user.name, in_series))

    def own_stage(self, name: str) -> str:
        return "update" if self.is_derived(name) else "belief" if "belief" in self.nodes[name] else "gate"

    def events_named(self, names: Iterable[str]) -> Things:
        return frozenset(self.chance.keys() & {("doubt", name) for name in names})

    def chance_of(self, events: Iterable[Thing], world: World) -> Decimal:
        """That any of them happens."""

        def of(event: Thing) -> Decimal:
            if event in world.failed or event in world.working:
                return Decimal(event in world.failed)
            is_decided = world.false is not None and event in self.assumed
            return Decimal(event in (world.false or ())) if is_decided else self.chance[event]

        return min(ONE, total(map(of, events)))

    def fixed(self, world: World, things: Things) -> Things:
        decided = NOTHING if world.false is None else things & self.assumed
        return things & world.working | things & world.failed | decided

    def inside(self, name: str, world: World) -> World:
        """A part that works now may have failed since a proof test, or may be one of several copies."""
        if world.working and "proof_test" in self.nodes[name]:
            return entire(world)
        if world.working and self.gates[name].copies > 1:
            working = events_in(world.working) | world.working & self.not_copied(name)
            return world._replace(working=working)
        return world

    def not_copied(self, name: str) -> Things:
        """What is named as common or reached from outside the gate, and all beneath that."""
        if name not in self._one_event:
            within = self.walk([name], self.parts)
            uses = Counter(part for user in within for part in self.parts(user))
            common = self.nodes[name]["combine"].get("common", ())
            require(uses.keys() >= set(common), "a common part is not beneath the gate")
            outside = (part for part in uses if uses[part] < self.uses[part])
            self._one_event[name] = frozenset(self.walk([*common, *outside], self.parts))
        return self._one_event[name]

    def reach(self, subject: Subject) -> Things:
        """What it reaches without passing anything fixed."""
        stage, name, _, world, _ = subject
        if stage == "chance" or name in world.working or name in world.failed:
            return NOTHING
        key = (stage == "limit", name, *world[:3])
        if key not in self._reached:
            own = NOTHING if stage == "limit" else self.doubts[name] | self.shared & {name}
            own |= {TIMED} if self._is_timed_itself(name, world) else set()
            below = (self.reach(self.subject("context", part, self.inside(name, world))) for part in self.parts(name))
            self._reached[key] = (own - self.fixed(world, own)).union(*below)
            self.spend(20 + 5 * len(self._reached[key]))
        return self._reached[key]

    def ties(self, name: str) -> dict[Thing, Things]:
        """For each doubt beneath a gate, the shared things beneath it. A part that is fixed hides none."""
        if name not in self._ties:
            found = self._ties[name] = defaultdict(frozenset)
            for holder in self.walk(self.parts(name), self.parts):
                for event in self.doubts[holder]:
                    found[event] |= self.within[holder] & self.shared
                    self.spend(len(found[event]))
        return self._ties[name]

    def _is_timed_itself(self, name: str, world: World) -> bool:
        """A beta factor is a share of whole channels, with whatever in them is taken as working."""
        has_common_cause = self.gates[name].beta is not None and self.credits(name, world)
        channels = (self.subject("context", part, entire(world)) for part in self.parts(name))
        return "proof_test" in self.nodes[name] or (has_common_cause and any(map(self.is_timed, channels)))

    def credits(self, name: str, world: World) -> bool:
        gate = self.gates[name]
        is_held = world.false is not None and world.false.isdisjoint(gate.assuming)
        return gate.dependence != "unknown" and is_held

    def are_apart(self, gate: str, subjects: list[Subject], others: Things = NOTHING) -> bool:
        """Whether none of them reaches what another does, or what lies beneath a doubt that another reaches."""
        reached = [self.reach(subject) - {TIMED} for subject in subjects]
        everything = others.union(*reached)
        is_tied = any((self.ties(gate)[event] - one) & everything for one in reached for event in events_in(one))
        return not is_tied and len(everything) == len(others) + sum(map(len, reached))

    def is_timed(self, subject: Subject) -> bool:
        if subject.stage == "chance" or TIMED not in self.within[subject.name]:
            return False
        if subject.stage in ("series", "vote"):
            parts = subject.extra or self.parts(subject.name) * (subject.stage == "vote")
            return any(self.is_timed(self.use(part, subject, subject.world)) for part in parts)
        return subject.unit == self.unit[subject.name] and TIMED in self.reach(subject)

    def ages(self, subject: Subject) -> bool:
        """Whether its figure is an average over time, which may not be multiplied by another."""
        return bool(subject.world.inverse_power) and self.is_timed(subject)

    def failing_outright(self, name: str, world: World) -> Things:
        """The open doubts that fail the node alone."""

        def onward(user: str) -> list[str]:
            passes = self.gates[user].failing == 1 or self.gates[user].copies > 1
            return [part for part in self.parts(user) if passes and part not in world.working]

        holders = self.walk({name} - world.working, onward)
        return NOTHING.union(*(self.doubts[holder] for holder in holders)) - world.working

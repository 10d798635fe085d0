"""What fails what, as votes over members that are either lost or not. Copies are written out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from claimbound.case.beliefs import WorstCaseBelief
from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Event, Gate, Leaf, Part, Updated
from claimbound.propagation.plan import Plan
from claimbound.propagation.recursion import Remembered

Kind = Literal["part", "doubt", "common-cause", "no-number", "defeated"]
# Which copy it is, at each gate with copies above it.
Copy = tuple[tuple[Gate, int], ...]

_MOST_COPIED = 30_000


class TooMuchWork(Exception):
    """A fixed limit was reached."""


@dataclass(eq=False, slots=True)
class Node:
    """Fails when `failing` of its children do. A member has none, and nor has a constant."""

    part: Part | None
    """The part whose rule it follows, if any."""
    failing: int
    children: tuple["Node", ...]
    members: Mask
    alone: Mask
    """The members that fail it alone."""


@dataclass(eq=False, slots=True)
class Member:
    label: str
    kind: Kind
    part: Part
    tests: list[Node] = field(default_factory=list)
    """The proof tests that turn its rate into a pfd."""
    wholes: list[Node] = field(default_factory=list)
    """The nodes above it whose evidence its own figure does not reflect."""


class Logic:
    def __init__(self, plan: Plan, top: Part) -> None:
        self._plan, self._copied = plan, 0
        self.members: list[Member] = []
        self.nodes: list[Node] = []
        """Each after its children."""
        self._member_nodes: dict[tuple[str, Kind, Copy], Node] = {}
        self._node = Remembered(self._build)
        self.top = self._node((top, (), False))

    def _build(self, question: tuple[Part, Copy, bool]) -> Node:
        part, copy, doubts_only = question
        if isinstance(part, Event):
            if not part.is_doubt:
                return self._member(part, "no-number", copy)
            return self._member(part, "doubt", ()) if part.chance else self._any([])
        is_void = part.defeated or (part.caveat and part.caveat.applies(NOTHING))
        if isinstance(part, Leaf):
            if (level := _constant(part)) is not None and not is_void:
                return self._vote(None, 1 - level, [])
            if doubts_only and not is_void:
                return self._any([])
            return self._member(part, "defeated" if is_void else "part", copy)
        if is_void and isinstance(part, Gate) and part.proof_test:  # its rate has the same name
            return self._member(part, "defeated", copy)
        ways = self._ways_to_fail(part, copy, doubts_only)
        if is_void:
            ways.append(self._member(part, "defeated", copy))
        return ways[0] if len(ways) == 1 else self._any(ways)

    def _ways_to_fail(self, part: Part, copy: Copy, doubts_only: bool) -> list[Node]:
        if is_one_thing(part):
            ways = [self._rule(part, copy, True)]
            if not doubts_only:  # as in the evaluator, the loss of a shared part is not hidden
                shared = self._plan.parts_in(part.beneath - self._plan.events)
                ways += [self._child(other, copy, False) for other in shared]
                ways += [] if part.defeated else [self._member(part, "part", copy)]
            return ways
        ways = [self._rule(part, copy, doubts_only)]
        if isinstance(part, Gate) and part.protected:  # no protection tames an unbounded rate
            ways.append(self._child(part.children[0], copy, True))
        if isinstance(part, Gate) and part.beta and not doubts_only:
            ways.append(self._member(part, "common-cause", copy))
        return ways

    def _rule(self, part: Part, copy: Copy, doubts_only: bool) -> Node:
        copies, failing = [copy], 1
        if isinstance(part, Gate):
            failing = len(part.children) if part.protected or part.legs else part.failing
            if part.copies > 1:
                copies = [(*copy, (part, k + 1)) for k in range(part.copies)]
        # Members nearer the top are numbered first, which keeps a long chain's diagram cheap.
        ordered = sorted(part.children, key=lambda child: bool(child.children))
        children = [self._child(child, one, doubts_only) for one in copies for child in ordered]
        self._copied += len(children) * bool(copies[0])
        if self._copied > _MOST_COPIED:
            raise TooMuchWork
        node = self._vote(part, failing, children)
        if isinstance(part, Gate) and part.proof_test:
            for member in self._members_in(node.members):
                member.tests += [node] * (member.part.unit == "rate")
        if is_retested(part) and not doubts_only:
            for member in self._members_in(node.members):
                member.wholes += [node] * (member.kind != "doubt")
        return node

    def _child(self, part: Part, copy: Copy, doubts_only: bool) -> Node:
        own = tuple(level for level in copy if not part.itself & level[0].one_event)
        return self._node((part, own, doubts_only))

    def _members_in(self, mask: Mask) -> Iterable[Member]:
        return (self.members[index] for index in mask)

    def _any(self, ways: list[Node]) -> Node:
        return self._vote(None, 1, ways)

    def _vote(self, part: Part | None, failing: int, children: list[Node]) -> Node:
        failing -= sum(not child.failing for child in children)
        children = [child for child in children if child.failing and failing > 0]
        members = union(child.members for child in children)
        alone = _in_enough([child.alone for child in children], failing)
        self.nodes.append(Node(part, max(failing, 0), tuple(children), members, alone))
        return self.nodes[-1]

    def _member(self, part: Part, kind: Kind, copy: Copy) -> Node:
        if (key := (part.name, kind, copy)) not in self._member_nodes:
            only = Mask.only(len(self.members))
            self.members.append(Member(self._label(part, kind, copy), kind, part))
            self.nodes.append(Node(None, 1, (), only, only))
            self._member_nodes[key] = self.nodes[-1]
        return self._member_nodes[key]

    def _label(self, part: Part, kind: Kind, copy: Copy) -> str:
        notes = ["common cause"] * (kind == "common-cause")
        if kind == "defeated" and part.caveat:
            notes.append("voided")  # elsewhere the same part may keep its figure
        if kind == "doubt" and part.name in self._plan.parts:
            core = self._plan.own_rule_of(part.name)
            if isinstance(core, Leaf) or is_one_thing(core) or core.defeated:
                notes.append("confidence")  # the node is a member as well
        if copy:
            notes.append("copy " + ".".join(str(number) for _, number in copy))
        return f"{part.name} ({', '.join(notes)})" if notes else part.name


def _constant(leaf: Leaf) -> int | None:
    """A pfd stated as just 0 or 1. A fault tree's house events and negations are read so."""
    belief = leaf.model
    if isinstance(belief, WorstCaseBelief) and leaf.unit == "pfd":
        is_bare = not (leaf.campaigns or leaf.limit or belief.stated_fault_free())
        for level in (0, 1):
            if is_bare and list(belief.stated_claims) == [(level, 1)]:
                return level
    return None


def _in_enough(masks: list[Mask], enough: int) -> Mask:
    """The members of at least this many of the masks."""
    if enough == 1:
        return union(masks)
    once = twice = 0
    for mask in masks:
        once, twice = int(mask) | once, twice | int(mask) & once
    counts = Counter(member for mask in masks for member in mask & twice)
    return union(Mask.only(member) for member, count in counts.items() if count >= enough)


def is_one_thing(part: Part) -> bool:
    """Whether its children are arguments about it, and not its parts: legs, or a predecessor."""
    if isinstance(part, Updated):
        return part.worse is not None
    return isinstance(part, Gate) and part.legs


def is_retested(part: Part | None) -> bool:
    """Whether evidence may leave the parts beneath it worse than their own figures."""
    if isinstance(part, Updated):
        return bool(part.campaigns)
    return part is not None and part.caveat is not None

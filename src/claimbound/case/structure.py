"""The links of an argument, and the checks that need no numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from claimbound.case.branches import Branches
from claimbound.case.document import Findings, Key
from claimbound.case.doubts import Challenge, Doubts
from claimbound.case.keys import (
    CONTEXTUAL,
    COUNTERS,
    REASONING,
    SUPPORT,
    Combine,
    Node,
    NodeType,
    votes,
)
from claimbound.case.validation import Validated
from claimbound.diagnostics import did_you_mean
from claimbound.spelling import invisible_in

T = TypeVar("T")

MAY_LINK: dict[str, dict[NodeType, tuple[str, ...]]] = {
    "supported_by": {"goal": SUPPORT, "strategy": SUPPORT, "counter-goal": SUPPORT + COUNTERS},
    "in_context_of": {"goal": CONTEXTUAL, "strategy": CONTEXTUAL, "counter-goal": CONTEXTUAL},
}
_MAY_CHALLENGE = ("goal", "solution", *COUNTERS)
_BELONGS_ON = {
    "belief": ("goal",),
    "evidence": ("solution",),
    "confidence": ("assumption", *SUPPORT, *COUNTERS),
    "combine": REASONING,
    "proof_test": REASONING,
    "claim_limit": REASONING,
    "target": REASONING,
}
# Each suggestion scans every id, so a file full of wrong ids gets only this many.
_MAX_SUGGESTIONS = 20


@dataclass(frozen=True)
class Structure:
    """The valid links. They never form a cycle, even in a case that has errors."""

    supports: Mapping[str, tuple[str, ...]]
    contexts: Mapping[str, tuple[str, ...]]
    assuming: Mapping[str, tuple[str, ...]]
    """The assumptions that a node names by `assuming`, that of excused failures included."""
    challenges: tuple[Challenge, ...]
    top_down: tuple[str, ...]
    """Every node, each before those that support it."""
    roots: tuple[str, ...]
    """The goals and strategies that nothing rests on, and that challenge nothing."""
    branches: Branches
    doubts: Doubts

    def linked_from(self, name: str) -> tuple[str, ...]:
        return self.supports[name] + self.contexts[name] + self.assuming.get(name, ())

    @cached_property
    def parents(self) -> Mapping[str, list[str]]:
        """The nodes that rest on each node, by a link of any kind but a challenge."""
        parents: dict[str, list[str]] = {name: [] for name in self.supports}
        for name in self.supports:
            for linked in self.linked_from(name):
                parents[linked].append(name)
        return parents

    def at_or_beneath(self, names: Iterable[str]) -> set[str]:
        return closure(names, self.linked_from)

    def at_or_above(self, names: Iterable[str]) -> set[str]:
        return closure(names, self.parents.__getitem__)


def closure(start: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> set[T]:
    reached = set(start)
    pending = list(reached)
    while pending:
        for name in neighbours(pending.pop()):
            if name not in reached:
                reached.add(name)
                pending.append(name)
    return reached


def a(node_type: str) -> str:
    return f"{'an' if node_type.startswith(tuple('aeiou')) else 'a'} {node_type}"


def check_structure(validated: Validated, findings: Findings) -> Structure:
    nodes, links = validated.nodes, _Links(validated, findings)
    supports = {name: links.of(name, "supported_by") for name in nodes}
    contexts = {name: links.of(name, "in_context_of") for name in nodes}
    assuming = {name: assumed for name in nodes if (assumed := links.assumed_by(name))}
    challenges = tuple(challenge for name in nodes for challenge in links.challenges(name))
    top_down = _order_and_break_cycles(supports, findings)
    branches = Branches(nodes, supports, top_down)
    for name, node in nodes.items():
        _check_keys(name, node, findings)
        links_lost = len(supports[name]) < len(node.supported_by) or (
            name in validated.unreadable and not node.supported_by
        )
        if node.combine and not links_lost:
            _check_rule(name, node.combine, branches.counted(name), findings)

    cited = {other for some in contexts.values() for other in some if nodes[other].type == "goal"}
    if cited:
        carries = {n for n in nodes if nodes[n].belief or nodes[n].evidence}
        if branches.is_plain:
            carries.update(n for n in branches.numbered if nodes[n].confidence is not None)
        _check_goals_in_context(nodes, supports, contexts, top_down, carries, findings)
    supporting = cited.union(*supports.values())
    tops = tuple(name for name in nodes if nodes[name].type in REASONING and name not in supporting)
    roots = tuple(name for name in tops if not nodes[name].challenges) or tops
    doubts = Doubts(nodes, challenges)
    structure = Structure(
        supports, contexts, assuming, challenges, top_down, roots, branches, doubts
    )
    if not validated.unreadable:
        _check_reach(nodes, structure, findings)
    return structure


class _Links:
    """Follows the ids that nodes name, and reports those that lead nowhere allowed."""

    def __init__(self, validated: Validated, findings: Findings) -> None:
        self._nodes, self._unreadable = validated.nodes, validated.unreadable
        self._notation = validated.header.notation
        self._findings = findings
        self._suggestions_left = _MAX_SUGGESTIONS

    def of(self, name: str, key: str) -> tuple[str, ...]:
        node = self._nodes[name]
        written: tuple[str, ...] = getattr(node, key)
        if not written:
            return ()
        if len(set(written)) < len(written):
            repeated = Counter(written).most_common(1)[0][0]
            message = f"{key} lists '{repeated}' twice. One node is one thing: list it once."
            report = self._findings.error if key == "supported_by" else self._findings.warning
            report("repeated-link", name, [key], message)
        valid = [
            other
            for index, other in enumerate(written)
            if self._exists(other, name, [key, index])
            and (key == "supported_by" or other != node.assuming)
            and self._allowed(name, key, index, other)
        ]
        return tuple(dict.fromkeys(valid))

    def assumed_by(self, name: str) -> tuple[str, ...]:
        node = self._nodes[name]
        if not (node.combine or node.evidence):
            return ()
        named = (
            (node.assuming, ["combine" if node.combine else "evidence", "assuming"]),
            (node.excusing, ["evidence", "excused", "assuming"]),
        )
        valid = (other for other, path in named if other and self._is_assumption(other, name, path))
        return tuple(dict.fromkeys(valid))

    def _is_assumption(self, other: str, name: str, path: Sequence[Key]) -> bool:
        if not self._exists(other, name, path):
            return False
        assumed = self._nodes[other]
        if assumed.type != "assumption":
            message = f"assuming names {other}, which is {a(assumed.type)}, not an assumption."
        elif assumed.confidence is None and other not in self._unreadable:
            message = f"assuming names {other}, which needs a `confidence`."
        else:
            return True
        self._findings.error("missing-assumption", name, path, message)
        return False

    def challenges(self, name: str) -> Iterator[Challenge]:
        node = self._nodes[name]
        if node.challenges and node.type not in _MAY_CHALLENGE:
            message = f"{a(node.type)} cannot challenge. Use a counter-goal or counter-solution."
            self._findings.error("forbidden-link", name, ["challenges"], message)
        for index, written in enumerate(node.challenges):
            path: list[Key] = ["challenges", index]
            ends = [written] if written in self._nodes else written.split("->", 1)
            ends = [end.strip() for end in ends]
            if not all(self._exists(end, name, path) for end in ends):
                continue
            if len(ends) == 2 and not self._nodes[ends[0]].links_to(ends[1]):
                ends.reverse()
                if not self._nodes[ends[0]].links_to(ends[1]):
                    message = f"challenges the link '{written}', but those nodes are not linked."
                    self._findings.error("unknown-link", name, path, message)
                    continue
            if ends == [name]:
                message = "it challenges itself. Name what it speaks against."
                self._findings.warning("unusual-link", name, path, message)
            dismissed, far_end = node.dismisses(written), ends[1] if len(ends) == 2 else None
            yield Challenge(name, ends[0], far_end, not (node.defeated or dismissed), dismissed)

    def _exists(self, other: str, name: str, path: Sequence[Key]) -> bool:
        if other not in self._nodes and other not in self._unreadable:
            self._suggestions_left -= 1
            hint = did_you_mean(other, self._nodes) if self._suggestions_left >= 0 else ""
            if "," in other:
                hint = " Write several ids as a list, in [ ]."
            elif " - " in other:
                hint = " Indent every item of the list alike."
            key = path[0] if isinstance(path[-1], int) else path[-1]
            message = f"{key} names '{other:.80}', but no node has that id.{hint}"
            self._findings.error("unknown-id", name, path, message)
        return other in self._nodes

    def _allowed(self, name: str, key: str, index: int, other: str) -> bool:
        source, target = self._nodes[name].type, self._nodes[other].type
        link = f"{a(source)} cannot be {key.replace('_', ' ')} {a(target)} ({other})."
        cites_goal = key == "in_context_of" and target == "goal" and source in MAY_LINK[key]
        if cites_goal and self._nodes[other].module.strip() != self._nodes[name].module.strip():
            return True
        if target not in MAY_LINK[key].get(source, ()):
            others = (k for k, allowed in MAY_LINK.items() if target in allowed.get(source, ()))
            hint = next((f" Use {other_key}." for other_key in others), "")
            hint += " Only a goal of another `module` may be context." * cites_goal
            self._findings.error("forbidden-link", name, [key, index], link + hint)
            return False
        # CAE allows this, and its meaning is plain, so it is no error.
        if source == "strategy" and target in ("strategy", "solution") and self._notation == "gsn":
            message = f"in GSN {link} Put a goal between them."
            self._findings.warning("unusual-link", name, [key, index], message)
        return True


def _check_keys(name: str, node: Node, findings: Findings) -> None:
    for key, types in _BELONGS_ON.items():
        if node.type not in types and getattr(node, key) is not None:
            message = f"{key} belongs on {' or '.join(map(a, types))}, not on {a(node.type)}."
            if key == "confidence":
                message = (
                    f"{a(node.type)} takes no confidence. If it is in doubt, make it an assumption."
                )
            findings.error("misplaced-key", name, [key], message)
    for index, other in enumerate(node.defeated_links):
        if not node.links_to(other):
            message = f"defeated_links names '{other}', but this node has no link to that."
            findings.error("unknown-link", name, ["defeated_links", index], message)
    if node.undeveloped and node.supported_by:
        message = "it is marked undeveloped but has support. Figures cover only the support shown."
        findings.warning("undeveloped-with-support", name, ["undeveloped"], message)
    if node.undeveloped and node.type in CONTEXTUAL:
        message = (
            f"{a(node.type)} takes no support, so it cannot be undeveloped. If it needs an argument,"
            " make it a goal."
        )
        findings.warning("undeveloped-context", name, ["undeveloped"], message)
    if unseen := invisible_in(node.subsystem.strip()):
        message = f"subsystem holds {unseen}, so it may not match a name that looks the same."
        findings.warning("invisible-character", name, ["subsystem"], message)


def _check_goals_in_context(
    nodes: Mapping[str, Node],
    supports: dict[str, tuple[str, ...]],
    contexts: dict[str, tuple[str, ...]],
    top_down: Sequence[str],
    carries: set[str],
    findings: Findings,
) -> None:
    """Doubts and defeats beneath such a goal are charged to the node that cites it.

    A belief there would be dropped, and evidence would be credited to a claim that it is not about.
    """
    numbered: dict[str, str] = {}
    for name in reversed(top_down):
        beneath = (numbered[child] for child in supports[name] if child in numbered)
        if found := name if name in carries else next(beneath, None):
            numbered[name] = found
    links = {name: supports[name] + contexts[name] for name in nodes}
    _order_and_break_cycles(links, findings)
    for name, cited in contexts.items():
        for goal in (other for other in cited if other in numbered and nodes[other].type == "goal"):
            message = (
                f"a goal in context carries no figure, but {goal} rests on the numbers of"
                f" {numbered[goal]}. Use supported_by, or cite an assumption with a confidence."
            )
            findings.error("forbidden-link", name, ["in_context_of"], message)
        contexts[name] = tuple(other for other in cited if other in links[name])


def _check_rule(name: str, combine: Combine, children: list[str], findings: Findings) -> None:
    vote = votes(combine.rule)
    needed = vote[1] if vote else 2 if combine.rule == "protected" else len(children)
    listed = f" ({', '.join(children[:10])})" if children else ""
    if combine.dependence == "identical":
        if len(children) != 1:
            message = (
                f"with `identical`, one supporting goal stands for all {needed} copies, but there are"
                f" {len(children)}{listed}. If a channel has several parts, put them beneath one goal."
            )
            findings.error("rule-mismatch", name, ["combine"], message)
    elif needed != len(children):
        findings.error(
            "rule-mismatch",
            name,
            ["combine"],
            f"the rule {combine.rule} needs {needed} supporting goals or strategies, but there"
            f" are {len(children)}{listed}. Those marked qualitative do not count."
            + " For copies of one channel, write `dependence: identical`."
            * (len(children) == 1 and bool(vote)),
        )


def _order_and_break_cycles(
    supports: dict[str, tuple[str, ...]], findings: Findings
) -> tuple[str, ...]:
    try:
        return tuple(TopologicalSorter(supports).static_order())[::-1]
    except CycleError:
        import networkx as nx  # slow to import, and needed only to describe the cycles

    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(supports)
    graph.add_edges_from((name, child) for name in supports for child in supports[name])
    position = {name: index for index, name in enumerate(supports)}
    for knot in list(nx.strongly_connected_components(graph)):
        first = min(knot, key=position.__getitem__)
        if len(knot) == 1 and first not in supports[first]:
            continue
        cycle = [source for source, *_ in nx.find_cycle(graph.subgraph(knot).copy(), first)]
        message = (
            f"the argument goes in a circle: {' -> '.join([*cycle, cycle[0]])}. Remove a link."
        )
        findings.error("cycle", cycle[-1], ["supported_by"], message)
        for name in knot:
            graph.remove_edges_from((name, child) for child in supports[name] if child in knot)
            supports[name] = tuple(child for child in supports[name] if child not in knot)
    return tuple(nx.topological_sort(graph))


def _check_reach(nodes: Mapping[str, Node], structure: Structure, findings: Findings) -> None:
    challengers = (challenge.source for challenge in structure.challenges)
    reached = structure.at_or_beneath([*structure.roots, *challengers])
    for name, node in nodes.items():
        if name not in reached:
            message = f"nothing in the argument leads to this {node.type}. Link it, or remove it."
            findings.warning("unreachable", name, [], message)

"""As much of an argument as gsn2x's checks accept, and an account of the rest."""

from collections.abc import Iterator
from dataclasses import dataclass

from claimbound.case.case import Case
from claimbound.case.keys import CONTEXTUAL, COUNTERS
from claimbound.case.structure import a, closure


@dataclass
class Drawn:
    """An element as gsn2x will see it, in the keys of a node."""

    type: str
    supported_by: list[str]
    in_context_of: list[str]
    challenges: list[str]
    defeated_links: list[str]
    undeveloped: bool


class Drawing:
    def __init__(self, case: Case) -> None:
        self._case = case
        self._types = _types(case)
        self.elements = {name: self._element(name) for name in case.nodes}
        self._add_challenges()
        for name, drawn in self.elements.items():
            ends = {*drawn.supported_by, *drawn.in_context_of}
            ends.update(aim for aim in drawn.challenges if aim in case.nodes)
            drawn.defeated_links = [end for end in case.nodes[name].defeated_links if end in ends]
        self._rejected = dict(self._settle_top())

    def departures(self) -> Iterator[tuple[str, str]]:
        """Each element that gsn2x will not show as it is, and why."""
        for name, drawn in self.elements.items():
            node, changes = self._case.nodes[name], []
            if drawn.type != node.type:
                changes.append(f"it is drawn as {a(drawn.type)}")
            if node.undeveloped and not drawn.undeveloped:
                changes.append("it is drawn without `undeveloped`")
            for key in ("supported_by", "in_context_of", "challenges", "defeated_links"):
                shown = set(getattr(drawn, key))
                stated = node.contexts if key == "in_context_of" else getattr(node, key)
                if left := [end for end in stated if end not in shown]:
                    changes.append(f"it is drawn without `{key}: {', '.join(left)}`")
            if changes:
                message = f"so that gsn2x accepts it, {' and '.join(changes)}."
                yield name, f"{message} An annotation keeps the original."
        yield from self._rejected.items()

    def _element(self, name: str) -> Drawn:
        node, types = self._case.nodes[name], self._types
        supports, contexts = list(node.supported_by), []
        if types[name] in COUNTERS:  # these rest only on their own kind, and have no context
            supports = [other for other in supports if types[other] in COUNTERS]
        else:
            contexts = [other for other in node.contexts if types[other] in CONTEXTUAL]
            contexts += [node.assuming] if node.combine and node.assuming else []
        return Drawn(types[name], supports, contexts, [], [], node.undeveloped and not supports)

    def _add_challenges(self) -> None:
        """A counter may make one, against another element or against a link that is drawn."""
        nodes = self._case.nodes
        for name, drawn in self.elements.items():
            if drawn.type in COUNTERS:
                # A challenge to a node is needed to draw that node's defeat, so those come first.
                aims = sorted(nodes[name].challenges, key=lambda aim: aim not in nodes)
                drawn.challenges = [aim for aim in aims if aim != name][:1]
        for drawn in self.elements.values():
            drawn.challenges = [aim for aim in drawn.challenges if self._can_be_aimed_at(aim)]

    def _can_be_aimed_at(self, aim: str) -> bool:
        if aim in self.elements:
            return "->" not in aim
        one, other = (end.strip() for end in aim.split("->", 1))
        return any(
            far in (*near.supported_by, *near.in_context_of, *near.challenges)
            for near, far in ((self.elements[one], other), (self.elements[other], one))
        )

    def _settle_top(self) -> Iterator[tuple[str, str]]:
        """A sole top must be a goal, and everything must hang from some top."""
        beneath = {name: [*d.supported_by, *d.in_context_of] for name, d in self.elements.items()}
        for name, drawn in self.elements.items():
            for aim in drawn.challenges:
                beneath[aim.split("->")[0].strip()].append(name)
        hanging = set[str]().union(*beneath.values())
        tops = [name for name in beneath if name not in hanging]
        if len(tops) == 1 and (top := self.elements[tops[0]]).type != "goal":
            if top.type == "strategy":
                top.type = "goal"
            else:
                yield tops[0], "gsn2x will reject the file, as its top is no goal. Put one above."
        reached = closure(tops, beneath.__getitem__)
        for name in (name for name in beneath if name not in reached):
            yield name, "gsn2x will reject the file, as only a circle of challenges leads here."


def _types(case: Case) -> dict[str, str]:
    """Only counters may challenge, or support a counter. What also serves a claim stays as it is."""
    structure, types = case.structure, dict[str, str]()
    for name in structure.top_down:
        node, above = case.nodes[name], structure.parents[name]
        opposes = all(types.get(parent) in COUNTERS for parent in above) and (
            above or node.challenges
        )
        types[name] = node.type
        if opposes and node.type not in (*CONTEXTUAL, *COUNTERS):
            types[name] = "counter-solution" if node.type == "solution" else "counter-goal"
    return types

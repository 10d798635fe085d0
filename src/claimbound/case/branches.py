"""Which of a node's supporting branches its rule combines."""

from collections.abc import Mapping, Sequence

from claimbound.case.keys import REASONING, SUPPORT, Node


class Branches:
    def __init__(
        self,
        nodes: Mapping[str, Node],
        supports: Mapping[str, tuple[str, ...]],
        top_down: Sequence[str],
    ) -> None:
        self._nodes, self._supports, self._top_down = nodes, supports, top_down
        believed = [name for name, node in nodes.items() if node.belief]
        assessed = (
            name
            for name, node in nodes.items()
            if node.confidence is not None and node.type in SUPPORT and not node.challenges
        )
        self.numbered = self._at_or_above(set(believed or assessed))
        """The nodes with a belief at or beneath them. In a plain case, those with a confidence."""
        self.is_plain = bool(self.numbered) and not believed
        """Whether the case has confidences in its claims, and no pfd or rate at all."""
        self._parts: dict[str, list[str]] = {}
        derived = [name for name in believed if nodes[name].derived_belief]
        tests_only = self._tests_only() if derived else set()
        self.chains = {name: self._chain(name, tests_only) for name in derived}
        """Each node with a derived belief, and then each sole part that stands for the same thing."""

    def counted(self, name: str) -> list[str]:
        nodes, supports = self._nodes, self._supports[name]
        if name in self._parts:
            return self._parts[name]
        if self.is_plain and name in self.numbered:
            return [c for c in supports if c in self.numbered or not nodes[c].qualitative]
        return [c for c in supports if nodes[c].type in REASONING and not nodes[c].qualitative]

    def holds_tests(self, name: str) -> bool:
        """Whether evidence beneath this node updates a belief, its own or the one just above."""
        return name in self._parts or self._nodes[name].belief is not None

    def _at_or_above(self, found: set[str]) -> set[str]:
        for name in reversed(self._top_down) if found else ():
            if not found.isdisjoint(self._supports[name]):
                found.add(name)
        return found

    def _tests_only(self) -> set[str]:
        """A branch with an open claim in it may be a part that still lacks its belief."""
        nodes = self._nodes
        open_claims = {
            name
            for name, node in nodes.items()
            if node.type in REASONING and not (node.supported_by or node.qualitative)
        }
        tested = self._at_or_above({name for name, node in nodes.items() if node.evidence})
        return tested - self.numbered - self._at_or_above(open_claims)

    def _chain(self, name: str, tests_only: set[str]) -> tuple[str, ...]:
        old, chain = self._nodes[name].predecessor, [name]
        while True:
            node = self._nodes[chain[-1]]
            parts = [child for child in self.counted(chain[-1]) if child not in tests_only]
            if old and (node.belief or (node.type == "strategy" and not node.combine)):
                # As beneath any belief, the rest is the argument for it.
                parts = [child for child in parts if child in self.numbered]
            self._parts[chain[-1]] = parts
            if not node.has_sole_part(len(parts)):
                return tuple(chain)
            sole = self._nodes[parts[0]]
            if parts[0] == old or sole.belief or sole.proof_test:
                return tuple(chain)
            chain += parts

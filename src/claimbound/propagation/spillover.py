"""Where evidence bears on nodes other than its own.

A failure seen in one leg counts in every leg. And tests of a whole change what is known of its parts,
whose own figures are then out of date for any other use.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from claimbound.case.case import Case
from claimbound.case.structure import closure


class Staleness(NamedTuple):
    """A figure cannot be used if one of these solutions saw a failure, or one of these assumptions is false."""

    tested: tuple[str, ...]
    solutions: tuple[str, ...]
    assumptions: tuple[str, ...]
    always: bool


class Spillover:
    def __init__(self, case: Case) -> None:
        self._nodes, self._quantities = case.nodes, case.quantities
        self.taken: dict[str, set[str]] = {}
        """For a belief in a leg, the solutions in other legs whose failures it counts."""
        self.untaken: dict[str, set[str]] = {}
        """The same for a leg that has no belief to count them."""
        legs = [name for name in case.quantities if case.nodes[name].has_legs]
        while [name for name in legs if self._spread_failures(name)]:  # gates may share a leg
            pass
        updated = (name for name in case.structure.branches.chains if self._solutions_of(name))
        self.beneath = {name: self._within([name]) - {name} for name in (*updated, *self.untaken)}
        """The nodes whose figures predate what was seen at each of these."""

    def staleness(self, used: str, user: str, *, set_apart: bool = False) -> Staleness | None:
        """`set_apart` is for a part that `user` puts in series because its children share it."""
        tested = [
            name
            for name, beneath in self.beneath.items()
            if used in beneath and user != name and user not in beneath
        ]
        if not tested:
            return None
        updated = [name for name in tested if self._nodes[name].derived_belief]
        gates = [gate for name in updated for gate in self._between(name, used)]
        # Two sets of tests on one part tie together what is left of the two wholes.
        tied = set_apart and any(
            one not in self.beneath[other] and other not in self.beneath[one]
            for one, other in combinations(updated, 2)
        )
        combines = (self._nodes[gate].combine for gate in gates)
        return Staleness(
            tuple(tested),
            tuple(sorted(set().union(*map(self._solutions_of, tested)))),
            tuple(sorted({c.assuming for c in combines if c and c.assuming})),
            tied or not all(map(self._has_independent_errors, gates)),
        )

    def _solutions_of(self, name: str) -> set[str]:
        foreign = (*self.taken.get(name, ()), *self.untaken.get(name, ()))
        return {*self._quantities[name].evidence, *foreign}

    def _within(self, tops: Iterable[str], *, old_records: bool = True) -> set[str]:
        def parts(name: str) -> Iterable[str]:
            is_followed = old_records or not self._nodes[name].predecessor
            return self._quantities.keys() & self._quantities[name].children if is_followed else ()

        return closure(tops, parts)

    def _between(self, whole: str, part: str) -> Iterator[str]:
        """The nodes of the whole that rest on any of the part. The part too, if some reach into it."""
        inside = self._within([part])
        within = [name for name in self._quantities if name == whole or name in self.beneath[whole]]
        resting = set(inside)
        for name in within:
            if name not in inside and not resting.isdisjoint(self._quantities[name].children):
                resting.add(name)
                yield name
        around = {c for n in resting - inside for c in self._quantities[n].children}
        if around & (inside - {part}):
            yield from (name for name in inside if self._quantities[name].children)

    def _has_independent_errors(self, name: str) -> bool:
        """And a true pfd that is a rising function of its children's, and of nothing else."""
        node, combine = self._nodes[name], self._nodes[name].combine
        if node.predecessor:
            return False
        if node.has_sole_part(len(self._quantities[name].children)):
            return True
        return (
            combine is not None
            and combine.dependence in ("independent", "identical")
            and combine.beta is None
            and not node.has_legs
        )

    def _spread_failures(self, gate: str) -> bool:
        """Whether any leg learnt of a new one."""
        legs = [leg for leg in self._quantities[gate].children if leg in self._quantities]
        seen = self._failures_in(legs)
        news = [(leg, solution) for leg in legs for solution in seen - self._failures_in([leg])]
        for leg, solution in news:
            self._give(leg, solution)
        return bool(news)

    def _failures_in(self, legs: Iterable[str]) -> set[str]:
        within = self._within(legs, old_records=False)
        solutions = set[str]().union(*map(self._solutions_of, within))
        return {s for s in solutions if (e := self._nodes[s].evidence) and np.any(e.failures)}

    def _give(self, name: str, solution: str) -> None:
        node, quantity = self._nodes[name], self._quantities[name]
        evidence = self._nodes[solution].evidence
        assert evidence is not None
        same_thing = node.has_legs or node.has_sole_part(len(quantity.children))
        if node.belief and node.belief.takes_evidence and evidence.unit == quantity.own_unit:
            self.taken.setdefault(name, set()).add(solution)
        elif same_thing and not node.belief:
            for child in self._quantities.keys() & quantity.children:
                self._give(child, solution)
        else:
            self.untaken.setdefault(name, set()).add(solution)

"""A vote whose inputs fail independently, though the assessor may be wrong about all at once.

P is the chance that f = `failing` independent events happen, which rises with each Pᵢ. So claims can be
shared out by that formula, and their doubts add. The envelope then bounds the mean and the mission.

P is also at most the sum, over the sets of f inputs, of their product. By Hölder's inequality the mean
of each product is at most the product of the f-th roots of E[Pᵢ^f].
"""

from collections.abc import Sequence
from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, least
from claimbound.propagation.envelopes.claims import by_claims, by_halves
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import BASE, Grid
from claimbound.propagation.formulas import Vote, criticalities, product, sum_over_sets
from claimbound.propagation.rules.step import VoteStep


@dataclass(eq=False, repr=False)
class IndependentFailures(VoteStep):
    by_envelope = ("mean", "mission")

    @property
    def moments(self) -> list[Numbers]:
        """A bound on each E[Pᵢ^f]. A higher power of a pfd is no more than its square."""
        if self.failing <= 2:
            return self.means if self.failing == 1 else self.squares
        by_envelope = (
            part.expected(lambda pfd: pfd**self.failing) for part in self.envelopes(BASE)
        )
        return list(map(least, self.squares, by_envelope))

    def bound_mean(self) -> Numbers:
        roots = [moment ** (1 / self.failing) for moment in self.moments]
        return least(1.0, sum_over_sets(roots, self.failing))

    def bound_envelope(self, grid: Grid) -> Envelope:
        return claims_in_vote(grid, self.vote(self.inputs), self.envelopes(grid))

    def is_uncertain(self) -> bool:
        return True  # even of known pfds, the envelope gives the exact value and the sum does not

    def shares(self) -> Sequence[float]:
        return criticalities(Vote(self.failing), self.means)


def claims_in_vote(grid: Grid, rule: Vote, parts: Sequence[Envelope]) -> Envelope:
    if rule.failing in (1, len(parts)):
        return by_halves(grid, rule if rule.failing == 1 else product, parts, 1.0)
    return by_claims(grid, rule, parts, 1.0)

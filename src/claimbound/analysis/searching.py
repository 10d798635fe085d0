"""Searches one parameter for the edge at which the targets come to be met."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import compress, takewhile

import numpy as np

from claimbound.analysis.batch import Progress, evaluate_points
from claimbound.analysis.candidates import Lattice, lattice_for
from claimbound.analysis.parameters import Parameter, valid_points
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import DUST, Array
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.diagnostics import CaseError

_MORE_IS_HARDER = {
    "demands",
    "hours",
    "confidence",
    "fault_free",
    "floor",
    "b",
    "p_fix",
    "successes",
}
_LESS_IS_HARDER = {"pfd", "rate", "claim_limit", "beta", "failures", "a", "faults", "p_accident"}
_LESS_IS_HARDER |= {"fix_months", "demands_per_hour", "projects", "interval", "repair", "overhaul"}
_MORE_IS_HARDER |= {"diagnosed", "coverage"}
_POINTS_IN_A_ROUND = 24
_DIPS_SEARCHED = 3
_ROUNDING = 1e-10
# Each value of these needs envelopes of its own, so they are tried one at a time.
_DEAR = {"pfd", "rate", "claim_limit", "beta", "failures", "proof_test"}
_USUAL_ROUNDS = 20
# The decades by which a target that is just met is missed.
_MET = math.log10(1 + DUST)


def has_direction(address: Address) -> bool:
    return address.keys[-1] in _MORE_IS_HARDER | _LESS_IS_HARDER


def _more_is_harder(case: Case, address: Address) -> bool:
    keys = address.keys
    if address.node is None:  # the mission
        return False
    # It is harder to defend a smaller chance that an objection is right, or to excuse more failures.
    is_reversed = "excused" in keys or (
        keys[0] == "confidence" and is_objection(case.nodes[address.node])
    )
    return (keys[-1] in _MORE_IS_HARDER) != is_reversed


def _may_dip(case: Case, address: Address) -> bool:
    """Whether a more demanding value might give a worse bound."""
    beliefs = [node.belief for node in case.nodes.values() if node.belief]
    if address.node is None:  # fixing makes a longer mission's mean rate lower
        return not all(belief.constant_rate for belief in beliefs)
    if address.keys[0] != "belief":
        return False
    # Failures can contradict a stronger claim. They reach it from above, and across legs, too.
    spills = any(node.has_legs or node.derived_belief for node in case.nodes.values())
    bearing = case.nodes if spills else case.quantities[address.node].evidence
    has_failed = any((seen := case.nodes[name].evidence) and seen.failures for name in bearing)
    node = case.nodes[address.node]
    return has_failed or not (isinstance(node.belief, WorstCaseBelief) or node.derived_belief)


class Search:
    def __init__(
        self, case: Case, parameter: Parameter, names: Sequence[str], progress: Progress | None
    ) -> None:
        self._case, self._parameter, self._names, self._progress = case, parameter, names, progress
        self.is_least = _more_is_harder(case, parameter.address)
        self.lattice: Lattice = lattice_for(parameter.kind)
        self.shortfall: dict[int, float] = {}
        """How far each valid index tried is from the targets."""
        self._excesses: dict[int, Array] = {}
        """The decades by which each part of each target is missed."""
        self._met: set[int] = set()
        self._tried: set[int] = set()
        self._rounds = 0

    def run(self) -> int:
        """The least demanding index that meets the targets, or else the one that comes nearest."""
        indices = [*self.lattice.coarse, *self._stated_indices()]
        address = self._parameter.address
        is_dear = address.node is None or not _DEAR.isdisjoint(address.keys)
        if not is_dear:
            self._scan([indices])
        elif _may_dip(self._case, address):
            self._scan([index] for index in self._ranked(indices))
        else:
            self._close_in(self._ranked(indices))
        if is_dear and self._met:
            best = min(self._met) if self.is_least else max(self._met)
            self._interpolate(self._around(best)[0 if self.is_least else -1], best)
        while self._met:
            best = min(self._met) if self.is_least else max(self._met)
            around = self._around(best)
            if not (self._fill(around[0], best) if self.is_least else self._fill(best, around[-1])):
                return best
        nearest = min(self.shortfall.values())
        near = [
            index for index, shortfall in self.shortfall.items() if shortfall <= nearest + _ROUNDING
        ]
        makes_no_difference = len(near) == len(self.shortfall)
        if makes_no_difference and self._parameter.address.keys[-1] == "confidence":
            # With its own doubt removed, what is left to blame is what really holds the figure.
            return max(near) if self.is_least else min(near)
        if makes_no_difference and (as_stated := self._index_as_stated()) in near:
            return as_stated
        return min(near) if self.is_least else max(near)

    def _ranked(self, indices: list[int]) -> list[int]:
        """The valid ones, from the least demanding."""
        return self._valid(indices)[1][:: 1 if self.is_least else -1]

    def _scan(self, rounds: Iterable[list[int]]) -> None:
        """The range, as far as the first that meets the targets, and then its deepest dips."""
        for indices in takewhile(lambda _: not self._met, rounds):
            self._try(indices)
        for dip in self._dips():
            while not self._met.intersection(around := self._around(dip)) and self._fill(
                around[0], around[-1]
            ):
                dip = min(
                    (k for k in self.shortfall if around[0] <= k <= around[-1]),
                    key=self.shortfall.__getitem__,
                )

    def _close_in(self, ranked: list[int]) -> None:
        """Halves the range down to two neighbours among these."""
        self._try([ranked[0], ranked[-1], *{self._index_as_stated()}.intersection(ranked)])
        nearest = self.shortfall[ranked[-1]] + _ROUNDING

        def will_do(index: int) -> bool:
            self._try([index])
            return (
                index in self._met if self._met else self.shortfall.get(index, nearest) <= nearest
            )

        if not will_do(ranked[0]):
            bisect_left(ranked, True, key=will_do)

    def _interpolate(self, missed: int, met: int) -> None:
        """By secants, halving the range whenever they are slow to."""
        recent, widths = [missed, met], [math.inf] * 2
        while abs(met - missed) > 1 and self._excesses.keys() >= {*recent, missed}:
            low, high = sorted((missed, met))
            before, after = (self._excesses[index] for index in recent)
            with np.errstate(all="ignore"):
                roots = recent[1] + (recent[0] - recent[1]) * (after - _MET) / (after - before)
            roots = roots[(self._excesses[missed] > _MET) & (low <= roots) & (roots <= high)]
            index = (low + high) // 2
            if roots.size and (len(widths) < 9 or high - low < widths[-2] / 2):
                index = min(
                    max(round(roots.max() if self.is_least else roots.min()), low + 1), high - 1
                )
            self._try([index])
            missed, met = (missed, index) if index in self._met else (index, met)
            recent, widths = [recent[1], index], [*widths, high - low]

    def _index_as_stated(self) -> int:
        value = self._parameter.address.value_in(self._case)
        is_number = isinstance(value, int | float)
        return self.lattice.index_below(value / self._parameter.scale) if is_number else -1

    def _stated_indices(self) -> list[int]:
        """The numbers of the same node bound what is coherent, and may leave a narrow gap."""
        node = self._case.nodes.get(self._parameter.address.node or "")
        stated = [self._parameter.address.value_in(self._case)]
        if node and isinstance(node.belief, WorstCaseBelief):
            stated += [node.belief.floor, node.belief.stated_fault_free()]
            stated += [number for claim in node.belief.stated_claims for number in claim]
        if node and node.evidence and node.evidence.excused:
            stated += [node.evidence.failures, node.evidence.excused.failures]
        if node and node.proof_test:
            stated += [node.proof_test.interval, node.proof_test.overhaul]
        numbers = [x / self._parameter.scale for x in stated if isinstance(x, int | float)]
        below = [self.lattice.index_below(x) for x in numbers]
        return [min(index + step, self.lattice.coarse[-1]) for index in below for step in (0, 1)]

    def _dips(self) -> list[int]:
        """The deepest local minima among the indices less demanding than any that meets the targets."""
        order = sorted(self.shortfall, reverse=not self.is_least)
        shortfall = [math.inf, *(self.shortfall[index] for index in order), math.inf]
        first_met = next((k for k, index in enumerate(order) if index in self._met), len(order))
        dips = [
            order[k]
            for k in range(first_met)
            if shortfall[k] - _ROUNDING > shortfall[k + 1] <= shortfall[k + 2]
        ]
        return sorted(dips, key=self.shortfall.__getitem__)[:_DIPS_SEARCHED]

    def _around(self, index: int) -> list[int]:
        tried = sorted(self._tried)
        position = tried.index(index)
        return tried[max(position - 1, 0) : position + 2]

    def _fill(self, low: int, high: int) -> bool:
        """Try some indices between these, and say whether any was new."""
        steps = range(1, _POINTS_IN_A_ROUND)
        return self._try(low + (high - low) * step // _POINTS_IN_A_ROUND for step in steps)

    def _valid(self, indices: Iterable[int]) -> tuple[Case, list[int], Array]:
        """Those that make a valid case, in rising order, with such a case and their values."""
        rising = np.array(sorted(set(indices)))
        values = self._parameter.held(np.array([self.lattice.value_at(k) for k in rising.tolist()]))
        template, valid = valid_points(self._case, {self._parameter: values})
        self._tried.update(rising[~valid].tolist())
        return template, rising[valid].tolist(), values[valid]

    def _try(self, indices: Iterable[int]) -> bool:
        if not (new := set(indices) - self._tried):
            return False
        self._tried |= new
        try:
            template, kept, values = self._valid(new)
        except CaseError:
            if not self.shortfall:
                raise
            return True
        outcomes = evaluate_points(
            template, {self._parameter.address: values}, self._names
        ).values()
        shortfalls = np.sum([outcome.shortfall for outcome in outcomes], axis=0)
        self.shortfall.update(zip(kept, shortfalls.tolist(), strict=True))
        excesses = np.array([one for outcome in outcomes for one in outcome.excesses])
        self._excesses.update(zip(kept, excesses.T, strict=True))
        self._met.update(compress(kept, np.all([outcome.met for outcome in outcomes], axis=0)))
        self._rounds += 1
        if self._progress:
            self._progress(self._rounds, max(_USUAL_ROUNDS, self._rounds + 1))
        return True

"""The exact value of a gate whose shared parts are reached only through independent gates."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers
from claimbound.propagation.sharing import Sharing
from claimbound.propagation.steps import Event, Gate, InContext, Step

MAX_PARTS = 20_000
MAX_DIAGRAM_NODES = 500_000
# Every gate gets its own exact value, so the work grows with the square of this.
MAX_HEIGHT = 250


class Variable(NamedTuple):
    """True if any of these parts or defeats occurs."""

    union: tuple[int, ...]
    apart_from: int | None = None
    """A shared assumption on the same node. At worst these are false only when that one is true."""

    def chance(self, given: Sequence[Numbers]) -> Numbers:
        total = sum(given[index] for index in self.union)
        if self.apart_from is not None:
            total = total / np.maximum(1.0 - given[self.apart_from], TINY)
        return np.minimum(1.0, total)


@dataclass(frozen=True)
class Formula:
    """A gate as a binary decision diagram over mutually independent variables."""

    parts: tuple[int, ...]
    """The positions, in the region's `steps`, of those whose figures it needs."""
    defeats: tuple[int, ...]
    """The positions of its defeated gates, whose chances follow those of the parts."""
    variables: tuple[Variable, ...]
    decisions: tuple[tuple[int, int, int], ...]
    """(variable, if true, if false), where 0 and 1 are the constants and n + 2 is decision n."""
    result: int

    def __call__(self, steps: Sequence[Step], chances: Sequence[Numbers]) -> Numbers:
        given = [*chances, *(steps[position].defeated for position in self.defeats)]
        p = [variable.chance(given) for variable in self.variables]
        if all(np.ndim(one) == 0 for one in p):
            p = [float(one) for one in p]  # several times faster than numpy's scalars
        q = [1.0 - one for one in p]
        values: list[Numbers] = [0.0, 1.0]
        for variable, if_true, if_false in self.decisions:
            values.append(p[variable] * values[if_true] + q[variable] * values[if_false])
        # A zero here may be underflow. The other routes to the bound know a true one.
        return np.clip(values[self.result], TINY, 1.0)


@dataclass(frozen=True)
class Region:
    """The steps between a gate and what its children share, and the separate parts below them."""

    top: Gate
    opened: frozenset[Step]
    assuming: int
    """The assumptions that must all hold for the parts to be independent."""
    cut: int
    failed: int

    @cached_property
    def steps(self) -> list[Step]:
        """From the top down, in an order that depends only on the region's shape."""
        steps: list[Step] = [self.top]
        reached = set(steps)
        for step in steps:
            if step in self.opened:
                new = [
                    child
                    for child in step.children
                    if not child.bit & self.cut and child not in reached
                ]
                steps += new
                reached.update(new)
        return steps

    @cached_property
    def exposed(self) -> dict[Step, list[Step]]:
        """For each assumption in context, the steps beneath it that matter even when it is false."""
        holders: dict[Step, list[Step]] = {}
        for step in self.steps:
            if step in self.opened and isinstance(step, InContext):
                for event in step.children[1:]:
                    if not event.bit & self.cut and not event.doubted:
                        holders.setdefault(event, []).append(step)
        exposed = {}
        for event, some in holders.items():
            beneath = reduce(or_, (holder.children[0].beneath for holder in some))
            if beneath := beneath & ~self.cut & ~event.bit:
                exposed[event] = [
                    step
                    for step in self._reached_around(set(some))
                    if (step.bit if step in self.opened else step.bit | step.beneath) & beneath
                ]
        return exposed

    def _reached_around(self, avoided: set[Step]) -> list[Step]:
        pending: list[Step] = [self.top]
        reached = set(pending)
        while pending:
            step = pending.pop()
            if step in self.opened and step not in avoided:
                pending += (child for child in step.children if child not in reached)
                reached.update(step.children)
        return [step for step in self.steps if step in reached]

    @cached_property
    def shape(self) -> tuple[object, ...]:
        """Regions of one shape have one formula."""
        position = {step: index for index, step in enumerate(self.steps)}
        exposed = tuple((position[e], *map(position.get, some)) for e, some in self.exposed.items())
        return exposed, *(
            (
                type(step),
                step.failing if isinstance(step, Gate) else 1,
                step is not self.top and bool(np.count_nonzero(step.defeated)),
                *(
                    position.get(child, -1 - bool(child.bit & self.failed))
                    for child in step.children
                ),
            )
            if step in self.opened
            else isinstance(step, Event)
            for step in self.steps
        )


def find_region(gate: Gate, sharing: Sharing, cut: int, failed: int) -> Region | None:
    """Open up each step that overlaps another, or give None if one of them forbids it."""
    opened: set[Step] = set()
    frontier: set[Step] = set()
    overlapping: list[Step] = [gate]
    assuming = 0
    while overlapping:
        for step in overlapping:
            if not _passes_independence(step) or (step is not gate and step.limit is not None):
                return None
            assuming |= step.assuming if isinstance(step, Gate) else 0
            opened.add(step)
        children = (child for step in overlapping for child in step.children if not child.bit & cut)
        frontier = frontier.union(children) - opened
        shared = sharing.among(frontier, cut, ties=True)
        # Only the topmost open in each round, since that may leave those below them apart.
        overlapping = [
            s
            for s in frontier
            if (sharing.beneath(s, cut) | sharing.tied(s, cut)) & shared and not s.bit & shared
        ]
    # Nothing says that two assumptions on one node are independent of each other.
    uses = Counter(child for step in opened for child in step.children if not child.bit & cut)
    holders = (step for step in opened if isinstance(step, InContext))
    if any(sum(uses[event] > 1 for event in holder.children[1:]) > 1 for holder in holders):
        return None
    return Region(gate, frozenset(opened), assuming, cut, failed)


def _passes_independence(step: Step) -> bool:
    if not isinstance(step, Gate):
        return isinstance(step, InContext)
    return len(step.children) == 1 or (step.dependence == "independent" and step.beta is None)

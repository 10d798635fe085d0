"""Finds the distinct parts beneath a gate, if the case says that they are mutually independent.

Assumptions in context need two cautions. Nothing says that two on one node are independent of each
other. And a part may be bad just when an assumption above it is false, which matters if it is shared.
"""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import Event, Gate, InContext, Part
from claimbound.propagation.sharing import Sharing, open_events


@dataclass(frozen=True)
class Region:
    """The members between a gate and what its children share, and the separate parts below them."""

    top: Gate
    opened: frozenset[Part]
    assuming: Mask
    """The assumptions that must all hold for the parts to be independent."""
    cut: Mask
    failed: Mask

    @cached_property
    def members(self) -> list[Part]:
        """From the top down, in an order that depends only on the region's shape."""
        members: list[Part] = [self.top]
        reached = set(members)
        for part in members:
            if part in self.opened:
                new = [
                    child
                    for child in part.children
                    if not child.itself & self.cut and child not in reached
                ]
                members += new
                reached.update(new)
        return members

    @cached_property
    def position(self) -> dict[Part, int]:
        return {part: index for index, part in enumerate(self.members)}

    @cached_property
    def graph(self) -> dict[Part, list[Part]]:
        """Each member's children among the members."""
        return {
            part: [child for child in part.children if not child.itself & self.cut]
            if part in self.opened
            else []
            for part in self.members
        }

    @cached_property
    def exposed(self) -> dict[Part, list[Part]]:
        """For each assumption in context, the members beneath it that matter even when it is false."""
        holders: dict[Part, list[Part]] = {}
        for part in self.members:
            if part in self.opened and isinstance(part, InContext):
                for event in open_events(part, self.cut):
                    holders.setdefault(event, []).append(part)
        exposed = {}
        for event, some in holders.items():
            if (
                beneath := union(holder.children[0].beneath for holder in some)
                - self.cut
                - event.itself
            ):
                around = self._reached([self.top], avoiding=some)
                below = self._reached(part for part in self.opened if part.itself & beneath)
                exposed[event] = [
                    part
                    for part in self.members
                    if part in around
                    and part not in self.opened
                    and part is not event
                    and not part.is_sure
                    and (part in below or (part.itself | part.beneath) & beneath)
                ]
        return exposed

    def _reached(self, tops: Iterable[Part], avoiding: Container[Part] = ()) -> set[Part]:
        pending = list(tops)
        reached = set(pending)
        while pending:
            part = pending.pop()
            if part in self.opened and part not in avoiding:
                pending += (child for child in part.children if child not in reached)
                reached.update(part.children)
        return reached

    @cached_property
    def shape(self) -> tuple[object, ...]:
        """Regions of one shape have one formula."""
        position = self.position
        exposed = tuple((position[e], *map(position.get, some)) for e, some in self.exposed.items())
        return exposed, *(
            (
                type(part),
                part.failing if isinstance(part, Gate) else 1,
                part is not self.top and bool(np.count_nonzero(part.defeated)),
                *(
                    position.get(child, -1 - bool(child.itself & self.failed))
                    for child in part.children
                ),
            )
            if part in self.opened
            else isinstance(part, Event)
            for part in self.members
        )


def find_region(gate: Gate, sharing: Sharing, cut: Mask, failed: Mask) -> Region | None:
    """Open up each part that overlaps another, or give None if one of them forbids it."""
    reached = sharing.beneath(gate, cut) - cut
    if sharing.tied_within_cut(reached, cut) & reached:
        return None
    opened: set[Part] = set()
    frontier: set[Part] = set()
    overlapping: list[Part] = [gate]
    assuming = NOTHING
    while overlapping:
        for part in overlapping:
            if not _passes_independence(part) or (part is not gate and part.limit is not None):
                return None
            if sharing.adds_doubts(part, cut):
                return None
            assuming |= part.assuming if isinstance(part, Gate) else NOTHING
            opened.add(part)
        children = (
            child for part in overlapping for child in part.children if not child.itself & cut
        )
        frontier = frontier.union(children) - opened
        shared = sharing.among(frontier, cut, ties=True)
        # Only the topmost open in each round, since that may leave those below them apart.
        overlapping = [
            s
            for s in frontier
            if s.beneath and union(sharing.reach(s, cut)) & shared and not s.itself & shared
        ]
    # Nothing says that two assumptions on one node are independent of each other.
    uses = Counter(child for part in opened for child in part.children if not child.itself & cut)
    holders = (part for part in opened if isinstance(part, InContext))
    if any(sum(uses[event] > 1 for event in holder.children[1:]) > 1 for holder in holders):
        return None
    return Region(gate, frozenset(opened), assuming, cut, failed)


def _passes_independence(part: Part) -> bool:
    if not isinstance(part, Gate):
        return isinstance(part, InContext)
    if part.copies > 1 or part.proof_test or part.legs or part.caveat:
        return False
    return len(part.children) == 1 or (part.dependence == "independent" and part.beta is None)

"""Finds the things that the children of a gate have in common.

`cut` is a set of parts whose state is already fixed. Nothing is reached through them.
"""

from collections.abc import Iterable
from typing import NamedTuple

from claimbound.propagation.masks import NOTHING, Mask, union
from claimbound.propagation.parts import InContext, Part, at_or_beneath
from claimbound.propagation.plan import Plan
from claimbound.propagation.recursion import Remembered

# With more shared things than this beneath a gate, trying every route could take exponential time.
FEW_SHARED = 8
_MANY_SHARED = 24


class Reach(NamedTuple):
    beneath: Mask
    """The marked parts beneath a part, down to and including the cut."""
    tied: Mask = NOTHING
    """Parts past the cut that may be bad just when an assumption on this side of it is false."""


_NO_REACH = Reach(NOTHING)


class Sharing:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._reach = plan, Remembered(self._find_reach)
        self._separations = Remembered(self._find_separations)
        self._holders = Remembered(_holders_within)

    def reach(self, part: Part, cut: Mask) -> Reach:
        relevant = part.beneath & cut
        return self._reach((part, relevant)) if relevant else Reach(part.beneath)

    def beneath(self, part: Part, cut: Mask) -> Mask:
        return self.reach(part, cut).beneath

    def tied_within_cut(self, reached: Mask, cut: Mask) -> Mask:
        """Fixing a part does not untie an assumption within it from what it has beneath it there."""
        if not cut or not (events := (reached & self._plan.events) - cut):
            return NOTHING
        fixed = (part for part in self._plan.parts_in(cut) if part.beneath & events)
        return union(
            holder.core.beneath
            for part in fixed
            for holder in self._holders(part)
            if any(event.itself & events for event in holder.events)
        )

    def adds_doubts(self, part: Part, cut: Mask) -> bool:
        """A plain claim may be false just when its support is true, so no formula is exact."""
        is_plain = self._plan.case.is_plain
        return is_plain and isinstance(part, InContext) and bool(open_events(part, cut))

    def among(self, parts: Iterable[Part], cut: Mask, *, ties: bool = False) -> Mask:
        """The parts, not yet cut, that two or more of these reach or are, or are tied to."""
        seen = seen_tied = shared = NOTHING
        for part in parts:
            if (part.itself or part.beneath) and not part.itself & cut:
                beneath, tied = self.reach(part, cut) if part.beneath else _NO_REACH
                reached = part.itself | beneath
                shared |= seen & reached
                tied |= self.tied_within_cut(reached, cut) if ties else NOTHING
                if ties and (tied or seen_tied):
                    shared |= seen_tied & reached | seen & tied
                    seen_tied |= tied
                seen |= reached
        return shared - cut

    def is_simple(self, part: Part, cut: Mask) -> bool:
        return len(self.beneath(part, cut) - cut) <= FEW_SHARED

    def is_tangled(self, part: Part, cut: Mask) -> bool:
        return len(part.beneath) > _MANY_SHARED and not self.is_simple(part, cut)

    def separations(self, gate: Part, cut: Mask, *, ties: bool = False) -> list[Mask]:
        """Sets of parts that, once fixed, leave the children with nothing in common."""
        if not gate.beneath - cut:
            return []
        return list(self._separations((gate, gate.beneath & cut, ties)))

    def _find_separations(self, question: tuple[Part, Mask, bool]) -> list[Mask]:
        gate, cut, ties = question
        if not (shared := self.among(gate.children, cut, ties=ties)):
            return []
        # Every shared part at which some child enters the shared side of the argument.
        options = [shared & self.beneath(gate, cut | shared)]
        if self.is_simple(gate, cut):
            # Or only the topmost ones, until the children are apart.
            fewest = NOTHING
            while shared:
                lower = (self.beneath(part, cut | fewest) for part in self._plan.parts_in(shared))
                fewest |= shared - union(lower)
                shared = self.among(gate.children, cut | fewest, ties=ties)
            options.append(fewest)
        return list(dict.fromkeys(options))

    def _find_reach(self, question: tuple[Part, Mask]) -> Reach:
        part, cut = question
        below = [self.reach(child, cut) for child in part.children if not child.itself & cut]
        beneath = union([*(c.itself for c in part.children), *(reach.beneath for reach in below)])
        if isinstance(part, InContext) and open_events(part, cut):
            return Reach(beneath, part.core.beneath)
        return Reach(beneath, union(reach.tied for reach in below))


def open_events(holder: InContext, cut: Mask) -> list[Part]:
    """Its assumptions that may yet be true or false. One that `assuming` names has been decided."""
    return [event for event in holder.events if not (event.itself & cut or event.doubted)]


def _holders_within(top: Part) -> list[InContext]:
    return [part for part in at_or_beneath(top) if isinstance(part, InContext)]

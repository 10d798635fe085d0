"""Finds the things that the children of a gate have in common.

`cut` is a set of steps whose state is already fixed. Nothing is reached through them.
"""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from claimbound.propagation.plan import Plan
from claimbound.propagation.steps import InContext, Step

# With more shared things than this beneath a gate, trying every route could take exponential time.
FEW_SHARED = 8


class Sharing:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._reached: dict[tuple[Step, int], int] = {}

    def beneath(self, step: Step, cut: int) -> int:
        """The marked steps beneath this one, down to and including the cut."""
        if not step.beneath & cut:
            return step.beneath
        pending = [step]
        while pending:
            current = pending[-1]
            key = (current, current.beneath & cut)
            if key in self._reached:
                pending.pop()
                continue
            reached, waiting = 0, len(pending)
            for child in current.children:
                reached |= child.bit
                if child.bit & cut:
                    continue
                relevant = child.beneath & cut
                known = self._reached.get((child, relevant)) if relevant else child.beneath
                if known is None:
                    pending.append(child)
                else:
                    reached |= known
            if len(pending) == waiting:
                self._reached[key] = reached
        return self._reached[step, step.beneath & cut]

    def tied(self, step: Step, cut: int) -> int:
        """The marked steps that may be bad just when an assumption in this step is false."""
        tied, reached, pending = 0, {step}, [step]
        while pending:
            current = pending.pop()
            children = [child for child in current.children if not child.bit & cut]
            if isinstance(current, InContext) and any(not e.doubted for e in children[1:]):
                tied |= current.children[0].beneath
            else:
                pending += (c for c in children if c.beneath & cut and c not in reached)
                reached.update(children)
        return tied

    def among(self, steps: Iterable[Step], cut: int, *, ties: bool = False) -> int:
        """The steps, not yet cut, that two or more of these reach or are, or are tied to."""
        seen = seen_tied = shared = 0
        for step in steps:
            if not step.bit & cut:
                reached = step.bit | self.beneath(step, cut)
                tied = self.tied(step, cut) if ties else 0
                shared |= (seen | seen_tied) & reached | seen & tied
                seen, seen_tied = seen | reached, seen_tied | tied
        return shared & ~cut

    def is_simple(self, step: Step, cut: int) -> bool:
        return (self.beneath(step, cut) & ~cut).bit_count() <= FEW_SHARED

    def separations(self, gate: Step, cut: int, *, ties: bool = False) -> list[int]:
        """Sets of steps that, once fixed, leave the children with nothing in common."""
        shared = self.among(gate.children, cut, ties=ties) if gate.beneath else 0
        if not shared:
            return []
        # Every shared step at which some child enters the shared part of the argument.
        options = [shared & self.beneath(gate, cut | shared)]
        if self.is_simple(gate, cut):
            # Or only the topmost ones, until the children are apart.
            fewest = 0
            while shared:
                lower = (self.beneath(s, cut | fewest) for s in self._plan.steps_in(shared))
                fewest |= shared & ~reduce(or_, lower)
                shared = self.among(gate.children, cut | fewest, ties=ties)
            options.append(fewest)
        return list(dict.fromkeys(options))

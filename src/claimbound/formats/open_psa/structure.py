"""Decides how much of an argument a fault-tree tool can be trusted to work out for itself."""

from claimbound.propagation.exact.regions import find_region
from claimbound.propagation.masks import NOTHING
from claimbound.propagation.parts import Gate, InContext, Part, Updated, at_or_beneath
from claimbound.propagation.results import Result
from claimbound.propagation.verdicts import Measure


class FaultTree:
    """`opened` members keep their structure. The other `members` are basic events."""

    def __init__(self, result: Result, name: str) -> None:
        self._evaluator = result.evaluator
        self._sharing = self._evaluator.routes.sharing
        self.top = self._evaluator.plan.parts[name]
        self.measure: Measure = "pfd" if self.top.unit == "pfd" else "mission_failure"
        self.members, self.opened = [self.top], set[Part]()
        reached = {self.top}
        for part in self.members:  # the list grows as members are opened
            if self._is_series(part) or self._is_certainly_independent(part):
                self.opened.add(part)
                self.members += [child for child in part.children if child not in reached]
                reached.update(part.children)

    def bound(self, part: Part) -> float:
        figures = (self._evaluator.step if part.unit == "pfd" else self._evaluator.for_mission)(
            part
        )
        # An assumption in context has one chance, whatever the measure.
        return float(figures.mean if part.unit == "pfd" else figures.mission)

    def _is_series(self, part: Part) -> bool:
        if isinstance(part, InContext):
            return True
        return (
            isinstance(part, Gate) and part.failing == 1 and part.beta is None and _is_plain(part)
        )

    def _is_certainly_independent(self, part: Part) -> bool:
        if not isinstance(part, Gate) or part.dependence != "independent" or part.protected:
            return False
        # The tool would multiply averages over time.
        if part.degree or part.doubted or part.beta is not None or not _is_plain(part):
            return False
        separations = self._sharing.separations(part, NOTHING, ties=True)
        if not separations:
            return True
        if any(map(_is_opaque, at_or_beneath(part))):
            return False  # the tool cannot see what such an event shares with the rest
        region = find_region(part, self._sharing, NOTHING, NOTHING)
        if region and any(region.exposed.values()):
            return False  # the tool would take an assumption as independent of what lies beneath it
        if region and all(_is_plain(opened) for opened in region.opened):
            return True
        # Otherwise we put shared things in series. The tool does so only if each fails the gate alone.
        in_series = [self._in_series(child) for child in part.children]
        return any(
            all(
                sum(shared in some for some in in_series) >= part.failing
                for shared in self._evaluator.plan.parts_in(mask)
            )
            for mask in separations
        )

    def _in_series(self, top: Part) -> set[Part]:
        """The members whose failure, in the tree, fails this one."""
        found, pending = {top}, [top]
        while pending:
            part = pending.pop()
            if self._is_series(part):
                pending += (child for child in part.children if child not in found)
                found.update(part.children)
        return found


def failures_needed(opened: Part) -> int:
    return opened.failing if isinstance(opened, Gate) else 1


def _is_opaque(part: Part) -> bool:
    """Whether its bound is no function of whether its children fail."""
    has_legs = isinstance(part, Gate) and part.legs
    return has_legs or isinstance(part, Updated) or part.caveat is not None


def _is_plain(part: Part) -> bool:
    is_hardware = isinstance(part, Gate) and (part.copies > 1 or part.proof_test)
    return part.limit is None and not (part.defeated or is_hardware or _is_opaque(part))

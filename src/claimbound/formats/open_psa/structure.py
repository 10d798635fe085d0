"""Decides how much of an argument a fault-tree tool can be trusted to work out for itself."""

from claimbound.propagation.exact import find_region
from claimbound.propagation.results import Result
from claimbound.propagation.sharing import Sharing
from claimbound.propagation.steps import Gate, InContext, Step
from claimbound.propagation.verdicts import Measure


class FaultTree:
    """`opened` steps keep their structure. The other `steps` are basic events."""

    def __init__(self, result: Result, name: str) -> None:
        self._evaluator = result.evaluator
        self._sharing = Sharing(self._evaluator.plan)
        self.top = self._evaluator.plan.steps[name]
        self.measure: Measure = "pfd" if self.top.unit == "pfd" else "mission_failure"
        self.steps, self.opened = [self.top], set[Step]()
        reached = {self.top}
        for step in self.steps:  # the list grows as steps are opened
            if self._is_series(step) or self._is_certainly_independent(step):
                self.opened.add(step)
                self.steps += [child for child in step.children if child not in reached]
                reached.update(step.children)

    def bound(self, step: Step) -> float:
        [figures] = self._evaluator.figures([step])
        # An assumption in context has one chance, whatever the measure.
        return float(figures.mean if step.unit == "pfd" else figures.mission)

    def _is_series(self, step: Step) -> bool:
        if isinstance(step, InContext):
            return True
        return (
            isinstance(step, Gate) and step.failing == 1 and step.beta is None and _is_plain(step)
        )

    def _is_certainly_independent(self, step: Step) -> bool:
        if not isinstance(step, Gate) or step.dependence != "independent" or step.protected:
            return False
        if step.doubted or step.beta is not None or not _is_plain(step):
            return False
        separations = self._sharing.separations(step, 0, ties=True)
        if not separations:
            return True
        region = find_region(step, self._sharing, 0, 0)
        if region and any(region.exposed.values()):
            return False  # the tool would take an assumption as independent of what lies beneath it
        if region and all(_is_plain(opened) for opened in region.opened):
            return True
        # Otherwise we put shared things in series. The tool does so only if each fails the gate alone.
        in_series = [self._in_series(child) for child in step.children]
        return any(
            all(
                sum(shared in some for some in in_series) >= step.failing
                for shared in self._evaluator.plan.steps_in(mask)
            )
            for mask in separations
        )

    def _in_series(self, top: Step) -> set[Step]:
        """The steps whose failure, in the tree, fails this one."""
        found, pending = {top}, [top]
        while pending:
            step = pending.pop()
            if self._is_series(step):
                pending += (child for child in step.children if child not in found)
                found.update(step.children)
        return found


def _is_plain(step: Step) -> bool:
    return step.limit is None and not step.defeated

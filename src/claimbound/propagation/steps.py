"""The pieces that a case is compiled into. Sets of pieces and of assumptions are bit masks."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Model
from claimbound.case.keys import Dependence
from claimbound.propagation.figures import Calculus


@dataclass(eq=False, slots=True, kw_only=True)
class Step:
    name: str
    unit: Unit
    children: tuple["Step", ...] = ()
    defeated: Numbers = 0.0
    """1 where something that this rests on is defeated."""
    limit: Numbers | None = None
    doubted: int = 0
    """The doubted `assuming` assumptions at or beneath it."""
    bit: int = 0
    """Its own bit, if it can be reached by more than one path."""
    beneath: int = 0
    """The bits of the steps beneath it."""
    height: int = 0
    """The longest path down to a step that has a bit."""
    calculus: Calculus = field(init=False)


@dataclass(frozen=True, slots=True)
class Campaign:
    """The evidence of one solution."""

    name: str
    exposure: Numbers
    failures: Numbers
    assuming: int
    defeated: Numbers


@dataclass(eq=False, slots=True, kw_only=True)
class Leaf(Step):
    """A goal with a belief."""

    model: Model
    campaigns: tuple[Campaign, ...]
    corners: tuple[float, ...] = ()

    def seen(self, false: int) -> Observations:
        """The evidence when these assumptions are false. Failures always count."""
        exposure = failures = 0.0
        for campaign in self.campaigns:
            credited = 0.0 if campaign.assuming & false else 1.0 - campaign.defeated
            failed_demands = campaign.failures if self.unit == "pfd" else 0.0
            exposure = exposure + failed_demands + credited * (campaign.exposure - failed_demands)
            failures = failures + campaign.failures
        return Observations(self.unit, exposure, failures)

    def struck_out(self) -> str:
        """A clause that says why the evidence in all is less than was stated, if it is."""
        defeated = ", ".join(campaign.name for campaign in self.campaigns if campaign.defeated)
        lost = "successes" if self.unit == "pfd" else "hours"
        return f" (the {lost} of {defeated} are struck out by defeat)" if defeated else ""


@dataclass(eq=False, slots=True, kw_only=True)
class Gate(Step):
    """Fails when `failing` of its children do. If it is `protected`, the demands come first."""

    failing: int = 1
    protected: bool = False
    dependence: Dependence = "unknown"
    assuming: int = 0
    beta: Numbers | None = None


@dataclass(eq=False, slots=True, kw_only=True)
class Event(Step):
    """A doubted assumption in context, or a branch with no number: it fails with this chance."""

    chance: Numbers
    assuming: int = 0
    """Its bit among the `assuming` assumptions, if it is one of them too."""


@dataclass(eq=False, slots=True, kw_only=True)
class InContext(Step):
    """Its first child, which fails outright if any of the other children, all events, does."""


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest
        mask ^= lowest

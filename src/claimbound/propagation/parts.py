"""The parts that a case is compiled into: what can fail, and what fails it."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

import numpy as np

from claimbound.bounds.arithmetic import Numbers, Unit, as_plain
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Model
from claimbound.case.keys import Dependence, ProofTest
from claimbound.propagation.masks import NOTHING, Mask, union


@dataclass(frozen=True, slots=True)
class Campaign:
    """The evidence of one solution."""

    name: str
    exposure: Numbers
    failures: Numbers
    assuming: Mask
    defeated: Numbers
    """1 where its successes, or hours, do not count."""
    excused: Numbers = 0.0
    excusing: Mask = NOTHING
    is_foreign: bool = False
    """Whether it belongs to another leg."""

    def failures_when(self, false: Mask) -> Numbers:
        return self.failures if self.excusing & false else self.failures - self.excused


def doubted_in(campaigns: Iterable[Campaign]) -> Mask:
    return union(campaign.assuming | campaign.excusing for campaign in campaigns)


@dataclass(frozen=True, slots=True)
class Caveat:
    """Evidence that a part's figure does not reflect, and so may make it count as failed."""

    campaigns: tuple[Campaign, ...]
    """A failure in any of these does."""
    tested: tuple[str, ...] = ()
    """The nodes above the part that were tested. There are none for a leg that cannot take a failure."""
    assuming: Mask = NOTHING
    always: bool = False

    @property
    def doubted(self) -> Mask:
        return self.assuming | union(campaign.excusing for campaign in self.campaigns)

    def applies(self, false: Mask | None) -> Numbers:
        """1 or 0. While the assumptions are undecided, all may be false."""
        false = self.doubted if false is None else false
        if self.always or self.assuming & false:
            return 1.0
        failures = sum(campaign.failures_when(false) for campaign in self.campaigns)
        return as_plain(np.greater(failures, 0) * 1.0)


@dataclass(eq=False, slots=True, kw_only=True)
class Part:
    name: str
    unit: Unit
    children: tuple["Part", ...] = ()
    defeated: Numbers = 0.0
    """1 where something that this rests on is defeated."""
    caveat: Caveat | None = None
    limit: Numbers | None = None
    mission_length: Numbers | None = None
    constant_rate: bool = True
    """Whether its failures in time are a Poisson process, given the true rate."""
    degree: int = 0
    """About how many proof-tested parts must age together to fail it. It is 0 only if none is beneath."""
    multiplies: bool = False
    """Whether some gate at or beneath it multiplies proof-tested parts."""
    is_sure: bool = False
    """Whether it rests only on bare levels, which hold whatever else is true."""
    doubted: Mask = NOTHING
    """The doubted `assuming` assumptions at or beneath it."""
    itself: Mask = NOTHING
    """The set of this part alone, if it is *marked*: reached by more than one path."""
    beneath: Mask = NOTHING
    """The marked parts beneath it."""
    latent: Mask = NOTHING
    """Those of them that are beneath a proof test, so that their past failures matter."""
    position: int = 0
    """Higher than that of anything beneath it."""
    height: int = 0
    """The longest path down to a marked part."""


@dataclass(eq=False, slots=True, kw_only=True)
class Tested(Part):
    campaigns: tuple[Campaign, ...]

    def seen(self, false: Mask = NOTHING) -> Observations:
        """The evidence when these assumptions are false. Only an excuse strikes a failure out."""
        exposure = failures = 0.0
        for campaign in self.campaigns:
            credited = 0.0 if campaign.assuming & false else 1.0 - campaign.defeated
            counted = campaign.failures_when(false)
            if self.unit == "pfd":
                exposure = exposure + counted + credited * (campaign.exposure - campaign.failures)
            else:
                exposure = exposure + credited * campaign.exposure
            failures = failures + counted
        return Observations(self.unit, exposure, failures)

    def struck_out(self) -> str:
        """A clause that says why the evidence in all is less than was stated, if it is."""
        own = [campaign for campaign in self.campaigns if not campaign.is_foreign]
        defeated = ", ".join(campaign.name for campaign in own if campaign.defeated)
        foreign = ", ".join(campaign.name for campaign in self.campaigns if campaign.is_foreign)
        excused = ", ".join(campaign.name for campaign in self.campaigns if campaign.excused)
        lost = "successes" if self.unit == "pfd" else "hours"
        clauses = [
            f"the {lost} of {defeated} are struck out by defeat" * bool(defeated),
            f"the excused failures of {excused} are struck out" * bool(excused),
            f"only the failures of {foreign} count, as they are from another leg" * bool(foreign),
        ]
        return f" ({'; '.join(filter(None, clauses))})" if any(clauses) else ""


@dataclass(eq=False, slots=True, kw_only=True)
class Leaf(Tested):
    """A goal with a belief of its own."""

    model: Model
    corners: tuple[Numbers, ...] = ()
    """The levels that its belief states."""


@dataclass(eq=False, slots=True, kw_only=True)
class Updated(Tested):
    """A goal whose prior follows from its one child: the gate of its parts, or its predecessor."""

    floor: Numbers
    worse: Numbers | None
    """For a successor, the chance that it is worse than its predecessor."""


@dataclass(eq=False, slots=True, kw_only=True)
class Gate(Part):
    """Fails when `failing` of its children do. If it is `protected`, the demands come first."""

    failing: int = 1
    protected: bool = False
    legs: bool = False
    """Whether its children are arguments about one pfd or rate. Plain claims need no such care."""
    dependence: Dependence = "unknown"
    assuming: Mask = NOTHING
    beta: Numbers | None = None
    copies: int = 1
    """How many channels its one child stands for, if they are `identical`."""
    one_event: Mask = NOTHING
    """The parts beneath it that are not copied."""
    proof_test: ProofTest | None = None
    """If it has one, its one child is the rate at which it fails."""

    @property
    def must_weigh(self) -> bool:
        """Other rules are linear, and may use their children's bounds already weighed."""
        return self.dependence != "unknown" or self.limit is not None or self.caveat is not None


@dataclass(eq=False, slots=True, kw_only=True)
class Event(Part):
    """It fails outright with this chance."""

    chance: Numbers
    is_doubt: bool = False
    """Whether it is a node with a confidence, which acts as an assumption in context. If not, it is a
    branch with no number."""


@dataclass(eq=False, slots=True, kw_only=True)
class InContext(Part):
    """Its first child, which fails outright if any of the other children, all events, does."""

    @property
    def core(self) -> Part:
        return self.children[0]

    @property
    def events(self) -> tuple[Part, ...]:
        return self.children[1:]


def at_or_beneath(top: Part, avoiding: Container[Part] = ()) -> set[Part]:
    reached, pending = {top}, [top]
    while pending:
        new = {child for child in pending.pop().children if child not in avoiding} - reached
        reached |= new
        pending += new
    return reached

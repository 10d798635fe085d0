"""The parts that a case is compiled into: what can fail, and what fails it."""

from dataclasses import dataclass

from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Model
from claimbound.case.keys import Dependence, ProofTest
from claimbound.propagation.masks import NOTHING, Mask


@dataclass(eq=False, slots=True, kw_only=True)
class Part:
    name: str
    unit: Unit
    children: tuple["Part", ...] = ()
    defeated: Numbers = 0.0
    """1 where something that this rests on is defeated."""
    limit: Numbers | None = None
    mission_length: Numbers | None = None
    constant_rate: bool = True
    """Whether its failures in time are a Poisson process, given the true rate."""
    degree: int = 0
    """About how many proof-tested parts must age together to fail it. It is 0 only if none is beneath."""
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


@dataclass(frozen=True, slots=True)
class Campaign:
    """The evidence of one solution."""

    name: str
    exposure: Numbers
    failures: Numbers
    assuming: Mask
    defeated: Numbers


@dataclass(eq=False, slots=True, kw_only=True)
class Leaf(Part):
    """A goal with a belief."""

    model: Model
    campaigns: tuple[Campaign, ...]
    corners: tuple[Numbers, ...] = ()
    """The levels that its belief states."""

    def seen(self, false: Mask = NOTHING) -> Observations:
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
class Gate(Part):
    """Fails when `failing` of its children do. If it is `protected`, the demands come first."""

    failing: int = 1
    protected: bool = False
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
        return self.dependence != "unknown" or self.limit is not None


@dataclass(eq=False, slots=True, kw_only=True)
class Event(Part):
    """A doubted assumption in context, or a branch with no number: it fails with this chance."""

    chance: Numbers


@dataclass(eq=False, slots=True, kw_only=True)
class InContext(Part):
    """Its first child, which fails outright if any of the other children, all events, does."""

    @property
    def core(self) -> Part:
        return self.children[0]

    @property
    def events(self) -> tuple[Part, ...]:
        return self.children[1:]


def at_or_beneath(top: Part) -> set[Part]:
    reached, pending = {top}, [top]
    while pending:
        new = set(pending.pop().children) - reached
        reached |= new
        pending += new
    return reached

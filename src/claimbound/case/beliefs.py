"""What a belief must provide, and the default one: a few claims and the worst prior behind them."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import permutations
from typing import Annotated, Any, ClassVar, Self

from pydantic import Discriminator, Tag, model_validator

from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.bounds.doubt import solve_doubt
from claimbound.bounds.losses import Mean, MissionFailure, Square
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import PriorSet
from claimbound.bounds.solver import solve
from claimbound.case.value_types import (
    Count,
    NotEmpty,
    Pfd,
    PfdOrRate,
    Probability,
    Rate,
    Strict,
    Text,
    or_other_name,
    problem,
)

MAX_CLAIMS = 1000

# Where statements conflict, which in a sweep is an array, and what to tell the user if they do.
Conflict = tuple[Numbers, Callable[[], str]]


class Model(Strict):
    """A way to turn a belief and its evidence into upper bounds, chosen with `model:`.

    A subclass declares its parameters as pydantic fields. In a sweep the parameters and the
    evidence hold numpy arrays, so the methods must broadcast. Taking away successful demands or
    hours must never lower a bound.
    """

    model: Text = ""
    """The name of the model."""

    chosen_prior: ClassVar[bool] = True
    """Whether the figures hold for one prior only. Every figure above it is labelled so."""
    takes_evidence: ClassVar[bool] = True
    constant_rate: ClassVar[bool] = True
    """Whether failures in time are a Poisson process, given the true rate."""

    @property
    @abstractmethod
    def unit(self) -> Unit | None:
        """Whether the belief is about a "pfd" or a "rate". None leaves it to the evidence."""

    @abstractmethod
    def mean(self, seen: Observations) -> Numbers:
        """Bound the posterior mean pfd or rate."""

    def mean_over(self, seen: Observations, length: Numbers) -> Numbers:
        """Bound the mean over a mission of `length`, for a model in which it changes with time."""
        return self.mean(seen)

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        """Bound the chance of a failure in `length` demands or hours.

        What follows from the mean alone is applied anyway, here and in the next two methods.
        """
        return 1.0

    def doubt(self, seen: Observations, level: Numbers) -> Numbers:
        """Bound the chance that the pfd or rate exceeds `level`."""
        return 1.0

    def mean_square(self, seen: Observations) -> Numbers:
        """Bound the posterior mean of the squared pfd."""
        return 1.0

    def working(self, seen: Observations, length: float | None) -> list[tuple[str, float]]:
        """Intermediate figures for `explain`, each with its name."""
        return []

    def default_hours(self) -> Numbers | None:
        """The mission's hours, for a case that states none."""
        return None

    def stated_fault_free(self) -> Numbers:
        """The prior chance of no fault, from which a worst case can be set beside a chosen prior."""
        return 0.0


class TrackRecord(Strict):
    """Stands for the chance (successes + 1)/(projects + 2), after Littlewood and Strigini (1993)."""

    successes: Count
    projects: Count

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.successes > self.projects:
            message = f"has {self.successes} successes in only {self.projects} projects."
            raise problem("number-range", message)
        if self.projects > 1e6:
            raise problem("number-range", "has more than a million projects.")
        return self


def _form_of_chance(given: object) -> str:
    return "(record)" if isinstance(given, Mapping | TrackRecord) else "(number)"


Chance = Annotated[
    Annotated[Probability, Tag("(number)")] | Annotated[TrackRecord, Tag("(record)")],
    Discriminator(_form_of_chance),
]


def chance(stated: Any) -> Numbers:
    """The probability that a number or a track record stands for."""
    if isinstance(stated, TrackRecord):
        return (stated.successes + 1) / (stated.projects + 2)
    return stated


class Level(Strict):
    """Something that may state a `pfd` or a `rate`, but not both."""

    pfd: Annotated[Pfd | None, NotEmpty] = None
    """A probability of failure on demand."""
    rate: Annotated[Rate | None, NotEmpty] = or_other_name("rate")
    """Failures an hour, or with a unit such as 0.002/yr or 120 FIT."""

    @property
    def level(self) -> Numbers:
        return self.rate if self.pfd is None else self.pfd

    @property
    def level_unit(self) -> Unit | None:
        return "pfd" if self.pfd is not None else "rate" if self.rate is not None else None

    @model_validator(mode="after")
    def _check_one_unit(self) -> Self:
        if self.pfd is not None and self.rate is not None:
            raise problem("mixed-units", "gives both a pfd and a rate. Keep one.")
        return self


class Claim(Level):
    """At least `confidence` sure that the pfd or rate is no more than this."""

    confidence: Chance

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.level is None:
            raise problem("missing-key", "needs a pfd or a rate.")
        return self


class WorstCaseBelief(Level, Model):
    """Claims about a pfd or rate. Each figure is the worst over all priors that satisfy them."""

    confidence: Annotated[Chance | None, NotEmpty] = None
    """With `pfd` or `rate`, short for a single claim. The default is 1."""
    claims: tuple[Claim, ...] = ()
    fault_free: Chance = 0.0
    """The chance that the subsystem has no fault at all."""
    floor: PfdOrRate = 0.0
    """If there is a fault, the pfd or rate is at least this."""

    chosen_prior: ClassVar[bool] = False

    @property
    def unit(self) -> Unit | None:
        return self.claims[0].level_unit if self.claims else self.level_unit

    @property
    def stated_claims(self) -> list[tuple[Numbers, Numbers]]:
        """Each (limit, confidence), however it was written."""
        if self.level is not None:
            return [(self.level, 1.0 if self.confidence is None else chance(self.confidence))]
        return [(claim.level, chance(claim.confidence)) for claim in self.claims]

    def stated_fault_free(self) -> Numbers:
        return chance(self.fault_free)

    def priors(self, unit: Unit) -> PriorSet:
        return PriorSet.from_belief(self.stated_claims, self.stated_fault_free(), self.floor, unit)

    def mean(self, seen: Observations) -> Numbers:
        return solve(self.priors(seen.unit), seen, Mean()).bound

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        return solve(self.priors(seen.unit), seen, MissionFailure(length)).bound

    def doubt(self, seen: Observations, level: Numbers) -> Numbers:
        return solve_doubt(self.priors(seen.unit), seen, level).bound

    def mean_square(self, seen: Observations) -> Numbers:
        return solve(self.priors(seen.unit), seen, Square()).bound

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.level is not None and self.claims:
            raise problem(
                "incoherent-belief",
                f"has both `claims` and a bare {self.level_unit}. Move that into `claims`.",
            )
        if self.level is None and self.confidence is not None:
            raise problem("incoherent-belief", "has a confidence, but no pfd or rate beside it.")
        if len(self.claims) > MAX_CLAIMS:
            raise problem("too-large", f"has more than {MAX_CLAIMS} claims.")
        if len({claim.level_unit for claim in self.claims}) > 1:
            raise problem("mixed-units", "mixes claims about a pfd with claims about a rate.")
        for conflicting, message in self.conflicts():
            if conflicting:
                raise problem("incoherent-belief", message())
        return self

    def conflicts(self) -> Iterator[Conflict]:
        fault_free, claims = self.stated_fault_free(), self.stated_claims
        for (strong, sure), (weak, less_sure) in permutations(claims, 2):
            yield (
                (strong < weak) & (less_sure < sure),
                partial(
                    "is {:.12g} sure of {:g} but only {:.12g} sure of the weaker claim {:g}."
                    " Confidence cannot fall as the claim weakens.".format,
                    sure,
                    strong,
                    less_sure,
                    weak,
                ),
            )
        for limit, confidence in claims:
            yield (
                fault_free > confidence,
                partial(
                    "has fault_free {:.12g}, above the confidence {:.12g} in {:g}. A fault-free"
                    " subsystem meets every claim, so lower fault_free or raise that confidence.".format,
                    fault_free,
                    confidence,
                    limit,
                ),
            )
            yield (
                self.floor > limit,
                partial(
                    "has a floor of {:g}, above its claim of {:g}. Lower the floor.".format,
                    self.floor,
                    limit,
                ),
            )

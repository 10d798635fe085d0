"""The other built-in models, and the registry that finds a model by its name."""

from functools import cache
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import model_validator

from claimbound.bounds.arithmetic import Numbers, Unit, complement, over, times
from claimbound.bounds.conjugate import BetaPosterior, GammaPosterior
from claimbound.bounds.fault_fixing import Usage, failures_until_fixed
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Chance, Level, Model, WorstCaseBelief, chance
from claimbound.case.document import keyword
from claimbound.case.growth_beliefs import GrowthBelief, WorstCaseGrowth
from claimbound.case.value_types import (
    Count,
    FewHours,
    Months,
    NotEmpty,
    Positive,
    Probability,
    Rate,
    Real,
    Strict,
    problem,
)
from claimbound.diagnostics import did_you_mean

ENTRY_POINT_GROUP = "claimbound.models"


class BetaBelief(Model):
    """A Beta(a, b) prior on the pfd, optionally mixed with a chance of being fault-free."""

    a: Annotated[Real, Positive]
    b: Annotated[Real, Positive]
    fault_free: Chance = 0.0

    @property
    def unit(self) -> Unit:
        return "pfd"

    def stated_fault_free(self) -> Numbers:
        return chance(self.fault_free)

    def mean(self, seen: Observations) -> Numbers:
        return self._unless_refuted(seen, self._posterior(seen).mean())

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        return self._unless_refuted(seen, self._posterior(seen).mission_failure(length))

    def doubt(self, seen: Observations, level: Numbers) -> Numbers:
        return self._unless_refuted(seen, self._posterior(seen).doubt(level))

    def mean_square(self, seen: Observations) -> Numbers:
        return self._unless_refuted(seen, self._posterior(seen).mean_square())

    def working(self, seen: Observations, length: float | None) -> list[tuple[str, float]]:
        posterior = self._posterior(seen)
        return [
            ("posterior a, which is a + failures", posterior.a),
            ("posterior b, which is b + successes", posterior.b),
            ("posterior chance of a fault", posterior.faulty),
            ("mean pfd, that chance × a/(a + b)", posterior.mean()),
        ]

    def _posterior(self, seen: Observations) -> BetaPosterior:
        fault_free = self.stated_fault_free()
        return BetaPosterior.after(seen, self.a, self.b, fault_free, complement(fault_free))

    def _unless_refuted(self, seen: Observations, bound: Numbers) -> Numbers:
        return np.where((self.stated_fault_free() == 1) & (seen.failures > 0), 1.0, bound)


class GammaBelief(Model):
    """A Gamma(a, b) prior on the rate, with b in hours. a = 1 with b = 0 is the flat prior."""

    a: Annotated[Real, Positive]
    b: FewHours

    @property
    def unit(self) -> Unit:
        return "rate"

    def mean(self, seen: Observations) -> Numbers:
        return GammaPosterior.after(seen, self.a, self.b).mean()

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        return GammaPosterior.after(seen, self.a, self.b).mission_failure(length)

    def doubt(self, seen: Observations, level: Numbers) -> Numbers:
        return GammaPosterior.after(seen, self.a, self.b).doubt(level)

    def working(self, seen: Observations, length: float | None) -> list[tuple[str, float]]:
        posterior = GammaPosterior.after(seen, self.a, self.b)
        return [
            ("posterior a, which is a + failures", posterior.a),
            ("posterior b, which is b + hours", posterior.b),
            ("mean rate, a/b", posterior.mean()),
        ]


class _ReferenceModel(Model):
    """A figure from the evidence alone, in whichever unit that has."""

    added_failures: ClassVar[float]
    added_successes: ClassVar[float]

    @property
    def unit(self) -> None:
        return None

    def mean(self, seen: Observations) -> Numbers:
        return self._posterior(seen).mean()

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        return self._posterior(seen).mission_failure(length)

    def doubt(self, seen: Observations, level: Numbers) -> Numbers:
        return self._posterior(seen).doubt(level)

    def mean_square(self, seen: Observations) -> Numbers:
        posterior = self._posterior(seen)
        return posterior.mean_square() if isinstance(posterior, BetaPosterior) else 1.0

    def working(self, seen: Observations, length: float | None) -> list[tuple[str, float]]:
        a, b = f"failures + {self.added_failures:g}", f"successes + {self.added_successes:g}"
        posterior, on_demand = self._posterior(seen), seen.unit == "pfd"
        return [
            (f"a, which is {a}", posterior.a),
            (f"b, which is {b.removesuffix(' + 0') if on_demand else 'the hours'}", posterior.b),
            ("mean pfd, a/(a + b)" if on_demand else "mean rate, a/b", posterior.mean()),
        ]

    def _posterior(self, seen: Observations) -> BetaPosterior | GammaPosterior:
        if seen.unit == "rate":
            return GammaPosterior.after(seen, self.added_failures, 0.0)
        # With no success at all, the classical limit is 1. A vanishing b gives just that.
        b = np.maximum(seen.survived + self.added_successes, 1e-100)
        return BetaPosterior(seen.failures + self.added_failures, b, 1.0)


class ClassicalBelief(_ReferenceModel):
    """The doubt in a claim is the chance of so few failures at its limit."""

    added_failures: ClassVar[float] = 1.0
    added_successes: ClassVar[float] = 0.0


class JeffreysBelief(_ReferenceModel):
    """A Beta(½, ½) prior on the pfd, or Gamma(½, 0) on the rate."""

    added_failures: ClassVar[float] = 0.5
    added_successes: ClassVar[float] = 0.5


class MeanBelief(Level, Model):
    """Only the mean is known. The other measures are the worst that it allows."""

    chosen_prior: ClassVar[bool] = False
    takes_evidence: ClassVar[bool] = False

    @property
    def unit(self) -> Unit | None:
        return self.level_unit

    def mean(self, seen: Observations) -> Numbers:
        return self.level

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.level is None:
            raise problem("missing-key", "needs a pfd or a rate.")
        return self


class Fleet(Strict):
    """How many units run the software, over time."""

    units: Real = 0.0
    """In service at the start."""
    units_per_month: Real = 0.0
    growth_months: Annotated[Months | None, NotEmpty] = None
    """When growth stops. By default it does not."""
    utilisation: Annotated[Probability, Positive]
    """The share of the time that a unit runs."""
    months: Annotated[Months, Positive]
    """The fleet's life."""

    @property
    def usage(self) -> Usage:
        growth_months = np.inf if self.growth_months is None else self.growth_months
        return Usage(self.units, self.units_per_month, growth_months, self.utilisation)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.usage.hours_by(self.months) <= 0:
            raise problem("number-range", "never runs. Give `units` or `units_per_month`.")
        return self


class FaultFixingBelief(Level, Model):
    """Accidents in a fleet whose faults are fixed once they show (Bishop 2013)."""

    demands_per_hour: Annotated[Rate | None, NotEmpty] = None
    """With `pfd`, takes the place of `rate`."""
    faults: Annotated[Count, Positive]
    """The most dangerous faults that there can be."""
    p_fix: Annotated[Probability, Positive]
    """The chance that a failure leads to a correct fix."""
    p_accident: Probability
    """The chance that a failure leads to an accident."""
    fix_months: Months
    """How long the fleet keeps running while a fix is made."""
    fleet: Fleet
    fault_free: Chance = 0.0

    chosen_prior: ClassVar[bool] = False
    takes_evidence: ClassVar[bool] = False
    constant_rate: ClassVar[bool] = False

    @property
    def unit(self) -> Unit:
        return "rate"

    def default_hours(self) -> Numbers:
        return self.fleet.usage.hours_by(self.fleet.months)

    def mean(self, seen: Observations) -> Numbers:
        """The accident rate at the start. Fixing lowers it only over a span: see `mean_over`."""
        return times(self._accidents_per_failure(), self._failure_rate())

    def mean_over(self, seen: Observations, length: Numbers) -> Numbers:
        # Hours that the fleet never runs cannot dilute its failures.
        hours = np.minimum(length, self.default_hours())
        rate = np.minimum(over(self._failures_until_fixed(), hours), self._failure_rate())
        return times(self._accidents_per_failure(), rate)

    def mission_failure(self, seen: Observations, length: Numbers) -> Numbers:
        """The chance of an accident is at most the number expected, however long the mission."""
        return times(self._accidents_per_failure(), self._failures_until_fixed())

    def working(self, seen: Observations, length: float | None) -> list[tuple[str, float]]:
        hours = min(self.default_hours(), length or np.inf)
        at_once, fixed = self.faults / self.p_fix, self._failures_until_fixed()
        unfixed = self._failure_rate() * hours
        return [
            ("hours of fleet operation", hours),
            ("failures expected with no fixing, rate × hours", unfixed),
            ("failures expected with instant fixing, faults/p_fix", at_once),
            ("k, the factor for the delay in fixing", fixed / at_once),
            ("failures expected with delayed fixing", fixed),
            ("r, the share of failures left by fixing", min(1.0, fixed / unfixed)),
            ("accidents expected", self.mean_over(seen, hours) * hours),
            ("mean accident rate", self.mean_over(seen, hours)),
            ("accident rate at the start, which early users face", self.mean(seen)),
        ]

    def _failure_rate(self) -> Numbers:
        return self.rate if self.pfd is None else times(self.pfd, self.demands_per_hour)

    def _accidents_per_failure(self) -> Numbers:
        return times(self.p_accident, complement(chance(self.fault_free)))

    def _failures_until_fixed(self) -> Numbers:
        with np.errstate(all="ignore"):
            rate = np.asarray(self._failure_rate())
            failures = failures_until_fixed(
                self.fleet.usage, rate, self.faults, self.p_fix, self.fix_months
            )
        # At a vanishing rate the arithmetic overflows, and fixing then gains nothing.
        return np.where(failures > 0, failures, np.inf)[()]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.level is None or (self.pfd is None) != (self.demands_per_hour is None):
            raise problem("missing-key", "needs either `rate`, or `pfd` with `demands_per_hour`.")
        if self._failure_rate() == 0:
            raise problem("number-range", "has a failure rate of 0. Use fault_free for that.")
        return self


BUILT_IN: dict[str, type[Model]] = {
    "worst-case": WorstCaseBelief,
    "beta": BetaBelief,
    "gamma": GammaBelief,
    "classical": ClassicalBelief,
    "jeffreys": JeffreysBelief,
    "mean": MeanBelief,
    "fault-fixing": FaultFixingBelief,
    "growth": GrowthBelief,
    "worst-case-growth": WorstCaseGrowth,
}


def normal_name(typed: str) -> str:
    return keyword(typed).replace("_", "-").replace(" ", "-")


@cache
def model_named(typed: str) -> type[Model]:
    """A built-in model, or one that an installed package declares.

    The name is only ever compared with declared names, so a case cannot choose what is imported.
    """
    name = normal_name(typed)
    if name in BUILT_IN:
        return BUILT_IN[name]
    from importlib.metadata import entry_points

    installed = entry_points(group=ENTRY_POINT_GROUP)
    matches = {entry for entry in installed if keyword(entry.name).replace("_", "-") == name}
    if not matches:
        known = [*BUILT_IN, *sorted(installed.names)]
        raise problem(
            "unknown-model",
            f"names the model '{typed:.60}', but the models installed are {', '.join(known)}."
            + did_you_mean(name, known),
        )
    if len(matches) > 1:
        raise problem("bad-model", f"names the model '{name}', which several packages provide.")
    try:
        model = matches.pop().load()
    except Exception as error:
        raise problem(
            "bad-model", f"names the model '{name}', which fails to load: {error}"
        ) from None
    if not (isinstance(model, type) and issubclass(model, Model)) or model.__abstractmethods__:
        raise problem("bad-model", f"names '{name}', which is not a complete claimbound.Model.")
    return model

"""Beliefs about software whose faults have been fixed as they showed."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from claimbound.bounds.arithmetic import CEILING, Numbers, Unit
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Model
from claimbound.case.time_units import HOURS_IN
from claimbound.case.value_types import (
    Count,
    Hours,
    NotEmpty,
    Positive,
    Real,
    Strict,
    Text,
    one_of,
    or_other_name,
    problem,
)

if TYPE_CHECKING:
    from claimbound.fitting.judging import Judgement

Times = Literal["between", "cumulative"]
MAX_FAILURES = 20_000


class History(Strict):
    """The times between failures, each of which was followed by a fix."""

    unit: Annotated[str, one_of("demands", *HOURS_IN)]
    gaps: Annotated[tuple[Real, ...], Field(max_length=MAX_FAILURES)]
    last_spell: Real = 0.0
    """The time since the last failure."""

    @property
    def scale(self) -> float:
        """The hours, or demands, in its unit."""
        return HOURS_IN.get(self.unit, 1.0)


class GrowthBelief(Model):
    """The most pessimistic of the growth models that have predicted this history acceptably."""

    log: Annotated[Annotated[Text, Field(min_length=1)] | None, NotEmpty] = None
    """A table of the times between failures, or of the times of failure."""
    times: Annotated[Annotated[Times, one_of("between", "cumulative")] | None, NotEmpty] = None
    """Which of those the log holds, if its heading does not say."""
    column: Annotated[Text | None, NotEmpty] = None
    sheet: Annotated[Text | None, NotEmpty] = None
    history: Annotated[History | None, NotEmpty] = None
    """In place of a log."""

    takes_evidence: ClassVar[bool] = False

    @property
    def unit(self) -> Unit | None:
        if self.history is None:
            return None
        return "pfd" if self.history.unit == "demands" else "rate"

    @property
    def judgement(self) -> "Judgement":
        assert self.history is not None
        return _judged(self.history)

    def mean(self, seen: Observations) -> Numbers:
        assert self.history is not None
        rate = self.judgement.rate
        return CEILING[seen.unit] if rate is None else rate / self.history.scale

    def as_history(self) -> dict[str, Any]:
        """The same belief, written without a log."""
        return self.model_dump(include={"model", "history"}, mode="json")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.history is None and self.log is None:
            raise problem("missing-key", "needs a `log` of the times between failures.")
        if self.history and self.model_fields_set & {"log", "times", "column", "sheet"}:
            raise problem("clashing-key", "has a history, and also describes a log. Keep one.")
        return self


class LoggedGrowth(GrowthBelief):
    """The most pessimistic of the growth models that have predicted its log acceptably."""

    sha256: str


@lru_cache(maxsize=256)
def _judged(history: History) -> "Judgement":
    """Once, however many changed copies of the case are made."""
    from claimbound.fitting.judging import judge  # scipy.optimize is slow to import

    return judge(history.gaps, history.last_spell)


class WorstCaseGrowth(Model):
    """Whatever their sizes, N faults that are each fixed when they first show leave at most N/(e·t).

    A fault of rate λ is still there after t with a chance of exp(−λt), and λ·exp(−λt) ≤ 1/(e·t). For
    demands, (1 − p)^t ≤ exp(−pt). This is due to Bishop and Bloomfield (1996).
    """

    faults: Annotated[Count, Positive]
    """The most that there were at the start."""
    hours: Annotated[Annotated[Hours, Positive] | None, NotEmpty] = or_other_name("hours")
    """The use since then."""
    demands: Annotated[Annotated[Count, Positive] | None, NotEmpty] = None

    chosen_prior: ClassVar[bool] = False
    takes_evidence: ClassVar[bool] = False

    @property
    def unit(self) -> Unit:
        return "rate" if self.demands is None else "pfd"

    def mean(self, seen: Observations) -> Numbers:
        use = self.hours if self.demands is None else self.demands
        with np.errstate(over="ignore"):
            return np.divide(self.faults / math.e, use)  # type: ignore[arg-type]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hours is None and self.demands is None:
            raise problem("missing-key", "needs the `hours` or `demands` of use so far.")
        if self.hours is not None and self.demands is not None:
            raise problem("mixed-units", "gives both demands and hours. Keep one.")
        return self

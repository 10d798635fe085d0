"""The keys of a solution's `evidence`."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.case.document import as_list
from claimbound.case.log_reading import Reading
from claimbound.case.value_types import (
    Count,
    Hours,
    Id,
    NotEmpty,
    Strict,
    Text,
    one_of,
    or_other_name,
    problem,
    read_text,
)


class LogColumns(Strict):
    """The headings of a log's columns, where they are not the usual ones."""

    outcome: Text | None = None
    demands: Text | None = None
    hours: Text | None = None
    years: Text | None = None
    """In place of `hours`, for a column in years whose heading names no unit."""
    failures: Text | None = None
    id: Text | None = None
    """Empty text says that the log has no id column."""

    @property
    def time(self) -> str | None:
        return self.hours if self.years is None else self.years

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hours and self.years:
            raise problem("clashing-key", "gives both `hours` and `years`. Keep one.")
        if (self.outcome and any((self.demands, self.time, self.failures))) or (
            self.demands and self.time
        ):
            raise problem(
                "mixed-units", "may name `outcome`, or `failures` with `demands` or `hours`."
            )
        return self


class Expected(Strict):
    """What a log must hold. Any other count is an error."""

    demands: Annotated[Count | None, NotEmpty] = None
    hours: Annotated[Hours | None, NotEmpty] = or_other_name("hours")
    failures: Annotated[Count | None, NotEmpty] = None

    @property
    def exposure(self) -> float | None:
        return self.hours if self.demands is None else self.demands

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.demands is not None and self.hours is not None:
            raise problem("mixed-units", "gives both demands and hours. Keep one.")
        if not self.model_fields_set:
            raise problem("missing-key", "needs demands, hours or failures.")
        return self


def _read_names(given: object) -> tuple[str, ...]:
    names = tuple(read_text(name).strip() for name in as_list(given))
    if given is None or not all(names):
        raise problem("empty-value", "is empty. Name a column, a sheet or a row, or remove it.")
    return names


_NAME = {"type": ["string", "number", "boolean"]}
_Names = Annotated[
    tuple[str, ...],
    BeforeValidator(_read_names),
    WithJsonSchema({"anyOf": [_NAME, {"type": "array", "items": _NAME}]}),
]


class Tally(NamedTuple):
    """What a log holds."""

    unit: Unit
    exposure: float
    failures: int
    rows: int
    path: str
    sha256: str
    column: tuple[str, int]
    """The sheet, and the position of the outcomes or failures."""
    reading: Reading


class Excused(Strict):
    """Failures that are argued away. Their demands count as neither passes nor failures."""

    failures: Count
    assuming: Id
    """If this assumption is false, they count as failures."""


class Evidence(Strict):
    """Results of testing or operation."""

    demands: Annotated[Count | None, NotEmpty] = None
    hours: Annotated[Hours | None, NotEmpty] = or_other_name("hours")
    failures: Annotated[Count | None, NotEmpty] = None
    """Required with `demands` or `hours`, even when it is 0."""
    assuming: Annotated[Id | None, NotEmpty] = None
    """If this assumption is false, the failures count and the successes do not."""
    excused: Annotated[Excused | None, NotEmpty] = None
    log: Annotated[Annotated[Text, Field(min_length=1)] | None, NotEmpty] = None
    """A CSV, TSV, xlsx, xls or ods file to count, in place of the counts above."""
    sheet: Annotated[Text | None, NotEmpty] = None
    columns: LogColumns = LogColumns.model_construct()
    outcomes: dict[Text, Annotated[Literal["pass", "fail"], one_of("pass", "fail")]] = Field(
        default_factory=dict
    )
    """What the log's own words mean."""
    ignore: _Names = ()
    """Columns, sheets and rows of the log that do not bear on the count, such as Retries or row 7."""
    expect: Annotated[Expected | None, NotEmpty] = None

    @property
    def tally(self) -> Tally | None:
        return None

    def as_counts(self) -> dict[str, Any]:
        """The same evidence, written without a log."""
        return self.model_dump(
            include={"demands", "hours", "failures", "assuming", "excused"}, exclude_none=True
        )

    @property
    def unit(self) -> Unit:
        return "rate" if self.demands is None else "pfd"

    @property
    def exposure(self) -> Numbers:
        return self.hours if self.demands is None else self.demands

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = self.model_fields_set
        if self.log is not None:
            if given & {"demands", "hours", "failures"}:
                raise problem("clashing-key", "gives both a log and counts. Keep one.")
            return self
        if given & {"sheet", "columns", "outcomes", "ignore", "expect"}:
            raise problem("missing-key", "describes a log, but has no `log`.")
        if self.demands is not None and self.hours is not None:
            raise problem("mixed-units", "gives both demands and hours. Keep one.")
        if self.demands is None and self.hours is None:
            raise problem("missing-key", "needs demands, hours or a log.")
        if self.failures is None:
            raise problem(
                "missing-key", "needs `failures`. Write `failures: 0` if there were none."
            )
        if self.demands is not None and self.failures > self.demands:
            message = f"has {self.failures} failures in only {self.demands} demands."
            raise problem("number-range", message)
        return self


class CountedLog(Evidence):
    """Evidence whose counts came from its log."""

    counted: Tally

    @property
    def tally(self) -> Tally:
        return self.counted

    @classmethod
    def of(cls, evidence: Evidence, tally: Tally) -> "CountedLog":
        counts = (
            {"demands": int(tally.exposure)} if tally.unit == "pfd" else {"hours": tally.exposure}
        )
        return cls.model_construct(
            **{**dict(evidence), **counts, "failures": tally.failures, "counted": tally}
        )

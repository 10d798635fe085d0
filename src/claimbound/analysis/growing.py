"""Answers "how reliable is it now?" from a log of failures that were each fixed."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from claimbound.analysis.floors import CLASSICAL_CONFIDENCE
from claimbound.case.growth_beliefs import Times
from claimbound.case.keys import FORMAT
from claimbound.diagnostics import Diagnostic, refusal
from claimbound.propagation.results import finite

if TYPE_CHECKING:
    from claimbound.fitting.judging import Judgement, Prediction


@dataclass(frozen=True)
class Growth:
    unit: str | None
    """None if the log names none."""
    gaps: tuple[float, ...]
    last_spell: float
    judgement: "Judgement"
    diagnostics: tuple[Diagnostic, ...] = ()
    digests: Mapping[str, str] = field(default_factory=dict)

    @property
    def models(self) -> Mapping[str, "Prediction"]:
        return self.judgement.models

    @property
    def chosen(self) -> str | None:
        return self.judgement.chosen

    @property
    def rate(self) -> float | None:
        """What a growth belief would take. None is no credit."""
        return self.judgement.rate

    @property
    def length(self) -> float:
        return math.fsum(self.gaps) + self.last_spell

    @property
    def spell_limit(self) -> float | None:
        """The classical limit on the rate, from the last spell alone."""
        spell = self.last_spell
        return finite(-math.log1p(-CLASSICAL_CONFIDENCE) / spell) if spell else None

    def to_dict(self) -> dict[str, Any]:
        judgement = self.judgement
        return {
            "format": FORMAT,
            "unit": self.unit,
            "failures": len(self.gaps),
            "length": self.length,
            "last_spell": self.last_spell,
            "last_spell_limit": self.spell_limit,
            "growth": judgement.shows_growth,
            "laplace": judgement.laplace,
            "models": {name: _model_json(model) for name, model in self.models.items()},
            "chosen": self.chosen,
            "rate": self.rate,
            "reason": judgement.why_no_credit,
            "diagnostics": [diagnostic.to_dict() for diagnostic in self.diagnostics],
        }


def _model_json(model: "Prediction") -> dict[str, Any]:
    record = model.record
    return {
        "mttf": finite(model.mttf),
        "rate": finite(model.rate),
        "parameters": model.parameters,
        "note": model.note or None,
        "log_prequential_likelihood": finite(record.log_likelihood) if record else None,
        "bias": record.bias if record else None,
        "acceptable": not model.objection,
        "objection": model.objection or None,
    }


def growth(
    log: str | PathLike[str],
    *,
    first: int | None = None,
    times: Times | None = None,
    column: str | None = None,
    sheet: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Growth:
    """Fit and judge the growth models. With `first`, predict from the moment of that failure."""
    from claimbound.fitting.judging import judge  # both are slow to import
    from claimbound.formats.logs.histories import read_history

    if times not in (None, *get_args(Times)):
        raise refusal("bad-option", "this must be between or cumulative.", file="--times")
    read = read_history(Path(log), times, column, sheet)
    gaps, spell = read.gaps, read.last_spell
    if first is not None:
        if not 1 <= first <= len(gaps):
            message = f"this is {first}, but the log's failures are numbered 1 to {len(gaps)}."
            raise refusal("bad-option", message, file="--first")
        gaps, spell = gaps[:first], 0.0
    warnings, digests = (*read.warnings, *read.doubts), {str(log): read.sha256}
    return Growth(read.unit, gaps, spell, judge(gaps, spell, progress), warnings, digests)

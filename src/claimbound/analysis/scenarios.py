"""Named sets of changes, evaluated side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from claimbound.analysis.changes import change
from claimbound.case.case import Case
from claimbound.case.document import Place
from claimbound.diagnostics import CaseError, Diagnostic, refusal
from claimbound.formats.native.scenarios import read_scenarios
from claimbound.formats.yaml_text.lookalikes import is_path
from claimbound.propagation.results import Result, evaluate

Scenarios = Mapping[str, Mapping[str, Any]] | str | PathLike[str]


@dataclass(frozen=True)
class WhatIf:
    baseline: Result
    scenarios: Mapping[str, Result]
    changes: Mapping[str, Mapping[str, Any]]
    digests: Mapping[str, str]
    """The SHA-256 of the scenarios file, if there was one."""
    _file_warnings: tuple[Diagnostic, ...] = ()

    def flips(self, scenario: str) -> list[str]:
        """The nodes whose verdict differs from the baseline's."""
        result = self.scenarios[scenario]
        names = dict.fromkeys(self.baseline.targeted + result.targeted)
        return [name for name in names if result[name].verdict != self.baseline[name].verdict]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The baseline's warnings, those about the scenarios file, and those that each scenario adds."""
        return [*self.baseline.diagnostics, *self._file_warnings] + [
            _within(name, found)
            for name, result in self.scenarios.items()
            for found in result.diagnostics
            if found not in self.baseline.diagnostics
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "baseline": self.baseline.to_dict(),
            "scenarios": {
                name: r.to_dict() | {"flips": self.flips(name)}
                for name, r in self.scenarios.items()
            },
        }


def what_if(case: Case, scenarios: Scenarios) -> WhatIf:
    """Evaluate each scenario, given as {name: {PATH: value}} or as a file that holds that."""
    named, digests, warnings = (
        (scenarios, {}, []) if isinstance(scenarios, Mapping) else read_scenarios(scenarios)
    )
    results, errors = {}, []
    for name, changes in named.items():
        try:
            if not isinstance(changes, Mapping):
                place: Place = getattr(named, "places", {}).get(name, Place())
                message = "it must map each PATH to a value, as in A1.confidence: 0.9."
                raise refusal("wrong-shape", message, file=place.file, line=place.line)
            _check_not_nested(changes)
            results[name] = evaluate(change(case, changes))
        except CaseError as error:
            errors += [
                _within(name, found) for found in error.diagnostics if found.severity == "error"
            ]
    if errors:
        raise CaseError([*errors, *warnings])
    return WhatIf(evaluate(case), results, named, digests, tuple(warnings))


def _check_not_nested(changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        if isinstance(value, Mapping) and not is_path(key) and any(is_path(str(k)) for k in value):
            place = getattr(changes, "places", {}).get(key, Place())
            message = f"'{key:.80}' looks like another scenario. Indent it as the other names are."
            raise refusal("unknown-path", message, file=place.file, line=place.line)


def _within(scenario: str, found: Diagnostic) -> Diagnostic:
    return replace(found, message=f"in the scenario '{scenario}', {found.message}")

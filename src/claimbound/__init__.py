"""Worst-case Bayesian bounds for GSN and CAE safety cases.

The names exported here are the public interface. Everything in the submodules may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from claimbound.analysis.changes import change
from claimbound.analysis.differences import diff
from claimbound.analysis.scenarios import what_if
from claimbound.analysis.sensitivities import sensitivity
from claimbound.analysis.solving import solve
from claimbound.analysis.sweeps import sweep
from claimbound.bounds.functions import (
    worst_case_doubt,
    worst_case_mission_failure,
    worst_case_pfd,
    worst_case_rate,
)
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import WorstCase
from claimbound.case.beliefs import Model
from claimbound.case.case import Case
from claimbound.diagnostics import CaseError, Diagnostic
from claimbound.formats.loading import from_dict, from_graph, load
from claimbound.propagation.results import NodeResult, Result, evaluate
from claimbound.render.saving import save
from claimbound.version import __version__ as __version__

if TYPE_CHECKING:
    from claimbound.render.conversion import convert
    from claimbound.render.diagram.drawing import draw
    from claimbound.render.explanation import explain
    from claimbound.render.report.writing import report

__all__ = [
    "Case",
    "CaseError",
    "Diagnostic",
    "Model",
    "NodeResult",
    "Observations",
    "Result",
    "WorstCase",
    "change",
    "convert",
    "diff",
    "draw",
    "evaluate",
    "explain",
    "from_dict",
    "from_graph",
    "load",
    "report",
    "save",
    "sensitivity",
    "solve",
    "sweep",
    "what_if",
    "worst_case_doubt",
    "worst_case_mission_failure",
    "worst_case_pfd",
    "worst_case_rate",
]

# Imported on first use, to keep start-up short.
_LAZY = {
    "convert": "render.conversion",
    "draw": "render.diagram.drawing",
    "explain": "render.explanation",
    "report": "render.report.writing",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'claimbound' has no attribute '{name}'")
    return getattr(import_module(f"claimbound.{_LAZY[name]}"), name)

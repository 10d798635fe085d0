"""Worst-case Bayesian bounds for GSN and CAE safety cases.

The names exported here are the public interface. Everything in the submodules may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from claimbound.version import __version__ as __version__

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "change": "analysis.changes",
    "cut_sets": "analysis.cuts.listing",
    "diff": "analysis.differences",
    "growth": "analysis.growing",
    "plan": "analysis.planning.plans",
    "what_if": "analysis.scenarios",
    "sensitivity": "analysis.sensitivities",
    "solve": "analysis.solving",
    "sweep": "analysis.sweeps",
    "worst_case_doubt": "bounds.functions",
    "worst_case_mission_failure": "bounds.functions",
    "worst_case_pfd": "bounds.functions",
    "worst_case_rate": "bounds.functions",
    "Observations": "bounds.observations",
    "WorstCase": "bounds.priors",
    "Model": "case.beliefs",
    "Case": "case.case",
    "certify": "certificates.certifying",
    "verify": "certificates.certifying",
    "CaseError": "diagnostics",
    "Diagnostic": "diagnostics",
    "from_dict": "formats.loading",
    "from_graph": "formats.loading",
    "load": "formats.loading",
    "NodeResult": "propagation.results",
    "Result": "propagation.results",
    "evaluate": "propagation.results",
    "convert": "render.conversion",
    "draw": "render.diagram.drawing",
    "explain": "render.wording.explanation",
    "report": "render.report.writing",
    "save": "render.plots.saving",
}

if TYPE_CHECKING:
    from claimbound.analysis.changes import change as change
    from claimbound.analysis.cuts.listing import cut_sets as cut_sets
    from claimbound.analysis.differences import diff as diff
    from claimbound.analysis.growing import growth as growth
    from claimbound.analysis.planning.plans import plan as plan
    from claimbound.analysis.scenarios import what_if as what_if
    from claimbound.analysis.sensitivities import sensitivity as sensitivity
    from claimbound.analysis.solving import solve as solve
    from claimbound.analysis.sweeps import sweep as sweep
    from claimbound.bounds.functions import worst_case_doubt as worst_case_doubt
    from claimbound.bounds.functions import worst_case_mission_failure as worst_case_mission_failure
    from claimbound.bounds.functions import worst_case_pfd as worst_case_pfd
    from claimbound.bounds.functions import worst_case_rate as worst_case_rate
    from claimbound.bounds.observations import Observations as Observations
    from claimbound.bounds.priors import WorstCase as WorstCase
    from claimbound.case.beliefs import Model as Model
    from claimbound.case.case import Case as Case
    from claimbound.certificates.certifying import certify as certify
    from claimbound.certificates.certifying import verify as verify
    from claimbound.diagnostics import CaseError as CaseError
    from claimbound.diagnostics import Diagnostic as Diagnostic
    from claimbound.formats.loading import from_dict as from_dict
    from claimbound.formats.loading import from_graph as from_graph
    from claimbound.formats.loading import load as load
    from claimbound.propagation.results import NodeResult as NodeResult
    from claimbound.propagation.results import Result as Result
    from claimbound.propagation.results import evaluate as evaluate
    from claimbound.render.conversion import convert as convert
    from claimbound.render.diagram.drawing import draw as draw
    from claimbound.render.plots.saving import save as save
    from claimbound.render.report.writing import report as report
    from claimbound.render.wording.explanation import explain as explain
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'claimbound' has no attribute '{name}'")
        globals()[name] = getattr(import_module(f"claimbound.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__

"""Chooses the plot for an answer."""

from collections.abc import Mapping

from claimbound.analysis.batch import Progress
from claimbound.analysis.growing import Growth
from claimbound.analysis.planning.cost_curves import cost_curve
from claimbound.analysis.planning.plans import Plan
from claimbound.analysis.sensitivities import Sensitivity
from claimbound.analysis.sweeps import Sweep
from claimbound.render.plots import canvas, growth, plan_costs, sweep, tornado

Answer = Sweep | Sensitivity | Growth | Plan


def plotted(answer: Answer, kind: str, progress: Progress | None) -> bytes:
    with canvas.styled():
        if isinstance(answer, Growth):
            return canvas.saved(growth.growth_figure(answer), kind)
        if isinstance(answer, Plan):
            return canvas.saved(plan_costs.cost_figure(answer, cost_curve(answer, progress)), kind)
        if isinstance(answer, Sweep):
            return canvas.saved(sweep.sweep_figure(answer), kind)
        return canvas.saved(tornado.tornado_figure(answer), kind)


def files_read(answer: Answer) -> Mapping[str, str]:
    return answer.digests if isinstance(answer, Growth) else answer.baseline.case.source.digests

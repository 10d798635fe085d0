"""The working for a goal that has a belief."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import pairwise

from claimbound.analysis.floors import CLASSICAL_CONFIDENCE
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.growth_beliefs import GrowthBelief, WorstCaseGrowth
from claimbound.case.shown_units import USUAL_UNITS, Units
from claimbound.propagation.derivation import Derivation, PriorPoint
from claimbound.propagation.parts import Campaign, Leaf, Tested
from claimbound.propagation.results import Prior
from claimbound.propagation.verdicts import Measure
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.growth_working import BEFORE_THE_HISTORY, growth_working
from claimbound.render.wording.log_working import log_working
from claimbound.render.wording.phrases import MEASURE_NAMES, working_figures
from claimbound.render.wording.rounding import approximate, bound, counted, power, stated
from claimbound.render.wording.unit_words import exposure

_MAX_POINTS = 10


def belief_working(derivation: Derivation, leaf: Leaf) -> Iterator[Block]:
    case, seen = derivation.result.case, leaf.seen()
    said = "; ".join(phrases.belief(case.nodes[leaf.name], leaf.unit, _units(derivation)))
    yield Heading("Belief and evidence", 2)
    yield Paragraph(
        f"Before the evidence: {said}." if leaf.model.takes_evidence else f"Stated: {said}."
    )
    yield from evidence_working(derivation, leaf)
    if not leaf.campaigns and leaf.model.takes_evidence:
        yield Paragraph("There is no test evidence.")
    if isinstance(leaf.model, WorstCaseBelief):
        yield from _worst_priors(derivation, leaf, seen)
    elif isinstance(leaf.model, GrowthBelief):
        yield from growth_working(derivation, leaf.model)
    else:
        yield from _other_model(derivation, leaf, seen)
    yield from belief_warnings(derivation)


def evidence_working(derivation: Derivation, part: Tested) -> Iterator[Block]:
    if part.campaigns:
        yield Bullets([_campaign(derivation, campaign) for campaign in part.campaigns])
    if len(part.campaigns) > 1 or part.struck_out():
        yield Paragraph(f"In all: {observed(derivation, part.seen())}{part.struck_out()}.")
    for campaign in part.campaigns:
        yield from log_working(campaign.name, derivation.result.case.nodes[campaign.name])


def observed(derivation: Derivation, seen: Observations) -> str:
    tested = exposure(seen.exposure, seen.unit, _units(derivation))
    return f"{counted(seen.failures, 'failure')} in {tested}"


def _units(derivation: Derivation) -> Units:
    """The working calls a demand what the case does, but keeps its rates in hours."""
    return derivation.result.case.units.model_copy(update={"rate": USUAL_UNITS.rate})


def belief_warnings(derivation: Derivation) -> Iterator[Block]:
    for found in derivation.result.diagnostics:
        if found.node == derivation.name and found.code in (
            "contradicted-belief",
            "doubtful-claim",
            "no-useful-bound",
        ):
            yield Paragraph(
                f"Warning: {phrases.message(derivation.result.case, found)}", strong=True
            )


def _campaign(derivation: Derivation, campaign: Campaign) -> str:
    node = derivation.result.case.nodes[campaign.name]
    said = f"{campaign.name}: {phrases.evidence(node, _units(derivation))}."
    if campaign.is_foreign:
        return (
            f"{said} It is from another leg about the same thing, so its failures count here too."
        )
    return said + " It is defeated, so only its failures count." * node.defeated


def _worst_priors(derivation: Derivation, leaf: Leaf, seen: Observations) -> Iterator[Block]:
    priors, bounds = derivation.result[leaf.name].worst_priors, derivation.before_limit()
    points = {value for prior in priors.values() for value, _ in prior}
    if len(points) == 1:
        yield Paragraph(
            f"The worst prior puts all its mass at {approximate(points.pop(), 7)},"
            f" which gives {working_figures(bounds)}."
        )
        priors = {}
    if priors:
        yield Heading("Worst priors", 2)
        yield how_to_check(seen)
    for measure, prior in priors.items():
        yield Paragraph(
            f"For the {MEASURE_NAMES[measure]}, which is at most {bound(bounds[measure], 6)}:"
        )
        yield prior_table(derivation, measure, prior, seen)
    if seen.survived:
        yield Paragraph(
            "For comparison, the evidence alone gives a classical upper confidence bound of"
            f" {bound(float(seen.classical_bound(CLASSICAL_CONFIDENCE)))} at {CLASSICAL_CONFIDENCE:.0%}."
            f" That is a limit on the {leaf.unit}, not a mean, and is not carried up the argument."
        )


def how_to_check(seen: Observations) -> Block:
    n = seen.survived
    likelihood = power("(1 − x)", n) if seen.unit == "pfd" else f"exp(−{stated(n)}·x)"
    likelihood = f"{power('x', seen.failures)}·{likelihood}" if seen.failures else likelihood
    weigh = (
        f"weigh each mass by the likelihood {likelihood}, shown here relative to its largest"
        " value, scale the weights to sum to 1, and average the last column"
        if seen.exposure or seen.failures
        else "average the last column over the masses"
    )
    return Paragraph(f"Each measure has its own worst prior. To check one, {weigh}.")


def prior_table(
    derivation: Derivation, measure: Measure, prior: Prior, seen: Observations
) -> Table:
    loss, level = "x", derivation.level
    if measure == "mission_failure":
        length = derivation.core.mission_length or 0
        loss = (
            power("1 − (1 − x)", length) if seen.unit == "pfd" else f"1 − exp(−{stated(length)}·x)"
        )
    elif measure == "doubt":
        loss = f"1 if x > {stated(level or 0)}"

    def place(point: PriorPoint) -> str:
        just_above = measure == "doubt" and point.loss and _is_near(point.value, level)
        return "just above " * bool(just_above) + approximate(_snapped(point.value, level), 7)

    rows = []
    for run in _runs(derivation.prior_points(measure, prior, seen)):
        mass, posterior = sum(p.mass for p in run), sum(p.posterior for p in run)
        likelihood = sum(p.mass * p.likelihood for p in run) / mass
        mean = sum(p.posterior / posterior * p.loss for p in run if p.posterior) or run[0].loss
        where = place(run[0])
        if len(run) > 1:
            where += f" to {place(run[-1])} (averages of {len(run)})"
        rows.append(
            (where, approximate(mass, 12), *map(approximate, (likelihood, posterior, mean)))
        )
    return Table((f"{seen.unit} x", "Prior mass", "Likelihood", "Posterior", loss), rows)


def _runs(points: Sequence[PriorPoint]) -> list[Sequence[PriorPoint]]:
    """A prior from an envelope may have hundreds of points. The heaviest stand alone."""
    if len(points) <= _MAX_POINTS:
        return [[point] for point in points]
    heaviest = nlargest(_MAX_POINTS // 3, range(len(points)), key=lambda k: points[k].mass)
    cuts = sorted({0, len(points), *heaviest, *(k + 1 for k in heaviest)})
    return [points[start:end] for start, end in pairwise(cuts)]


def _is_near(value: float, level: float | None) -> bool:
    return level is not None and level <= value <= level * (1 + 1e-12) + 1e-320


def _snapped(value: float, level: float | None) -> float:
    return level if level is not None and _is_near(value, level) else value


def _other_model(derivation: Derivation, leaf: Leaf, seen: Observations) -> Iterator[Block]:
    model = leaf.model
    yield Heading(f"The {model.model} model", 2)
    if summary := (type(model).__doc__ or "").strip().split("\n")[0]:
        yield Paragraph(summary)
    if working := model.working(seen, leaf.mission_length):
        yield Table(("Quantity", "Value"), [(name, approximate(float(x))) for name, x in working])
    yield Paragraph(f"It gives {working_figures(derivation.before_limit())}.")
    if isinstance(model, WorstCaseGrowth):
        yield Paragraph(BEFORE_THE_HISTORY)
    if not model.chosen_prior:
        return
    worst = derivation.worst_case_beside_chosen_prior()
    comparison = (
        f"Over every prior with the same chance of being fault-free, the worst case is {working_figures(worst)}."
        if worst
        else "Without that prior, the belief and evidence allow no useful worst case."
    )
    yield Paragraph(f"This rests on a chosen prior. {comparison}")

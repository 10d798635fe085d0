"""The working for a goal that has a belief."""

from collections.abc import Iterator

from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.propagation.derivation import Derivation
from claimbound.propagation.parts import Leaf
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.log_working import log_working
from claimbound.render.wording.phrases import EXPOSURE, MEASURE_NAMES, working_figures
from claimbound.render.wording.rounding import approximate, bound, counted, stated

CLASSICAL_CONFIDENCE = 0.99


def belief_working(derivation: Derivation, leaf: Leaf) -> Iterator[Block]:
    case, seen = derivation.result.case, leaf.seen()
    yield Heading("Belief and evidence", 2)
    yield Paragraph(
        f"Before the evidence: {'; '.join(phrases.belief(case.nodes[leaf.name], leaf.unit))}."
    )
    if leaf.campaigns:
        yield Bullets([_campaign(derivation, campaign.name) for campaign in leaf.campaigns])
    if len(leaf.campaigns) > 1 or any(campaign.defeated for campaign in leaf.campaigns):
        exposure = counted(seen.exposure, EXPOSURE[leaf.unit])
        yield Paragraph(
            f"In all: {counted(seen.failures, 'failure')} in {exposure}{leaf.struck_out()}."
        )
    elif not leaf.campaigns and leaf.model.takes_evidence:
        yield Paragraph("There is no test evidence.")

    for campaign in leaf.campaigns:
        yield from log_working(campaign.name, case.nodes[campaign.name])
    if isinstance(leaf.model, WorstCaseBelief):
        yield from _worst_priors(derivation, leaf, seen)
    else:
        yield from _other_model(derivation, leaf, seen)
    for found in derivation.result.diagnostics:
        if found.node == leaf.name and found.code in (
            "contradicted-belief",
            "doubtful-claim",
            "no-useful-bound",
        ):
            yield Paragraph(f"Warning: {found.message}", strong=True)


def _campaign(derivation: Derivation, name: str) -> str:
    node = derivation.result.case.nodes[name]
    defeated = " It is defeated, so only its failures count." if node.defeated else ""
    return f"{name}: {phrases.evidence(node)}.{defeated}"


def _worst_priors(derivation: Derivation, leaf: Leaf, seen: Observations) -> Iterator[Block]:
    priors, bounds = derivation.result[leaf.name].worst_priors, derivation.before_limit()
    n, r = stated(seen.survived), stated(seen.failures)
    likelihood = f"(1 − x)^{n}" if leaf.unit == "pfd" else f"exp(−{n}·x)"
    likelihood = f"x^{r}·{likelihood}" if seen.failures else likelihood
    points = {value for prior in priors.values() for value, _ in prior}
    if len(points) == 1:
        yield Paragraph(
            f"The worst prior puts all its mass at {approximate(points.pop(), 7)},"
            f" which gives {working_figures(bounds)}."
        )
        priors = {}
    if priors:
        yield Heading("Worst priors", 2)
        weigh = (
            f"weigh each mass by the likelihood {likelihood}, shown here relative to its largest"
            " value, scale the weights to sum to 1, and average the last column"
            if leaf.campaigns
            else "average the last column over the masses"
        )
        yield Paragraph(f"Each measure has its own worst prior. To check one, {weigh}.")
    for measure, prior in priors.items():
        loss = "x"
        if measure == "mission_failure":
            length = stated(leaf.mission_length or 0)
            loss = f"1 − (1 − x)^{length}" if leaf.unit == "pfd" else f"1 − exp(−{length}·x)"
        elif measure == "doubt":
            loss = f"1 if x > {stated(derivation.level or 0)}"
        rows = [
            (
                (
                    "just above "
                    if measure == "doubt" and point.loss and _is_near(point.value, derivation.level)
                    else ""
                )
                + approximate(_snapped(point.value, derivation.level), 7),
                approximate(point.mass, 12),
                *map(approximate, (point.likelihood, point.posterior, point.loss)),
            )
            for point in derivation.prior_points(measure, prior)
        ]
        yield Paragraph(
            f"For the {MEASURE_NAMES[measure]}, which is at most {bound(bounds[measure], 6)}:"
        )
        yield Table((f"{leaf.unit} x", "Prior mass", "Likelihood", "Posterior", loss), rows)
    if seen.survived:
        yield Paragraph(
            "For comparison, the evidence alone gives a classical upper confidence bound of"
            f" {bound(float(seen.classical_bound(CLASSICAL_CONFIDENCE)))} at {CLASSICAL_CONFIDENCE:.0%}."
            f" That is a limit on the {leaf.unit}, not a mean, and is not carried up the argument."
        )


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
    if not model.chosen_prior:
        return
    worst = derivation.worst_case_beside_chosen_prior()
    comparison = (
        f"Over every prior with the same chance of being fault-free, the worst case is {working_figures(worst)}."
        if worst
        else "Without that prior, the belief and evidence allow no useful worst case."
    )
    yield Paragraph(f"This {phrases.CHOSEN_PRIOR}. {comparison}")

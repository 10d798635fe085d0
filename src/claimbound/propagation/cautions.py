"""Warnings that only the figures can reveal."""

import numpy as np

from claimbound.bounds.arithmetic import CEILING
from claimbound.bounds.observations import Observations
from claimbound.bounds.priors import CONTRADICTION_CHANCE
from claimbound.case.beliefs import Model, WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.document import Findings
from claimbound.case.shown_units import exposure_name
from claimbound.diagnostics import Diagnostic
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.exact.formulas import MAX_DIAGRAM_NODES, MAX_HEIGHT, MAX_PARTS
from claimbound.propagation.lookalikes import find_lookalikes
from claimbound.propagation.masks import NOTHING, union
from claimbound.propagation.parts import Gate, Leaf, Part, Tested, Updated, at_or_beneath
from claimbound.propagation.rules.update import Update
from claimbound.propagation.rules.weighing import MAX_ORDERED
from claimbound.propagation.worlds import World


def cautions(case: Case, evaluator: Evaluator) -> tuple[Diagnostic, ...]:
    findings = case.findings(case.diagnostics)
    for part in evaluator.plan.all_parts:
        if isinstance(part, Leaf):
            _check_leaf(part, evaluator, findings)
        if isinstance(part, Updated):
            _check_updated(part, evaluator, findings)
        if part.caveat and part.caveat.applies(NOTHING):
            _report_caveat(part, findings)
        weighs = isinstance(part, Tested) or (isinstance(part, Gate) and part.must_weigh)
        if weighs and len(part.doubted) > MAX_ORDERED:
            message = (
                f"it rests on {len(part.doubted)} doubted assumptions. Past {MAX_ORDERED},"
                " any one being false is charged as if all were, which is safe but looser."
            )
            findings.warning("many-assumptions", part.name, [], message)
        if isinstance(part, Gate) and part.dependence != "unknown" and part.latent:
            _check_latent(part, evaluator, findings)
    for gate, channels, pfd in find_lookalikes(evaluator):
        message = (
            f"{', '.join(channels[:8])} have the same doubted belief, and are credited with independent errors. If"
            f" they are copies of one design, one doubt covers them all and the pfd is about {pfd:.1g}."
            " Then give the gate one child, and `dependence: identical`."
        )
        findings.warning("like-copies", gate, ["combine"], message)
    structure, too_large = case.structure, evaluator.routes.formulas.too_large
    lower = structure.at_or_beneath(c for name in too_large for c in structure.supports[name])
    for name in sorted(too_large - lower):
        message = (
            f"the exact value needs over {MAX_PARTS:,} parts, {MAX_HEIGHT} levels or"
            f" {MAX_DIAGRAM_NODES:,} decision nodes, so it was bounded from the gates beneath it, with"
            " shared parts in series. That is safe but looser."
        )
        findings.warning("exact-too-large", name, ["combine"], message)
    return findings.in_file_order()


def _report_caveat(part: Part, findings: Findings) -> None:
    assert part.caveat is not None
    failed = ", ".join(c.name for c in part.caveat.campaigns if c.failures_when(NOTHING))
    if not part.caveat.tested:
        message = (
            f"{failed} saw a failure in another leg, and this leg has no belief that can count it, so"
            " it counts as failed. A goal that combines parts can count it with `belief: {from: parts}`."
        )
        findings.warning("leg-without-failure", part.name, [], message)
        return
    tested = ", ".join(part.caveat.tested)
    why = (
        f"{failed} saw a failure, which may have been its own"
        if failed
        else "even clean tests can make a part look worse, unless every gate between is `independent`"
        " with no beta factor"
    )
    message = f"its figure predates the evidence on {tested}, and {why}. Outside {tested} it counts as failed."
    findings.warning("stale-part", part.name, [], message)


def _check_updated(part: Updated, evaluator: Evaluator, findings: Findings) -> None:
    step = evaluator.step(part, World(NOTHING))
    while not isinstance(step, Update):
        step = step.inputs[0]
    leaves = (other for other in at_or_beneath(part) if isinstance(other, Leaf))
    perfect = sorted(leaf.name for leaf in leaves if leaf.model.stated_fault_free())
    if step.seen.failures and part.floor and perfect:
        message = (
            f"the floor rules out perfection, so the `fault_free` of {', '.join(perfect[:8])} is read as"
            " confidence in the floor itself. A failure refutes the first but not the second, so this is the"
            " most favourable reading. Remove `fault_free` there unless you would defend that."
        )
        findings.warning("floor-over-fault-free", part.name, ["belief", "floor"], message)
    if not step.seen.failures or step.mean < step.ceiling:
        return
    priors, seen = step.problem()
    if np.any(priors.contradicted_by(seen)):
        message = (
            f"{_failures(part, evaluator)} would have a chance below {CONTRADICTION_CHANCE:g} at"
            f" {np.max(priors.highest):g}, which the beliefs beneath it hold to be certain. It counts"
            " as failed. Restate them."
        )
        findings.warning("contradicted-belief", part.name, ["belief"], message)
    else:
        message = (
            "this rules nothing out: what lies beneath allows that it is either near perfect or very"
            " bad, and a failure rules out the first. Give its belief a `floor` (the least pfd or rate"
            " that you find credible)."
        )
        findings.warning("no-useful-bound", part.name, ["belief"], message)


def _check_latent(gate: Gate, evaluator: Evaluator, findings: Findings) -> None:
    shared = evaluator.routes.sharing.separations(gate, NOTHING)
    latent = union(child.latent for child in gate.children) & union(shared)
    if gate.failing > 1 and not gate.protected and latent:
        message = (
            f"its channels share {evaluator.plan.parts_in(latent)[0].name} beneath their proof tests,"
            " so it is taken as failed, which is safe but far looser. Give it a `proof_test` of its"
            " own, in series with the rest of each channel."
        )
        findings.warning("shared-beneath-test", gate.name, ["combine"], message)


def _check_leaf(leaf: Leaf, evaluator: Evaluator, findings: Findings) -> None:
    belief, seen = leaf.model, leaf.seen()
    worst = "a pfd of 1" if leaf.unit == "pfd" else "an unbounded rate"
    claims = belief.stated_claims if isinstance(belief, WorstCaseBelief) else []
    certain = [limit for limit, confidence in claims if confidence == 1]
    if belief.stated_fault_free() == 1:
        certain.append(0.0)

    if seen.failures and certain and _too_unlikely(seen, min(certain)):
        message = (
            f"{_failures(leaf, evaluator)} would have a chance below {CONTRADICTION_CHANCE:g} at"
            f" {min(certain):g}, which the belief holds to be certain. It counts as {worst}."
            " Restate the belief."
        )
        findings.warning("contradicted-belief", leaf.name, ["belief"], message)
        return
    if (
        certain
        and leaf.doubted
        and seen.failures
        and _too_unlikely(leaf.seen(leaf.doubted), min(certain))
    ):
        message = (
            f"if an assumption of its evidence is false, the failures are left without the successes"
            f" and contradict the certain claim of {min(certain):g}. It then counts as {worst}."
        )
        findings.warning("contradicted-belief", leaf.name, ["belief"], message)
    doubtful = [y for y, sure in claims if seen.failures and sure > 0 and _too_unlikely(seen, y)]
    if doubtful:
        message = (
            f"{_failures(leaf, evaluator)} would have a chance below {CONTRADICTION_CHANCE:g} if the claim of"
            f" {max(doubtful):g} were true. Review that claim."
        )
        findings.warning("doubtful-claim", leaf.name, ["belief"], message)
    if (
        isinstance(belief, WorstCaseBelief)
        and seen.failures
        and belief.floor
        and "fault_free" not in belief.model_fields_set
        and any(0 < sure < 1 for _, sure in claims)
    ):
        message = (
            'with no `fault_free`, the belief is read as "certainly faulty". After a failure that is'
            " the most favourable reading: any confidence that rested on there being no fault is lost."
            " State `fault_free`, even if it is 0."
        )
        findings.warning("unstated-fault-free", leaf.name, ["belief", "floor"], message)
    uncertain = isinstance(belief, WorstCaseBelief) and not certain
    if uncertain and evaluator.belief(leaf).mean >= CEILING[leaf.unit]:
        message = f"this gives {worst}: {_why(belief, seen)}"
        findings.warning("no-useful-bound", leaf.name, ["belief"], message)


def _why(belief: Model, seen: Observations) -> str:
    assert isinstance(belief, WorstCaseBelief)
    if seen.failures and not (belief.stated_claims and belief.floor > 0):
        return (
            "the belief allows that the subsystem is either near perfect or very bad, and a failure"
            " rules out the first. Give the belief a claim and a `floor` (the least pfd or rate that"
            " you find credible for a faulty system), or a claim of confidence 1."
        )
    if not seen.survived and seen.unit == "rate":
        return "the doubted share could be at any rate. Add hours of evidence, or a certain claim."
    return "it rules out no prior, however bad. State a claim or `fault_free`."


def _too_unlikely(seen: Observations, value: float) -> bool:
    return bool(seen.chance_of_so_many_failures(value) < CONTRADICTION_CHANCE)


def _failures(leaf: Tested, evaluator: Evaluator) -> str:
    seen = leaf.seen()
    amount = format(seen.exposure, ",.0f" if seen.unit == "pfd" else "g")
    exposure = f"{amount} {exposure_name(seen.unit, evaluator.plan.case.units)}"
    return f"{seen.failures:,.0f} failure{'s' * int(seen.failures != 1)} in {exposure}{leaf.struck_out()}"

"""How a node's figures arose, in steps that can be checked by hand."""

from collections.abc import Iterator

from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.propagation.derivation import Derivation
from claimbound.propagation.dominance import Driver, dominant_path, drivers
from claimbound.propagation.parts import Gate, Leaf, Tested, Updated
from claimbound.propagation.results import Result, as_result
from claimbound.propagation.rules.claim_limit import Limited
from claimbound.render.documents.content import Block, Heading, Paragraph
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording import phrases
from claimbound.render.wording.belief_working import belief_working
from claimbound.render.wording.floors import floor_help
from claimbound.render.wording.gate_working import fallback_working, gate_working
from claimbound.render.wording.log_working import log_working
from claimbound.render.wording.phrases import listed, working_figures
from claimbound.render.wording.rounding import bound, stated
from claimbound.render.wording.spillover_working import failure_in_another_leg
from claimbound.render.wording.time_working import mission_over_time, proof_test_working
from claimbound.render.wording.update_working import tested_sides, update_working
from claimbound.render.wording.weighing_working import chances, weighted_sum

_DRIVERS = {
    "defeat": "the defeat of {node}",
    "context": "the doubt in {node}, which is in its context",
    "limit": "its claim limit",
    "assuming": "the chance that {node} is false",
    "shared": "{node}, which its children share",
    "child": "{node}",
    "belief": "its stated belief and evidence",
    "confidence": "the doubt that its own confidence leaves",
    "successor": "the chance that it is worse than its predecessor",
    "tests": "the failures seen in its tests",
    "floor": "its floor",
    "stale": "tests that its figure predates",
    "other-leg": "a failure seen in another leg",
}


def explanation(result: Result, name: str) -> list[Block]:
    node, found = result.case.nodes[name], result[name]
    blocks: list[Block] = [Heading(f"{name}: {node.text}" if node.text else name)]
    if name not in result.case.quantities:
        return [*blocks, Paragraph(_role(result, name)), *log_working(name, node)]
    derivation = Derivation(result, name)
    blocks.append(Paragraph(" ".join(phrases.claim_sentences(result, name))))
    if found.targets:
        wanted = listed(
            phrases.target(node, check.measure, result.case.units) for check in found.targets
        )
        blocks.append(Paragraph(f"Target {wanted}: {phrases.verdict(found)}.", strong=True))
    if found.challenged:
        blocks += map(Paragraph, _challenges(result, name))
    driver = driver_phrase(result.case, name, drivers(result, name)[0][1])
    blocks.append(Paragraph(f"What dominates it: {driver}."))
    if result.case.units.rate != "per hour" and result.case.quantities[name].own_unit == "rate":
        blocks.append(Paragraph("The working is in hours."))
    blocks += _own_working(derivation)
    for stage in (_limit, _defeat, failure_in_another_leg, _weighting, _context, mission_over_time):
        blocks += stage(derivation)
    return blocks + floor_help(result, name)


def _challenges(result: Result, name: str) -> Iterator[str]:
    case, plan = result.case, result.evaluator.plan
    within = case.structure.at_or_beneath([name])
    sources = {c.source: None for c in case.structure.challenges if c.stands and c.target in within}
    if charged := [source for source in sources if source in plan.doubts]:
        yield f"An open challenge from {listed(charged)} is charged at the chance that it is right."
    if others := [source for source in sources if source not in plan.doubts]:
        yield f"An open challenge from {listed(others)} has no confidence, so it changes no figure."
    if broken := result.broken_pins.get(name):
        yield phrases.broken_pins(broken)
    wholes = map(plan.own_rule_of, result[name].predates)
    if failed := [w.name for w in wholes if not isinstance(w, Updated) or w.seen().failures]:
        yield f"A failure that counts against {listed(failed)} challenges it, as it may have been the cause."


def _own_working(derivation: Derivation) -> Iterator[Block]:
    core = derivation.core
    if isinstance(core, Leaf):
        yield from belief_working(derivation, core)
    elif isinstance(core, Updated):
        yield from update_working(derivation, core)
    elif isinstance(core, Gate) and core.proof_test:
        [tested] = derivation.routes()
        rate = Derivation(derivation.result, derivation.name, tested.inputs[0])
        yield from (*_own_working(rate), *_weighting(rate), *proof_test_working(derivation, tested))
    elif isinstance(core, Gate):
        yield from gate_working(derivation, core)


def dominant_path_sentence(result: Result, name: str) -> list[Block]:
    path = dominant_path(result, name)
    return [Paragraph(f"The dominant path: {' → '.join(path)}.")] if len(path) > 2 else []


def driver_phrase(case: Case, name: str, driver: Driver) -> str:
    other = driver.node or name
    if driver.cause in ("context", "assuming", "shared") and is_objection(case.nodes[other]):
        return f"the chance that {other} is right"
    if driver.cause == "context" and other not in case.structure.contexts[name]:
        return f"the doubt in {other}"
    return _DRIVERS[driver.cause].format(node=driver.node)


def _role(result: Result, name: str) -> str:
    case = result.case
    said = "; ".join(phrases.inputs(case, name) + phrases.standing(case, name))
    above = [
        other
        for other, quantity in case.quantities.items()
        if name in (*quantity.attached, *quantity.evidence, *quantity.doubts)
    ]
    sentences = [f"This {case.nodes[name].type} has no figure of its own."]
    sentences += [f"{said[:1].upper()}{said[1:]}."] * bool(said)
    sentences += ["It is defeated."] * case.nodes[name].defeated
    sentences += [f"It bears on the figures of {listed(above)}."] * bool(above)
    return " ".join(sentences)


def _limit(derivation: Derivation) -> Iterator[Block]:
    limit, unit, step = derivation.core.limit, derivation.core.unit, derivation.stage(Limited)
    if step is None:
        return
    yield Heading("Claim limit", 2)
    before, least = step.means
    effect = (
        f"That replaces {bound(before, 6)}."
        if before < least
        else f"The {unit} is already above it."
    )
    if least > limit:
        effect = (
            f"With the doubts beneath it that fail it outright, that is {bound(least, 6)}. {effect}"
        )
    yield Paragraph(
        f"No {unit} better than {stated(limit or 0)} is claimed. {effect} Mission failure is held to at"
        f" least its value at that {unit}, and any stronger claim is wholly in doubt. The limit acts"
        " before doubted assumptions are charged, whether they stand here or beneath."
    )


def _defeat(derivation: Derivation) -> Iterator[Block]:
    if derivation.core.defeated:
        yield Heading("Defeat", 2)
        names = listed(derivation.plan.defeats(derivation.name))
        counts = "is wholly in doubt" if derivation.result.case.is_plain else "counts as failed"
        yield Paragraph(f"The defeat at {names} sets all this aside: the node {counts}.")


def _weighting(derivation: Derivation) -> Iterator[Block]:
    weighed, core, case = derivation.weighed, derivation.core, derivation.result.case
    if weighed is None or core.defeated:
        return
    yield Heading("If an assumption is false", 2)
    effects = (
        "Without its assumption a gate falls back to unknown dependence"
        + ", and evidence keeps its failures but loses its successes" * (not case.is_plain)
    )
    if any(case.structure.doubts.of(node.excusing) for node in case.nodes.values()):
        effects += ". Failures that it excused count again"
    yield Paragraph(
        f"The figures so far take every assumption as true. {chances(derivation, weighed)} {effects}."
    )
    if isinstance(core, Tested):
        yield from tested_sides(derivation, weighed)
    elif isinstance(core, Gate) and not core.proof_test:
        yield from fallback_working(derivation, core)
    yield from weighted_sum(derivation, weighed, derivation.before_context)


def _context(derivation: Derivation) -> Iterator[Block]:
    case, contexts = derivation.result.case, derivation.contexts
    if not contexts:
        return
    only_assumptions = all(case.nodes[name].type == "assumption" for name in contexts)
    yield Heading("Assumptions in context" if only_assumptions else "Further doubts", 2)
    doubts = " + ".join(
        f"{stated(doubt)} ({name if only_assumptions else phrases.harm(case, name)})"
        for name, doubt in contexts.items()
    )
    so_far = f"So far: {working_figures(derivation.measures(derivation.before_context))}."
    if case.is_plain:
        total = working_figures(derivation.measures(derivation.result.steps[derivation.name]))
        yield Paragraph(
            f"{so_far} Add {doubts}. Each is counted once, so the figure so far leaves them out. This"
            f" gives {total}."
        )
        return
    text = (
        f"The node fails outright if one of these {'is false' if only_assumptions else 'happens'},"
        f" which has a chance of at most d = {doubts}. {so_far} Each bound b becomes (1 − d)·b + d."
    )
    if len(contexts) > 1:
        text += " That takes what is stated here to hold given these assumptions jointly."
    if derivation.core.unit == "rate":
        text += " A rate becomes unbounded, but the mission bound stays useful."
    if both := [name for name in contexts if name in derivation.plan.assumed]:
        text += (
            f" {listed(both)} also acts through 'assuming'. If it is the only such doubt"
            " here, b is taken without it. If there are others, the bound is b + d."
        )
    yield Paragraph(text)


def explain(case: Case | Result, node: str | None = None) -> str:
    """How a node's figures arose, as plain text. The default node is the root."""
    result = as_result(case)
    name = result.case.known(node)
    blocks = explanation(result, name)
    # A node that only passes its one child's figure on explains nothing without that child.
    while (quantity := result.case.quantities.get(name)) and len(quantity.children) == 1:
        name = quantity.children[0]
        blocks += explanation(result, name)
    return as_text(blocks + dominant_path_sentence(result, result.case.known(node)))

"""How a node's figures arose, in steps that can be checked by hand."""

from collections.abc import Iterator

from claimbound.case.case import Case
from claimbound.propagation.derivation import Derivation
from claimbound.propagation.dominance import Driver, dominant_path, drivers
from claimbound.propagation.parts import Gate, Leaf
from claimbound.propagation.results import Result, as_result
from claimbound.propagation.rules.weighing import MAX_ORDERED
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.documents.terminal import as_text
from claimbound.render.wording import phrases
from claimbound.render.wording.belief_working import belief_working
from claimbound.render.wording.gate_working import fallback_working, gate_working
from claimbound.render.wording.log_working import log_working
from claimbound.render.wording.phrases import MEASURE_NAMES, listed, working_figures
from claimbound.render.wording.rounding import approximate, bound, stated
from claimbound.render.wording.time_working import mission_over_time, proof_test_working

_DRIVERS = {
    "defeat": "the defeat of {node}",
    "context": "the doubt in {node}, which is in its context",
    "limit": "its claim limit",
    "assuming": "the chance that {node} is false",
    "shared": "{node}, which its children share",
    "child": "{node}",
    "belief": "its stated belief and evidence",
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
    elif found.challenged:
        blocks.append(Paragraph("An open challenge stands against it. The figures are unchanged."))
    blocks.append(Paragraph(f"What dominates it: {driver_phrase(drivers(result, name)[0][1])}."))
    if result.case.units.rate != "per hour" and result.case.quantities[name].own_unit == "rate":
        blocks.append(Paragraph("The working is in hours."))
    blocks += _own_working(derivation)
    for stage in (_limit, _defeat, _weighting, _context, mission_over_time):
        blocks += stage(derivation)
    return blocks


def _own_working(derivation: Derivation) -> Iterator[Block]:
    core = derivation.core
    if isinstance(core, Leaf):
        yield from belief_working(derivation, core)
    elif isinstance(core, Gate) and core.proof_test:
        [tested] = derivation.routes()
        rate = Derivation(derivation.result, derivation.name, tested.inputs[0])
        yield from (*_own_working(rate), *_weighting(rate), *proof_test_working(derivation, tested))
    elif isinstance(core, Gate):
        yield from gate_working(derivation, core)


def dominant_path_sentence(result: Result, name: str) -> list[Block]:
    path = dominant_path(result, name)
    return [Paragraph(f"The dominant path: {' → '.join(path)}.")] if len(path) > 2 else []


def driver_phrase(driver: Driver) -> str:
    return _DRIVERS[driver.cause].format(node=driver.node)


def _role(result: Result, name: str) -> str:
    case = result.case
    said = "; ".join(phrases.inputs(case, name) + phrases.standing(case, name))
    above = [other for other, quantity in case.quantities.items() if name in quantity.attached]
    sentences = [f"This {case.nodes[name].type} has no figure of its own."]
    sentences += [f"{said[:1].upper()}{said[1:]}."] * bool(said)
    sentences += ["It is defeated."] * case.nodes[name].defeated
    sentences += [f"It bears on the figures of {listed(above)}."] * bool(above)
    return " ".join(sentences)


def _limit(derivation: Derivation) -> Iterator[Block]:
    limit, unit = derivation.core.limit, derivation.core.unit
    if limit is None:
        return
    yield Heading("Claim limit", 2)
    before = derivation.before_limit()[unit]
    effect = (
        f"That replaces {bound(before, 6)}."
        if before < limit
        else f"The {unit} is already above it."
    )
    yield Paragraph(
        f"No {unit} better than {stated(limit)} is claimed. {effect} Mission failure is held to at"
        f" least its value at that {unit}, and any stronger claim is wholly in doubt. The limit acts"
        " before doubted assumptions are charged, whether they stand here or beneath."
    )


def _defeat(derivation: Derivation) -> Iterator[Block]:
    if derivation.core.defeated:
        yield Heading("Defeat", 2)
        names = listed(derivation.plan.defeats(derivation.name))
        yield Paragraph(f"The defeat at {names} sets all this aside: the node counts as failed.")


def _weighting(derivation: Derivation) -> Iterator[Block]:
    doubts = derivation.doubts
    if not doubts or derivation.core.defeated:
        return
    yield Heading("If an assumption is false", 2)
    chances = listed(f"{name} with chance {stated(doubt)}" for name, doubt in doubts.items())
    text = (
        f"The figures so far take every assumption as true. But these may be false: {chances}."
        " Without its assumption a gate falls back to unknown dependence, and evidence keeps its"
        " failures but loses its successes."
    )
    if len(doubts) > MAX_ORDERED:
        text += " There are too many to order, so any one being false is charged as if all were."
    elif len(doubts) > 1:
        text += (
            " They may be false together, so they are put in order, and each is charged as if all"
            " those before it were false too."
        )
    yield Paragraph(text)
    if isinstance(derivation.core, Gate) and not derivation.core.proof_test:
        yield from fallback_working(derivation, derivation.core)
    rows, capped = [], False
    for measure, value in derivation.measures(derivation.before_context).items():
        sides = derivation.sides(measure)
        total = sum(side.weight * side.bound for side in sides if side.weight)
        capped |= value < total * (1 - 1e-6)
        rows += [
            (
                "" if index else MEASURE_NAMES[measure],
                listed(side.false) or "none",
                approximate(side.weight, 12),
                bound(side.bound, 6),
            )
            for index, side in enumerate(sides)
        ]
        rows.append(("", "weighted sum", "", bound(total, 6)))
    yield Table(("Measure", "False", "Weight", "Bound"), rows)
    if capped:
        yield Paragraph(
            "The rule for unknown dependence, or the mean alone, does better than a weighted sum"
            f" here: {working_figures(derivation.measures(derivation.before_context))}."
        )


def _context(derivation: Derivation) -> Iterator[Block]:
    if not derivation.contexts:
        return
    yield Heading("Assumptions in context", 2)
    doubts = " + ".join(f"{stated(doubt)} ({name})" for name, doubt in derivation.contexts.items())
    text = (
        f"The node fails outright if one of these is false, which has a chance of at most d ="
        f" {doubts}. So far: {working_figures(derivation.measures(derivation.before_context))}. Each bound b becomes"
        " (1 − d)·b + d."
    )
    if len(derivation.contexts) > 1:
        text += " That takes what is stated here to hold given these assumptions jointly."
    if derivation.core.unit == "rate":
        text += " A rate becomes unbounded, but the mission bound stays useful."
    if both := [name for name in derivation.contexts if name in derivation.plan.assumed]:
        text += (
            f" {listed(both)} is also named by 'assuming'. If it is the only such assumption"
            " here, b is taken with it true. If there are others, the bound is b + d."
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

"""The wording that the terminal, diagrams and reports have in common."""

import re
from collections.abc import Collection, Iterable, Mapping

from claimbound.bounds.arithmetic import Unit
from claimbound.case.beliefs import TrackRecord, WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.derived_beliefs import DerivedBelief, NoWorseThan
from claimbound.case.doubts import is_objection
from claimbound.case.growth_beliefs import GrowthBelief
from claimbound.case.keys import Node, ProofTest
from claimbound.case.shown_units import USUAL_UNITS, Units
from claimbound.diagnostics import Diagnostic, one_line, printable
from claimbound.propagation.results import NodeResult, Result
from claimbound.propagation.verdicts import Measure, sil_limit
from claimbound.render.wording import unit_words
from claimbound.render.wording.rounding import (
    DIGITS,
    approximate,
    assurance,
    bound,
    counted,
    is_typeset,
    stated,
)
from claimbound.render.wording.unit_words import bound_in, level_in

MEASURE_NAMES: dict[Measure, str] = {
    "pfd": "pfd",
    "rate": "rate per hour",
    "mission_failure": "mission failure",
    "doubt": "doubt",
}
# The warnings whose numbers are figures. In others they are values to be typed.
_WITH_FIGURES = ("like-copies", "contradicted-belief", "doubtful-claim")
_FIGURE = re.compile(r"(?<= )\d(?:\.\d+)?e[-+]\d+\b")

STANDING_ASSUMPTIONS = (
    "Demands are independent, and test demands represent operation.",
    "Each channel sees every demand.",
    "Proof tests are done when they are due, and a failure rate does not change with age.",
    "A subsystem's stated belief already reflects what is known of the others.",
    "Independent means mutually independent, not merely in pairs. Where independent gates nest, that"
    " covers all the distinct parts beneath them together.",
    "Whatever is stated beneath assumptions in context holds overall, and given any of them jointly. It"
    " depends on no other assumption in context, where a gate credits independence.",
    "Beliefs, and the confidence of assumptions in context, hold whether or not a doubted"
    " 'assuming' assumption is true.",
    "An assumption's confidence is the one held after seeing all the evidence: a clean run does not"
    " vouch for its own harness.",
    "Whatever a node with a derived belief rests on, its own `confidence` included, holds whichever"
    " assumptions beneath it are true, unless it lies beneath a false one.",
    "What a leg states holds given all of that leg's own assumptions.",
)


def listed(names: Iterable[str], most: int = 12) -> str:
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def shortened(text: str, most: int) -> str:
    """One printable line of at most this many characters."""
    text = printable(one_line(text))
    return text if len(text) <= most else text[: most - 1] + "…"


def at_most(unit: Unit, written: str, units: Units = USUAL_UNITS) -> str:
    if written == "unbounded":
        return "rate unbounded"
    return f"{unit} ≤ {written}{unit_words.suffix(unit, units)}"


def _within(unit: Unit, level: float, units: Units) -> str:
    return at_most(unit, level_in(unit, level, units), units)


def _level(unit: Unit, level: float, units: Units) -> str:
    return level_in(unit, level, units) + unit_words.unusual_suffix(unit, units)


def mission(case: Case, unit: Unit) -> str:
    return unit_words.exposure(float(f"{case.mission_length(unit):.12g}"), unit, case.units)


def _mean(node: Node, unit: Unit, value: float, units: Units) -> str:
    """With enough digits that a bound below a SIL's limit is not shown as that limit."""
    sil = node.target.sil if node.target else None
    limit = level_in(unit, sil_limit(sil, unit), units) if sil else None
    written = (bound_in(unit, value, units, digits) for digits in range(DIGITS, 10))
    return next((text for text in written if text != limit), bound_in(unit, value, units))


def figures(node: Node, found: NodeResult, units: Units = USUAL_UNITS) -> list[str]:
    """Each bound of a node, as a short statement."""
    if found.unit is None or found.mean is None:
        return [] if found.doubt is None else [f"confidence ≥ {assurance(found.doubt)}"]
    statements = [at_most(found.unit, _mean(node, found.unit, found.mean, units), units)]
    if found.mission_failure is not None:
        statements.append(f"survival ≥ {assurance(found.mission_failure)}")
    if found.doubt is not None and node.target and node.target.claim:
        claim = _within(found.unit, node.target.claim.level, units)
        statements.append(f"P({claim}) ≥ {assurance(found.doubt)}")
    return statements


def predates(found: NodeResult) -> str:
    return f"predates the tests of {listed(found.predates, 4)}" if found.predates else ""


def rests_on(found: NodeResult) -> str:
    return f"rests on a {' and a '.join(found.rests_on)}" if found.rests_on else ""


def caveats(found: NodeResult) -> list[str]:
    """What must be said wherever a node's figures are shown."""
    return list(filter(None, (rests_on(found), predates(found))))


def target(node: Node, measure: Measure, units: Units = USUAL_UNITS) -> str:
    """One part of a node's target."""
    wanted = node.target
    assert wanted is not None
    if measure == "mission_failure":
        return f"survival ≥ {stated(wanted.survival or 0)}"
    if measure == "doubt" and wanted.confidence is not None:
        return f"confidence ≥ {stated(wanted.confidence)}"
    if measure == "doubt":
        assert wanted.claim is not None
        claim = _within(wanted.claim.level_unit or "pfd", wanted.claim.level, units)
        return f"P({claim}) ≥ {stated(chance(wanted.claim.confidence))}"
    parts = [] if wanted.level is None else [_within(measure, wanted.level, units)]
    if wanted.sil is not None:
        limit = _within(measure, sil_limit(wanted.sil, measure), units).replace("≤", "<", 1)
        parts.append(f"{limit} (SIL {wanted.sil}, failure measure only)")
    return " and ".join(parts)


def shown(node: Node, measure: Measure, value: float, units: Units) -> str:
    """A bound in the terms of its target: survival for mission failure, confidence for doubt."""
    if measure == "pfd" or measure == "rate":
        return _mean(node, measure, value, units)
    return assurance(value)


def verdict(found: NodeResult | Result) -> str:
    words = {"met": "met", "not-met": "NOT MET", "no-target": "no target"}[found.verdict]
    return (
        f"{words}, but challenged"
        if found.challenged and found.verdict == "met"
        else (f"{words}, and challenged" if found.challenged else words)
    )


def probability(given: float | TrackRecord) -> str:
    if isinstance(given, TrackRecord):
        return f"{given.successes + 1}/{given.projects + 2} (track record {given.successes} of {given.projects})"
    return stated(given)


def rule(node: Node) -> str:
    """A gate's rule and dependence."""
    combine = node.combine
    if combine is None:
        return "series"
    if combine.dependence == "unknown" and node.has_legs:
        return "legs, of which the best stands"
    if combine.dependence == "unknown":
        return "series" if combine.rule == "series" else f"{combine.rule}, dependence unknown"
    beta = "" if combine.beta is None else f", β = {stated(combine.beta)}"
    common = f", with {listed(combine.common)} in common" if combine.common else ""
    return f"{combine.rule}, {combine.dependence} if {combine.assuming}{beta}{common}"


def proof_test(test: ProofTest) -> str:
    said = [f"proof-tested every {duration(test.interval)}"]
    said += [f"{stated(test.diagnosed)} diagnosed"] * bool(test.diagnosed)
    said += [f"coverage {stated(test.coverage)}"] * (test.coverage < 1)
    said += [f"overhauled every {duration(test.overhaul or 0)}"] * bool(test.overhaul)
    return ", ".join(said + [f"{duration(test.repair)} to repair"] * bool(test.repair))


def duration(hours: float) -> str:
    """In the largest unit of which it is a whole number."""
    for unit, length in (("year", 8760), ("month", 730), ("day", 24)):
        if hours and hours % length == 0:
            return counted(hours / length, unit)
    return counted(float(f"{hours:.12g}"), "hour")


def belief(node: Node, unit: Unit, units: Units = USUAL_UNITS) -> list[str]:
    model = node.belief
    assert model is not None
    if isinstance(model, DerivedBelief):
        source = (
            f"{probability(model.confidence)} sure of being no worse than {model.predecessor}"
            if isinstance(model, NoWorseThan)
            else "belief from its parts"
        )
        floor = f"certainly faulty, and at least {_level(unit, model.floor, units)}"
        return [source] + [floor] * bool(model.floor)
    if isinstance(model, GrowthBelief) and (history := model.history):
        length = approximate(sum(history.gaps) + history.last_spell)
        return [
            f"growth model of {counted(len(history.gaps), 'failure')} in {length} {history.unit}"
        ]
    if not isinstance(model, WorstCaseBelief):
        parameters = _parameters(model.model_dump(exclude={"model"}, exclude_unset=True))
        in_hours = unit == "rate" and units.rate != USUAL_UNITS.rate
        return [f"{model.model} model{' (in hours)' * in_hours}", *parameters]
    written = [claim.confidence for claim in model.claims] or [model.confidence or 0.0]
    statements = [
        f"certain of {_within(unit, limit, units)}"
        if confidence == 1
        else f"{probability(given)} sure of {_within(unit, limit, units)}"
        for (limit, confidence), given in zip(model.stated_claims, written, strict=False)
    ]
    if model.stated_fault_free():
        statements.append(f"{probability(model.fault_free)} sure of no fault")
    if model.floor and model.stated_fault_free():
        statements.append(f"at least {_level(unit, model.floor, units)} if faulty")
    elif model.floor:
        statements.append(f"certainly faulty, and at least {_level(unit, model.floor, units)}")
    return statements or ["no claim"]


def _parameters(values: dict[str, object]) -> list[str]:
    return [
        f"{key}: {', '.join(_parameters(value))}"
        if isinstance(value, dict)
        else f"{key} {stated(value) if isinstance(value, float) else value}"
        for key, value in values.items()
    ]


def evidence(node: Node, units: Units = USUAL_UNITS) -> str:
    seen = node.evidence
    assert seen is not None
    exposure = unit_words.exposure(seen.exposure, seen.unit, units)
    condition = f", if {seen.assuming}" if seen.assuming else ""
    if seen.excused:
        condition += f", with {stated(seen.excused.failures)} excused if {seen.excused.assuming}"
    return f"{counted(seen.failures or 0, 'failure')} in {exposure}{condition}"


def inputs(case: Case, name: str) -> list[str]:
    """What the case itself says about a node's numbers."""
    node, quantity = case.nodes[name], case.quantities.get(name)
    statements = []
    if node.belief and quantity:
        statements += belief(node, quantity.own_unit, case.units)
    if node.combine or (quantity and len(quantity.children) > 1):
        statements.append(rule(node))
    if node.proof_test:
        statements.append(proof_test(node.proof_test))
    if node.evidence:
        statements.append(evidence(node, case.units))
    if node.confidence is not None:
        statements += _confidence(case, name)
    if node.claim_limit is not None and quantity:
        statements.append(f"claim limit {_level(quantity.unit, node.claim_limit, case.units)}")
    return statements


def _confidence(case: Case, name: str) -> list[str]:
    node = case.nodes[name]
    assert node.confidence is not None
    given = probability(node.confidence)
    if is_objection(node):
        return [f"right with chance {given}", f"if right, {if_false(case, name, 3)}"]
    if name in case.quantities:  # its figure, which is shown too, allows for more than this
        return [f"own confidence {given}"]
    return [f"confidence {given}", f"if false, {if_false(case, name, 3)}"]


def is_held_certain(node: Node) -> bool:
    """Whether it holds something that ten times the doubt leaves as it is, as any model does."""
    belief = node.belief
    if node.confidence == (0 if is_objection(node) else 1):
        return True
    if isinstance(belief, WorstCaseBelief):
        return 1 in (belief.stated_fault_free(), *(sure for _, sure in belief.stated_claims))
    if isinstance(belief, NoWorseThan):
        return belief.confidence == 1
    return belief is not None and not node.derived_belief


def if_false(case: Case, assumption: str, most: int = 12) -> str:
    """What follows if a node is false or, for an objection, right. That depends on how it is linked."""
    nodes, structure = case.nodes, case.structure
    harmed, failed, aside = [assumption], [], ""
    if is_objection(nodes[assumption]):
        made = [c for c in structure.challenges if c.source == assumption]
        harmed = [c.target for c in made if c.far_end is None]
        failed = [c.target for c in made if c.far_end is not None]
        if dismissed := [c.target for c in made if not c.stands]:
            aside = f" (dismissed, so not charged to {listed(dict.fromkeys(dismissed), most)})"
    credit, counts = [], []
    for name in harmed:
        users = structure.parents[name]
        if nodes[name].type == "assumption":
            failed += [user for user in users if name in structure.contexts[user]]
            credit += [user for user in users if nodes[user].assuming == name]
            counts += [user for user in users if nodes[user].excusing == name]
        elif nodes[name].evidence and not case.is_plain:
            credit.append(name)
        else:
            failed += [name] if name in case.quantities else _resting_on(case, name)
    effects = {
        "{} would be in doubt" if case.is_plain else "{} would fail outright": failed,
        "{} would lose credit": credit,
        "the excused failures of {} would count": counts,
    }
    said = (words.format(listed(dict.fromkeys(who), most)) for words, who in effects.items() if who)
    return ("; ".join(said) or "no figure would change") + aside


def harm(case: Case, name: str) -> str:
    """The event whose chance a node's confidence gives."""
    return f"{name} is {'right' if is_objection(case.nodes[name]) else 'false'}"


def taken(case: Case, names: Collection[str], *, harmful: bool = False) -> str:
    """These doubts, all decided one way."""
    objections = [name for name in names if is_objection(case.nodes[name])]
    sides = {
        "false" if harmful else "true": [name for name in names if name not in objections],
        "right" if harmful else "wrong": objections,
    }
    return ", and ".join(f"{listed(some)} as {word}" for word, some in sides.items() if some)


def _resting_on(case: Case, name: str) -> list[str]:
    """The nearest nodes above this one that have a figure."""
    above = case.structure.at_or_above([name]) & case.quantities.keys()
    return sorted(other for other in above if name in case.quantities[other].attached)


def standing(case: Case, name: str) -> list[str]:
    """How the evaluation treats a node that has no figure of its own."""
    node = case.nodes[name]
    if node.qualitative:
        return ["taken on trust"]
    parents = (case.quantities.get(parent) for parent in case.structure.parents[name])
    if name not in case.quantities and any(one and name in one.children for one in parents):
        return [
            "no confidence: wholly in doubt" if case.is_plain else "no number: counts as failed"
        ]
    return []


def claim_sentences(result: Result, name: str) -> list[str]:
    """What can be claimed for a node, in plain words."""
    case, found = result.case, result[name]
    if case.is_plain and found.doubt is None:
        return [f"{name} has no figure of its own."]
    if found.unit is None and found.doubt is not None:
        return [f"Confidence that {name} holds is at least {assurance(found.doubt)}."]
    if found.unit is None or found.mean is None:
        return [f"{name} has no number: no belief is stated at or beneath it."]
    mean = _mean(case.nodes[name], found.unit, found.mean, case.units)
    if found.unit == "pfd":
        each = unit_words.suffix("pfd", case.units) or " on demand"
        sentences = [f"The probability of failure{each} is at most {mean}."]
    elif mean == "unbounded":
        sentences = ["The failure rate has no bound."]
    else:
        sentences = [f"The failure rate is at most {mean} {case.units.rate}."]
    if found.mission_failure is not None:
        sentences.append(
            f"The chance of no failure in {mission(case, found.unit)} is at least"
            f" {assurance(found.mission_failure)}."
        )
    wanted = case.nodes[name].target
    if found.doubt is not None and wanted and wanted.claim:
        sentences.append(
            f"Confidence that the {found.unit} is at most"
            f" {_level(found.unit, wanted.claim.level, case.units)} is at least {assurance(found.doubt)}."
        )
    if found.chosen_prior:
        sentences.append(f"Each of these figures {rests_on(found)}, and is not a worst case.")
    if found.predates:
        sentences.append(f"Each of these figures {predates(found)}, and does not reflect them.")
    return sentences


def verdict_sentence(result: Result) -> str:
    missed = [name for name in result.targeted if result[name].verdict == "not-met"]
    if not result.targeted:
        sentence = "The case sets no target."
    elif missed:
        sentence = f"The target is NOT MET at {listed(missed)}."
    else:
        sentence = "Every target is met."
    wanted = (result.case.nodes[name].target for name in result.targeted)
    if any(one and one.sil for one in wanted):
        sentence += " Of what a SIL requires, only the failure measure is judged."
    if result.challenged and any(one.stands for one in result.case.structure.challenges):
        sentence += " An open challenge stands against the argument."
    elif result.challenged and not result.case.broken_pins:
        sentence += " A failure seen in a whole challenges the verdicts of its parts."
    if broken := result.case.broken_pins:
        sentence += f" {broken_pins(broken)}"
    return sentence


def broken_pins(names: list[str]) -> str:
    files, fail = ("file", "fails its") if len(names) == 1 else ("files", "fail their")
    return (
        f"The {files} pinned at {listed(names)} {fail} check, so the verdicts above are challenged."
    )


def warnings(result: Result) -> list[str]:
    return [f"{one.node or 'The case'}: {message(result.case, one)}" for one in result.diagnostics]


def message(case: Case, warning: Diagnostic) -> str:
    """A warning is worded for the terminal when the case is evaluated, so print must reset it."""

    def reset(found: re.Match[str]) -> str:
        return found[0] if any(found[0] in name for name in case.nodes) else stated(float(found[0]))

    if is_typeset() and warning.code in _WITH_FIGURES:
        return _FIGURE.sub(reset, warning.message)
    return warning.message


def working_figures(measures: Mapping[Measure, float]) -> str:
    return listed(
        f"{MEASURE_NAMES[measure]} {bound(value, 6)}" for measure, value in measures.items()
    )


def caveat_sentences(name: str, found: NodeResult) -> list[str]:
    return [f"An open challenge stands against {name}."] * found.challenged + [
        f"Each figure of {name} {caveat}." for caveat in caveats(found)
    ]

"""The working for a node that combines others."""

from collections.abc import Iterator, Sequence

from claimbound.propagation.derivation import Derivation
from claimbound.propagation.masks import NOTHING, union
from claimbound.propagation.parts import Gate
from claimbound.propagation.rules.best import Best
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree
from claimbound.propagation.rules.independent_failures import IndependentFailures
from claimbound.propagation.rules.possibly_perfect import PossiblyPerfect
from claimbound.propagation.rules.proof_test import AtPeak
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.envelope_working import claim_working, envelope_working
from claimbound.render.wording.leg_working import legs_working
from claimbound.render.wording.phrases import MEASURE_NAMES, listed, working_figures
from claimbound.render.wording.rounding import bound, power, stated
from claimbound.render.wording.rules import method
from claimbound.render.wording.spillover_working import failures_in_legs, stale_parts
from claimbound.render.wording.time_working import summary_over_time

_MAX_ROWS = 40


def gate_working(derivation: Derivation, gate: Gate) -> Iterator[Block]:
    case = derivation.result.case
    routes = derivation.routes()
    if case.is_plain and not case.quantities[gate.name].children:
        yield from _plain_claim(derivation, gate)
        return
    if len(gate.children) * gate.copies == 1:
        figures = working_figures(derivation.measures(routes[0]))
        yield Paragraph(f"It rests on {gate.children[0].name} alone, which gives {figures}.")
        yield from stale_parts(derivation, gate.children)
        return
    yield Heading(f"Rule: {phrases.rule(case.nodes[gate.name])}", 2)
    yield Paragraph(_plain_meaning(gate) if case.is_plain else _meaning(gate))
    if missing := [child.name for child in gate.children if child.name not in case.quantities]:
        counts = "is wholly in doubt" if case.is_plain else "counts as failed"
        yield Paragraph(f"With no number of its own, {listed(missing)} {counts}.")
    useful = _useful(derivation, routes)
    apart = (s for route in useful if isinstance(route, SharedInSeries) for s in route.inputs[1:])
    set_apart = (part for step in apart if not step.part.name for part in step.part.children)
    yield from stale_parts(derivation, [*gate.children, *set_apart])
    if derivation.doubts:
        yield Paragraph(f"First take {phrases.taken(case, derivation.doubts)}.")
    if gate.legs:
        yield from failures_in_legs(derivation)
        yield from legs_working(derivation, routes)
        return
    for route in useful:
        if route is useful[0] or not _is_plain(route) or gate.degree:
            yield from _inputs(
                derivation, route, _rule_of(useful[-1] if _is_plain(route) else route)
            )
        yield _method(derivation, route)
        yield from envelope_working(_rule_of(route))
    for found in derivation.result.diagnostics:
        if found.node == gate.name and found.code in ("shared-beneath-test", "exact-too-large"):
            yield Paragraph(f"Warning: {found.message}", strong=True)
    if len(useful) > 1:
        yield Paragraph(
            f"Each way is valid, so the least stands: {working_figures(derivation.before_limit())}."
        )
    if gate.mission_length is not None and not gate.degree:
        yield Paragraph(_mission(gate))
    if derivation.level is not None:
        yield from claim_working(derivation, derivation.level)


def fallback_working(derivation: Derivation, gate: Gate) -> Iterator[Block]:
    """The side on which every weighed assumption is false, unless the working above has shown it."""
    route = min(derivation.routes_if_false(), key=lambda route: float(route.mean))
    if len(gate.children) * gate.copies == 1 or route.mean == derivation.routes()[0].mean:
        return
    case = derivation.result.case
    harms = phrases.taken(case, derivation.doubts, harmful=True)
    yield Paragraph(f"Taking {harms}{', and before any claim limit' * (not case.is_plain)}:")
    if gate.legs:
        yield from legs_working(derivation, derivation.routes_if_false())
        return
    yield from _inputs(derivation, route, _rule_of(route))
    yield _method(derivation, route)
    yield from envelope_working(_rule_of(route))


def _plain_claim(derivation: Derivation, gate: Gate) -> Iterator[Block]:
    doubts = [(event.name, derivation.plan.doubts[event.name]) for event in gate.children]
    terms = " + ".join(
        f"{stated(doubt)} ({phrases.harm(derivation.result.case, name)})" for name, doubt in doubts
    )
    yield Paragraph(f"Its doubt is at most {terms}.")


def _plain_meaning(gate: Gate) -> str:
    names = [child.name for child in gate.children]
    needed = len(names) - gate.failing + 1
    some = "all" if gate.failing == 1 else "any one" if needed == 1 else f"any {needed}"
    return f"It needs {some} of {listed(names)}. A doubt is 1 minus a confidence."


def _is_plain(route: Step) -> bool:
    """Whether it combines the children just as they are."""
    return not isinstance(route, SharedInSeries | FaultTree | AgeingFaultTree | AtPeak)


def _rule_of(route: Step) -> Step:
    """Beneath whatever was put in series, the rule that credits most."""
    step = route.inputs[0] if isinstance(route, SharedInSeries) else route
    if isinstance(step, Best):  # of rules that give the same, the last
        return _rule_of(min(reversed(step.inputs), key=lambda one: float(one.mean)))
    return step


def _useful(derivation: Derivation, routes: Sequence[Step]) -> list[Step]:
    """The plain routes, and whichever others are best for some measure."""
    measures = [derivation.measures(route) for route in routes]
    best = {min(range(len(routes)), key=lambda k: measures[k][measure]) for measure in measures[0]}
    return [route for k, route in enumerate(routes) if k in best or _is_plain(route)]


def _meaning(gate: Gate) -> str:
    names = [child.name for child in gate.children]
    if gate.legs:
        return f"{listed(names)} are separate arguments about one {gate.unit}, so their figures never multiply."
    if gate.copies > 1:
        return f"It fails if at least {gate.failing} of {gate.copies} copies of {names[0]} fail."
    if gate.protected:
        return f"It fails when {names[0]} makes a demand and {names[1]} fails to meet it."
    if gate.failing == 1:
        return f"It fails if any of {listed(names)} fails."
    if gate.failing == len(names):
        return f"It fails only if {listed(names)} fail together."
    return f"It fails if at least {gate.failing} of {listed(names)} fail."


def _inputs(derivation: Derivation, route: Step, credited: Step) -> Iterator[Block]:
    """A table of what the route combines, with whatever else the `credited` rule needs of them."""
    rule = _rule_of(route)
    is_tree = isinstance(rule, FaultTree | AgeingFaultTree)
    if isinstance(rule, AtPeak):
        return
    if is_tree:
        yield Paragraph("The distinct parts beneath it, each counted once:")
    elif isinstance(route, SharedInSeries):
        states = [f"{listed(derivation.names(union(route.apart)))} sound"] * bool(route.apart)
        states += [f"{listed(derivation.names(route.failed))} failed"] * bool(route.failed)
        yield Paragraph(f"What the children share is one event. With {listed(states)}, they give:")
    inputs = rule.inputs
    if inputs and inputs[0].part is rule.part:  # the terms of a sum, each of which takes the child
        inputs = [term.inputs[0] for term in inputs]
    inputs = list(dict.fromkeys(inputs))
    found = [derivation.measures(step, with_doubt=False) for step in inputs]
    measures = [m for m in MEASURE_NAMES if any(m in one for one in found)]
    apart = union(route.apart) if isinstance(route, SharedInSeries) and not is_tree else NOTHING
    are_whole = (step.world and (apart & step.part.beneath) - step.world.fixed for step in inputs)
    columns = {
        "Node": [
            f"{s.part.name}, whole" if whole else s.part.name
            for s, whole in zip(inputs, are_whole, strict=True)
        ]
    }
    columns |= {
        MEASURE_NAMES[m]: [bound(one[m], 6) if m in one else "" for one in found] for m in measures
    }
    if isinstance(credited, PossiblyPerfect) and list(credited.inputs) == inputs:
        columns["chance of a fault"] = [bound(float(chance), 6) for chance in credited.faulty]
    if isinstance(credited, IndependentFailures) and list(credited.inputs) == inputs:
        columns[
            "mean of pfd²" if credited.failing == 2 else power("mean of pfd", credited.failing)
        ] = [bound(float(m), 6) for m in credited.moments]
    if any(step.clock for step in inputs):
        columns["over time"] = list(map(summary_over_time, inputs))
    rows: list[Sequence[str]] = list(zip(*columns.values(), strict=True))
    if len(rows) > _MAX_ROWS:
        order = sorted(range(len(rows)), key=lambda k: -inputs[k].mean)[:_MAX_ROWS]
        rows = [
            *(rows[k] for k in order),
            [f"{len(rows) - _MAX_ROWS:,} smaller", *[""] * (len(columns) - 1)],
        ]
    yield Table(list(columns), rows)


def _method(derivation: Derivation, route: Step) -> Block:
    rule = _rule_of(route)
    is_sum = (
        bool(rule.inputs)
        and all(term.part is rule.part for term in rule.inputs)
        and not isinstance(rule, AtPeak)
    )
    text = " ".join(map(method, rule.inputs if is_sum else [rule]))
    if isinstance(route, SharedInSeries):
        for parts, step in zip(route.apart, route.inputs[1:], strict=True):
            figures = working_figures(derivation.measures(step, with_doubt=False))
            text += f" Then add {listed(derivation.names(parts))} once, in series: {figures}."
        if route.failed and route.part.unit == "rate":
            text += " A pfd cannot go in series with a rate, which is why it is taken as failed."
    return Paragraph(f"{text} This gives {working_figures(derivation.measures(route))}.")


def _mission(gate: Gate) -> str:
    length = gate.mission_length or 0
    if not gate.constant_rate:
        from_mean = f"{stated(length)}·rate"
    elif gate.unit == "pfd":
        from_mean = power("1 − (1 − pfd)", length)
    else:
        from_mean = f"1 − exp(−{stated(length)}·rate)"
    only_unknown = (
        gate.protected
        or gate.beta is not None
        or gate.dependence in ("independent-failures", "identical")
    )
    rule = "the rule for unknown dependence" if only_unknown else "the same rule"
    return (
        f"Mission failure is the smaller of {from_mean} and {rule} applied to the children's mission"
        " failures, unless envelopes do better."
    )

"""The working for a node that combines others."""

from collections.abc import Iterator, Sequence

from claimbound.propagation.derivation import Derivation, Input
from claimbound.propagation.evaluator import Route
from claimbound.propagation.steps import Gate
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import MEASURE_NAMES, listed, working_figures
from claimbound.render.wording.rounding import bound, stated

_MAX_ROWS = 40


def gate_working(derivation: Derivation, gate: Gate) -> Iterator[Block]:
    case = derivation.result.case
    routes = derivation.routes()
    if len(gate.children) == 1:
        figures = working_figures(derivation.measures(routes[0].figures))
        yield Paragraph(f"It rests on {gate.children[0].name} alone, which gives {figures}.")
        return
    yield Heading(f"Rule: {phrases.rule(case.nodes[gate.name])}", 2)
    yield Paragraph(_meaning(gate))
    if missing := [child.name for child in gate.children if child.name not in case.quantities]:
        yield Paragraph(f"With no number of its own, {listed(missing)} counts as failed.")
    if derivation.doubts:
        yield Paragraph(f"First take {listed(derivation.doubts)} as true.")
    useful = _useful(derivation, routes)
    for route in useful:
        if route.kind != "credited":
            yield from _inputs(derivation, gate, route)
        result = working_figures(derivation.measures(route.figures))
        yield Paragraph(f"{_method(derivation, gate, route)} This gives {result}.")
    if len(useful) > 1:
        yield Paragraph(
            f"Each way is valid, so the least stands: {working_figures(derivation.before_limit())}."
        )
    if gate.calculus.mission_length is not None:
        yield Paragraph(_mission(gate))
    if derivation.level is not None:
        yield from _claim(derivation, gate, derivation.level)


def fallback_working(derivation: Derivation, gate: Gate) -> Iterator[Block]:
    """The side on which every weighed assumption is false, unless the working above has shown it."""
    routes = derivation.routes(gate.doubted)
    route = min(routes, key=lambda route: float(route.figures.mean))
    if route.figures.mean != derivation.routes()[0].figures.mean:
        yield Paragraph(f"With {listed(derivation.doubts)} false, and before any claim limit:")
        yield from _inputs(derivation, gate, route)
        method = _method(derivation, gate, route, credited=not gate.assuming)
        yield Paragraph(
            f"{method} This gives {working_figures(derivation.measures(route.figures))}."
        )


def _useful(derivation: Derivation, routes: Sequence[Route]) -> list[Route]:
    """The fallback, and whichever routes are best for some measure."""
    measures = [derivation.measures(route.figures) for route in routes]
    best = {min(range(len(routes)), key=lambda k: measures[k][measure]) for measure in measures[0]}
    best |= {k for k, route in enumerate(routes) if route.kind in ("unknown", "credited")}
    return [routes[k] for k in sorted(best)]


def _meaning(gate: Gate) -> str:
    names = [child.name for child in gate.children]
    if gate.protected:
        return f"It fails when {names[0]} makes a demand and {names[1]} fails to meet it."
    if gate.failing == 1:
        return f"It fails if any of {listed(names)} fails."
    if gate.failing == len(names):
        return f"It fails only if {listed(names)} fail together."
    return f"It fails if at least {gate.failing} of {listed(names)} fail."


def _inputs(derivation: Derivation, gate: Gate, route: Route) -> Iterator[Block]:
    inputs = derivation.inputs(route)
    if route.kind == "shared":
        states = [f"{listed(derivation.names(route.set_apart))} sound"] * bool(route.set_apart)
        states += [f"{listed(derivation.names(route.failed))} failed"] * bool(route.failed)
        yield Paragraph(f"What the children share is one event. With {listed(states)}, they give:")
    elif route.kind == "exact":
        yield Paragraph("The distinct parts beneath it, each counted once:")
    measures = [m for m in MEASURE_NAMES if any(m in one.measures for one in inputs)]
    header = ["Node", *(MEASURE_NAMES[measure] for measure in measures)]
    rows = [
        [one.name, *(bound(one.measures[m], 6) if m in one.measures else "" for m in measures)]
        for one in inputs
    ]
    extra = {
        "possibly-perfect": ("faulty", "chance of a fault"),
        "independent-failures": ("square", "mean of pfd²"),
    }
    if gate.dependence in extra:
        attribute, title = extra[gate.dependence]
        header.append(title)
        for row, one in zip(rows, inputs, strict=True):
            row.append(bound(getattr(one, attribute), 6))
    if len(rows) > _MAX_ROWS:
        order = sorted(range(len(rows)), key=lambda k: -_mean(inputs[k]))[:_MAX_ROWS]
        rows = [
            *(rows[k] for k in order),
            [f"{len(rows) - _MAX_ROWS:,} smaller", *[""] * (len(header) - 1)],
        ]
    yield Table(header, rows)


def _mean(one: Input) -> float:
    return one.measures.get("pfd", one.measures.get("rate", 0.0))


def _method(derivation: Derivation, gate: Gate, route: Route, *, credited: bool = True) -> str:
    if route.kind == "unknown":
        return f"Whatever the dependence, {_unknown_rule(gate)}"
    if route.kind == "credited":
        return _credited_rule(gate)
    if route.kind == "exact":
        text = (
            "Every gate down to the shared parts is independent, so the distinct parts are taken as"
            " mutually independent, and this is a fault tree: add up the chances of all the combinations"
            " of failed parts that fail the gate. A shared part counts as failed whenever an assumption"
            " in context above it is false."
        )
    elif gate.dependence == "unknown" or not credited:
        text = f"Whatever the dependence, {_unknown_rule(gate)}"
    else:
        text = _credited_rule(gate)
    for steps, figures in route.apart:
        measures = dict(derivation.measures(figures))
        measures.pop("doubt", None)
        text += f" Then add {listed(derivation.names(steps))} once, in series: {working_figures(measures)}."
    if route.failed:
        text += " A pfd cannot go in series with a rate, which is why it is taken as failed."
    return text


def _unknown_rule(gate: Gate) -> str:
    if gate.protected:
        return "no credit can go to the protection, so the bound is the rate of demands."
    if gate.failing == 1:
        return "the bound is the sum of the children's."
    if gate.failing == len(gate.children):
        return "the bound is that of the best child, since the others may fail whenever it does."
    return (
        f"add the children's bounds and divide by {gate.failing}. Then drop the worst child and divide"
        " by one less, and so on down to 1. The least of these is the bound."
    )


def _credited_rule(gate: Gate) -> str:
    if gate.protected:
        return "With independence, the rate of demands is multiplied by the pfd of the protection."
    if gate.dependence == "possibly-perfect":
        return (
            "The pair fails only if one channel fails and the other has a fault. Multiply each"
            " channel's bound by the other's chance of a fault, and take the smaller product."
        )
    if gate.dependence == "independent-failures":
        return (
            "The true pfds multiply, but the assessor may be wrong about both at once, so the means"
            " do not. Multiply the two means of pfd² and take the square root."
        )
    if gate.unit == "rate":
        text = "Independent rates still add, and the chances of surviving the mission multiply."
    elif gate.failing == 1:
        text = "With independence, the bound is 1 minus the product of the children's 1 − bound."
    elif gate.failing == len(gate.children):
        text = "With independence, the children's bounds multiply."
    else:
        text = (
            f"With independence, for each set of {gate.failing} or more children, multiply their"
            " bounds and the others' 1 − bound, and add up the products."
        )
    if len(gate.children) > 2:
        text += " That takes the children as mutually independent, not merely in pairs."
    if gate.beta is not None:
        text += f" For common causes, add β = {stated(gate.beta)} times the pfd of the worst whole channel."
    return text


def _mission(gate: Gate) -> str:
    length = stated(gate.calculus.mission_length or 0)
    if not gate.calculus.constant_rate:
        from_mean = f"{length}·rate"
    else:
        from_mean = f"1 − (1 − pfd)^{length}" if gate.unit == "pfd" else f"1 − exp(−{length}·rate)"
    only_unknown = (
        gate.protected or gate.beta is not None or gate.dependence == "independent-failures"
    )
    rule = "the rule for unknown dependence" if only_unknown else "the same rule"
    return f"Mission failure is the smaller of {from_mean} and {rule} applied to the children's mission failures."


def _claim(derivation: Derivation, gate: Gate, level: float) -> Iterator[Block]:
    shared = derivation.shared_claim()
    yield Heading(f"Doubt that {phrases.at_most(gate.unit, stated(level))}", 2)
    doubt = bound(derivation.before_limit()["doubt"], 6)
    if shared.method == "none":
        yield Paragraph(
            "The search found no claims on the children that would meet it, so it is wholly in doubt."
        )
    elif shared.method == "mean":
        yield Paragraph(
            f"By Markov's inequality, the doubt is at most the mean divided by the claim: {doubt}."
        )
    else:
        yield Paragraph(
            f"If all these claims hold, the rule gives no more than {stated(level)}."
            f" So the doubt is at most the sum of their doubts: {doubt}."
            if shared.method == "sum"
            else "The gate meets a claim if any one child does. The assessor's errors are independent, so the"
            f" children's doubts multiply, and the doubt in anything shared is added: {doubt}."
        )
        rows = [
            (name, stated(float(f"{claim:.12g}")), bound(d, 6)) for name, claim, d in shared.claims
        ]
        yield Table(("Node", "Claim", "Doubt"), rows[: 10 * _MAX_ROWS])

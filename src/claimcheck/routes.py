"""The ways to bound a gate. Each checks that it applies, and gives its inputs and its formulas."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import comb
from typing import Any, NamedTuple

from .argument import Gate
from .formulas import ONE, Values, hours_exposed, product, total, unknown, vote
from .reading import require, shaped
from .worlds import PRODUCT, Subject, World, Worlds, entire

Formula = Callable[[Values], Decimal]
# A measure is a power of the true value, such as 1 for the mean, or "mission", "doubt" or "envelope".
Measure = int | str


class Route(NamedTuple):
    inputs: list[Subject]
    true_value: Formula
    """Bounds the true pfd or rate from those of the inputs, and rises with each."""
    formulas: dict[Measure, tuple[Measure, Formula]]
    """For each measure that it bounds, which measure of the inputs it takes, and how."""
    has_independent_errors: bool = False


def any_dependence(inputs: list[Subject], failing: int) -> Route:
    def rule(values: Values) -> Decimal:
        return unknown(values, failing)

    def square(squares: Values) -> Decimal:
        return rule([value.sqrt() for value in squares]) ** 2

    return Route(inputs, rule, {1: (1, rule), "mission": ("mission", rule), 2: (2, square)})


def children_of(case: Worlds, subject: Subject, world: World) -> list[Subject]:
    inside = case.inside(subject.name, world)
    return [case.use(c, subject, inside) for c in case.gates[subject.name].children]


def credited(case: Worlds, subject: Subject, *kinds: str) -> Gate:
    gate = case.gates[subject.name]
    is_gate = subject.stage in ("gate", "vote", "common") and gate.rule != "legs"
    require(is_gate and gate.dependence in kinds, f"the gate's dependence is not {kinds[0]}")
    require(case.credits(subject.name, subject.world), "the gate's assumption may be false")
    return gate


def factors(case: Worlds, subject: Subject, step: Any, world: World, size: int) -> list[Subject]:
    """The children, in norms that satisfy Hölder's inequality for any product of `size` of them."""
    children = children_of(case, subject, world)
    shares = [Fraction(a, b) for a, b in shaped(step.get("shares", [[1, 1]] * len(children)), [[int]])]
    ageing = sorted(s for s, child in zip(shares, children, strict=True) if case.ages(child))
    is_valid = all(0 <= s <= 1 and s.denominator < 10**9 for s in shares)
    require(is_valid and sum(ageing[-size:]) <= 1, "the norms do not satisfy Hölder's inequality")
    return [
        at_power(child, world.inverse_power * share) if case.ages(child) else child
        for child, share in zip(children, shares, strict=True)
    ]


def at_power(subject: Subject, inverse_power: Fraction | int) -> Subject:
    return subject._replace(world=subject.world._replace(inverse_power=inverse_power))


def separate(case: Worlds, subject: Subject, step: Any, size: int) -> list[Subject]:
    inputs = factors(case, subject, step, subject.world, size)
    require(case.are_apart(subject.name, inputs), "its children have something in common")
    return inputs


def vote_of(case: Worlds, inputs: list[Subject], failing: int) -> Formula:
    case.spend(len(inputs) * failing)
    ageing = sum(map(case.ages, inputs)) > 1
    return lambda values: vote(values, failing, ageing)


def unknown_rule(case: Worlds, subject: Subject, step: Any) -> Route:
    """Also series, the best of several legs, and demands with no credit for their protection."""
    if subject.stage == "series":
        return any_dependence([case.use(p, subject, subject.world, True) for p in subject.extra], 1)
    require(subject.stage == "gate", "it is not at a gate")
    gate, children = case.gates[subject.name], children_of(case, subject, subject.world)
    if gate.rule == "protected":
        return any_dependence(children[:1], 1)
    return any_dependence(children * gate.copies, gate.failing)


def independent(case: Worlds, subject: Subject, step: Any) -> Route:
    gate = credited(case, subject, "independent")
    require(gate.beta is None, "the gate has a beta factor")
    inputs = separate(case, subject, step, gate.failing)
    if gate.rule == "protected":
        return Route(inputs, product, {1: (1, product)}, True)
    rule = vote_of(case, inputs, gate.failing) if subject.unit == "pfd" else total
    mission = ("mission", lambda values: vote(values, gate.failing))
    return Route(inputs, rule, {1: (1, rule), "mission": mission}, True)


def common_cause(case: Worlds, subject: Subject, step: Any) -> Route:
    """The inputs are the channels and then the whole channels, or with `whole` the latter alone."""
    gate = credited(case, subject, "independent")
    require(gate.beta is not None and subject.unit == "pfd", "the rule needs pfds and a beta factor")
    rest, whole = separate(case, subject, step, gate.failing), entire(subject.world)
    channels = children_of(case, subject, whole)
    if step.get("whole"):
        rest = channels = factors(case, subject, step, whole, gate.failing)
    separately, count = vote_of(case, rest, gate.failing), len(rest)
    lingers = sum(map(case.ages, channels)) > 1 < gate.failing

    def rule(values: Values) -> Decimal:
        worst = max(*values[-count:], lingers * unknown(values[-count:], gate.failing))
        return separately(values[:count]) + (gate.beta or 0) * worst

    if step.get("whole"):
        return Route(rest, rule, {}, case.are_apart(subject.name, rest))
    return Route(rest + channels, rule, {1: (1, rule)})


def independent_failures(case: Worlds, subject: Subject, step: Any) -> Route:
    gate = credited(case, subject, "independent-failures")
    require(subject.unit == "pfd" and gate.beta is None, "the rule needs pfds, and no beta factor")
    inputs = separate(case, subject, step, gate.failing)

    def mean(moments: Values) -> Decimal:
        return vote([moment ** (ONE / gate.failing) for moment in moments], gate.failing, True)

    return Route(inputs, vote_of(case, inputs, gate.failing), {1: (gate.failing, mean)})


def _channel(case: Worlds, subject: Subject, world: World) -> tuple[Gate, Subject, Decimal]:
    """The gate, its one child, and the share of that child's pfd that may fail all the copies."""
    gate = credited(case, subject, "identical")
    (child,) = children_of(case, subject, world)
    require(gate.copies > 1, "the gate has no copies")
    is_majority = 2 * gate.failing > gate.copies and PRODUCT not in case.whole[child.name]
    is_prompt = gate.failing in (1, gate.copies) or is_majority or not case.ages(child)
    return gate, child, (gate.beta or 0) * (ONE if is_prompt else ONE * gate.copies / gate.failing)


def copies(case: Worlds, subject: Subject, step: Any) -> Route:
    """With its common causes, unless the stage is the vote alone."""
    has_beta = subject.stage != "vote" and case.gates[subject.name].beta is not None
    (rest,) = children_of(case, subject, subject.world)
    gate, child, common = _channel(case, subject, entire(subject.world) if has_beta else subject.world)
    require(subject.stage != "common", "it leaves out the common causes")
    require(case.reach(rest).isdisjoint(case.not_copied(subject.name)), "a part of the channel is not copied")
    if case.ages(child):
        child = at_power(child, Fraction(child.world.inverse_power, gate.failing))
    separately = vote_of(case, [child] * gate.copies, gate.failing)

    def rule(values: Values) -> Decimal:
        return separately([values[0]] * gate.copies) + has_beta * common * values[0]

    mean = (min(gate.failing, 2), lambda values: comb(gate.copies, gate.failing) * values[0])
    return Route([child], rule, {} if has_beta else {1: mean}, True)


def common_share(case: Worlds, subject: Subject, step: Any) -> Route:
    require(subject.stage == "common", "it leaves out the separate failures")
    _, child, share = _channel(case, subject, entire(subject.world))
    return _scaled(child, share)


def vote_and_common_share(case: Worlds, subject: Subject, step: Any) -> Route:
    require(subject.stage == "gate", "it is not at a gate")
    return any_dependence([subject._replace(stage=stage) for stage in ("vote", "common")], 1)


def proof_test(case: Worlds, subject: Subject, step: Any) -> Route:
    require(subject.stage == "test", "there is no proof test here")
    name, world = subject.name, subject.world
    mission = case.mission["rate"] if world.over_mission else None
    hours = hours_exposed(case.nodes[name]["proof_test"], world.inverse_power, mission)
    rate = case.subject(case.own_stage(name), name, World(*case.inside(name, world)[:3]))
    return _scaled(rate, hours)


def _scaled(subject: Subject, factor: Decimal) -> Route:
    def rule(values: Values) -> Decimal:
        return product([values[0], factor])

    return Route([subject], rule, {1: (1, rule)}, True)


def shared(case: Worlds, subject: Subject, step: Any) -> Route:
    """Some things in series with the gate as it is when they work, and others taken as failed."""
    require(subject.stage in ("gate", "series"), "it is not at a gate")
    world = subject.world
    parts, failed = (tuple(shaped(step.get(key, []), [str])) for key in ("parts", "failed"))
    events = case.events_named(step.get("doubts", ()))
    is_alike = all(case.unit[part] == subject.unit for part in parts)
    require(is_alike and case.within[subject.name] >= {*parts, *failed}, "it names the wrong parts")
    rest = world._replace(failed=world.failed | set(failed)).with_working(events | set(parts))
    inputs = [
        subject._replace(world=rest),
        Subject("chance", subject.name, subject.unit, world, case.chance_of(events, world)),
        Subject("series", subject.name, subject.unit, world.with_working(events), parts),
    ]
    return any_dependence(inputs, 1)


_OF_COPIES = copies, common_share, vote_and_common_share
ALL = unknown_rule, independent, common_cause, independent_failures, proof_test, shared, *_OF_COPIES

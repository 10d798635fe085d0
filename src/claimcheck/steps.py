"""Follows a proof. Each step names a rule and earlier steps, and its subject is worked out here."""

import itertools
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from . import beliefs, routes
from .argument import Things
from .evidence import Caveat
from .fault_tree import fault_tree
from .formulas import CEILING, ONE, ZERO, product, total
from .reading import NotProved, number, probability, require, shaped
from .routes import Measure, worst_of
from .worlds import NOT_POISSON, NOTHING, Subject, World, Worlds, events_in

# A level that a step names is raised to any claim this close above it. Raising a level is safe.
_NEARBY = 1 + Decimal("1e-12")
_STEP = {
    **dict.fromkeys(("level", "phi", "offset", "value"), number),
    **dict.fromkeys(("whole", "series", "untested"), bool),
    **dict.fromkeys(("of", "shares", "variables", "order"), list),
    **{key: [str] for key in ("doubts", "parts", "failed")},
    **{"rule": str, "groups": int, "child": int},
}


class Bound(NamedTuple):
    value: Decimal
    level: Decimal = ZERO
    """For a doubt, the claim that it is about."""


# Claims in rising order of level and falling order of doubt. The last is certain.
Envelope = list[Bound]
Rule = Callable[["Proof", Subject, Measure, Any], Any]
RULES: dict[str, Rule] = {}
ROUTES = {
    route.__name__: route
    for route in (
        routes.unknown_rule, routes.independent, routes.common_cause, routes.independent_failures,
        routes.copies, routes.common_share, routes.vote_and_common_share, routes.proof_test,
        routes.shared, fault_tree,
    )
}  # fmt: skip


def rule(function: Rule) -> Rule:
    RULES[function.__name__] = function
    return function


class FaultyStep(NotProved):
    """It already says where."""


class Proof:
    def __init__(self, worlds: Worlds, steps: list[Any]) -> None:
        self.worlds, self.argument = worlds, worlds.argument
        self.steps = [{"of": []} | shaped(step, _STEP) for step in steps]
        for index, step in enumerate(self.steps):
            is_earlier = all(k is None or (type(k) is int and 0 <= k < index) for k in step["of"])
            require(is_earlier, f"step {index} does not rest on earlier steps")
            is_known = step.get("rule") in (*RULES, *ROUTES, *_WRAPPERS, "outright")
            require(is_known, f"step {index} has an unknown rule")
        self.known: dict[object, Any] = {}

    def bound(self, subject: Subject, measure: Measure, index: int | None) -> Any:
        """A `Bound`, or an `Envelope`. With no step, it is the one that is true of anything."""
        if index is None:
            certain = Bound(ZERO, CEILING[subject.unit])
            return {"envelope": [certain], "doubt": certain}.get(str(measure), Bound(worst_of(subject, measure)))
        if (key := (subject, measure, index)) not in self.known:
            try:
                self.argument.spend(25)
                self.known[key] = self._derive(subject, measure, index)
            except FaultyStep:
                raise
            except (NotProved, LookupError, TypeError, ValueError, ArithmeticError) as error:
                why = error if isinstance(error, NotProved) else f"it is malformed ({error!r:.80})"
                where = f"{subject.name}, step {index} ({self.steps[index]['rule']})"
                raise FaultyStep(f"{where}: {why}") from None
        return self.known[key]

    def bounds(self, subjects: Sequence[Subject], measure: Measure, indices: Any) -> list[Any]:
        require(len(subjects) == len(indices), f"it needs {len(subjects)} inputs")
        self.argument.spend(3 * len(subjects))
        return [self.bound(one, measure, k) for one, k in zip(subjects, indices, strict=True)]

    def loss(self, subject: Subject, measure: Measure) -> Callable[[Decimal], Decimal]:
        """The measure at a known value. Unless failures are Poisson, a mission has the number expected."""
        if isinstance(measure, int):
            return beliefs.Loss(subject.unit, measure).at
        require(measure == "mission", "it gives no claim")
        length = self.argument.mission[subject.unit]
        if self.worlds.is_timed(subject) or NOT_POISSON in self.worlds.within[subject.name]:
            return lambda value: min(ONE, value * length)
        return beliefs.Loss(subject.unit, 1, length).at

    def _derive(self, subject: Subject, measure: Measure, index: int) -> Any:
        step, world, stage = self.steps[index], subject.world, subject.stage
        if measure == "mission" and self.worlds.ages(subject):
            require(subject.unit == "rate" and world.over_mission, "an average bounds no mission")
        require(subject.unit == "pfd" or measure in (1, "mission", "doubt", "envelope"), "not a pfd")
        has_lost_a_part = world.failed != events_in(world.failed)
        is_legs = stage == "gate" and self.argument.gates[subject.name].rule == "legs"
        if has_lost_a_part and (stage == "update" or is_legs):
            subject = subject._replace(stage="chance", extra=ONE)
        if stage == "update":  # its whole bound stands for what is left of it
            subject = subject._replace(world=routes.entire(world))
        found = self._apply(subject, measure, index)
        if measure == "envelope":
            return found
        level = min(max(found.level, step.get("level", ZERO)), CEILING[subject.unit])
        return Bound(min(found.value, worst_of(subject, measure)), level)

    def _apply(self, subject: Subject, measure: Measure, index: int) -> Any:
        step = self.steps[index]
        name = step["rule"]
        if name in _GENERAL and (subject.stage != "worst" or measure == "envelope"):
            return RULES[name](self, subject, measure, step)
        if subject.stage == "chance":
            return _unless(subject, measure, Bound(ZERO), subject.extra)
        if subject.stage == "worst":
            return _at_worst(self, subject, measure, step["of"][0])
        if subject.stage in _WRAPPERS:
            inner = step["of"][0] if name == subject.stage else index
            return _WRAPPERS[subject.stage](self, subject, measure, inner)
        if name in _WRAPPERS:  # the case has no such stage here, or it has been passed
            return self.bound(subject, measure, step["of"][0])
        if name in ROUTES:
            return _along(self, subject, measure, step)
        require(name in RULES, "it does not fail outright")
        return RULES[name](self, subject, measure, step)


def _unless(subject: Subject, measure: Measure, held: Any, chance: Decimal, add: bool = False) -> Any:
    """The bound if something fails it outright with this chance. It is `held` when that does not happen."""
    if measure == "envelope":
        require(not chance, "an envelope must be given claim by claim here")
        return held if isinstance(held, list) else [held]
    kept = held.value if add else product([1 - chance, held.value])
    return Bound(kept + product([chance, worst_of(subject, measure)]), held.level)


def _use(proof: Proof, subject: Subject, measure: Measure, index: int | None) -> Any:
    is_charged = subject.name in subject.world.working  # in series, under the same caveat
    if not is_charged and proof.worlds.evidence.voids(subject.extra, subject.world.false):
        return _unless(subject, measure, Bound(ZERO), ONE)
    return proof.bound(proof.worlds.subject("context", subject.name, subject.world), measure, index)


def _context(proof: Proof, subject: Subject, measure: Measure, index: int | None) -> Any:
    argument, name, world = proof.argument, subject.name, subject.world
    if name in world.working or name in world.failed:
        return _unless(subject, measure, Bound(ZERO), Decimal(name in world.failed))
    doubts = argument.doubts[name] - world.working
    held = proof.bound(proof.worlds.subject("limit", name, world.with_working(doubts)), measure, index)
    add = argument.is_plain or (world.false is None and not doubts.isdisjoint(argument.assumed))
    return _unless(subject, measure, held, proof.worlds.chance(argument.doubts[name], world), add)


def _limit(proof: Proof, subject: Subject, measure: Measure, index: int | None) -> Any:
    """Also a defeat, and a failure in another leg that this one cannot count."""
    worlds, name, world = proof.worlds, subject.name, subject.world
    node, untaken = proof.argument.nodes[name], Caveat(frozenset(worlds.evidence.untaken[name]))
    if name in proof.argument.defeated or worlds.evidence.voids(untaken, world.false):
        return _unless(subject, measure, Bound(ZERO), ONE)
    stage = "test" if "proof_test" in node else routes.own_stage(worlds, name)
    own = proof.bound(subject._replace(stage=stage), measure, index)
    if not (limit := node.get("claim_limit")):
        return own
    require(measure != "envelope", "an envelope must be given claim by claim here")
    length = proof.argument.mission[subject.unit] if measure == "mission" else None
    loss = beliefs.Loss(subject.unit, measure if isinstance(measure, int) else 1, length)
    at_limit = Bound(ZERO, limit) if measure == "doubt" else Bound(loss.at(limit))
    if world.false is None:  # it must act on each side of every assumption, and adding it does that
        own = Bound(own.value + at_limit.value, own.level + at_limit.level)
    beneath = worlds.failing_outright(name, world) - proof.argument.doubts[name]
    floor = _unless(subject, measure, at_limit, worlds.chance(beneath, world))
    return Bound(max(own.value, floor.value), max(own.level, floor.level))


_WRAPPERS = {"use": _use, "context": _context, "limit": _limit}


def _at_worst(proof: Proof, subject: Subject, measure: Measure, index: int | None) -> Bound:
    """Beneath a false assumption, only a certain claim still holds."""
    claim: Bound = proof.bound(subject._replace(stage="use"), "doubt", index)
    level = CEILING[subject.unit] if claim.value else claim.level
    return Bound(ZERO, level) if measure == "doubt" else Bound(proof.loss(subject, measure)(level))


def _masses(envelope: Envelope) -> list[tuple[Decimal, Decimal]]:
    before = [ONE, *(claim.value for claim in envelope)]
    return [(c.level, d - c.value) for c, d in zip(envelope, before, strict=False) if d > c.value]


def _along(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Any:
    """A route's formula, a claim shared out among its inputs, or every combination of their envelopes."""
    route = ROUTES[step["rule"]](proof.worlds, subject, step)
    if measure == "doubt":
        claims = proof.bounds(route.inputs, measure, step["of"])
        return Bound(total(c.value for c in claims), route.true_value([c.level for c in claims]))
    if measure != "envelope":
        require(measure in route.formulas, "the rule does not bound this measure")
        taken, formula = route.formulas[measure]
        return Bound(formula([one.value for one in proof.bounds(route.inputs, taken, step["of"])]))
    require(route.has_independent_errors, "the errors are not independent")
    inputs = [_masses(envelope) for envelope in proof.bounds(route.inputs, measure, step["of"])]
    proof.argument.spend(product(Decimal(len(atoms)) for atoms in inputs) * (5 + 2 * len(inputs)))
    outcomes: dict[Decimal, Decimal] = defaultdict(Decimal)
    for choice in itertools.product(*inputs):
        levels, masses = zip(*choice, strict=True)
        outcomes[min(route.true_value(levels), CEILING[subject.unit])] += product(masses)
    envelope, doubt = [], ZERO
    for level in sorted(outcomes, reverse=True):
        envelope.append(Bound(min(ONE, doubt), level))
        doubt += outcomes[level]
    return envelope[::-1]


# The rules that apply at any stage.


@rule
def claims(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Envelope:
    require(measure == "envelope", "it gives only an envelope")
    envelope: Envelope = []
    found = proof.bounds([subject] * (len(step["of"]) + 1), "doubt", [*step["of"], None])
    for claim in sorted(found, key=lambda claim: (claim.level, claim.value)):
        if claim.value < (envelope[-1].value if envelope else ONE):
            envelope.append(claim)
    return envelope


@rule
def tail(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    require(measure == "doubt", "it gives only a doubt")
    envelope: Envelope = proof.bound(subject, "envelope", step["of"][0])
    index = bisect_right(envelope, step["level"] * _NEARBY, key=lambda claim: claim.level)
    return envelope[index - 1] if index else Bound(ONE)


@rule
def expectation(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """A series takes nothing below ⅓ from its envelope."""
    loss, masses = (proof.loss(subject, measure), _masses(proof.bound(subject, "envelope", step["of"][0])))
    proof.argument.spend(20 * len(masses))
    found = total(mass * loss(level) for level, mass in masses)
    return Bound(max(found, ONE / 3) if step.get("series") else found)


@rule
def from_mean(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """Markov's inequality for a doubt, Jensen's for a mission, and P² ≤ P."""
    require(measure not in (1, "envelope"), "it is circular")
    lower = 2 if isinstance(measure, int) and measure > 2 else 1
    mean = proof.bound(subject, lower, step["of"][0]).value
    if measure == "doubt":
        return Bound(mean / step["level"] if step["level"] else Decimal(mean > 0), step["level"])
    return Bound(proof.loss(subject, measure)(mean) if measure == "mission" else mean)


@rule
def at_peak(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Any:
    return proof.bound(routes.at_power(subject, 0), measure, step["of"][0])


@rule
def weigh(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """Over `assuming` assumptions. Any that the order leaves out is false throughout."""
    world, assumed = subject.world, proof.argument.assumed
    if world.false is not None:  # none is in doubt here, or they have been decided
        found: Bound = proof.bound(subject, measure, step["of"][0])
        return found
    return _weighed(proof, subject, measure, step, assumed, lambda true: world._replace(false=assumed - true))


def _weighed(
    proof: Proof, subject: Subject, measure: Measure, step: Any, events: Things, world_where: Callable[[Things], World]
) -> Bound:
    """`order` lists groups of events. Side j has the first j groups false, and the later ones true."""
    order = shaped(step["order"], [[str]])
    groups = [events & {("doubt", name) for name in group} for group in order]
    proof.argument.spend(len(events) * len(groups))
    stage, name, unit, _, extra = subject
    trues = (NOTHING.union(*groups[j:]) for j in range(len(groups) + 1))
    sides = [proof.worlds.subject(stage, name, world_where(true), extra) for true in trues]
    found = proof.bounds([side._replace(unit=unit) for side in sides], measure, step["of"])
    rising = list(itertools.accumulate((side.value for side in found), max))
    unspent, value = ONE, ZERO
    for group, bound in zip(groups[::-1], rising[::-1], strict=False):
        weight = min(unspent, total(proof.argument.chance[event] for event in group))
        unspent, value = unspent - weight, value + product([weight, bound])
    return Bound(value + product([unspent, rising[0]]), max(side.level for side in found))


_GENERAL = set(RULES)

# Beliefs, stated and derived.


def _posterior(
    proof: Proof, subject: Subject, measure: Measure, step: Any, priors: beliefs.Priors, seen: beliefs.Seen
) -> Bound:
    argument = proof.argument
    argument.spend(len(priors.masses) * (2 if measure == "doubt" else 100))
    if (key := ("likelihoods", seen, tuple(priors.masses))) not in proof.known:
        is_refuted = seen.contradicts(priors.highest, argument.spend)
        proof.known[key] = is_refuted, [seen.likelihood(limit) for limit, _ in priors.masses]
    is_refuted, likelihoods = proof.known[key]
    if is_refuted:
        return Bound(worst_of(subject, measure))
    if measure == "doubt":
        nearby = (limit for limit, _ in priors.masses if limit <= step["level"] * _NEARBY)
        level = max(step["level"], *nearby, ZERO)
        return Bound(beliefs.doubt(priors, seen, level, likelihoods), level)
    require(measure in (1, 2, "mission"), "it does not bound this measure")
    length = argument.mission[subject.unit] if measure == "mission" else None
    loss = beliefs.Loss(subject.unit, 2 if measure == 2 else 1, length)
    return Bound(beliefs.mean_loss(priors, seen, loss, step["phi"], step.get("offset", ZERO)))


def _seen(proof: Proof, subject: Subject, stage: str) -> beliefs.Seen:
    require(subject.stage == stage, f"it is not at the right kind of belief ({stage})")
    require(subject.world.false is not None, "it does not weigh its assumptions")
    return proof.worlds.evidence.seen(subject.name, subject.world.false or NOTHING)


@rule
def belief(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    seen, stated = _seen(proof, subject, "belief"), proof.argument.belief(subject.name)
    require("trusted" not in stated, "the belief is not a worst case")
    proof.argument.spend(10 * len(stated.get("claims", ())))
    return _posterior(proof, subject, measure, step, beliefs.stated_priors(stated, subject.unit), seen)


@rule
def on_trust(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    _seen(proof, subject, "belief")
    require("trusted" in proof.argument.belief(subject.name), "a worst case must be proved")
    require(measure != "envelope", "it gives no envelope")
    return Bound(probability(step["value"]) if measure == "doubt" else step["value"])


def _open_doubts(proof: Proof, subject: Subject) -> Things:
    """The assumptions in context beneath a node that may yet be true or false."""
    beneath = frozenset(t for t in proof.worlds.within[subject.name] if t in proof.argument.chance)
    return beneath - proof.worlds.fixed(subject.world, beneath)


def _prior(proof: Proof, subject: Subject) -> Subject:
    is_successor = "no_worse_than" in proof.argument.belief(subject.name)
    return subject._replace(stage="successor" if is_successor else "gate")


@rule
def update(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """With `untested`, it leaves out tests that saw no failure."""
    seen, floor = (_seen(proof, subject, "update"), proof.argument.belief(subject.name).get("floor", ZERO))
    if step.get("untested"):
        require(not seen.failures, "the tests saw a failure")
        seen = seen._replace(survived=ZERO)
    else:
        require(not _open_doubts(proof, subject), "tests may not wear away an assumption's doubt")
    require(floor <= CEILING[subject.unit], "the floor is out of range")
    envelope = proof.bound(_prior(proof, subject), "envelope", step["of"][0])
    masses = [(max(level, floor), mass) for level, mass in _masses(envelope)]
    return _posterior(proof, subject, measure, step, beliefs.Priors(ZERO, floor, masses), seen)


@rule
def before_tests(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    require(not _seen(proof, subject, "update").failures, "the tests saw a failure")
    floor = proof.loss(subject, measure)(proof.argument.belief(subject.name).get("floor", ZERO))
    return Bound(proof.bound(_prior(proof, subject), measure, step["of"][0]).value + floor)


@rule
def successor(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Any:
    require(subject.stage == "successor", "it is not at a successor")
    (old,) = proof.bounds(routes.children_of(proof.worlds, subject, subject.world), measure, step["of"])
    return _unless(subject, measure, old, 1 - proof.argument.belief(subject.name)["confidence"], True)


@rule
def sides(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """An update on each side of assumptions in context. None may have a part beneath it that still matters."""
    _seen(proof, subject, "update")
    argument, world, events = proof.argument, subject.world, _open_doubts(proof, subject)
    for event in events:
        holders = {name for name in argument.gates if event in argument.doubts[name]}
        beneath = argument.walk((p for h in holders for p in argument.parts(h)), argument.parts)
        around = argument.walk([subject.name], argument.parts, avoiding=holders)
        require(beneath.isdisjoint(around), f"what is beneath {event[1]} is reached another way")

    def world_where(true: Things) -> World:
        return world._replace(working=world.working | true, failed=world.failed | events - true)

    return _weighed(proof, subject, measure, step, events, world_where)


@rule
def charge(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Any:
    """Assumptions beneath a derived belief, or beneath independent legs, taken as failing it outright."""
    world = subject.world
    require(subject.stage == "update" or _has_independent_legs(proof, subject), "it does not apply")
    events = frozenset(("doubt", name) for name in step["doubts"]) & set(proof.argument.chance)
    held = proof.bound(subject._replace(world=world.with_working(events)), measure, step["of"][0])
    return _unless(subject, measure, held, proof.worlds.chance(events, world))


# Gates whose rule is not a function of one measure of their children.


def _has_independent_legs(proof: Proof, subject: Subject) -> bool:
    gate = proof.argument.gates[subject.name]
    is_legs = subject.stage == "gate" and (gate.rule, gate.dependence) == ("legs", "independent")
    return is_legs and proof.worlds.credits(subject.name, subject.world)


@rule
def legs(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """Its inputs are a bound for each leg in `order` when it holds, and then a certain claim for each."""
    require(_has_independent_legs(proof, subject), "the legs are not independent")
    worlds, world, order = proof.worlds, subject.world, shaped(step["order"], [str])
    require(set(order) <= set(proof.argument.parts(subject.name)), "it names the wrong legs")
    own = [worlds.failing_outright(leg, world) for leg in order]
    require(len(NOTHING.union(*own)) == sum(map(len, own)), "the legs share an assumption")
    held = [worlds.use(leg, subject, world.with_working(e)) for leg, e in zip(order, own, strict=True)]
    found = proof.bounds(held, measure, step["of"][: len(order)])
    if measure == "doubt":
        certain = [Decimal(claim.value > 0) for claim in found]
    else:
        indices = step["of"][len(order) :]
        certain = [_at_worst(proof, leg, measure, k).value for leg, k in zip(held, indices, strict=True)]
    none, value = ONE, ZERO
    for events, bound, at_worst in zip(own, found, certain, strict=True):
        doubt = worlds.chance(events, world)
        value += min(product([none, 1 - doubt, at_worst]), product([1 - doubt, bound.value]))
        none *= doubt
    return Bound(value + product([none, worst_of(subject, measure)]), max(c.level for c in found))


def _all_must_fail(proof: Proof, subject: Subject, step: Any) -> list[Subject]:
    gate = routes.credited(proof.worlds, subject, "possibly-perfect", "independent")
    require(gate.failing == len(gate.children) and gate.rule != "protected", "it is not a 1ooN")
    return routes.separate(proof.worlds, subject, step, 1)


@rule
def all_exceed(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """A 1ooN exceeds a level only if every child does."""
    require(measure == "doubt", "it gives only a doubt")
    found = proof.bounds(_all_must_fail(proof, subject, step), measure, step["of"])
    return Bound(product(claim.value for claim in found), max(claim.level for claim in found))


@rule
def possibly_perfect(proof: Proof, subject: Subject, measure: Measure, step: Any) -> Bound:
    """One child's figure, times the chance that the other has a fault."""
    require(measure in (1, "mission") and step["child"] in (0, 1), "it does not apply")
    one, other = _all_must_fail(proof, subject, step)[:: 1 - 2 * step["child"]]
    faulty = proof.bound(other, "doubt", step["of"][1])
    require(not faulty.level, "the other child's claim is not one of perfection")
    return Bound(proof.bound(one, measure, step["of"][0]).value * faulty.value)

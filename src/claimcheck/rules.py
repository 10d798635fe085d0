"""The rules that a step may name. Those of gates are in routes.py and fault_tree.py."""

import itertools
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from . import beliefs, routes
from .argument import Thing, Things
from .fault_tree import fault_tree
from .formulas import CEILING, ONE, ZERO, product, total
from .proof import Bound, Question, Rules
from .reading import probability, require, shaped
from .worlds import NOTHING, Subject, World

# A level that a step names is raised to any claim this close above it. Raising a level is safe.
_NEARBY = 1 + Decimal("1e-12")


def _masses(envelope: list[Bound]) -> list[tuple[Decimal, Decimal]]:
    before = [ONE, *(claim.value for claim in envelope)]
    return [(c.level, d - c.value) for c, d in zip(envelope, before, strict=False) if d > c.value]


def along_a_route(q: Question) -> Any:
    """Its formula, a claim shared out among its inputs, or every combination of their envelopes."""
    route = ROUTES[q.step["rule"]](q.case, q.subject, q.step)
    if q.measure == "doubt":
        found = q.each(route.inputs)
        return Bound(total(c.value for c in found), route.true_value([c.level for c in found]))
    if q.measure != "envelope":
        taken, formula = route.formulas[q.measure]
        return Bound(formula([one.value for one in q.each(route.inputs, taken)]))
    require(route.has_independent_errors, "the errors are not independent")
    inputs = [_masses(envelope) for envelope in q.each(route.inputs)]
    q.case.spend(product(Decimal(len(atoms)) for atoms in inputs) * (5 + 2 * len(inputs)))
    outcomes: dict[Decimal, Decimal] = defaultdict(Decimal)
    for levels, masses in (zip(*choice, strict=True) for choice in itertools.product(*inputs)):
        outcomes[min(route.true_value(levels), CEILING[q.subject.unit])] += product(masses)
    falling = sorted(outcomes, reverse=True)
    doubts = itertools.accumulate(map(outcomes.__getitem__, falling), initial=ZERO)
    return [Bound(min(ONE, doubt), level) for level, doubt in zip(falling, doubts, strict=False)][::-1]


def claims(q: Question) -> list[Bound]:
    require(q.measure == "envelope", "it gives only an envelope")
    found, envelope = q.each([q.subject] * len(q.step["of"]), "doubt"), [Bound(ONE)]
    for claim in sorted([*found, Bound(ZERO, CEILING[q.subject.unit])], key=lambda claim: claim[::-1]):
        envelope += [claim] if claim.value < envelope[-1].value else []
    return envelope


def tail(q: Question) -> Any:
    require(q.measure == "doubt", "it gives only a doubt")
    envelope = [Bound(ONE), *q.first(measure="envelope")]
    return envelope[bisect_right(envelope, q.step["level"] * _NEARBY, key=lambda claim: claim.level) - 1]


def expectation(q: Question) -> Bound:
    """A series takes nothing below ⅓ from its envelope."""
    q.case.spend(20 * len(masses := _masses(q.first(measure="envelope"))))
    return Bound(max(total(mass * q.loss(level) for level, mass in masses), ONE * q.step.get("series", 0) / 3))


def from_mean(q: Question) -> Bound:
    """Markov's inequality for a doubt, Jensen's for a mission, and no power of a pfd exceeds a lower one."""
    mean = q.first(measure=2 if isinstance(q.measure, int) and q.measure > 2 else 1).value
    if q.measure == "doubt":
        return Bound(mean / q.step["level"] if q.step["level"] else Decimal(mean > 0), q.step["level"])
    return Bound(mean if isinstance(q.measure, int) else q.loss(mean))


def at_peak(q: Question) -> Any:
    return q.first(routes.at_power(q.subject, 0))


def weigh(q: Question) -> Any:
    """Over `assuming` assumptions, if they are undecided. Any that the order leaves out is false throughout."""
    world, assumed = q.subject.world, q.case.assumed
    return _weighed(q, assumed, lambda true: world._replace(false=assumed - true)) if world.false is None else q.first()


def _weighed(q: Question, events: Things, world_where: Callable[[Things], World]) -> Bound:
    """`order` lists groups of events. Side j has the first j groups false, and the later ones true."""
    groups = [q.case.events_named(group) & events for group in shaped(q.step["order"], [[str]])]
    q.case.spend((len(events) + len(groups)) * len(groups))
    stage, name, unit, _, extra = q.subject
    worlds = (world_where(NOTHING.union(*groups[j:])) for j in range(len(groups) + 1))
    found = q.each([q.case.subject(stage, name, world, extra)._replace(unit=unit) for world in worlds])
    rising, unspent, value = list(itertools.accumulate((side.value for side in found), max)), ONE, ZERO
    for group, bound in zip(groups[::-1], rising[::-1], strict=False):
        weight = min(unspent, total(q.case.chance[event] for event in group))
        unspent, value = unspent - weight, value + product([weight, bound])
    return Bound(value + product([unspent, rising[0]]), max(side.level for side in found))


def _seen(q: Question, stage: str) -> beliefs.Seen:
    require(q.subject.stage == stage and q.subject.world.false is not None, f"it needs a weighed {stage}")
    return q.case.seen(q.subject.name, q.subject.world.false or NOTHING)


def _posterior(q: Question, priors: beliefs.Priors, seen: beliefs.Seen) -> Bound:
    q.case.spend(len(priors.masses) * (2 if q.measure == "doubt" else 100))
    if (key := (seen, *priors.masses)) not in q.proof.known:
        q.case.spend(50 * len(priors.masses))
        at_limits = [seen.likelihood(limit) for limit, _ in priors.masses]
        q.proof.known[key] = seen.contradicts(priors.highest, q.case.spend), at_limits
    is_contradicted, likelihoods = q.proof.known[key]
    if is_contradicted:
        return Bound(q.worst)
    if q.measure == "doubt":
        level = max([q.step["level"], *(y for y, _ in priors.masses if y <= q.step["level"] * _NEARBY)])
        return Bound(beliefs.doubt(priors, seen, level, likelihoods), level)
    return Bound(beliefs.mean_loss(priors, seen, q.steady_loss(), q.step["phi"], q.step.get("offset", ZERO)))


def belief(q: Question) -> Bound:
    seen, stated = _seen(q, "belief"), q.case.belief(q.subject.name)
    require(stated.get("trusted", stated.get("model", "worst-case")) == "worst-case", "it is another kind of belief")
    q.case.spend(10 * len(stated.get("claims", ())))
    return _posterior(q, beliefs.stated_priors(stated, q.subject.unit), seen)


def stated_mean(q: Question) -> Bound:
    """As it stands, or the N/(e·t) of worst-case growth."""
    stated, unit = q.case.belief(q.subject.name), q.subject.unit
    require(_seen(q, "belief") and q.measure == 1, "it gives only a mean")
    if stated["model"] == "mean":
        return Bound(stated[unit])
    return Bound(stated["faults"] / ONE.exp() / stated["demands" if unit == "pfd" else "hours"])


def on_trust(q: Question) -> Bound:
    require(_seen(q, "belief") and "trusted" in q.case.belief(q.subject.name), "a worst case must be proved")
    require(q.measure != "envelope", "it gives no envelope")
    return Bound(probability(q.step["value"]) if q.measure == "doubt" else q.step["value"])


def _open_doubts(q: Question) -> Things:
    """The assumptions in context beneath a node that may yet be true or false."""
    beneath = q.case.within[q.subject.name].intersection(q.case.chance)
    return beneath - q.case.fixed(q.subject.world, beneath)


def _prior(q: Question) -> tuple[Subject, Decimal]:
    """What a derived belief rests on, and its floor."""
    stated = q.case.belief(q.subject.name)
    require(stated.get("floor", ZERO) <= CEILING[q.subject.unit], "the floor is out of range")
    return q.subject._replace(stage="successor" if "no_worse_than" in stated else "gate"), stated.get("floor", ZERO)


def update(q: Question) -> Bound:
    """With `untested`, it leaves out tests that saw no failure."""
    seen, (prior, floor), is_untested = _seen(q, "update"), _prior(q), q.step.get("untested")
    require(not (seen.failures if is_untested else _open_doubts(q)), "it drops a failure, or wears a doubt away")
    # Each doubt is raised a little, since long tests would magnify a confidence that is only rounding error.
    envelope = [Bound(min(ONE, doubt * _NEARBY), max(level, floor)) for doubt, level in q.first(prior, "envelope")]
    masses = _masses(envelope)
    return _posterior(q, beliefs.Priors(ZERO, floor, masses), seen._replace(survived=ZERO) if is_untested else seen)


def before_tests(q: Question) -> Bound:
    require(not _seen(q, "update").failures, "the tests saw a failure")
    prior, floor = _prior(q)
    return Bound(q.first(prior).value + q.loss(floor))


def successor(q: Question) -> Any:
    require(q.subject.stage == "successor", "it is not at a successor")
    (old,) = q.each(routes.children_of(q.case, q.subject, q.subject.world))
    return q.unless(1 - q.case.belief(q.subject.name)["confidence"], old, add=True)


def _exposes_a_part(q: Question, event: Thing) -> bool:
    holders = {name for name in q.case.gates if event in q.case.doubts[name]}
    around = q.case.walk([q.subject.name], q.case.parts, avoiding=holders)
    return not around.isdisjoint(q.case.walk(holders, q.case.parts))


def sides(q: Question) -> Bound:
    """An update on each side of assumptions in context. None may have a part beneath it that still matters."""
    world, events = q.subject.world, _open_doubts(q)
    require(_seen(q, "update") and not any(_exposes_a_part(q, e) for e in events), "a doubt must be charged first")
    return _weighed(q, events, lambda true: world.with_working(true)._replace(failed=world.failed | events - true))


def _has_independent_legs(q: Question) -> bool:
    gate = q.case.gates[q.subject.name]
    is_legs = (q.subject.stage, gate.rule, gate.dependence) == ("gate", "legs", "independent")
    return is_legs and q.case.credits(q.subject.name, q.subject.world)


def charge(q: Question) -> Any:
    """Assumptions beneath a derived belief, or beneath independent legs, taken as failing it outright."""
    case, name, world, events = q.case, q.subject.name, q.subject.world, q.case.events_named(q.step["doubts"])
    if _has_independent_legs(q):
        own = Counter(event for leg in case.parts(name) for event in case.failing_outright(leg, world))
        due, others = {event for event in own if own[event] > 1}, NOTHING
    else:
        outright, others = case.failing_outright(name, world), _open_doubts(q) - events
        due = {event for event in _open_doubts(q) if event in outright or _exposes_a_part(q, event)}
    # Nothing says that two doubts are independent. So these are charged together, and added to any others.
    require((_has_independent_legs(q) or _seen(q, "update")) and events == due, "these are not the doubts to charge")
    held = q.first(q.subject._replace(world=world.with_working(events)))
    return q.unless(case.chance_of(events, world), held, add=bool(others))


def legs(q: Question) -> Bound:
    """Its inputs are a bound for each leg in `order` when it holds, and then a certain claim for each."""
    case, world, order = q.case, q.subject.world, shaped(q.step["order"], [str])
    require(_has_independent_legs(q) and set(order) <= set(case.parts(q.subject.name)), "these are no independent legs")
    own = [case.failing_outright(leg, world) for leg in order]
    require(len(NOTHING.union(*own)) == sum(map(len, own)), "the legs share an assumption")
    held = [case.use(leg, q.subject, world.with_working(events)) for leg, events in zip(order, own, strict=True)]
    found, none, value = q.each(held), ONE, ZERO
    certain = [Decimal(claim.value > 0) for claim in found]
    if q.measure != "doubt":
        certain = [q.at_worst(claim).value for claim in q.each(held, "doubt", start=len(held))]
    for doubt, bound, at_worst in zip((case.chance_of(e, world) for e in own), found, certain, strict=True):
        value += min(product([none, 1 - doubt, at_worst]), product([1 - doubt, bound.value]))
        none *= doubt
    return Bound(value + product([none, q.worst]), max(claim.level for claim in found))


def _all_must_fail(q: Question) -> list[Subject]:
    gate = routes.credited(q.case, q.subject, "possibly-perfect", "independent")
    require(gate.failing == len(gate.children) and gate.rule != "protected", "it is not a 1ooN")
    return routes.separate(q.case, q.subject, q.step, 1)


def all_exceed(q: Question) -> Bound:
    """A 1ooN exceeds a level only if every child does."""
    require(q.measure == "doubt", "it gives only a doubt")
    found = q.each(_all_must_fail(q))
    return Bound(product(claim.value for claim in found), max(claim.level for claim in found))


def possibly_perfect(q: Question) -> Bound:
    """One child's figure, times the chance that the other has a fault."""
    one, other = _all_must_fail(q)[:: -1 if q.step["child"] else 1]
    (faulty,) = q.each([other], "doubt", start=1)
    require(q.measure in (1, "mission") and not faulty.level, "it needs a claim of perfection")
    return Bound(q.first(one).value * faulty.value)


ROUTES = {route.__name__: route for route in (*routes.ALL, fault_tree)}
GENERAL: Rules = {rule.__name__: rule for rule in (claims, tail, expectation, from_mean, at_peak, weigh)}
_OF_BELIEFS = (belief, stated_mean, on_trust, update, before_tests, successor, sides)
_OWN = (*_OF_BELIEFS, charge, legs, all_exceed, possibly_perfect)
RULES: Rules = {rule.__name__: rule for rule in _OWN} | dict.fromkeys(ROUTES, along_a_route)

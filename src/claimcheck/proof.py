"""Follows a proof. A step names a rule and earlier steps. What it is about is worked out here, from the case."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from .beliefs import Loss
from .evidence import Caveat
from .formulas import CEILING, ONE, ZERO, product
from .reading import NotProved, number, require, shaped
from .routes import Measure
from .worlds import NOT_POISSON, Subject, Worlds, entire, events_in

_STEP: dict[str, Any] = {"rule": str, "groups": int, "child": int, "doubts": [str], "parts": [str], "failed": [str]}
_STEP |= dict.fromkeys(("level", "phi", "offset", "value"), number)
_STEP |= dict.fromkeys(("whole", "series", "untested"), bool) | dict.fromkeys(
    ("of", "shares", "variables", "order"), list
)


class Bound(NamedTuple):
    """An envelope is a list of these, in rising order of level and falling order of doubt, down to 0."""

    value: Decimal
    level: Decimal = ZERO
    """For a doubt, the claim that it is about."""


NEVER = Bound(ZERO)


class Question(NamedTuple):
    proof: "Proof"
    case: Worlds
    subject: Subject
    measure: Measure
    step: Any

    @property
    def worst(self) -> Decimal:
        return CEILING[self.subject.unit] if isinstance(self.measure, int) else ONE

    def first(self, subject: Subject | None = None, measure: Measure | None = None) -> Any:
        """What the step's first input gives. By default that is for the same subject and measure."""
        return self.proof.bound(subject or self.subject, measure or self.measure, self.step["of"][0])

    def each(self, subjects: Sequence[Subject], measure: Measure | None = None, start: int = 0) -> list[Any]:
        self.case.spend(3 * len(subjects))
        return [self.proof.bound(s, measure or self.measure, self.step["of"][k]) for k, s in enumerate(subjects, start)]

    def steady_loss(self) -> Loss:
        if isinstance(self.measure, int):
            return Loss(self.subject.unit, self.measure)
        require(self.measure == "mission", "the rule gives no claim")
        return Loss(self.subject.unit, 1, self.case.mission[self.subject.unit])

    def loss(self, value: Decimal) -> Decimal:
        """The measure at a known value. Unless failures are Poisson, a mission has the number expected."""
        loss, subject = self.steady_loss(), self.subject
        is_steady = not (self.case.is_timed(subject) or NOT_POISSON in self.case.within[subject.name])
        return loss.at(value) if is_steady or not loss.length else min(ONE, value * loss.length)

    def unless(self, chance: Decimal, held: Any = NEVER, add: bool = False) -> Any:
        """The bound if something fails it outright with this chance. It is `held` when that does not happen."""
        if self.measure == "envelope":
            require(not chance, "the envelope must be given claim by claim")
            return held if isinstance(held, list) else [held]
        return Bound(product([ONE if add else 1 - chance, held.value]) + product([chance, self.worst]), held.level)

    def at_worst(self, claim: Bound) -> Bound:
        """Beneath a false assumption, only a certain claim still holds."""
        level = CEILING[self.subject.unit] if claim.value else claim.level
        return Bound(ZERO, level) if self.measure == "doubt" else Bound(self.loss(level))


Rules = dict[str, Callable[[Question], Any]]


class FaultyStep(NotProved):
    """It already says where."""


class Proof:
    def __init__(self, case: Worlds, steps: list[Any], general: Rules, rules: Rules) -> None:
        """The `general` rules apply at any stage, and the others only once the outer stages are passed."""
        self.case, self._general, self._rules = case, general, rules
        self.steps = [{"of": []} | shaped(step, _STEP) for step in steps]
        known = {*general, *rules, *_STAGES, "outright"}
        for index, step in enumerate(self.steps):
            is_earlier = all(k is None or (type(k) is int and 0 <= k < index) for k in step["of"])
            require(is_earlier and step.get("rule") in known, f"step {index} needs a known rule and earlier inputs")
        self.known: dict[object, Any] = {}

    def bound(self, subject: Subject, measure: Measure, index: int | None) -> Any:
        """With no step, it is the one that is true of anything."""
        question = Question(self, self.case, subject, measure, None if index is None else self.steps[index])
        if index is None:
            certain = Bound(ZERO, CEILING[subject.unit])
            return [certain] if measure == "envelope" else certain if measure == "doubt" else Bound(question.worst)
        if (key := (subject, measure, index)) not in self.known:
            try:
                self.case.spend(25)
                found = self._answer(question, index)
            except FaultyStep:
                raise
            except (NotProved, LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
                why = error if isinstance(error, NotProved) else f"it is malformed ({error!r:.80})"
                raise FaultyStep(f"{subject.name}, step {index} ({question.step['rule']}): {why}") from None
            if measure != "envelope":  # a step may weaken its claim to a rounder level
                level = min(max(found.level, question.step.get("level", ZERO)), CEILING[subject.unit])
                found = Bound(min(found.value, question.worst), level)
            self.known[key] = found
        return self.known[key]

    def _answer(self, q: Question, index: int) -> Any:
        (stage, name, unit, world, extra), rule = q.subject, q.step["rule"]
        is_average = q.measure == "mission" and q.case.ages(q.subject)
        require(not is_average or (unit == "rate" and world.over_mission), "an average bounds no mission")
        require(unit == "pfd" or q.measure == 1 or isinstance(q.measure, str), "only a pfd has powers")
        is_opaque = stage == "update" or (stage == "gate" and q.case.gates[name].rule == "legs")
        if is_opaque and world.failed != events_in(world.failed):
            return q.unless(ONE)
        if stage == "update":  # its whole bound stands for what is left of it
            q = q._replace(subject=q.subject._replace(world=entire(world)))
        if rule in self._general and (stage != "worst" or q.measure == "envelope"):
            return self._general[rule](q)
        if stage == "chance":
            return q.unless(extra)
        if stage == "worst":
            return q.at_worst(q.first(extra._replace(world=world), "doubt"))
        if stage in _STAGES:  # these act whether or not the proof mentions them
            return _STAGES[stage](q if rule == stage else q._replace(step={"of": [index]}))
        require(rule != "outright", "it does not fail outright")
        return q.first() if rule in _STAGES else self._rules[rule](q)


def use(q: Question) -> Any:
    """A part that is put in series has been charged there, under the same caveat."""
    _, name, _, world, caveat = q.subject
    if name not in world.working and q.case.voids(caveat, world.false):
        return q.unless(ONE)
    return q.first(q.case.subject("context", name, world))


def context(q: Question) -> Any:
    case, name, world = q.case, q.subject.name, q.subject.world
    if name in world.working or name in world.failed:
        return q.unless(Decimal(name in world.failed))
    doubts = case.doubts[name] - world.working
    add = case.is_plain or (world.false is None and not doubts.isdisjoint(case.assumed))
    held = q.first(case.subject("limit", name, world.with_working(doubts)))
    return q.unless(case.chance_of(case.doubts[name], world), held, add)


def limit(q: Question) -> Any:
    """Also a defeat, and a failure in another leg that this one cannot count."""
    case, name, world = q.case, q.subject.name, q.subject.world
    if name in case.defeated or case.voids(Caveat(frozenset(case.untaken[name])), world.false):
        return q.unless(ONE)
    own = q.first(q.subject._replace(stage="test" if "proof_test" in case.nodes[name] else case.own_stage(name)))
    if not (least := min(case.nodes[name].get("claim_limit", ZERO), CEILING[q.subject.unit])):
        return own
    at_limit = Bound(ZERO, least) if q.measure == "doubt" else Bound(q.steady_loss().at(least))
    if world.false is None:  # it must act on each side of every assumption, and adding it does that
        own = Bound(own.value + at_limit.value, own.level + at_limit.level)
    floor = q.unless(case.chance_of(case.failing_outright(name, world) - case.doubts[name], world), at_limit)
    return Bound(max(own.value, floor.value), max(own.level, floor.level))


_STAGES: Rules = {"use": use, "context": context, "limit": limit}

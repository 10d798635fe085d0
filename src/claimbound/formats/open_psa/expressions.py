"""Works out Open-PSA expressions. A value may be the mean of a distribution, or an upper bound on it."""

import math
import operator
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.open_psa.model import Definition, Model

# The model itself has no mission time, and this is what SCRAM takes.
USUAL_MISSION_HOURS = 8760.0
_UNCONVERTED = ("years", "years-1", "fit")
_MOST_NESTED = 100


class Value(NamedTuple):
    mean: float
    deviates: frozenset[XmlElement] = frozenset()
    """The distributions that it depends on."""


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """Given a level, the first is the mean itself and the second an error factor."""
    return math.exp(first + second**2 / 2) if level is None else first


def _unavailability(on_demand: float, rate: float, repair_rate: float, hours: float) -> float:
    speed = rate + repair_rate
    settled = -math.expm1(-speed * hours)
    return on_demand * (1 - settled) + (speed and rate / speed * settled)


def _weibull(scale: float, shape: float, shift: float, hours: float) -> float:
    return -math.expm1(-math.pow(max(0.0, hours - shift) / scale, shape))


def _mod(value: float, divisor: float) -> float:
    """Some tools drop the fractions first, so only whole numbers have one meaning."""
    return math.nan if value % 1 or divisor % 1 else math.fmod(value, divisor)


def _mean(*values: float) -> float:
    return fmean(values)


def _ite(test: float, if_true: float, if_false: float) -> float:
    return if_true if test else if_false


def _folded(join: Callable[[float, float], float]) -> Callable[..., float]:
    return lambda *values: reduce(join, values)


_MEANS: dict[str, Callable[..., float]] = {
    "uniform-deviate": lambda low, high: (low + high) / 2,
    "normal-deviate": lambda mean, deviation: mean,
    "lognormal-deviate": _lognormal,
    "gamma-deviate": operator.mul,
    "beta-deviate": lambda a, b: a / (a + b),
}
_LAWS: dict[str, Callable[..., float]] = {
    "exponential": lambda rate, hours: -math.expm1(-rate * hours),
    "glm": _unavailability,
    "weibull": _weibull,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{
        name: getattr(math, name)
        for name in ("exp", "log", "log10", "pow", "sqrt", "ceil", "floor")
    },
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh")},
    **{name: _folded(getattr(operator, name)) for name in ("add", "sub", "mul")},
    **{"div": _folded(operator.truediv), "min": _folded(min), "max": _folded(max)},
    **{"neg": operator.neg, "abs": abs, "mod": _mod, "pi": partial(float, math.pi)},
    **{"mean": _mean, "ite": _ite},
    **{"eq": operator.eq, "df": operator.ne, "lt": operator.lt, "gt": operator.gt},
    **{"leq": operator.le, "geq": operator.ge, "not": operator.not_},
    **{"and": _folded(lambda a, b: bool(a and b)), "or": _folded(lambda a, b: bool(a or b))},
    **_MEANS,
    **_LAWS,
}


class Expressions:
    def __init__(self, model: Model, mission_hours: float | None) -> None:
        self._model, self._hours = model, mission_hours or USUAL_MISSION_HOURS
        self._parameters: dict[Definition, Value] = {}
        self._depth = 0
        self.timed: Definition | None = None
        """The first that depends on the mission time."""

    def unwrapped(self, element: XmlElement, user: Definition) -> tuple[XmlElement, Definition]:
        """What a parameter stands for, through any others."""
        for _ in range(_MOST_NESTED):
            if element.tag != "parameter":
                break
            user, element = self._parameter(element, user)
        return element, user

    def value(self, element: XmlElement, user: Definition, *, is_whole: bool = False) -> Value:
        """With `is_whole` it is a probability, for which an upper bound on the mean will do."""
        if self._depth > _MOST_NESTED:
            message = f"it is defined by way of itself, or nested over {_MOST_NESTED} deep."
            raise user.error("cycle", message)
        self._depth += 1
        value = self._value(element, user, is_whole)
        self._depth -= 1
        return value

    def _value(self, element: XmlElement, user: Definition, is_whole: bool) -> Value:
        tag = element.tag
        if element.attributes.get("unit") in _UNCONVERTED:
            raise user.error("not-represented", _in_other_units(element), element)
        if tag == "system-mission-time":
            self.timed = self.timed or user
            return Value(self._hours)
        if tag in ("float", "int", "bool", "constant"):
            return Value(_constant(element, user))
        if tag == "parameter":
            return self._of_parameter(element, user)
        if tag == "histogram":
            return self._histogram(element, user)
        if tag not in _FUNCTIONS:
            raise user.error("not-represented", f"<{tag}> cannot be bounded here.", element)
        arguments = [self.value(child, user) for child in element.children]
        deviates = frozenset().union(*(argument.deviates for argument in arguments))
        if deviates and not _keeps_means(tag, arguments, is_whole):
            message = f"the mean of <{tag}> does not follow from the means of its distributions."
            raise user.error("not-represented", message, element)
        try:
            mean = float(_FUNCTIONS[tag](*(argument.mean for argument in arguments)))
        except (TypeError, ValueError, ArithmeticError):
            mean = math.nan
        if not math.isfinite(mean) or (tag in _LAWS and any(a.mean < 0 for a in arguments)):
            given = ", ".join(f"{argument.mean:g}" for argument in arguments)
            raise user.error("number-range", f"<{tag}> has no value at ({given}).", element)
        # It moves steadily from its first argument toward a limit, so the worst is at one end.
        if tag == "glm" and mean < arguments[0].mean:
            if not is_whole:
                message = "a <GLM> that falls with time cannot be bounded within an expression."
                raise user.error("not-represented", message, element)
            mean = arguments[0].mean
        return Value(mean, deviates | {element} if tag in _MEANS else deviates)

    def _parameter(self, reference: XmlElement, user: Definition) -> tuple[Definition, XmlElement]:
        found = self._model.find(reference, user)
        if found is None:
            raise self._model.undefined(reference, user)
        if found.element.attributes.get("unit") in _UNCONVERTED:
            raise found.error("not-represented", _in_other_units(found.element))
        if (body := found.body) is None:
            raise found.error("empty-value", "this parameter has no value.")
        return found, body

    def _of_parameter(self, reference: XmlElement, user: Definition) -> Value:
        found, body = self._parameter(reference, user)
        if found not in self._parameters:
            self._parameters[found] = self.value(body, found)
        return self._parameters[found]

    def _histogram(self, element: XmlElement, user: Definition) -> Value:
        bins = [child.children for child in element.children[1:]]
        if not bins or any(len(one) != 2 for one in bins):
            raise user.error("wrong-shape", "each bin needs a limit and a weight.", element)
        limits = [self.value(e, user) for e in (element.children[0], *(one[0] for one in bins))]
        weights = [self.value(one[1], user) for one in bins]
        is_fixed = not any(value.deviates or value.mean < 0 for value in (*limits, *weights))
        if not (is_fixed and any(weight.mean for weight in weights)):
            raise user.error("number-range", "a histogram needs plain positive numbers.", element)
        middles = [(low.mean + high.mean) / 2 for low, high in pairwise(limits)]
        return Value(fmean(middles, [weight.mean for weight in weights]), frozenset([element]))


def _keeps_means(tag: str, arguments: list[Value], is_whole: bool) -> bool:
    """Whether the function of the means is the mean of the function or, by Jensen, above it."""
    counts = [len(argument.deviates) for argument in arguments]
    are_apart = sum(counts) == len(frozenset().union(*(a.deviates for a in arguments)))
    if tag in ("add", "sub", "neg", "mean"):
        return True
    if tag == "div":
        return not any(counts[1:])
    if tag == "ite":
        return not counts[0]
    return are_apart and (tag == "mul" or (tag == "exponential" and is_whole))


def _constant(element: XmlElement, user: Definition) -> float:
    written = element.attributes.get("value", "").strip()
    try:
        value = float({"true": "1", "false": "0"}.get(written, written))
    except ValueError:
        value = math.nan
    # 1e-400 must not pass for perfection.
    is_lost = not value and any(digit in "123456789" for digit in written.lower().split("e")[0])
    if not math.isfinite(value) or is_lost or "_" in written:
        raise user.error("not-a-number", f"'{written:.60}' is no number that can be held.", element)
    return value


def _in_other_units(element: XmlElement) -> str:
    return (
        f"its unit is {element.attributes['unit']}, which some tools convert and others ignore."
        " Give it in hours or hours-1."
    )

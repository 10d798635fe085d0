"""Turns Open-PSA formulas into votes with no negation.

Negations are moved down to the basic events. "It has not failed" is then taken as true, which can
only add to the ways of failing.
"""

from typing import NamedTuple

from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.open_psa.model import EVENTS, Definition, Model
from claimbound.propagation.recursion import Remembered


class Named(NamedTuple):
    """An event, or the opposite of a gate. If it has no definition, the case must supply it."""

    id: str
    definition: Definition | None
    is_negated: bool = False


class Vote(NamedTuple):
    """True if at least `least` of its arguments are."""

    least: int
    arguments: tuple["Formula", ...]


Formula = bool | Named | Vote


def at_least(least: int, arguments: list[Formula]) -> Formula:
    least -= sum(argument is True for argument in arguments)
    rest = [argument for argument in arguments if not isinstance(argument, bool)]
    if not 0 < least <= len(rest):
        return least <= 0
    if least in (1, len(rest)):
        rest = list(dict.fromkeys(rest))
        least = min(least, len(rest))
    return rest[0] if len(rest) == 1 else Vote(least, tuple(rest))


class Logic:
    def __init__(self, model: Model, supplied: set[str]) -> None:
        """`supplied` holds the ids that other files of the case define or add to."""
        self._model, self._supplied = model, supplied
        self._formulas = Remembered(self._of_gate)
        self._inner: dict[tuple[XmlElement, bool], Formula] = {}
        self.negations: dict[Definition, Definition] = {}
        """Each event whose opposite was taken as true, with a gate where that was done."""

    def of(self, gate: Definition, is_negated: bool = False) -> Formula:
        return self._formulas((gate, is_negated))

    def _of_gate(self, question: tuple[Definition, bool]) -> Formula:
        gate, is_negated = question
        if (body := gate.body) is None:
            raise gate.error("empty-value", "this gate has no formula.")
        return self._formula(body, gate, is_negated)

    def _formula(self, element: XmlElement, gate: Definition, is_negated: bool) -> Formula:
        if (element, is_negated) not in self._inner:  # xor asks for both sides of each argument
            self._inner[element, is_negated] = self._read(element, gate, is_negated)
        return self._inner[element, is_negated]

    def _read(self, element: XmlElement, gate: Definition, is_negated: bool) -> Formula:
        tag, children = element.tag, element.children
        if tag in ("event", *EVENTS):
            return self._event(element, gate, is_negated)
        if tag == "constant":
            return is_true(element, gate) != is_negated
        if tag not in _ARGUMENTS:
            raise gate.error("not-represented", f"<{tag}> cannot be bounded.", element)
        if not children or _ARGUMENTS[tag] not in (None, len(children)):
            message = f"<{tag}> cannot have {len(children)} arguments."
            raise gate.error("wrong-shape", message, element)

        def vote(least: int, flips: list[bool], negated: bool) -> Formula:
            """At least `least` of the children, or of their opposites where flipped. Or not that."""
            arguments = [
                self._formula(child, gate, flip != negated)
                for child, flip in zip(children, flips, strict=True)
            ]
            return at_least(len(children) - least + 1 if negated else least, arguments)

        count, plain = len(children), [False] * len(children)
        if tag in ("xor", "iff"):
            same = (tag == "iff") != is_negated
            return at_least(1, [vote(2, [flip, flip == same], False) for flip in (False, True)])
        if tag == "cardinality":
            least, most = (_count(element, key, gate) for key in ("min", "max"))
            sides = [vote(least, plain, is_negated), vote(most + 1, plain, not is_negated)]
            return at_least(1 if is_negated else 2, sides)
        least = _count(element, "min", gate) if tag == "atleast" else count if "and" in tag else 1
        flips = [True, False] if tag == "imply" else plain
        return vote(least, flips, is_negated != (tag in ("not", "nand", "nor")))

    def _event(self, reference: XmlElement, gate: Definition, is_negated: bool) -> Formula:
        found, name = self._model.find(reference, gate), reference.attributes.get("name", "")
        if found is None and (name not in self._supplied or is_negated):
            raise self._model.undefined(reference, gate)
        if found and found.kind == "house-event" and found.id not in self._supplied:
            return house_state(found) != is_negated
        if found is None or not is_negated:
            return Named(found.id if found else name, found)
        # What the case changes may be better than the file says, so its opposite may be likelier.
        if found.kind == "basic-event" or found.id in self._supplied:
            self.negations.setdefault(found, gate)
            return True
        opposite = self.of(found, True)
        return opposite if isinstance(opposite, bool) else Named(f"not {found.id}", found, True)


_ARGUMENTS: dict[str, int | None] = {"not": 1, "null": 1, "xor": 2, "iff": 2, "imply": 2}
_ARGUMENTS |= dict.fromkeys(("and", "or", "nand", "nor", "atleast", "cardinality"))


def house_state(event: Definition) -> bool:
    return (body := event.body) is not None and is_true(body, event)


def is_true(constant: XmlElement, user: Definition) -> bool:
    value = constant.attributes.get("value", "").strip()
    if constant.tag not in ("constant", "bool") or value not in ("true", "false", "1", "0"):
        raise user.error("not-a-flag", "this must be a constant, true or false.", constant)
    return value in ("true", "1")


def _count(element: XmlElement, key: str, gate: Definition) -> int:
    written, most = element.attributes.get(key, "").strip(), len(element.children)
    if not (written.isdecimal() and len(written) < 9 and int(written) <= most):
        message = f"`{key}` is '{written:.20}', but must be a whole number up to {most}."
        raise gate.error("number-range", message, element)
    return int(written)

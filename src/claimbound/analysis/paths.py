"""A PATH names one value in a case, such as `G2.belief.claims.0.confidence`."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.document import NOWHERE, Key, Place, keyword
from claimbound.case.key_hints import key_hint
from claimbound.case.keys import Header, Node
from claimbound.case.number_reading import RELATIVE_ADVICE
from claimbound.case.validation import models_in
from claimbound.case.value_types import keys_of, other_names
from claimbound.diagnostics import CaseError, did_you_mean, refusal

_TOP_LEVEL = ("mission", "title", "notation", "units")
_CLAIM_KEYS = ("pfd", "rate", "pfh", "confidence")


@dataclass(frozen=True)
class Address:
    """A node, or None for the top level, and the keys that lead from it."""

    node: str | None
    keys: tuple[Key, ...]

    def __str__(self) -> str:
        return ".".join(map(str, self.keys if self.node is None else (self.node, *self.keys)))

    def value_in(self, case: Case) -> Any:
        """What the case holds here, or None."""
        value: Any = case if self.node is None else case.nodes[self.node]
        for key in self.keys:
            value = value[key] if isinstance(key, int) else getattr(value, key, None)
        return value

    @property
    def is_target(self) -> bool:
        return self.keys[0] == "target"

    @property
    def is_proof_test_time(self) -> bool:
        return self.keys[0] == "proof_test" and self.keys[-1] in ("interval", "repair", "overhaul")


def resolve(case: Case, path: str, place: Place = NOWHERE, *, new_model: bool = False) -> Address:
    """Find what a PATH names. The longest node id that matches wins.

    With `new_model`, the belief's model is being changed too, so its keys cannot be checked yet.
    """
    path = path.strip()

    def wrong(why: str) -> CaseError:
        return refusal("unknown-path", f"'{path:.200}' {why}", file=place.file, line=place.line)

    if path.endswith(("+", "-", "*", "/")) and path not in case.nodes:  # from PATH+=1
        raise wrong(f"ends in '{path[-1]}'. {RELATIVE_ADVICE}")
    words = path.split(".")
    prefixes = [".".join(words[:count]) for count in range(len(words), 0, -1)]
    node = next((prefix for prefix in prefixes if prefix in case.nodes), None)
    if node == path:
        raise wrong(f"is a node. Add one of its keys, as in {path}.defeated.")
    if node is None and keyword(words[0]) not in _TOP_LEVEL:
        hints = (did_you_mean(prefix, [*case.nodes, "mission"]) for prefix in reversed(prefixes))
        raise wrong(f"starts with no node's id.{next(filter(None, hints), '')}")
    words = words if node is None else path[len(node) + 1 :].split(".")
    if node is not None:
        words = _as_belief_is_written(case.nodes[node], [keyword(word) for word in words])

    model: type[BaseModel] | None = Header if node is None else Node
    value: Any = case if node is None else case.nodes[node]
    keys: list[Key] = []
    for word in map(keyword, words):
        here = Address(node, tuple(keys))
        word = other_names(model).get(word, word) if model else word
        if isinstance(value, tuple):
            if not (word.isascii() and word.isdigit() and int(word[:9]) < len(value)):
                held = f"items 0 to {len(value) - 1}" if value else "no items"
                raise wrong(f"leads nowhere: {here} is a list with {held}.")
            keys.append(int(word))
            value = value[int(word)]
        elif keys == ["belief"] and new_model:
            return Address(node, (*keys, *words[1:]))
        elif model is None:
            raise wrong(f"leads nowhere: {here} has no keys that can be changed one by one.")
        elif word not in model.model_fields:
            known = [str(Address(node, (*keys, key))) for key in model.model_fields]
            deeper = (
                f"{key}.{word}"
                for key, field in model.model_fields.items()
                for inner in ([WorstCaseBelief] if key == "belief" else models_in(field.annotation))
                if word in keys_of(inner) and getattr(value, key, None)
            )
            meant = "' or '".join(deeper)
            hint = f" Did you mean '{meant}'?" if meant else key_hint(word, keys_of(model))
            hint = hint.replace(" '", f" '{here}.") if str(here) else hint
            raise wrong(f"names no key.{hint or ' Try ' + ', '.join(known) + '.'}")
        else:
            keys.append(word)
            annotation = model.model_fields[word].annotation
            value = getattr(value, word, None)
            if isinstance(value, BaseModel):
                model = type(value)
            elif keys == ["belief"]:
                model = WorstCaseBelief
            else:
                model = next(models_in(annotation), None)
    return Address(node, tuple(keys))


def is_in_years(path: str, address: Address) -> bool:
    """Whether the PATH says `years` for a value that the case holds in hours."""
    return address.keys[-1] == "hours" and keyword(path.rpartition(".")[2]) == "years"


def _as_belief_is_written(node: Node, words: list[str]) -> list[str]:
    """A single claim answers to both its short path and its long one."""
    if not isinstance(node.belief, WorstCaseBelief) or words[0] != "belief":
        return words
    if node.belief.level is not None and words[1:3] == ["claims", "0"] and len(words) > 3:
        return ["belief", *words[3:]]
    if len(node.belief.claims) == 1 and words[1:2] and words[1] in _CLAIM_KEYS:
        return ["belief", "claims", "0", *words[1:]]
    return words

"""Reads a certificate. Every key of its case must be known, and every number in range."""

import json
from decimal import Decimal
from typing import Any

MAX_BYTES = 50_000_000


class NotACertificate(Exception):
    pass


class NotProved(Exception):
    pass


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise NotProved(complaint)


def parse(content: bytes) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError("a key is given twice")
        return found

    try:
        if len(content) > MAX_BYTES:
            raise ValueError(f"it is over {MAX_BYTES:,} bytes")
        found = json.loads(content, parse_float=Decimal, object_pairs_hook=unique)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise NotACertificate(f"it cannot be read as JSON: {error}") from None
    keys = ("case", "claims", "proof")
    if not (isinstance(found, dict) and all(isinstance(found.get(key), dict) for key in keys)):
        raise NotACertificate("it needs the mappings `case`, `claims` and `proof`")
    return found


def number(value: Any, most: Decimal = Decimal("1e308")) -> Decimal:
    require(type(value) in (int, Decimal), f"{value!r:.40} is not a number")
    is_in_range = value == 0 or Decimal("1e-330") < value <= most
    require(is_in_range and len(str(value)) < 50, f"{value!s:.40} is out of range")
    return Decimal(value)


def probability(value: Any) -> Decimal:
    return number(value, Decimal(1))


def count(value: Any) -> Decimal:
    require(number(value, Decimal("1e20")) % 1 == 0, f"{value} is not a whole number")
    return Decimal(value)


def shaped(value: Any, shape: Any) -> Any:
    """A shape is a mapping or a list of shapes, a set of words, a type, or a function that reads."""
    if isinstance(shape, dict):
        require(isinstance(value, dict), f"{value!r:.40} is not a mapping")
        require(not (unknown := value.keys() - shape), f"unknown keys: {sorted(unknown)!s:.80}")
        return {key: shaped(inner, shape[key]) for key, inner in value.items()}
    if isinstance(shape, list):
        return [shaped(item, shape[0]) for item in shaped(value, list)]
    if isinstance(shape, set):
        require(shaped(value, str) in shape, f"{value!r:.40} is not one of {sorted(shape)}")
    elif isinstance(shape, type):
        require(isinstance(value, shape), f"{value!r:.40} is not a {shape.__name__}")
    else:
        return shape(value)
    return value


REASONING, COUNTERS = {"goal", "strategy"}, {"counter-goal", "counter-solution"}
CONTEXTUAL = {"context", "assumption", "justification"}
_CLAIM = {"pfd": probability, "rate": number, "confidence": probability}
_DERIVED = {"model": str, "floor": number}
_DEPENDENCES = {"unknown", "possibly-perfect", "independent-failures", "independent", "identical"}


def _belief(value: Any) -> Any:
    model = shaped(shaped(value, dict).get("model", "worst-case"), str)
    if model != "worst-case":
        return shaped(value, _MEANS[model] | {"model": str}) if model in _MEANS else {"trusted": model}
    if "from" in value:
        return shaped(value, _DERIVED | {"from": {"parts"}})
    if "no_worse_than" in value:
        return shaped(value, _DERIVED | {"no_worse_than": str, "confidence": probability})
    return shaped(value, _DERIVED | _CLAIM | {"claims": [_CLAIM], "fault_free": probability})


def _combine(value: Any) -> Any:
    keys = {"dependence": _DEPENDENCES, "beta": probability, "common": [str]}
    given = {"rule": value} if isinstance(value, str) else value
    return shaped(given, keys | {"rule": str, "assuming": str})


_LINKS = ("supported_by", "in_context_of", "challenges", "defeated_links")
_EXPOSURE = {"demands": count, "hours": number}
_MEANS: dict[str, Any] = {
    "worst-case-growth": _EXPOSURE | {"faults": count},
    "mean": {"pfd": probability, "rate": number},
}
_EXCUSE = {"failures": count, "assuming": str}
_NODE = {
    "type": REASONING | COUNTERS | CONTEXTUAL | {"solution"},
    **dict.fromkeys(("text", "url", "sha256", "module", "subsystem"), str),
    **dict.fromkeys(("undeveloped", "defeated", "qualitative"), bool),
    **{key: [str] for key in _LINKS},
    "belief": _belief,
    "combine": _combine,
    "evidence": _EXPOSURE | _EXCUSE | {"excused": _EXCUSE},
    "proof_test": dict.fromkeys(("interval", "repair", "overhaul"), number)
    | dict.fromkeys(("diagnosed", "coverage"), probability),
    "confidence": probability,
    "claim_limit": number,
    "target": _CLAIM | {"survival": probability, "sil": count, "claim": _CLAIM},
    "metadata": dict,
}
_CASE = {"format": int, "title": str, "notation": str, "mission": _EXPOSURE}


def read_case(case: Any) -> tuple[dict[str, Any], dict[str, Decimal]]:
    """The nodes, and the length of the mission in each unit that has one."""
    case = shaped(case, _CASE | dict.fromkeys(("nodes", "units", "metadata"), dict))
    require(case.get("format") == 1 and case.get("nodes"), "the case needs format 1 and some nodes")
    nodes = {}
    for name, node in case["nodes"].items():
        try:
            nodes[name] = {key: [] for key in _LINKS} | shaped(node, _NODE)
        except NotProved as error:
            raise NotProved(f"{name}: {error}") from None
    mission = case.get("mission", {})
    require(all(mission.values()), "a mission must have some length")
    return nodes, {"pfd" if key == "demands" else "rate": mission[key] for key in mission}

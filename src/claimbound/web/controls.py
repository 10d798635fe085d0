"""What the page may change. A request can change nothing else, so it can never name a file."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

import numpy as np
from pydantic import BaseModel

from claimbound.analysis.changes import is_fixed
from claimbound.analysis.parameters import Parameter
from claimbound.analysis.paths import Address, resolve
from claimbound.analysis.solving import is_solvable
from claimbound.case.beliefs import TrackRecord, WorstCaseBelief, chance
from claimbound.case.case import Case
from claimbound.case.document import Key
from claimbound.case.doubts import is_objection
from claimbound.case.keys import NUMBER_KEYS, Dependence
from claimbound.case.time_units import HOURS_IN
from claimbound.diagnostics import refusal
from claimbound.render.wording.phrases import duration
from claimbound.render.wording.rounding import stated
from claimbound.render.wording.unit_words import scale, unusual_suffix

# These are interesting near 1, so their sliders count nines.
_NEAR_ONE = ("confidence", "fault_free", "survival", "diagnosed", "coverage")
_MAY_BE_DOUBTED = ("goal", "strategy", "solution")


def controls(case: Case, name: str) -> list[dict[str, Any]]:
    described = []
    for address, value in _adjustable(case, name).items():
        control = {"path": str(address), "label": _label(case, address), "value": value}
        if value is None:
            described.append(control | _unset(case, address))
        elif isinstance(value, bool):
            described.append(control | {"control": "strike"})
        elif isinstance(value, str):
            described.append(control | {"control": "choice", "options": _dependences(case, name)})
        else:
            parameter = Parameter.find(case, str(address))
            factor, suffix = _shown_unit(case, parameter)
            text = duration(value) if address.is_proof_test_time else typed(case, parameter, value)
            about = {"control": "number", "text": text, "solvable": is_solvable(address)}
            in_unit = {"factor": factor, "suffix": suffix}
            described.append(control | about | in_unit | slider(case, parameter, value))
    return described


def _unset(case: Case, address: Address) -> dict[str, Any]:
    """An empty field, for a number that the case could state but does not."""
    parameter, start = Parameter.find(case, str(address)), value_now(case, address)
    factor, suffix = _shown_unit(case, parameter)
    about = {"control": "number", "text": "", "solvable": True, "factor": factor, "suffix": suffix}
    return about | slider(case, parameter, start) | {"value": start}


def value_now(case: Case, address: Address) -> float:
    """Where a slider stands. One whose number is not stated stands where it does least harm."""
    if (value := address.value_in(case)) is not None:
        return float(chance(value))
    if address.is_proof_test_time:  # an overhaul
        return float(Address(address.node, ("proof_test", "interval")).value_in(case))
    return 0.0 if _is_chance_of_harm(case, address) else 1.0


def _is_chance_of_harm(case: Case, address: Address) -> bool:
    return address.keys == ("confidence",) and is_objection(case.nodes[address.node or ""])


def typed(case: Case, parameter: Parameter, value: float) -> str:
    """A value as its field shows it, which reads back as the same value."""
    factor, suffix = _shown_unit(case, parameter)
    return stated(value * factor) + suffix


def _shown_unit(case: Case, parameter: Parameter) -> tuple[float, str]:
    """What a value is multiplied by in its field, and the unit that follows it."""
    if parameter.dimension == "rate":
        return scale("rate", case.units), unusual_suffix("rate", case.units)
    return 1.0, " h" if parameter.address.is_proof_test_time else ""


def slider(case: Case, parameter: Parameter, value: float) -> dict[str, Any]:
    """The scale and range over which a number is explored."""
    key = parameter.address.keys[-1]
    if _is_chance_of_harm(case, parameter.address):
        return {"scale": "log", "low": min(1e-7, value / 10 or 1), "high": 1.0, "ends": [0, 1]}
    if key in _NEAR_ONE:
        return {
            "scale": "nines",
            "low": 1e-3,
            "high": 1 - min(1e-7, (1 - value) / 10 or 1),
            "ends": [0, 1],
        }
    if key == "sil":
        low, high = 1.0, 4.0
    elif key == "floor":
        belief = case.nodes[parameter.address.node or ""].belief
        claims = belief.stated_claims if isinstance(belief, WorstCaseBelief) else []
        # No floor may lie above a claim.
        high = min((limit for limit, _ in claims), default=0.0) or max(1e-2, value)
        low = min(high / 1e9, value or high)
    elif parameter.address.is_proof_test_time:
        shortest, longest = (0.1, 1e3) if key == "repair" else (24.0, 50 * HOURS_IN["years"])
        low, high = min(shortest, value or shortest), max(longest, 2 * value)
    elif parameter.kind == "count":
        low, high = 1.0, max(100.0 if key in ("failures", "faults") else 1e6, 100 * value)
    else:
        centre = value or (1e-4 if parameter.kind == "probability" else 1.0)
        low, high = (
            centre / 1e3,
            min(centre * 1e3, 1.0 if parameter.kind == "probability" else 1e30),
        )
    zero = 0 if parameter.in_range(np.zeros(1))[0] else None
    return {
        "scale": "count" if parameter.kind == "count" else "log",
        "low": low,
        "high": high,
        "ends": [zero, None],
    }


def curve_values(span: Mapping[str, Any]) -> Any:
    """Points along a slider's range."""
    if span["scale"] != "nines":
        return np.geomspace(span["low"], span["high"], 81)
    odds = np.geomspace(0.1, 1 / max(1 - span["high"], 1e-15), 81)
    return odds / (1 + odds)


def checked_changes(case: Case, changes: Mapping[str, Any]) -> dict[str, Any]:
    for path in changes:
        checked_path(case, path)
    return dict(changes)


def checked_path(case: Case, path: str) -> str:
    address = resolve(case, path)
    if address not in _adjustable(case, case.root if address.node is None else address.node):
        raise refusal("unknown-path", f"'{path:.200}' cannot be changed from this page.")
    return path


def _adjustable(case: Case, name: str) -> dict[Address, Any]:
    node = case.nodes[name]
    found: dict[Address, Any] = {Address(name, ("defeated",)): node.defeated}
    if node.combine and name in case.quantities:
        found[Address(name, ("combine", "dependence"))] = node.combine.dependence
    for key in NUMBER_KEYS:
        found |= {Address(name, keys): x for keys, x in _numbers(getattr(node, key), (key,))}
    if isinstance(node.belief, WorstCaseBelief) and node.belief.level is not None:
        found.setdefault(Address(name, ("belief", "confidence")), 1.0)
    if node.proof_test:  # with no overhaul, the coverage could only be 1
        found.setdefault(Address(name, ("proof_test", "overhaul")), None)
    if node.type in _MAY_BE_DOUBTED or is_objection(node):
        found.setdefault(Address(name, ("confidence",)), None)
    if name == case.root:
        found |= {Address(None, keys): x for keys, x in _numbers(case.mission, ("mission",))}
    return {address: value for address, value in found.items() if not is_fixed(case, address)}


def _numbers(value: Any, keys: tuple[Key, ...]) -> Iterator[tuple[tuple[Key, ...], float]]:
    if type(value) in (int, float) or isinstance(value, TrackRecord):
        yield keys, chance(value)
    elif isinstance(value, BaseModel) or type(value) is tuple:
        for key, inner in value if isinstance(value, BaseModel) else enumerate(value):
            if key not in ("expect", "history"):  # these are records, and no matter of opinion
                yield from _numbers(inner, (*keys, key))


def _dependences(case: Case, name: str) -> list[str]:
    combine = case.nodes[name].combine
    if combine is None or combine.assuming is None:
        return ["unknown"]
    if combine.dependence == "identical":  # its one child would not suit another
        return ["identical"]
    if combine.rule == "legs" or case.is_plain:
        return ["unknown", "independent"]
    barred = {
        "possibly-perfect": combine.rule != "1oo2",
        "independent-failures": combine.rule == "protected",
        "identical": True,
    }
    return [dependence for dependence in get_args(Dependence) if not barred.get(dependence)]


def _label(case: Case, address: Address) -> str:
    node = case.nodes[address.node or case.root]
    if _is_chance_of_harm(case, address):
        return "chance it is right (higher is worse)"
    if address.keys == ("confidence",) and node.type != "assumption":
        return "own confidence"
    if address.keys[:2] == ("belief", "confidence") and node.derived_belief:
        return " ".join(["confidence it is no worse", *map(str, address.keys[2:])])
    keys = [key for key in address.keys if key not in ("belief", "evidence", "combine")]
    words = (
        str(key + 1) if isinstance(key, int) else "claim" if key == "claims" else key
        for key in keys
    )
    return " ".join(words).replace("_", " ")

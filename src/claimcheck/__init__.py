"""Checks a claimbound certificate. It uses the standard library alone, and trusts nothing but the case.

Read it beside docs/methods.md, in the order that docs/checker.md gives.
"""

import decimal
import json
import sys
import threading
from decimal import Decimal
from graphlib import CycleError
from typing import Any, NamedTuple

from .formulas import CEILING, ONE
from .proof import Proof
from .reading import REASONING, NotACertificate, NotProved, number, parse, require, shaped
from .rules import GENERAL, RULES
from .worlds import TIMED, World, Worlds

__all__ = ["Outcome", "check"]

PROVED, NOT_PROVED, NOT_A_CERTIFICATE = 0, 1, 2
# Each unit takes roughly a microsecond.
WORK = 30_000_000
# A final claim may be this share of what is derived. No step is given any allowance.
_ALLOWANCE = 1 - Decimal("1e-9")
# Exponents are as wide as they go, so that the likelihood of 1e10 demands does not underflow.
_ARITHMETIC = decimal.Context(prec=60, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_ON_FILE = ("belief", "evidence", "combine", "proof_test", "confidence", "claim_limit", "defeated")
_PROOF = {"units": dict, "steps": list, "facts": dict}


class Outcome(NamedTuple):
    code: int
    text: str


def check(content: bytes, work: int = WORK) -> Outcome:
    """Check a certificate, in a thread whose stack is deep enough for a long argument."""
    outcomes = [Outcome(NOT_PROVED, "Not proved: the check did not finish.")]

    def run() -> None:
        decimal.setcontext(_ARITHMETIC.copy())
        try:
            outcomes.append(Outcome(PROVED, _check(parse(content), work)))
        except NotACertificate as error:
            outcomes.append(Outcome(NOT_A_CERTIFICATE, f"Not a certificate: {error}."))
        except (NotProved, CycleError) as error:
            outcomes.append(Outcome(NOT_PROVED, f"Not proved: {error.args[0]}."))
        except Exception as error:
            outcomes.append(Outcome(NOT_PROVED, f"Not proved: it is malformed ({error!r:.200})."))

    limit, size = sys.getrecursionlimit(), threading.stack_size(256 << 20)
    sys.setrecursionlimit(max(limit, 150_000))
    try:
        (thread := threading.Thread(target=run, daemon=True)).start()
        thread.join()
    finally:
        threading.stack_size(size)
        sys.setrecursionlimit(limit)
    code, text = outcomes[-1]
    return Outcome(code, text if code == PROVED else _printable(text))


def _check(certificate: dict[str, Any], work: int) -> str:
    shaped(certificate, dict.fromkeys(("case", "claims", "proof"), dict))
    given = shaped(certificate["proof"], _PROOF)
    shaped(list(given["units"].values()), [{"pfd", "rate"}])
    case = Worlds(certificate["case"], given["units"], work)
    proof = Proof(case, given["steps"], GENERAL, RULES)
    nodes, claims = case.nodes, certificate["claims"]
    linked = {other for node in nodes.values() for other in node["supported_by"]}
    roots = [n for n in case.gates if n not in linked and not nodes[n]["challenges"]]
    roots = [root for root in roots if nodes[root]["type"] in (*REASONING, "solution")]
    require(case.is_plain or len(roots) < 2, "a second quantified node is at the top")
    needed = case.walk((r for r in roots if nodes[r]["type"] in REASONING), case.parts)
    needed |= {name for name, node in nodes.items() if "target" in node}
    require(needed <= claims.keys() <= case.gates.keys(), "the claims are not those of this case")
    require(claims and {*given["units"], *given["facts"]} <= claims.keys(), "the proof is not of these claims")
    verdicts = []
    for name in (name for name in case.gates if name in claims):
        derived = _check_claims(proof, name, claims[name], given["facts"].get(name, {}))
        verdicts += _verdicts(case, name, derived)
    relied_on = [
        f"{name} {key}: {json.dumps(certificate['case']['nodes'][name][key], default=float)}"
        for name, node in nodes.items()
        for key in _ON_FILE
        if key in node
    ]
    trusted = [f"{n} ({model})" for n in nodes if (model := case.belief(n).get("trusted"))]
    sections = {
        "It relied on the standing assumptions of docs/methods.md, and on:": relied_on,
        "These models are not worst cases, and their figures were taken on trust:": trusted,
        "Challenges stand against:": sorted(case.challenged),
        "Targets:": verdicts,
    }
    lines = [f"Proved: every claim on {len(claims)} nodes, in {len(proof.steps):,} steps."]
    for heading, items in sections.items():
        lines += [heading, *(f"  {_printable(item)}" for item in items)] if items else []
    return "\n".join(lines)


def _check_claims(proof: Proof, name: str, claimed: Any, facts: Any) -> dict[str, Decimal]:
    case = proof.case
    unit, claim = case.unit[name], case.nodes[name].get("target", {}).get("claim")
    measures: dict[str, Any] = {"doubt" if case.is_plain else unit: 1}
    if not case.is_plain:
        measures |= {"mission_failure": "mission"} if unit in case.mission else {}
        measures |= {"doubt": "doubt"} if claim else {}
    shaped(claimed, dict.fromkeys(("pfd", "rate", "mission_failure", "doubt"), object))
    stated = {key: number(value) for key, value in claimed.items() if value is not None}
    require(stated.keys() - {"rate"} == measures.keys() - {"rate"}, f"{name} has the wrong measures")
    require(unit == "rate" or "rate" not in stated, f"{name} is not a rate")
    shaped(facts, dict.fromkeys(measures, object))
    derived = {}
    for key, measure in measures.items():
        world = World()
        if measure == "mission" and TIMED in case.within[name]:
            # Demands may come at the worst moments, but hours cannot.
            world = World(inverse_power=0) if unit == "pfd" else World(over_mission=True)
        index = facts.get(key)
        require(index is None or (type(index) is int and index >= 0), f"{name} names no step")
        found = proof.bound(case.subject("context", name, world), measure, index)
        derived[key] = ONE if measure == "doubt" and found.level > claim[unit] else found.value
        said = stated.get(key, CEILING["rate"])
        complaint = f"{name}, step {index}: its {key} is claimed as {said:.10g}, but the proof gives"
        require(said >= derived[key] * _ALLOWANCE, f"{complaint} {derived[key]:.10g}")
    return derived


def _verdicts(case: Worlds, name: str, derived: dict[str, Decimal]) -> list[str]:
    """Survival and confidence are judged on the small side. A SIL's limit belongs to the level beneath."""
    unit, lines = case.unit[name], []
    for key, asked in case.nodes[name].get("target", {}).items():
        measure = {"survival": "mission_failure", "claim": "doubt", "confidence": "doubt"}.get(key, key)
        is_comparable = (key == "confidence") == case.is_plain
        require(is_comparable, f"{name} has a target of the wrong kind")
        if key == "sil":
            measure, most = unit, Decimal(10) ** -(asked + 4 * (unit == "rate"))
        else:
            most = asked if measure == key else 1 - (asked["confidence"] if key == "claim" else asked)
        value = derived[measure]
        is_met = value < most * _ALLOWANCE if key == "sil" else value * _ALLOWANCE <= most
        outcome = "met" if is_met else "NOT MET"
        lines.append(f"{name} {key}: {outcome} ({measure} {value:.6g}, against {most:.6g})")
    return lines


def _printable(text: str) -> str:
    """An id must not be able to forge a line of the output."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:2000])

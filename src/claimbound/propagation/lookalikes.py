"""Finds channels that are called independent, but look like copies of one design."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from claimbound.bounds.arithmetic import Numbers, least
from claimbound.propagation.envelopes.grid import BASE
from claimbound.propagation.evaluator import Evaluator
from claimbound.propagation.formulas import Vote
from claimbound.propagation.masks import NOTHING
from claimbound.propagation.parts import Gate, Leaf, Part
from claimbound.propagation.worlds import World


class Lookalikes(NamedTuple):
    gate: str
    channels: Sequence[str]
    pfd_as_copies: float
    """An estimate, for the warning only."""


def find_lookalikes(evaluator: Evaluator) -> Iterator[Lookalikes]:
    """Those with the same doubted beliefs, where one doubt for all would more than double the pfd."""
    gates = [
        part
        for part in evaluator.plan.all_parts
        if isinstance(part, Gate)
        and part.dependence in ("independent", "possibly-perfect")
        and part.failing > 1
        and not (part.protected or part.legs or evaluator.plan.case.is_plain)
    ]
    beliefs: dict[Part, int | None] = {}
    for part in evaluator.plan.all_parts if gates else ():
        if isinstance(part, Leaf):
            beliefs[part] = _fingerprint(part) if evaluator.belief(part).uncertain else None
        else:
            found = sorted(
                f for child in part.children if (f := beliefs[child]) and not child.itself
            )
            beliefs[part] = (found[0] if len(found) == 1 else hash(tuple(found))) if found else None
    for gate in gates:
        groups: dict[int | None, list[Part]] = {}
        for child in gate.children:
            groups.setdefault(beliefs[child], []).append(child)
        for channels in (group for key, group in groups.items() if key and len(group) > 1):
            pfd = float(evaluator.step(evaluator.plan.parts[gate.name]).mean)
            if (excess := _excess(evaluator, gate, channels)) > pfd:
                yield Lookalikes(gate.name, [channel.name for channel in channels], pfd + excess)


def _fingerprint(leaf: Leaf) -> int:
    claims = getattr(leaf.model, "stated_claims", None)
    stated = (
        repr(leaf.model) if claims is None else (*sorted(claims), leaf.model.stated_fault_free())
    )
    return hash((leaf.unit, stated)) or 1


def _excess(evaluator: Evaluator, gate: Gate, channels: Sequence[Part]) -> float:
    """What the gate's formula gains if these channels have one true pfd, with shared things working."""
    shared = evaluator.routes.sharing.among(gate.children, NOTHING)
    world = World(NOTHING, shared - sum(child.itself for child in gate.children))
    steps = dict(zip(gate.children, evaluator.steps(gate.children, world), strict=True))
    envelope = min((steps[channel] for channel in channels), key=lambda step: step.mean).envelope(
        BASE
    )

    def formula(pfd: Numbers) -> Numbers:
        pfds = [pfd if child in channels else step.mean for child, step in steps.items()]
        return (
            reduce(least, pfds)
            if gate.dependence == "possibly-perfect"
            else Vote(gate.failing)(pfds)
        )

    if gate.dependence == "possibly-perfect":
        return float(envelope.expected(formula) - evaluator.step(gate, world).mean)
    return float(envelope.expected(formula) - formula(envelope.expected(lambda pfd: pfd)))

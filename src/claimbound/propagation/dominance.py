"""Finds what has the largest share of a figure, from the record of its steps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Literal, NamedTuple

from claimbound.bounds.arithmetic import times
from claimbound.case.doubts import is_objection
from claimbound.case.structure import Structure
from claimbound.propagation.masks import Mask
from claimbound.propagation.parts import Event
from claimbound.propagation.results import Result
from claimbound.propagation.rules.claim_limit import AtLimit
from claimbound.propagation.rules.fault_tree import AgeingFaultTree, FaultTree
from claimbound.propagation.rules.outright import Outright
from claimbound.propagation.rules.shared import SharedInSeries
from claimbound.propagation.rules.step import Step
from claimbound.propagation.rules.successor import Successor
from claimbound.propagation.rules.unless import Voided
from claimbound.propagation.rules.update import Update
from claimbound.propagation.rules.weighing import Weighed, best_order, rising, states_needed

Cause = Literal[
    "defeat",
    "context",
    "limit",
    "assuming",
    "shared",
    "child",
    "belief",
    "confidence",
    "successor",
    "tests",
    "floor",
    "stale",
    "other-leg",
]


@dataclass(frozen=True)
class Driver:
    """What contributes most to a node's pfd, rate or doubt."""

    cause: Cause
    """`context` is any other node's confidence that fails it outright, and `confidence` is its own."""
    node: str | None = None


class _Largest(NamedTuple):
    share: float
    """Of a step's mean, that one belief, assumption, limit or defeat has a hand in."""
    by_way_of: Step | None


def _largest(step: Step) -> _Largest:
    return step.on_demand("largest share", _find_largest, _with_a_share)


def _shares(step: Step) -> Sequence[float]:
    return step.on_demand("shares", lambda s: s.shares() or [0.0] * len(s.inputs), lambda _: ())


def _with_a_share(step: Step) -> Iterable[Step]:
    return compress(step.inputs, _shares(step))


def _find_largest(step: Step) -> _Largest:
    shares = _shares(step)
    options = [
        _Largest(share * _largest(one).share, one)
        for share, one in zip(shares, step.inputs, strict=True)
        if share
    ]
    if isinstance(step, Weighed | Successor):
        options.append(_Largest(1 - shares[0], None))
    if isinstance(step, Update) and step.part.floor > step.mean / 2:
        return _Largest(1.0, None)
    # In a product each factor has all of the figure. The best of them does most to hold it down.
    return max(
        options,
        key=lambda o: (round(o.share, 9), -(o.by_way_of or step).mean),
        default=_Largest(1.0, None),
    )


def drivers(result: Result, start: str) -> list[tuple[str, Driver]]:
    """Each node on the way from this one to whatever has the largest share of its figure."""
    found, name, is_shared = [], start, False
    step = above = result.steps[start]
    while (following := _largest(step).by_way_of) is not None:
        if isinstance(step, SharedInSeries | FaultTree | AgeingFaultTree) and not is_shared:
            is_shared = (
                following is not step.inputs[0]
                if isinstance(step, SharedInSeries)
                else bool(following.part.itself)
            )
        if following.part.name not in (name, ""):
            is_doubt = isinstance(following.part, Event) and following.part.is_doubt
            cause: Cause = "shared" if is_shared else "context" if is_doubt else "child"
            found.append((name, Driver(cause, following.part.name)))
            name, is_shared = following.part.name, False
        above, step = step, following
    if isinstance(above, Voided) and step is above.inputs[1] and step.part.caveat:
        found.append((name, Driver("stale" if step.part.caveat.tested else "other-leg")))
    elif not isinstance(step.part, Event):
        found.append((name, _final_cause(result, name, step)))
    elif name in result.steps and not is_objection(result.case.nodes[name]):
        found.append((name, Driver("confidence")))
    return found


def _final_cause(result: Result, name: str, step: Step) -> Driver:
    plan = result.evaluator.plan
    if isinstance(step, Outright) and (defeat := next(iter(plan.defeats(name)), None)):
        return Driver("defeat", defeat)
    if isinstance(step, Successor):
        return Driver("successor")
    if isinstance(step, Update):
        return Driver("floor" if step.part.floor > step.mean / 2 else "tests")
    if not isinstance(step, Weighed):
        return Driver("limit" if isinstance(step, AtLimit) else "belief")
    # The costliest side is blamed on the assumption that it adds to the side before.
    means = rising(step.means)
    order = best_order(means, step.doubts)
    states = states_needed(Mask((1 << len(step.names)) - 1))
    costliest = max(range(1, len(order)), key=lambda k: times(order[k][1], means[order[k][0]]))
    added = states[order[costliest][0]] - states[order[costliest - 1][0]]
    return Driver("assuming", max((step.names[k] for k in added), key=plan.doubts.__getitem__))


def dominant_path(result: Result, start: str) -> list[str]:
    """The same way down, along the links of the case."""
    structure, path = result.case.structure, [start]
    for _, driver in drivers(result, start) if start in result.steps else ():
        if driver.node is None or driver.node == path[-1]:
            break
        path += _way_down(structure, path[-1], driver.node)
    return path


def _way_down(structure: Structure, top: str, end: str) -> list[str]:
    """An objection is reached through what it challenges. What lies in another branch is not reached."""
    challenged = (c.target for c in structure.challenges if c.source == end and c.stands)
    last_but_one = {*structure.parents[end], *challenged}
    if top in last_but_one:
        return [end]
    leading_there, way = structure.at_or_above(last_but_one), [top]
    if top not in leading_there:
        return []
    while way[-1] not in last_but_one:
        way.append(min(name for name in structure.linked_from(way[-1]) if name in leading_there))
    return [*way[1:], end]

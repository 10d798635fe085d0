"""Runs many searches side by side, since one evaluation of many plans costs little more than of few."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from claimbound.analysis.batch import Progress, evaluate_points
from claimbound.analysis.paths import Address
from claimbound.analysis.planning.campaigns import Campaign
from claimbound.analysis.planning.market import Search, Verdicts
from claimbound.bounds.arithmetic import DUST, TINY, Array
from claimbound.case.case import Case
from claimbound.propagation.verdicts import Measure

# A node, and one part of its target.
Aim = tuple[str, Measure]

_FAR_OFF = 1e6
_USUAL_ROUNDS = 40


@dataclass(frozen=True)
class Trial:
    """A search, and how its case differs from the one that all share."""

    search: Search[Array | None]
    counts: Mapping[Address, float] = field(default_factory=dict)
    allowed: Mapping[Aim, float] = field(default_factory=dict)


def run_trials(
    case: Case,
    campaigns: Sequence[Campaign],
    names: Sequence[str],
    trials: Sequence[Trial],
    progress: Progress | None,
) -> list[Array | None]:
    """What each search finds, in trying to meet the targets of the nodes `names`."""
    found: list[Array | None] = [None] * len(trials)
    asked = {k: next(trial.search) for k, trial in enumerate(trials)}
    rounds = 0
    while asked:
        verdicts = _judged(case, campaigns, names, [(trials[k], asked[k]) for k in asked])
        for k, verdict in zip(list(asked), verdicts, strict=True):
            try:
                asked[k] = trials[k].search.send(verdict)
            except StopIteration as stop:
                found[k] = stop.value
                del asked[k]
        rounds += 1
        if progress:  # the number of rounds is not known until the last
            progress(rounds, max(_USUAL_ROUNDS, rounds + 5) if asked else rounds)
    return found


def _judged(
    case: Case,
    campaigns: Sequence[Campaign],
    names: Sequence[str],
    asked: Sequence[tuple[Trial, Array]],
) -> list[Verdicts]:
    trials, sizes = [trial for trial, _ in asked], [len(plans) for _, plans in asked]
    varied = [c.exposure_at for c in campaigns] + [at for t in trials for at in t.counts]
    columns = {
        at: np.repeat([float(t.counts.get(at, at.value_in(case))) for t in trials], sizes)
        for at in dict.fromkeys(varied)
    }
    for campaign, extra in zip(campaigns, np.vstack([p for _, p in asked]).T, strict=True):
        columns[campaign.exposure_at] += extra
    outcomes = evaluate_points(case, columns, names)
    parts = []
    for name, outcome in outcomes.items():
        for measure, stated in outcome.allowed.items():
            most = np.repeat([t.allowed.get((name, measure), stated[0]) for t in trials], sizes)
            bounds = np.minimum(outcome.measures[measure], (most + TINY) * _FAR_OFF)
            parts.append(bounds / (most + TINY))
    ratios = np.column_stack(parts)
    met = np.where(
        np.repeat([bool(t.allowed) for t in trials], sizes),
        (ratios <= 1 + DUST).all(axis=1),
        np.all([outcome.met for outcome in outcomes.values()], axis=0),
    )
    ends = np.cumsum(sizes)[:-1]
    return list(map(Verdicts, np.split(met, ends), np.split(ratios, ends)))

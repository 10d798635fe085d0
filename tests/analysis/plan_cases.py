"""Seeded cases of up to three campaigns, and an exhaustive search that shares nothing with `plan`."""

import random

import numpy as np

import claimbound
from claimbound.analysis.batch import evaluate_points
from claimbound.analysis.paths import Address
from tests.support import assumption, campaign, case_of, gate, independent, part


def seeded(seed):
    """A case, its costs and its caps. The targets are the figures after some random tests."""
    rng = random.Random(seed)
    names = ["X", "Y", "Z"][: rng.choice([1, 2, 2, 3, 3, 3])]
    nodes, costs, caps, tested = {}, {}, {}, {}
    for name in names:
        level, failures = 10 ** rng.uniform(-5, -3), int(rng.random() < 0.25)
        belief = {"pfd": level, "confidence": rng.choice([0.7, 0.9, 0.99])}
        belief |= {"floor": level / 10} if failures else {"fault_free": rng.choice([0, 0.1, 0.5])}
        nodes[name] = part(belief, supported_by=f"Sn{name}")
        nodes[f"Sn{name}"] = campaign(demands := rng.choice([1, 100, 1000]), failures)
        costs[f"Sn{name}"] = round(10 ** rng.uniform(0, 2), 2)
        extra = round(10 ** rng.uniform(2, 5))
        tested[f"Sn{name}.evidence.demands"] = demands + extra
        if rng.random() < 0.3:
            caps[f"Sn{name}"] = round(extra * rng.uniform(0.7, 2))

    def joined(*children):
        rule = rng.choice(["series", *(f"{m}oo{len(children)}" for m in range(1, len(children)))])
        if rng.random() < 0.5:
            return gate(rule, *children)
        nodes["A"] = assumption(rng.choice([0.9, 0.999, 1]))
        return independent(rule, *children)

    if len(names) == 3 and rng.random() < 0.6:
        nodes["Pair"] = joined("X", "Y")
        nodes["Top"] = joined("Pair", "Z")
    else:
        nodes["Top"] = joined(*names) if names[1:] else gate("series", "X")
    mission, claim = {"demands": 100}, {"pfd": 2e-3, "confidence": 0.5}
    kind = rng.choice(["pfd", "pfd", "survival", "both", "claim"])
    nodes["X"]["target"] = {"claim": claim}
    after = claimbound.evaluate(claimbound.change(case_of(mission, **nodes), tested))
    claim["confidence"] = 1 - min(max(after["X"].doubt, 1e-6), 0.5)
    if kind != "claim":
        del nodes["X"]["target"]
    target = {"pfd": after["Top"].pfd, "survival": 1 - after["Top"].mission_failure}
    nodes["Top"]["target"] = {
        key: value for key, value in target.items() if kind in (key, "both", "claim")
    }
    return case_of(mission, **nodes), costs, caps


def exhaustive(case, costs, caps, steps=30):
    """Every point of a grid over all campaigns but the last, which is found by bisection.

    The grid is then redrawn, twice, around the best point. Returns infinity if nothing will do.
    """
    names, targeted = list(costs), [name for name, node in case.nodes.items() if node.target]
    most = [caps.get(name, 10**7) for name in names]

    def met(columns):
        demands = {
            Address(name, ("evidence", "demands")): case.nodes[name].evidence.demands + column
            for name, column in zip(names, columns, strict=True)
        }
        return np.all([o.met for o in evaluate_points(case, demands, targeted).values()], axis=0)

    axes, best = [np.r_[0, np.geomspace(1, top, steps)] for top in most[:-1]], np.inf
    for _ in range(3 if axes else 1):
        axes = [np.unique(np.rint(axis)) for axis in axes]
        grid = [column.ravel() for column in np.meshgrid(*axes)]
        high = np.full(grid[0].size if grid else 1, float(most[-1]))
        low, will_do = np.full_like(high, -1), met([*grid, high])
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            enough = met([*grid, middle])
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        totals = np.where(will_do, np.dot(list(costs.values()), [*grid, high]), np.inf)
        best = min(best, totals.min())
        places = [np.searchsorted(a, g[totals.argmin()]) for a, g in zip(axes, grid, strict=True)]
        axes = [
            np.linspace(axis[max(k - 2, 0)], axis[min(k + 2, len(axis) - 1)], steps)
            for axis, k in zip(axes, places, strict=True)
        ]
    return best

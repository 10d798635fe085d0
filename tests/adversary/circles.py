"""Joint distributions, as arcs on circles.

Things in one *group* share a circle, with their arcs either stacked, so that they happen together, or
end to end, so that they never do. Groups are independent.
"""

import numpy as np


class Choices:
    """The random choices that make one world. They are kept by name, so a search can redo one."""

    def __init__(self, rng, kept=()):
        self.rng, self.made = rng, dict(kept)

    def number(self, *key):
        if key not in self.made:
            self.made[key] = self.rng.random()
        return self.made[key]

    def pick(self, options, *key):
        return options[int(self.number(*key) * len(options))]

    def groups(self, names, apart, stacked, *key):
        """No pair in `apart` shares a group, and a group that has a pair in `stacked` is stacked."""
        groups = []
        for name in sorted(names, key=lambda name: self.number("order", name, *key)):
            allowed = [
                g for g in groups if all(frozenset((name, other)) not in apart for other in g)
            ]
            if allowed and self.number("joins", name, *key) < 0.9:
                self.pick(allowed, "group", name, *key).append(name)
            else:
                groups.append([name])
        return [
            (
                g,
                self.number("stacked", g[0], *key) < 0.55
                or any(pair <= set(g) for pair in stacked),
            )
            for g in groups
        ]


def _circle(chances, stacked):
    """The segments' widths, and in each the index of every thing's outcome.

    `chances` gives each thing's outcomes down the first axis, the worst first.
    """
    ends = [np.cumsum(one, axis=0)[:-1] for one in chances]
    starts = [np.zeros(chances[0].shape[1:])]
    for one in chances[:-1]:
        starts.append(starts[-1] if stacked else (starts[-1] + one[0]) % 1)
    cuts = [(start + end) % 1 for start, end in zip(starts, ends, strict=True)]
    cuts = np.sort(
        np.concatenate([*cuts, starts[:1] if stacked else starts, [starts[0] + 1]]), axis=0
    )
    middles = (cuts[1:] + cuts[:-1]) / 2
    outcomes = [
        ((middles - start) % 1 >= end[:, np.newaxis]).sum(axis=0)
        for start, end in zip(starts, ends, strict=True)
    ]
    return np.diff(cuts, axis=0), outcomes


def joint(chances, groups):
    """The chance of each cell, and each thing's outcome there. Later axes of `chances` are kept."""
    weights, outcomes = np.ones(()), {}
    for names, stacked in groups:
        widths, indices = _circle([np.asarray(chances[name]) for name in names], stacked)
        kept = (widths > 0).reshape(len(widths), -1).any(axis=1)
        widths, count = widths[kept], len(weights) if weights.ndim else 1
        old, new = np.divmod(np.arange(count * len(widths)), len(widths))
        weights = (weights[old] if weights.ndim else 1.0) * widths[new]
        outcomes = {name: index[old] for name, index in outcomes.items()}
        outcomes |= {name: index[kept][new] for name, index in zip(names, indices, strict=True)}
    return np.atleast_1d(weights), outcomes

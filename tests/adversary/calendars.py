"""When each proof test falls, and how old each part is at the moments that are sampled."""

import math

import numpy as np

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


class Calendar:
    """The cycles of a case must be whole hours, so that the calendar repeats."""

    def __init__(self, argument, tested, choices):
        """`tested` lists the proof-tested items, each a node's id and then which copy it is."""
        self.tests = {item: argument.nodes[item[0]]["proof_test"] for item in tested}
        cycles = {
            (item, key): test[key]
            for item, test in self.tests.items()
            for key in ("interval", "overhaul")
            if key in test
        }
        assert all(cycle % 1 == 0 for cycle in cycles.values())
        self.period = float(math.lcm(*map(int, cycles.values())))
        lined_up = choices.number("lined up") < 0.35
        self.phases = {
            (item, key): 0.0
            if lined_up
            else choices.pick([0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4], "phase", item, key) * cycle
            for (item, key), cycle in cycles.items()
        }
        # Some cycle that ends when the mission does makes it the worst placed.
        hours = argument.mission.get("hours", 0)
        start = -hours % self.period
        cuts = [np.arange(phase, self.period, cycles[key]) for key, phase in self.phases.items()]
        cuts = np.unique(np.concatenate([*cuts, [0.0, start, self.period]]))
        # Ages are linear between tests, so Gauss's rule is all but exact there. Each cell's end is sampled too.
        widths = np.diff(cuts)[:, np.newaxis]
        self.moments = (
            cuts[:-1, np.newaxis] + widths * np.append((_NODES + 1) / 2, 1 - 1e-12)
        ).ravel()
        spans = (widths * np.append(_WEIGHTS / 2, 0.0)).ravel()
        if not tested:
            self.moments, spans, start = np.zeros(1), np.ones(1), 1.0
        self.shares = spans / self.period
        """Of all time."""
        self.mission_hours = (
            spans * (hours // self.period + (self.moments > start) * bool(start))
            if tested
            else spans * hours
        )

    def hours_exposed(self, item):
        test = {"repair": 0, "diagnosed": 0, "coverage": 1} | self.tests[item]

        def age(key):
            return (self.moments - self.phases[item, key]) % test[key] if key in test else 0.0

        unfound = test["coverage"] * age("interval") + (1 - test["coverage"]) * age("overhaul")
        return (1 - test["diagnosed"]) * unfound + test["repair"]

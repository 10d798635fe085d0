"""One world, and its true figures.

There is one set of circles for the assessor's errors, and another for failures on a demand. Two things
may share a circle unless the case says that they are independent.
"""

from collections import defaultdict

import numpy as np

from tests.adversary.circles import joint
from tests.adversary.priors import posterior

ERRORS_INDEPENDENT = ("independent", "possibly-perfect")
FAILURES_INDEPENDENT = ("independent", "independent-failures")


def true_figures(argument, choices):
    """{(node, measure): value}"""
    totals = defaultdict(float)
    doubts = {name: _happens(argument.doubts[name]) for name in argument.assumed}
    chances, outcomes = joint(doubts, choices.groups(doubts, set(), set(), "assuming"))
    for state, chance in enumerate(chances):
        false = frozenset(name for name in doubts if outcomes[name][state] == 0)
        side = _Side(argument, choices, false)
        for name in argument.quantified:
            for measure, losses in _losses(argument, name, side.truth[name]):
                totals[name, measure] += chance * (side.weights * losses)[side.weights > 0].sum()
    return totals


def _happens(chance):
    return np.array([chance, 1 - chance])


def _losses(argument, name, values):
    unit = argument.unit(name)
    yield unit, values
    if length := argument.mission.get("demands" if unit == "pfd" else "hours"):
        with np.errstate(divide="ignore"):
            yield (
                "mission_failure",
                -np.expm1(length * (np.log1p(-values) if unit == "pfd" else -values)),
            )
    if claim := argument.nodes[name].get("target", {}).get("claim"):
        yield "doubt", values > claim[unit] * (1 + 1e-9) + 1e-15


class _Side:
    """Every way that the true values could be, given which `assuming` assumptions are false."""

    def __init__(self, argument, choices, false):
        self.argument, self.choices, self.false = argument, choices, false
        self.key = tuple(sorted(false))
        beliefs = {name: posterior(argument, name, false, choices) for name in argument.parts}
        beliefs |= {
            n: (np.array([1.0, 0.0]), _happens(argument.doubts[n])) for n in argument.in_context
        }
        # What is stated beneath an assumption in context holds given it, as well as overall. It does
        # if the two are independent, or if the thing is at its worst just when the assumption is false.
        stacked = set().union(*map(argument.beneath_context, argument.quantified))
        groups = choices.groups(
            beliefs, self.kept_apart(ERRORS_INDEPENDENT), stacked, "errors", self.key
        )
        weights, outcomes = joint({name: chances for name, (_, chances) in beliefs.items()}, groups)
        self.weights = weights[weights > 0]
        self.values = {name: beliefs[name][0][outcomes[name][weights > 0]] for name in beliefs}
        self.truth = self.true_pfds()
        for name in argument.quantified:
            self.true_rate(name)

    def credited(self, kinds):
        combines = ((name, self.argument.combine(name)) for name in self.argument.gates)
        return [
            n for n, c in combines if c["dependence"] in kinds and c["assuming"] not in self.false
        ]

    def kept_apart(self, kinds):
        return set().union(*map(self.argument.spoken_pairs, self.credited(kinds)))

    def fails_outright(self, name):
        argument = self.argument
        untrue = [self.values.get(c, float(c in self.false)) > 0 for c in argument.contexts(name)]
        return (
            sum(untrue, np.zeros(self.weights.shape)) + argument.nodes[name].get("defeated", 0) > 0
        )

    def common_causes(self):
        """Each beta factor, and one part in each channel that belongs to that channel alone."""
        argument, struck = self.argument, set()
        uses = [child for name in argument.gates for child in argument.children(name)]
        for name in self.credited(["independent"]):
            own = []
            for child in argument.children(name):
                in_series = argument.children(child) and argument.combine(child)["rule"] == "series"
                members = argument.children(child) if in_series else [child]
                alone = (
                    m
                    for m in members
                    if m in argument.parts and uses.count(m) == uses.count(child) == 1
                )
                own.append(next((m for m in alone if m not in struck), None))
            if "beta" in argument.combine(name) and all(own):
                struck.update(own)
                yield name, argument.combine(name)["beta"], own

    def true_pfds(self):
        argument = self.argument
        pfds = {name: self.values[name] for name in argument.parts if argument.unit(name) == "pfd"}
        groups = self.choices.groups(
            pfds, self.kept_apart(FAILURES_INDEPENDENT), set(), "failures", self.key
        )
        causes = {}
        for gate, beta, struck in self.common_causes():
            common = pfds[gate] = beta * np.min([pfds[name] for name in struck], axis=0)
            pfds |= {name: (pfds[name] - common) / (1 - common) for name in struck}
            causes |= dict.fromkeys(struck, gate)
            groups.append(([gate], True))
        chances, outcomes = joint({name: _happens(pfd) for name, pfd in pfds.items()}, groups)
        down = {}

        def fails(name):
            if name not in argument.quantified:
                return True
            if name not in down:
                if children := argument.children(name):
                    failing = sum(fails(child) * 1 for child in children) > len(
                        children
                    ) - argument.needed(name)
                else:
                    failing = (outcomes[name] == 0) | (outcomes[causes.get(name, name)] == 0)
                down[name] = failing | self.fails_outright(name)
            return down[name]

        on_demand = (name for name in argument.quantified if argument.unit(name) == "pfd")
        return {name: np.minimum((chances * fails(name)).sum(axis=0), 1.0) for name in on_demand}

    def true_rate(self, name):
        argument = self.argument
        if name not in self.truth:
            children = sorted(argument.children(name), key=argument.unit, reverse=True)
            inputs = list(map(self.true_rate, children))
            if argument.combine(name)["rule"] != "protected":
                rate = sum(inputs) if inputs else self.values[name]
            elif name in self.credited(["independent"]):
                rate = np.where(inputs[1] > 0, inputs[0], 0.0) * inputs[1]
            else:  # the protection may fail on just the demands that come
                rate = np.where(inputs[1] > 0, inputs[0], 0.0)
            self.truth[name] = np.where(self.fails_outright(name), np.inf, rate)
        return self.truth[name]

"""One world, and its true figures.

There is one set of circles for the assessor's errors, and another for failures on a demand. Two things
may share a circle unless the case says that they are independent.
"""

from collections import Counter, defaultdict
from functools import reduce
from itertools import combinations, product

import numpy as np

from tests.adversary.calendars import Calendar
from tests.adversary.circles import joint
from tests.adversary.plant import Plant
from tests.adversary.priors import evidence_of, log_likelihood, posterior

ERRORS_INDEPENDENT = ("independent", "possibly-perfect")
FAILURES_INDEPENDENT = ("independent", "independent-failures", "identical")


def true_figures(argument, choices):
    """{(node, measure): value}"""
    totals, plant = defaultdict(float), Plant(argument)
    calendar = Calendar(argument, plant.tested, choices)
    doubts = {name: _happens(argument.doubts[name]) for name in argument.assumed}
    chances, outcomes = joint(doubts, choices.groups(doubts, set(), set(), "assuming"))
    for state, chance in enumerate(chances):
        false = frozenset(name for name in doubts if outcomes[name][state] == 0)
        side = _Side(plant, calendar, choices, false)
        for name in argument.quantified:
            weights = side.after_tests(name)
            for measure, losses in _losses(argument, calendar, name, side.truth(name)):
                total = weights[weights > 0] @ losses[weights > 0]
                totals[name, "doubt" if argument.is_plain else measure] += chance * total
    return totals


def _happens(chance):
    return np.array([chance, 1 - chance])


def _losses(argument, calendar, name, values):
    """`values` has a row for each way that the truth could be, and a column for each moment."""
    unit, values = argument.unit(name), np.broadcast_to(values, (len(values), calendar.shares.size))

    def total(weights):
        return values[:, weights > 0] @ weights[weights > 0]

    yield unit, (average := np.minimum(total(calendar.shares), values.max(axis=1)))
    if unit == "rate" and "hours" in argument.mission:
        yield "mission_failure", -np.expm1(-total(calendar.mission_hours))
    if unit == "pfd" and "demands" in argument.mission:
        with np.errstate(divide="ignore"):  # they come at the worst moment of the cycle
            yield (
                "mission_failure",
                -np.expm1(argument.mission["demands"] * np.log1p(-values.max(axis=1))),
            )
    if claim := argument.nodes[name].get("target", {}).get("claim"):
        yield "doubt", average > claim[unit] * (1 + 1e-7) + 1e-15


class _Side:
    """Every way that the true values could be, given which `assuming` assumptions are false."""

    def __init__(self, plant, calendar, choices, false):
        self.plant, self.calendar, self.choices, self.false = plant, calendar, choices, false
        argument = self.argument = plant.argument
        self.key = tuple(sorted(false))
        beliefs = {name: self.belief(name) for name in argument.parts}
        beliefs |= {
            n: (np.array([1.0, 0.0]), _happens(argument.doubts[n])) for n in argument.in_context
        }
        # What is stated beneath an assumption in context holds given it, as well as overall. It does
        # if the two are independent, or if the thing is at its worst just when the assumption is false.
        # A plain confidence holds only overall.
        stated_given = () if argument.is_plain else argument.quantified
        stacked = set().union(*map(argument.beneath_context, stated_given))
        stacked.update(
            *(argument.given_own(leg) for n in argument.parts for leg in argument.legs(n))
        )
        apart = self.kept_apart(ERRORS_INDEPENDENT) | self.apart_for_evidence(set(beliefs))
        groups = choices.groups(beliefs, apart, stacked, "errors", self.key)
        weights, outcomes = joint({name: chances for name, (_, chances) in beliefs.items()}, groups)
        self.weights = weights[weights > 0]
        self.values = {n: beliefs[n][0][outcomes[n][weights > 0], np.newaxis] for n in beliefs}
        for name in sorted(
            filter(argument.sources, argument.parts), key=lambda n: len(argument.within(n))
        ):
            self.values[name] = (
                self.limited_by_gates if argument.gate_legs(name) else self.limited_by_sources
            )(name)
        self.lay_out_failures()

    def lay_out_failures(self):
        self.down = {}
        self.chances, self.failed = self.failures()

    def belief(self, name):
        argument = self.argument
        if not argument.sources(name):
            return posterior(argument, name, self.false, self.choices)
        if "belief" not in argument.nodes[name]:
            return np.zeros(1), np.ones(1)
        # The value that a successor has if it is worse than the old one.
        successes, failures = evidence_of(argument, name, self.false)
        worse = (
            (1 + failures) / (1 + successes) * 10 ** (2 * self.choices.number("worse", name) - 1)
        )
        sure = argument.nodes[name]["belief"]["confidence"]
        return np.array([min(worse, 1.0), 0.0]), _happens(1 - sure)

    def limited_by_sources(self, name):
        """It is as bad as it can be while it is no worse than any of them."""
        sources = self.argument.sources(name)
        limit = np.min([np.where(self.fails_outright(s), 1.0, self.values[s]) for s in sources], 0)
        if "belief" not in self.argument.nodes[name]:
            return limit
        limit = limit * self.choices.pick([1, 1, 1, 1e-6], "better", name)
        floor = self.argument.nodes[name]["belief"].get("floor", 0)
        return np.maximum(np.maximum(self.values[name], limit), floor)

    def limited_by_gates(self, name):
        """It fails on a share of the demands that fail all its open legs, so as to be no worse than any leg."""
        self.lay_out_failures()
        limit = np.min([self.truth(leg) for leg in self.argument.legs(name)], axis=0)
        together = (self.chances * self.fails_open_legs(self.plant.first[name])).sum(axis=0)
        return np.minimum(1.0, limit / np.maximum(together, 1e-300))

    def fails_open_legs(self, item):
        return reduce(np.logical_and, map(self.fails, self.plant.open_legs(item)), True)

    def apart_for_evidence(self, things):
        """Beliefs outside a tested node already reflect its tests, and those inside hold whichever of
        its assumptions are true. Independent legs have independent assumptions.
        """
        argument, pairs = self.argument, set()
        for name in filter(argument.is_whole, argument.quantified):
            inside = argument.things(name) & things
            events = inside & argument.doubts.keys()
            pairs.update(
                product(inside - events, things - inside), product(events, inside - events)
            )
        for name in filter(argument.sources, argument.parts):
            if self.credits(name, ["independent"]):
                for legs in combinations(argument.sources(name), 2):
                    pairs.update(product(*map(argument.own_assumptions, legs)))
        return set(map(frozenset, pairs))

    def after_tests(self, name):
        """Bayes's rule on the joint prior, for every test but those above the node.

        Each state of the assumptions keeps its chance, which is the one held after the evidence.
        """
        argument, logs = self.argument, np.zeros(self.weights.size)
        tested = [w for w in argument.tested if w == name or name not in argument.within(w)]
        if not tested:
            return self.weights
        for whole in tested:
            pfds = self.truth(whole)[:, 0].clip(1e-300, 1 - 1e-9)
            logs += log_likelihood(pfds, *evidence_of(argument, whole, self.false), "pfd")
        states = sum(
            (self.values[event][:, 0] * 2**k for k, event in enumerate(argument.in_context)),
            0 * logs,
        )
        weights = np.empty_like(logs)
        for state in (states == value for value in np.unique(states)):
            updated = self.weights[state] * np.exp(logs[state] - logs[state].max())
            weights[state] = updated / updated.sum() * self.weights[state].sum()
        return weights

    def credits(self, name, kinds):
        combine = self.argument.combine(name)
        return combine["dependence"] in kinds and not self.false & self.argument.events_on(
            combine["assuming"]
        )

    def kept_apart(self, kinds):
        gates = (name for name in self.argument.gates if self.credits(name, kinds))
        return set().union(*map(self.argument.spoken_pairs, gates))

    def fails_outright(self, name):
        argument = self.argument
        untrue = [self.values.get(c, float(c in self.false)) > 0 for c in argument.contexts(name)]
        return (
            sum(untrue, np.zeros((self.weights.size, 1))) + argument.nodes[name].get("defeated", 0)
            > 0
        )

    def common_causes(self):
        """Each beta factor, and one part in each channel that belongs to that channel alone."""
        plant, struck = self.plant, set()
        uses = Counter(child for children in plant.children.values() for child in children)
        for gate, channels in plant.children.items():
            combine = self.argument.combine(gate[0])
            if "beta" in combine and self.credits(gate[0], FAILURES_INDEPENDENT):
                own = []
                for channel in channels:
                    in_series = (
                        plant.children[channel]
                        and not self.argument.is_derived(channel[0])
                        and self.argument.combine(channel[0])["rule"] == "series"
                    )
                    members = plant.children[channel] if in_series else [channel]
                    alone = (
                        m for m in members if m in plant.parts and uses[m] == uses[channel] == 1
                    )
                    own.append(next((m for m in alone if m not in struck), None))
                if all(own):
                    struck.update(own)
                    yield combine["beta"], own

    def chance_of(self, item, share=1.0, like=None):
        """That a part is failed, by a share of its own rate or pfd, or of that of `like`."""
        if item in self.plant.tested:
            rate = self.own_rate(item[0]) if like is None else like
            return -np.expm1(-share * np.minimum(rate, 1e9) * self.calendar.hours_exposed(item))
        return share * (self.values[item[0]] if like is None else like) + 0 * self.calendar.moments

    def failures(self):
        """The chance of each cell of the circles, and whether each part is failed there."""
        plant = self.plant
        chances = {item: self.chance_of(item) for item in plant.parts}
        gates = (item for item in plant.children if self.credits(item[0], FAILURES_INDEPENDENT))
        apart = plant.apart_for_legs().union(*map(plant.spoken_pairs, gates))
        groups = [
            (sorted(items, key=self.tested_wholes_of), stacked)
            for items, stacked in self.choices.groups(chances, apart, set(), "failures", self.key)
        ]
        for beta, struck in self.common_causes():
            # It strikes them all at once, and each tested part stays failed until its own next test.
            are_tested = [item in plant.tested for item in struck]
            sizes = [
                self.own_rate(item[0]) if all(are_tested) else chances[item] for item in struck
            ]
            for item in struck if all(are_tested) or not any(are_tested) else ():
                common = chances["common", item] = self.chance_of(item, beta, np.min(sizes, axis=0))
                chances[item] = np.clip(
                    (chances[item] - common) / np.maximum(1 - common, 1e-300), 0, 1
                )
            groups += [([("common", item) for item in struck], True)] * (
                ("common", struck[0]) in chances
            )
        cells, outcomes = joint(
            {item: _happens(chance) for item, chance in chances.items()}, groups
        )
        return cells, {
            item: (outcomes[item] == 0) | (outcomes.get(("common", item), 1) == 0)
            for item in plant.parts
        }

    def tested_wholes_of(self, item):
        """A stranger's arc between those of a whole's parts would let its tests speak of the stranger."""
        return [whole for whole in self.argument.tested if item[0] in self.argument.within(whole)]

    def fails(self, item):
        if item[0] not in self.argument.quantified:
            return True
        if item not in self.down:
            children = self.plant.children[item]
            spare = len(children) - self.argument.needed(item[0])
            failing = (
                sum(self.fails(child) * 1 for child in children) > spare
                if children
                else self.failed[item] & self.fails_open_legs(item)
            )
            self.down[item] = failing | self.fails_outright(item[0])
        return self.down[item]

    def truth(self, name):
        if self.argument.unit(name) == "rate":
            return np.where(self.fails_outright(name), np.inf, self.own_rate(name))
        pfds = (self.chances * self.fails(self.plant.first[name])).sum(axis=0)
        belief = self.argument.nodes[name].get("belief", {})
        return pfds.clip(belief.get("floor", 0) if "from" in belief else 0, 1)

    def own_rate(self, name):
        argument = self.argument
        inputs = list(
            map(self.truth, sorted(argument.children(name), key=argument.unit, reverse=True))
        )
        if argument.combine(name)["rule"] != "protected":
            return sum(inputs) if inputs else self.values[name]
        # Without independence, the protection may fail on just the demands that come.
        share = inputs[1] if self.credits(name, ["independent"]) else 1.0
        return np.where(inputs[1] > 0, inputs[0], 0.0) * share

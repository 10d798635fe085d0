"""Builds concrete worlds that satisfy a case, and works out their true figures by enumeration.

It reads the case's plain data and imports nothing from claimbound.

Every chance is an arc on a circle. Things in one *group* share a circle, with their arcs either
stacked, so that they happen together, or end to end, so that they never do. Groups are independent.
Two things share a group unless the case says that they are independent. There is one set of
circles for the assessor's errors, and another for failures on a demand.
"""

import itertools
import math
from collections import defaultdict

ERRORS_INDEPENDENT = ("independent", "possibly-perfect")
FAILURES_INDEPENDENT = ("independent", "independent-failures")


def true_figures(document, rng):
    """{node: {measure: value}} in one randomly chosen world."""
    return _World(document, rng).figures()


def _on_one_circle(distributions, stacked):
    """Joint outcomes of {name: [(value, chance), ...]}, where each list has its worst value first."""
    starts, offset = {}, 0.0
    for name, outcomes in distributions.items():
        starts[name] = offset
        offset += 0.0 if stacked else outcomes[0][1]
    cuts = {0.0, 1.0}
    for name, outcomes in distributions.items():
        cuts.update(
            c % 1 for c in itertools.accumulate((p for _, p in outcomes), initial=starts[name])
        )
    joint = []
    for low, high in itertools.pairwise(sorted(cuts)):
        if high - low > 1e-14:
            values = {}
            for name, outcomes in distributions.items():
                position = ((low + high) / 2 - starts[name]) % 1
                ends = itertools.accumulate(p for _, p in outcomes)
                reached = (
                    value for (value, _), end in zip(outcomes, ends, strict=True) if position < end
                )
                values[name] = next(reached, outcomes[-1][0])
            joint.append((values, high - low))
    return joint


def _joint(distributions, groups):
    circles = [
        _on_one_circle({n: distributions[n] for n in names}, stacked) for names, stacked in groups
    ]
    for cells in itertools.product(*circles):
        yield (
            {n: v for values, _ in cells for n, v in values.items()},
            math.prod(p for _, p in cells),
        )


def _happens(chance):
    return [(True, chance), (False, 1 - chance)]


class _World:
    def __init__(self, document, rng):
        self.nodes, self.mission, self.rng = document["nodes"], document["mission"], rng
        self.parts = [n for n, node in self.nodes.items() if "belief" in node]
        self.gates = [n for n, node in self.nodes.items() if "combine" in node]
        self.assumed = sorted({self.assuming(name) for name in self.nodes} - {None})
        self.doubts = {
            n: 1 - node["confidence"] for n, node in self.nodes.items() if "confidence" in node
        }
        self.in_context = [name for name in self.doubts if name not in self.assumed]

    def assuming(self, name):
        node = self.nodes[name]
        return (node.get("combine") or node.get("evidence") or {}).get("assuming")

    def contexts(self, name):
        return [c for c in self.nodes[name].get("in_context_of", ()) if c != self.assuming(name)]

    def things(self, name, own_context=True):
        """The parts and assumptions in context at or beneath a node."""
        found = {name} & set(self.parts) | (set(self.contexts(name)) if own_context else set())
        if name in self.gates:
            found = found.union(*map(self.things, self.nodes[name]["supported_by"]))
        return found

    def figures(self):
        totals = defaultdict(lambda: defaultdict(float))
        doubted = {name: _happens(self.doubts[name]) for name in self.assumed}
        for state, state_chance in _joint(doubted, self.grouped(self.assumed, set())):
            false = {name for name in state if state[name]}
            for truth, chance in self.truths(false):
                for name, value in truth.items():
                    for measure, loss in self.losses(name, value):
                        totals[name][measure] += state_chance * chance * loss
        return totals

    def losses(self, name, value):
        unit = "rate" if name in ("Plant", "Demand") else "pfd"
        yield unit, value
        if unit == "pfd":
            yield "mission_failure", 1 - (1 - value) ** self.mission["demands"]
        else:
            yield "mission_failure", 1 - math.exp(-value * self.mission["hours"])
        if claim := self.nodes[name].get("target", {}).get("claim"):
            yield "doubt", value > claim[unit] * (1 + 1e-9)

    def credited(self, false, kinds):
        return [
            name
            for name in self.gates
            if self.nodes[name]["combine"].get("dependence") in kinds
            and self.assuming(name) not in false
        ]

    def kept_apart(self, gates):
        return {
            frozenset(pair)
            for name in gates
            for one, other in itertools.combinations(self.nodes[name]["supported_by"], 2)
            for pair in itertools.product(self.things(one), self.things(other))
            if not self.is_unspoken(name, *pair)
        }

    def nodes_within(self, name, avoiding=None):
        if name == avoiding:
            return set()
        children = self.nodes[name]["supported_by"] if name in self.gates else ()
        return {name}.union(*(self.nodes_within(child, avoiding) for child in children))

    def holds(self, name, thing):
        return thing == name or thing in self.contexts(name)

    def is_unspoken(self, gate, *pair):
        """A gate says nothing of an assumption and what lies beneath it, or of a shared part's insides."""
        within = self.nodes_within(gate) - {gate}
        return any(frozenset(pair) in self.beneath_context(name) for name in within) or any(
            not any(
                self.holds(n, thing)
                for n in self.nodes_within(gate, name) - {gate}
                for thing in pair
            )
            for name in within
        )

    def beneath_context(self, name):
        beneath = self.things(name, own_context=False)
        return {frozenset((c, thing)) for c in self.contexts(name) for thing in beneath}

    def grouped(self, names, apart, stacked=frozenset()):
        groups = []
        for name in self.rng.sample(names, len(names)):
            allowed = [
                g for g in groups if not any(frozenset((name, other)) in apart for other in g)
            ]
            if allowed and self.rng.random() < 0.9:
                self.rng.choice(allowed).append(name)
            else:
                groups.append([name])
        return [
            (g, self.rng.random() < 0.55 or any(pair <= set(g) for pair in stacked)) for g in groups
        ]

    def truths(self, false):
        """Each way that the true pfds could be, given which assumptions are false."""
        apart = self.kept_apart(self.credited(false, ERRORS_INDEPENDENT))
        # What is stated beneath an assumption in context holds given it, as well as overall. It does
        # if the two are independent, or if the thing is at its worst just when the assumption is false.
        stacked = set().union(*map(self.beneath_context, self.parts + self.gates))
        beliefs = {name: self.posterior(name, false) for name in self.parts}
        beliefs |= {name: _happens(self.doubts[name]) for name in self.in_context}
        on_demand = [name for name in self.parts if name != "Demand"]
        failure_groups = self.grouped(
            on_demand, self.kept_apart(self.credited(false, FAILURES_INDEPENDENT))
        )
        common_cause = self.common_cause(false)
        for values, chance in _joint(beliefs, self.grouped(list(beliefs), apart, stacked)):
            untrue = false | {name for name in self.in_context if values[name]}
            truth = self.true_pfds(
                {n: values[n] for n in on_demand}, failure_groups, common_cause, untrue
            )
            if "Plant" in self.nodes:
                demands = math.inf if untrue & set(self.contexts("Demand")) else values["Demand"]
                share = 1.0 if self.assuming("Plant") in false else truth["Top"]
                truth |= {"Demand": demands, "Plant": demands * share if share else 0.0}
            yield truth, chance

    def posterior(self, name, false):
        node = self.nodes[name]
        belief, unit = node["belief"], "rate" if name == "Demand" else "pfd"
        if "claim_limit" in node and self.rng.random() < 0.4:
            return [(node["claim_limit"], 1.0)]  # a limit says that this cannot be ruled out
        successes = failures = 0
        for solution in node.get("supported_by", ()):
            evidence = self.nodes[solution]["evidence"]
            failures += evidence["failures"]
            if evidence.get("assuming") not in false:
                successes += evidence["demands"] - evidence["failures"]
        so_far, floor = belief.get("fault_free", 0), belief.get("floor", 1e-9)
        prior = [(0.0, so_far)]
        for claim in [*belief["claims"], {unit: 1.0, "confidence": 1}]:
            limit, near_peak = (
                claim[unit],
                prior[-1][0] + (1 + failures) / (successes + 1 + failures),
            )
            point = self.rng.choice([limit, near_peak, near_peak, self.rng.uniform(floor, limit)])
            point = floor if failures and self.rng.random() < 0.4 else min(max(point, floor), limit)
            prior.append((min(point, 0.999) if successes else point, claim["confidence"] - so_far))
            so_far = claim["confidence"]
        weights = [(x, mass * x**failures * (1 - x) ** successes) for x, mass in prior]
        total = sum(weight for _, weight in weights)
        if total == 0:  # underflow: any one allowed point is a prior too
            return [(floor, 1.0)]
        return sorted(((x, weight / total) for x, weight in weights if weight > 0), reverse=True)

    def common_cause(self, false):
        """A beta factor, and one part in each channel that belongs to that channel alone."""
        uses = [child for name in self.gates for child in self.nodes[name]["supported_by"]]
        for name in self.credited(false, ["independent"]):
            struck = []
            for child in self.nodes[name]["supported_by"]:
                in_series = self.nodes[child].get("combine", {}).get("rule") == "series"
                members = self.nodes[child]["supported_by"] if in_series else [child]
                own = [
                    m
                    for m in members
                    if m in self.parts and uses.count(m) == uses.count(child) == 1
                ]
                struck.append(own[0] if own else None)
            if "beta" in self.nodes[name]["combine"] and all(struck):
                return self.nodes[name]["combine"]["beta"], struck
        return 0.0, []

    def true_pfds(self, pfds, groups, common_cause, untrue):
        beta, struck = common_cause
        common = beta * min((pfds[name] for name in struck), default=0.0)
        separate = {
            n: _happens((p - common) / (1 - common) if n in struck else p) for n, p in pfds.items()
        }
        truth = dict.fromkeys([*pfds, *(name for name in self.gates if name != "Plant")], 0.0)
        for failed, chance in _joint(separate, groups):
            for outcome, share in (
                (failed, 1 - common),
                (failed | dict.fromkeys(struck, True), common),
            ):
                down = dict(outcome)
                for name in truth if share else ():  # parts first, then gates from the bottom up
                    down[name] = self.fails(name, down, untrue)
                    truth[name] += chance * share * down[name]
        return {name: min(value, 1.0) for name, value in truth.items()}

    def fails(self, name, down, untrue):
        node = self.nodes[name]
        if node.get("defeated") or untrue.intersection(self.contexts(name)):
            return True
        if "belief" in node:
            return down[name]
        children, rule = node["supported_by"], node["combine"]["rule"]
        needed = len(children) if rule == "series" else int(rule.split("oo")[0])
        return sum(not down.get(child, True) for child in children) < needed

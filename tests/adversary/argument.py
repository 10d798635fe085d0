"""What a case says, read from its plain data."""

import itertools
from collections import Counter
from functools import cache


class Argument:
    def __init__(self, document):
        self.nodes, self.mission = document["nodes"], document.get("mission", {})
        self.is_plain = not any("belief" in node for node in self.nodes.values())
        if self.is_plain:
            self.nodes, self.mission = dict(map(_as_part, self.nodes.items())), {}
        for method in (
            "is_quantified",
            "attached",
            "things",
            "within",
            "unit",
            "spoken_pairs",
            "not_copied",
            "is_timed",
            "campaigns",
            "open_legs",
            "own_assumptions",
        ):
            setattr(self, method, cache(getattr(self, method)))
        self.quantified = [name for name in self.nodes if self.is_quantified(name)]
        self.parts = [name for name in self.quantified if not self.children(name)]
        self.gates = [name for name in self.quantified if self.children(name)]
        self.doubts = {
            "?" + name: _chance_of_harm(node)
            for name, node in self.nodes.items()
            if "confidence" in node
        }
        """The events. Their names differ from those of nodes, since a part may have a confidence too."""
        self.assumed = sorted(set().union(*map(self.credit_rests_on, self.nodes)))
        self.tested = [
            name for name in self.quantified if self.is_whole(name) and self.campaigns(name)
        ]
        self.in_context = [name for name in self.doubts if name not in self.assumed]

    def supports(self, name):
        return self.nodes[name].get("supported_by", ())

    def is_quantified(self, name):
        return "belief" in self.nodes[name] or any(map(self.is_quantified, self.supports(name)))

    def children(self, name):
        """Those that make up the node on a demand."""
        if self.sources(name) or not self.is_quantified(name):
            return []
        if "belief" in self.nodes[name] and not self.is_derived(name):
            return []
        nodes = [(child, self.nodes[child]) for child in self.supports(name)]
        return [
            c for c, node in nodes if node["type"] != "solution" and not node.get("qualitative")
        ]

    def is_derived(self, name):
        return bool({"from", "no_worse_than"} & self.nodes[name].get("belief", {}).keys())

    def sources(self, name):
        """The beliefs that limit the value of a successor, or of one thing that has legs."""
        if old := self.nodes[name].get("belief", {}).get("no_worse_than"):
            return [old]
        return self.legs(name)

    def legs(self, name):
        is_legs = self.combine(name)["rule"] == "legs" and not self.is_plain
        return list(self.supports(name)) if is_legs else []

    def gate_legs(self, name):
        return list(filter(self.children, self.legs(name)))

    def open_legs(self, name):
        """Those with a part that is also used outside the node, which must then fail with it."""
        within = self.within(name)
        outside = {
            part for gate in self.gates if gate not in within for part in self.children(gate)
        }
        return [leg for leg in self.gate_legs(name) if outside & self.within(leg)]

    def is_whole(self, name):
        """Whether tests update it through what it rests on. Another leg's failure does so to a gate."""
        return self.is_derived(name) or bool(self.children(name) and self.campaigns(name))

    def campaigns(self, name):
        """Each solution whose failures count, and whether its successes may."""
        own = [other for other in self.attached(name) if "evidence" in self.nodes[other]]
        legs = (leg for gate in self.nodes if name in self.legs(gate) for leg in self.legs(gate))
        foreign = set().union(*map(self.failed_tests, legs)) - self.failed_tests(name)
        return [(s, s in own) for s in sorted(foreign.union(own))]

    def failed_tests(self, name):
        """Anywhere in the node, but for the old record of a successor."""
        own = {s for s in self.attached(name) if self.nodes[s].get("evidence", {}).get("failures")}
        return own.union(*map(self.failed_tests, self.legs(name) or self.children(name)))

    def events_on(self, *names):
        """What would defeat these nodes: their own doubts, and objections to them."""
        return {
            event
            for event in self.doubts
            if not set(self.nodes[event[1:]].get("challenges", [event[1:]])).isdisjoint(names)
        }

    def credit_rests_on(self, name):
        evidence = self.nodes[name].get("evidence", {})
        excusing = evidence.get("excused", {}).get("assuming")
        return self.events_on(self.assuming(name), excusing, name if evidence else None)

    def attached(self, name):
        """A node, and those beneath it that have no figure of their own."""
        plain = (child for child in self.supports(name) if not self.is_quantified(child))
        return list(dict.fromkeys([name, *itertools.chain(*map(self.attached, plain))]))

    def combine(self, name):
        return {"rule": "series", "dependence": "unknown"} | self.nodes[name].get("combine", {})

    def needed(self, name):
        """How many children must work."""
        rule = self.combine(name)["rule"]
        if rule == "legs":
            return 1
        return int(rule.split("oo")[0]) if "oo" in rule else len(self.children(name))

    def copies(self, name):
        combine = self.combine(name)
        return int(combine["rule"].split("oo")[1]) if combine["dependence"] == "identical" else 1

    def not_copied(self, gate):
        """What is named as common, or is reached from outside the gate."""
        within = self.within(gate)
        outside = {
            child for name in self.quantified if name not in within for child in self.rests_on(name)
        }
        return (outside | set(self.combine(gate).get("common", ()))) & within - {gate}

    def is_timed(self, name):
        return any("proof_test" in self.nodes[other] for other in self.within(name))

    def assuming(self, name):
        node = self.nodes[name]
        return (node.get("combine") or node.get("evidence") or {}).get("assuming")

    def contexts(self, name):
        """The doubted assumptions that fail a quantified node outright."""
        holders = [h for h in self.attached(name) if "evidence" not in self.nodes[h]]
        in_context = (
            other
            for holder in holders
            for other in self.nodes[holder].get("in_context_of", ())
            if other != self.assuming(holder)
        )
        return self.events_on(*holders, *in_context)

    def own_assumptions(self, name):
        """Those in its context, and those beneath it that fail it alone."""
        inputs = self.rests_on(name)
        counts = Counter(event for one in inputs for event in self.own_assumptions(one))
        spare = len(inputs) - (1 if self.sources(name) else self.needed(name))
        return self.contexts(name) | {event for event in counts if counts[event] > spare}

    def given_own(self, leg):
        """Pairs of one of a leg's own assumptions, and something else that the leg states."""
        own = self.own_assumptions(leg)
        return set(map(frozenset, itertools.product(own, self.things(leg) - own)))

    def claims(self, name):
        belief = self.nodes[name]["belief"]
        listed = belief.get("claims", [belief] * ("pfd" in belief or "rate" in belief))
        return sorted((c.get("pfd", c.get("rate")), c.get("confidence", 1)) for c in listed)

    def unit(self, name):
        return "pfd" if "proof_test" in self.nodes[name] else self.own_unit(name)

    def own_unit(self, name):
        if children := [child for child in self.rests_on(name) if self.is_quantified(child)]:
            return "rate" if "rate" in map(self.unit, children) else "pfd"
        belief = self.nodes[name]["belief"]
        return "rate" if "rate" in (belief.get("claims") or [belief])[0] else "pfd"

    def rests_on(self, name):
        return self.sources(name) or self.children(name)

    def things(self, name):
        """The parts and assumptions in context at or beneath a node."""
        found = {name} & set(self.parts) | self.contexts(name)
        return found.union(*(self.things(c) for c in self.rests_on(name) if self.is_quantified(c)))

    def within(self, name, avoiding=None):
        if name == avoiding or not self.is_quantified(name):
            return set()
        return {name}.union(*(self.within(child, avoiding) for child in self.rests_on(name)))

    def beneath_context(self, name):
        """Pairs of an assumption in this node's context, and something beneath it."""
        contexts = self.contexts(name)
        return {frozenset((c, thing)) for c in contexts for thing in self.things(name) - contexts}

    def spoken_pairs(self, gate):
        """The pairs of things that the gate calls independent, if it credits independence.

        It says nothing of an assumption and what lies beneath it, or of a shared part's insides.
        """
        children = [child for child in self.children(gate) if self.is_quantified(child)]
        pairs = {
            frozenset(pair)
            for one, other in itertools.combinations(children, 2)
            for pair in itertools.product(self.things(one), self.things(other))
        }
        for name in self.within(gate) - {gate}:
            around = self.within(gate, name) - {gate}
            inside = self.things(name) - around.union(*map(self.contexts, around))
            pairs = {pair for pair in pairs - self.beneath_context(name) if not pair <= inside}
        return pairs


def _chance_of_harm(node):
    if "challenges" in node:
        return node["confidence"]
    return 1.0 if node.get("defeated") else 1 - node["confidence"]


def _as_part(item):
    """A plain claim is a part that never fails, unless one of its events happens."""
    name, node = item
    if (
        node["type"] in ("goal", "solution")
        and "confidence" in node
        and not node.get("supported_by")
    ):
        return name, node | {"type": "goal", "belief": {"claims": [{"pfd": 0}]}}
    return item

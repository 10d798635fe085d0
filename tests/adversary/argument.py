"""What a case says, read from its plain data."""

import itertools
from functools import cache


class Argument:
    def __init__(self, document):
        self.nodes, self.mission = document["nodes"], document.get("mission", {})
        for method in (
            "is_quantified",
            "attached",
            "things",
            "within",
            "unit",
            "spoken_pairs",
            "not_copied",
            "is_timed",
        ):
            setattr(self, method, cache(getattr(self, method)))
        self.quantified = [name for name in self.nodes if self.is_quantified(name)]
        self.parts = [name for name in self.quantified if not self.children(name)]
        self.gates = [name for name in self.quantified if self.children(name)]
        self.doubts = {
            name: 1.0 if node.get("defeated") else 1 - node["confidence"]
            for name, node in self.nodes.items()
            if "confidence" in node
        }
        self.assumed = sorted({self.assuming(name) for name in self.nodes} - {None})
        self.in_context = [name for name in self.doubts if name not in self.assumed]

    def supports(self, name):
        return self.nodes[name].get("supported_by", ())

    def is_quantified(self, name):
        return "belief" in self.nodes[name] or any(map(self.is_quantified, self.supports(name)))

    def children(self, name):
        if "belief" in self.nodes[name] or not self.is_quantified(name):
            return []
        nodes = [(child, self.nodes[child]) for child in self.supports(name)]
        return [
            c for c, node in nodes if node["type"] != "solution" and not node.get("qualitative")
        ]

    def attached(self, name):
        """A node, and those beneath it that have no figure of their own."""
        plain = (child for child in self.supports(name) if not self.is_quantified(child))
        return list(dict.fromkeys([name, *itertools.chain(*map(self.attached, plain))]))

    def combine(self, name):
        return {"rule": "series", "dependence": "unknown"} | self.nodes[name].get("combine", {})

    def needed(self, name):
        """How many children must work."""
        rule = self.combine(name)["rule"]
        return int(rule.split("oo")[0]) if "oo" in rule else len(self.children(name))

    def copies(self, name):
        combine = self.combine(name)
        return int(combine["rule"].split("oo")[1]) if combine["dependence"] == "identical" else 1

    def not_copied(self, gate):
        """What is named as common, or is reached from outside the gate."""
        within = self.within(gate)
        outside = {
            child for name in self.gates if name not in within for child in self.children(name)
        }
        return (outside | set(self.combine(gate).get("common", ()))) & within - {gate}

    def is_timed(self, name):
        return any("proof_test" in self.nodes[other] for other in self.within(name))

    def assuming(self, name):
        node = self.nodes[name]
        return (node.get("combine") or node.get("evidence") or {}).get("assuming")

    def contexts(self, name):
        """The doubted assumptions that fail a quantified node outright."""
        return {
            other
            for holder in self.attached(name)
            for other in self.nodes[holder].get("in_context_of", ())
            if other != self.assuming(holder) and other in self.doubts
        }

    def claims(self, name):
        belief = self.nodes[name]["belief"]
        listed = belief.get("claims", [belief] * ("pfd" in belief or "rate" in belief))
        return sorted((c.get("pfd", c.get("rate")), c.get("confidence", 1)) for c in listed)

    def unit(self, name):
        return "pfd" if "proof_test" in self.nodes[name] else self.own_unit(name)

    def own_unit(self, name):
        if children := [child for child in self.children(name) if self.is_quantified(child)]:
            return "rate" if "rate" in map(self.unit, children) else "pfd"
        belief = self.nodes[name]["belief"]
        return "rate" if "rate" in (belief.get("claims") or [belief])[0] else "pfd"

    def things(self, name):
        """The parts and assumptions in context at or beneath a node."""
        found = {name} & set(self.parts) | self.contexts(name)
        return found.union(*(self.things(c) for c in self.children(name) if self.is_quantified(c)))

    def within(self, name, avoiding=None):
        if name == avoiding or not self.is_quantified(name):
            return set()
        return {name}.union(*(self.within(child, avoiding) for child in self.children(name)))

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

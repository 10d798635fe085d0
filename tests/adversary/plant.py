"""What can fail on a demand, once each copy of an identical channel stands for itself."""

import itertools


class Plant:
    """An *item* is a node's id, and then (gate, number) for each identical gate that copies it."""

    def __init__(self, argument):
        self.argument, self.children = argument, {}
        self.first = {}
        """One item for each node."""
        used = {child for name in argument.gates for child in argument.children(name)}
        for name in argument.quantified:
            if name not in used:
                self._add((name,))
        self.parts = [
            item
            for item, children in self.children.items()
            if not children and self._is_on_demand(item)
        ]
        self.tested = [item for item in self.parts if argument.is_timed(item[0])]

    def _is_on_demand(self, item):
        return item[0] in self.argument.quantified and self.argument.unit(item[0]) == "pfd"

    def _add(self, item):
        (name, *copy), argument = item, self.argument
        self.first.setdefault(name, item)
        if item in self.children:
            return
        self.children[item] = []
        if "proof_test" in argument.nodes[name]:
            return
        for child, number in itertools.product(
            argument.children(name), range(argument.copies(name))
        ):
            own = [*copy, (name, number)] if argument.copies(name) > 1 else copy
            kept = [
                (g, k)
                for g, k in own
                if not any(child in argument.within(one) for one in argument.not_copied(g))
            ]
            self.children[item].append((child, *kept))
            self._add((child, *kept))

    def beneath(self, item):
        return {item}.union(*map(self.beneath, self.children[item] + self.open_legs(item)))

    def open_legs(self, item):
        return [self.first[leg] for leg in self.argument.open_legs(item[0])]

    def apart_for_legs(self):
        """Pairs of a node with gates for legs, and a part of such a leg. Its chance follows from theirs."""
        nodes = [item for item in self.parts if self.argument.gate_legs(item[0])]
        legs = (self.first[leg] for item in nodes for leg in self.argument.gate_legs(item[0]))
        return set(map(frozenset, itertools.product(nodes, set().union(*map(self.beneath, legs)))))

    def spoken_pairs(self, item):
        """The pairs of parts whose failures the gate calls independent, if it credits that."""
        argument, reached = (
            self.argument,
            [self.beneath(child) & set(self.parts) for child in self.children[item]],
        )
        pairs = {
            frozenset(p)
            for one, other in itertools.combinations(reached, 2)
            for p in itertools.product(one, other)
        }
        if argument.copies(item[0]) > 1:  # it speaks of the copies alone
            return {pair for pair in pairs if all(item[0] in dict(part[1:]) for part in pair)}
        spoken, stands_for = argument.spoken_pairs(item[0]), argument.things
        return {
            pair
            for pair in pairs
            if any(
                frozenset(things) in spoken
                for things in itertools.product(*(stands_for(part[0]) for part in pair))
            )
        }

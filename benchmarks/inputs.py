"""The files that the benchmarks evaluate."""

import random


def _document(nodes, mission="mission: {demands: 60}\n"):
    return f"format: 1\n{mission}nodes:\n" + "".join(
        f"  {name}: {{{keys}}}\n" for name, keys in nodes.items()
    )


def _gate(children, combine="series", more=""):
    return f"type: goal, combine: {combine}, supported_by: [{', '.join(children)}]{more}"


def _independent(rule, assumption):
    return f"{{rule: {rule}, dependence: independent, assuming: {assumption}}}"


def _part(pfd, more=""):
    return f"type: goal, belief: {{pfd: {pfd}}}{more}"


def pairs(count, *, in_context=False, claim=False):
    """Five nodes for each pair of tested subsystems. The pairs share one doubted assumption."""
    rng = random.Random(1)
    target = "{pfd: 0.01, claim: {pfd: 0.001, confidence: 0.95}}" if claim else "{pfd: 0.01}"
    nodes = {"Top": _gate([f"G{k}" for k in range(count)], more=f", target: {target}")}
    nodes["A"] = "type: assumption, text: The channels fail independently, confidence: 0.99"
    if in_context:
        nodes["B"] = "type: assumption, text: The requirements are right, confidence: 0.9999"
    for k in range(count):
        nodes[f"G{k}"] = _gate(
            [f"L{k}", f"R{k}"], _independent("1oo2", "A"), f", text: Pair {k} acts"
        )
        for name in (f"L{k}", f"R{k}"):
            belief = f"{{claims: [{{pfd: {rng.uniform(1, 9):.2f}e-4, confidence: 0.99}}], fault_free: 0.1}}"
            context = ", in_context_of: B" * in_context
            nodes[name] = (
                f"type: goal, text: Channel {name} acts, belief: {belief}, supported_by: [Sn{name}]{context}"
            )
            nodes[f"Sn{name}"] = (
                f"type: solution, text: Tests, evidence: {{demands: {rng.randint(1000, 90_000)}, failures: 0}}"
            )
    return _document(nodes)


def campaigns(count):
    """Pairs in series that miss their target. Floors let testing make up for any one failure."""
    rng = random.Random(1)
    nodes = {"Top": _gate([f"G{k}" for k in range(count)], more=", target: {pfd: 3e-4}")}
    nodes["A"] = "type: assumption, confidence: 0.9"
    for k in range(count):
        rule = ("series", "1oo2", _independent("1oo2", "A"))[k % 3]
        nodes[f"G{k}"] = _gate([f"L{k}", f"R{k}"], rule)
        for name in (f"L{k}", f"R{k}"):
            belief = f"{rng.uniform(2, 9):.2f}e-6, confidence: 0.9, floor: 1e-6"
            nodes[name] = _part(belief, f", supported_by: Sn{name}")
            nodes[f"Sn{name}"] = (
                f"type: solution, evidence: {{demands: {rng.randint(100, 1000)}, failures: 0}}"
            )
    return _document(nodes)


def ladder(diamonds):
    nodes = {f"T{diamonds}": _part("1e-6")}
    for k in range(diamonds):
        nodes[f"T{k}"] = _gate([f"L{k}", f"R{k}"])
        for side in "LR":
            nodes[f"{side}{k}"] = _gate([f"T{k + 1}", f"P{side}{k}"])
            nodes[f"P{side}{k}"] = _part("1e-6")
    return _document(nodes)


def assumptions(count):
    """Each doubted assumption is used under both channels of one pair."""
    nodes = {
        "Top": _gate(["L", "R"], _independent("1oo2", "A")),
        "A": "type: assumption, confidence: 0.99",
    }
    for side in "LR":
        nodes[side] = _gate([f"{side}{k}" for k in range(count)])
        for k in range(count):
            nodes[f"A{k}"] = "type: assumption, confidence: 0.9999"
            nodes[f"{side}{k}"] = _part("1e-4, confidence: 0.99", f", supported_by: Sn{side}{k}")
            nodes[f"Sn{side}{k}"] = (
                f"type: solution, evidence: {{demands: 5000, failures: 0, assuming: A{k}}}"
            )
    return _document(nodes)


def fault_tree(groups):
    """Ten parts for each group: eight sensors in two 2oo4 votes, which share two supplies."""
    series, vote = _independent("series", "A"), _independent("2oo4", "A")
    nodes = {"Top": _gate([f"V{k}_{v}" for k in range(groups) for v in range(2)], series)}
    nodes["A"] = "type: assumption, confidence: 1"
    for k in range(groups):
        nodes |= {f"S{k}_{supply}": _part("1e-4") for supply in range(2)}
        for v in range(2):
            nodes[f"V{k}_{v}"] = _gate([f"L{k}_{v}_{line}" for line in range(4)], vote)
            for line in range(4):
                nodes[f"L{k}_{v}_{line}"] = _gate([f"P{k}_{v}_{line}", f"S{k}_{line // 2}"], series)
                nodes[f"P{k}_{v}_{line}"] = _part("1e-3")
    return _document(nodes, mission="")


def tangle(gates):
    """Gates that share parts at random, so that no order of them makes a small diagram."""
    rng = random.Random(1)
    nodes = {f"P{k}": _part("1e-3") for k in range(2 * gates // 3)}
    unused = dict.fromkeys(nodes)
    for k in range(gates):
        children = rng.sample(list(nodes), 3)
        nodes[f"G{k}"] = _gate(children, _independent(rng.choice(["series", "2oo3", "1oo3"]), "A"))
        unused = {name: None for name in [*unused, f"G{k}"] if name not in children}
    nodes["Top"] = _gate([n for n in unused if n[0] == "G"], _independent("series", "A"))
    kept = {name: keys for name, keys in nodes.items() if name[0] != "P" or name not in unused}
    return _document(kept | {"A": "type: assumption, confidence: 1"}, mission="")


def log(rows):
    return "test_id,date,outcome\n" + "".join(
        f"T{k},2024-01-{k % 28 + 1:02},pass\n" for k in range(rows)
    )


def case_with_log(name):
    belief = _part("1e-3, confidence: 0.99", ", supported_by: Sn")
    return _document({"G": belief, "Sn": f"type: solution, evidence: {{log: {name}}}"})

"""Seeded random arguments that mix every rule. In two of three the chances are large, so that small
errors show. In the rest they are as in practice, and rare mass at a pfd of 1 decides the answer.
"""

import random

from tests.support import assumption, campaign, part

DEPENDENCES = ["unknown", "independent", "independent", "independent", "independent-failures"]


def random_case(seed, most_parts=4):
    rng = random.Random(seed)
    nodes = {}
    assumed, in_context = ["A1", "A2", "A3"], ["C1", "C2", "A1"]
    rare = seed % 3 == 0
    usable = [
        _add_part(f"P{k}", nodes, rng, assumed, rare) for k in range(rng.randint(2, most_parts))
    ]
    unused = list(usable)
    for number in range(rng.randint(0, 3)):
        children = rng.sample(usable, rng.randint(2, min(4, len(usable))))
        usable.append(_add_gate(f"G{number}", children, nodes, rng, assumed))
        unused = [name for name in unused if name not in children] + [usable[-1]]
    others = [name for name in usable if name not in unused]
    children = unused + rng.sample(others, min(len(others), rng.choice([0, 1, 1, 2])))
    if rng.random() < 0.08:
        nodes["Missing"] = {"type": "goal", "undeveloped": True}
        children.append("Missing")
    usable.append(_add_gate("Top", children, nodes, rng, assumed))

    for name in usable:
        if rng.random() < 0.25:
            nodes[name]["in_context_of"] = rng.sample(in_context, rng.choice([1, 1, 2]))
        if rng.random() < 0.12:
            nodes[name]["claim_limit"] = rng.choice([0.01, 0.08])
        if rng.random() < 0.03:
            nodes[name]["defeated"] = True
    level = rng.choice([0, 1e-7, 1e-5, 1e-3, 0.01] if rare else [0, 0.002, 0.02, 0.1, 0.3])
    nodes["Top"]["target"] = {"claim": {"pfd": level, "confidence": 0.5}}
    if rng.random() < 0.2:
        _add_plant(nodes, rng, assumed, in_context)

    _add_assumptions(nodes, rng, rare)
    return {
        "format": 1,
        "mission": {
            "demands": rng.choice([60, 8000] if rare else [1, 3, 20]),
            "hours": 10_000 if rare else 10,
        },
        "nodes": nodes,
    }


def _add_assumptions(nodes, rng, rare):
    """Each one that is named."""
    confidences = [1, 1, 0.9999, 0.99] if rare else [1, 1, 0.99, 0.9, 0.7, 0.4]
    for node in list(nodes.values()):
        holder = node.get("combine") or node.get("evidence") or {}
        named = [holder.get("assuming"), holder.get("excused", {}).get("assuming")]
        for name in filter(None, [*node.get("in_context_of", ()), *named]):
            nodes.setdefault(name, assumption(rng.choice(confidences)))


def _add_part(name, nodes, rng, assumed, rare):
    levels = [1e-5, 1e-4, 3e-4, 1e-3] if rare else [0.003, 0.01, 0.05, 0.1, 0.3]
    limits = sorted(rng.sample(levels, rng.choice([1, 1, 2])))
    confidences = sorted(
        rng.sample([0.9, 0.99, 0.999, 1] if rare else [0.6, 0.8, 0.95, 1], len(limits))
    )
    belief = {
        "claims": [{"pfd": y, "confidence": c} for y, c in zip(limits, confidences, strict=True)]
    }
    if rng.random() < 0.5:
        belief["fault_free"] = rng.choice([0.2, 0.5])
    if rng.random() < 0.2:
        belief["floor"] = 1e-6 if rare else 0.002
    nodes[name] = {"type": "goal", "belief": belief}
    if rng.random() < (0.3 if rare else 0.6):
        doubt = {"assuming": rng.choice(assumed)} if rng.random() < 0.4 else {}
        nodes[f"Sn{name}"] = campaign(rng.choice([5, 30, 200]), int(rng.random() < 0.15), **doubt)
        nodes[name]["supported_by"] = [f"Sn{name}"]
    return name


def _add_gate(name, children, nodes, rng, assumed):
    count = len(children)
    needed = rng.choice([1, count, rng.randint(1, count)])
    combine = {"rule": "series" if needed == count else f"{needed}oo{count}"}
    pair_only = ["possibly-perfect"] * (combine["rule"] == "1oo2")
    dependence = rng.choice(DEPENDENCES + pair_only)
    if dependence != "unknown":
        combine |= {"dependence": dependence, "assuming": rng.choice(assumed)}
    if dependence == "independent" and rng.random() < 0.25:
        combine["beta"] = rng.choice([0.05, 0.3])
    nodes[name] = {"type": "goal", "combine": combine, "supported_by": children}
    return name


def _add_plant(nodes, rng, assumed, in_context):
    nodes["Demand"] = {
        "type": "goal",
        "belief": {"claims": [{"rate": 0.01, "confidence": 0.8}, {"rate": 0.2, "confidence": 1}]},
        "in_context_of": [rng.choice(in_context)] * (rng.random() < 0.3),
    }
    nodes["Plant"] = {
        "type": "goal",
        "combine": {
            "rule": "protected",
            "dependence": "independent",
            "assuming": rng.choice(assumed),
        },
        "supported_by": ["Demand", "Top"],
        "target": {"claim": {"rate": rng.choice([1e-3, 0.01]), "confidence": 0.5}},
    }


def random_hardware(seed):
    """A smaller argument, in which parts are proof-tested and channels are copied."""
    rng, document = random.Random(-seed), random_case(seed, most_parts=3)
    nodes = document["nodes"]
    parts = [name for name in nodes if name[0] == "P" and name != "Plant"]
    for name in parts:
        if rng.random() < 0.7:
            _test_periodically(name, nodes, rng)
    for name in rng.sample([*parts, "G0"], rng.choice([0, 1, 1])):
        if name in nodes and len(_parts_beneath(name, nodes)) <= 2:
            _copy(name, nodes, rng)
    document["mission"]["hours"] = rng.choice([30, 100, 250, 1200])
    return document


def _test_periodically(name, nodes, rng):
    belief = nodes[name]["belief"]
    belief["claims"] = [
        {"rate": round(c["pfd"] / 100, 12), "confidence": c["confidence"]} for c in belief["claims"]
    ]
    belief |= {"floor": belief["floor"] / 100} if "floor" in belief else {}
    for solution in nodes[name].get("supported_by", ()):
        nodes[solution]["evidence"]["hours"] = 100 * nodes[solution]["evidence"].pop("demands")
    test = nodes[name]["proof_test"] = {"interval": rng.choice([100, 100, 200])}
    if rng.random() < 0.3:
        test |= {"repair": 8, "diagnosed": rng.choice([0.6, 0.99])}
    if rng.random() < 0.2:
        test |= {"coverage": 0.7, "overhaul": 400}


def _parts_beneath(name, nodes):
    if "belief" in nodes[name]:
        return {name}
    return set().union(
        *(_parts_beneath(child, nodes) for child in nodes[name].get("supported_by", ()))
    )


def _copy(name, nodes, rng):
    """Put a vote of copies in the place of a node, in some of the gates that use it."""
    parts = sorted(_parts_beneath(name, nodes))
    rule = rng.choice(["1oo2", "2oo3", "2oo2"] + ["2oo4", "3oo4"] * (len(parts) == 1))
    combine = {"rule": rule, "dependence": "identical", "assuming": "A4"}
    combine |= {"beta": rng.choice([0.05, 0.3])} if rng.random() < 0.5 else {}
    combine |= {"common": parts[:1]} if len(parts) > 1 and rng.random() < 0.5 else {}
    users = [
        node["supported_by"] for node in nodes.values() if name in node.get("supported_by", ())
    ]
    for children in users[: rng.choice([1, 9, 9])]:
        children[children.index(name)] = "Copies"
    nodes["Copies"] = {"type": "goal", "combine": combine, "supported_by": [name]}
    nodes["A4"] = assumption(rng.choice([1, 1, 0.9]))


def random_evidence(seed):
    """Tests of wholes, successors, legs, objections and excused failures, among all the rest."""
    rng = random.Random(f"evidence {seed}")
    document = random_hardware(seed) if seed % 4 == 1 else random_case(seed, most_parts=3)
    nodes, rare = document["nodes"], seed % 3 == 0
    goals = [name for name, node in nodes.items() if node["type"] == "goal" and "belief" in node]
    steady = [name for name in goals if name[0] == "P" and "proof_test" not in nodes[name]]
    for name in rng.sample(steady, min(len(steady), rng.choice([0, 1, 1, 2]))):
        rng.choice([_succeed, _add_legs])(name, nodes, rng, rare)
    for name in ("G0", "G1", "G2", "Copies", "Top"):
        if name in nodes and rng.random() < 0.45 and not _is_timed(name, nodes):
            nodes[name]["belief"] = {"from": "parts"}
            _add_tests(name, nodes, rng, rare)
    for name, node in list(nodes.items()):
        if (evidence := node.get("evidence")) and rng.random() < 0.15:
            evidence["failures"] += 2
            evidence["excused"] = {"failures": 2, "assuming": rng.choice(["A2", "A5"])}
        if node["type"] != "assumption" and name != "Missing" and rng.random() < 0.05:
            node["confidence"] = 0.999 if rare else 0.9
    _add_assumptions(nodes, rng, rare)
    if rng.random() < 0.3:
        _add_objection(nodes, rng, 0.001 if rare else 0.1)
    for name in steady:
        if "claims" in nodes[name].get("belief", ()) and "supported_by" not in nodes[name]:
            use = {"faults": rng.choice([1, 3]), "demands": 5000 if rare else 20}
            mean = {"model": "mean", "pfd": 1e-4 if rare else 0.03}
            nodes[name]["belief"] = rng.choice([{"model": "worst-case-growth"} | use, mean])
    return document


def _is_timed(name, nodes):
    node = nodes[name]
    return "proof_test" in node or any(_is_timed(c, nodes) for c in node.get("supported_by", ()))


def _add_tests(name, nodes, rng, rare):
    failures = int(rng.random() < 0.25)
    doubt = {"assuming": rng.choice(["A1", "A5"])} if rng.random() < 0.2 else {}
    demands = rng.choice([100, 5000] if rare else [5, 30, 200])
    nodes[f"Sn{name}Whole"] = campaign(demands, failures, **doubt)
    nodes[name]["supported_by"].append(f"Sn{name}Whole")
    if rng.random() < (0.7 if failures else 0.1):
        nodes[name]["belief"]["floor"] = 1e-5 if rare else 0.002


def _succeed(name, nodes, rng, rare):
    old = f"Old{name}"
    belief = {"no_worse_than": old, "confidence": rng.choice([1, 0.99, 0.8])}
    nodes[old], nodes[name] = nodes[name], {"type": "goal", "belief": belief, "supported_by": [old]}
    if rng.random() < 0.8:
        _add_tests(name, nodes, rng, rare)
    if nodes["Top"]["combine"]["rule"] == "series" and rng.random() < 0.3:
        nodes["Top"]["supported_by"].append(old)


def _add_legs(name, nodes, rng, rare):
    legs = [f"Leg{k}{name}" for k in range(rng.choice([2, 2, 3]))]
    nodes[legs[0]] = nodes[name]
    for leg in legs[1:]:
        _add_part(leg, nodes, rng, ["A1", "A5"], rare)
        nodes[leg]["in_context_of"] = rng.sample(["C1", "C3", "C4"], rng.choice([1, 1, 2]))
    credit = {"dependence": "independent", "assuming": "A3"} if rng.random() < 0.7 else {}
    nodes[name] = {"type": "goal", "combine": {"rule": "legs"} | credit, "supported_by": legs}


def random_legs(seed):
    """One part becomes legs, of which some are gates. These may share parts with each other, and with the rest."""
    rng, document = random.Random(f"legs {seed}"), random_case(seed, most_parts=2)
    nodes, rare = document["nodes"], seed % 3 == 0
    usable = [_add_part(f"Q{k}", nodes, rng, ["A1", "A5"], rare) for k in range(rng.choice([2, 3]))]
    usable += ["P1"] * (rng.random() < 0.4)
    legs = [f"Leg{k}" for k in range(rng.choice([1, 1, 2]))]
    for leg in legs:
        _add_gate(
            leg, rng.sample(usable, rng.choice([1, 2, 2, 2, len(usable)])), nodes, rng, ["A1", "A2"]
        )
        if rng.random() < 0.2:
            nodes[leg]["belief"] = {"from": "parts"}
            _add_tests(leg, nodes, rng, rare)
    own = set(usable) - {"P1"}
    used = own & {child for leg in legs for child in nodes[leg]["supported_by"]}
    for name in own - used:
        del nodes[name]
        nodes.pop(f"Sn{name}", None)
    if len(legs) == 1 or rng.random() < 0.5:
        legs.append(_add_part("Direct", nodes, rng, ["A1", "A5"], rare))
    for name in [*legs, *sorted(used)]:
        if rng.random() < (0.6 if name in legs else 0.35):
            nodes[name]["in_context_of"] = rng.sample(["C1", "C3", "C4"], rng.choice([1, 1, 2]))
    credit = {"dependence": "independent", "assuming": "A3"} if rng.random() < 0.7 else {}
    nodes["P0"] = {"type": "goal", "combine": {"rule": "legs"} | credit, "supported_by": legs}
    nodes["P0"]["target"] = nodes["Top"]["target"]
    nodes.pop("SnP0", None)
    for name in [name for name, node in nodes.items() if node["type"] == "assumption"]:
        del nodes[name]
    _add_assumptions(nodes, rng, rare)
    if rng.random() < 0.2:
        _add_objection(nodes, rng, 0.001 if rare else 0.1)
    return document


def _add_objection(nodes, rng, confidence):
    targets = rng.sample(sorted(nodes.keys() - {"Missing"}), rng.choice([1, 2]))
    nodes["Objection"] = {"type": "counter-goal", "confidence": confidence, "challenges": targets}


def random_plain(seed):
    """Claims with confidences, and no pfd."""
    rng, nodes = random.Random(f"plain {seed}"), {}
    for k in range(rng.randint(2, 5)):
        confidence = rng.choice([1, 0.99, 0.9, 0.7])
        nodes[f"Sn{k}"] = {"type": rng.choice(["goal", "solution"]), "confidence": confidence}
    unused = list(nodes)
    for name in [*(f"G{k}" for k in range(rng.randint(0, 3))), "Top"]:
        children = rng.sample(list(nodes), rng.randint(1, min(3, len(nodes))))
        children = list(dict.fromkeys(children + unused * (name == "Top")))
        combine = {
            "rule": rng.choice(["series", "legs", f"{(len(children) + 1) // 2}oo{len(children)}"])
        }
        if rng.random() < 0.6:
            combine |= {"dependence": "independent", "assuming": rng.choice(["A1", "A2"])}
        nodes[name] = {"type": "goal", "combine": combine, "supported_by": children}
        nodes[name] |= {"confidence": 0.95} if rng.random() < 0.25 else {}
        nodes[name]["in_context_of"] = rng.sample(["C1", "C2", "A1"], rng.choice([0, 0, 0, 1, 2]))
        unused = [other for other in unused if other not in children] + [name]
    _add_assumptions(nodes, rng, rare=False)
    if rng.random() < 0.4:
        _add_objection(nodes, rng, 0.1)
    return {"format": 1, "nodes": nodes}


def random_tangle(seed):
    """A few parts and assumptions, each reached by many paths. One case in three has plain claims."""
    rng, nodes = random.Random(f"tangle {seed}"), {}
    for k in range(rng.randint(2, 4)):
        sure = {"confidence": rng.choice([1, 0.9, 0.7])}
        belief = {"claims": [{"pfd": rng.choice([0, 0, 0.05])} | sure]}
        nodes[f"P{k}"] = part(belief) if seed % 3 else {"type": "goal"} | sure
    unused = list(nodes)
    for name in [*(f"G{k}" for k in range(rng.randint(2, 5))), "Top"]:
        children = rng.sample(list(nodes), rng.choice([1, 2, 2, 2]))
        children = list(dict.fromkeys(children + unused * (name == "Top")))
        combine = {"rule": rng.choice(["series", f"1oo{len(children)}"])}
        if name == "Top" or rng.random() < 0.55:
            combine |= {"dependence": "independent", "assuming": "A1"}
        nodes[name] = {"type": "goal", "combine": combine, "supported_by": children}
        nodes[name] |= {"confidence": 0.8} if rng.random() < 0.2 else {}
        unused = [other for other in unused if other not in children] + [name]
    for node in nodes.values():
        node["in_context_of"] = [rng.choice(["C1", "C1", "C2"])] * (rng.random() < 0.35)
    _add_assumptions(nodes, rng, rare=False)
    return {"format": 1, "nodes": nodes}


def all_independent(document):
    """The same argument as a fault tree would have it."""
    nodes = document["nodes"]
    for name in nodes.keys() & {"G0", "G1", "G2", "Top"}:
        combine = nodes[name]["combine"]
        combine |= {"dependence": "independent", "assuming": combine.get("assuming", "A1")}
        combine.pop("beta", None)
        nodes.setdefault(combine["assuming"], assumption(1))
    return document


KINDS = (random_case, random_hardware, random_evidence, random_legs, random_plain, random_tangle)

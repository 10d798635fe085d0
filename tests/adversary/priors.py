"""Chooses a prior that a belief allows, and updates it by Bayes's rule."""

import math

import numpy as np

# Stands for a rate that has no bound.
HUGE_RATE = 1e6


def evidence_of(argument, name, false):
    """The successes, or hours, and the failures that count when these assumptions are false."""
    successes = failures = 0
    for solution, is_own in argument.campaigns(name):
        node = argument.nodes[solution]
        evidence, excused = node["evidence"], node["evidence"].get("excused", {"failures": 0})
        is_excused = not false & argument.events_on(excused.get("assuming"))
        failures += evidence["failures"] - excused["failures"] * is_excused
        is_doubted = false & argument.events_on(solution, evidence.get("assuming"))
        if is_own and not is_doubted and not node.get("defeated"):
            successes += evidence.get("hours", evidence.get("demands", 0) - evidence["failures"])
    return successes, failures


def log_likelihood(values, successes, failures, unit):
    with np.errstate(divide="ignore", invalid="ignore"):
        per_success = np.log1p(-values) if unit == "pfd" else -values
        return (successes * per_success if successes else 0.0) + (
            failures * np.log(values) if failures else 0.0
        )


def after_fixing(belief, size):
    """Faults of one size, each of which is still there if no demand has met it."""
    faults, pfd = belief["faults"], size / belief["demands"]
    left = np.arange(faults, -1, -1)
    stays = (1 - pfd) ** belief["demands"]
    ways = np.array([math.comb(faults, k) for k in left])
    return np.minimum(1.0, left * pfd), ways * stays**left * (1 - stays) ** (faults - left)


def posterior(argument, name, false, choices):
    """Values and their chances, the worst first."""
    node, unit = argument.nodes[name], argument.own_unit(name)
    if (
        "claim_limit" in node
        and "proof_test" not in node
        and choices.number("at limit", name) < 0.3
    ):
        return np.array([node["claim_limit"]]), np.ones(
            1
        )  # a limit says that this cannot be ruled out
    if node["belief"].get("model") == "mean":  # all of it at one value, and the rest at 0
        mean = node["belief"]["pfd"]
        value = mean ** choices.pick([0, 1, choices.number("spread", name)], "value", name)
        return np.array([value, 0.0]), np.array([mean / value, 1 - mean / value])
    if "faults" in node["belief"]:
        return after_fixing(node["belief"], 10 ** (choices.number("size", name) - 0.5))
    successes, failures = evidence_of(argument, name, false)
    # Tests above it, as much as its own, decide where mass does most harm.
    above = [evidence_of(argument, w, false) for w in argument.tested if name in argument.within(w)]
    scale, failed = map(sum, zip((successes, failures), *above, strict=True))
    so_far, floor = node["belief"].get("fault_free", 0), node["belief"].get("floor", 1e-9)
    values, masses = [0.0], [so_far]
    for limit, confidence in [*argument.claims(name), (1.0 if unit == "pfd" else HUGE_RATE, 1)]:
        key = (name, limit, successes)
        step = (1 + failed) / (scale + 1 + failed) * 10 ** (3 * choices.number("step", *key) - 2.3)
        anywhere = math.exp(math.log(max(limit, 1e-99)) - 7 * choices.number("anywhere", *key))
        options = [limit, values[-1] + step, values[-1] + step, anywhere, values[-1] * (1 + 1e-7)]
        # With no evidence the worst place is the limit. For the last mass that is a pfd of 1.
        options += [limit] * (1 if scale else 8) + [floor] * (3 * bool(failed))
        values.append(min(max(choices.pick(options, "point", *key), floor), limit))
        masses.append(confidence - so_far)
        so_far = confidence
    values, masses = np.array(values), np.array(masses, float)
    with np.errstate(divide="ignore"):
        logs = np.log(masses) + log_likelihood(values, successes, failures, unit)
    if (
        logs.max() == -np.inf
    ):  # these points cannot give the evidence, and the floor alone is a prior too
        return np.array([floor]), np.ones(1)
    weights = np.exp(logs - logs.max())
    order = [k for k in np.argsort(-values) if weights[k] > 0]
    return values[order], weights[order] / weights.sum()

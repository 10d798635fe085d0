"""Fault tree, against derivations by hand."""

import itertools
import math
import random

import numpy as np
import pytest

from claimbound.propagation.exact import formulas
from tests.propagation.support import SURE
from tests.support import (
    assert_bound,
    assumption,
    codes,
    gate,
    independent,
    part,
    result_of,
)

DOUBTED_PART = part({"pfd": 1e-4, "confidence": 0.999})


def test_an_unshared_assumption_beside_a_shared_one_keeps_the_exact_value():
    result = result_of(
        G=independent("1oo3", "P", "Q", "R"),
        P=part(0, in_context_of=["B", "C"]),
        Q=part(0.5, in_context_of="B"),
        R=part(0.1),
        A=SURE,
        B=assumption(0.8),
        C=assumption(0.7),
    )
    # At worst C is false only while B is true.
    assert_bound(result["G"].pfd, (0.2 + 0.3 * 0.5) * 0.1)


class TestExactValues:
    @pytest.mark.parametrize("seed", range(25))
    def test_independent_gates_over_shared_parts_match_enumeration(self, seed):
        rng = random.Random(seed)
        pfds = {f"P{k}": round(rng.uniform(0.01, 0.4), 3) for k in range(6)}
        gates = {}
        for k in range(5):
            children = rng.sample([*pfds, *gates], rng.randint(2, 4))
            gates[f"G{k}"] = (rng.randint(1, len(children)), children)
        unused = [n for n in [*pfds, *gates] if not any(n in used for _, used in gates.values())]
        gates["Top"] = (rng.randint(1, len(unused)), unused)
        truth = 0.0
        for outcome in itertools.product([False, True], repeat=6):
            works = dict(zip(pfds, outcome, strict=True))
            chance = math.prod(1 - pfds[n] if works[n] else pfds[n] for n in pfds)
            for name, (needed, children) in gates.items():
                works[name] = sum(works[child] for child in children) >= needed
            truth += chance * (not works["Top"])
        nodes = {
            n: independent(f"{m}oo{len(children)}", *children) for n, (m, children) in gates.items()
        }
        result = result_of(**nodes, **{n: part(p) for n, p in pfds.items()}, A=SURE)
        assert_bound(result["Top"].pfd, truth)

    @staticmethod
    def ring(count):
        """Each line is lost when two neighbouring supplies are, and every line is needed."""
        names = [f"S{k}" for k in random.Random(1).sample(range(count), count)]
        lines = {
            f"L{name}": independent("1oo2", name, names[k - 1]) for k, name in enumerate(names)
        }
        supplies = {name: part(0.01) for name in names}
        return result_of(G=independent("series", *lines), **lines, **supplies, A=SURE)

    def test_300_shared_parts_match_a_transfer_matrix(self):
        no_two_together = np.linalg.matrix_power([[0.99, 0.01], [0.99, 0]], 300).trace()
        result = self.ring(300)
        assert_bound(result["G"].pfd, 1 - no_two_together)
        assert result.diagnostics == ()

    def test_past_the_size_limit_it_falls_back_and_says_so(self, monkeypatch):
        monkeypatch.setattr(formulas, "MAX_DIAGRAM_NODES", 100)
        result = self.ring(300)
        assert_bound(result["G"].pfd, 300 * 1e-4)
        assert codes(result.diagnostics) == ["exact-too-large"]


def test_sharing_too_far_down_falls_back_to_series_and_says_so():
    nodes = {f"H{k}": gate("series", f"H{k + 1}" if k < 300 else "P0") for k in range(301)}
    parts = {name: part(0.1, in_context_of="B") for name in ("P0", "P1")}
    result = result_of(
        G=independent("1oo2", "H0", "P1"), **nodes, **parts, A=SURE, B=assumption(0.99)
    )
    assert_bound(result["G"].pfd, 0.01 + 0.01)
    assert codes(result.diagnostics) == ["exact-too-large"]


def test_a_context_is_tied_to_a_part_that_it_reaches_only_through_another_shared_part():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("series", "T", in_context_of="C"),
        R=independent("series", "T", "SQ"),
        T=independent("1oo2", "S", "U"),
        SQ=independent("1oo2", "S", "Q"),
        S=DOUBTED_PART,
        U=part(1e-6),
        Q=part(1e-2),
        A=SURE,
        C=assumption(0.999),
    )
    # S always fails when C is false, and then the gate fails whenever Q does.
    assert_bound(result["G"].pfd, 1e-3 * 1e-2, 1.2e-5)


def test_an_assumption_may_be_false_just_when_the_one_above_it_is():
    result = result_of(
        G=independent("1oo2", "L", "R"),
        L=independent("1oo2", "M", "P", in_context_of="C"),
        M=part(1e-3, in_context_of="D"),
        R=part(1e-6, in_context_of="D"),
        P=part(1e-3),
        A=SURE,
        C=assumption(0.99),
        D=assumption(0.99),
    )
    assert_bound(result["G"].pfd, 0.01, 0.010002)


def test_a_context_above_every_use_of_a_shared_part_keeps_the_exact_value():
    lines = {f"L{name}": independent("1oo2", "S", name, in_context_of="C") for name in "PQ"}
    parts = {name: part(0.1) for name in "SPQ"}
    result = result_of(G=independent("1oo2", *lines), **lines, **parts, A=SURE, C=assumption(0.9))
    assert_bound(result["G"].pfd, 0.1 + 0.9 * 1e-3)

"""Differences, against derivations by hand."""

import math

import claimbound
from tests.support import (
    SIZEWELL,
    case_of,
    gate,
    part,
    run,
)


class TestDiff:
    def test_nodes_links_values_and_figures(self):
        old = case_of(G=gate("series", "P", "Q", target={"pfd": 0.35}), P=part(0.1), Q=part(0.2))
        new = case_of(G=gate("series", "R", "P", target={"pfd": "35%"}), P=part(0.15), R=part(0.3))
        found = claimbound.diff(old, new)
        assert (found.nodes_added, found.nodes_removed) == (["R"], ["Q"])
        assert (found.links_added, found.links_removed) == (
            [("G", "supported_by", "R")],
            [("G", "supported_by", "Q")],
        )
        assert found.changes == [("P", "belief.pfd", 0.1, 0.15)]
        assert ("G", "verdict", "met", "not-met") in found.figures

    def test_an_unbounded_rate_stays_strict_json(self):
        old = case_of(G=part({"rate": 0.1}))
        found = claimbound.diff(old, claimbound.change(old, {"G.defeated": True}))
        assert found.figures == [("G", "rate", 0.1, math.inf)]
        assert found.to_dict()["figures"][0]["new"] is None

    def test_a_case_is_the_same_as_itself(self):
        assert "The cases are the same." in run("diff", SIZEWELL, SIZEWELL).stdout

"""Sweeps, against derivations by hand."""

import csv
from xml.etree import ElementTree

import pytest

import claimbound
from tests.support import (
    SIZEWELL,
    case_of,
    part,
    run,
)

CASE = claimbound.load(SIZEWELL)


class TestSweeps:
    def test_csv_marks_incoherent_points_and_keeps_the_rest(self, tmp_path):
        out = tmp_path / "sweep.csv"
        vary = [
            "--vary",
            "PPS.belief.fault_free=0:100%:11",
            "--vary",
            "Sn5.evidence.demands=1:10:3:log",
        ]
        assert run("sweep", SIZEWELL, *vary, "-o", out).exit_code == 0
        header, *rows = csv.reader(out.read_text().splitlines())
        assert header[2:] == ["pfd", "rate", "mission_failure", "doubt", "verdict"]
        assert [row[1] for row in rows[:3]] == ["1", "3", "10"]
        assert [row[-1] for row in rows[::3]] == ["met"] * 8 + ["invalid"] * 3
        assert rows[-1][2:6] == [""] * 4

    @pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@SUM(1)", 'x;=HYPERLINK("y")', "x,=y"])
    def test_an_id_cannot_become_a_formula(self, tmp_path, name):
        out = tmp_path / "sweep.csv"
        claimbound.save(
            claimbound.sweep(case_of(**{name: part(0.1)}), {f"{name}.belief.pfd": [0.5]}), out
        )
        for separator in ",;":
            header = next(csv.reader(out.read_text().splitlines(), delimiter=separator))
            assert [cell for cell in header if cell[0] in "=+-@"] == []

    @pytest.mark.parametrize(
        "vary",
        [
            "A1.confidence=90:99:3",
            "A1.confidence=0:1",
            "A1.confidence=0:1:1",
            "A1.confidence=0:1:5:log",
            "A1.text=0:1:2",
            "A1.confidence=a:b:2",
        ],
    )
    def test_a_senseless_sweep_exits_2(self, vary):
        assert run("sweep", SIZEWELL, "--vary", vary).exit_code == 2

    def test_progress_is_reported_to_the_end(self):
        calls = []
        claimbound.sweep(
            CASE, {"A1.confidence": "0.5:1:10"}, progress=lambda *counts: calls.append(counts)
        )
        assert calls[-1] == (10, 10)

    @pytest.mark.parametrize(
        "second", [{}, {"$x$.belief.confidence": "0:1:4"}, {"$x$.belief.floor": [0]}]
    )
    def test_plots_keep_users_text_and_survive_zeros_and_infinities(self, tmp_path, second):
        case = case_of(**{"$x$": part({"rate": 0.1, "fault_free": 0.5}, target={"rate": 0.01})})
        for answer in (
            claimbound.sweep(case, {"$x$.belief.rate": [0, 1e-4, 0.1]} | second),
            claimbound.sensitivity(case),
        ):
            claimbound.save(answer, tmp_path / "plot.svg")
            assert "$x$" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())

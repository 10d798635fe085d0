"""What `convert` writes, and that it reads back the same."""

import sys

import pytest

import claimbound
from claimbound.formats.native.plain import plain_document
from tests.adversary.random_cases import random_case
from tests.formats.logs.support import counted
from tests.formats.samples import ENDINGS, GSN2X, LTAC, OVERLAY, SACM, assert_survives, load
from tests.support import (
    AWKWARD,
    EXAMPLES,
    REFERENCE,
    SIZEWELL,
    assumption,
    campaign,
    case_of,
    codes,
    errors_of,
    part,
    run,
)

REAL_CASES = REFERENCE / "real-cases"


def assert_same_figures(case, copies):
    wanted = dict(claimbound.evaluate(case))
    for copy in copies:
        assert dict(claimbound.evaluate(copy)) == wanted


def copies_of(case, folder):
    yield claimbound.from_graph(case.graph)
    yield claimbound.from_dict(plain_document(case))
    for ending in ENDINGS:
        claimbound.convert(case, folder / f"out{ending}")
        yield claimbound.load(folder / f"out{ending}")


@pytest.mark.parametrize("path", sorted(REAL_CASES.glob("*.yaml")), ids=lambda p: p.stem)
def test_every_format_keeps_the_figures_of_a_real_case(tmp_path, path):
    case = claimbound.load(path)
    assert_same_figures(case, copies_of(case, tmp_path))


@pytest.mark.parametrize("challenged", ["G", "Sn", "A", "G -> Sn", "Sn -> A", ["Sn", "G -> Sn"]])
def test_an_objection_keeps_its_aim(tmp_path, challenged):
    case = case_of(
        G=part({"pfd": 1e-3, "confidence": 0.9}, supported_by="Sn"),
        Sn=campaign(5000, 2, excused={"failures": 2, "assuming": "A"}),
        A=assumption(0.999),
        CG={"type": "counter-goal", "confidence": 0.01, "challenges": challenged},
    )
    assert_same_figures(case, copies_of(case, tmp_path))


def test_failures_in_a_log_are_excused_as_counts_are(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("demands,failures\n300,2\n200,1\n")
    excused, counts = {"failures": 2, "assuming": "A"}, {"demands": 500, "failures": 3}
    logged, typed = (
        case_of(
            G=part({"pfd": 1e-2, "confidence": 0.9, "floor": 1e-3}, supported_by="Sn"),
            Sn={"type": "solution", "evidence": {**evidence, "excused": excused}},
            A=assumption(0.9),
        )
        for evidence in ({"log": str(log), "expect": counts}, counts)
    )
    assert plain_document(logged)["nodes"]["Sn"]["evidence"] == {**counts, "excused": excused}
    assert_same_figures(typed, [logged, *copies_of(logged, tmp_path)])


@pytest.mark.parametrize("ending", [".yaml", ".gsn.yaml", ".sacm.xml"])
def test_annotations_say_what_a_figure_is(tmp_path, ending):
    def written(name):
        claimbound.convert(claimbound.load(REAL_CASES / f"{name}.yaml"), tmp_path / f"out{ending}")
        return " ".join((tmp_path / f"out{ending}").read_text(encoding="utf-8").split())

    assert "confidence ≥ 0.64" in written("plain-claims")
    assert "≤" not in written("plain-claims")
    assert written("whole-tested").count("predates the tests of G1") == 3


@pytest.mark.parametrize("ending", [".gsn.yaml", ".sacm.xml", ".ltac"])
def test_an_overlay_adds_confidences_or_a_derived_belief(tmp_path, ending):
    path, review = tmp_path / f"argument{ending}", {"type": "solution"}
    if ending == ".ltac":
        path.write_text("- Claim G: g\n  - Claim P: p\n    - Evidence E: e\n  - Evidence T: t\n")
    else:
        goals = {"G": ["P", "T"], "P": ["E"]}
        nodes = {name: {"type": "goal", "supported_by": some} for name, some in goals.items()}
        claimbound.convert(case_of(**nodes, E=review, T=review), path)

    def top(**nodes):
        return claimbound.evaluate(claimbound.from_dict({"include": str(path), "nodes": nodes}))[
            "G"
        ]

    plain = top(G={"target": {"confidence": 0.8}}, E={"confidence": 0.9}, T={"confidence": 0.85})
    assert (plain.doubt, plain.verdict) == (pytest.approx(0.25), "not-met")
    successor = top(
        G={"belief": {"no_worse_than": "P", "confidence": 0.9}}, P={"belief": {"pfd": 0.01}}
    )
    assert successor.pfd == pytest.approx(0.1 + 0.9 * 0.01, rel=1e-3)


@pytest.mark.parametrize("ending", ENDINGS)
class TestRoundTrips:
    @pytest.mark.parametrize(
        "path",
        [
            SIZEWELL,
            EXAMPLES / "guard-lines.yaml",
            EXAMPLES / "avionics-fleet.yaml",
            AWKWARD,
        ],
        ids=lambda p: p.name,
    )
    def test_examples(self, tmp_path, ending, path):
        assert_survives(claimbound.load(path), tmp_path / f"out{ending}")

    @pytest.mark.parametrize("content", [LTAC, SACM, GSN2X], ids=["ltac", "sacm", "gsn2x"])
    def test_other_formats(self, tmp_path, ending, content):
        assert_survives(load(tmp_path, content), tmp_path / f"out{ending}")

    def test_random_cases(self, tmp_path, ending):
        for seed in range(10):
            assert_survives(claimbound.from_dict(random_case(seed)), tmp_path / f"out{ending}")

    def test_a_log_is_still_counted_from_another_folder(self, tmp_path, ending):
        assert run("convert", OVERLAY / "case.yaml", "-o", tmp_path / f"out{ending}").exit_code == 0
        assert claimbound.load(tmp_path / f"out{ending}").nodes["Sn1"].evidence.demands == 5000


@pytest.mark.parametrize("ending", [".yaml", ".gsn.yaml", ".sacm.xml"])
def test_exports_carry_the_bounds(tmp_path, ending):
    claimbound.convert(claimbound.load(SIZEWELL), tmp_path / f"out{ending}")
    assert "pfd ≤ 5e-5; survival ≥ 0.997" in (tmp_path / f"out{ending}").read_text(encoding="utf-8")


def test_convert_never_overwrites_an_input(tmp_path):
    case = load(tmp_path, "format: 1\ninclude: other.yaml", other="G1: {}")
    assert codes(errors_of(claimbound.convert, case, tmp_path / "other.yaml")) == [
        "unwritable-file"
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
@pytest.mark.parametrize("name", ["out.yaml", "out.json"])
def test_a_log_path_that_is_not_utf_8_is_never_written(tmp_path, name):
    folder = tmp_path / "caf\udce9"
    folder.mkdir()
    case = counted(folder, "id,result\n1,pass\n")
    [error] = errors_of(claimbound.convert, case, tmp_path / name)
    assert error.code == "unwritable-file"
    assert not (tmp_path / name).exists()
    claimbound.convert(case, folder / name)
    assert claimbound.load(folder / name).nodes["Sn"].evidence.demands == 1

"""What `convert` writes, and that it reads back the same."""

import sys

import pytest

import claimbound
from tests.adversary.random_cases import random_case
from tests.formats.logs.support import counted
from tests.formats.samples import ENDINGS, GSN2X, LTAC, OVERLAY, SACM, assert_survives, load
from tests.support import AWKWARD, EXAMPLES, SIZEWELL, codes, errors_of, run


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

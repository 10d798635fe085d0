"""`include`, and numbers laid over an included argument."""

import os
from pathlib import Path

import pytest

import claimbound
from tests.formats.samples import LTAC, SACM, load
from tests.support import codes, errors_of


class TestInclude:
    @pytest.mark.parametrize(
        ("argument", "leaf"),
        [(LTAC.split("\n\n")[1], "Pump"), (SACM, "Sub"), ("G9: {text: x}", "G9")],
    )
    def test_numbers_lie_over_each_format(self, tmp_path, argument, leaf):
        case = load(
            tmp_path,
            f"format: 1\ninclude: argument.yaml\nnodes:\n  {leaf}: {{belief: {{pfd: 0.25}}}}",
            argument=argument,
        )
        assert claimbound.evaluate(case)[case.root].pfd == 0.25

    @pytest.mark.parametrize("name", ["no", "false", "0"])
    def test_an_overlay_adds_to_a_link_whose_id_looks_like_a_flag(self, tmp_path, name):
        case = load(
            tmp_path,
            "format: 1\ninclude: other.yaml\n"
            "nodes: {G: {supported_by: B}, B: {type: goal, belief: {pfd: 0.1}}}",
            other=f"nodes: {{G: {{type: goal, supported_by: {name}}}, {name}: {{type: goal}}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 1  # the branch with no number has failed

    def test_an_overlay_tells_apart_ids_that_are_equal_as_numbers(self, tmp_path):
        case = load(
            tmp_path,
            "format: 1\ninclude: other.yaml\nnodes: {G: {supported_by: 1.0}, 1.0: {type: goal}}",
            other="nodes: {G: {type: goal, supported_by: 1}, 1: {type: goal, belief: {pfd: 0.1}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 1

    def test_an_overlay_may_defeat_what_its_argument_does_not(self, tmp_path):
        overlay = "format: 1\ninclude: other.yaml\nnodes: {G1: {defeated: true}}"
        assert load(tmp_path, overlay, other="G1: {defeated: false}").nodes["G1"].defeated

    def test_a_file_reached_twice_is_read_once(self, tmp_path):
        side = "include: shared.yaml\nnodes: {%s: {type: goal, supported_by: S}}"
        top = "format: 1\ninclude: [a.yaml, b.yaml]\nnodes: {G: {type: goal, supported_by: [A, B]}}"
        case = load(
            tmp_path,
            top,
            a=side % "A",
            b=side % "B",
            shared="nodes: {S: {type: goal, belief: {pfd: 0.1}}}",
        )
        assert claimbound.evaluate(case)["G"].pfd == 0.1

    @pytest.mark.parametrize(
        ("top", "other", "code", "place"),
        [
            ("include: absent.yaml", "", "unreadable-file", "case.txt:2"),
            ("include: https://example.invalid/a.yaml", "", "unreadable-file", "case.txt:2"),
            ("include: .", "", "unreadable-file", "case.txt:2"),
            ("include: other.yaml", "\ninclude: case.txt", "include-cycle", "other.yaml:2"),
            (
                "include: other.yaml\nnodes: {G1: {type: goal}}",
                "G1: {}",
                "clashing-id",
                "other.yaml:1",
            ),
            ("include: other.yaml\nnodes: {G2: {text: x}}", "G1: {}", "unknown-id", "case.txt:3"),
            (
                "include: other.yaml\nnodes: {G1: {belief: {pfd: 2}}}",
                "G1: {}",
                "number-range",
                "case.txt:3",
            ),
            (
                "include: other.yaml\nnodes: {G1: {defeated: false}}",
                "G1: {defeated: true}",
                "clashing-key",
                "case.txt:3",
            ),
            (
                "include: other.yaml\nmission: {demands: 1}",
                "mission: {demands: 9}\nnodes: {G: {type: goal}}",
                "clashing-key",
                "other.yaml:1",
            ),
            (
                "include: other.yaml\nnodes: {G: {qualitative: true}}",
                "nodes: {G: {type: goal, qualitative: false}}",
                "clashing-key",
                "case.txt:3",
            ),
            ("include: other.yaml", "format: 2\nnodes: {}", "newer-format", "other.yaml:1"),
        ],
    )
    def test_mistakes_are_placed_in_the_right_file(self, tmp_path, top, other, code, place):
        [error] = errors_of(load, tmp_path, f"format: 1\n{top}", other=other)
        assert (error.code, f"{Path(error.file).name}:{error.line}") == (code, place)

    @pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
    def test_a_pipe_is_not_read(self, tmp_path):
        os.mkfifo(tmp_path / "pipe")
        assert codes(errors_of(load, tmp_path, "format: 1\ninclude: pipe")) == ["unreadable-file"]

"""Bad hardware gets exit 2, with its place and cause."""

import pytest

from tests.support import run

CASE = """format: 1
nodes:
  A: {{type: assumption, confidence: 1}}
  Q: {{type: goal, belief: {{pfd: 0.1}}}}
  Top: {{type: goal, supported_by: [G, Q]}}
  G: {{type: goal, combine: {{rule: 2oo3, dependence: identical, assuming: A{combine}}}, supported_by: [{children}]}}
  P: {{type: goal, belief: {belief}, proof_test: {{interval: 1 year{test}}}}}
"""
GOOD = {"combine": "", "children": "P", "belief": "{rate: 1e-6}", "test": ""}


@pytest.mark.parametrize(
    ("slip", "line", "cause"),
    [
        ({"test": ", coverage: 0.9"}, 7, "needs `overhaul`"),
        ({"test": ", coverage: 0.9, overhaul: 6 months"}, 7, "overhaul shorter than its interval"),
        ({"test": ", repair: 10 FIT"}, 7, "repair is"),
        ({"belief": "{pfd: 1e-3}"}, 7, "a pfd already"),
        ({"children": "P, Q"}, 6, "one supporting goal stands for all 3 copies"),
        ({"combine": ", common: [Q]"}, 6, "'Q', which is not beneath this gate"),
    ],
)
def test_a_slip_is_refused(tmp_path, slip, line, cause):
    (path := tmp_path / "case.yaml").write_text(CASE.format(**GOOD))
    assert run("check", "--strict", path).exit_code == 0
    path.write_text(CASE.format(**GOOD | slip))
    done = run("evaluate", path)
    assert done.exit_code == 2
    assert any(
        f"case.yaml:{line}: error" in said and cause in said for said in done.output.splitlines()
    )

"""The figures in docs/beliefs.md are the ones that the command prints."""

import re

import pytest

from tests.support import ROOT, run

GUIDE = (ROOT / "docs" / "beliefs.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `(\{.*\})` \| (.*) \|$", GUIDE, re.M)
COLUMNS = ((0, 0), (5000, 0), (5000, 1))


def test_the_tables_are_found():
    assert len(ROWS) == GUIDE.count("\n| `{") > 0


@pytest.mark.parametrize(("belief", "cells"), ROWS)
def test_each_row(belief, cells, tmp_path):
    for (demands, failures), shown in zip(COLUMNS, cells.split(" | "), strict=True):
        (tmp_path / "case.yaml").write_text(
            f"format: 1\nnodes:\n  G: {{type: goal, belief: {belief}, supported_by: [Sn]}}\n"
            f"  Sn: {{type: solution, evidence: {{demands: {demands}, failures: {failures}}}}}\n"
        )
        assert shown in re.findall(
            r"pfd ≤ ([\d.e-]+)", run("evaluate", tmp_path / "case.yaml").stdout
        )

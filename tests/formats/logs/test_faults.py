"""Ordinary logs that were once misread or refused."""

import pytest

from tests.formats.logs.support import FAULTS, read
from tests.support import errors_of


@pytest.mark.parametrize(
    ("name", "options", "exposure", "failures", "warning"),
    [
        ("total-in-german.csv", {}, 330, 0, None),
        ("total-out-of-date.csv", {}, 290, 0, "row 5"),
        ("decimal-comma-hours.csv", {}, 12, 0, "1,500"),
        ("second-failure-column.csv", {}, 150, 0, "NOK"),
        ("failure-with-a-note.csv", {}, 100, 0, "Other failures"),
        ("merged-heading.xlsx", {}, 150, 0, "column D"),
        ("errors-and-skips.csv", {"columns": {"failures": "failures"}}, 100, 0, "errors is '2'"),
        ("errors-and-skips.csv", {"columns": {"failures": "failures"}}, 100, 0, "skipped is '40'"),
        ("pivot.csv", {}, 507, 7, None),
        ("running-total.csv", {}, 2100, 0, "running total"),
        ("minutes.csv", {"columns": {"hours": "Duration (min)"}}, 3, 0, None),
        ("minutes.csv", {}, 3, 0, None),
        ("repeated-id.csv", {}, 2, 0, "row 4"),
        ("pasted-twice.csv", {}, 2, 0, "rows 4, 5"),
        ("european-hours.csv", {}, 1200.5, 0, None),
        ("hours-and-minutes.csv", {}, 20.75, 0, None),
        ("revision-sheet.xlsx", {}, 3, 1, None),
    ],
)
def test_each_is_counted_rightly_or_flagged(tmp_path, name, options, exposure, failures, warning):
    *found, warnings = read(tmp_path, (FAULTS / name).read_bytes(), **options)
    assert found == [exposure, failures]
    assert warning in warnings if warning else not warnings


def test_a_placeholder_for_a_formula_is_refused(tmp_path):
    [error] = errors_of(read, tmp_path, (FAULTS / "formula-never-computed.xlsx").read_bytes())
    assert (error.line, "no saved result" in error.message) == (2, True)

import pytest

from tests.formats.logs.support import FAULTS, lines, workbook
from tests.support import assumption, case_of, codes, independent, part

FIRST, LATER = ((FAULTS / f"{name}-export.csv").read_text("utf-8") for name in ("first", "later"))
TWO_CHANNELS = lines("id,A,B|1,pass,pass|2,pass,pass|3,fail,pass")


def solutions(tmp_path, logs, options):
    for name, log in zip("ab", logs, strict=True):
        (tmp_path / name).write_bytes(log if isinstance(log, bytes) else lines(log).encode())
    return {
        name: {"type": "solution", "evidence": {"log": str(tmp_path / name), **more}}
        for name, more in zip("ab", options, strict=True)
    }


def beneath_one(tmp_path, *logs, options=({}, {})):
    nodes = solutions(tmp_path, logs, options)
    return codes(case_of(G=part(0.5, supported_by=["a", "b"]), **nodes).diagnostics)


def beneath_two(tmp_path, *logs, options=({}, {})):
    channels = {"P": part(0.5, supported_by="a"), "Q": part(0.5, supported_by="b")}
    nodes = solutions(tmp_path, logs, options) | channels
    return codes(case_of(G=independent("1oo2", "P", "Q"), A=assumption(0.9), **nodes).diagnostics)


@pytest.mark.parametrize(
    "logs",
    [
        (FIRST, LATER),
        (FIRST, "Result;Test ID|PASS;t2|PASS;T3"),
        ("id,result|1,pass|2,pass", "id,result|1,pass|2,pass|3,pass"),
        ("time,result|10:00:01,pass|10:00:07,pass", "time,result|10:00:07,pass|10:00:09,pass"),
        ("month,tests,failures|Jan,90,0|Feb,70,0", "month,tests,failures|Feb,70,0|Mar,40,0"),
        ("tests,failures|90,0|70,0|83,0", "tests,failures|90,0|70,0|83,0|12,0"),
    ],
)
def test_logs_that_overlap_beneath_one_belief_are_flagged(tmp_path, logs):
    assert beneath_one(tmp_path, *logs) == ["overlapping-logs"]


@pytest.mark.parametrize(
    "logs",
    [
        (FIRST, "id,result|T3,pass|T4,pass"),
        ("id,date,result|1,1 May,pass|2,2 May,pass", "id,date,result|1,1 June,pass|2,2 June,pass"),
        ("id,rig,result|T1,A,pass|T2,A,pass", "id,rig,result|T1,B,pass|T2,B,pass"),
        ("id,result|1,pass|2,fail", "id,result|1,pass|2,pass|3,pass"),
        ("month,tests,failures|Jan,90,0|Feb,70,0", "month,tests,failures|Jan,90,0|Feb,40,0"),
        ("result|pass|pass", "result|pass|pass|pass"),
    ],
)
def test_separate_campaigns_are_quiet(tmp_path, logs):
    assert beneath_one(tmp_path, *logs) == []


def test_ignoring_the_ids_says_that_the_tests_differ(tmp_path):
    assert beneath_one(tmp_path, FIRST, LATER, options=({}, {"ignore": "id"})) == []


def test_one_log_for_two_beliefs_is_shared_evidence(tmp_path):
    saved_again = workbook(Log=[["id", "result"], ["T1", "pass"], ["T2", "pass"]])
    assert beneath_two(tmp_path, FIRST, FIRST) == ["shared-evidence"]
    assert beneath_two(tmp_path, FIRST, saved_again) == ["shared-evidence"]
    assert beneath_two(tmp_path, FIRST, "id,result|U1,pass|U2,pass") == []


def test_a_column_or_sheet_that_another_solution_counts_is_accounted_for(tmp_path):
    columns = [{"columns": {"outcome": name}} for name in "AB"]
    assert beneath_two(tmp_path, TWO_CHANNELS, TWO_CHANNELS, options=columns) == []
    book = workbook(A=[["result"], ["pass"]], B=[["result"], ["pass"]])
    assert beneath_two(tmp_path, book, book, options=[{"sheet": name} for name in "AB"]) == []

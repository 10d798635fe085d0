import hashlib
import io
import zipfile

import pytest

import claimbound
from claimbound.formats.logs import workbooks
from tests.formats.logs.support import counted, counts, workbook
from tests.support import case_of, codes, errors_of, part

DEMANDS = "Test ID,Result,Note\n1,pass,\n2,FAIL,slow\n3,Pass,é\n"


@pytest.mark.parametrize(
    "content",
    [
        DEMANDS,
        DEMANDS.replace(",", ";"),
        DEMANDS.replace(",", "\t"),
        DEMANDS.replace(",", " , "),
        DEMANDS.replace("\n", "\r\n").encode("cp1252"),
        DEMANDS.encode("utf-16"),
        DEMANDS.encode("utf-8-sig"),
        "sep=;\nRig 4, March\n\n" + DEMANDS.replace(",", ";").replace("2;", ";;\n\n2;"),
        DEMANDS.replace("slow", '"slow, and\nthen stuck"'),
        "outcome\nok\nnok\nok",
        "id,passed\na,1\nb,0\nc,TRUE\n",
        "id,failed\na,no\nb,yes\nc,0\n",
        "batch,Number of demands,Failures (count)\na,1,0\nb,002,1\n",
        "passed,failed\n2,1\n",
        "Test result\nStatus,Final\nOverall verdict:,PASS\n" + DEMANDS,
        "id,passed\na,PASS\nb,FAIL\nc,PASS\n",
        "scenario,outcome,failure mode\nTotal loss of feedwater,pass,\nSUM-01,fail,7\nSmall leak,pass,\n",
        workbook(
            Notes=[["Rig 4"]],
            Log=[["March"], [], ["id", "Outcome"], [1, "pass"], [2, "fail"], [], [3, "pass"]],
        ),
    ],
    ids=range(18),
)
def test_logs_as_people_save_them(tmp_path, content):
    assert counts(tmp_path, content) == {"demands": 3, "failures": 1}


def test_hours_and_thousands(tmp_path):
    assert counts(tmp_path, "hours;failures\n1 000,5;0\n50 000;2\n") == {
        "hours": 51000.5,
        "failures": 2,
    }
    assert counts(tmp_path, workbook(Log=[["hours", "failures"], [12.345, 0]])) == {
        "hours": 12.345,
        "failures": 0,
    }


def test_columns_sheets_and_outcomes_can_be_named(tmp_path):
    content = workbook(
        A=[["result"], ["pass"]],
        B=[["id", "status", "Trip"], [1, "done", "yes"], [1, "done", "late"]],
    )
    options = {
        "sheet": "B",
        "columns": {"outcome": "trip", "id": ""},
        "outcomes": {"Yes": "pass", "late": "FAIL"},
    }
    assert counts(tmp_path, content, **options) == {"demands": 2, "failures": 1}


def test_a_long_log_is_counted_and_checked_to_its_end(tmp_path):
    rows = "".join(f"T{k},{'fail' if k % 1000 == 999 else 'pass'}\n" for k in range(9000))
    assert counts(tmp_path, "id,outcome\n" + rows) == {"demands": 9000, "failures": 9}
    assert [e.line for e in errors_of(counted, tmp_path, f"id,outcome\n{rows} t17 ,pass\n")] == [
        9002
    ]


@pytest.mark.parametrize(
    ("content", "row", "cause"),
    [
        (DEMANDS + "4,aborted,\n", 5, "'aborted'"),
        (DEMANDS + "4,,\n", 5, "is blank"),
        (DEMANDS + "4\n", 5, "is blank"),
        (DEMANDS + "2,pass,\n", 5, "'2' is repeated"),
        ("id,result\n1,pass,2\nfail\n", 2, "more cells"),
        (DEMANDS + "4,pass,,5,fail\n", 5, "more cells"),
        (DEMANDS + DEMANDS, 6, "'1' is repeated"),
        (DEMANDS + "Overall,FAIL,\n", 5, "total"),
        (DEMANDS + "Failed,2,\n", 5, "total"),
        ("month,demands,failures\nMay,5,0\nJune,7,0\nTotal,12,1\n", 4, "total"),
        (
            "scenario,result\nLoss of feed,pass\nSmall leak,pass\nLoss of all power,\n",
            4,
            "is blank",
        ),
        ("Result,Menge\nPass,500\nFail,7\n", 2, "pivot"),
        ("run,hours,unit,failures\n1,90,min,0\n2,3,h,0\n", 2, "units of time"),
        ("run,Duration (min),failures\n1,12:30:00,0\n", 2, "may be hours and minutes"),
        ('<?xml version="1.0"?>\n<testsuite tests="3" failures="0"/>', None, "JUnit"),
        ("<results><test/></results>", None, "this is XML"),
        ('[{"id": 1, "result": "pass"}]', None, "this is JSON"),
        ("<!DOCTYPE html><table></table>", None, "HTML"),
        ("0,fail,\n" + DEMANDS, 1, "above the header"),
        ('id,result,note\n1,pass,"a\n2,fail,b\n3,pass,c"\n', 2, "stray quote"),
        ("id,result\n1,1\n", 2, "neither a pass nor a fail"),
        ("result,status\npass,fail\n", 1, "could each be"),
        ("result,failures\npass,1\n", 1, "Name the columns"),
        ("demands,hours,failures\n1,1,1\n", 1, "both demands and hours"),
        ("demands,failures\n50,000,0\n", 2, "more cells"),
        ("demands,failures\n50.000,0\n", 2, "could be"),
        ("demands,failures\n5,\n", 2, "is blank"),
        ("demands,failures\n5,6\n", 2, "6 failures in only 5"),
        ("demands,passed,failed\n5,4,0\n", 2, "do not add up"),
        ("id,Status,Actual result\n1,OK,PASS\n2,OK,FAIL\n", 3, "uncounted"),
        ("demands,failures,dangerous failures\n1000,0,2\n", 2, "uncounted"),
        ("id,Result (expected),Actual\n1,pass,fail\n", None, "no header"),
        ("Hours (cumulative),failures\n1000,0\n2000,0\n", None, "no header"),
        ("demands,failures,aborted\n1000,0,200\n", 2, "uncounted"),
        ("demands,Failures (%)\n1000,1\n", None, "no header"),
        ("A,100,3\nbatch,demands,failures\nB,100,0\n", 1, "above the header"),
        ("date,outcome,count\nMon,fail,3\n", 1, "several demands"),
        ("tests,failed\n1,0\n2,0\n3,0\n", 2, "like test numbers"),
        ("Trial ID,outcome\n1,pass\n1,pass\n", 3, "repeated"),
        (workbook(A=[["id", "result"], [1, "P"]], B=[[2, "F"]]), None, "'A' and 'B'"),
        (workbook(A=[["result"], ["P"]], B=[["Failures seen"], ["three"]]), None, "'A' and 'B'"),
        ("a,b\n1,2\n", None, "no header"),
        ("pass\nfail\n", None, "no header"),
        ("id,outcome\n", None, "no test"),
        ("T1,pass\nT2,fail\n", 2, "neither a pass nor a fail"),
        ("id,result\n1,aborted\nid,result\n2,pass\n", 2, "'aborted'"),
        ("T1,fail\nT2,pass\n", 2, "neither a pass nor a fail"),
        (workbook(A=[["result"], ["pass"]], B=[[7, "fail"]]), None, "'A' and 'B'"),
        (workbook(A=[["result"], ["pass"], ['="fail"']]), 3, "no saved result"),
        (b"PK\x03\x04 and then nothing", None, "not a readable xlsx"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else str(value)[-20:],
)
def test_what_cannot_be_counted_is_an_error_that_names_the_row(tmp_path, content, row, cause):
    [error] = errors_of(counted, tmp_path, content)
    assert (error.code, error.node, error.line) == ("bad-log", "Sn", row)
    assert cause in error.message


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 10**6)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2 * 10**6)
    assert codes(errors_of(counted, tmp_path, buffer.getvalue())) == ["too-large"]


def test_one_log_cannot_count_twice_for_a_belief(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(DEMANDS, encoding="utf-8")
    solutions = {
        name: {"type": "solution", "evidence": {"log": str(tmp_path / name)}} for name in "ab"
    }
    assert codes(errors_of(case_of, G=part(0.5, supported_by=["a", "b"]), **solutions)) == [
        "repeated-log"
    ]


def test_explain_and_reports_give_the_counts_and_the_hash(tmp_path):
    case = counted(tmp_path, DEMANDS, {"pfd": 0.5})
    claimbound.report(case, tmp_path / "report.html")
    for text in (claimbound.explain(case), (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "1 failure in 3 demands" in text
        assert hashlib.sha256(DEMANDS.encode()).hexdigest() in text


def test_a_change_starts_from_the_logs_counts(tmp_path):
    belief = {"pfd": 0.5, "confidence": 0.9, "floor": 0.1}
    case = counted(tmp_path, DEMANDS, belief, ignore="Note", expect={"demands": 3})
    changed = claimbound.change(case, {"Sn.evidence.demands": 100})
    assert changed.nodes["Sn"].evidence.as_counts() == {"demands": 100, "failures": 1}
    swept = claimbound.sweep(case, {"Sn.evidence.demands": [0, 100]}).measures["pfd"]
    assert swept.tolist() == pytest.approx(
        [float("nan"), claimbound.evaluate(changed)["G"].pfd], nan_ok=True
    )


def test_a_missing_log_does_not_orphan_its_assumptions(tmp_path):
    (tmp_path / "case.yaml").write_text(
        "format: 1\nnodes:\n"
        "  G: {type: goal, belief: {pfd: 1e-3, confidence: 0.9}, supported_by: [Sn]}\n"
        "  Sn: {type: solution, evidence: {log: none.csv, assuming: A}}\n"
        "  A: {type: assumption, confidence: 0.9}\n"
    )
    with pytest.raises(claimbound.CaseError) as refused:
        claimbound.load(tmp_path / "case.yaml")
    assert [found.code for found in refused.value.diagnostics] == ["unreadable-file"]

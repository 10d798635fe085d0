"""Logs of failure times are read rightly, or refused."""

import json

import openpyxl
import pytest

import claimbound
from tests.support import codes, errors_of, run


@pytest.fixture
def log(tmp_path):
    def write(text):
        (path := tmp_path / "failures.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("text", "unit", "spell"),
    [
        ("hours since last failure,outcome|30,fail|10,fail|45,fail|7,no failure", "hours", 7),
        ("Time between failures (min)|30|10|45", "minutes", 0),
        ("cumulative days,failed|30,1|40,1|85,1|92,0", "days", 7),
        (
            "Rig 4||No;Time of failure [s];Censored|1;30;no|2;40;no|3;85;no|;92,5;yes",
            "seconds",
            7.5,
        ),
        ("failure,demands since start|1,30|2,40|3,85|3,92", "demands", 7),
        ("Inter-failure time (CPU seconds)|30|10|45", "seconds", 0),
        ("hours since last crash,symptom|30,hang|10,reboot|45,stopped", "hours", 0),
        ("hours since last software failure,status|30,fail|10,fail|45,fail|7,stopped", "hours", 7),
        ("test cases between failures,note|30,|10,|45,|7,no failure yet", "demands", 7),
        ("FN,Failure Interval (s),Day of Failure|1,30,1|2,10,1|3,45,2", "seconds", 0),
        ("hours between failures,fault fixed|30,yes|10,yes|45,no", "hours", 0),
        ("hours between failures,cumulative minutes|30,1800|10,2400|45,5100", "hours", 0),
        ("hours between failures,mean hours between failures|30,30|10,20|45,28", "hours", 0),
        ("date,TBF (h)|03/01/2024,30|01/02/2024,10|02/02/2024,45", "hours", 0),
        ("date fixed,TBF (h)|2024-03-01,30|2024-02-01,10|2024-04-01,45", "hours", 0),
        ("FN,IF,FT|1,30,30|2,10,40|3,45,85", None, 0),
        (
            "weeks since last failure,hours to fix,note|30,2,|10,1,a|45,9,|7,,still running",
            "weeks",
            7,
        ),
        ("CPU seconds since previous failure\tfaults fixed by|30\tA|10\tB|45\tA", "seconds", 0),
    ],
)
def test_the_same_history_in_many_forms(log, text, unit, spell):
    found = claimbound.growth(log(text))
    assert (found.unit, found.gaps, found.last_spell) == (unit, (30, 10, 45), spell)
    assert found.diagnostics == ()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("hours|10|30|45|90", 1, "Say which"),
        ("hours|90|45|30|10", 1, "Say which"),
        ("cumulative hours|10|45|30", 4, "falls"),
        ("hours between failures,failures|10,1|10,3|10,0", 3, "one failure"),
        ("hours between failures,outcome|10,fail|5,no failure|10,fail", 3, "only the last"),
        ("hours between failures,outcome|10,fail|5,unknown|10,fail", 3, "one failure"),
        ("id,hours between failures|3,10|2,50|1,20", 1, "out of order"),
        (
            "date,hours between failures|2024-05-01,10|2024-03-01,50|2024-06-01,20",
            1,
            "out of order",
        ),
        ("hours between failures|5|1|4|2|3|15", 7, "total"),
        ("what,hours between failures|a,5|b,1|Total,7", 4, "summary"),
        ("hours between failures|5|-1", 3, "-1"),
        ("hours between failures;x|1,500;a|2;b", 2, "could be"),
        ("hours between failures|1,5|2,25", 2, "no heading"),
        ("thousands of hours between failures|5|1", 1, "plain hours"),
        ("hours between failures,days between failures|5,1|1,2", 1, "not clear"),
        ("hours between failures,cumulative hours|5,5|1,6|2,20", 4, "disagree"),
        ("hours between failures;x|20;a|1.146;b", 3, "could be"),
        ("hours between failures,outcome|n/a,fail|5,fail", 2, "n/a"),
        ("date,TBF (h)|28/03/2024,5|02/03/2024,1|15/02/2024,4", 1, "out of order"),
        ("date,TBF (h)|3 May 2024,5|9 Apr 2024,1|15 Feb 2024,4", 1, "out of order"),
        ("crashes,cumulative hours|1,10|4,20|0,30", 3, "one failure"),
        ("failure no,cumulative hours|5,10|7,20|11,30", 3, "7 follows 5"),
        ("failure,TBF (h)|1,5|2,1|4,4|5,2|6,9", 4, "4 follows 2"),
        ("TBF (milli-seconds)|5|1", 1, "plain seconds"),
        ("hours between failures,unit|5,h|1,min", 3, "heading says hours"),
        ("cumulative hours,days between failures|5,5|6,1", 2, "disagree"),
        ("cumulative demands,days between failures|5,5|6,1", 1, "not clear"),
        ("MTBF (h)|5|1|4|2|8", 1, "not clear"),
        ("5|1|4", None, "needs a heading"),
    ],
)
def test_what_could_be_misread_is_refused_at_its_row(log, text, line, cause):
    [error] = errors_of(claimbound.growth, log(text))
    assert (error.code, error.line, cause in error.message) == ("bad-log", line, True)


def test_time_under_repair_is_not_taken_for_time_in_use(log):
    path = log("time to failure (h),total repair hours|5,100|1,300|4,900")
    assert claimbound.growth(path, times="between").gaps == (5, 1, 4)


def test_an_answer_settles_what_the_times_are(log):
    path = log("hours|10|30|45")
    assert claimbound.growth(path, times="cumulative").gaps == (10, 20, 15)
    assert claimbound.growth(path, times="between").gaps == (10, 30, 45)


@pytest.mark.parametrize(
    "text", ["hours|5|1|4|2|8|3", "hours since last failure|1|2|3|5|8|13|21|34|55"]
)
def test_a_guess_warns_in_the_command_and_is_refused_in_a_case(log, text):
    path = log(text)
    assert codes(claimbound.growth(path).diagnostics) == ["doubtful-log"]
    nodes = {"G": {"type": "goal", "belief": {"model": "growth", "log": str(path)}}}
    assert codes(errors_of(claimbound.from_dict, {"nodes": nodes})) == ["doubtful-log"]
    nodes["G"]["belief"]["times"] = "between"
    assert codes(claimbound.from_dict({"nodes": nodes}).diagnostics) == ["no-growth-credit"]


def test_a_workbook_with_two_sheets_needs_one_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet, gap in ((book.active, 4), (book.create_sheet("Later"), 2.125)):
        sheet.append(["hours since last failure"])
        sheet.append([gap])
    book.save(path := tmp_path / "failures.xlsx")
    assert codes(errors_of(claimbound.growth, path)) == ["bad-log"]
    assert claimbound.growth(path, sheet="Later").gaps == (2.125,)


def test_the_command_prints_strict_json_and_plots(log, tmp_path):
    path = log("hours since last failure|" + "|".join(str(k * (1 + k % 3)) for k in range(1, 26)))
    done = run("growth", path, "--first", 22, "--json", "-o", plot := tmp_path / "plot.svg")
    assert (json.loads(done.stdout)["failures"], "u-plot" in plot.read_text()) == (22, True)
    assert run("growth", path, "--first", 26).exit_code == 2

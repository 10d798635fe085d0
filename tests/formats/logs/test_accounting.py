"""Every column and row is understood, flagged or ignored."""

import pytest

import claimbound
from tests.formats.logs.support import counted, lines, read
from tests.support import codes, errors_of

BATCHES = "month,demands,failures|"


@pytest.mark.parametrize(
    ("log", "exposure", "failures"),
    [
        # Totals that are labelled, and add up.
        (BATCHES + "May,5,0|Total,5,0", 5, 0),
        (BATCHES + "Total général,12,1|May,5,1|June,7,0", 12, 1),
        (BATCHES + "May,5,1|June,7,0|Subtotal,12,1|July,4,2|Aug,2,0|Subtotal,6,2|合計,18,3", 18, 3),
        (BATCHES + "May,50,0|June,100,0|July,150,0|Total,300,0", 300, 0),
        (BATCHES + "May,5,0|June,7,0|Total,12,", 12, 0),
        ("rig,demands,failures|A,5,0|B,9,1|A,7,0|B,2,0|A Total,12,0|B Total,11,1", 23, 1),
        ("run,hours,failures|1,2.4,0|2,1.3,0|Total,3.8,0", 3.7, 0),
        ("id,result|1,pass|2,pass|Overall,pass", 2, 0),
        ("id,result|1,pass|2,fail|3,pass||Total,3|Passed,2|Failed,1", 3, 1),
        ("Row Labels,Count of Result|Fail,7|Pass,500|Grand Total,507", 507, 7),
        # Coincidences in a plain series.
        (BATCHES + "Jan,100,0|Feb,140,0|Mar,90,0|Apr,330,0", 660, 0),
        ("batch,demands,failures|B1,100,0|B2,100,0|B3,200,0", 400, 0),
        ("date,demands,failures|2024-03-01,50,0|2024-03-02,50,0|2024-03-03,50,0", 150, 0),
        ("rig,demands,failures|R1,100,0|R1,100,0|R2,100,0|R2,100,0", 400, 0),
        ("batch,stroke,demands,failures|B1,Partial,70,0|B2,Total,20,1|B3,Partial,45,0", 135, 1),
        ("date,result|2024-03-01,pass|2024-03-01,pass|2024-03-02,pass|2024-03-02,pass", 4, 0),
        ("test,result|Trip 1,pass|Trip 2,pass|Manual trip,pass", 3, 0),
        ("maand,demands,failures|jan,100,0|feb,90,0|mrt,190,0|apr,80,0", 460, 0),
        (BATCHES + "Jan,100,1|Feb,110,1|Mar,120,1", 330, 3),
        (BATCHES + "Jan,100,0|Feb,120,0||Note: not cumulative", 220, 0),
        ("month,demands,failures,Notes|Jan,100,0,no problems so far|Feb,120,0,", 220, 0),
        # Rows that are no tests.
        ("# rig 4|id,result|1,pass|# lunch|2,fail|id,result|3,pass||Signed: J Smith", 3, 1),
        (BATCHES + "May,5,0|June,7,0|Checked by:,AB,|End of report", 12, 0),
        (BATCHES + ",-,-|May,5,0|=====|June,7,0", 12, 0),
        # Times.
        ("run;hours;failures|1;1,250;0|2;7,5;0", 8.75, 0),
        ("run;hours;failures|1;1.200;0|2;7,5;0", 1207.5, 0),
        ("run;demands;failures|1;2.500;0|2;1.000;0", 3500, 0),
        ('run,hours,failures|1,"1,500",0|2,8,0', 1508, 0),
        ("run,hours,failures|1,100:30:00,0|2,1h 30min,0|3,90 min,1", 103.5, 1),
        ("run,duration_s,failures|1,5400,0", 1.5, 0),
        ("run,Duration (mm:ss),failures|1,90:00,0", 1.5, 0),
        ("run,Operating days,failures|1,2,0", 48, 0),
        ("run,Hours,failures|,(min),|1,90,0", 1.5, 0),
        # Columns that cannot change the count.
        ("demands,failures,errors,good,so far|90,1,0,89,90|40,0,,40,130", 130, 1),
        ("id,result,Rig,Temp (°C),Response ms,gain|1,pass,2,21,130,1.5|2,pass,1,22,95,2", 2, 0),
        ("id,result,Tripped,Retries|1,pass,yes,0|2,fail,no,3|3,pass,yes,0", 3, 1),
        ("id,result,Notes|1,pass,2 operators present|2,pass,no failure seen|3,pass,ok", 3, 0),
        ("id,result,Scenario,Operator|1,pass,Timeout,NG|2,pass,Normal,AB", 2, 0),
        ("planned,demands,failures,Completed|100,100,0,100|80,80,0,80", 180, 0),
        ("id,result,Expected,Actual|1,pass,trip,trip|2,pass,no trip,no trip", 2, 0),
        ("id,result,Settings,Size|1,pass,gain=5,1/2|2,pass,gain=6,3/4", 2, 0),
        ("id,result,Error (%),Fault injected|1,pass,0.2,short|2,pass,-0.1,none", 2, 0),
        ("id,result,Fecha|1,pass,3 de enero de 2024|2,pass,4 de enero de 2024", 2, 0),
        ("Jaar,hours,failures,Notes|2023,100,0,rig: 2|2021,80,0,", 180, 0),
        ("Number,Result|101,pass|205,fail", 2, 1),
        ("scenario,result|Failed sensor,pass|Failure of pump A,pass", 2, 0),
    ],
)
def test_what_is_understood_is_counted_in_silence(tmp_path, log, exposure, failures):
    assert read(tmp_path, lines(log)) == (pytest.approx(exposure), failures, "")


@pytest.mark.parametrize(
    ("log", "worse", "in_full", "row"),
    [
        (BATCHES + "May,5,0|June,7,0|,12,0", 12, 24, 4),
        (BATCHES + ",12,0|May,5,0|June,7,0", 12, 24, 2),
        (BATCHES + "May,5,0|,5,0", 5, 10, 3),
        (BATCHES + "Jan,9,0|Feb,7,0|Q1,16,0|Apr,3,0", 19, 35, 4),
        (BATCHES + "Jan,90,0|Feb,70,0|Mar,75,0|Kokku,230,0", 235, 465, 5),
        ("demands,failures|5,0|7,0|12,0", 12, 24, 4),
        ("rig,demands,failures|A,5,0|A,7,0|Total for A,12,0|B,1,0", 13, 25, 4),
        ("no,rig,demands,failures|1,A,10,0|2,B,20,0|3,All rigs,30,0", 30, 60, 4),
        ("part,demands,failures|Pump,130,0|Valve,45,0|Alles,175,0", 175, 350, 4),
        ("week,total demands,failures|1,10,0|2,30,0", 30, 40, 2),
        (BATCHES + "Jan,700,0|Feb,1350,0|Mar,2100,0", 2100, 4150, 2),
        ("rig,demands,failures|A,10,0|B,12,0|A,25,0|B,20,0|A,31,0|B,33,0", 64, 131, 2),
        (BATCHES + "Jan,70,0|Feb,35,0|Feb,35,0|Mar,50,0", 155, 190, 4),
        ("id,result|T1,pass|T2,pass|Kokku,pass", 2, 3, 4),
        ("Key,result|T1,pass|T2,pass|T2,pass", 2, 3, 4),
        ("time,result" + "|1709287201,pass|1709287209,pass" * 2, 2, 4, 4),
        ("result|pass|pass|result|pass|pass", 2, 4, 5),
        ("rig,demands,failures|A,137,0|B,92,0|C,210,0|Z,439,0", 439, 878, 5),
        ("part,demands,failures|Pump,100,0|Valve,140,0|Fan,90,0|Kokku,310,0", 330, 640, 5),
        (BATCHES + "Mar,2100,0|Feb,1400,0|Jan,700,0", 2100, 4200, 2),
        (BATCHES + "Jan,12000,0|Feb,12700,0|Mar,13400,0", 13400, 38100, 2),
        (BATCHES + "Brought forward,500,0|Jan,100,0|Feb,90,0", 190, 690, 2),
        (BATCHES + "Jan,100,0|Feb,140,0|Kokku,230,0|Mar,90,0|Apr,200,0", 530, 760, 4),
        ("Cumulative results|" + BATCHES + "Jan,400,0|Feb,900,0", 900, 1300, 3),
        (BATCHES + "to end Jan,400,0|to end Feb,900,0", 900, 1300, 2),
        ("date,result" + "|1 May,pass|1 May,pass|2 May,pass" * 2, 3, 6, 5),
    ],
)
def test_suspected_demands_count_only_when_expected(tmp_path, log, worse, in_full, row):
    exposure, _, warning = read(tmp_path, lines(log))
    assert exposure == worse
    assert warning.startswith(f"row {row}:")
    assert f"expect: {{demands: {in_full}, failures: 0}}" in warning
    for demands in (worse, in_full):
        assert read(tmp_path, lines(log), expect={"demands": demands}) == (demands, 0, "")


@pytest.mark.parametrize(
    ("log", "in_full", "if_right"),
    [
        (BATCHES + "Jan,100,0|Feb,90,0|Target,5000,0", (5190, 0), (190, 0)),
        (BATCHES + "Jan,100,0|Feb,90,0|Mar,75,0|Gemiddeld,88,0", (353, 0), (265, 0)),
        (BATCHES + "Jan,400,1|Feb,900,1", (1300, 2), (900, 1)),
        ("rig,demands,failures|A,100,0|B,200,0|C,300,0|D,400,0", (1000, 0), (400, 0)),
    ],
)
def test_a_slight_doubt_is_flagged_and_keeps_the_count(tmp_path, log, in_full, if_right):
    demands, failures, warning = read(tmp_path, lines(log))
    assert (demands, failures) == in_full
    for demands, failures in (in_full, if_right):
        assert f"expect: {{demands: {demands}, failures: {failures}}}" in warning
        expect = {"demands": demands, "failures": failures}
        assert read(tmp_path, lines(log), expect=expect) == (demands, failures, "")


def test_failures_that_never_fall_betray_an_uneven_running_total(tmp_path):
    demands, _, warning = read(tmp_path, lines(BATCHES + "Jan,100,1|Feb,250,1|Mar,5000,2"))
    assert demands == 5000
    assert "running total" in warning


@pytest.mark.parametrize("heading", ["时间（分钟）", "Minuuttia", "Distance km"])
def test_hours_under_a_heading_with_another_unit_are_flagged(tmp_path, heading):
    log = lines(f"{heading},failures|120,0")
    assert "no unit that is known" in read(tmp_path, log, columns={"hours": heading})[2]


def test_a_suspected_total_keeps_its_failures_until_it_is_settled(tmp_path):
    log = lines(BATCHES + "May,50,1|June,70,0|Kokku,120,1")
    assert read(tmp_path, log)[:2] == (120, 2)
    assert read(tmp_path, log, ignore="Kokku") == (120, 1, "")
    assert read(tmp_path, log, ignore="Row 4") == (120, 1, "")
    assert read(tmp_path, log, expect={"demands": 120, "failures": 1}) == (120, 1, "")


@pytest.mark.parametrize(
    ("log", "name"),
    [
        ("demands,failures,Ausfälle|100,0,3", "Ausfälle"),
        ("demands,failures,xyz|100,0,|80,0,2 (see NCR)", "xyz"),
        ("demands,failures,Rig trips|100,0,1|80,0,2", "Rig trips"),
        ("demands,failures,Low pressure|100,0,3|80,0,0", "Low pressure"),
        ("demands,failures,Notes|100,0,valve failed to open", "Notes"),
        ("hours,failures,xyz|100,0,0|80,0,two", "xyz"),
        ("demands,failures,Pass rate|100,0,98%|80,0,100%", "Pass rate"),
        ("demands,failures,Notes|100,0,2 further failures in set-up", "Notes"),
        ("demands,failures,xyz|100,0,#REF!", "xyz"),
        ("demands,failures,xyz|100,0,100|80,0,80", "xyz"),
        ("demands,failures,xyz|100,0,|80,0,see NCR: 2", "xyz"),
        ("demands,failures,xyz|100,0,1/2|80,0,0/2", "xyz"),
        ("demands,failures,xyz|100,0,0|80,0,approx. 3", "xyz"),
        ("demands,failures,Bemerkung|100,0,2 Ausfälle|80,0,keine", "Bemerkung"),
        ("demands,failures,Notes|100,0,failure on demand 17", "Notes"),
        ("id,result,Expected,Actual|1,pass,on,on|2,pass,off,on|3,pass,on,on", "Actual"),
        ("id,result,Backup channel|1,pass,ok|2,pass,stuck|3,pass,ok", "Backup channel"),
        ("id,result,B|1,pass,godkänd|2,pass,underkänd|3,pass,godkänd", "B"),
        ("id,result,Valid|1,pass,Y|2,pass,N", "Valid"),
        ("id,result,B|1,pass,P|2,pass,F", "B"),
        ("id,result,xyz|1,pass,|2,pass,x", "xyz"),
        ("id,result,xyz|1,pass,geslaagd|2,pass,niet geslaagd", "xyz"),
        ("id,result,xyz|1,pass,OK|2,pass,OK|3,pass,stuck", "xyz"),
        ("id,result,Notes|1,pass,|2,pass,Failed on first attempt", "Notes"),
        ("id,result,Attempts|1,pass,1|2,pass,2|3,pass,1", "Attempts"),
        ("id,result|1,pass|2,pass||Note: T3 failed and was removed", "row 5"),
    ],
)
def test_what_could_hold_a_count_is_flagged_until_it_is_ignored(tmp_path, log, name):
    assert f"`ignore: {name}`" in read(tmp_path, lines(log))[2]
    assert read(tmp_path, lines(log), ignore=[name.upper()])[2] == ""


def test_ignore_settles_a_refusal(tmp_path):
    log = lines("id,result,status|1,pass,fail|2,skipped,|3,pass,")
    assert read(tmp_path, log, ignore=["status", "skipped"]) == (2, 0, "")


def test_an_ignore_that_names_nothing_is_reported(tmp_path):
    case = counted(tmp_path, lines("id,result,Notes|1,pass,"), ignore=["Ntoes", "row 9"])
    assert codes(case.diagnostics) == ["unused-ignore"] * 2
    assert "Did you mean 'Notes'?" in case.diagnostics[0].message


def test_a_failure_is_not_ignored_in_silence(tmp_path):
    log = lines("id,result|1,pass|2,fail")
    assert "leaves out a failure" in read(tmp_path, log, ignore="row 3")[2]
    assert read(tmp_path, log, ignore="row 3", expect={"failures": 0}) == (1, 0, "")


@pytest.mark.parametrize(
    "expect", [{"demands": 24}, {"hours": 12}, {"failures": 0}, {"demands": 12, "failures": 2}]
)
def test_any_count_but_the_expected_one_is_an_error(tmp_path, expect):
    log = lines(BATCHES + "May,5,1|June,7,0|Total,12,1")
    [error] = errors_of(counted, tmp_path, log, expect=expect)
    assert error.code == "unexpected-count"
    assert "{demands: 12, failures: 1}" in error.message


def test_explain_shows_how_the_log_was_read(tmp_path):
    log = lines("Rig 4|Run,Time (min),Failures,NOK|1,120,0,1|2,60,0,0|Total,180,0,1")
    text = claimbound.explain(counted(tmp_path, log, {"rate": 0.5}, ignore="NOK"))
    for line in (
        "The header is row 2.",
        "Run: the id of each row.",
        "Time (min): the hours.",
        "NOK: not read, as `ignore` says.",
        "Left out, as a total: row 5.",
        "Left out, as a title: row 1.",
        "converted from minutes to hours",
    ):
        assert line in text

import pytest

from tests.formats.logs.support import lines, read
from tests.support import errors_of


@pytest.mark.parametrize(
    ("log", "options", "hours"),
    [
        ("Operating years,failures|3,0|1.5,1", {}, 39_420),
        ("Reactor-years,failures|3,0|1.5,1", {}, 39_420),
        ("Duration (months),failures|3,0|1,1", {}, 2920),
        ("Time (yr),failures|3,0|1,1", {}, 35_040),
        ("run_time_weeks,failures|3,0|1,1", {}, 672),
        ("hours,failures|1 year 6 months,0|2 weeks,1", {}, 13_476),
        ("Year,Months,failures|2021,3,0|2022,1,1", {}, 2920),
        ("Month,Year,hours,failures|1,2021,30,0|2,2021,10,1", {}, 40),
        ("Years,Duration (min),failures|3,120,0|1,60,1", {}, 3),
        ("Used,failures|3,0|1,1", {"columns": {"years": "Used"}}, 35_040),
        ("Pump months,failures|3,0|1,1", {"columns": {"years": "Pump months"}}, 2920),
        ("Pump life (years),failures|3,0|1,1", {"columns": {"hours": "Pump life (years)"}}, 35_040),
        ("Use last year,failures|3,0|1,1", {"columns": {"hours": "Use last year"}}, 4),
        ("Run time 2 years,failures|3,0|1,1", {"columns": {"hours": "Run time 2 years"}}, 4),
        ("Runtime per month,failures|3,0|1,1", {"columns": {"hours": "Runtime per month"}}, 4),
        ("Months,failures|9,0|3,1", {"expect": {"years": 1}}, 8760),
    ],
)
def test_lengths_of_time_are_converted_and_labels_are_not(tmp_path, log, options, hours):
    assert read(tmp_path, lines(log), **options) == (hours, 1, "")


@pytest.mark.parametrize(
    "log",
    [
        "Year,failures|2021,0|2022,1",
        "Month,failures|3,0|1,1",
        "Test year,failures|3,0|1,1",
        "Operating year,failures|3,0|1,1",
        "Time (year),failures|3,0|1,1",
        "Age (years),failures|3,0|1,1",
        "Years,failures|2023,0|2021,1",
        "Months,failures|1,0|2,1|3,0",
        "Years,failures|6 m,0|1,1",
        "Years,Unit,failures|6,months,0|1,years,1",
    ],
)
def test_what_may_be_a_date_is_no_exposure(tmp_path, log):
    assert errors_of(read, tmp_path, lines(log))

import datetime as dt
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.formats.logs.support import read, workbook
from tests.support import errors_of

LOG = [["id", "result"], [1, "pass"], [2, "fail"], [3, "pass"]]
HERE = Path(__file__).parent


def edited(content, edit):
    book, buffer = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    edit(book)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("name", ["hours.xls", "hours.ods"])
def test_other_workbooks_are_read(tmp_path, name):
    """Runs of 12:30, 30:15 and 2.25 hours, a formula that gives 3, a total, and a sheet of notes."""
    assert read(tmp_path, (HERE / name).read_bytes()) == (45, 3, "")


def test_an_ods_with_a_far_cell_is_refused_before_it_is_read(tmp_path):
    buffer = io.BytesIO()
    with zipfile.ZipFile(HERE / "hours.ods") as old, zipfile.ZipFile(buffer, "w") as new:
        row = b'<table:table-row table:number-rows-repeated="2000000" '
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<table:table-row ", row, 1))
    assert "too large" in errors_of(read, tmp_path, buffer.getvalue())[0].message


def test_a_unit_in_a_cell_format_is_read(tmp_path):
    def show_minutes(book):
        book["Log"]["A2"].number_format = '0.0 "min"'

    content = edited(workbook(Log=[["hours", "failures"], [90, 0], [2, 0]]), show_minutes)
    assert read(tmp_path, content) == (3.5, 0, "")
    assert read(tmp_path, (HERE / "minutes.ods").read_bytes()) == (3, 0, "")  # 120 min and 60 min


def test_cells_that_hold_times(tmp_path):
    rows = [["hours", "failures"], [dt.timedelta(hours=30.25), 0], [dt.time(12, 30), 0]]
    assert read(tmp_path, workbook(Log=rows)) == (42.75, 0, "")


@pytest.mark.parametrize(
    "other",
    [
        LOG,
        [["Essai", "Résultat"], ["E1", "bloqué"]],
        [["Rig", "Ausfälle"], ["A", 3]],
        [["Run 7", "aborted"]],
        [["Note"]] * 60 + [[4, "fail"]],
    ],
)
def test_a_sheet_that_may_hold_tests_is_flagged_until_it_is_ignored(tmp_path, other):
    content = workbook(Log=LOG, Other=other)
    assert "`ignore: Other`" in read(tmp_path, content, sheet="Log")[2]
    assert read(tmp_path, content, ignore="Other") == (3, 1, "")


def test_sheets_of_notes_are_quiet(tmp_path):
    revisions = [["Rev", "Date", "Status"], [1, dt.date(2024, 1, 1), "Draft"], [2, None, "Issued"]]
    content = workbook(
        Cover=[["Rig", 4], ["Issue", 2], ["Author", "AB"]], History=revisions, Log=LOG, Empty=[]
    )
    assert read(tmp_path, content) == (3, 1, "")


def hiding(*rows, filtered=False):
    def edit(book):
        for row in rows:
            book["Log"].row_dimensions[row].hidden = True
        if filtered:
            book["Log"].auto_filter.ref = "A1:B4"
            book["Log"].auto_filter.add_filter_column(1, ["fail"])

    return edited(workbook(Log=LOG), edit)


def test_rows_hidden_by_hand_count_only_for_their_failures(tmp_path):
    demands, failures, warning = read(tmp_path, hiding(3, 4))
    assert (demands, failures) == (1, 1)
    assert "hidden" in warning
    assert read(tmp_path, hiding(3, 4), expect={"demands": 3}) == (3, 1, "")
    assert read(tmp_path, hiding(4), ignore="row 4") == (2, 1, "")


def test_rows_behind_a_filter_are_counted_and_flagged(tmp_path):
    demands, failures, warning = read(tmp_path, hiding(2, 4, filtered=True))
    assert (demands, failures) == (3, 1)
    assert "hidden" in warning


def test_a_formula_with_no_result_matters_only_where_it_could_count(tmp_path):
    rows = [["rig", "demands", "failures", "more"], ["A", 9, 1], ["B", 4, 0]]
    assert read(tmp_path, workbook(Log=[*rows, ["Total", "=B2+B3", "=C2+C3"]])) == (13, 1, "")
    assert "`ignore: more`" in read(tmp_path, workbook(Log=[*rows, ["C", 2, 0, "=1+1"]]))[2]

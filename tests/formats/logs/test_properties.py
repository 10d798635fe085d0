"""Logs with known counts are quiet as they are, and never flatter in silence once they are spoiled."""

import csv
import datetime as dt
import io
import random
from itertools import accumulate

import pytest

import claimbound
from tests.formats.logs.support import read

SEEDS = range(60)
NOTES = (
    "",
    "",
    "",
    "ok",
    "Rerun after lunch",
    "2 operators present",
    "no failure seen",
    "see log 12",
)
DESCRIPTIONS = {
    "Operator": lambda rng: rng.choice(["A. Smith", "Müller", "JB", "O'Neil"]),
    "Rig": lambda rng: rng.choice(["Rig 1", "Rig 2", "North"]),
    "Notes": lambda rng: rng.choice(NOTES),
    "Ambient": lambda rng: f"{rng.uniform(15, 25):.1f}",
    "Build": lambda rng: rng.choice(["v1.2.3", "v1.3.0"]),
}


class Log:
    """A label, some descriptions, and last the outcome, or else the exposure and the failures."""

    def __init__(self, rng, kind):
        self.rng, self.kind, size = rng, kind, rng.randint(6, 30)
        start, form = dt.datetime(2024, 1, 1), rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%d %b %Y"])
        form += " %H:%M:%S" if kind == "Result" else ""
        labels = {
            "Date": lambda k: (start + dt.timedelta(days=3 * k, seconds=97 * k)).strftime(form),
            rng.choice(["ID", "TestCaseID", "Run"]): lambda k: f"T{k + 1}",
        }
        label, others = rng.choice(list(labels)), rng.sample(list(DESCRIPTIONS), rng.randint(0, 4))
        if kind == "Result":
            failures, exposures = [int(rng.random() < 0.1) for _ in range(size)], [1] * size
            results = [["fail" if failed else "pass"] for failed in failures]
        else:
            failures = [rng.choice([0, 0, 0, 1, 2]) for _ in range(size)]
            exposures = [
                rng.randint(20, 900) + (kind == "Hours") * rng.choice([0, 0.5]) for _ in failures
            ]
            results = list(zip(exposures, failures, strict=True))
        self.header = [label, *others, kind, *["Failures"] * (kind != "Result")]
        self.rows = [
            [labels[label](k), *(DESCRIPTIONS[name](rng) for name in others), *results[k]]
            for k in range(size)
        ]
        self.counts = (pytest.approx(sum(exposures)), sum(failures))
        self.exposure, self.failures = sum(exposures), sum(failures)

    def text(self):
        separator, buffer = self.rng.choice(",;\t"), io.StringIO()

        def spelt(cell):
            if isinstance(cell, float):
                return f"{cell:g}".replace(".", "," if separator == ";" else ".")
            return (
                self.rng.choice([cell, cell.upper(), f" {cell}"])
                if cell in ("pass", "fail")
                else cell
            )

        rows = [[spelt(cell) for cell in row] for row in self.rows]
        title = [["Trip tests, spring campaign"], []] * self.rng.randint(0, 1)
        csv.writer(buffer, delimiter=separator).writerows([*title, self.header, *rows])
        return buffer.getvalue()

    def total(self, rows):
        label = self.rng.choice(
            ["Total", "Gesamtergebnis", "Kokku", "Jumlah", "", "Campaign", "Q1"]
        )
        sums = [sum(row[k] for row in rows) for k in (-2, -1)]
        return [label, *[""] * (len(self.header) - 3), *sums]


def total_below(log):
    log.rows.append(log.total(log.rows))


def total_above(log):
    log.rows.insert(0, log.total(log.rows))


def total_out_of_date(log):
    log.rows.insert(log.rng.choice([-2, len(log.rows)]), log.total(log.rows[:-2]))


def subtotals(log):
    first, second = log.rows[:3], log.rows[3:]
    grand = [log.total(log.rows)] * log.rng.randint(0, 1)
    log.rows = [*first, log.total(first), *second, log.total(second), *grand]


def running_total(log):
    for row, so_far in zip(log.rows, list(accumulate(row[-2] for row in log.rows)), strict=True):
        row[-2] = so_far


def repeated_rows(log):
    start = log.rng.randrange(len(log.rows))
    log.rows += [list(row) for row in log.rows[start : start + log.rng.choice([1, 3, 99])]]


def header_again(log):
    log.rows.insert(log.rng.randrange(len(log.rows)), log.header)


def failures_elsewhere(log):
    """One more failure, in a column of its own, on a row that shows none."""
    nothing, one = log.rng.choice([(0, 1), ("", "1 (see NCR)"), ("no", "yes"), ("OK", "stuck")])
    clean = log.rng.choice([row for row in log.rows if row[-1] in (0, "pass")])
    log.header.insert(1, log.rng.choice(["NOK", "Channel B", "Vikoja", ""]))
    for row in log.rows:
        row.insert(1, one if row is clean else nothing)
    log.failures += 1
    log.counts = None


def minutes(log):
    log.header[-2] = log.rng.choice(["Duration (min)", "Minutes", "run_time_min"])
    for row in log.rows:
        row[-2] = round(row[-2] * 60)


def clock_times(log):
    for row in log.rows:
        row[-2] = f"{int(row[-2])}:{round(row[-2] % 1 * 60):02}"


ANY_LOG = (repeated_rows, header_again, failures_elsewhere)
BATCHES = (*ANY_LOG, total_below, total_above, total_out_of_date, subtotals, running_total)
SPOILERS = {"Result": ANY_LOG, "Demands": BATCHES, "Hours": (*BATCHES, minutes, clock_times)}


@pytest.mark.parametrize("kind", SPOILERS)
def test_untouched_logs_are_counted_in_silence(tmp_path, kind):
    for seed in SEEDS:
        log = Log(random.Random(seed), kind)
        assert read(tmp_path, text := log.text()) == (*log.counts, ""), text


@pytest.mark.parametrize(
    ("kind", "spoil"), [(kind, spoil) for kind in SPOILERS for spoil in SPOILERS[kind]]
)
def test_spoiled_logs_are_counted_rightly_or_flagged(tmp_path, kind, spoil):
    opened = 0
    for seed in SEEDS:
        log = Log(random.Random(seed), kind)
        spoil(log)
        try:
            exposure, failures, warnings = read(tmp_path, text := log.text())
        except claimbound.CaseError:
            continue
        opened += 1
        assert warnings or (exposure, failures) == log.counts, text
        if log.counts:  # even with a warning, the count is no better than the truth
            assert exposure <= log.exposure + 1e-6, text
            assert failures >= log.failures, text
    assert opened > len(SEEDS) / 3

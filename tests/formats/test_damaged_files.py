"""Files of every format, damaged at random."""

import random
import re

import openpyxl
import pytest

import claimbound
from tests.formats.samples import GSN2X, LTAC, OVERLAY, SACM
from tests.support import EXAMPLES

LOG = "Test ID,Result,Notes\nT1,pass,\nT2,fail,tripped late\nT3,pass,\n"
ROUNDS = 120
JUNK = [
    b"",
    b"\0",
    b"\xff",
    b"\t",
    b"\n",
    b":",
    b"-",
    b"[]",
    b"{}",
    b"null",
    b"1e999",
    b"-1",
    b'"',
    b"<",
    b"^",
    b"*a",
    b"true",
    b"[[1]]",
    b"{a: 1}",
]


def one_batch(path):
    book = openpyxl.Workbook()
    for row in (["demands", "failures"], [5, 0]):
        book.active.append(row)
    book.save(path)
    return path.read_bytes()


def damaged(content, rng):
    pieces = re.split(rb"([\w.]+|\[.*?\]|\{[^{}]*\})" if rng.random() < 0.7 else rb"(\n)", content)
    for _ in range(rng.randint(1, 3)):
        pieces[rng.randrange(len(pieces))] = rng.choice(JUNK if rng.random() < 0.5 else pieces)
    return b"".join(pieces)[: rng.choice([None] * 9 + [rng.randrange(len(content))])]


@pytest.mark.parametrize(
    "kind", ["native", "gsn2x", "ltac", "sacm", "exported-gsn2x", "exported-sacm", "csv", "xlsx"]
)
def test_a_damaged_file_gives_a_diagnostic_or_a_valid_case(tmp_path, kind):
    def exported(ending):
        claimbound.convert(claimbound.load(OVERLAY / "case.yaml"), tmp_path / f"out{ending}")
        return (tmp_path / f"out{ending}").read_bytes()

    samples = {
        "native": (EXAMPLES / "guard-lines.yaml").read_bytes(),
        "gsn2x": GSN2X.encode(),
        "ltac": LTAC.encode(),
    }
    samples |= {
        "sacm": SACM.encode(),
        "exported-gsn2x": exported(".gsn.yaml"),
        "exported-sacm": exported(".sacm.xml"),
    }
    samples |= {"csv": LOG.encode(), "xlsx": one_batch(tmp_path / "log.xlsx")}
    holder = "format: 1\nnodes:\n G: {type: goal, belief: {pfd: 0.9}, supported_by: S}\n"
    holder += " S: {type: solution, evidence: {log: file}}"
    (tmp_path / "holder").write_text(holder)
    rng, outcomes = random.Random(kind), set()
    for _ in range(ROUNDS):
        (tmp_path / "file").write_bytes(damaged(samples[kind], rng))
        try:
            result = claimbound.evaluate(
                claimbound.load(tmp_path / ("holder" if kind in ("csv", "xlsx") else "file"))
            )
            outcomes.add(result.verdict)
        except claimbound.CaseError as error:
            outcomes.add(all(found.file and found.message for found in error.diagnostics))
    assert True in outcomes
    assert False not in outcomes

"""The cells of IEC 61508-6 Table B.3, as cases."""

import csv
from pathlib import Path

import claimbound
from tests.support import assumption, gate, part

TABLE = Path(__file__).parent.parent / "tests" / "reference" / "iec-61508-6.csv"


def cells():
    return list(csv.DictReader(TABLE.read_text().splitlines()))


def pfd_of(cell):
    test = {"interval": cell["interval_hours"], "repair": 8, "diagnosed": cell["diagnosed"]}
    nodes = {"P": part({"rate": cell["rate"]}, proof_test=test)}
    if cell["rule"] != "1oo1":
        nodes["G"] = gate(
            cell["rule"], "P", dependence="identical", beta=float(cell["beta"]) or None
        )
        nodes["A"] = assumption(1)
    case = claimbound.from_dict({"nodes": nodes})
    return claimbound.evaluate(case)[case.root].pfd

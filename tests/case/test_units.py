"""Units in whole cases: second names, checks, and the ways in and out."""

import math

import jsonschema
import pytest

import claimbound
from claimbound.case.editor_schema import case_schema
from claimbound.formats.native.plain import plain_document
from tests.support import case_of, codes, errors_of, gate, part

WRITTEN = {
    "format": 1,
    "mission": {"years": 30},
    "units": {"rate": "/yr", "demand": "mile"},
    "nodes": {
        "G": gate("series", "P", "Q", target={"sil": 2}),
        "P": part({"pfh": "400 FIT"}, supported_by="S"),
        "Q": part({"rate": "0.002/yr"}),
        "S": {"type": "solution", "evidence": {"years": 0, "failures": 0}},
    },
}


def test_data_sheet_figures_add_up():
    found = claimbound.evaluate(claimbound.from_dict(WRITTEN))["G"]
    rate = 4e-7 + 0.002 / 8760
    assert found.rate == pytest.approx(rate, rel=1e-12)
    assert found.mission_failure == pytest.approx(-math.expm1(-rate * 262_800), rel=1e-12)
    assert found.verdict == "met"


def test_the_plain_form_has_only_hours_and_rates():
    plain = plain_document(claimbound.from_dict(WRITTEN))
    assert plain["mission"] == {"hours": 262_800}
    assert plain["nodes"]["P"]["belief"] == {"rate": 4e-7}
    assert plain["nodes"]["S"]["evidence"] == {"hours": 0, "failures": 0}
    assert plain["units"] == {"rate": "per year", "demand": "mile"}


def test_the_schema_takes_either_name_but_not_both():
    validator = jsonschema.Draft202012Validator(case_schema())
    assert validator.is_valid(WRITTEN)
    assert not validator.is_valid(WRITTEN | {"mission": {"years": 1, "hours": 1}})


@pytest.mark.parametrize("ending", ["yaml", "json", "gsn.yaml", "sacm.xml"])
def test_units_survive_conversion_and_inclusion(tmp_path, ending):
    case = claimbound.from_dict(WRITTEN)
    claimbound.convert(case, tmp_path / f"part.{ending}")
    top = tmp_path / "top.yaml"
    top.write_text(f"format: 1\nmission: {{hours: 360 months}}\ninclude: part.{ending}\n")
    again = claimbound.load(top)
    assert (again.units.rate, again.units.demand) == ("per year", "mile")
    assert not claimbound.diff(case, again).figures


@pytest.mark.parametrize(
    ("node", "code", "cause"),
    [
        (part({"rate": 1e-6, "pfh": 1e-6}), "clashing-key", "both `rate` and `pfh`"),
        (part({"pfh": "1 year"}), "mixed-units", "belief.pfh is 1 year"),
        (part(1e-3, claim_limit="10 FIT"), "mixed-units", "figure is a pfd"),
        (part({"rate": 0.01, "floor": "1 in 1000"}), "mixed-units", "about a rate"),
        (part({"rate": 0.01}, claim_limit="1%"), "mixed-units", "figure is a rate"),
        (part(1e-3, target={"sil": 5}), "number-range", "1, 2, 3 or 4"),
        (part(1e-3, target={"sil": 2.5}), "number-range", "1, 2, 3 or 4"),
    ],
)
def test_a_mistake_is_named(node, code, cause):
    [error] = errors_of(case_of, G=node)
    assert (error.code, error.node) == (code, "G")
    assert cause in error.message


def test_an_error_is_placed_at_the_key_as_written(tmp_path):
    path = tmp_path / "case.yaml"
    path.write_text("format: 1\nmission:\n  demands: 1\n  Years: 6 m\nnodes: {G: {type: goal}}\n")
    [error] = errors_of(claimbound.load, path)
    assert (error.code, error.line) == ("ambiguous-number", 4)


@pytest.mark.parametrize("belief", ["{pfd: 1 in 10,000}", "{rate: 1 in 10,000 years}"])
def test_a_comma_inside_braces_is_not_lost(tmp_path, belief):
    path = tmp_path / "case.yaml"
    path.write_text(f"format: 1\nnodes:\n  G:\n    type: goal\n    belief: {belief}\n")
    assert "comma-in-number" in codes(errors_of(claimbound.load, path))


def test_beneath_a_proof_test_the_floor_is_a_rate_and_the_limit_a_pfd():
    tested = {"proof_test": {"interval": "1 year"}, "claim_limit": "1 in 10,000"}
    node = case_of(G=part({"rate": 1e-6, "floor": "10 FIT"}, **tested)).nodes["G"]
    assert (node.belief.floor, node.claim_limit) == (1e-8, 1e-4)


@pytest.mark.parametrize(
    ("interval", "warns"), [(1, True), ("60", True), ("1 h", False), (168, False)]
)
def test_a_small_bare_interval_is_queried(interval, warns):
    case = case_of(G=part({"rate": 1e-6}, proof_test={"interval": interval}))
    assert codes(case.diagnostics) == ["missing-unit"] * warns


def test_other_models_take_units():
    gamma = case_of(G=part({"model": "gamma", "a": 1, "b": "2 years"})).nodes["G"].belief
    assert gamma.b == 17_520
    fixing = {"model": "fault-fixing", "pfd": "1 in 100", "demands_per_hour": "12 per day"}
    fixing |= {"faults": 1, "p_fix": 1, "p_accident": 1, "fix_months": "73 days"}
    fixing["fleet"] = {"units": 1, "utilisation": 1, "months": "5 years"}
    model = case_of(G=part(fixing)).nodes["G"].belief
    assert (model.demands_per_hour, model.fix_months, model.fleet.months) == (0.5, 2.4, 60)

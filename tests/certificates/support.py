"""Honest certificates, and the means to alter them."""

import json
from functools import cache

import claimbound
import claimcheck
from tests.support import REFERENCE

REFERENCE_CASES = sorted(p.relative_to(REFERENCE).as_posix() for p in REFERENCE.glob("*/*.yaml"))


def assert_certified(case_or_result):
    checked = claimbound.verify(claimbound.certify(case_or_result))
    assert checked.proved, checked.text


@cache
def _written(name):
    return json.dumps(claimbound.certify(claimbound.load(REFERENCE / name)))


def honest(name):
    """A fresh copy of a reference case's certificate."""
    return json.loads(_written(name))


def check(certificate):
    return claimcheck.check(json.dumps(certificate).encode())


def figures(certificate):
    """Each claim that is above 0, as (node, measure, value)."""
    return [
        (name, measure, value)
        for name, claims in certificate["claims"].items()
        for measure, value in claims.items()
        if value
    ]


def claiming_only(certificate, name, measure, value):
    """The rest claim nothing and have no proof, so that no other failure can hide a false pass."""
    claims = {
        node: {key: None if key == "rate" or said is None else 1 for key, said in some.items()}
        for node, some in certificate["claims"].items()
    }
    claims[name][measure] = value
    facts = {name: {measure: certificate["proof"]["facts"][name][measure]}}
    return certificate | {"claims": claims, "proof": certificate["proof"] | {"facts": facts}}


def places(value):
    """Every (holder, key) within a piece of JSON."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])

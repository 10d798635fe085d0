import json

import jsonschema
import pytest

import claimbound
from claimbound.case.editor_schema import case_schema
from tests.support import EXAMPLES, REFERENCE, ROOT

SCHEMA = json.loads((ROOT / "schemas" / "case.schema.json").read_text(encoding="utf-8"))


def test_the_published_schema_is_current():
    assert case_schema() == SCHEMA, "run scripts/regenerate.py"


@pytest.mark.parametrize(
    "path",
    [EXAMPLES / "sizewell.yaml", *sorted(REFERENCE.glob("cases/*.yaml"))],
    ids=lambda p: p.name,
)
def test_the_schema_accepts_valid_cases(path):
    assert jsonschema.Draft202012Validator(SCHEMA).is_valid(claimbound.load(path).to_dict())


@pytest.mark.parametrize(
    "node", [{"type": "gaol"}, {"type": "goal", "txet": ""}, {"type": "goal", "belief": {"pfd": 2}}]
)
def test_the_schema_refuses_mistakes(node):
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid({"format": 1, "nodes": {"G": node}})

"""A release's folder uses everything that the release offered."""

import json
import re

import pytest
import yaml
from jsonschema import Draft202012Validator

from tests.released.observing import RELEASES, commands, recorded

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def offered(schema):
    """Each key and keyword in a schema, with the identity of the part that defines it."""
    if isinstance(schema, dict):
        # The open base class of beliefs is described, but nothing refers to it.
        if schema.get("title") != "Model":
            for word in (*schema.get("properties", ()), *schema.get("enum", ())):
                yield id(schema), word
        schema = [part for key, part in schema.items() if key != "not"]
    if isinstance(schema, list):
        for part in schema:
            yield from offered(part)


def used(value, schema, validator):
    """Those of the same pairs that `value` uses."""
    if not isinstance(schema, dict):
        return
    if "$ref" in schema:
        yield from used(value, validator.schema["$defs"][schema["$ref"].split("/")[-1]], validator)
    for option in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        if validator.evolve(schema=option).is_valid(value):
            yield from used(value, option, validator)
    if isinstance(value, dict):
        for key, item in value.items():
            yield id(schema), key
            inner = schema.get("properties", {}).get(key, schema.get("additionalProperties"))
            yield from used(item, inner, validator)
    elif isinstance(value, list):
        for item in value:
            yield from used(item, schema.get("items"), validator)
    else:
        yield id(schema), value


def test_the_cases_use_every_key_and_keyword_of_the_schema(release):
    schema = json.loads((release / "case.schema.json").read_text("utf-8"))
    validator = Draft202012Validator(schema)
    unused = set(offered(schema))
    assert len(unused) > 80
    for path in (release / "cases").iterdir():
        if path.stem != "windows-1252":
            unused -= set(used(yaml.safe_load(path.read_bytes()), schema, validator))
    assert sorted(word for _, word in unused) == []


def test_the_program_uses_every_public_name(release):
    source = "".join(path.read_text("utf-8") for path in release.rglob("*.py"))
    assert set(recorded(release)["names"]) <= set(re.findall(r"claimbound\.(\w+)", source))


def test_the_commands_use_every_flag(release):
    lines = [line.split() for line in commands(release)]
    for command, flags in recorded(release)["flags"].items():
        words = {word for line in lines if line[0] == command for word in line}
        assert {command, *flags} <= words

"""The JSON Schema of a case file, for editors."""

import ast
import inspect
import sys
from itertools import pairwise
from typing import Any, get_args

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from claimbound.case.belief_models import BUILT_IN
from claimbound.case.derived_beliefs import DERIVED
from claimbound.case.keys import CAE_TYPES, Header, Node, NodeType
from claimbound.case.value_types import Strict, other_names


class _NoNulls(GenerateJsonSchema):
    """An optional key may be left out, but not left empty. Some keys have a second name."""

    def nullable_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def encode_default(self, dft: Any) -> Any:
        if isinstance(dft, Strict):  # pydantic 2.11 does not build a deferred model here
            type(dft).model_rebuild()
        return super().encode_default(dft)

    def default_schema(self, schema: Any) -> Any:
        described = super().default_schema(schema)
        return {key: value for key, value in described.items() if value is not None}

    def function_plain_schema(self, schema: Any) -> Any:
        return {}

    def model_schema(self, schema: Any) -> Any:
        described = super().model_schema(schema)
        for key, text in _docstrings(schema["cls"]).items():
            if key in described["properties"]:
                described["properties"][key]["description"] = text
        for other, key in other_names(schema["cls"]).items():
            about = {"description": f"In place of `{key}`."}
            described["properties"][other] = described["properties"][key] | about
            described["not"] = {"required": [key, other]}
        return described

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _docstrings(model: type) -> dict[str, str]:
    """Those of its fields. Pydantic could find them, but would do so at every start."""
    owners = {owner.__name__: owner for owner in model.__mro__[::-1] if issubclass(owner, Strict)}
    return {
        ast.unparse(field.target): inspect.cleandoc(ast.literal_eval(text.value))
        for name, owner in owners.items()
        for defined in ast.parse(inspect.getsource(sys.modules[owner.__module__])).body
        if isinstance(defined, ast.ClassDef) and defined.name == name
        for field, text in pairwise(defined.body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }


def case_schema() -> dict[str, Any]:
    """Generated from the models, with the short forms that their validators add."""
    beliefs = (*BUILT_IN.values(), *DERIVED.values())
    models = [(model, "validation") for model in (Header, Node, *beliefs)]
    definitions = models_json_schema(models, schema_generator=_NoNulls)[1]["$defs"]  # type: ignore[arg-type]

    def reference(name: str) -> dict[str, str]:
        return {"$ref": f"#/$defs/{name}"}

    for name, model in BUILT_IN.items():
        definition = definitions[model.__name__]
        definition["properties"]["model"] = {"const": name}
        if name != "worst-case":
            definition["required"] = ["model", *definition.get("required", ())]
    plug_in = {
        "type": "object",
        "properties": {"model": {"type": "string", "not": {"enum": list(BUILT_IN)}}},
        "required": ["model"],
    }
    node = definitions["Node"]["properties"]
    node["type"] = {"enum": [*get_args(NodeType), *CAE_TYPES]}
    node["belief"] = {"anyOf": [*(reference(m.__name__) for m in beliefs), plug_in]}
    node["combine"] = {"anyOf": [{"type": "string"}, reference("Combine")]}

    # An entry with no type adds its keys to an included node.
    del definitions["Node"]["required"]

    top = definitions.pop("Header")
    top["required"] = ["format"]
    top["properties"]["nodes"] = {"type": "object", "additionalProperties": reference("Node")}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **top,
        "title": "claimbound case",
        "description": "A GSN or CAE argument with beliefs, evidence and targets.",
        "$defs": definitions,
    }

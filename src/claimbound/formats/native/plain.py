"""A case as plain data, with nothing left to interpret."""

from typing import Any

from pydantic import BaseModel

from claimbound.case.beliefs import TrackRecord, chance
from claimbound.case.case import Case
from claimbound.case.document import plain
from claimbound.case.evidence_keys import Evidence
from claimbound.case.keys import FORMAT


def plain_document(case: Case) -> dict[str, Any]:
    """Keywords in their usual spelling, every number a number, and each log as its counts."""
    nodes = {name: _stated(node) | node.without_logs() for name, node in case.nodes.items()}
    top = {
        "title": case.title,
        "notation": case.notation,
        "mission": _stated(case.mission),
        "units": _stated(case.units),
        "metadata": plain(case.metadata),
    }
    return {"format": FORMAT, **{key: value for key, value in top.items() if value}, "nodes": nodes}


def _stated(value: Any) -> Any:
    if isinstance(value, TrackRecord):
        return chance(value)
    if isinstance(value, Evidence):
        return value.as_counts()
    if isinstance(value, BaseModel):
        return {key: _stated(inner) for key, inner in value if key in value.model_fields_set}
    return list(map(_stated, value)) if isinstance(value, tuple) else plain(value)

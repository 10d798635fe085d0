"""Checks how numbers were written, where what is right depends on the rest of the case."""

from collections.abc import Mapping
from typing import Any

from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.derived_beliefs import DerivedBelief
from claimbound.case.document import Findings, lookup
from claimbound.case.keys import Node
from claimbound.case.number_reading import is_bare
from claimbound.case.quantities import Quantity
from claimbound.case.unit_reading import SORT_NAMES, sort_of

# Five years in months. Hardly anything is proof-tested as often as every 60 hours.
_LIKELY_NOT_HOURS = 60


def check_units(
    written: Any, nodes: Mapping[str, Node], quantities: Mapping[str, Quantity], findings: Findings
) -> None:
    """`written` maps each id to its node as it was typed."""

    def typed(name: str, path: tuple[str, ...]) -> Any:
        value = lookup(written, name)
        for key in path:
            value = lookup(value, key)
        return value

    for name, quantity in quantities.items():
        node = nodes[name]
        levels: dict[tuple[str, ...], str] = {}
        if node.claim_limit is not None:
            levels["claim_limit",] = quantity.unit
        if (
            isinstance(node.belief, WorstCaseBelief | DerivedBelief)
            and "floor" in node.belief.model_fields_set
        ):
            levels["belief", "floor"] = quantity.own_unit
        for path, unit in levels.items():
            sort = sort_of(given := typed(name, path))
            if sort and (sort == "rate") != (unit == "rate"):
                holder = "belief is about" if path[0] == "belief" else "node's figure is"
                message = f"{'.'.join(path)} is {given}, which is {SORT_NAMES[sort]}, but this {holder} a {unit}."
                findings.error("mixed-units", name, path, message)
        for key in ("interval", "overhaul") if node.proof_test else ():
            hours = getattr(node.proof_test, key)
            if hours and hours <= _LIKELY_NOT_HOURS and is_bare(typed(name, ("proof_test", key))):
                message = (
                    f"proof_test.{key} is {hours:g} with no unit, so it is read as hours. Write"
                    f" `{hours:g} years` or `{hours:g} months` if that is meant, or else `{hours:g} h`."
                )
                findings.warning("missing-unit", name, ["proof_test", key], message)

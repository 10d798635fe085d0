"""Makes a changed copy of a case."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from claimbound.analysis.paths import Address, is_in_years, resolve
from claimbound.case.belief_models import BUILT_IN, normal_name
from claimbound.case.case import Case, build_case
from claimbound.case.derived_beliefs import DERIVED
from claimbound.case.document import (
    Key,
    Place,
    PlacedDict,
    PlacedList,
    as_text,
    find_key,
    keyword,
    lookup,
)
from claimbound.case.keys import ID_LISTS, NUMBER_KEYS
from claimbound.case.number_reading import RELATIVE_ADVICE
from claimbound.case.unit_reading import in_years
from claimbound.case.value_types import OTHER_NAMES
from claimbound.diagnostics import refusal
from claimbound.formats.common.blanks import blank, is_blank

_SIGNED = re.compile(r"\s*[-+−–]\s*[.,]?\d")
# Beneath the keys that hold numbers, these hold words, which may start with a sign.
_WORDS = ("log", "sheet", "columns", "outcomes", "ignore", "assuming", "no_worse_than")
_CHOOSE_A_MODEL = tuple(f".belief.{key}" for key in ("model", *DERIVED))
_KEPT_WITH_COUNTS = ("assuming", "excused")
_HAVE_YEARS = ("mission", "evidence", "expect", "columns")


def change(case: Case, changes: Mapping[str, Any]) -> Case:
    """The case with each PATH set to its value, checked like any other.

    >>> change(case, {"Sn1.evidence.demands": 10_000, "A1.defeated": True})  # doctest: +SKIP
    """
    if not changes:
        return case
    places = getattr(changes, "places", {})
    new_models = {
        path.rsplit(".", 2)[0] for path in changes if keyword(path).endswith(_CHOOSE_A_MODEL)
    }
    edits: dict[Address, tuple[Any, Place]] = {}
    blanks = []
    for path, value in changes.items():
        place = places.get(path, Place(f"setting {path}"))
        new_model = any(path.startswith(f"{node}.") for node in new_models)
        address = resolve(case, path, place, new_model=new_model)
        if address in edits:
            raise refusal(
                "repeated-key", f"{address} is set twice.", file=place.file, line=place.line
            )
        if address.keys[0] in (*NUMBER_KEYS, "mission"):
            _refuse_signs(address, value, place)
        elif is_blank(value) and address.keys[0] in ("text", "subsystem", *ID_LISTS):
            blanks.append(blank(str(address.keys[0]), place, address.node))
        edits[address] = (in_years(value) if is_in_years(path, address) else value, place)
    if blanks:
        source = replace(case.source, diagnostics=(*case.source.diagnostics, *blanks))
        case = replace(case, source=source)
    return edited(case, edits)


def _refuse_signs(address: Address, value: Any, place: Place) -> None:
    """Whoever writes +1 means one more. Read as 1, it could take failures away."""
    if any(key in _WORDS for key in address.keys):
        return
    if isinstance(value, Mapping | list | tuple):
        for key, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            _refuse_signs(Address(address.node, (*address.keys, keyword(key))), inner, place)
    elif _SIGNED.match(text := as_text(value) or ""):
        # A negative number is also out of range, and keeps that code.
        code = "relative-change" if "+" in text.strip()[0] else "number-range"
        if code == "number-range" and address.keys[-1] == "confidence":
            code = "confidence-range"
        message = f"{address} is {text:.60}, but takes no sign. {RELATIVE_ADVICE}"
        raise refusal(code, message, node=address.node, file=place.file, line=place.line)


def is_fixed(case: Case, address: Address) -> bool:
    is_mission = address.node is None and address.keys in (("mission",), ("mission", "hours"))
    return is_mission and case.source.fixes_mission


def edited(case: Case, edits: Mapping[Address, tuple[Any, Place]]) -> Case:
    document: Any = case.source.document
    # Whole mappings go first, so that they cannot overwrite a change to one of their keys.
    for address in sorted(edits, key=lambda address: len(address.keys)):
        value, place = edits[address]
        if is_fixed(case, address):
            message = "the fault tree's numbers were worked out from the mission's hours. Change those in the file."
            raise refusal("unknown-path", message, file=place.file, line=place.line)
        keys = address.keys if address.node is None else ("nodes", address.node, *address.keys)
        evidence = case.nodes[address.node].evidence if address.node else None
        if evidence and evidence.tally and address.keys[-1] in ("demands", "hours", "failures"):
            written = lookup(lookup(lookup(document, "nodes"), address.node or ""), "evidence")
            if address.keys[:-1] == ("evidence",) and lookup(
                written, "log"
            ):  # the counts now stand alone
                counts = evidence.as_counts() | {
                    key: value
                    for key, value in written.items()
                    if keyword(key) in _KEPT_WITH_COUNTS
                }
                document = with_value(document, keys[:-1], counts, place)
        document = with_value(document, keys, value, place)
        # `unknown` allows for any common cause, so a beta factor has nothing left to add.
        if address.keys == ("combine", "dependence") and keyword(value) == "unknown":
            combine = lookup(lookup(lookup(document, "nodes"), address.node or ""), "combine")
            if Address(address.node, ("combine", "beta")) not in edits:
                combine.pop(find_key(combine, "beta"), None)
    changes = {
        **case.source.changes,
        **{str(address): value for address, (value, _) in edits.items()},
    }
    return build_case(replace(case.source, document=document, changes=changes))


def with_value(data: Any, keys: Sequence[Key], value: Any, place: Place, parent: Key = "") -> Any:
    """A copy of `data` with one value replaced. What is not on the way to it is shared."""
    if not keys:
        return value
    key, rest = keys[0], keys[1:]
    copy: Any
    if isinstance(key, int):
        copy = PlacedList(data if isinstance(data, list) else [data])
        if key >= len(copy):
            raise refusal(
                "unknown-path",
                "another change removes that item.",
                file=place.file,
                line=place.line,
            )
        inner, is_new = copy[key], False
    else:
        if parent == "combine" and as_text(data) is not None:
            data = {"rule": data}
        copy = PlacedDict(data if isinstance(data, Mapping) else None)
        model = normal_name(as_text(lookup(copy, "model")) or "")
        if key == "rate" or (key == "hours" and (parent in _HAVE_YEARS or model in BUILT_IN)):
            copy.pop(find_key(copy, OTHER_NAMES[key]), None)
        written = find_key(copy, key)
        key, is_new = (key, True) if written is None else (written, False)
        inner = copy.get(key)
    copy[key] = with_value(inner, rest, value, place, keys[0])
    if is_new or not rest:
        copy.places[key] = place
    return copy

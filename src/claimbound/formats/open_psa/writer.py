"""Writes a node as an Open-PSA fault tree.

The receiving tool takes all basic events as independent. So only gates at which we do the same
keep their structure, and any other becomes one basic event that holds its bound.
"""

import re
from collections.abc import Callable
from xml.etree import ElementTree

from claimbound.diagnostics import Diagnostic, one_line, refusal
from claimbound.formats.common.xml_tree import add, written
from claimbound.formats.open_psa.structure import FaultTree
from claimbound.propagation.parts import Gate, InContext, Part
from claimbound.propagation.results import Result

# An `or` gate gives 1 − Π(1 − p) where we give Σp. Past this sum the two differ by over 0.5%.
_RARE = 0.01


def to_open_psa(
    result: Result, name: str, caveats: Callable[[str], list[str]]
) -> tuple[bytes, list[Diagnostic]]:
    case = result.case
    if result[name].unit == "rate" and result[name].mission_failure is None:
        message = "a fault tree holds probabilities, so a rate needs `mission: {hours: …}`."
        raise refusal("missing-mission", message, node=name, file=case.source.file)
    tree = FaultTree(result, name)
    root = ElementTree.Element("opsa-mef")
    gates, data = add(root, "define-fault-tree", name="claimbound"), add(root, "model-data")
    names = _Names()

    def define(
        parent: ElementTree.Element, tag: str, part: Part, suffix: str = ""
    ) -> ElementTree.Element:
        element = add(parent, tag, name=names.of(part, suffix))
        text = one_line(f"Failure of {part.name}: {case.nodes[part.name].text}").rstrip(":")
        add(element, "label", text + "".join(f" ({label})" for label in caveats(part.name)))
        attributes = add(element, "attributes")
        add(
            attributes,
            "attribute",
            name=f"bound-on-{tree.measure.replace('_', '-')}",
            value=repr(tree.bound(part)),
        )
        return element

    def refer(parent: ElementTree.Element, part: Part) -> None:
        add(parent, "gate" if part in tree.opened else "basic-event", name=names.of(part))

    if tree.top not in tree.opened:  # a tree needs a gate at its top
        refer(define(gates, "define-gate", tree.top, "top"), tree.top)
    warnings = []
    for part in tree.members:
        if part not in tree.opened:
            add(define(data, "define-basic-event", part), "float", value=repr(tree.bound(part)))
            continue
        formula = define(gates, "define-gate", part)
        failing = part.failing if isinstance(part, Gate) else 1
        if len(part.children) > 1:
            tag = "or" if failing == 1 else "and" if failing == len(part.children) else "atleast"
            formula = add(formula, tag, **({"min": str(failing)} if tag == "atleast" else {}))
        for child in part.children:
            refer(formula, child)
        adds = isinstance(part, InContext) or (
            isinstance(part, Gate) and (part.dependence == "unknown" or bool(part.doubted))
        )
        if adds and len(part.children) > 1 and tree.bound(part) > _RARE:
            message = (
                "its inputs are not rare, so an exact solver will give less than its bound."
                " Use the rare-event approximation."
            )
            warnings.append(Diagnostic("not-represented", message, "warning", part.name))
    return written(root), warnings


class _Names:
    """Names that the format allows, distinct even where letter case is ignored."""

    def __init__(self) -> None:
        self._names: dict[tuple[Part, str], str] = {}
        self._taken = {"claimbound"}

    def of(self, part: Part, suffix: str = "") -> str:
        if (part, suffix) not in self._names:
            stem = "-".join(re.findall(r"[A-Za-z0-9_]+", f"{part.name} {suffix}"))
            name = stem = stem if stem[:1].isalpha() else f"N{stem}"
            number = 1
            while name.lower() in self._taken:
                number += 1
                name = f"{stem}-{number}"
            self._taken.add(name.lower())
            self._names[part, suffix] = name
        return self._names[part, suffix]

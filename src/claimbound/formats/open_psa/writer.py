"""Writes a node as an Open-PSA fault tree.

The receiving tool takes all basic events as independent. So only gates at which we do the same
keep their structure, and any other becomes one basic event that holds its bound.
"""

import re
from collections.abc import Callable
from xml.etree import ElementTree

from claimbound.case.doubts import is_objection
from claimbound.diagnostics import Diagnostic, one_line, refusal
from claimbound.formats.common.xml_tree import add, written
from claimbound.formats.open_psa.solving import solved
from claimbound.formats.open_psa.structure import FaultTree, failures_needed
from claimbound.propagation.parts import Event, Part
from claimbound.propagation.results import Result

# An `or` gate gives 1 − Π(1 − p) where we give Σp. These are shares of the bound so lost.
_UNSEEN = 1e-4
_NOTABLE = 5e-3


def to_open_psa(
    result: Result, name: str, caveats: Callable[[str], list[str]]
) -> tuple[bytes, list[Diagnostic]]:
    _check_has_probabilities(result, name)
    tree = FaultTree(result, name)
    root = ElementTree.Element("opsa-mef")
    gates, data = add(root, "define-fault-tree", name="claimbound"), add(root, "model-data")
    names = _Names()

    def define(
        parent: ElementTree.Element, tag: str, part: Part, suffix: str = ""
    ) -> ElementTree.Element:
        element = add(parent, tag, name=names.of(part, suffix))
        add(element, "label", _label(result, part, caveats(part.name)))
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

    margin, warnings = _margin(tree)
    if margin:
        formula = add(define(gates, "define-gate", tree.top, "top"), "or")
        refer(formula, tree.top)
        add(formula, "basic-event", name=names.of(tree.top, "margin"))
        event = add(data, "define-basic-event", name=names.of(tree.top, "margin"))
        add(event, "label", "Not a failure: it brings an exact solution up to the bound")
        add(event, "float", value=repr(margin))
    elif tree.top not in tree.opened:  # a tree needs a gate at its top
        refer(define(gates, "define-gate", tree.top, "top"), tree.top)
    for part in tree.members:
        if part not in tree.opened:
            add(define(data, "define-basic-event", part), "float", value=repr(tree.bound(part)))
            continue
        formula, failing = define(gates, "define-gate", part), failures_needed(part)
        if len(part.children) > 1:
            tag = "or" if failing == 1 else "and" if failing == len(part.children) else "atleast"
            formula = add(formula, tag, **({"min": str(failing)} if tag == "atleast" else {}))
        for child in part.children:
            refer(formula, child)
    return written(root), warnings


def _check_has_probabilities(result: Result, name: str) -> None:
    file = result.case.source.file
    if result.case.is_plain:
        message = (
            "a fault tree holds chances of failure, and this case has only confidences in its"
            " claims. Write it as .gsn.yaml or .sacm.xml instead."
        )
        raise refusal("not-represented", message, node=name, file=file)
    if result[name].unit == "rate" and result[name].mission_failure is None:
        message = "a fault tree holds probabilities, so a rate needs `mission: {hours: …}`."
        raise refusal("missing-mission", message, node=name, file=file)


def _label(result: Result, part: Part, caveats: list[str]) -> str:
    node, subject = result.case.nodes[part.name], f"Failure of {part.name}"
    if isinstance(part, Event) and part.is_doubt and is_objection(node):
        subject = f"The objection {part.name} is right"
    elif isinstance(part, Event) and part.is_doubt and node.type != "assumption":
        subject, caveats = f"Doubt in {part.name}", []  # they are about its bound
    elif part.caveat and part.caveat.tested:
        subject += f" as used outside {', '.join(part.caveat.tested)}"
    text = one_line(f"{subject}: {node.text}").rstrip(":")
    return text + "".join(f" ({one_line(caveat)})" for caveat in caveats)


def _margin(tree: FaultTree) -> tuple[float, list[Diagnostic]]:
    """The chance of one more event, in series with the top, that makes up what a solver would lose."""
    bound, theirs, margin = tree.bound(tree.top), solved(tree), 0.0
    if theirs is None:
        message = (
            "it is too large to check, and an exact solver may give less than its bound."
            " Use the rare-event approximation."
        )
    else:
        if theirs < bound * (1 - _UNSEEN):
            margin = (bound - theirs) / (1 - theirs)
        if theirs >= bound * (1 - _NOTABLE):
            return margin, []
        message = (
            "an exact solver would give less than its bound, so a `margin` event at the top makes"
            " up the difference. The solver's figures for the gates beneath may be too low."
        )
    return margin, [Diagnostic("not-represented", message, "warning", tree.top.name)]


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

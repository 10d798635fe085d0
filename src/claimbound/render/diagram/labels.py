"""What is written on each node."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from claimbound.case.keys import CONTEXTUAL
from claimbound.diagnostics import printable
from claimbound.propagation.results import NodeResult, Result
from claimbound.render.wording import phrases

# A member is a node within a module's box.
Style = Literal[
    "id", "text", "member-id", "member", "input", "figure", "note", "met", "not-met", "qualified"
]
BOLD: tuple[Style, ...] = ("id", "member-id", "figure", "met", "not-met", "qualified")
VERDICTS: tuple[Style, ...] = ("met", "not-met", "qualified")
STATEMENTS: tuple[Style, ...] = ("text", "member")
_MOST_IN_FULL = 3


class Item(NamedTuple):
    text: str
    style: Style


def label(result: Result, name: str, *, most_text: int | None = None) -> list[Item]:
    case = result.case
    node, found = case.nodes[name], result[name]
    text = node.text.strip()
    if most_text is not None and len(text) > most_text:
        text = text[:most_text].rstrip() + "…"
    items = [Item(name, "id"), *([Item(text, "text")] if text else [])]
    items += [Item(said, "input") for said in phrases.inputs(case, name)]
    items += [Item(said, "note") for said in phrases.standing(case, name)]
    uses = len(case.structure.parents[name])
    if uses > 1 and node.type in CONTEXTUAL:
        items.append(Item(f"the same in {uses:,} places", "input"))
    items += [Item(figure, "figure") for figure in phrases.figures(node, found, case.units)]
    if found.challenged and name in case.quantities and not found.targets:
        items.append(Item("challenged", "note"))
    items += [Item(caveat, "note") for caveat in phrases.caveats(found)]
    items += [
        Item(f"target {phrases.target(node, c.measure, case.units)}", "input")
        for c in found.targets
    ]
    if found.verdict == "not-met":
        items.append(Item("✗ NOT MET" + ", challenged" * found.challenged, "not-met"))
    elif found.verdict == "met" and (why := _qualification(found)):
        items.append(Item(f"! within target: {why}", "qualified"))
    elif found.verdict == "met":
        items.append(Item("✓ MET", "met"))
    return [Item(printable(text), style) for text, style in items]


def brief_label(result: Result, name: str, full: Sequence[Item]) -> list[Item] | None:
    """For context with so many uses that its statement would crowd out the argument."""
    case = result.case
    if (
        len(case.structure.parents[name]) <= _MOST_IN_FULL
        or case.nodes[name].type not in CONTEXTUAL
    ):
        return None
    # The first is its confidence, if it has one, and the last says that it is repeated.
    inputs = [item for item in full if item.style == "input"]
    return [item for item in full if item.style != "text" and item not in inputs[1:-1]]


def _qualification(found: NodeResult) -> str:
    """The strongest reason not to take a target as simply met."""
    if found.challenged:
        return "CHALLENGED"
    return found.rests_on[-1].upper() if found.rests_on else "PREDATES TESTS" * bool(found.predates)

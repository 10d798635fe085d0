"""The argument as a tree of plain text, with its bounds."""

from collections.abc import Iterator

from claimbound.diagnostics import one_line, printable
from claimbound.propagation.results import Result
from claimbound.render.documents.terminal import as_text, terminal_width
from claimbound.render.wording import phrases
from claimbound.render.wording.registers import summary

# Past this depth the tree stops indenting, or a deep argument would be mostly spaces.
_MAX_INDENT = 24


def evaluation(result: Result, node: str | None = None) -> str:
    """The tree, and then the claim, so that the claim is what stays on the screen."""
    case = result.case
    top = case.known(node)
    tops = [top] if node else list(dict.fromkeys([top, *case.structure.roots]))
    title = [one_line(case.title), ""] if case.title else []
    tree = printable("\n".join([*title, *_tree(result, tops)]))
    return f"{tree}\n\n{as_text(summary(result, top))}"


def _tree(result: Result, tops: list[str]) -> Iterator[str]:
    case, width = result.case, terminal_width()
    challengers: dict[str, list[str]] = {}
    for challenge in case.structure.challenges:
        challengers.setdefault(challenge.target, []).append(challenge.source)
    shown: set[str] = set()
    pending = [(name, "", "", "") for name in reversed(tops)]
    while pending:
        name, lead, indent, relation = pending.pop()
        node, label = case.nodes[name], f"{relation}{one_line(name)}"
        if name in shown:
            yield f"{lead}{label} (the same node as above)"
            continue
        shown.add(name)
        marks = " [defeated]" * node.defeated + " [undeveloped]" * node.undeveloped
        room = max(width - len(lead + label + marks) - 2, 20)
        yield f"{lead}{label}{marks}  {phrases.shortened(node.text, room)}".rstrip()

        supports = case.structure.supports[name]
        below = [(other, "") for other in case.structure.linked_from(name)[len(supports) :]]
        if node.combine and node.combine.assuming in shown:  # the rule's own line names it
            below = [
                one
                for one in below
                if one[0] != node.combine.assuming or one[0] in node.in_context_of
            ]
        below += [(other, "challenged by ") for other in challengers.get(name, ())]
        below += [(other, "") for other in supports]
        for detail in _details(result, name):
            yield f"{indent}{'│' if below else ' '}   {detail}"
        grows = len(indent) < 3 * _MAX_INDENT
        for position, (other, how) in enumerate(reversed(below)):
            branch, trunk = ("├─ ", "│  ") if position else ("└─ ", "   ")
            pending.append((other, indent + branch, indent + trunk * grows, how))


def _details(result: Result, name: str) -> Iterator[str]:
    case = result.case
    if said := phrases.inputs(case, name) + phrases.standing(case, name):
        yield one_line("; ".join(said))
    if name in case.quantities:
        node, found = case.nodes[name], result[name]
        note = f" ({'; '.join(caveats)})" if (caveats := phrases.caveats(found)) else ""
        yield f"=> {', '.join(phrases.figures(node, found, case.units))}{note}"
        if found.targets:
            wanted = ", ".join(
                phrases.target(node, check.measure, case.units) for check in found.targets
            )
            yield f"target {wanted}: {phrases.verdict(found)}"

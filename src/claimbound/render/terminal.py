"""Writes content, and the argument as a tree, as plain text."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator

from claimbound.diagnostics import printable
from claimbound.propagation.results import Result
from claimbound.render import phrases
from claimbound.render.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.phrases import one_line
from claimbound.render.registers import summary

# Past this depth the tree stops indenting, or a deep argument would be mostly spaces.
_MAX_INDENT = 24


def _width() -> int:
    return min(
        max(shutil.get_terminal_size((100, 24)).columns if sys.stdout.isatty() else 100, 60), 120
    )


def as_text(blocks: Iterable[Block]) -> str:
    width, lines = _width(), []
    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", *_wrapped(block.text, width)]
            lines.append(("=" if block.level == 1 else "-") * min(len(one_line(block.text)), width))
        elif isinstance(block, Paragraph):
            lines += _wrapped(block.text, width)
        elif isinstance(block, Bullets):
            lines += [
                line for item in block.items for line in _wrapped(item, width, "  - ", "    ")
            ]
        elif isinstance(block, Table):
            lines += ["", *_table(block, width), ""]
    kept = [line for index, line in enumerate(lines) if line or (index and lines[index - 1])]
    return printable("\n".join(kept).rstrip())


def _wrapped(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    return textwrap.wrap(
        one_line(text),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _table(table: Table, width: int) -> Iterator[str]:
    rows = [[one_line(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # Wrap the widest column until the table fits, but never so far that numbers would break.
    while sum(widths) + 2 * len(widths) > width and max(widths) > 22:
        widths[widths.index(max(widths))] -= 1
    for index, row in enumerate(rows):
        cells = [[c] if len(c) <= w else _wrapped(c, w) for c, w in zip(row, widths, strict=True)]
        for depth in range(max(map(len, cells))):
            parts = (
                (cell[depth] if depth < len(cell) else "").ljust(size)
                for cell, size in zip(cells, widths, strict=True)
            )
            yield ("  " + "  ".join(parts)).rstrip()
        if index == 0:
            yield "  " + "  ".join("-" * size for size in widths)


def evaluation(result: Result, node: str | None = None) -> str:
    """The tree, and then the claim, so that the claim is what stays on the screen."""
    case = result.case
    top = case.known(node)
    tops = [top] if node else list(dict.fromkeys([top, *case.structure.roots]))
    title = [one_line(case.title), ""] if case.title else []
    tree = printable("\n".join([*title, *_tree(result, tops)]))
    return f"{tree}\n\n{as_text(summary(result, top))}"


def _tree(result: Result, tops: list[str]) -> Iterator[str]:
    case, width = result.case, _width()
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
        note = f" ({phrases.CHOSEN_PRIOR})" if found.chosen_prior else ""
        yield f"=> {', '.join(phrases.figures(node, found))}{note}"
        if found.targets:
            wanted = ", ".join(phrases.target(node, check.measure) for check in found.targets)
            yield f"target {wanted}: {phrases.verdict(found)}"

"""The argument in Graphviz's own language, with its nearest stock shapes."""

from collections import Counter

import graphviz
from graphviz.quoting import attr_list

from claimbound.diagnostics import one_line, printable
from claimbound.render.diagram import svg
from claimbound.render.diagram.boxes import Shape
from claimbound.render.diagram.layout import IN_ORDER
from claimbound.render.diagram.paper import MARGIN, Paper
from claimbound.render.diagram.scene import Scene
from claimbound.render.diagram.views import View
from claimbound.render.documents.fonts import FAMILY

_STOCK: dict[Shape, str] = {"rectangle": "box", "stadium": "box", "rounded": "box"}
# For the links to context that is used all over, which would otherwise hide the argument.
_FAINT = "#c5cbd3"
_ARROWS = {"support": "normal", "context": "empty", "challenge": "vee"}


def to_dot(scene: Scene, view: View, paper: Paper | None = None) -> str:
    dot = graphviz.Digraph(
        graph_attr={
            "label": _label([one_line(scene.result.case.title)[:500]]),
            "labelloc": "t",
            **IN_ORDER,
            "fontname": FAMILY,
        },
        node_attr={"fontname": FAMILY, "fontsize": "10"},
    )
    if paper:
        inches = (f"{(side - 2 * MARGIN) / 72:.2f}" for side in (paper.width, paper.height))
        dot.graph_attr["size"] = ",".join(inches)
    names = {name: _name(name, number) for number, name in enumerate(view.nodes)}
    elements = {name: scene.element(name, view.continued.get(name, "")) for name in names}
    for name, element in elements.items():
        shape = element.box.shape
        lines = [line.text for line in element.box.lines]
        lines += [f"({element.footer})"] * bool(element.footer)
        lines += ["◇ undeveloped"] * element.undeveloped + ["✗ defeated"] * element.defeated
        style = (
            "filled"
            + ",rounded" * (shape in ("stadium", "rounded"))
            + ",dashed" * element.kind.startswith("counter")
        )
        attributes = {
            "shape": "tab" if element.kind == "module" else _STOCK.get(shape, shape),
            "style": style,
            "fillcolor": svg.FILLS.get(element.kind, svg.PLAIN_FILL),
            "xlabel": svg.MARKS.get(element.kind),
        }
        dot.body.append(f"\t{names[name]}{attr_list(_label(lines), kwargs=attributes)}\n")
    uses = Counter(link.lower for link in view.links)
    # Context comes before support, unless it asks for the right.
    for link in sorted(
        view.links, key=lambda k: k.kind == "context" and elements[k.lower].hints.side > 0
    ):
        drop = elements[link.lower].hints.drop
        attributes = {
            # Shared context would otherwise drag its nodes down, out of line with their siblings.
            "weight": "0" if link.kind == "context" and uses[link.lower] > 1 else None,
            "color": _FAINT if link.kind == "context" and elements[link.lower].brief else None,
            "minlen": str(1 + drop) if drop else None,
            "arrowhead": _ARROWS[link.kind],
            "arrowtail": _ARROWS[link.kind],
            "dir": "back" if link.kind == "challenge" or scene.notation == "cae" else None,
            "style": "dashed" if link.kind == "challenge" else None,
            "penwidth": "3" if (link.upper, link.lower) in scene.dominant else None,
        }
        notes = [f"its link to {link.far_end}"] * bool(link.far_end) + [
            "✗ defeated"
        ] * link.defeated
        # Written directly, because `edge` would read a colon in an id as a port.
        label = _label(notes) if notes else None
        dot.body.append(
            f"\t{names[link.upper]} -> {names[link.lower]}{attr_list(label, kwargs=attributes)}\n"
        )
    return str(dot.source)


def _name(name: str, number: int) -> str:
    """The id itself, where DOT can carry it unchanged."""
    safe = printable(name) == name and len(name) < 500 and not set(name) & set('\\"\n&')
    return f'"{name}"' if safe else f'"&{number}"'


def _label(lines: list[str]) -> str:
    """Graphviz expands backslash escapes and entities even in a plain label."""
    escaped = (
        printable(line).replace("\\", "\\\\").replace("&", "&amp;").replace('"', "&quot;")
        for line in lines
    )
    return str(graphviz.nohtml("\\n".join(escaped)))

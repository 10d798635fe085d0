"""The architecture view: a box for each module, and arrows for the links between them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from claimbound.case.case import Case
from claimbound.case.keys import CONTEXTUAL
from claimbound.case.structure import closure
from claimbound.diagnostics import printable, refusal
from claimbound.formats.gsn2x.hints import module_metadata
from claimbound.propagation.results import Result
from claimbound.render.diagram.boxes import fit
from claimbound.render.diagram.hints import hints_in
from claimbound.render.diagram.labels import Item, label
from claimbound.render.diagram.layout import Element
from claimbound.render.diagram.scene import Scene, footer_width
from claimbound.render.diagram.views import Link, View, in_order, tops_of
from claimbound.render.wording import phrases, registers
from claimbound.render.wording.rounding import counted

_NO_MODULE = "(no module)"
_NOT_MET = "✗ NOT MET"
_MOST_TEXT = 160
_MOST_NAMES = 5
_LEAST_WIDTH = 170.0


@dataclass(frozen=True)
class Architecture(Scene):
    """A scene whose names are those of modules."""

    labels: Mapping[str, tuple[Item, ...]] = field(default_factory=dict)

    heading = "The modules"
    has_overview = False
    dominant = frozenset[tuple[str, str]]()

    def element(self, name: str, continued: str = "") -> Element:
        hints = hints_in(module_metadata(self.result.case, name))
        width = max(footer_width(continued), 0 if hints.wrap or self.wrap else _LEAST_WIDTH)
        box = fit(self.labels[name], "rectangle", width, hints.wrap or self.wrap)
        return Element(name, "module", box, continued, hints=hints)

    def url(self, name: str) -> None:
        return None


def architecture(scene: Scene, view: View) -> tuple[Architecture, View]:
    """Of the nodes in the view."""
    result, case = scene.result, scene.result.case
    if not any(case.nodes[name].module.strip() for name in view.nodes):
        message = (
            "there are no modules to draw. Give nodes a `module` key, or read several gsn2x modules"
            " or LTAC packages. Without --modules, the argument itself is drawn."
        )
        raise refusal("no-modules", message, file=case.source.file)
    owners = _owners(case, view)
    members: dict[str, list[str]] = {}
    for name in view.nodes:
        members.setdefault(owners[name], []).append(name)
    crossing = [link for link in view.links if owners[link.upper] != owners[link.lower]]
    entries = {*view.tops, *(link.lower for link in crossing)}
    # The full diagram shows by its shape that a goal has no support. A box must say so.
    trusted = {row[0] for row in registers.taken_on_trust(case, owners).rows}
    caveats = {name: _caveats(result, name, name in trusted) for name in owners}
    labels = {
        module: tuple(
            Item(printable(text), style)
            for text, style in _label(result, module, names, entries, caveats)
        )
        for module, names in members.items()
    }
    below = _links_between(crossing, owners, members)
    links = [link for some in below.values() for link in some]
    return (
        Architecture(result, scene.notation, scene.top, wrap=scene.wrap, labels=labels),
        in_order(
            View(tuple(tops_of(owners[view.tops[0]], below)), tuple(links)),
            lambda module: hints_in(module_metadata(case, module)),
        ),
    )


def _owners(case: Case, view: View) -> dict[str, str]:
    """A node that names no module counts with the one that it hangs from, if there is just one."""
    stated = {name: case.nodes[name].module.strip() for name in view.nodes}
    unnamed_below: dict[str, list[str]] = {name: [] for name in stated}
    for link in view.links:
        if not stated[link.lower]:
            unnamed_below[link.upper].append(link.lower)
    starts: dict[str, list[str]] = {}
    for name, module in stated.items():
        if module or name in view.tops:
            starts.setdefault(module or _NO_MODULE, []).append(name)
    owners: dict[str, str] = {}
    for module, names in starts.items():
        for name in closure(names, unnamed_below.__getitem__):
            owners[name] = _NO_MODULE if name in owners else module
    return owners


def _links_between(
    crossing: Sequence[Link], owners: Mapping[str, str], members: Mapping[str, Sequence[str]]
) -> dict[str, list[Link]]:
    """One arrow for many links shows the worst: any support defeated, or any challenge standing."""
    merged: dict[Link, list[bool]] = {}
    for link in crossing:
        arrow = Link(owners[link.upper], owners[link.lower], link.kind)
        merged.setdefault(arrow, []).append(link.defeated)
    below: dict[str, list[Link]] = {module: [] for module in members}
    for arrow, defeats in merged.items():
        defeated = all(defeats) if arrow.kind == "challenge" else any(defeats)
        below[arrow.upper].append(Link(arrow.upper, arrow.lower, arrow.kind, defeated))
    return below


def _label(
    result: Result,
    module: str,
    names: Sequence[str],
    entries: set[str],
    caveats: Mapping[str, list[str]],
) -> Iterator[Item]:
    """Each node by which the module is entered says all that it says in the full diagram."""
    nodes = result.case.nodes
    tops = [name for name in names if name in entries and nodes[name].type not in CONTEXTUAL]
    yield Item(phrases.shortened(module, _MOST_TEXT), "id")
    yield Item(counted(len(names), "node"), "text")
    for name in tops:
        _, *items = label(result, name, most_text=_MOST_TEXT)
        yield Item(name, "member-id")
        yield from (Item(text, "member" if style == "text" else style) for text, style in items)
        said = {text for text, style in items if style == "note"}
        said.update((_NOT_MET, "challenged") if result[name].targets else ())  # in its verdict
        yield from (Item(why, "note") for why in caveats[name] if why not in said)
    within: dict[str, list[str]] = {}
    for name in (name for name in names if name not in tops):
        for why in caveats[name]:
            within.setdefault(why, []).append(name)
    if within:
        yield Item("Within it", "member-id")
    for why, holders in within.items():
        yield Item(f"{why}: {phrases.listed(holders, _MOST_NAMES)}", "note")


def _caveats(result: Result, name: str, is_trusted: bool) -> list[str]:
    case, found = result.case, result[name]
    node = case.nodes[name]
    marks = {
        _NOT_MET: found.verdict == "not-met",
        "✗ defeated": node.defeated,
        "✗ a defeated link": bool(node.defeated_links),
        "challenged": found.challenged,
        "◇ undeveloped": node.undeveloped,
        "taken on trust": is_trusted and not node.undeveloped,
    }
    shown = [mark for mark, applies in marks.items() if applies]
    return list(dict.fromkeys([*shown, *phrases.caveats(found), *phrases.standing(case, name)]))

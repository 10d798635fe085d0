"""Chooses what a large report works through and draws, and tabulates the rest."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from claimbound.analysis.sensitivities import Sensitivity
from claimbound.case.case import Case
from claimbound.propagation.dominance import drivers
from claimbound.propagation.results import Result
from claimbound.render.diagram.views import Link, View
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.log_working import log_working

# A case with no more figures than this has all its working.
MOST_IN_FULL = 30
MOST_RANKED = 20
# For each reason that a node may be chosen.
_FEW = 2
_MOST_LINKS_DRAWN = 6


def driving(result: Result, view: View, ranking: Sensitivity) -> list[str]:
    """The dominant path, what has most to gain or to lose, and missed targets."""
    case, shown = result.case, set(view.nodes)

    def few(names: Sequence[str]) -> list[str]:
        return [name for name in dict.fromkeys(names) if name in shown and name in result.steps][
            :_FEW
        ]

    path = [name for name, _ in drivers(result, ranking.node)]
    counted_in = {one: name for name, own in case.quantities.items() for one in own.evidence}
    gains = {item.node: e.ratio for item in ranking.items if (e := item.effects.get("perfect"))}
    to_gain = sorted(gains, key=lambda name: (round(gains[name], 9), name))
    to_lose = [item.node for item in ranking.items]
    chosen = [
        *few(path),
        *few(path[::-1]),
        *few([counted_in.get(name, name) for name in to_gain]),
        *few([counted_in.get(name, name) for name in to_lose]),
        *few([name for name in result.targeted if result[name].verdict == "not-met"]),
    ]
    return list(dict.fromkeys(chosen))


def view_of(whole: View, chosen: Collection[str]) -> View:
    """One way down to each of these, with the other links of each node on it, if they are few."""
    way_in: dict[str, Link] = {}
    for link in whole.links:  # they run from the top down
        if link.lower not in whole.tops:
            way_in.setdefault(link.lower, link)
    opened = {whole.tops[0]}
    for name in chosen:
        while name not in opened:
            opened.add(name)
            name = way_in[name].upper if name in way_in else name
    beneath = Counter(link.upper for link in whole.links)
    links = tuple(
        link
        for link in whole.links
        if link.upper in opened
        and (link.lower in opened or beneath[link.upper] <= _MOST_LINKS_DRAWN)
    )
    view = View(tuple(top for top in whole.tops if top in opened), links)
    left = beneath - Counter(link.upper for link in links)
    notes = {name: f"{left[name]:,} more in the tables" for name in view.nodes if left[name]}
    return replace(view, continued=notes)


def other_figures(
    result: Result, view: View, names: Sequence[str], anchors: Mapping[str, str]
) -> Iterator[Block]:
    case, rows = result.case, []
    for name in names:
        node, found = case.nodes[name], result[name]
        stated = phrases.inputs(case, name) + ["defeated"] * node.defeated
        figures = phrases.figures(node, found, case.units) + phrases.caveats(found)
        figures += [phrases.verdict(found)] if found.targets else ["challenged"] * found.challenged
        rows.append((name, node.text, "; ".join(stated), "\n".join(figures)))
    urls = [case.nodes[name].url for name in names]
    header = ("Id", "Statement", "Stated", "Bounds")
    table = Table(header, rows, [anchors[name] for name in names], urls if any(urls) else ())
    yield Heading("The other figures")
    yield Paragraph(
        "Their tests are under “Evidence”. The command claimbound explain works through any of them."
    )
    yield with_places(table, view)


def undrawn(case: Case, view: View, driving: Collection[str]) -> Iterator[Block]:
    """The marks and links that no register gives, and that only the full diagrams would show."""
    drawn = set(view_of(view, driving).links)
    cut_off = {link.lower for link in view.links if link not in drawn and link.lower in driving}
    rows = []
    for name in view.nodes:
        node = case.nodes[name]
        marks = ["defeated"] * node.defeated + ["undeveloped"] * node.undeveloped
        marks += [f"its link to {far_end} is defeated" for far_end in node.defeated_links]
        marks += phrases.standing(case, name)
        if marks or name in cut_off:
            stated = [] if name in case.quantities else phrases.inputs(case, name)
            rows.append((name, "; ".join([node.type, *marks, *stated])))
    if rows:
        yield Heading("Defeats, gaps and other links", 2)
        yield with_places(Table(("Id", "Stated"), rows), view)


def with_places(table: Table, view: View) -> Table:
    """With a column that says where each row's node stands in the argument."""
    places: dict[str, list[str]] = {}
    for link in view.links:
        where = link.upper + (f" → {link.far_end}" if link.far_end else "")
        where = "against " * (link.kind == "challenge") + where + " (link defeated)" * link.defeated
        places.setdefault(link.lower, []).append(where)
    rows = [(*row, phrases.listed(places.get(row[0], ()))) for row in table.rows]
    return replace(table, header=(*table.header, "Bears on"), rows=rows)


def other_logs(case: Case, names: Sequence[str], worked: Collection[str]) -> Iterator[Block]:
    """How a log was read may bear on its failures, so that is never left out."""
    told = {one for name in worked for one in case.quantities[name].evidence}
    if blocks := [b for n in names if n not in told for b in log_working(n, case.nodes[n])]:
        yield from (Heading("How the other logs were read", 2), *blocks)

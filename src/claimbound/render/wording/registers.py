"""The claim, and lists of what it rests on."""

from collections.abc import Collection

from claimbound.case.case import Case
from claimbound.case.quantities import unsupported
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import listed

_MAX_SUMMARY_ROWS = 30


def rests_on(result: Result, top: str) -> list[Block]:
    case = result.case
    within = case.structure.at_or_beneath([top])
    blocks: list[Block] = []
    if top in case.quantities:
        rows = assumptions(case, within).rows
        doubted = [
            f"{row[0]} ({row[2]})" for row in rows if case.nodes[row[0]].confidence is not None
        ]
        if doubted:
            blocks.append(Paragraph(f"Assumptions, with confidence: {listed(doubted)}."))
        if trusted := [f"{row[0]} ({row[2]})" for row in taken_on_trust(case, within).rows]:
            blocks.append(Paragraph(f"Taken on trust: {listed(trusted)}."))
    if challenges := open_challenges(case).rows:
        against = (f"{source} against {target}" for source, target, _ in challenges)
        blocks.append(Paragraph(f"Open challenges: {listed(against)}."))
    return blocks


def summary(result: Result, top: str) -> list[Block]:
    """For the end of `evaluate`: what the claim rests on, the claim, and the verdict."""
    blocks = [*rests_on(result, top), Heading(f"Claim at {top}")]
    blocks += map(Paragraph, phrases.claim_sentences(result, top))
    if result.targeted:
        table = targets(result)
        # A long list keeps only the misses, which are what the reader must not overlook.
        missed = [row for row in table.rows if not row[-1].startswith("met")]
        if rows := table.rows if len(table.rows) <= _MAX_SUMMARY_ROWS else missed:
            blocks.append(Table(table.header, rows))
    return [*blocks, Paragraph(phrases.verdict_sentence(result), strong=True)]


def targets(result: Result) -> Table:
    rows = []
    for name in result.targeted:
        node, found = result.case.nodes[name], result[name]
        notes = ", challenged" * found.challenged + ", on a chosen prior" * found.chosen_prior
        rows += [
            (
                name,
                phrases.target(node, check.measure, result.case.units),
                phrases.shown(node, check.measure, check.bound, result.case.units),
                ("met" if check.met else "NOT MET") + notes,
            )
            for check in found.targets
        ]
    return Table(("Node", "Target", "Bound", "Verdict"), rows)


def assumptions(case: Case, within: Collection[str]) -> Table:
    rows = []
    for name, node in case.nodes.items():
        if node.type == "assumption" and name in within:
            confidence = "none" if node.confidence is None else phrases.probability(node.confidence)
            rows.append(
                (
                    name,
                    node.text,
                    "defeated" if node.defeated else confidence,
                    phrases.if_false(case, name),
                )
            )
    return Table(("Id", "Assumption", "Confidence", "If false"), rows)


def taken_on_trust(case: Case, within: Collection[str]) -> Table:
    """Everything that the figures rely on without a number, or without support."""
    beside_gates = {
        child
        for name, quantity in case.quantities.items()
        if quantity.children
        for child in case.structure.supports[name]
    }
    bare = set(unsupported(case.nodes, case.structure, case.quantities))
    in_context = {other for contexts in case.structure.contexts.values() for other in contexts}
    rows = []
    for name, node in case.nodes.items():
        if name not in within or node.defeated:
            continue
        if node.qualitative:
            rows.append((name, node.text, "qualitative branch"))
        elif node.undeveloped and (name in case.quantities or name not in beside_gates):
            rows.append((name, node.text, "undeveloped"))
        elif name in bare:
            rows.append((name, node.text, f"{node.type} with no support"))
        elif node.type == "goal" and name in in_context:
            rows.append((name, node.text, "goal cited as context"))
        elif node.type == "assumption" and node.confidence is None:
            rows.append((name, node.text, "assumption with no confidence"))
        elif node.type == "solution" and name in beside_gates:
            rows.append((name, node.text, "solution that supports a composition"))
    return Table(("Id", "Statement", "Kind"), rows)


def open_challenges(case: Case) -> Table:
    rows = [
        (
            challenge.source,
            challenge.target + (f" → {challenge.far_end}" if challenge.far_end else ""),
            case.nodes[challenge.source].text,
        )
        for challenge in case.structure.challenges
        if challenge.stands
    ]
    return Table(("Id", "Against", "Challenge"), rows)


def evidence(case: Case, within: Collection[str]) -> Table:
    rows = [
        (
            name,
            node.text,
            "; ".join(
                [phrases.evidence(node, case.units) if node.evidence else "no number"]
                + ["defeated"] * node.defeated
            ),
            listed(case.structure.parents[name]),
        )
        for name, node in case.nodes.items()
        if node.type == "solution" and name in within
    ]
    return Table(("Id", "Evidence", "Counts", "Supports"), rows)


def elements(case: Case, names: Collection[str]) -> Table:
    rows = []
    for name in names:
        node = case.nodes[name]
        marks = ["undeveloped"] * node.undeveloped + ["defeated"] * node.defeated
        rows.append(
            (name, node.text, "; ".join([node.type, *marks, *phrases.standing(case, name)]))
        )
    return Table(("Id", "Statement", "Type"), rows)


def bounds(result: Result, most: int) -> Table:
    """The quantified nodes from the top down, with those that have a target first."""
    names = list(dict.fromkeys([*result.targeted, *reversed(list(result.case.quantities))]))
    rows = []
    for name in names[:most]:
        node, found = result.case.nodes[name], result[name]
        figures = (
            phrases.figures(node, found, result.case.units)
            + [phrases.CHOSEN_PRIOR] * found.chosen_prior
        )
        rows.append((name, node.text, ", ".join(figures), phrases.verdict(found)))
    rows += [(f"{len(names) - most:,} more", "", "", "")] * (len(names) > most)
    return Table(("Node", "Statement", "Bounds", "Verdict"), rows)

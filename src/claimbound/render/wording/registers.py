"""The claim, and lists of what it rests on."""

from collections.abc import Collection

from claimbound.case.case import Case
from claimbound.case.doubts import is_objection
from claimbound.case.quantities import unsupported
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases
from claimbound.render.wording.phrases import listed
from claimbound.render.wording.rounding import counted, stated

_MAX_SUMMARY_ROWS = 30


def rests_on(result: Result, top: str) -> list[Block]:
    case = result.case
    within = case.structure.at_or_beneath([top])
    blocks: list[Block] = []
    if top in case.quantities:
        blocks += _doubts(result, within)
        if trusted := [f"{row[0]} ({row[2]})" for row in taken_on_trust(case, within).rows]:
            blocks.append(Paragraph(f"Taken on trust: {listed(trusted)}."))
    if challenges := open_challenges(case).rows:
        against = (
            f"{source} against {target}{_chance_of_being_right(case, source)}"
            for source, target, _ in challenges
        )
        blocks.append(Paragraph(f"Open challenges: {listed(against)}."))
    return blocks


def _doubts(result: Result, within: Collection[str]) -> list[Block]:
    case = result.case
    nodes = {name: node for name, node in case.nodes.items() if name in within}
    doubts = result.evaluator.plan.doubts
    assessed = [name for name in nodes if name in doubts and not is_objection(nodes[name])]
    assumed = [name for name in assessed if nodes[name].type == "assumption"]
    others = [name for name in assessed if nodes[name].type != "assumption"]
    others.sort(key=lambda name: -doubts[name])
    lists = {
        "Assumptions, with confidence": [f"{n} ({_confidence(case, n)})" for n in assumed],
        "Stated confidences, lowest first": [f"{n} ({_confidence(case, n)})" for n in others],
        "Wholly in doubt, for want of a number": list(wholly_in_doubt(case, within)),
        "Excused failures": [
            f"{stated(excused.failures)} in {name} (if {excused.assuming})"
            for name, node in nodes.items()
            if node.evidence and (excused := node.evidence.excused)
        ],
    }
    return [Paragraph(f"{title}: {listed(some)}.") for title, some in lists.items() if some]


def _confidence(case: Case, name: str) -> str:
    node = case.nodes[name]
    assert node.confidence is not None
    return "defeated" if node.defeated else phrases.probability(node.confidence)


def _chance_of_being_right(case: Case, name: str) -> str:
    is_priced = case.nodes[name].confidence is not None
    return f" (right with chance {_confidence(case, name)})" if is_priced else ""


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
        notes = ", challenged" * found.challenged + "".join(
            f", on a {what}" for what in found.rests_on
        )
        notes += f", {phrases.predates(found)}" * bool(found.predates)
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


def wholly_in_doubt(case: Case, within: Collection[str]) -> dict[str, list[str]]:
    """The branches that a rule combines though they have no number, each with the nodes that do."""
    found: dict[str, list[str]] = {}
    for name, quantity in case.quantities.items():
        for child in quantity.children:
            if name in within and child not in case.quantities:
                found.setdefault(child, []).append(name)
    return found


def excused_failures(case: Case, within: Collection[str]) -> Table:
    rows = [
        (
            name,
            f"{stated(excused.failures)} of {counted(node.evidence.failures or 0, 'failure')}",
            excused.assuming,
            case.nodes[excused.assuming].text,
            _confidence(case, excused.assuming),
        )
        for name, node in case.nodes.items()
        if name in within and node.evidence and (excused := node.evidence.excused)
    ]
    return Table(("Id", "Excused", "Assuming", "Assumption", "Confidence"), rows)


def taken_on_trust(case: Case, within: Collection[str]) -> Table:
    """Everything that the figures rely on without a number, or without support."""
    quantities = case.quantities.values()
    combined = {child for quantity in quantities for child in quantity.children}
    beside_gates = {
        child
        for name, quantity in case.quantities.items()
        if quantity.children
        for child in case.structure.supports[name]
    }.difference(combined, *(quantity.evidence for quantity in quantities))
    bare = set(unsupported(case.nodes, case.structure, case.quantities))
    in_context = {other for contexts in case.structure.contexts.values() for other in contexts}
    rows = []
    for name, node in case.nodes.items():
        if name not in within or node.defeated:
            continue
        if node.qualitative:
            rows.append((name, node.text, "qualitative branch"))
        elif node.undeveloped and (name in case.quantities or name not in combined):
            rows.append((name, node.text, "undeveloped"))
        elif name in bare:
            rows.append((name, node.text, f"{node.type} with no support"))
        elif node.type == "goal" and name in in_context:
            rows.append((name, node.text, "goal cited as context"))
        elif node.type == "assumption" and node.confidence is None:
            rows.append((name, node.text, "assumption with no confidence"))
        elif node.type == "solution" and name in beside_gates and node.confidence is None:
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
            "; ".join(_counts(case, name) + ["defeated"] * node.defeated),
            listed(case.structure.parents[name]),
        )
        for name, node in case.nodes.items()
        if node.type == "solution" and name in within
    ]
    return Table(("Id", "Evidence", "Counts", "Supports"), rows)


def _counts(case: Case, name: str) -> list[str]:
    node = case.nodes[name]
    said = [phrases.evidence(node, case.units)] if node.evidence else []
    if node.confidence is not None:
        meaning = "right with chance" if is_objection(node) else "confidence"
        said.append(f"{meaning} {phrases.probability(node.confidence)}")
    return said or ["no number"]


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
        figures = phrases.figures(node, found, result.case.units) + phrases.caveats(found)
        rows.append((name, node.text, ", ".join(figures), phrases.verdict(found)))
    rows += [(f"{len(names) - most:,} more", "", "", "")] * (len(names) > most)
    return Table(("Node", "Statement", "Bounds", "Verdict"), rows)

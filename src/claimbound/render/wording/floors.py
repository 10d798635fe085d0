"""What a user can do when a failure has left a belief with no useful bound."""

from collections.abc import Iterator

from claimbound.analysis.floors import CLASSICAL_CONFIDENCE, LostBound, lost_bound
from claimbound.bounds.arithmetic import CEILING
from claimbound.case.beliefs import Model, WorstCaseBelief
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import phrases, unit_words
from claimbound.render.wording.rounding import assurance, counted, stated

_ADVICE = {
    "no-floor": (
        "The belief allows that the subsystem is either near perfect or very bad, and a failure"
        " rules out the first. A `floor` is the least {unit} that you find credible for it if it is"
        " faulty. It is a statement about the subsystem, and needs its own defence: do not choose it"
        " for the figure that it gives."
    ),
    "no-claim": (
        "The belief makes no claim about the {unit} of a faulty subsystem, so no floor can help by"
        " itself. State a claim, with a confidence above any `fault_free`, and a `floor` below it:"
        " the least {unit} that you find credible if it is faulty. Each needs its own defence."
    ),
    "claim-of-zero": (
        "No floor is legal, since the belief claims a {unit} of 0. Write that claim as `fault_free`."
        " Then state a claim about a faulty subsystem, and a `floor` below it. Each needs its own"
        " defence."
    ),
    "contradicted": (
        "That contradicts what {holder} to be certain, so no floor is a remedy. Find the cause of"
        " the failures, and restate the belief: it was wrong, or the tests were."
    ),
}


def floor_help(result: Result, name: str) -> list[Block]:
    """Empty unless a failure sent this node's own belief to a pfd of 1, or an unbounded rate."""
    lost, node = lost_bound(result, name), result.case.nodes[name]
    if lost is None or node.belief is None:
        return []
    holder = "the beliefs beneath it hold" if node.derived_belief else "the belief holds"
    advice = _ADVICE[lost.cause].format(unit=lost.seen.unit, holder=holder)
    blocks: list[Block] = [
        Heading("What you can do", 2),
        Paragraph(f"{_what_happened(result, lost)} {advice}"),
    ]
    if rows := [*_floor_rows(result, name, lost), *_reference_rows(result, lost)]:
        blocks.append(Table(("With", "Figures", "Worst case?"), rows))
    if notes := " ".join(_notes(result, name, lost)):
        blocks.append(Paragraph(notes))
    if lost.cause != "contradicted":
        blocks.append(Paragraph(_fault_free(node.belief, lost)))
    return blocks


def _what_happened(result: Result, lost: LostBound) -> str:
    seen = lost.seen
    exposure = unit_words.exposure(float(seen.exposure), seen.unit, result.case.units)
    worst = "a pfd of 1" if seen.unit == "pfd" else "an unbounded rate"
    condition = f" if the doubt in {phrases.listed(lost.false)} proves right" * bool(lost.false)
    failures = counted(float(seen.failures), "failure")
    return f"With {failures} in {exposure}{condition}, the belief gives {worst}."


def _floor_rows(result: Result, name: str, lost: LostBound) -> Iterator[tuple[str, str, str]]:
    unit, units = lost.seen.unit, result.case.units
    for floor, found in lost.floors.items():
        suffix = unit_words.suffix(unit, units) if unit == "rate" else ""
        yield (
            f"floor {unit_words.level_in(unit, floor, units)}{suffix}",
            ", ".join(phrases.figures(result.case.nodes[name], found, units)),
            "no" if result[name].chosen_prior else "yes",
        )


def _reference_rows(result: Result, lost: LostBound) -> list[tuple[str, str, str]]:
    unit, units = lost.seen.unit, result.case.units

    def shown(value: float) -> str:
        return unit_words.bound_in(unit, value, units) + unit_words.suffix(unit, units)

    if not lost.seen.survived:
        return []
    limit = f"{CLASSICAL_CONFIDENCE:.0%} upper limit {shown(lost.classical_limit)}"
    return [
        ("Jeffreys", f"mean {unit} {shown(lost.jeffreys_mean)}", "no"),
        ("classical", f"mean {unit} {shown(lost.classical_mean)}, {limit}", "no"),
    ]


def _notes(result: Result, name: str, lost: LostBound) -> Iterator[str]:
    if lost.floors:
        yield f"Each floor's figures are what setting {name}.belief.floor gives."
        if result[name].chosen_prior:
            yield f"Each {phrases.rests_on(result[name])} beneath."
        if result[name].predates:
            yield f"They predate the tests of {phrases.listed(result[name].predates)}."
        if all(one.unit and one.mean == CEILING[one.unit] for one in lost.floors.values()):
            yield (
                f"No floor brings the {result[name].unit} down, because a defeat, a doubted"
                " assumption or a lack of successful testing also holds it there."
            )
    if lost.seen.survived:
        yield (
            "The Jeffreys and classical figures are not worst cases. Each is what one chosen prior"
            " makes of these counts alone, with no assumption doubted and no claim limit."
        )


def _fault_free(belief: Model, lost: LostBound) -> str:
    if not isinstance(belief, WorstCaseBelief):
        return (
            "A floor here also rules out perfection: any `fault_free` beneath is moved up to the"
            " floor, where the failure no longer refutes it. Defend that too."
        )
    meaning = (
        "A failure shows that there is a fault, so confidence that rested on `fault_free` is lost."
    )
    fault_free = float(belief.stated_fault_free())
    if not lost.floors:
        return meaning
    if not fault_free:
        return (
            f"{meaning} The floors above take `fault_free` as 0, which is now the most favourable"
            " value. State what you believed before the tests, even if it is 0."
        )
    _, sure = min(claim for claim in belief.stated_claims if claim[1] > fault_free)
    return (
        f"{meaning} Without that {stated(fault_free)}, a confidence of {stated(sure)} is worth only"
        f" {assurance((1 - sure) / (1 - fault_free))}. Lowering `fault_free` now may improve the"
        " figures, but it must stay what you believed before the tests."
    )

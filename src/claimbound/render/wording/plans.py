"""A test plan, as content."""

from collections.abc import Iterator

from claimbound.analysis.planning.campaigns import Campaign
from claimbound.analysis.planning.plans import Plan
from claimbound.render.documents.content import Block, Bullets, Paragraph, Table
from claimbound.render.wording.phrases import caveat_sentences, listed
from claimbound.render.wording.registers import targets
from claimbound.render.wording.rounding import approximate, toward
from claimbound.render.wording.unit_words import exposure, long_time

_CAMPAIGNS_IN_A_CELL = 3


def money(cost: float) -> str:
    return toward(cost, up=True, digits=max(6, len(f"{cost:.0f}")))


def plan_content(plan: Plan) -> Iterator[Block]:
    if plan.extra is None:
        yield Paragraph(f"No plan meets the targets. {plan.reason}", strong=True)
        yield Paragraph("The best figures attainable, with all the tests that are allowed:")
    elif not any(plan.extra.values()):
        yield Paragraph("The targets are already met, so no more tests are needed.", strong=True)
    else:
        yield Paragraph(f"The cheapest plan found costs {money(plan.cost or 0)}.", strong=True)
        rows = [_row(plan, campaign, plan.extra[campaign.name]) for campaign in plan.campaigns]
        yield Table(("Campaign", "Add", "Cost of each", "Cost"), rows)
        yield Paragraph("The figures after it, if no test fails:")
    table = targets(plan.result)
    yield Table(table.header, [row for row in table.rows if row[0] in plan.nodes])
    for name in plan.nodes:
        yield from map(Paragraph, caveat_sentences(name, plan.result[name]))
    if plan.after_failure:
        yield from _failures(plan)


def _row(plan: Plan, campaign: Campaign, extra: float) -> tuple[str, ...]:
    added = exposure(extra, campaign.unit, plan.baseline.case.units) if extra else "nothing"
    if campaign.unit == "rate" and "hour" in added and (longer := long_time(extra, round_up=True)):
        added += f" ({longer})"
    added += ", its cap" * (extra == campaign.cap)
    return campaign.name, added, approximate(campaign.price), money(extra * campaign.price)


def _failures(plan: Plan) -> Iterator[Block]:
    yield Paragraph("If one failure then follows, meeting the targets again takes:")
    yield Table(
        ("Failure in", "Further cost", "Further tests"),
        [(name, *_recovery(further)) for name, further in plan.after_failure.items()],
    )
    by_reason: dict[str, list[str]] = {}
    for name, further in plan.after_failure.items():
        if further.reason:
            by_reason.setdefault(further.reason, []).append(name)
    if by_reason:
        yield Bullets(
            [f"After a failure in {listed(some)}: {why}" for why, some in by_reason.items()]
        )


def _recovery(further: Plan) -> tuple[str, str]:
    if further.extra is None:
        return "no plan will do", ""
    extra, units = further.extra, further.baseline.case.units
    dearest_first = sorted(further.campaigns, key=lambda c: -c.price * extra[c.name])
    tests = [
        f"{exposure(extra[c.name], c.unit, units)} in {c.name}"
        for c in dearest_first
        if extra[c.name]
    ]
    return money(further.cost or 0), listed(tests, _CAMPAIGNS_IN_A_CELL) if tests else "none"

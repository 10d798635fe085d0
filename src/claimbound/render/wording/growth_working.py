"""What a history of failures shows, for `growth` and for the working of a growth belief."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import TYPE_CHECKING

from claimbound.analysis.floors import CLASSICAL_CONFIDENCE
from claimbound.analysis.growing import Growth
from claimbound.case.growth_beliefs import GrowthBelief, LoggedGrowth
from claimbound.propagation.derivation import Derivation
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph, Table
from claimbound.render.wording.phrases import working_figures
from claimbound.render.wording.rounding import approximate, bound, counted, toward

if TYPE_CHECKING:
    from claimbound.fitting.judging import Prediction, Record

BEFORE_THE_HISTORY = (
    "That is an expectation from before the history is seen, so it takes no evidence: the failures that"
    " came do not enter it. It assumes that every fix worked and added no fault, and that the use so far"
    " was like the use to come."
)


def growth_working(derivation: Derivation, belief: GrowthBelief) -> Iterator[Block]:
    history = belief.history
    assert history is not None
    yield Heading("The growth model", 2)
    if isinstance(belief, LoggedGrowth):
        yield Paragraph(
            f"It was read from {PurePath(str(belief.log)).name}, SHA-256 {belief.sha256}."
        )
    yield from growth_content(
        Growth(history.unit, history.gaps, history.last_spell, belief.judgement)
    )
    yield Paragraph(f"The belief gives {working_figures(derivation.before_limit())}.")


def growth_content(growth: Growth) -> Iterator[Block]:
    judgement, unit = growth.judgement, growth.unit or "units"
    per = f"per {unit.removesuffix('s')}"
    yield Paragraph(
        f"{counted(len(growth.gaps), 'failure')} in {approximate(growth.length)} {unit}. {_trend(growth)}"
    )
    if judgement.laplace is not None:
        header = ("Model", f"Mttf, {unit}", f"Rate {per}", "Log PL ratio", "u-plot")
        rows = [_row(name, one, judgement.unchanging) for name, one in judgement.models.items()]
        yield Table(header, rows)
        if notes := list(_notes(growth)):
            yield Bullets(notes)
    if judgement.unchanging:
        yield Paragraph(
            f"Each model predicted each of the last {len(judgement.unchanging.hazards)} gaps from those"
            " before it. Log PL ratio is its log prequential likelihood, less that of a constant rate."
        )
    if judgement.rate is None:
        yield Paragraph(f"No credit: {judgement.why_no_credit}.", strong=True)
    else:
        yield Paragraph(
            f"The most pessimistic acceptable model is {judgement.chosen}, with a rate of"
            f" {bound(judgement.rate)} {per}. That rests on a fitted model, and is not a worst case.",
            strong=True,
        )
    yield Paragraph(f"A bad fix can undo everything. {_spell_alone(growth, unit, per)}")


def _trend(growth: Growth) -> str:
    judgement = growth.judgement
    if judgement.laplace is None or judgement.chance_without_growth is None:
        return "That is too little to fit a model to."
    return (
        f"There is {'' if judgement.shows_growth else 'no clear '}growth: the Laplace statistic is"
        f" {judgement.laplace:.2f}, and a constant rate gives one so low with a chance of"
        f" {approximate(judgement.chance_without_growth, 2)}."
    )


def _row(name: str, model: "Prediction", unchanging: "Record | None") -> tuple[str, ...]:
    mttf = "none" if model.mttf is None else toward(model.mttf, up=False, digits=5)
    figures = (mttf, "none" if model.rate is None else bound(model.rate))
    if not (model.record and unchanging):
        return (name, *figures, "", "")
    gain = model.record.log_likelihood - unchanging.log_likelihood
    bias = "no clear bias" if model.record.bias == "none" else model.record.bias
    return (name, *figures, f"{gain:.1f}" if gain > -1e6 else "−∞", bias)


def _notes(growth: Growth) -> Iterator[str]:
    for name, model in growth.judgement.models.items():
        is_rejected = model.objection and model.record and model.rate is not None
        said = [model.note, f"Not acceptable: {model.objection}." if is_rejected else ""]
        if any(said):
            yield f"{name}: {' '.join(filter(None, said))}"


def _spell_alone(growth: Growth, unit: str, per: str) -> str:
    if growth.spell_limit is None:
        return "No time is recorded since the last fix, so this version has no evidence of its own."
    spell = f"{approximate(growth.last_spell)} {unit}"
    return (
        f"Alone, the {spell} since the last fix support only a rate below {bound(growth.spell_limit)}"
        f" {per} at {CLASSICAL_CONFIDENCE:.0%} confidence or, with a flat prior, an even chance of"
        " running as long again."
    )

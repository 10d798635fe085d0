"""The campaigns that may be extended, and the case with tests added to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from claimbound.analysis.changes import edited
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import Unit
from claimbound.case.case import Case
from claimbound.case.document import Place
from claimbound.case.number_reading import Kind, NumberError
from claimbound.case.unit_reading import Dimension, read_with_unit
from claimbound.diagnostics import refusal

_READ_AS: dict[tuple[str, Unit], tuple[Kind, Dimension]] = {
    ("cost", "pfd"): ("real", "number"),
    ("cost", "rate"): ("real", "rate"),
    ("cap", "pfd"): ("count", "number"),
    ("cap", "rate"): ("hours", "time"),
}


@dataclass(frozen=True)
class Campaign:
    name: str
    unit: Unit
    price: float
    """Of one demand, or one hour."""
    cap: float | None
    """The most that may be added."""

    @property
    def exposure_at(self) -> Address:
        return Address(self.name, ("evidence", "demands" if self.unit == "pfd" else "hours"))

    @property
    def failures_at(self) -> Address:
        return Address(self.name, ("evidence", "failures"))

    def plain(self, amount: float) -> float:
        return int(amount) if self.unit == "pfd" else float(amount)

    def one_more_failure(self, case: Case) -> dict[Address, float]:
        """On a further demand, or at the end of the hours run."""
        return {
            self.exposure_at: self.exposure_at.value_in(case) + (self.unit == "pfd"),
            self.failures_at: self.failures_at.value_in(case) + 1,
        }


def read_campaigns(case: Case, costs: Mapping[str, Any], caps: Mapping[str, Any]) -> list[Campaign]:
    if not costs:
        raise refusal("bad-option", "give the cost of at least one campaign.", file="--cost")
    for name in caps:
        if case.known(name) not in costs:
            message = "it has a cap but no cost, so nothing would be added to it. Give its cost."
            raise refusal("bad-option", message, node=name, file="--cap")
    return [_campaign(case, name, cost, caps.get(name)) for name, cost in costs.items()]


def _campaign(case: Case, name: str, cost: object, cap: object) -> Campaign:
    node = case.nodes[case.known(name)]
    if node.evidence is None:
        if node.type == "solution":
            hint = "For tests not yet begun, give it `evidence: {demands: 0, failures: 0}`."
        else:
            others = [other for other, one in case.nodes.items() if one.evidence]
            hint = f"Campaigns in this case: {', '.join(others[:12]) or 'none'}."
        message = f"only a solution with `evidence` can be tested further. {hint}"
        raise refusal("bad-option", message, node=name, file="--cost")
    unit = node.evidence.unit

    def read(what: str, given: object) -> float:
        try:
            return read_with_unit(given, *_READ_AS[what, unit])
        except NumberError as error:
            raise refusal(error.code, f"its {what} {error}", node=name, file=f"--{what}") from None

    campaign = Campaign(name, unit, read("cost", cost), None if cap is None else read("cap", cap))
    if campaign.price == 0 and campaign.cap is None:
        message = "its tests are free and unlimited, so there is no end to them. Give it a cap."
        raise refusal("bad-option", message, node=name, file="--cost")
    return campaign


def extended(
    case: Case,
    campaigns: Sequence[Campaign],
    extra: Sequence[float],
    counts: Mapping[Address, float],
) -> Case:
    """The case with these counts and then the extra tests, checked like any other."""
    values = dict(counts)
    for campaign, amount in zip(campaigns, extra, strict=True):
        if amount:
            at = campaign.exposure_at
            values[at] = campaign.plain(counts.get(at, at.value_in(case)) + amount)
    return edited(case, {at: (x, Place(f"setting {at}")) for at, x in values.items()})

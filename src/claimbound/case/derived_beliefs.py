"""Beliefs that follow from other nodes. Their prior is an envelope, which further tests update."""

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field, create_model

from claimbound.bounds.arithmetic import CEILING, Numbers
from claimbound.bounds.observations import Observations
from claimbound.case.beliefs import Chance, Model
from claimbound.case.value_types import Id, PfdOrRate, one_of


class DerivedBelief(Model):
    floor: PfdOrRate = 0.0
    """The pfd or rate is at least this, so perfection is ruled out."""

    chosen_prior: ClassVar[bool] = False

    @property
    def unit(self) -> None:
        return None

    @property
    def predecessor(self) -> str | None:
        return None

    def mean(self, seen: Observations) -> Numbers:
        """Without the nodes beneath it, it rules nothing out."""
        return CEILING[seen.unit]


class NoWorseThan(DerivedBelief):
    """Carries a record over from an older version, plant or city."""

    no_worse_than: Id
    """The supporting goal that holds the old record."""
    confidence: Chance
    """That the new is no worse, held after seeing the old record and before the new tests."""

    @property
    def predecessor(self) -> str:
        return self.no_worse_than


if TYPE_CHECKING:
    FromParts = DerivedBelief
else:  # a class body cannot name a field `from`
    _SOURCE = Field(description="The prior is what `combine` makes of the supporting goals.")
    FromParts = create_model(
        "FromParts",
        __base__=DerivedBelief,
        __doc__="Lets tests of the assembled whole update what its parts give.",
        __module__=__name__,
        **{"from": (Annotated[Literal["parts"], one_of("parts")], _SOURCE)},
    )

# The key that selects each.
DERIVED: dict[str, type[DerivedBelief]] = {"from": FromParts, "no_worse_than": NoWorseThan}

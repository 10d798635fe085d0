"""Numbers the parts that a world may need to fix: those that are shared, and some assumptions."""

from collections import Counter
from collections.abc import Mapping, Sequence

from claimbound.propagation.masks import Mask, union
from claimbound.propagation.parts import Event, Gate, InContext, Part, Updated, at_or_beneath


class Marks:
    def __init__(self, parts: Sequence[Part], common: Mapping[Gate, Sequence[Part]]) -> None:
        """`parts` come each after its children. `common` has an entry for each gate with copies."""
        parents = Counter(child for part in parts for child in part.children)
        events = [part for part in parts if isinstance(part, Event) and part.is_doubt]
        # `protected` must be able to set these apart, or they would leave it no mission bound.
        holders = (part for part in parts if isinstance(part, InContext) and part.unit == "rate")
        over_rates = {event for holder in holders for event in holder.events}
        conditioned = (
            at_or_beneath(part).intersection(events) for part in parts if _conditions(part)
        )
        wanted = over_rates.union(*common.values(), *conditioned)
        self.parts = [part for part in parts if parents[part] > 1 or part in wanted]
        self.parts.sort(key=lambda part: part.name)
        for index, part in enumerate(self.parts):
            part.itself = Mask.only(index)
        self.events = union(event.itself for event in events)
        self.events_over_rates = union(event.itself for event in over_rates)
        self.assumed_events = union(event.itself for event in events if event.doubted)
        for part in parts if self.parts else ():
            inherit_marks(part)
            if isinstance(part, Gate) and part.proof_test:
                part.latent = part.beneath - self.events
        for gate, named in common.items():
            within = Counter(child for part in at_or_beneath(gate) for child in part.children)
            outside = [part for part, uses in within.items() if uses < parents[part]]
            gate.one_event = union(p.itself | p.beneath for p in (*named, *outside)) - self.events


def _conditions(part: Part) -> bool:
    """Whether its rule asks what its children are worth when an assumption is true."""
    return isinstance(part, Updated) or (isinstance(part, Gate) and part.legs and part.must_weigh)


def inherit_marks(part: Part) -> None:
    for child in part.children:
        if child.itself or child.beneath:
            part.beneath |= child.itself | child.beneath
            part.latent |= child.latent
            part.height = max(part.height, child.height + 1)

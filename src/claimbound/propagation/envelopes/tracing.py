"""Finds the claims from which an envelope's doubt at one level came, in a case that is not swept."""

from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from claimbound.propagation.envelopes.claims import alike_claims
from claimbound.propagation.envelopes.envelope import Envelope
from claimbound.propagation.envelopes.grid import Grid
from claimbound.propagation.envelopes.tables import ROUNDING, as_row, crossed, level_below


class Claim(NamedTuple):
    envelope: Envelope
    level: float

    @property
    def doubt(self) -> float:
        return float(self.envelope.at(self.level))


def terms_of(claim: Claim, grid: Grid, ends: Container[Envelope]) -> Iterator[Claim]:
    """The claims whose doubts add up to this one's. Each is on one of `ends`, or is no sum."""
    pending = [claim]
    while pending:
        claim = pending.pop()
        behind = None if claim.envelope in ends else claims_behind(claim, grid)
        if behind is None:
            yield claim
        else:
            pending += reversed(behind)


def claims_behind(claim: Claim, grid: Grid) -> list[Claim] | None:
    """One step back, or None if the doubt is not a sum of others."""
    envelope, (method, parts, rule) = claim.envelope, claim.envelope.source
    index = level_below(envelope.levels, as_row(claim.level)).item()
    level = envelope.levels[max(index, 0)].item()
    if method in ("same", "least", "mean"):
        best = min((Claim(part, level) for part in parts), key=lambda one: one.doubt)
        return [best] if best.doubt <= claim.doubt * ROUNDING else None
    if method not in ("claims", "alike") or claim.doubt >= 1 or level >= envelope.ceiling:
        return None
    assert rule is not None
    if method == "alike":
        levels = alike_claims(grid.levels, parts)
        doubts = [part.on(some) for part, some in zip(parts, levels, strict=True)]
    else:
        levels = crossed([part.atoms.levels for part in parts])
        doubts = crossed([part.atoms.doubts for part in parts])
    totals = np.where(rule(levels) <= level * ROUNDING, sum(doubts), np.inf)
    chosen = [np.broadcast_to(some, totals.shape).flat[totals.argmin()] for some in levels]
    return [Claim(part, float(one)) for part, one in zip(parts, chosen, strict=True)]

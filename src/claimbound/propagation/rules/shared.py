"""Shared things, in series with the gate as it is when they work.

If the gate fails, either a shared thing has failed, or the gate would have failed with them all
working. What then remains of the children has nothing in common, so their own rule applies to it.
A pfd cannot go in series with a rate, so a pfd that is shared beneath a rate is taken as failed.
"""

from dataclasses import dataclass

from claimbound.propagation.masks import Mask
from claimbound.propagation.rules.series import Series


@dataclass(eq=False, repr=False)
class SharedInSeries(Series):
    """Its first input is the gate with the shared things fixed, and the others are those things."""

    apart: tuple[Mask, ...]
    """What each of the other inputs stands for."""
    failed: Mask

"""A gate as a binary decision diagram, and its value."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers
from claimbound.propagation.parts import Part


class Variable(NamedTuple):
    """True if any of these parts or defeats occurs."""

    union: tuple[int, ...]
    apart_from: int | None = None
    """A shared assumption on the same node. At worst these are false only when that one is true."""

    def chance(self, given: Sequence[Numbers]) -> Numbers:
        total = sum(given[index] for index in self.union)
        if self.apart_from is not None:
            total = total / np.maximum(1.0 - given[self.apart_from], TINY)
        return np.minimum(1.0, total)


@dataclass(frozen=True)
class Diagram:
    """A gate as a binary decision diagram over mutually independent variables."""

    parts: tuple[int, ...]
    """The positions, in the region's `members`, of those whose figures it needs."""
    defeats: tuple[int, ...]
    """The positions of its defeated gates, whose chances follow those of the parts."""
    variables: tuple[Variable, ...]
    decisions: tuple[tuple[int, int, int], ...]
    """(variable, if true, if false), where 0 and 1 are the constants and n + 2 is decision n."""
    result: int

    def __call__(self, members: Sequence[Part], chances: Sequence[Numbers]) -> Numbers:
        given = [*chances, *(members[position].defeated for position in self.defeats)]
        p = [variable.chance(given) for variable in self.variables]
        if all(np.ndim(one) == 0 for one in p):
            p = [float(one) for one in p]  # several times faster than numpy's scalars
        q = [1.0 - one for one in p]
        values: list[Numbers] = [0.0, 1.0]
        for variable, if_true, if_false in self.decisions:
            values.append(p[variable] * values[if_true] + q[variable] * values[if_false])
        # A zero here may be underflow. The other routes to the bound know a true one.
        return np.clip(values[self.result], TINY, 1.0)

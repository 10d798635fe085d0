"""A gate as a binary decision diagram, and its value."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from claimbound.bounds.arithmetic import TINY, Numbers


class Variable(NamedTuple):
    """What one variable stands for. `members` are positions among those of the region."""

    kind: Literal["part", "worst", "assumptions", "defeat"]
    members: tuple[int, ...]
    apart_from: int | None = None
    """A shared assumption on the same node. At worst these are false only when that one is true."""


@dataclass(frozen=True)
class Diagram:
    """The chance of failure, as a function of those of mutually independent variables."""

    variables: tuple[Variable, ...]
    decisions: tuple[tuple[int, int, int], ...]
    """(variable, if true, if false), where 0 and 1 are the constants and n + 2 is decision n."""
    result: int

    def __call__(self, p: Sequence[Numbers]) -> Numbers:
        if all(np.ndim(one) == 0 for one in p):
            p = [float(one) for one in p]  # several times faster than numpy's scalars
        q = [1.0 - one for one in p]
        values: list[Numbers] = [0.0, 1.0]
        for variable, if_true, if_false in self.decisions:
            values.append(p[variable] * values[if_true] + q[variable] * values[if_false])
        # A zero here may be underflow. The other routes to a bound know a true one.
        return np.clip(values[self.result], TINY, 1.0)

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

    def most_on_a_path(self, counted: Sequence[bool]) -> int:
        """How many of these variables can be true on one path to failure."""
        most = [-len(counted), 0]
        for variable, if_true, if_false in self.decisions:
            most.append(max(most[if_true] + counted[variable], most[if_false]))
        return most[self.result]

    def path_sums(self, p: Sequence[Numbers], counted: Sequence[bool], most: int) -> list[Numbers]:
        """Over the paths on which 0, 1, … `most` or more counted variables are true, the sum of products."""
        sums: list[list[Numbers]] = [[0.0] * (most + 1), [1.0] + [0.0] * most]
        for variable, if_true, if_false in self.decisions:
            high = sums[if_true]
            if counted[variable]:
                high = [0.0, *high[: most - 1], high[most - 1] + high[most]]
            sums.append([p[variable] * a + b for a, b in zip(high, sums[if_false], strict=True)])
        return sums[self.result]

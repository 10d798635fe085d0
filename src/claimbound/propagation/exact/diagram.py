"""Gates as a binary decision diagram, and their values."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from claimbound.bounds.arithmetic import TINY, Array, Numbers

# With more decisions for each variable than this, it is quicker to take them a variable at a time.
_WIDE = 20
_NUMBERS = 8_000_000


class Variable(NamedTuple):
    """What one variable stands for. `members` are positions among those of the region."""

    kind: Literal["part", "worst", "assumptions", "defeat"]
    members: tuple[int, ...]
    apart_from: int | None = None
    """A shared assumption on the same node. At worst these are false only when that one is true."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """The chances of failure of some gates, as functions of those of mutually independent variables."""

    variables: tuple[Variable, ...]
    decisions: NDArray[Any]
    """Rows of (variable, if true, if false), from the last variable to the first. 0 and 1 are the
    constants, and n + 2 is row n."""
    roots: Mapping[int, int]
    """Where each gate starts, by its position among the members of the region."""

    def __call__(self, p: Sequence[Numbers]) -> Numbers:
        """That of the region's top."""
        return self.chances(p)[0]

    @cached_property
    def of_member(self) -> dict[int, list[int]]:
        """The variables that stand for each member."""
        found: dict[int, list[int]] = {}
        for k, variable in enumerate(self.variables):
            found.setdefault(variable.members[0], []).append(k)
        return found

    def chances(self, p: Sequence[Numbers]) -> dict[int, Numbers]:
        varying = [k for k, one in enumerate(p) if np.ndim(one)]
        if not varying:
            p = [float(one) for one in p]  # several times faster than numpy's scalars
        if self._is_wide and varying:
            return self._over_points(p, varying)
        q = [1.0 - one for one in p]
        values = self._fold(0.0, 1.0, lambda k, high, low: p[k] * high + q[k] * low)
        return {gate: _positive(values[root]) for gate, root in self.roots.items()}

    def in_terms_of(self, free: Sequence[int], p: Sequence[Numbers]) -> dict[int, "Multilinear"]:
        """Each gate as a function of a few variables, with the others as in `p`."""
        p = list(p)
        for axis, k in enumerate(free):
            p[k] = np.arange(2.0).reshape(2, *[1] * (len(free) - axis))
        shape = np.broadcast_shapes((*[2] * len(free), 1), *map(np.shape, p))
        corners = self._at_each(p, shape)
        return {gate: Multilinear(one) for gate, one in zip(self.roots, corners, strict=True)}

    def slopes(self, gate: int, p: Sequence[float]) -> Array:
        """How the gate's chance rises with that of each variable."""
        values = np.array(self._fold(0.0, 1.0, lambda k, high, low: p[k] * high + (1 - p[k]) * low))
        reach, slopes = np.zeros(len(values)), np.zeros(len(p))
        reach[self.roots[gate]] = 1.0
        for k, rows, high, low in self._levels[::-1]:
            slopes[k] = reach[rows] @ (values[high] - values[low])
            np.add.at(reach, high, p[k] * reach[rows])
            np.add.at(reach, low, (1 - p[k]) * reach[rows])
        return slopes

    def most_on_a_path(self, counted: Sequence[bool]) -> int:
        """How many of these variables can be true on one path to any gate's failure."""
        most = self._fold(-len(counted), 0, lambda k, high, low: np.maximum(high + counted[k], low))
        return int(max(most[root] for root in self.roots.values()))

    def path_sums(
        self, p: Sequence[Numbers], counted: Sequence[bool], most: int
    ) -> dict[int, Array]:
        """Over the paths on which 0, 1, … `most` or more counted variables are true, the sum of products.

        The last axis is that of the count.
        """
        shape = np.broadcast_shapes(*map(np.shape, p))
        if (points := math.prod(shape)) > 1 and points * most * len(self.decisions) > _NUMBERS:
            halves = np.array_split(_table(p, shape), 2, axis=1)
            one, other = (self.path_sums(list(half), counted, most) for half in halves)
            return {gate: np.concatenate([one[gate], other[gate]]) for gate in one}
        chances = [np.expand_dims(one, -1) for one in p]
        one_more = np.eye(most + 1, k=1)
        one_more[most, most] = 1.0

        def step(k: int, high: Array, low: Array) -> Any:
            return chances[k] * (high @ one_more if counted[k] else high) + low

        false = np.zeros((*shape, most + 1))
        sums = self._fold(false, false + np.eye(most + 1)[0], step)
        return {gate: sums[root].copy() for gate, root in self.roots.items()}

    def _over_points(self, p: Sequence[Numbers], varying: list[int]) -> dict[int, Numbers]:
        shape = np.broadcast_shapes(*map(np.shape, p))
        if 2 ** len(varying) < math.prod(shape):
            formulas = self.in_terms_of(varying, p)
            return {gate: one([p[k] for k in varying]) for gate, one in formulas.items()}
        return dict(zip(self.roots, _positive(self._at_each(p, shape)), strict=True))

    def _at_each(self, p: Sequence[Numbers], shape: tuple[int, ...]) -> Array:
        """For each gate and point. Only a few points are held at once."""
        table, found = _table(p, shape), []
        passes = math.ceil(table.shape[1] * (len(self.decisions) + 1) / _NUMBERS)
        for some in np.array_split(table, min(passes, table.shape[1]), axis=1):
            values = self._by_level(
                np.zeros(some.shape[1]),
                np.ones(some.shape[1]),
                partial(_mixed, some, 1 - some),
            )
            found.append(values[list(self.roots.values())])
        return np.concatenate(found, axis=1).reshape(len(self.roots), *shape)

    @cached_property
    def _is_wide(self) -> bool:
        return len(self.decisions) > _WIDE * len(self.variables)

    @cached_property
    def _rows(self) -> Any:
        return self.decisions.tolist()

    @cached_property
    def _levels(self) -> list[tuple[int, slice, NDArray[Any], NDArray[Any]]]:
        """Each variable, the numbers of its decisions, and where they lead."""
        variables, high, low = self.decisions.T.astype(np.intp)
        starts = np.flatnonzero(np.diff(variables, prepend=-1, append=-1)).tolist()
        return [
            (int(variables[a]), slice(a + 2, b + 2), high[a:b], low[a:b])
            for a, b in pairwise(starts)
        ]

    def _fold(self, false: Any, true: Any, step: Callable[[int, Any, Any], Any]) -> Any:
        """A value for every decision, from those of the two that it leads to."""
        if self._is_wide:
            return self._by_level(false, true, step)
        values = [false, true]
        for variable, high, low in self._rows:
            values.append(step(variable, values[high], values[low]))
        return values

    def _by_level(self, false: Any, true: Any, step: Callable[[int, Any, Any], Any]) -> Array:
        values = np.empty((len(self.decisions) + 2, *np.shape(false)))
        values[0], values[1] = false, true
        for variable, rows, high, low in self._levels:
            values[rows] = step(variable, values.take(high, 0), values.take(low, 0))
        return values


NO_DIAGRAM = Diagram((), np.zeros((0, 3), int), {})


@dataclass(frozen=True, eq=False)
class Multilinear:
    corners: Array
    """Its value where each variable is 0 or 1. The last axis is that of the points."""

    def __call__(self, p: Sequence[Numbers]) -> Numbers:
        def between(corners: Array, k: int) -> Numbers:
            if corners.ndim == 1:
                return corners if len(corners) > 1 else corners[0]
            return p[k] * between(corners[1], k + 1) + (1 - p[k]) * between(corners[0], k + 1)

        return _positive(between(self.corners, 0))


def _mixed(p: Array, q: Array, variable: int, high: Array, low: Array) -> Array:
    high *= p[variable]
    high += q[variable] * low
    return high


def _table(p: Sequence[Numbers], shape: tuple[int, ...]) -> Array:
    return np.array([np.broadcast_to(one, shape).ravel() for one in p], float)


def _positive(chance: Numbers) -> Numbers:
    """A zero may be underflow. The other routes to a bound know a true one."""
    return np.minimum(np.maximum(chance, TINY), 1.0)

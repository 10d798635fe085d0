"""Finds the most that can be claimed: the most demanding value of one part of a target."""

from bisect import bisect_left
from functools import cache

from claimbound.analysis.batch import measures_at, quantified
from claimbound.analysis.candidates import Lattice, lattice_for
from claimbound.analysis.parameters import Parameter, at_point, with_arrays
from claimbound.analysis.paths import Address
from claimbound.bounds.arithmetic import Numbers
from claimbound.case.case import Case
from claimbound.case.keys import Target
from claimbound.diagnostics import refusal
from claimbound.propagation.verdicts import Measure, claim_level, meets_target

_LEVELS = ("pfd", "rate")
_CHANCES = ("survival", "confidence")
TARGET_KEYS = (*_LEVELS, *_CHANCES, "sil")
_SILS = Lattice(lambda index: index + 1.0, [0, 3])
_FLOAT_ERROR = 1e-12


class BestTarget:
    """A weaker target is easier to meet, so halving the range finds the edge."""

    def __init__(self, case: Case, parameter: Parameter) -> None:
        self._address = address = parameter.address
        self._name = quantified(case, address.node)
        self.is_least = address.keys[-1] in _LEVELS
        self._lattice = _SILS if address.keys[-1] == "sil" else lattice_for(parameter.kind)
        indices = range(self._lattice.coarse[-1] + 1)
        self._hardest_first = indices if self.is_least else indices[::-1]
        _require_claim(case, self._name, address)
        self._case = at_point(case, {parameter: self._value(-1)})
        self._measures = cache(self._measures_for_claim)

    def run(self) -> tuple[float, float | None, bool]:
        """The best value, the next more demanding one, and whether this part is met at the best."""
        positions = range(len(self._hardest_first))
        if not self._is_met(positions[-1]):
            return self._value(-1), None, False
        best = bisect_left(positions, True, hi=positions[-1], key=self._is_met)
        return self._value(best), self._value(best - 1) if best else None, True

    def _value(self, position: int) -> float:
        return self._lattice.value_at(self._hardest_first[position])

    def _is_met(self, position: int) -> bool:
        value, key = self._value(position), str(self._address.keys[1])
        node = with_arrays(self._case, {self._address: value}).nodes[self._name]
        alone = Target.model_construct(None, **{key: getattr(node.target, key)})
        node = node.model_copy(update={"target": alone})
        measures = self._measures(claim_level(node))
        unit = self._case.quantities[self._name].unit
        [(measure, met)] = meets_target(node, unit, measures).items()
        # A verdict forgives dust, but an answer must not claim it: a bound of 1 is not 0.999999999.
        if self._address.keys[-1] in _CHANCES:
            met &= value <= (1 - measures[measure]) * (1 + _FLOAT_ERROR)
        elif key in _LEVELS:
            scale = value if key == "rate" else min(value, 1 - value)
            met &= measures[measure] <= value + scale * _FLOAT_ERROR
        return bool(met)

    def _measures_for_claim(self, level: float | None) -> dict[Measure, Numbers]:
        is_varied = self.is_least and self._address.keys[1] == "claim"
        case = with_arrays(self._case, {self._address: level}) if is_varied else self._case
        return measures_at(case, [self._name])[self._name]


def _require_claim(case: Case, name: str, address: Address) -> None:
    if address.keys[1] == "claim" and not case.is_plain and claim_level(case.nodes[name]) is None:
        example = f"{name}.target.claim={{{case.quantities[name].unit}: 1e-4, confidence: 0.99}}"
        message = (
            f"it has no `target.claim` to give the other number. Add one, as in --set '{example}'."
        )
        raise refusal("no-target", message, node=name, file=case.source.file)

"""A number in a case that is to be varied, and the values that it may take."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, TypeAdapter, ValidationError

from claimbound.analysis.changes import edited, with_value
from claimbound.analysis.paths import Address, is_in_years, resolve
from claimbound.bounds.arithmetic import Array
from claimbound.case.beliefs import WorstCaseBelief
from claimbound.case.case import Case
from claimbound.case.derived_beliefs import DerivedBelief
from claimbound.case.document import Key, Place, lookup
from claimbound.case.keys import Header, Node
from claimbound.case.number_reading import Kind
from claimbound.case.time_units import HOURS_IN
from claimbound.case.unit_reading import Dimension
from claimbound.case.validation import model_at
from claimbound.diagnostics import refusal

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Parameter:
    path: str
    address: Address
    kind: Kind
    adapter: TypeAdapter[Any]
    dimension: Dimension
    scale: float
    """What the case holds when the PATH's value is 1: the hours in a year for `years`, or else 1."""

    @classmethod
    def find(cls, case: Case, path: str) -> "Parameter":
        address = resolve(case, path)
        *within, key = address.keys
        top, written = (
            (Header, {}) if address.node is None else (Node, _written(case, address.node))
        )
        field = model_at(top, written, within).model_fields.get(str(key))
        annotation: Any = (
            None if field is None else Annotated[field.annotation, None, *field.metadata]
        )
        adapter: TypeAdapter[Any] = TypeAdapter(annotation)
        if (
            key == "belief"
            or "expect" in within
            or not (_accepts(adapter, 1) or _accepts(adapter, 0.5))
        ):
            message = f"'{path}' is not a number that can be varied. Use --set or a scenario."
            raise refusal("unknown-path", message, file=case.source.file)
        kind: Kind = "hours" if key == "hours" or address.is_proof_test_time else "real"
        dimension = _dimension(adapter)
        if dimension == "level" and (quantity := case.quantities.get(address.node or "")):
            dimension = quantity.own_unit if key == "floor" else quantity.unit
        if not _accepts(adapter, 0.5):
            kind = "count"
        elif not _accepts(adapter, 2) or dimension == "pfd":
            kind = "probability"
        scale = HOURS_IN["years"] if is_in_years(path, address) else 1.0
        return cls(path, address, kind, adapter, dimension, scale)

    def held(self, values: Array) -> Array:
        """The PATH's values as the case holds them, just as if each had been typed."""
        if self.scale == 1:
            return values
        return np.array([float(Decimal(repr(x)) * Decimal(self.scale)) for x in values.tolist()])

    def in_range(self, values: Array) -> Mask:
        refused = [x for x in np.unique(values).tolist() if not _accepts(self.adapter, x)]
        most = 1 if self.kind == "probability" else np.inf
        return np.isin(values, refused, invert=True) & (values <= most)

    def plain(self, value: float) -> float | int:
        return int(value) if self.kind == "count" and np.isfinite(value) else float(value)


def at_point(case: Case, point: Mapping[Parameter, float]) -> Case:
    """The case changed to one point, and checked in full."""

    def written(parameter: Parameter, value: float) -> object:
        # A short interval with no unit would draw a warning.
        plain = parameter.plain(value)
        return f"{plain} h" if parameter.address.is_proof_test_time else plain

    return edited(
        case, {p.address: (written(p, x), Place(f"setting {p.path}")) for p, x in point.items()}
    )


def valid_points(case: Case, columns: Mapping[Parameter, Array]) -> tuple[Case, Mask]:
    """Which points make a valid case, and the case at one of them. If none does, this says why."""
    valid = np.logical_and.reduce([p.in_range(values) for p, values in columns.items()])

    def point(index: Any) -> dict[Parameter, float]:
        return {parameter: values[index] for parameter, values in columns.items()}

    lacking = {
        p: x for p, x in point(valid.argmax()).items() if _holder(p.address).value_in(case) is None
    }
    template = at_point(case, lacking) if lacking else case
    swept = with_arrays(template, {p.address: values for p, values in columns.items()})
    for name in {parameter.address.node for parameter in columns} - {None}:
        assert name is not None
        own = [parameter for parameter in columns if parameter.address.node == name]
        if all(_has_array_checks(template.nodes[name], p.address.keys) for p in own):
            valid &= _coherent(swept.nodes[name])
        else:
            for index in np.flatnonzero(valid):
                valid[index] = _is_valid_node(template, name, {p: columns[p][index] for p in own})
    if swept.mission.hours is None:
        with np.errstate(all="ignore"):
            for node in swept.nodes.values():
                if node.belief and (hours := node.belief.default_hours()) is not None:
                    valid &= np.isclose(hours, swept.mission_length("rate"), rtol=1e-12, atol=0)  # type: ignore[arg-type]
    return at_point(case, point(valid.argmax())), valid


def with_arrays(case: Case, values: Mapping[Address, Any]) -> Case:
    """The case with arrays in place of numbers. Nothing is checked, and only the evaluator may read it."""
    nodes, mission = dict(case.nodes), case.mission
    for address, value in values.items():
        if address.node is None:
            mission = _replaced(mission, address.keys[1:], value)
        else:
            nodes[address.node] = _replaced(nodes[address.node], address.keys, value)
    return replace(case, nodes=nodes, mission=mission)


def _replaced(holder: Any, keys: tuple[Key, ...], value: Any) -> Any:
    if not keys:
        return value
    key = keys[0]
    if isinstance(key, int):
        return (*holder[:key], _replaced(holder[key], keys[1:], value), *holder[key + 1 :])
    assert isinstance(holder, BaseModel)
    return holder.model_copy(update={key: _replaced(getattr(holder, key), keys[1:], value)})


def _holder(address: Address) -> Address:
    return Address(address.node, address.keys[:-1])


def _written(case: Case, name: str) -> Any:
    return lookup(lookup(case.source.document, "nodes"), name)


def _dimension(adapter: TypeAdapter[Any]) -> Dimension:
    """Found by trying each kind of unit."""
    if _accepts(adapter, "1 month"):
        return "months" if adapter.validate_python("1 month") == 1 else "time"
    if _accepts(adapter, "1/h"):
        return "level" if _accepts(adapter, "1 in 2") else "rate"
    if _accepts(adapter, "1 in 2"):
        return "pfd" if _accepts(adapter, "1 in 2 demands") else "chance"
    return "number"


def _accepts(adapter: TypeAdapter[Any], value: float | str) -> bool:
    try:
        return type(adapter.validate_python(value)) in (int, float)
    except ValidationError:
        return False


def _has_array_checks(node: Node, keys: tuple[Key, ...]) -> bool:
    is_record = keys[-1] in ("successes", "projects")
    is_known = isinstance(node.belief, WorstCaseBelief | DerivedBelief)
    return not is_record and (keys[0] != "belief" or is_known)


def _coherent(node: Node) -> Any:
    coherent = np.True_
    if isinstance(node.belief, WorstCaseBelief):
        for conflicting, _ in node.belief.conflicts():
            coherent = coherent & np.logical_not(conflicting)
    for conflicting, *_ in node.proof_test.conflicts() if node.proof_test else ():
        coherent = coherent & np.logical_not(conflicting)
    if node.evidence and node.evidence.unit == "pfd":
        coherent = coherent & (node.evidence.failures <= node.evidence.exposure)
    if node.evidence and node.evidence.excused:
        failures: Any = node.evidence.failures
        coherent = coherent & (node.evidence.excused.failures <= failures)
    return coherent


def _is_valid_node(case: Case, name: str, point: Mapping[Parameter, float]) -> bool:
    written = _written(case, name)
    for parameter, value in point.items():
        written = with_value(written, parameter.address.keys, parameter.plain(value), Place())
    try:
        Node.model_validate(written)
    except ValidationError:
        return False
    return True

"""What reading one file gives, whatever its format."""

import json
from dataclasses import dataclass, field
from typing import Any

from claimbound.case.document import Place, PlacedDict
from claimbound.diagnostics import Diagnostic
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.yaml_text.reader import MAX_DEPTH, depth_of

# Other formats carry two annotations of ours: what they cannot express, as JSON, and the bounds.
OWN_KEYS = "claimbound"
BOUNDS = "claimbound_bounds"


@dataclass(frozen=True)
class Reference:
    """Another file that a file draws in."""

    path: str
    place: Place
    may_loop: bool = False
    """gsn2x modules may use each other."""


@dataclass(frozen=True)
class Development:
    """Goals that develop an undeveloped element of another gsn2x module."""

    module: str
    element: str
    goals: list[str]
    place: Place


@dataclass
class Part:
    """One file, in the keys of a native case."""

    file: str | None
    header: PlacedDict = field(default_factory=PlacedDict)
    nodes: PlacedDict = field(default_factory=PlacedDict)
    references: list[Reference] = field(default_factory=list)
    developments: list[Development] = field(default_factory=list)
    module: str | None = None
    diagnostics: list[Diagnostic] = field(default_factory=list)
    fault_trees: XmlElement | None = None
    """An Open-PSA file, whose names may be defined in others."""
    replaceable: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For some nodes, more keys that one overlay may replace."""
    fixes_mission: bool = False
    """Whether its numbers were worked out from the mission's hours."""

    def error(self, code: str, message: str, place: Place, node: str | None = None) -> None:
        self.diagnostics.append(Diagnostic(code, message, "error", node, *place))

    def not_represented(self, message: str, place: Place, node: str | None = None) -> None:
        self.diagnostics.append(Diagnostic("not-represented", message, "warning", node, *place))

    def restore(
        self, into: PlacedDict, annotation: Any, place: Place, node: str | None = None
    ) -> None:
        """Put back the keys that `convert` stored in an annotation."""
        try:
            keys = json.loads(annotation) if isinstance(annotation, str) else annotation
            items = list(keys.items())
            if max(map(depth_of, keys.values()), default=0) > MAX_DEPTH:
                raise ValueError
        except (ValueError, AttributeError, RecursionError):
            self.error(
                "syntax", f"the '{OWN_KEYS}' annotation must be a JSON mapping.", place, node
            )
            return
        for key, value in items:
            into.put(key, value, place)

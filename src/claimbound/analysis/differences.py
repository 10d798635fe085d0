"""What changed between two versions of a case, and what that did to the figures."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import BaseModel

from claimbound.analysis.batch import LABELS
from claimbound.bounds.arithmetic import DUST
from claimbound.case.case import Case
from claimbound.case.citations import CitedFile
from claimbound.case.document import plain
from claimbound.case.evidence_keys import Tally
from claimbound.case.keys import FORMAT
from claimbound.propagation.results import NodeResult, Result, evaluate, finite
from claimbound.propagation.verdicts import MEASURES

_LINKS = ("supported_by", "in_context_of", "challenges")
_FIGURES = (*MEASURES, "verdict", *LABELS)


class Change(NamedTuple):
    node: str | None
    """None for the top level."""
    key: str
    old: Any
    new: Any


class CaseLink(NamedTuple):
    source: str
    kind: str
    target: str


@dataclass(frozen=True)
class Difference:
    old: Result
    new: Result
    nodes_added: Sequence[str]
    nodes_removed: Sequence[str]
    links_added: Sequence[CaseLink]
    links_removed: Sequence[CaseLink]
    changes: Sequence[Change]
    figures: Sequence[Change]
    """Each bound, verdict and label that differs."""

    def to_dict(self) -> dict[str, Any]:
        def strict(value: Any) -> Any:
            return finite(value) if isinstance(value, float) else plain(value)

        def rows(entries: Sequence[Change] | Sequence[CaseLink]) -> list[dict[str, Any]]:
            return [
                {key: strict(value) for key, value in entry._asdict().items()} for entry in entries
            ]

        return {
            "format": FORMAT,
            "verdict": {"old": self.old.verdict, "new": self.new.verdict},
            "nodes_added": list(self.nodes_added),
            "nodes_removed": list(self.nodes_removed),
            **{
                key: rows(getattr(self, key))
                for key in ("links_added", "links_removed", "changes", "figures")
            },
        }


def diff(old: Case, new: Case) -> Difference:
    """Compare by meaning: the order of nodes, and how a number is spelt, make no difference."""
    before, after = evaluate(old), evaluate(new)
    cited = old.cited_files(), new.cited_files()
    changes = list(_changes(None, _top_level(old), _top_level(new)))
    for name, node in new.nodes.items():
        if name in old.nodes and node != old.nodes[name]:
            changes += _changes(name, *(dict(_flattened(one)) for one in (old.nodes[name], node)))
    changes = [change for change in changes if not _cites_the_same_file(change, *cited)]
    figures = [
        Change(name, key, *pair)
        for name in {**new.nodes, **old.nodes}
        for key in _FIGURES
        if _differ(
            *(pair := [getattr(result.get(name, NodeResult()), key) for result in (before, after)])
        )
    ]
    old_links, new_links = _links(old), _links(new)
    return Difference(
        before,
        after,
        [name for name in new.nodes if name not in old.nodes],
        [name for name in old.nodes if name not in new.nodes],
        sorted(new_links - old_links),
        sorted(old_links - new_links),
        changes,
        figures,
    )


def _cites_the_same_file(change: Change, *cited: Mapping[str, CitedFile]) -> bool:
    """A url is relative, so it is spelt differently in a copy that lies in another folder."""
    name, key, *_ = change
    files = [some[name] for some in cited if key == "url" and name and name in some]
    return len(files) == 2 and len({(os.path.abspath(f.path), f.suffix) for f in files}) == 1


def _differ(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return not math.isclose(old, new, rel_tol=DUST)
    return bool(old != new)


def _links(case: Case) -> set[CaseLink]:
    links = {
        CaseLink(name, kind, to)
        for name, node in case.nodes.items()
        for kind in _LINKS
        for to in getattr(node, kind)
    }
    return links | {
        CaseLink(name, "assuming", to)
        for name, some in case.structure.assuming.items()
        for to in some
    }


def _top_level(case: Case) -> dict[str, Any]:
    written = {"title": case.title, "notation": case.notation, "metadata": case.metadata}
    return (
        written
        | dict(_flattened(case.mission, "mission."))
        | dict(_flattened(case.units, "units."))
    )


def _flattened(model: BaseModel, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in model:
        if isinstance(value, BaseModel):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, Tally):
            yield f"{prefix}sha256", value.sha256
        elif key in ("defeated_links", "common") and value:
            yield key, sorted(value)
        elif key == "claims":
            for index, claim in enumerate(value):
                yield from _flattened(claim, f"{prefix}{key}.{index}.")
        elif prefix + key not in (*_LINKS, "evidence.log") and value not in (None, "", (), {}):
            yield prefix + key, value


def _changes(node: str | None, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    for key in {**old, **new}:
        if old.get(key) != new.get(key):
            yield Change(node, key, old.get(key), new.get(key))

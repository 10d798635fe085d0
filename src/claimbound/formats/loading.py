"""Makes a case from a file, a mapping or a graph."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from claimbound.case.case import Case, build_case
from claimbound.case.document import plain
from claimbound.case.keys import FORMAT
from claimbound.collector import collector_paused
from claimbound.formats.assembly import Assembly
from claimbound.formats.native.case_file import read_native
from claimbound.formats.native.graphs import document_of

if TYPE_CHECKING:
    import networkx as nx


def load(path: str | PathLike[str]) -> Case:
    """Read and check a case, in any format. `CaseError` lists every problem in it."""
    with collector_paused():
        assembly = Assembly()
        assembly.read(Path(path))
        return build_case(assembly.source())


def from_dict(document: Mapping[str, Any]) -> Case:
    """Check a case given as plain data, with the same keys as a file. `format` may be left out."""
    with collector_paused():
        assembly, part = Assembly(), read_native(plain(document), None)
        part.header.setdefault("format", FORMAT)
        assembly.add(part)
        return build_case(assembly.source())


def from_graph(graph: "nx.DiGraph[Any]", **top_level: Any) -> Case:
    """Check a case given as a graph whose nodes have a case file's keys as their attributes.

    Edges run from a node to what it rests on. `top_level` takes `title`, `mission` and so on.
    """
    return from_dict({**document_of(graph), **top_level})

"""Makes a case from a file, a mapping or a graph."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx

from claimbound.case.case import Case, Source, build_case
from claimbound.case.document import plain
from claimbound.diagnostics import refusal
from claimbound.formats.files import decode, digest, read_bytes
from claimbound.formats.graphs import document_of
from claimbound.formats.yaml_reader import read_yaml


def load(path: str | PathLike[str]) -> Case:
    """Read and check a case file. `CaseError` lists every problem in it."""
    file = str(path)
    content = read_bytes(Path(path))
    with collector_paused():
        document, errors = read_yaml(decode(content, file), file)
        if not isinstance(document, Mapping):
            message = "this is not a case: it needs the keys `format: 1` and `nodes:`."
            raise refusal("wrong-shape", message, file=file, line=1)
        return build_case(Source(document, file, tuple(errors), {file: digest(content)}))


def from_dict(document: Mapping[str, Any]) -> Case:
    """Check a case given as plain data, with the same keys as a file. `format` may be left out."""
    return build_case(Source({"format": 1, **plain(document)}))


def from_graph(graph: "nx.DiGraph[Any]", **top_level: Any) -> Case:
    """Check a case given as a graph whose nodes have a case file's keys as their attributes.

    Edges run from a node to what it rests on. `top_level` takes `title`, `mission` and so on.
    """
    return from_dict({**document_of(graph), **top_level})


@contextmanager
def collector_paused() -> Iterator[None]:
    """Building many small objects sets off collections that find nothing and triple the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

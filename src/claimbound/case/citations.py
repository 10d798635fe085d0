"""The local files that nodes cite by `url`, and whether those pinned by `sha256` are unchanged."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from claimbound.case.document import Findings, place_of
from claimbound.case.keys import Node


class CitedFile(NamedTuple):
    path: str
    """Absolute."""
    suffix: str
    """What follows the path in the url, such as #page=3."""


class Hash(NamedTuple):
    sha256: str = ""
    trouble: str = ""
    """Why there is none, such as "is missing"."""


class FileReading(Protocol):
    def locate(self, url: str, stated_in: str | None) -> CitedFile | None: ...

    def hash(self, file: CitedFile) -> Hash: ...


def cited_files(
    document: Mapping[str, Any], nodes: Mapping[str, Node], files: FileReading | None
) -> dict[str, CitedFile]:
    """By node. Each url is relative to the file that states it."""
    located = (
        (name, files.locate(node.url, place_of(document, ("nodes", name, "url")).file))
        for name, node in nodes.items()
        if node.url and files
    )
    return {name: file for name, file in located if file}


class Pin(NamedTuple):
    file: CitedFile
    found: Hash
    holds: bool


def check_pins(
    document: Mapping[str, Any],
    nodes: Mapping[str, Node],
    files: FileReading | None,
    findings: Findings,
) -> dict[str, Pin]:
    pinning = {name: node for name, node in nodes.items() if node.sha256}
    cited, pins = cited_files(document, pinning, files), {}
    for name, node in pinning.items():
        if not files or name not in cited:
            why = (
                "its url is no local file, and nothing is fetched" if node.url else "it has no url"
            )
            message = f"sha256 is not checked, as {why}. Cite a local copy."
            findings.warning("unchecked-hash", name, ["sha256"], message)
            continue
        found = files.hash(cited[name])
        pins[name] = Pin(cited[name], found, found.sha256 == node.sha256)
        if not pins[name].holds:
            trouble = found.trouble or f"has changed: its SHA-256 is now {found.sha256}"
            message = f"the pinned file '{node.url:.200}' {trouble}. Verdicts that rest on it are challenged."
            findings.warning("broken-pin", name, ["sha256"], message)
    return pins

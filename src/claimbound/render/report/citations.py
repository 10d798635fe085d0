"""What a report says of the files that the case cites."""

from collections.abc import Collection, Iterator

from claimbound.case.case import Case
from claimbound.render.documents.content import Block, Heading, Paragraph, Table


def cited_files(case: Case) -> Iterator[Block]:
    cited, files, rows = case.cited_files(), case.source.files, []
    for name, node in case.nodes.items():
        if pin := case.pins.get(name):
            found = pin.found
            state = "pinned, and unchanged" if pin.holds else f"pinned, but {_trouble(case, name)}"
        elif files and name in cited:
            found = files.hash(cited[name])
            state = "not pinned" + (found.trouble and f", and {found.trouble}")
        else:
            if node.sha256:
                rows.append((name, node.url, "not checked: no local file", ""))
            continue
        rows.append((name, node.url, state, found.sha256))
    if rows:
        yield Heading("Cited files", 2)
        yield Paragraph("Each hash is that of the file as it was found.")
        yield Table(("Id", "File", "State", "SHA-256"), rows)


def pin_challenges(case: Case, within: Collection[str]) -> list[tuple[str, str, str]]:
    """Rows for the register of open challenges."""
    return [
        (name, name, f"Its pinned file, {case.nodes[name].url}, {_trouble(case, name)}.")
        for name in case.broken_pins
        if name in within
    ]


def _trouble(case: Case, name: str) -> str:
    return case.pins[name].found.trouble or "has changed"

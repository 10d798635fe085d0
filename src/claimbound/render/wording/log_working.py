"""How a test log was read."""

from collections.abc import Iterator
from pathlib import PurePath

from claimbound.case.keys import Node
from claimbound.render.documents.content import Block, Bullets, Paragraph
from claimbound.render.wording.rounding import counted


def log_working(name: str, node: Node) -> Iterator[Block]:
    """Nothing, if the node's counts were typed."""
    if tally := node.evidence.tally if node.evidence else None:
        reading = tally.reading
        sheet = "" if reading.sheet is None else f" of the sheet '{reading.sheet}'"
        yield Paragraph(
            f"{name} was counted from {counted(tally.rows, 'row')} of {PurePath(tally.path).name},"
            f" SHA-256 {tally.sha256}."
        )
        yield Bullets(
            [
                f"The header is row {reading.header_row}{sheet}.",
                *(f"{column}: {role}." for column, role in reading.columns),
                *reading.remarks,
            ]
        )

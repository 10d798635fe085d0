"""What a report says of the things whose loss alone fails the claim."""

from collections.abc import Iterator

from claimbound.analysis.cuts.listing import single_points
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Heading, Paragraph, Table
from claimbound.render.wording import cut_sets

_KINDS = {
    "part": "a part",
    "doubt": "a doubt",
    "common-cause": "a beta factor",
    "no-number": "a branch with no number",
    "defeated": "counted as failed",
}


def single_points_of_failure(result: Result, top: str) -> Iterator[Block]:
    answer = single_points(result, top)
    yield Heading("Single points of failure")
    yield Paragraph(cut_sets.singles_sentence(answer))
    if any(one.parts for one in answer.cut_sets):
        yield Table(
            ("Lost", "Kind", "At most"),
            [
                (*s.parts, _KINDS[answer.kinds[s.parts[0]]], cut_sets.bound(s))
                for s in answer.cut_sets
            ],
        )
    yield from cut_sets.notes(answer)

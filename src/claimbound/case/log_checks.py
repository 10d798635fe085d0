"""Checks that no test is counted from two logs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations, product, repeat

from claimbound.case.document import Findings
from claimbound.case.evidence_keys import Tally
from claimbound.case.keys import Node
from claimbound.case.log_reading import CELL_BREAK, Mark
from claimbound.case.quantities import Quantity
from claimbound.case.structure import Structure

# Each is enough to tell one test from another, the best first.
_IDENTIFYING = ("id", "moment", "code", "date")


def check_logs(
    nodes: Mapping[str, Node],
    structure: Structure,
    quantities: Mapping[str, Quantity],
    findings: Findings,
) -> None:
    tallies = {
        name: node.evidence.tally
        for name, node in nodes.items()
        if node.evidence and node.evidence.tally
    }
    position = {name: index for index, name in enumerate(tallies)}
    first_use: dict[object, tuple[str, str]] = {}
    for belief, quantity in quantities.items() if len(tallies) > 1 else ():
        logged = sorted(tallies.keys() & quantity.evidence, key=position.__getitem__)
        beneath = structure.at_or_beneath(quantity.children if logged else ())
        earlier = sorted(beneath.difference(logged) & tallies.keys())
        for first, second in (*combinations(logged, 2), *product(earlier, logged)):
            _check_pair(belief, first, second, tallies, findings)
        for name in logged:
            for content in _contents(tallies[name]):
                other, other_belief = first_use.setdefault(content, (name, belief))
                if other != name and other_belief != belief and _one_log(tallies, name, other):
                    message = (
                        f"{other} has the same log, so its tests count in full for both"
                        f" {other_belief} and {belief}. That is right only if each subsystem's"
                        " own response was observed."
                    )
                    findings.warning("shared-evidence", name, ["evidence", "log"], message)
                    break


def _contents(tally: Tally) -> Sequence[object]:
    """The same bytes, or the same tests saved in another way."""
    reading = tally.reading
    marks = tuple(mark.cells for mark in reading.marks)
    return (tally.sha256, tally.column), (tally.rows, marks, reading.results, reading.failed)


def _one_log(tallies: Mapping[str, Tally], first: str, second: str) -> bool:
    """Two columns or sheets of one file are each a subsystem's own."""
    one, other = tallies[first], tallies[second]
    return one.sha256 != other.sha256 or one.column == other.column


def _check_pair(
    belief: str, first: str, second: str, tallies: Mapping[str, Tally], findings: Findings
) -> None:
    one, other = tallies[first], tallies[second]
    if (one.sha256, one.column) == (other.sha256, other.column):
        message = f"{first} has the same log, so {belief} would count its tests twice. Keep one."
        findings.error("repeated-log", second, ["evidence", "log"], message)
    elif overlap := _overlap(one, other):
        message = (
            f"its log and that of {first} overlap, so {belief} may count tests twice: {overlap}"
        )
        findings.warning("overlapping-logs", second, ["evidence", "log"], message)


def _overlap(one: Tally, other: Tally) -> str | None:
    def key(mark: Mark) -> tuple[str, str]:
        return mark.kind, "" if mark.kind == "id" else mark.heading.casefold()

    theirs = {key(mark): mark for mark in other.reading.marks}
    common = [(mark, theirs[key(mark)]) for mark in one.reading.marks if key(mark) in theirs]
    common.sort(key=lambda pair: _rank(pair[0]))
    rows, other_rows = (_rows(log, [p[k] for p in common]) for k, log in enumerate((one, other)))
    shared = Counter(rows) & Counter(other_rows)
    if not shared:
        return None
    if not common or _rank(common[0][0]) == len(_IDENTIFYING):
        # With nothing to name them, only a run of unequal batches is more than chance.
        is_part = shared.total() == min(len(rows), len(other_rows))
        is_telling = len({row[-2] for row in shared}) > 2
        return f"{shared.total():,} batches are in both." if is_part and is_telling else None
    # Two campaigns may use the same numbers or days, but then their rows differ.
    names = Counter(row[0] for row in rows) & Counter(row[0] for row in other_rows)
    example, mark = str(next(iter(shared))[0]), common[0][1]
    is_numbering = len(common) == 1 and example.isdigit()
    if shared.total() < names.total() * (1 if is_numbering else 0.6):
        return None
    return (
        f"{shared.total():,} of its {other.rows:,} rows are in both, the first with {mark.heading}"
        f" '{example:.60}'. Keep each test in one log. If they are different tests, add"
        f" `ignore: {mark.heading}`."
    )


def _rank(mark: Mark) -> int:
    kind = mark.kind.split()[0]
    return _IDENTIFYING.index(kind) if kind in _IDENTIFYING else len(_IDENTIFYING)


def _rows(tally: Tally, marks: Sequence[Mark]) -> list[tuple[object, ...]]:
    failed = set(tally.reading.failed)
    cells = (map(str.strip, mark.cells.casefold().split(CELL_BREAK)) for mark in marks)
    outcomes = (k in failed for k in range(tally.rows))
    return list(zip(*cells, tally.reading.results or repeat(1), outcomes, strict=False))

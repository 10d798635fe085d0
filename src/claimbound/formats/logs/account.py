"""What is noted while a log is read: what was left out, and what is in doubt."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from claimbound.case.log_reading import Part
from claimbound.diagnostics import Diagnostic, did_you_mean

_ROWS = re.compile(r"rows? ?(\d{1,9})(?: ?(?:-|–|to) ?(\d{1,9}))?")
_MOST_LISTED = 8


class Suspicion(NamedTuple):
    """Exposure that may not be real. It is not counted unless `expect` says that it is."""

    row: int
    message: str
    exposure: float
    failures: int = 0
    """Those that would be counted twice if the suspicion is right. They stay counted."""
    is_slight: bool = False
    """Ordinary logs often look like this, so the exposure counts unless `expect` says otherwise."""


class Ignored:
    """The names under `ignore`, and which of them have been found."""

    def __init__(self, names: Iterable[str]) -> None:
        self._typed = {_folded(name): name for name in names}
        self._found: set[str] = set()
        self._spans = {
            name: range(int(span[1]), int(span[2] or span[1]) + 1)
            for name in self._typed
            if (span := _ROWS.fullmatch(name))
        }
        self._labels: set[str] = set()

    def __contains__(self, name: str) -> bool:
        return _folded(name) in self._typed

    def takes(self, *names: str) -> bool:
        """Whether a column or sheet with one of these names is ignored."""
        found = self._typed.keys() & map(_folded, names)
        self._found |= found
        return bool(found)

    def start_on_rows(self) -> bool:
        """Whether any name is left, once the columns and sheets have taken theirs."""
        self._labels = self._typed.keys() - self._found - self._spans.keys()
        return bool(self._labels or self._spans)

    def takes_row(self, number: int, labels: Iterable[str]) -> bool:
        found = {name for name, span in self._spans.items() if number in span}
        if self._labels:
            found |= self._labels.intersection(map(_folded, labels))
        self._found |= found
        return bool(found)

    def unused(self) -> list[str]:
        return [typed for name, typed in self._typed.items() if name not in self._found]


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


class Account:
    def __init__(self, file: str, ignore: Iterable[str]) -> None:
        self.file, self.ignored = file, Ignored(ignore)
        self.remarks: list[str] = []
        self.warnings: list[tuple[Diagnostic, Part | None]] = []
        self.suspicions: list[Suspicion] = []
        self._left_out: dict[str, list[int]] = {}

    def doubt(self, message: str, row: int | None = None, about: Part | None = None) -> None:
        text = message if row is None else f"row {row}: {message}"
        found = Diagnostic("doubtful-log", text, "warning", file=self.file, line=row)
        self.warnings.append((found, about))

    def leave_out(self, row: int, why: str) -> None:
        self._left_out.setdefault(why, []).append(row)

    def close(self, names: Iterable[str]) -> tuple[str, ...]:
        """Report what `ignore` names in vain, and give every remark."""
        for name in self.ignored.unused():
            message = (
                f"`ignore` names '{name:.60}', but no uncounted column, sheet or row has that name."
                + did_you_mean(name, (other for other in names if other != name))
            )
            found = Diagnostic("unused-ignore", message, "warning", file=self.file)
            self.warnings.append((found, None))
        left_out = (
            f"Left out, {why}: {rows_named(sorted(rows))}." for why, rows in self._left_out.items()
        )
        return (*left_out, *self.remarks)


def rows_named(rows: Sequence[int]) -> str:
    more = f" and {len(rows) - _MOST_LISTED:,} more" if len(rows) > _MOST_LISTED else ""
    return f"row{'s' if len(rows) > 1 else ''} {', '.join(map(str, rows[:_MOST_LISTED]))}{more}"


def ignore_hint(name: str) -> str:
    """The key as it must be typed in YAML."""
    name = " ".join(name.split())
    is_plain = re.fullmatch(r"\w[\w ()/.%-]*", name)
    return f"`ignore: {name}`" if is_plain else "`ignore: '" + name.replace("'", "''") + "'`"

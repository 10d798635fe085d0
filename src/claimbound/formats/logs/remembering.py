"""Reads each log of a case once, so that every changed copy of the case has the same counts."""

from pathlib import Path

from claimbound.case.evidence_keys import Evidence, Tally
from claimbound.case.growth_beliefs import GrowthBelief, LoggedGrowth
from claimbound.diagnostics import Diagnostic


class LogReader:
    """The readers are slow to import, and most cases have no log."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self._read: dict[str, Tally] = {}
        self._histories: dict[GrowthBelief, tuple[LoggedGrowth, tuple[Diagnostic, ...]]] = {}

    def __call__(self, evidence: Evidence) -> Tally:
        from claimbound.formats.logs.reading import read_log

        key = repr(evidence.model_dump(exclude={"assuming"}))
        if key not in self._read:
            self._read[key] = read_log(self._folder / (evidence.log or ""), evidence)
        return self._read[key]

    def with_history(self, belief: GrowthBelief) -> tuple[LoggedGrowth, tuple[Diagnostic, ...]]:
        from claimbound.formats.logs.histories import logged_growth

        if belief not in self._histories:
            self._histories[belief] = logged_growth(self._folder / (belief.log or ""), belief)
        return self._histories[belief]

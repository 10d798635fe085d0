"""The case as it stands on disk. It is read again whenever one of its files changes, and never written."""

import hashlib
import os
import threading
from collections.abc import Callable
from functools import cache, lru_cache, partial

from claimbound.case.case import Case
from claimbound.diagnostics import CaseError
from claimbound.propagation.results import evaluate
from claimbound.render.diagram.live import LiveDiagram
from claimbound.web.prominence import grouped_controls


class Edition:
    """One reading of the files."""

    def __init__(self, case: Case) -> None:
        self.case, self.baseline = case, evaluate(case)
        self.diagram = lru_cache(maxsize=16)(self._diagram)
        self.controls = cache(partial(grouped_controls, self.baseline))
        # A browser keeps scenarios by port, and the next case on that port must not get them.
        self.case_key = _digest(os.path.realpath(case.source.file or ""))

    def files(self) -> set[str]:
        """With every pinned file, since one that is missing may come back."""
        return {*self.case.source.digests, *(pin.file.path for pin in self.case.pins.values())}

    def _diagram(self, collapsed: frozenset[str]) -> LiveDiagram:
        return LiveDiagram(self.baseline, collapsed)


class WatchedCase:
    def __init__(self, read: Callable[[], Case]) -> None:
        self._read, self._lock = read, threading.Lock()
        self._current: Edition | CaseError = Edition(read())
        self._files = self._current.files()
        self._stamp = self._stamp_now()

    def version(self) -> str:
        """Changes whenever a file does."""
        with self._lock:
            stamp = self._stamp_now()
            # A broken case is tried again each time, since its cure may be a file not yet watched.
            if stamp != self._stamp or isinstance(self._current, CaseError):
                self._stamp = stamp
                try:
                    self._current = Edition(self._read())
                    self._files |= self._current.files()
                except CaseError as error:
                    self._current = error
            return f"{self._stamp}-{isinstance(self._current, Edition)}"

    def edition(self) -> Edition:
        """The case, or the errors that its files now have. Never a stale one."""
        self.version()
        current = self._current
        if isinstance(current, CaseError):
            raise CaseError(current.diagnostics)
        return current

    def _stamp_now(self) -> str:
        def status(file: str) -> object:
            try:
                found = os.stat(file)
            except (OSError, ValueError):
                return None
            return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino

        return _digest([status(file) for file in sorted(self._files)])


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]

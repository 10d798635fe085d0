"""Problems with the input: where they are, what they are, and what to do."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from claimbound.spelling import intended, invisible_hint, invisible_in

Severity = Literal["error", "warning"]

# Terminals act on these, XML forbids most of them, and the direction overrides can disguise a figure.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Diagnostic:
    """One problem. `code` is stable between releases; `message` is for people."""

    code: str
    message: str
    severity: Severity = "error"
    node: str | None = None
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        subject = f" {self.node}" if self.node is not None else ""
        text = f"{self.severity}[{self.code}]{subject}: {self.message}"
        return printable(f"{place}: {text}" if place else text).replace("\n", " ")

    def to_dict(self) -> dict[str, Any]:
        keys = ("code", "severity", "node", "file", "line", "message")
        return {key: getattr(self, key) for key in keys}


class CaseError(ValueError):
    """Bad input. `diagnostics` holds every problem found, warnings included."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def refusal(
    code: str,
    message: str,
    *,
    node: str | None = None,
    file: str | None = None,
    line: int | None = None,
) -> CaseError:
    """An error with a single cause."""
    return CaseError([Diagnostic(code, message, node=node, file=file, line=line)])


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known word that was misspelt, and names any unseen character."""
    word, unseen = intended(typed, known), invisible_hint(typed)
    if word is None:
        return unseen
    if not unseen and invisible_in(word):
        return f" Did you mean '{word}', which holds {invisible_in(word)}?"
    return f"{unseen} Did you mean '{word}'?"


def printable(text: str) -> str:
    """Users' text with control characters replaced, safe for a terminal or XML."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return " ".join(text.split())

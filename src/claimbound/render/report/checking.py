"""Runs the checker on a report's figures, and says what it found."""

import shlex
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from claimbound.case.case import Case
from claimbound.certificates import certifying
from claimbound.diagnostics import Diagnostic
from claimbound.formats.common.files import digest
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Bullets, Heading, Paragraph

# In the checker's units, and about half a second. The checker multiplies it for a large case.
ALLOWANCE = 750_000
_UNCHECKED = "The figures were NOT checked here, because the check is long."


class Check(NamedTuple):
    complaint: str | None
    """Why the figures are not proved, if the check failed."""
    sha256: str | None = None
    trusted: tuple[str, ...] = ()
    finished: bool = True


def check_of(result: Result, *, full: bool) -> Check | None:
    """None if the case has no figure."""
    if not result.steps:
        return None
    try:
        certificate = certifying.certify(result)
        checked = (
            certifying.verify(certificate, work=certifying.ANY_WORK)
            if full
            else certifying.verify_within(certificate, ALLOWANCE)
        )
    except (
        Exception
    ) as error:  # whatever stops the check, the reader must be told, not left with no report
        return Check(f"No certificate could be made and read ({type(error).__name__}: {error})")
    trusted = tuple(f"{n} ({model})" for n, model in certifying.taken_on_trust(certificate).items())
    if checked is None:
        return Check(None, digest(certifying.encoded(certificate)), trusted, finished=False)
    return Check(None if checked else checked.text, checked.sha256, trusted)


def standing(check: Check | None) -> Iterator[Block]:
    """For the first page. A failure has its alarm instead."""
    if check and not check.finished:
        yield Paragraph(f"{_UNCHECKED} See “Check of the figures”.", strong=True)
    elif check and not check.complaint:
        but = ", apart from models that it takes on trust" * bool(check.trusted)
        yield Paragraph(f"A separate program has confirmed the case's bounds{but}.")


def alarm(check: Check | None) -> Iterator[Block]:
    if check and check.complaint:
        yield Paragraph(
            f"THE FIGURES FAILED THEIR CHECK. Do not rely on them, or on the verdict. {check.complaint}",
            strong=True,
        )


def check_warnings(check: Check | None) -> Iterator[Diagnostic]:
    if check and check.complaint:
        message = f"the figures failed their check, and the report says so. {check.complaint}"
        yield Diagnostic("not-proved", message, "warning")
    elif check and not check.finished:
        message = (
            "the figures were not checked, because the check is long, and the report says so."
            " Use --full, or certify and verify."
        )
        yield Diagnostic("not-checked", message, "warning")


def account(check: Check | None, case: Case) -> Iterator[Block]:
    if check is None:
        return
    yield Heading("Check of the figures", 2)
    if check.complaint:
        yield Paragraph("The figures are not proved, for the reason given at the start.")
    elif not check.finished:
        yield Paragraph(_UNCHECKED, strong=True)
        changes = " Give the first the same changes, with --set." * bool(case.source.changes)
        yield Paragraph(
            f"A report made with --full checks them, and so do these commands.{changes}"
        )
        file = shlex.quote(PurePath(case.source.file).name) if case.source.file else "CASE"
        yield Bullets(
            [
                f"claimbound certify {file} -o proof.json",
                f"claimbound verify proof.json --work {certifying.ANY_WORK}",
            ]
        )
    else:
        yield Paragraph(
            "The figures were checked. A separate program, claimcheck, followed the proof in their"
            " certificate, and confirmed that each node's bounds follow from the case as stated."
            " It does not judge those statements. The figures of scenarios and sensitivity are not"
            " certified, and nor are the plots, the working or the costs of doubts."
        )
    if check.trusted:
        yield Paragraph(
            "These models are not worst cases, so the checker takes their figures on trust:"
            f" {', '.join(check.trusted)}.",
            strong=True,
        )
    if check.sha256:
        yield Paragraph(
            "The command claimbound certify writes the certificate, given the same case and"
            f" changes. Its SHA-256 is {check.sha256}"
        )

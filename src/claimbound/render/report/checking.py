"""Runs the checker on a report's figures, and says what it found."""

from collections.abc import Iterator
from typing import NamedTuple

from claimbound.certificates.certifying import ANY_WORK, certify, taken_on_trust, verify
from claimbound.diagnostics import Diagnostic
from claimbound.propagation.results import Result
from claimbound.render.documents.content import Block, Heading, Paragraph


class Check(NamedTuple):
    complaint: str | None
    """Why the figures are not proved, if they are not."""
    sha256: str | None = None
    trusted: tuple[str, ...] = ()


def check_of(result: Result) -> Check | None:
    """None if the case has no figure."""
    if not result.steps:
        return None
    try:
        certificate = certify(result)
        checked = verify(certificate, work=ANY_WORK)
    except (
        Exception
    ) as error:  # whatever stops the check, the reader must be told, not left with no report
        return Check(f"No certificate could be made and read ({type(error).__name__}: {error})")
    trusted = tuple(f"{name} ({model})" for name, model in taken_on_trust(certificate).items())
    return Check(None if checked else checked.text, checked.sha256, trusted)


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


def account(check: Check | None) -> Iterator[Block]:
    if check is None:
        return
    yield Heading("Check of the figures", 2)
    if check.complaint:
        yield Paragraph("The figures are not proved, for the reason given at the start.")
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

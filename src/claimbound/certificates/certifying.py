"""Writes a certificate, and has it checked."""

import json
import os
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from pathlib import Path
from typing import Any

import claimcheck
from claimbound.case.belief_models import normal_name
from claimbound.case.case import Case
from claimbound.collector import collector_paused
from claimbound.diagnostics import refusal
from claimbound.formats.common.files import digest, read_bytes, write_file
from claimbound.formats.native.plain import plain_document
from claimbound.propagation.results import Result, as_result, finite
from claimbound.propagation.verdicts import MEASURES

Certificate = dict[str, Any]
# The `work` for a proof just made here, which is not hostile however long it is.
ANY_WORK = 10**6
_DERIVED = ("worst-case", "mean", "worst-case-growth")


@dataclass(frozen=True)
class Verification:
    """True only if every claim is proved."""

    proved: bool
    text: str
    """What the checker relied on and each target's verdict, or else what is not proved."""
    sha256: str

    def __bool__(self) -> bool:
        return self.proved


def certify(case: Case | Result, path: str | os.PathLike[str] | None = None) -> Certificate:
    """The case, its figures, and a proof of them. With a `path`, it is also written there as JSON."""
    from claimbound.certificates.proof import prove  # verifying needs none of this

    result = as_result(case)
    claims = {
        name: {measure: finite(getattr(result[name], measure)) for measure in MEASURES}
        for name in result.steps
    }
    if not claims:
        message = "the case has no belief or confidence, so there is no figure to certify."
        raise refusal("no-figure", message, file=result.case.source.file)
    with collector_paused():
        certificate = {"case": _certified(result.case), "claims": claims, "proof": prove(result)}
    if path is not None:
        write_file(Path(path), encoded(certificate), inputs=result.case.source.digests)
    return certificate


def encoded(certificate: Certificate) -> bytes:
    return json.dumps(certificate, separators=(",", ":")).encode() + b"\n"


def taken_on_trust(certificate: Certificate) -> dict[str, str]:
    """The model of each node whose figures the checker does not derive."""
    return {
        name: model
        for name, node in certificate["case"]["nodes"].items()
        if (model := node.get("belief", {}).get("model", "worst-case")) not in _DERIVED
    }


def verify(
    certificate: Certificate | str | os.PathLike[str],
    case: Case | Result | None = None,
    *,
    work: int = 1,
) -> Verification:
    """Check a certificate and, given a case, that it is the one certified. `work` multiplies the limit."""
    file = None if isinstance(certificate, dict) else str(certificate)
    content = (
        encoded(certificate) if isinstance(certificate, dict) else read_bytes(Path(certificate))
    )
    code, text = claimcheck.check(content, claimcheck.WORK * work)
    if code == claimcheck.NOT_A_CERTIFICATE:
        raise refusal("not-a-certificate", text.partition(": ")[2], file=file)
    if case is not None and code == claimcheck.PROVED:
        given = _certified(case.case if isinstance(case, Result) else case)
        if where := _difference(json.loads(content)["case"], json.loads(json.dumps(given))):
            message = f"Not proved for this case: it differs from the certified one in {where}."
            return Verification(False, message, digest(content))
    return Verification(code == claimcheck.PROVED, text, digest(content))


def verify_within(certificate: Certificate, work: int) -> Verification | None:
    """None if the checker needs more than this many of its units of work, which shows no fault."""
    content = encoded(certificate)
    code, text = claimcheck.check(content, work)
    if code == claimcheck.NOT_PROVED and text.endswith("raise --work."):
        return None
    return Verification(code == claimcheck.PROVED, text, digest(content))


def _certified(case: Case) -> dict[str, Any]:
    """With the hours that a fleet implies, and each model's usual name, so the checker need know neither."""
    document = plain_document(case)
    if case.mission.hours is None and (hours := case.mission_length("rate")) is not None:
        document["mission"] = document.get("mission", {}) | {"hours": float(hours)}
    for node in document["nodes"].values():
        belief = node.get("belief", {})
        belief |= {"model": normal_name(belief["model"])} if "model" in belief else {}
        if belief.get("model", "worst-case") == "worst-case":
            for stated in (belief, *belief.get("claims", ())):
                _shorten_levels(stated, ROUND_FLOOR)
        _shorten_levels(node.get("target", {}).get("claim", {}), ROUND_CEILING)
    return document


def _shorten_levels(stated: dict[str, Any], rounding: str) -> None:
    """A rate such as 0.01/yr has no exact decimal form. Cut to 15 digits, 0.01 + 0.02 still meets 0.03."""
    for key in stated.keys() & {"pfd", "rate", "floor"}:
        stated[key] = float(Context(15, rounding).create_decimal(repr(stated[key])))


def _difference(certified: dict[str, Any], given: dict[str, Any]) -> str | None:
    """Words count too, since a figure is of no use under another claim. Order does not."""
    nodes, others = certified.pop("nodes"), given.pop("nodes")
    for what, one, other in (("`{}`", certified, given), ("the node {!r}", nodes, others)):
        for key in sorted(one.keys() | other.keys()):
            if one.get(key) != other.get(key):
                return what.format(key)
    return None

"""Chooses the count of a log that is in doubt, and holds it to what the case expects."""

import math

from claimbound.case.evidence_keys import Expected
from claimbound.diagnostics import refusal
from claimbound.formats.logs.account import Account, Suspicion
from claimbound.formats.logs.counting import Count

_MOST_WARNINGS = 10


def settle(
    found: Count, noun: str, expected: Expected | None, account: Account
) -> tuple[float, int]:
    """The worst reading, unless the case expects one of the others."""
    suspicions = account.suspicions

    def without(doubted: list[Suspicion]) -> float:
        rest = max(0.0, found.exposure - math.fsum(s.exposure for s in doubted))
        return float(f"{rest:.12g}") if doubted and noun == "hours" else rest

    least = without([s for s in suspicions if not s.is_slight])
    worst = max(least, found.failures) if noun == "demands" else least, found.failures
    as_listed = found.exposure, found.failures
    as_suspected = without(suspicions), found.failures - sum(s.failures for s in suspicions)

    def written(reading: tuple[float, int]) -> str:
        return f"{{{noun}: {reading[0]:.12g}, failures: {reading[1]}}}"

    settles = expected is not None and expected.exposure is not None
    readings = (worst, as_listed, as_suspected) if settles else (worst,)
    chosen = next((r for r in readings if expected is None or _matches(r, noun, expected)), None)
    if chosen is None:
        assert expected is not None
        stated = ", ".join(f"{key}: {value:.12g}" for key, value in expected if value is not None)
        doubts = "".join(f" Row {s.row}: {s.message}" for s in suspicions[:3])
        message = f"the log holds {written(worst)}, but the case expects {{{stated}}}.{doubts}"
        raise refusal("unexpected-count", message, file=account.file)
    for suspicion in suspicions[:_MOST_WARNINGS]:
        if not settles:
            remedy = f"If every row counts in full, add `expect: {written(as_listed)}`"
            if as_suspected != as_listed:
                remedy += f", and if the doubt is right, `expect: {written(as_suspected)}`"
            account.doubt(f"{suspicion.message} {remedy}.", suspicion.row)
        if settles and chosen == as_listed:
            account.remarks.append(
                f"Row {suspicion.row} raised a doubt, but `expect` counts every row in full."
            )
        elif suspicion.is_slight and chosen != worst:
            account.remarks.append(f"Row {suspicion.row} raised a doubt, which `expect` upholds.")
        else:
            account.remarks.append(f"Row {suspicion.row}: {suspicion.message}")
    if more := [s.row for s in suspicions[_MOST_WARNINGS:]]:
        account.remarks.append(f"There are doubts of the same sort about {len(more):,} more rows.")
    if expected is not None:
        account.remarks.append("The count is as the case expects.")
    return chosen


def _matches(reading: tuple[float, int], noun: str, expected: Expected) -> bool:
    exposure, failures = reading
    if expected.failures not in (None, failures):
        return False
    stated = getattr(expected, noun)
    # 100 minutes cannot be typed exactly in hours, so two decimals are enough.
    return expected.exposure is None or (stated is not None and abs(stated - exposure) <= 0.005)

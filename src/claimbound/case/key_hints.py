"""What to tell someone who wrote a key that is not known."""

from collections.abc import Collection, Sequence

from claimbound.case.derived_beliefs import DERIVED
from claimbound.case.document import keyword
from claimbound.diagnostics import did_you_mean

# Keys from other tools and standards. Renaming one without converting its value would mislead.
_ADVICE = {
    "miles mile km kilometres kilometers distance": (
        "Convert it to `hours` of operation, or count each mile or trip among the `demands`."
        " A top-level `units: {demand: mile}` then words the figures so."
    ),
    "pfh lambda lambda_d lambda_du failure_rate": (
        "Write a frequency of failure as the `rate` of a belief or a target, such as 2e-6/h."
    ),
    "fit fits": "Write it as a `rate` with its unit, as in `rate: 120 FIT`.",
    "mtbf mttf": "Write it as a `rate`, as in `rate: 1 in 50 years`.",
    "sil": "Write it as a target, as in `target: {sil: 3}`.",
    "asil dal": "Write the limit that the level stands for, as a `pfd` or as a `rate`.",
    "years year months weeks days minutes seconds duration": (
        "Write the time under `hours`, with its unit, as in `hours: 6 months`."
    ),
    "mttr mrt": "Write the time to mend a failure as `repair`, under `proof_test`.",
    "dc diagnostic_coverage": "Write the share of failures found at once as `diagnosed`, under `proof_test`.",
    "ptc": "Write the share of failures that a test finds as `coverage`, under `proof_test`.",
    "t1 ti test_interval proof_test_interval": "Write it as in `proof_test: {interval: 1 year}`.",
    "tests runs trials cycles": "If each is one demand, write their number as `demands`.",
    "passes passed successes": "Write all the tests as `demands`, and those that failed as `failures`.",
    "reliability availability": "Write the chance of failure as `pfd`, not the chance of success.",
    "description statement": "Write the statement as `text`.",
    "supports": "Links point down: list this node under `supported_by` on the node above.",
    "challenged challenged_by": "Put `challenges` on the node that makes the challenge.",
    "excuse excluded discounted waived": "Write them as in `excused: {failures: 2, assuming: A1}`, under `evidence`.",
    "assumption assumptions": "Name an assumption under `in_context_of`, or with `assuming`.",
}
_FOREIGN = {key: advice for keys, advice in _ADVICE.items() for key in keys.split()}

_EXCUSED = "`evidence: {demands: 500, failures: 2, excused: {failures: 2, assuming: A1}}`"
_SUCCESSOR = "`belief: {no_worse_than: Old, confidence: 0.9}`"
# Keys that are easily put at the wrong depth, each with the key that holds it.
_HOMES = {
    "excused": f"directly under `evidence`, as in {_EXCUSED}",
    "from": "under `belief`, as in `belief: {from: parts}`",
    "no_worse_than": f"under `belief`, as in {_SUCCESSOR}",
    "floor": "under `belief`",
    "assuming": "under `combine`, `evidence` or `excused`",
}
# By the end of the path to a value that is missing, empty or of the wrong shape.
_FORMS: dict[tuple[object, ...], str] = {
    ("evidence", "excused"): _EXCUSED,
    ("excused", "failures"): _EXCUSED,
    ("excused", "assuming"): _EXCUSED,
    ("belief", "confidence"): _SUCCESSOR,
}


def form_hint(path: Sequence[object]) -> str:
    form = _FORMS.get(tuple(path[-2:]))
    return f" Check the indentation against {form}." if form else ""


def place_hint(key: str) -> str:
    """For a key of a node's numbers, found where it is not known."""
    return f" It goes {_HOMES[key]}: check its indentation." if key in _HOMES else ""


def belief_hint(typed: str, known: Collection[str]) -> str:
    """For a key that is not known in the kind of belief that the other keys select."""
    is_derived = not DERIVED.keys().isdisjoint(known)
    if typed in DERIVED and is_derived:
        return (
            " A belief follows either `from` its parts or from what it is `no_worse_than`."
            " Keep one, or give the other to a goal of its own."
        )
    if typed in DERIVED:
        return f" A belief with `{typed}` takes no `model`. Keep one."
    if is_derived and typed in ("pfd", "rate", "claims", "fault_free"):
        return " This belief follows from the goals beneath it, so state claims on those."
    return "" if is_derived or did_you_mean(typed, known) else did_you_mean(typed, DERIVED)


def key_hint(typed: str, known: Collection[str]) -> str:
    """Advice for a key from elsewhere, or else the known key that was misspelt, or else nothing."""
    key = keyword(typed)
    if suggestion := did_you_mean(typed, known):
        return suggestion
    if key in ("years", "weeks", "days") and "months" in known:
        return " Write the time under `months`, with its unit, as in `months: 5 years`."
    if key in ("years", "months", "weeks", "days", "hours") and "interval" in known:
        return " Write the time under `interval`, with its unit, as in `interval: 6 months`."
    if key in ("passes", "passed", "successes", "tests", "runs") and "demands" not in known:
        return ""
    return f" {_FOREIGN[key]}" if key in _FOREIGN else ""

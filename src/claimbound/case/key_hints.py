"""What to tell someone who wrote a key that is not known."""

from collections.abc import Collection

from claimbound.case.document import keyword
from claimbound.diagnostics import did_you_mean

# Keys from other tools and standards. Renaming one without converting its value would mislead.
_ADVICE = {
    "miles mile km kilometres kilometers distance": (
        "Distance is not a unit here. Convert it to `hours` of operation, or count trips as `demands`."
    ),
    "pfh lambda failure_rate": "Write a frequency of failure as `rate`, per hour.",
    "fit fits": "Write `rate`, per hour. One FIT is 1e-9 per hour.",
    "mtbf mttf": "Write `rate`, per hour, which is 1 divided by the mean time in hours.",
    "sil asil dal": "Write the limit that the level stands for, as a `pfd` or as a `rate` per hour.",
    "years year months weeks days minutes seconds duration": (
        "Convert the time to `hours`. A year of continuous operation is 8,760 hours."
    ),
    "tests runs trials cycles": "If each is one demand, write their number as `demands`.",
    "passes passed successes": "Write all the tests as `demands`, and those that failed as `failures`.",
    "reliability availability": "Write the chance of failure as `pfd`, not the chance of success.",
    "description statement": "Write the statement as `text`.",
    "supports": "Links point down: list this node under `supported_by` on the node above.",
    "challenged challenged_by": "Put `challenges` on the node that makes the challenge.",
    "assumption assumptions": "Name an assumption under `in_context_of`, or with `assuming`.",
}
_FOREIGN = {key: advice for keys, advice in _ADVICE.items() for key in keys.split()}


def key_hint(typed: str, known: Collection[str]) -> str:
    """Advice for a key from elsewhere, or else the known key that was misspelt, or else nothing."""
    key = keyword(typed)
    if suggestion := did_you_mean(typed, known):
        return suggestion
    if key in ("years", "weeks", "days") and "months" in known:
        return " Convert the time to `months`."
    if key in ("passes", "passed", "successes", "tests", "runs") and "demands" not in known:
        return ""
    return f" {_FOREIGN[key]}" if key in _FOREIGN else ""

"""Says why a file is not valid YAML, in terms of what its author typed."""

import re
from collections.abc import Iterator

import yaml

from claimbound.case.number_reading import LIMIT_ADVICE
from claimbound.diagnostics import Diagnostic
from claimbound.spelling import ODD_SPACES, ZERO_WIDTH, invisible_in

_UNSEEN = ODD_SPACES + ZERO_WIDTH
_MISPLACED = re.compile(
    rf"""^[ ]*(?:
        (?:-[ ]+)?(?P<indent>[{_UNSEEN}])(?![{_UNSEEN} ]*$)
      | (?:-|[\w.-]+:)(?P<gap>[{_UNSEEN}])
      | [\w.-]+(?P<key>[{ZERO_WIDTH}])[\w.{ZERO_WIDTH}-]*:
    )""",
    re.VERBOSE | re.MULTILINE | re.ASCII,
)
_WHERE = {
    "indent": "is indented with {}, which YAML does not count. Use ordinary spaces",
    "gap": "has {} where YAML needs an ordinary space",
    "key": "has {} in its key. Type the key again",
}
# What the parser said, what stands on the line, and the cause.
_CAUSES = (
    (
        "block scalar|any token",
        r"(?:[:,\[]|^ *-) +>=? ?[\d.]",
        f"In YAML, '>' starts a block of text. {LIMIT_ADVICE} Put text that starts with > in quotes.",
    ),
    (
        "escape|hex",
        r"\\",
        "Inside double quotes a backslash starts an escape. Write a path with / or in single quotes.",
    ),
    ("alias", r"\*[= ]", "To YAML, * is not multiplication. Write the value itself."),
    (
        "flow",
        r"[{\[][^}\]]* #.*[}\]]",
        "' #' starts a comment, which hides the rest of the line. Put text that holds it in quotes.",
    ),
    (
        "",
        r"^ *[^\s:#][^:#]* #.*:\s*$",
        "' #' starts a comment. Put a name that holds it in quotes.",
    ),
    ("mapping values", "", "Check the indentation, and put text that holds ': ' in quotes."),
)


def misplaced_invisibles(text: str) -> Iterator[tuple[int, str]]:
    """Each position where an unseen character changes the layout, and a sentence about it."""
    for found in () if text.isascii() else _MISPLACED.finditer(text):
        role = found.lastgroup or ""
        yield found.start(role), f"this line {_WHERE[role].format(invisible_in(found[role]))}."


def syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> Diagnostic:
    number = error.problem_mark.line + 1 if error.problem_mark else 1
    start = error.context_mark.line + 1 if error.context_mark else number
    lines = dict(enumerate(text.split("\n", number)[:number], 1))
    line = lines.get(number, "")
    if "\t" in line[: len(line) - len(line.lstrip())]:
        message = "this line is indented with a tab. YAML allows only spaces."
        return Diagnostic("tab-indent", message, file=file, line=number)
    # The parser often stumbles only on the line after the cause.
    before = next((n for n in range(number - 1, 0, -1) if lines.get(n, "").strip()), number)
    for suspect in (number, before, start):
        for _, message in misplaced_invisibles(lines.get(suspect, "")):
            return Diagnostic("syntax", message, file=file, line=suspect)
    message = f"this is not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        message += f" ({error.context}, from line {start})"
    near = [lines.get(suspect, "")[:500] for suspect in (number, start)]
    causes = (
        f" {cause}"
        for said, written, cause in _CAUSES
        if re.search(said, message) and any(re.search(written, one) for one in near)
    )
    unseen = re.search(f":[{_UNSEEN}]", line)
    fallback = f" A colon is followed by {invisible_in(unseen[0])}." if unseen else ""
    return Diagnostic("syntax", f"{message}.{next(causes, fallback)}", file=file, line=number)

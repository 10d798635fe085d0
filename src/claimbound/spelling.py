"""Tells a slip of the fingers from another word, and names characters that cannot be seen."""

import re
import unicodedata
from collections.abc import Iterable

ODD_SPACES = "\u00a0\u2000-\u200a\u202f\u205f\u3000"
ZERO_WIDTH = "\u00ad\u200b-\u200f\u2060\ufeff"
INVISIBLE = re.compile(f"[{ODD_SPACES}{ZERO_WIDTH}]")

_NAMES = {
    "\u00a0": "non-breaking space",
    "\u202f": "narrow non-breaking space",
    "\u200b": "zero-width space",
    "\ufeff": "zero-width non-breaking space",
}
_SEPARATORS = re.compile(rf"[-_\s{ZERO_WIDTH}]")
# Each is a letter or two from one of our keys, and means something else.
_OTHER_WORDS = {"quantitative", "challenged", "challenger", "defeater", "defeats", "conference"}


def invisible_in(text: str) -> str:
    """The name of the first character that looks like a space or like nothing, if there is one."""
    found = INVISIBLE.search(text)
    if found is None:
        return ""
    name = _NAMES.get(found[0]) or unicodedata.name(found[0]).lower().replace("zero ", "zero-")
    return f"{'an' if name[0] in 'ei' else 'a'} {name} (U+{ord(found[0]):04X})"


def invisible_hint(text: str) -> str:
    name = invisible_in(text)
    return f" It holds {name}: type it again." if name else ""


def intended(typed: str, known: Iterable[str]) -> str | None:
    """The known word of which `typed` is a misspelling."""
    bare = _bare(typed[:200])
    if bare in _OTHER_WORDS:
        return None
    words = {word: _bare(word) for word in known}
    for slips in range(3):
        for word, other in words.items():
            if _is_misspelling(bare, other, slips):
                return word
    # A heading or a sheet's name, without its last words.
    return next(
        (word for word in words if word.casefold().startswith(f"{typed.casefold()} ")), None
    )


def _bare(word: str) -> str:
    return _SEPARATORS.sub("", word).casefold()


def _is_misspelling(typed: str, word: str, slips: int) -> bool:
    shorter, longer = sorted((len(typed), len(word)))
    if longer - shorter > slips or (slips and shorter < 2):
        return False
    # Two letters added at the front are a prefix, as in "independent" and "undefeated".
    if slips == 2 and (longer < 8 or typed[:2] != word[:2]):
        return False
    # One other letter makes a short word another word: pfh and pfd, date and rate, G4 and G1.
    if slips and shorter == longer < 5 and sorted(typed) != sorted(word):
        return False
    return _within(typed, word, slips)


def _within(one: str, other: str, slips: int) -> bool:
    """A slip adds, drops or changes a letter, or swaps two neighbours."""
    if one == other or not slips:
        return one == other
    while one and one[:1] == other[:1]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[:2][::-1]:
        rests.append((one[2:], other[2:]))
    return any(_within(*rest, slips - 1) for rest in rests)

"""Where a line may break: anywhere in a word that is too long for it, but never in a number."""

import re
import unicodedata
from collections.abc import Iterator

from claimbound.render.documents.fonts import width_in_ems

# Each part is bounded, so that a long run of digits, or a list of numbers, can still break.
NUMBER = re.compile(
    r"\(1 − (?:x|pfd)\)|"  # the base of a power
    r"(?:\b1 − |(?<=\()× )?"  # 1 − 2e-12, or (× 3)
    r"(?:\b\d{1,3}(?:[, ]\d{3}\b){1,4}|\d{1,16})(?:[.,]\d{1,16})?"  # 50,000.5 or 50 000,5
    r"(?:[eE][-−+]?\d{1,3}|(?: ?[×x] ?10)?(?:\^[-−]?\d{1,3}|⁻?[⁰¹²³⁴-⁹]{1,3}))?"  # 1e-5 or 2 × 10⁻⁵
    r"(?:\) !)?"  # the mark of a broken target
)
_DIGEST = re.compile(r"[0-9a-f]{64}")
_PIECE = re.compile(f"{NUMBER.pattern}|.", re.DOTALL)
# Typesetters do not break at a space that follows an opening bracket, or leads to punctuation.
_WORD = re.compile(r"(?:[(\[{] +| ++(?=[.,;:!?/)\]}])|[^ \t\n])+")
_EXPONENT_SIGN = re.compile(r"(?<=\d[eE^])-(?=\d)")
ZERO_WIDTH_SPACE = "\u200b"


def joined(text: str) -> str:
    """With the spaces inside numbers made non-breaking."""
    return NUMBER.sub(lambda number: number[0].replace(" ", "\xa0"), text)


def words(text: str) -> Iterator[str]:
    """The stretches with no space at which to break."""
    return (text[word.start() : word.end()] for word in _WORD.finditer(joined(text)))


def widest_whole(text: str, bold: bool) -> float:
    """The width in ems of the widest number in a cell, or of the SHA-256 that fills it."""
    whole = [text] if _DIGEST.fullmatch(text) else NUMBER.findall(text)
    return max((width_in_ems(one, bold) for one in whole), default=0.0)


def breakable(text: str, room: float, bold: bool = False, mark: str = ZERO_WIDTH_SPACE) -> str:
    """Text that can be set in lines of `room` ems. Only words wider than that gain a `mark`."""

    if width_in_ems(text, bold) <= room:
        return joined(text)

    def broken(word: re.Match[str]) -> str:
        if width_in_ems(word[0], bold) <= room:
            return word[0]
        return mark.join(map(joined, _lines(text[word.start() : word.end()], room, bold)))

    return _WORD.sub(broken, joined(text))


def with_firm_hyphens(text: str, room: float, bold: bool = False) -> str:
    """For word processors, which would break 1e-5 at its hyphen.

    A non-breaking hyphen defeats a search, so it is used only past the first `room` ems of a line.
    """

    if not _EXPONENT_SIGN.search(text):
        return text

    def firm(line: str) -> str:
        safe = next(_lines(line.partition("\t")[0], room, bold))
        if safe != line:
            safe = safe.rpartition(" ")[0]  # its last word may not fit
        return safe + _EXPONENT_SIGN.sub("\u2011", line[len(safe) :])

    return "\n".join(map(firm, text.split("\n")))


def first_line(text: str, room: float, bold: bool = False) -> str:
    """For a label that has only one line, and whose text stands in full elsewhere."""
    first, *rest = _lines(" ".join(text.split()), room - 1, bold)
    return f"{first}…" if rest else first


def _lines(text: str, room: float, bold: bool) -> Iterator[str]:
    line, used = "", 0.0
    for piece in _PIECE.findall(text):
        width = width_in_ems(piece, bold)
        if line and used + width > room and not unicodedata.combining(piece[0]):
            yield line
            line, used = "", 0.0
        line, used = line + piece, used + width
    yield line

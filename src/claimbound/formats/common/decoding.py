"""The one place where bytes become text."""

import codecs
import re
from typing import NoReturn

from claimbound.diagnostics import Diagnostic, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# How `surrogateescape` keeps a byte that is not UTF-8.
_STRAY = re.compile("[\udc80-\udcff]")


def decode(content: bytes, file: str, declared: str | None = None) -> tuple[str, list[Diagnostic]]:
    """Text with every line ending made a newline, and a warning if it may be garbled.

    It is read as UTF-8, UTF-16, a `declared` encoding or Windows-1252. No other code page is
    guessed at, because a short file says too little to tell one from another.
    """
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    wide = marked or _unmarked_utf_16(content)
    for encoding in [wide] if wide else ["utf-8", declared]:
        if encoding and (text := _read(content, encoding)) is not None:
            return text, []
    if wide or b"\0" in content:
        _refuse(file)
    western = _read(content, "cp1252")
    if western is None:
        return _mended_utf_8(content, file) or _refuse(file)
    from claimbound.formats.common.western_text import odd_word  # slow to import

    odd = odd_word(western)
    if odd is None:
        return western, []
    word, line = odd
    message = (
        f"this is not UTF-8, so it is read as Windows-1252, which gives '{word:.40}'."
        " If that is garbled, the file is in another code page. Save it as UTF-8."
    )
    return _mended_utf_8(content, file) or (western, [_doubt(message, file, line)])


def _read(content: bytes, encoding: str, errors: str = "strict") -> str | None:
    try:
        text = content.decode(encoding, errors)
    except (UnicodeError, LookupError):
        return None
    if "\0" in text:
        return None
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    return text.removesuffix("\x1a")


def _unmarked_utf_16(content: bytes) -> str | None:
    """Digits, punctuation and line endings each have a zero byte, always on the same side."""
    start = content[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if start[:2].count(0) == 1 or max(even, odd) > len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mended_utf_8(content: bytes, file: str) -> tuple[str, list[Diagnostic]] | None:
    """Text that is mostly UTF-8, as when a line is pasted in from Windows-1252."""
    text = _read(content, "utf-8", "surrogateescape") or ""
    mended, strays = _STRAY.subn(
        lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text
    )
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    first = _STRAY.search(text)
    if first is None or sound < strays:
        return None
    message = (
        f"this is UTF-8 but for {strays:,} of its bytes, read as Windows-1252. The first gives"
        f" '{mended[first.start()]}'. Check the text, and save it as UTF-8."
    )
    return mended, [_doubt(message, file, mended.count("\n", 0, first.start()) + 1)]


def _doubt(message: str, file: str, line: int) -> Diagnostic:
    return Diagnostic("doubtful-encoding", message, "warning", file=file, line=line)


def _refuse(file: str) -> NoReturn:
    message = "this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
    raise refusal("bad-encoding", message, file=file)

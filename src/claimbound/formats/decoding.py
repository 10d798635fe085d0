"""The one place where bytes become text."""

import codecs

from claimbound.diagnostics import Diagnostic, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, file: str, declared: str | None = None) -> tuple[str, list[Diagnostic]]:
    """Text from UTF-8, UTF-16, a `declared` encoding or Windows-1252, with every line ending made a newline."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:2].count(0) == 1:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    for attempt in [encoding] if encoding else filter(None, ["utf-8", declared, "cp1252"]):
        try:
            text = content.decode(attempt)
        except (UnicodeError, LookupError):
            continue
        if "\0" not in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
            return text.removesuffix("\x1a"), []
    message = "this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
    raise refusal("bad-encoding", message, file=file)

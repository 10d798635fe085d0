"""Decides whether a user's `url` may become a link."""

import re

_WEB = re.compile(r"https?://[^\s/\\]", re.IGNORECASE)


def safe_url(url: str) -> str | None:
    """The url if it is http, https or a relative path, and otherwise None."""
    url = url.strip()
    # Browsers skip control characters, and read a backslash as a slash.
    if not url or not url.isprintable() or "\\" in url:
        return None
    is_relative = not url.startswith("/") and ":" not in re.split(r"[/?#]", url, maxsplit=1)[0]
    return url if is_relative or _WEB.match(url) else None

"""gsn2x's names for things."""

from typing import Any

# Tried in this order.
PREFIXES = {
    "CG": "counter-goal",
    "G": "goal",
    "CSn": "counter-solution",
    "Sn": "solution",
    "S": "strategy",
    "C": "context",
    "A": "assumption",
    "J": "justification",
}
KEYS = {
    "nodeType": "type",
    "text": "text",
    "supportedBy": "supported_by",
    "inContextOf": "in_context_of",
    "undeveloped": "undeveloped",
    "defeated": "defeated",
    "challenges": "challenges",
    "defeatedRelation": "defeated_links",
    "url": "url",
}
NATIVE_KEYS = {theirs.lower(): ours for theirs, ours in KEYS.items()} | {
    "defeatedlinks": "defeated_links"
}


def type_from_prefix(name: str) -> str | None:
    return next((native for prefix, native in PREFIXES.items() if name.startswith(prefix)), None)


def stand_in(defeated: Any) -> dict[str, Any]:
    """gsn2x draws a defeat only where there is a challenge, so an export may have to add one."""
    return {
        "text": "Marked as defeated",
        "challenges": defeated,
        "claimbound_stand_in": "for drawing only",
    }

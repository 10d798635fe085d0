"""Whether a key and its value, found in text or in metadata, look meant to act on the case.

The name alone is not enough: "Confidence: high" and "Evidence: the test report" are ordinary
prose. The value must also be one that the key could have.
"""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, get_args

from claimbound.case.beliefs import TrackRecord, WorstCaseBelief
from claimbound.case.document import as_list, as_text, keyword
from claimbound.case.evidence_keys import Evidence
from claimbound.case.keys import CAE_TYPES, Combine, Mission, Node, NodeType, ProofTest, Target
from claimbound.case.number_reading import Kind, NumberError
from claimbound.case.unit_reading import Dimension, read_with_unit
from claimbound.case.value_types import FLAGS, Strict, keys_of

_GSN2X_NAMES = {"nodetype": "type", "defeatedrelation": "defeatedlinks"}
_PUNCTUATION = re.compile(r"[\W_]+")
_ID = re.compile(r"[^\W\d][\w.-]*\d[\w.-]*|[A-Z][A-Z_.-]+|\w+_\w+")
_GSN2X_ID = re.compile(r"(?:CG|G|CSn|Sn|S|C|A|J)(?![a-zA-Z]{2})")
_FILE = re.compile(r".+\.(?:ya?ml|json|ltac|xml|sacm|xmi|md)", re.IGNORECASE)
_PATH = re.compile(rf"mission\.\w+|.+?\.(?:{'|'.join(Node.model_fields)})(?:\.\w+)*", re.IGNORECASE)


def squashed(key: object) -> str:
    """A key without its letter case and punctuation, so that supportedBy is supported_by."""
    return _PUNCTUATION.sub("", keyword(key))


def canonical(key: object) -> str:
    return _GSN2X_NAMES.get(name := squashed(key), name)


_TYPES = {squashed(name) for name in (*get_args(NodeType), *CAE_TYPES)}


def _holds(model: type[Strict], value: Any) -> bool:
    return isinstance(value, Mapping) and any(keyword(key) in keys_of(model) for key in value)


def _is_amount(value: Any, kind: Kind, dimension: Dimension) -> bool:
    try:
        read_with_unit(value, kind, dimension)
    except NumberError:
        return False
    return True


def _names_nodes(value: Any) -> bool:
    ends = [end.strip() for item in as_list(value) for end in str(item).split("->")]
    return bool(ends) and all(map(_ID.fullmatch, ends))


def _names_files(value: Any) -> bool:
    return any(_FILE.fullmatch(str(item)) for item in as_list(value))


_FITS: dict[str, Callable[[Any], bool]] = {
    "type": lambda value: squashed(value) in _TYPES,
    "confidence": lambda value: (
        _is_amount(value, "probability", "chance") or _holds(TrackRecord, value)
    ),
    "claimlimit": lambda value: _is_amount(value, "real", "level"),
    "prooftest": lambda value: _holds(ProofTest, value),
    "belief": lambda value: _holds(WorstCaseBelief, value),
    "evidence": lambda value: _holds(Evidence, value),
    "target": lambda value: _holds(Target, value),
    "combine": lambda value: (
        _holds(Combine, value) or bool(re.fullmatch(r"\d+oo\d+|series|protected", keyword(value)))
    ),
    "challenges": _names_nodes,
    "assuming": _names_nodes,
    **dict.fromkeys(
        ("defeated", "undeveloped", "qualitative"), lambda flag: keyword(flag) in FLAGS
    ),
    **dict.fromkeys(("supportedby", "incontextof", "defeatedlinks"), _names_nodes),
    "mission": lambda value: _holds(Mission, value),
    "include": _names_files,
    "uses": _names_files,
    "extends": lambda value: isinstance(value, list) and "develops" in str(value),
}
TOP_LEVEL_KEYS = ("mission", "include", "uses", "extends")
LABEL_KEYS = ("url", "module", "subsystem")
LINK_KEYS = ("supportedby", "incontextof", "challenges", "defeatedlinks")


@lru_cache(maxsize=1024)
def may_act(key: str) -> bool:
    """A quick test by name alone."""
    return (
        canonical(key) in _FITS or keyword(key) in ("metadata", "text", *LABEL_KEYS) or is_path(key)
    )


def acts(key: str, value: Any) -> bool:
    """Whether this would change the argument or its figures, if it stood in the right place."""
    name = canonical(key)
    if name in _FITS and _FITS[name](value):
        return True
    # Ids may be any words, so these count only where the key is not spelt as prose would spell it.
    if name in ("challenges", "assuming"):
        words = [str(item).replace(" -> ", "") for item in as_list(value)]
        return key.islower() and bool(words) and all(re.fullmatch(r"[A-Z]\S*", w) for w in words)
    return name in LINK_KEYS and " " not in key and bool(value)


def is_node(name: str, value: Any) -> bool:
    """Whether this is a whole node, a gsn2x element, or the keys to lay over one."""
    if not isinstance(value, Mapping):
        return False
    keys = {canonical(key): inner for key, inner in value.items()}
    acting = {canonical(key) for key, inner in value.items() if acts(str(key), inner)}
    if acting.intersection(LINK_KEYS):
        return True
    if _ID.fullmatch(name) and not name.islower() and acting:
        return True
    if "type" in acting:
        return len(acting) > 1 or "text" in keys
    return bool(_GSN2X_ID.match(name) and _ID.fullmatch(name) and as_text(keys.get("text")))


def is_path(key: str) -> bool:
    return bool(_PATH.fullmatch(key))

"""What one SACM element says, in any of the ways that tools write it."""

from collections.abc import Iterable

from claimbound.formats.common.case_parts import OWN_KEYS
from claimbound.formats.common.xml_tree import XmlElement

# How our exports begin an xmi:id that is no node's id.
MADE_UP_ID = "_claimbound."
# The keys of our annotation on a relationship.
DEFEAT_OF = "defeat_of"
"""It is declared defeated only on behalf of this element, which is not an assertion."""
SPELLING = "written"
"""How the case wrote this challenge to a link."""

_POINTING = ("href", "ref", "idref")
REFERENCED = ("referencedartifact", "referencedartifactelement")
ENDS = ("source", "target", "reasoning")
_REFERRING = (*ENDS, *REFERENCED, "citedelement", "metaclaim", "abstractform")


def text_of(element: XmlElement, *keys: str) -> str:
    """The first of these that has text, whether as an attribute or as a child."""
    for key in keys:
        if found := element.attributes.get(key) or _best_text(element.named(key)):
            return found.strip()
    return ""


def inner_text(element: XmlElement) -> str:
    own = (
        element.text.strip() or element.attributes.get("content") or element.attributes.get("value")
    )
    return own or _best_text(element.children)


def _best_text(versions: Iterable[XmlElement]) -> str:
    english_first = sorted(versions, key=lambda version: not _may_be_english(version))
    return next(filter(None, map(inner_text, english_first)), "")


def _may_be_english(element: XmlElement) -> bool:
    if "lang" in element.attributes:
        return element.attributes["lang"].strip().lower().startswith("en")
    return not element.children or any(map(_may_be_english, element.children))


def id_of(element: XmlElement) -> str:
    """An xmi:id cannot hold every id, so our exports keep the node's own in `gid`."""
    xmi_id, gid = text_of(element, "id"), text_of(element, "gid")
    is_ours = gid and (xmi_id.startswith(MADE_UP_ID) or OWN_KEYS in tags_of(element))
    return gid if is_ours else xmi_id or gid


def is_true(element: XmlElement, *keys: str) -> bool:
    return any(text_of(element, key).lower() in ("true", "1") for key in keys)


def declaration_of(element: XmlElement) -> str:
    return text_of(element, "assertiondeclaration").lower()


def tags_of(element: XmlElement) -> dict[str, str]:
    return {
        text_of(tag, "key"): text_of(tag, "value", "content") or tag.text.strip()
        for tag in element.named("taggedvalue")
    }


def is_pointer(element: XmlElement) -> bool:
    """XMI writes a reference as a child that may have the type of what it points to."""
    is_member = element.tag == "argumentationelement" and "href" in element.attributes
    return is_member or element.tag in _REFERRING


def references(element: XmlElement, key: str) -> list[str]:
    found = element.attributes.get(key, "").split()
    for child in element.named(key):
        found.append(
            next((child.attributes[k] for k in _POINTING if k in child.attributes), child.text)
        )
    return [reference.strip() for reference in found]

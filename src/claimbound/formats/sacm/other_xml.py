"""Refuses XML that is not SACM 2.x, and says what it is."""

from claimbound.diagnostics import refusal
from claimbound.formats.common.xml_tree import XmlElement
from claimbound.formats.sacm.classes import LINK, PACKAGES, class_of, is_a

_ROOTS_OF = {
    "SACM 1.x, ARM or SAEM": "assurancecase argumentation evidencecontainer evidencepackage"
    " informationelement citationelement assertedchallenge assertedcounterevidence",
    "an Ecore metamodel": "epackage",
    "HTML": "html",
    "an SVG drawing": "svg",
    "a JUnit test report": "testsuite testsuites",
    "an XML schema": "schema",
    "a ReqIF file": "req-if",
    "a GraphML graph": "graphml",
    "a draw.io drawing": "mxfile mxgraphmodel",
}
_KINDS = {root: kind for kind, roots in _ROOTS_OF.items() for root in roots.split()}
_MODULE_CONTENTS = ("argumentationelement", "argumentelement")
# Many languages have a Model or a Package, so UML is told by what those hold.
_UML_CONTENTS = ("packagedelement", "packageimport", "ownedmember", "namespace.ownedelement")


def contents_of(root: XmlElement) -> list[XmlElement]:
    """The top-level objects. XMI wraps them where there are several, beside notes of its own."""
    if root.tag != "xmi":
        return [root]
    return [child for child in root.children if child.tag not in ("documentation", "extension")]


def require_sacm(root: XmlElement, file: str) -> None:
    tops = contents_of(root)
    named = next(((top, kind) for top in tops if (kind := _kind_of(top))), None)
    is_loose_argument = root.tag == "xmi" and not named and any(map(_is_argument, tops))
    if is_loose_argument or any(map(_is_package, tops)):
        return
    top, kind = named or (next(iter(tops), root), "")
    where = "its root is" if top is root else "its XMI holds"
    message = (
        f"this XML is {f'{kind}, ' if kind else ''}not SACM 2.x: {where} '{top.tag:.60}', not an"
        " AssuranceCasePackage or ArgumentPackage. Open-PSA is the only other XML that is read."
    )
    raise refusal("wrong-shape", message, file=file, line=top.line)


def _kind_of(top: XmlElement) -> str | None:
    if _is_stereotype(top) or any(child.tag in _UML_CONTENTS for child in top.children):
        return "a UML model"
    return _KINDS.get(top.tag)


def _is_stereotype(top: XmlElement) -> bool:
    """A UML profile may borrow SACM's names, but its text and links lie in the UML model."""
    return any(key.startswith("base_") for key in top.attributes)


def _is_argument(element: XmlElement) -> bool:
    return is_a(element, "claim", LINK)


def _is_package(top: XmlElement) -> bool:
    if class_of(top) == "module":  # GSN's name for one, but a root in many other languages too
        return any(_is_argument(child) or child.tag in _MODULE_CONTENTS for child in top.children)
    return is_a(top, *PACKAGES) and not _is_stereotype(top)

"""The classes of SACM 2.2 and of its GSN and CAE profiles, and which inherits from which."""

from functools import lru_cache

from claimbound.formats.common.xml_tree import XmlElement, local

ELEMENT, LINK = "argumentasset", "assertedrelationship"
ARGUMENT_PACKAGES = ("assurancecasepackage", "argumentpackage")
PACKAGES = (*ARGUMENT_PACKAGES, "artifactpackage", "terminologypackage")
CONTEXT_LINKS = ("assertedcontext", "assertedartifactcontext")
# The first of these classes that an element belongs to gives its type.
_TYPES = {
    "assumption": "assumption",
    "justification": "justification",
    "claim": "goal",
    "argumentreasoning": "strategy",
    "artifactreference": "solution",
    "artifactasset": "solution",
    "context": "context",
    "awaycontext": "context",
}

_SUBCLASSES = {
    "Claim": "Goal Assumption Justification AwayGoal CAEClaim",
    "ArgumentReasoning": "Strategy Argument",
    "ArtifactReference": "Solution AwaySolution Evidence ModuleReference ContractModuleReference",
    "ArgumentAsset": "Claim ArgumentReasoning ArtifactReference Context AwayContext ChoiceNode",
    # `Challenges` is GSN's, but is not in its profile.
    "AssertedRelationship": "AssertedInference AssertedEvidence AssertedContext"
    " AssertedArtifactSupport AssertedArtifactContext Challenges",
    # Before `isCounter`, SACM had classes for this.
    "Challenges": "AssertedChallenge AssertedCounterEvidence",
    "AssertedInference": "SupportedBy IsSubClaimOf Supports",
    "AssertedEvidence": "IsEvidenceFor",
    "AssertedContext": "InContextOf",
    "ArgumentPackage": "Module CAEModule ArgumentPackageInterface ArgumentPackageBinding",
    "ArgumentPackageInterface": "CAEModuleInterface",
    "ArgumentPackageBinding": "ContractModule CAEModuleBinding",
    "AssuranceCasePackage": "AssuranceCasePackageInterface AssuranceCasePackageBinding",
    "ArtifactPackage": "ArtifactPackageInterface ArtifactPackageBinding",
    "TerminologyPackage": "TerminologyPackageInterface TerminologyPackageBinding",
    "ArtifactAsset": "Artifact Resource Activity Event Participant Technique Property"
    " ArtifactAssetRelationship",
}
_PARENTS = {
    child: parent.lower()
    for parent, children in _SUBCLASSES.items()
    for child in children.lower().split()
}
_CLASSES = {*_PARENTS, *_PARENTS.values()}


def class_of(element: XmlElement) -> str:
    """In lower case. Some tools use `type` for a label of their own, as in <claim type="safety">."""
    declared = local(element.attributes.get("type", element.tag))
    return element.tag if declared not in _CLASSES and element.tag in _CLASSES else declared


def is_a(element: XmlElement, *classes: str) -> bool:
    """Whether it is of one of these classes, or inherits from one."""
    return not _lineage(class_of(element)).isdisjoint(classes)


def type_by_class(element: XmlElement) -> str | None:
    return next((node_type for name, node_type in _TYPES.items() if is_a(element, name)), None)


@lru_cache(maxsize=256)
def _lineage(name: str) -> frozenset[str]:
    return frozenset({name, *(_lineage(_PARENTS[name]) if name in _PARENTS else ())})

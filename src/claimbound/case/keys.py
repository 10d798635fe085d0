"""The keys of a case file."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema, model_validator

from claimbound.bounds.arithmetic import Numbers
from claimbound.case.belief_models import model_named
from claimbound.case.beliefs import Chance, Claim, Level, Model, WorstCaseBelief
from claimbound.case.derived_beliefs import DERIVED, DerivedBelief
from claimbound.case.document import as_text, keyword, lookup
from claimbound.case.evidence_keys import Evidence
from claimbound.case.growth_beliefs import LoggedGrowth
from claimbound.case.shown_units import Units
from claimbound.case.value_types import (
    Count,
    Flag,
    Hours,
    Id,
    Ids,
    NotEmpty,
    PfdOrRate,
    Positive,
    Probability,
    Strict,
    Text,
    one_of,
    or_other_name,
    problem,
    read_text,
)
from claimbound.diagnostics import did_you_mean

FORMAT = 1
MAX_COPIES = 100

NodeType = Literal[
    "goal",
    "strategy",
    "solution",
    "context",
    "assumption",
    "justification",
    "counter-goal",
    "counter-solution",
]
REASONING = ("goal", "strategy")
SUPPORT = (*REASONING, "solution")
CONTEXTUAL = ("context", "assumption", "justification")
COUNTERS = ("counter-goal", "counter-solution")
CAE_TYPES = {"claim": "goal", "argument": "strategy", "evidence": "solution"}
Dependence = Literal[
    "unknown", "possibly-perfect", "independent-failures", "independent", "identical"
]
Notation = Literal["gsn", "cae"]
# The keys of a node that list other nodes.
ID_LISTS = ("supported_by", "in_context_of", "challenges", "defeated_links")
# The keys of a node that hold its numbers.
NUMBER_KEYS = ("confidence", "belief", "evidence", "combine", "proof_test", "claim_limit", "target")

_VOTE = re.compile(r"([1-9]\d{0,5})oo([1-9]\d{0,5})")


def _read_rule(given: object) -> str:
    rule = keyword(read_text(given))
    if rule in ("series", "protected", "legs"):
        return rule
    vote = _VOTE.fullmatch(rule)
    if vote is None:
        hint = did_you_mean(rule, ["series", "protected", "legs", "1oo2", "2oo3", "2oo4"])
        raise problem(
            "unknown-rule", f"is '{rule:.60}', but must be series, protected, legs or MooN.{hint}"
        )
    if int(vote[1]) > int(vote[2]):
        raise problem("unknown-rule", f"is {rule}, which needs more channels than it has.")
    return rule


@cache
def votes(rule: str) -> tuple[int, int] | None:
    """(M, N) for an MooN rule."""
    vote = _VOTE.fullmatch(rule)
    return (int(vote[1]), int(vote[2])) if vote else None


class Combine(Strict):
    """How the supporting goals and strategies make up this node."""

    rule: Annotated[str, BeforeValidator(_read_rule)] = "series"
    """series, protected, legs (arguments for one claim), or MooN such as 1oo2: M of N must work."""
    dependence: Annotated[Dependence, one_of(*get_args(Dependence))] = "unknown"
    assuming: Annotated[Id | None, NotEmpty] = None
    """The assumption under which `dependence` holds."""
    beta: Annotated[Probability | None, NotEmpty] = None
    """At most this share of any channel's failures is common to all."""
    common: Ids = ()
    """With `identical`: the parts of which there is only one, or whose copies all fail together."""

    @classmethod
    def expand(cls, given: Any) -> Any:
        return given if as_text(given) is None else {"rule": given}

    @property
    def copies(self) -> int:
        """How many channels each child stands for."""
        vote = votes(self.rule)
        return vote[1] if vote and self.dependence == "identical" else 1

    def failures_to_fail(self, children: int) -> int:
        """How many channels must fail for the node to fail."""
        if self.rule == "legs":
            return children
        vote = votes(self.rule)
        return (
            children * self.copies - vote[0] + 1 if vote else 2 if self.rule == "protected" else 1
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.dependence != "unknown" and self.assuming is None:
            raise problem(
                "missing-assumption",
                f"credits '{self.dependence}', so it needs `assuming:` to name an assumption"
                " with a confidence.",
            )
        if self.assuming is not None and "dependence" not in self.model_fields_set:
            raise problem(
                "missing-key", "names an assumption, but no `dependence` for it to justify."
            )
        if self.rule == "legs" and (
            self.dependence not in ("unknown", "independent") or self.beta is not None
        ):
            message = "has legs, which take only `unknown` or `independent`, and no beta factor."
            raise problem("rule-dependence", message)
        if self.dependence == "possibly-perfect" and self.rule != "1oo2":
            raise problem(
                "rule-dependence", "has 'possibly-perfect', which holds only for the rule 1oo2."
            )
        if self.dependence == "independent-failures" and self.rule == "protected":
            raise problem(
                "rule-dependence",
                "has 'independent-failures', which holds only for series or voting.",
            )
        if self.dependence == "identical" and not 0 < (votes(self.rule) or (0, 0))[1] <= MAX_COPIES:
            message = f"has 'identical', which needs a rule such as 2oo4, with at most {MAX_COPIES} copies."
            raise problem("rule-dependence", message)
        if self.beta is not None and (
            self.dependence not in ("independent", "identical") or self.rule == "protected"
        ):
            raise problem(
                "rule-dependence",
                "has a beta factor, which acts only on series or voting with"
                " `dependence: independent` or `identical`.",
            )
        if self.common and self.dependence != "identical":
            raise problem(
                "rule-dependence", "has `common`, which acts only with `dependence: identical`."
            )
        return self


class ProofTest(Strict):
    """Turns a rate of dangerous failures into a pfd: the average chance of being failed."""

    interval: Annotated[Hours, Positive]
    """The time between tests."""
    repair: Hours = 0.0
    """The time from finding a failure to mending it."""
    diagnosed: Probability = 0.0
    """The share of failures that is found at once."""
    coverage: Probability = 1.0
    """The share of the rest that a test finds."""
    overhaul: Annotated[Annotated[Hours, Positive] | None, NotEmpty] = None
    """The time between overhauls, which find every failure."""

    def conflicts(self) -> Iterator[tuple[Numbers, str, str]]:
        """Where its numbers conflict, which in a sweep is an array, with a code and a message."""
        if self.overhaul is None:
            message = (
                "has a coverage below 1, so it needs `overhaul`: the time until the rest is found."
            )
            yield self.coverage < 1, "missing-key", message
        else:
            yield (
                self.overhaul < self.interval,
                "number-range",
                "has an overhaul shorter than its interval.",
            )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for conflicting, code, message in self.conflicts():
            if conflicting:
                raise problem(code, message)
        return self


class Mission(Strict):
    """The span over which survival is judged."""

    demands: Annotated[Annotated[Count, Positive] | None, NotEmpty] = None
    hours: Annotated[Annotated[Hours, Positive] | None, NotEmpty] = or_other_name("hours")


def _read_sil(given: object) -> int:
    level = re.fullmatch(r"(?:sil[ -]?)?([1-4])(?:\.0)?", keyword(given))
    if level is None:
        raise problem("number-range", f"is {given!s:.60}, but must be 1, 2, 3 or 4.")
    return int(level[1])


_SIL_SCHEMA = {"anyOf": [{"enum": [1, 2, 3, 4]}, {"type": "string", "pattern": "[1-4]$"}]}
Sil = Annotated[int, BeforeValidator(_read_sil), WithJsonSchema(_SIL_SCHEMA)]


class Target(Level):
    """What the node must achieve."""

    survival: Annotated[Probability | None, NotEmpty] = None
    """The least acceptable chance of no failure during the mission."""
    claim: Annotated[Claim | None, NotEmpty] = None
    sil: Annotated[Sil | None, NotEmpty] = None
    """Asks for a pfd below 10^-sil, or a rate below 10^-(sil + 4) an hour, and for nothing else."""

    confidence: Annotated[Probability | None, NotEmpty] = None
    """In a case with no pfd or rate, the least acceptable chance that the claim is true."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.model_fields_set:
            message = "needs a pfd, a rate, a sil, a survival, a claim or a confidence."
            raise problem("missing-key", message)
        return self


def model_of(belief: object) -> type[Model]:
    """The class that reads a belief as written."""
    if not isinstance(belief, Mapping):
        raise problem("wrong-shape", "must be a mapping, such as {pfd: 1e-3, confidence: 0.99}.")
    named = any(keyword(key) == "model" for key in belief)
    model = model_named(read_text(lookup(belief, "model")) if named else "worst-case")
    derived = (DERIVED[key] for key in map(keyword, belief) if key in DERIVED)
    return next(derived, model) if model is WorstCaseBelief else model


def _read_belief(given: object) -> Model:
    return model_of(given).model_validate(given)


SHA256 = re.compile("[0-9a-fA-F]{64}")


def _read_sha256(given: object) -> str:
    text = read_text(given).strip()
    if not SHA256.fullmatch(text):
        message = f"is '{text:.80}', but must be the 64 hexadecimal digits that sha256sum prints."
        raise problem("bad-hash", message)
    return text.lower()


# An editor may take a hash for a number.
_SHA256_SCHEMA = {"type": ["string", "number"], "pattern": f"^{SHA256.pattern}$"}
Sha256 = Annotated[str, BeforeValidator(_read_sha256), WithJsonSchema(_SHA256_SCHEMA)]


class Node(Strict):
    """One element of the argument."""

    type: Annotated[NodeType, one_of(*get_args(NodeType), **CAE_TYPES)]
    text: Text = ""
    supported_by: Ids = ()
    in_context_of: Ids = ()
    challenges: Ids = ()
    """Nodes, or links written as "G1 -> G2"."""
    defeated_links: Ids = ()
    """Those of this node's own links that are defeated, named by their far ends."""
    undeveloped: Flag = False
    defeated: Flag = False
    qualitative: Flag = False
    """This branch has no number on purpose, and is taken on trust."""
    url: Text = ""
    sha256: Annotated[Sha256 | None, NotEmpty] = None
    """Pins the local file that `url` names. If that changes, the verdicts above are challenged."""
    module: Text = ""
    """The part of the case that this node belongs to."""
    subsystem: Text = ""
    """The physical or software part that this goal is about."""
    belief: Annotated[Model | None, PlainValidator(_read_belief)] = None
    evidence: Annotated[Evidence | None, NotEmpty] = None
    combine: Annotated[Combine | None, NotEmpty] = None
    proof_test: Annotated[ProofTest | None, NotEmpty] = None
    confidence: Annotated[Chance | None, NotEmpty] = None
    """That it is true, valid or right, held after seeing all the evidence."""
    claim_limit: Annotated[PfdOrRate | None, NotEmpty] = None
    """No pfd or rate better than this is claimed, whatever the evidence."""
    target: Annotated[Target | None, NotEmpty] = None
    metadata: dict[str, Any] = Field(default_factory=dict)
    """Kept, and never interpreted."""

    @property
    def assuming(self) -> str | None:
        """The assumption that this node's gate or evidence rests on."""
        holder = self.combine or self.evidence
        return holder.assuming if holder else None

    @property
    def excusing(self) -> str | None:
        """The assumption under which some of its failures are struck out."""
        return self.evidence.excused.assuming if self.evidence and self.evidence.excused else None

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.assuming, self.excusing))))

    @property
    def derived_belief(self) -> DerivedBelief | None:
        return self.belief if self.belief and isinstance(self.belief, DerivedBelief) else None

    @property
    def predecessor(self) -> str | None:
        return self.derived_belief.predecessor if self.derived_belief else None

    def has_sole_part(self, children: int) -> bool:
        """Whether, with so many children, it is the same thing as its one child."""
        return children == 1 and not (self.combine and self.combine.copies > 1)

    def without_logs(self) -> dict[str, Any]:
        """The keys that must be rewritten where its log does not travel with it."""
        if self.evidence and self.evidence.tally:
            keys, sha256 = {"evidence": self.evidence.as_counts()}, self.evidence.tally.sha256
        elif isinstance(self.belief, LoggedGrowth):
            keys, sha256 = {"belief": self.belief.as_history()}, self.belief.sha256
        else:
            return {}
        return keys | {"metadata": {**self.metadata, "log_sha256": sha256}}

    @property
    def has_legs(self) -> bool:
        return self.combine is not None and self.combine.rule == "legs"

    def links_to(self, other: str) -> bool:
        linked = (*self.supported_by, *self.in_context_of, *self.challenges, *self.assumptions)
        return other in linked

    def dismisses(self, other: str) -> bool:
        """Whether its challenge is a defeated link. Any other link to the same node may be the one meant."""
        relied_on = (*self.supported_by, *self.in_context_of, *self.assumptions)
        return other in self.defeated_links and other in self.challenges and other not in relied_on

    @property
    def contexts(self) -> tuple[str, ...]:
        """The nodes in context, apart from one that is named by `assuming`."""
        assuming = self.assuming
        return tuple(name for name in self.in_context_of if name != assuming)


def _read_format(given: object) -> int:
    text = (as_text(given) or "").strip().removesuffix(".0").lstrip("0")
    if text == str(FORMAT):
        return FORMAT
    if text.isascii() and text.isdigit():
        raise problem(
            "newer-format",
            f"is {text:.20}, but this claimbound reads format {FORMAT}. Upgrade claimbound.",
        )
    raise problem("unknown-format", f"must be {FORMAT}.")


class Header(Strict):
    """The top level of a case file. Nodes are validated one by one, so that every error shows."""

    format: Annotated[Literal[1], BeforeValidator(_read_format)]
    title: Text = ""
    notation: Annotated[Notation, one_of("gsn", "cae")] = "gsn"
    """Affects drawing only."""
    mission: Mission = Field(default_factory=Mission)
    units: Units = Field(default_factory=Units)
    metadata: dict[str, Any] = Field(default_factory=dict)
    """Kept, and never interpreted."""
    include: Ids = ()
    """Other files, in any format that claimbound reads."""
    nodes: Any

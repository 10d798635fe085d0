"""A checked case."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Protocol

from claimbound.bounds.arithmetic import Numbers, Unit
from claimbound.case.citations import CitedFile, FileReading, Pin, check_pins, cited_files
from claimbound.case.document import Findings, keyword, plain
from claimbound.case.evidence_keys import CountedLog, Evidence, Tally
from claimbound.case.growth_beliefs import GrowthBelief, LoggedGrowth
from claimbound.case.growth_checks import check_growth
from claimbound.case.keys import Mission, Node, Notation
from claimbound.case.number_checks import check_numbers
from claimbound.case.quantities import Quantity, find_quantities
from claimbound.case.shown_units import Units
from claimbound.case.structure import Structure, check_structure
from claimbound.case.unit_checks import check_units
from claimbound.case.validation import Validated, validate
from claimbound.diagnostics import CaseError, Diagnostic, did_you_mean, refusal

if TYPE_CHECKING:
    import networkx as nx

_LINK_KEYS = ("supported_by", "in_context_of")


class LogReading(Protocol):
    def __call__(self, evidence: Evidence) -> Tally: ...

    def with_history(self, belief: GrowthBelief) -> tuple[LoggedGrowth, Iterable[Diagnostic]]: ...


@dataclass(frozen=True)
class Source:
    """A case as written, before any check."""

    document: Mapping[str, Any]
    file: str | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    """What reading it found."""
    digests: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of every file read."""
    read_log: LogReading | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    """Each PATH that has been set since, with its value."""
    fixes_mission: bool = False
    """Whether some of its numbers were worked out from the mission's hours, as it was read."""
    diagrams: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)
    """Decision diagrams by their shape, so that a changed copy of the case need not build them again."""
    files: FileReading | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """A valid argument. It never changes: `claimbound.change` returns another.

    `title`, `notation`, `mission`, `metadata`, `nodes`, `root`, `graph`, `diagnostics` and
    `to_dict` are public. The other members serve the rest of the package.
    """

    title: str
    notation: Notation
    mission: Mission
    metadata: Mapping[str, Any]
    nodes: Mapping[str, Node]
    diagnostics: tuple[Diagnostic, ...]
    """Warnings. A case with an error is never built."""
    structure: Structure
    quantities: Mapping[str, Quantity]
    source: Source
    units: Units
    pins: Mapping[str, Pin] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Case {self.title!r}: {len(self.nodes)} nodes>"

    def _repr_html_(self) -> str:
        from claimbound.render.notebook import case_html  # notebooks look for this method here

        return case_html(self)

    @property
    def root(self) -> str:
        """The top node: the quantified one, if there are several."""
        roots = self.structure.roots or tuple(self.nodes)
        return next((name for name in roots if name in self.quantities), roots[0])

    @cached_property
    def graph(self) -> "nx.DiGraph[str]":
        """A frozen graph with each node's keys as attributes, and a `kind` on each edge."""
        import networkx as nx  # slow to import, and evaluating does not need it

        written = self.to_dict()
        graph: nx.DiGraph[str] = nx.DiGraph()
        for name, attributes in written.pop("nodes").items():
            kept = {keyword(key): value for key, value in attributes.items()}
            graph.add_node(name, **{k: v for k, v in kept.items() if k not in _LINK_KEYS})
        graph.graph.update(written)
        structure = self.structure
        graph.add_edges_from(
            ((c.source, c.target) for c in structure.challenges), kind="challenges"
        )
        graph.add_edges_from(
            ((name, to) for name, some in structure.assuming.items() for to in some),
            kind="assuming",
        )
        for kind, links in zip(_LINK_KEYS, (structure.supports, structure.contexts), strict=True):
            graph.add_edges_from(((name, to) for name in links for to in links[name]), kind=kind)
        return nx.freeze(graph)  # type: ignore[no-any-return]

    def to_dict(self) -> dict[str, Any]:
        """The case as written, in plain data that `claimbound.from_dict` reads."""
        return {key: plain(value) for key, value in self.source.document.items()}

    @property
    def is_plain(self) -> bool:
        """Whether its figures are doubts in plain claims. Each is worked out as a pfd of 0 or 1."""
        return self.structure.branches.is_plain

    def cited_files(self) -> dict[str, CitedFile]:
        return cited_files(self.source.document, self.nodes, self.source.files)

    @property
    def broken_pins(self) -> list[str]:
        """The nodes whose pinned files are missing or have changed."""
        return [name for name, pin in self.pins.items() if not pin.holds]

    def mission_length(self, unit: Unit) -> Numbers | None:
        """The mission's demands for a pfd, or its hours for a rate."""
        if self.is_plain:
            return None
        length = self.mission.demands if unit == "pfd" else self._mission_hours
        return None if length is None else length * 1.0

    def known(self, name: str | None) -> str:
        """The id itself if there is such a node, or the root for None."""
        if name is not None and name not in self.nodes:
            message = f"no node has the id '{name}'.{did_you_mean(name, self.nodes)}"
            raise refusal("unknown-id", message, file=self.source.file)
        return self.root if name is None else name

    def findings(self, so_far: Iterable[Diagnostic] = ()) -> Findings:
        findings = Findings(self.source.document, self.source.file)
        findings.extend(so_far)
        return findings

    @cached_property
    def _mission_hours(self) -> Numbers | None:
        if self.mission.hours is not None:
            return self.mission.hours
        lives = (node.belief.default_hours() for node in self.nodes.values() if node.belief)
        return next((hours for hours in lives if hours is not None), None)


def build_case(source: Source) -> Case:
    """Check a document, and raise every problem at once."""
    findings = Findings(source.document, source.file)
    findings.extend(source.diagnostics)
    validated = validate(source.document, findings)
    header, nodes = validated.header, validated.nodes
    source = _read_histories(_count_logs(source, validated, findings), nodes, findings)
    pins = check_pins(source.document, nodes, source.files, findings)
    hashes = {pin.file.path: pin.found.sha256 for pin in pins.values() if pin.found.sha256}
    source = replace(source, digests={**source.digests, **hashes})
    check_growth(nodes, findings)
    structure = check_structure(validated, findings)
    about_numbers = Findings(source.document, source.file)
    quantities = find_quantities(nodes, structure, header.mission, about_numbers)
    check_numbers(nodes, structure, quantities, header.mission, about_numbers)
    check_units(header.nodes, nodes, quantities, about_numbers)
    findings.extend(
        _without_echoes(
            about_numbers.in_file_order(), findings.in_file_order(), validated, structure
        )
    )
    diagnostics = findings.in_file_order()
    if findings.has_errors:
        raise CaseError(diagnostics)
    return Case(
        header.title,
        header.notation,
        header.mission,
        header.metadata,
        MappingProxyType(nodes),
        diagnostics,
        structure,
        quantities,
        source,
        header.units,
        pins,
    )


def _count_logs(source: Source, validated: Validated, findings: Findings) -> Source:
    """Put each log's counts into its node, and its digest into the source."""
    nodes = validated.nodes
    tallies: dict[str, Tally] = {}
    for name, node in nodes.items():
        if node.evidence and node.evidence.log and source.read_log:
            counted = None
            try:
                tallies[name] = source.read_log(node.evidence)
                counted = CountedLog.of(node.evidence, tallies[name])
            except CaseError as error:
                validated.unreadable.setdefault(name, set()).add("evidence")
                for found in error.diagnostics:
                    _report_of_log(found, name, findings)
            nodes[name] = node.model_copy(update={"evidence": counted})
    # A sheet or column that another solution counts is accounted for.
    read = {
        (tally.sha256, (tally.column[0], position))
        for tally in tallies.values()
        for position in (tally.column[1], None)
    }
    for name, tally in tallies.items():
        for found, part in tally.reading.warnings:
            if (tally.sha256, part) not in read:
                _report_of_log(found, name, findings)
    digests = {tally.path: tally.sha256 for tally in tallies.values()}
    return replace(source, digests={**source.digests, **digests})


def _read_histories(source: Source, nodes: dict[str, Node], findings: Findings) -> Source:
    digests = dict(source.digests)
    for name, node in nodes.items():
        if isinstance(node.belief, GrowthBelief) and node.belief.log and source.read_log:
            try:
                belief, problems = source.read_log.with_history(node.belief)
                nodes[name] = node.model_copy(update={"belief": belief})
                digests[str(belief.log)] = belief.sha256
            except CaseError as error:
                problems = error.diagnostics
            for found in problems:
                _report_of_log(found, name, findings, "belief")
    return replace(source, digests=digests)


def _report_of_log(found: Diagnostic, name: str, findings: Findings, key: str = "evidence") -> None:
    """At its row of the log, or else where the case names the log."""
    if found.line is None:
        report = findings.error if found.severity == "error" else findings.warning
        report(found.code, name, [key, "log"], f"{found.file}: {found.message}")
    else:
        findings.extend([replace(found, node=name)])


def _without_echoes(
    later: Iterable[Diagnostic],
    earlier: Iterable[Diagnostic],
    validated: Validated,
    structure: Structure,
) -> Iterable[Diagnostic]:
    """Drop what may only be the effect of an earlier error, such as a belief that was unreadable."""
    errors = [found for found in earlier if found.severity == "error"]
    if not errors:
        return later
    if any(e.code == "cycle" or (e.node and e.node not in validated.nodes) for e in errors):
        return ()
    damaged = {error.node for error in errors if error.node}
    related = structure.at_or_above(damaged) | structure.at_or_beneath(damaged)
    doubtful = {"unused-confidence"} if damaged else set()
    if any(error.node is None for error in errors):
        doubtful.add("missing-mission")
    return [found for found in later if found.node not in related and found.code not in doubtful]

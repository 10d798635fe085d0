"""LTAC, the lightweight text assurance case: one element a line, nested by indentation."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from claimbound.case.document import Place, lookup
from claimbound.diagnostics import did_you_mean, refusal
from claimbound.formats.common.case_parts import Part
from claimbound.formats.common.fitting_to_gsn import Outline, Tie, TieKind

_TYPES = {
    "claim": "goal",
    "strategy": "strategy",
    "evidence": "solution",
    "justification": "justification",
    "context": "context",
    "assumption": "assumption",
}
# These stand for a link, or a group of links, and are no element.
_JOINTS = ("relation", "connector")
_LINE = re.compile(rf"( *)[-*] +({'|'.join([*_TYPES, *_JOINTS, 'link'])})\b(.*)", re.IGNORECASE)
MAX_LINES = 500_000

_COUNTER = {"counter", "iscounter", "defeater"}
_UNDEVELOPED = {"needssupport", "undeveloped"}
_OPTIONS = (
    *sorted(_COUNTER | _UNDEVELOPED),
    "defeated",
    "asserted",
    "assumed",
    "axiomatic",
    "ascited",
    "abstract",
    "metaclaim",
)


def is_ltac(text: str) -> bool:
    first = re.search(r"^[ \t]*[^#\s].*", text, re.MULTILINE)
    return bool(first and _LINE.match(first[0]))


@dataclass(frozen=True)
class _Parent:
    """The element that lines at a deeper indent attach to, and the options on the way to it."""

    indent: int
    name: str
    options: frozenset[str] = frozenset()
    joints: tuple[Place, ...] = ()


class _Line(NamedTuple):
    kind: str
    name: str
    statement: str
    options: list[str]
    reference: str
    place: Place


@dataclass
class _Unread(Part):
    text: str = ""


def read_ltac(text: str, file: str) -> Part:
    """Only its header. Its lines may cite other files, so they wait for `read_ltac_lines`."""
    if text.count("\n") > MAX_LINES:
        raise refusal("too-large", f"it has over {MAX_LINES:,} lines.", file=file)
    part = _Unread(file, text=text)
    part.header.put("format", 1, Place(file))
    return part


def read_ltac_lines(parts: Sequence[Part]) -> None:
    """Fill in every LTAC part. They are linked as one argument, since defeats cross files."""
    readers = [_Reader(part) for part in parts if isinstance(part, _Unread)]
    if not readers:
        return
    others = {
        str(name).strip(): node
        for part in parts
        for name, node in part.nodes.items()
        if lookup(node, "type")
    }
    lines = [line for reader in readers for _, line, _ in reader.lines]
    stated = {*others, *(line.name for line in lines if line.kind in _TYPES and line.name)}
    taken = set(stated)
    whole = Outline(Part(None, diagnostics=readers[0].part.diagnostics))
    for reader in readers:
        reader.read(taken)
        whole.ties += reader.outline.ties
        for name, node in reader.part.nodes.items():
            whole.part.nodes.put(name, node, reader.part.nodes.places[name])
    ambiguous = {words for reader in readers for words in reader.repeated} - stated
    _refuse_citations_of(ambiguous, lines, whole.part)
    defeaters = {name for reader in readers for name in reader.defeaters}
    _settle_cited_defeaters(whole, defeaters, {name for one in readers for name in one.packages})
    defeated = [name for reader in readers for name in reader.empty_defeaters.values()]
    whole.finish_among(others, defeated, readers[0].part.nodes)


class _Reader:
    def __init__(self, part: _Unread) -> None:
        self.part, self.outline = part, Outline(part)
        self.lines = list(self._parsed(part.text))
        self.packages: list[str] = []
        self.defeaters: set[str] = set()
        # A relation that is a defeater, with nothing beneath it, still defeats its parent.
        self.empty_defeaters: dict[Place, str] = {}
        self.repeated = Counter[str]()
        """The statements that could not serve as ids, because those were taken."""
        self._documents: dict[tuple[str, ...], str] = {}

    def _parsed(self, text: str) -> Iterator[tuple[int, _Line, str]]:
        """Each line's indent, its fields, and its words."""
        for number, written in enumerate(text.split("\n"), 1):
            place = Place(self.part.file, number)
            if not written.strip() or written.lstrip().startswith("#"):
                continue
            if match := _LINE.fullmatch(written.rstrip()):
                line = _Line(match[2].lower(), *_fields(match[3]), place)
                yield len(match[1]), line, match[2] + match[3]
            else:
                code = "tab-indent" if written.lstrip(" ").startswith("\t") else "syntax"
                message = "an LTAC line is indented with spaces, and reads `- Claim ID: text`."
                self.part.error(code, message, place)

    def read(self, taken: set[str]) -> None:
        stack: list[_Parent] = []
        for indent, line, written in self.lines:
            place = line.place
            while stack and stack[-1].indent >= indent:
                stack.pop()
            parent = stack[-1] if stack else None
            self._check_options(line)
            is_citation = _cites(line)
            if parent is None and (is_citation or line.kind in _JOINTS):
                self.part.error("syntax", "this needs an element above it to attach to.", place)
            elif parent and line.kind in _JOINTS:
                self._keep_joint(line, written, parent.name)
                options = parent.options.union(line.options)
                if "defeater" in options and "defeated" not in options:
                    self.empty_defeaters[place] = parent.name
                stack.append(_Parent(indent, parent.name, options, (*parent.joints, place)))
            else:
                name = (
                    _cited(line.name)
                    if is_citation
                    else self._add_element(line, parent is None, taken)
                )
                if parent:
                    # On an element, `defeated` is about the element. On a citation it is about the link.
                    own = set(line.options) if is_citation else set(line.options) - {"defeated"}
                    self._tie(parent.name, name, parent.options | own, place)
                    for joint in parent.joints:
                        self.empty_defeaters.pop(joint, None)
                stack.append(_Parent(indent, name))
        if len(self.packages) == 1:
            for node in self.part.nodes.values():
                node.pop("module", None)

    def _check_options(self, line: _Line) -> None:
        for group in re.findall(r"\{([^{}]*)\}", line.statement):
            if not {*_COUNTER, "defeated"}.isdisjoint(re.findall(r"\w+", group.lower())):
                message = f"{{{group:.60}}} is read as text, since more follows it. Move it to the end of the line."
                self.part.not_represented(message, line.place, line.name or None)
        for option in (option for option in line.options if option not in _OPTIONS):
            message = f"the option '{option:.60}' is not known, and has no effect.{did_you_mean(option, _OPTIONS)}"
            self.part.not_represented(message, line.place, line.name or None)

    def _keep_joint(self, line: _Line, written: str, parent: str) -> None:
        if parent in self.part.nodes:
            metadata = self.part.nodes[parent].setdefault("metadata", {})
            metadata.setdefault("relations", []).append(written)
        message = f"the {line.kind} '{line.name}' is no GSN element. Its links are kept, and its text goes to metadata."
        self.part.not_represented(message, line.place, parent)

    def _id_from_statement(self, line: _Line, taken: set[str]) -> str:
        name = words = re.sub(r"[:^{}()]", "", line.statement).strip()
        while name in taken:
            self.repeated[words] += 1
            name = f"{words} {self.repeated[words] + 1}"
        taken.add(name)
        return name

    def _add_element(self, line: _Line, starts_package: bool, taken: set[str]) -> str:
        # The same words about the same document are one piece of evidence, and must not count twice.
        document = (line.statement, line.reference, *line.options)
        is_document = not line.name and line.kind == "evidence" and line.reference
        if is_document and document in self._documents:
            return self._documents[document]
        name = line.name or self._id_from_statement(line, taken)
        if is_document:
            self._documents[document] = name
        if starts_package:
            self.packages.append(name)
        if "defeater" in line.options:
            self.defeaters.add(name)
        others = [one for one in line.options if one not in {*_COUNTER, *_UNDEVELOPED, "defeated"}]
        self.outline.add(
            name,
            _TYPES[line.kind],
            line.place,
            text=line.statement,
            url=line.reference,
            undeveloped=bool(_UNDEVELOPED.intersection(line.options)),
            defeated="defeated" in line.options,
            module=self.packages[-1],
            metadata={"options": others} if others else None,
        )
        return name

    def _tie(self, upper: str, lower: str, options: frozenset[str], place: Place) -> None:
        kind: TieKind = "challenge" if options & _COUNTER else "beneath"
        kind = "defeat" if "defeater" in options else kind
        self.outline.ties.append(Tie(upper, lower, kind, place, "defeated" in options))


def _settle_cited_defeaters(outline: Outline, defeaters: set[str], tops: set[str]) -> None:
    """A defeater may be cited by a line that does not repeat the option."""
    for index, tie in enumerate(outline.ties):
        if tie.kind == "defeat" or tie.lower not in defeaters:
            continue
        if tie.lower in tops:  # it has no parent of its own to defeat
            outline.ties[index] = replace(tie, kind="defeat")
        elif tie.kind == "beneath":
            message = (
                f"it is a defeater elsewhere, but is read here as support for {tie.upper}."
                " Add {defeater} to this line if it defeats that too."
            )
            outline.part.not_represented(message, tie.place, tie.lower)


def _refuse_citations_of(ambiguous: set[str], lines: list[_Line], part: Part) -> None:
    for line in lines:
        if _cites(line) and (name := _cited(line.name)) in ambiguous:
            message = f"several elements read '{name:.80}'. Give an id to the one that is meant."
            part.error("clashing-id", message, line.place)


def _cites(line: _Line) -> bool:
    return line.kind == "link" or line.name.startswith("^")


def _cited(name: str) -> str:
    return re.sub(r"^\^(\[[^\]]*\])?", "", name).strip()


def _fields(rest: str) -> tuple[str, str, list[str], str]:
    """Split `ID: text {options} (reference)`. An empty () or {} lets the text end in brackets."""
    rest, reference = _ending(rest, "(", ")")
    options: list[str] = []
    while rest.rstrip().endswith("}"):
        rest, group = _ending(rest, "{", "}")
        options[:0] = group.lower().replace(",", " ").split()
        if not group:
            break
    name, _, statement = rest.partition(":")
    return (
        name.strip(),
        statement.strip(),
        options,
        reference,
    )


def _ending(text: str, opening: str, closing: str) -> tuple[str, str]:
    text, depth = text.rstrip(), 0
    if text.endswith(closing):
        for position in range(len(text) - 1, 0, -1):
            depth += (text[position] == closing) - (text[position] == opening)
            if depth == 0:
                is_apart = opening == "{" or text[position - 1] in " :}"  # f(x) is only text
                return (
                    (text[:position], text[position + 1 : -1].strip()) if is_apart else (text, "")
                )
    return text, ""

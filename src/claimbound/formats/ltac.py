"""LTAC, the lightweight text assurance case: one element a line, nested by indentation."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from claimbound.case.document import Place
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


def read_ltac(text: str, file: str) -> Part:
    if text.count("\n") > MAX_LINES:
        raise refusal("too-large", f"it has over {MAX_LINES:,} lines.", file=file)
    return _Reader(file).read(text)


class _Reader:
    def __init__(self, file: str) -> None:
        self._part = Part(file)
        self._part.header.put("format", 1, Place(file))
        self._outline = Outline(self._part)
        self._packages: list[str] = []
        self._defeaters: set[str] = set()
        # A relation that is a defeater, with nothing beneath it, still defeats its parent.
        self._empty_defeaters: dict[Place, str] = {}

    def read(self, text: str) -> Part:
        stack: list[_Parent] = []
        for number, written in enumerate(text.split("\n"), 1):
            place = Place(self._part.file, number)
            if not written.strip() or written.lstrip().startswith("#"):
                continue
            match = _LINE.fullmatch(written.rstrip())
            if match is None:
                code = "tab-indent" if written.lstrip(" ").startswith("\t") else "syntax"
                message = "an LTAC line is indented with spaces, and reads `- Claim ID: text`."
                self._part.error(code, message, place)
                continue
            indent, line = len(match[1]), _Line(match[2].lower(), *_fields(match[3]), place)
            while stack and stack[-1].indent >= indent:
                stack.pop()
            parent = stack[-1] if stack else None
            self._check_options(line)
            is_citation = line.kind == "link" or line.name.startswith("^")
            if parent is None and (is_citation or line.kind in _JOINTS):
                self._part.error("syntax", "this needs an element above it to attach to.", place)
            elif parent and line.kind in _JOINTS:
                self._keep_joint(line, f"{match[2]}{match[3]}", parent.name)
                options = parent.options.union(line.options)
                if "defeater" in options and "defeated" not in options:
                    self._empty_defeaters[place] = parent.name
                stack.append(_Parent(indent, parent.name, options, (*parent.joints, place)))
            else:
                name = _cited(line.name) if is_citation else self._add_element(line, parent is None)
                if parent:
                    # On an element, `defeated` is about the element. On a citation it is about the link.
                    own = set(line.options) if is_citation else set(line.options) - {"defeated"}
                    self._tie(parent.name, name, parent.options | own, place)
                    for joint in parent.joints:
                        self._empty_defeaters.pop(joint, None)
                stack.append(_Parent(indent, name))
        if len(self._packages) == 1:
            for node in self._part.nodes.values():
                node.pop("module", None)
        for name in self._empty_defeaters.values():
            if name in self._part.nodes:
                self._part.nodes[name]["defeated"] = True
        self._settle_cited_defeaters()
        return self._outline.finish()

    def _check_options(self, line: _Line) -> None:
        for group in re.findall(r"\{([^{}]*)\}", line.statement):
            if not {*_COUNTER, "defeated"}.isdisjoint(re.findall(r"\w+", group.lower())):
                message = f"{{{group:.60}}} is read as text, since more follows it. Move it to the end of the line."
                self._part.not_represented(message, line.place, line.name or None)
        for option in (option for option in line.options if option not in _OPTIONS):
            message = f"the option '{option:.60}' is not known, and has no effect.{did_you_mean(option, _OPTIONS)}"
            self._part.not_represented(message, line.place, line.name or None)

    def _keep_joint(self, line: _Line, written: str, parent: str) -> None:
        if parent in self._part.nodes:
            metadata = self._part.nodes[parent].setdefault("metadata", {})
            metadata.setdefault("relations", []).append(written)
        message = f"the {line.kind} '{line.name}' is no GSN element. Its links are kept, and its text goes to metadata."
        self._part.not_represented(message, line.place, parent)

    def _add_element(self, line: _Line, starts_package: bool) -> str:
        name = line.name or re.sub(r"[:^{}()]", "", line.statement).strip()
        if starts_package:
            self._packages.append(name)
        if "defeater" in line.options:
            self._defeaters.add(name)
        others = [one for one in line.options if one not in {*_COUNTER, *_UNDEVELOPED, "defeated"}]
        self._outline.add(
            name,
            _TYPES[line.kind],
            line.place,
            text=line.statement,
            url=line.reference,
            undeveloped=bool(_UNDEVELOPED.intersection(line.options)),
            defeated="defeated" in line.options,
            module=self._packages[-1],
            metadata={"options": others} if others else None,
        )
        return name

    def _tie(self, upper: str, lower: str, options: frozenset[str], place: Place) -> None:
        kind: TieKind = "challenge" if options & _COUNTER else "beneath"
        kind = "defeat" if "defeater" in options else kind
        self._outline.ties.append(Tie(upper, lower, kind, place, "defeated" in options))

    def _settle_cited_defeaters(self) -> None:
        """A defeater may be cited by a line that does not repeat the option."""
        ties, tops = self._outline.ties, set(self._packages)
        for index, tie in enumerate(ties):
            if tie.kind == "defeat" or tie.lower not in self._defeaters:
                continue
            if tie.lower in tops:  # it has no parent of its own to defeat
                ties[index] = replace(tie, kind="defeat")
            elif tie.kind == "beneath":
                message = (
                    f"it is a defeater elsewhere, but is read here as support for {tie.upper}."
                    " Add {defeater} to this line if it defeats that too."
                )
                self._part.not_represented(message, tie.place, tie.lower)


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

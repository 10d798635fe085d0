"""LTAC, the lightweight text assurance case: one element a line, nested by indentation."""

import re
from dataclasses import dataclass

from claimbound.case.document import Place
from claimbound.diagnostics import did_you_mean, refusal
from claimbound.formats.looser import Outline, Tie
from claimbound.formats.parts import Part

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
    """The element that lines at a deeper indent attach to, and how."""

    indent: int
    name: str
    counter: bool = False
    defeated: bool = False


def read_ltac(text: str, file: str) -> Part:
    part = Part(file)
    part.header.put("format", 1, Place(file))
    outline = Outline(part)
    stack: list[_Parent] = []
    packages: list[str] = []
    if text.count("\n") > MAX_LINES:
        raise refusal("too-large", f"it has over {MAX_LINES:,} lines.", file=file)
    for number, line in enumerate(text.split("\n"), 1):
        place = Place(file, number)
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        match = _LINE.fullmatch(line.rstrip())
        if match is None:
            code = "tab-indent" if line.lstrip(" ").startswith("\t") else "syntax"
            part.error(
                code, "an LTAC line is indented with spaces, and reads `- Claim ID: text`.", place
            )
            continue
        indent, kind = len(match[1]), match[2].lower()
        while stack and stack[-1].indent >= indent:
            stack.pop()
        parent = stack[-1] if stack else None
        name, statement, options, reference = _fields(match[3])
        counter, defeated = bool(_COUNTER.intersection(options)), "defeated" in options
        for option in (option for option in options if option not in _OPTIONS):
            message = f"the option '{option:.60}' is not known, and has no effect.{did_you_mean(option, _OPTIONS)}"
            part.not_represented(message, place, name or None)
        is_citation = kind == "link" or name.startswith("^")
        if parent is None and (is_citation or kind in _JOINTS):
            part.error("syntax", "this needs an element above it to attach to.", place)
        elif parent and kind in _JOINTS:
            if parent.name in part.nodes:
                kept = (
                    part.nodes[parent.name].setdefault("metadata", {}).setdefault("relations", [])
                )
                kept.append(f"{match[2]}{match[3]}")
            message = f"the {kind} '{name}' is no GSN element. Its links are kept, and its text goes to metadata."
            part.not_represented(message, place, parent.name)
            stack.append(
                _Parent(indent, parent.name, parent.counter or counter, parent.defeated or defeated)
            )
        else:
            if is_citation:
                name = re.sub(r"^\^(\[[^\]]*\])?", "", name).strip()
            else:
                name = name or re.sub(r"[:^{}()]", "", statement).strip()
                packages += [name] * (parent is None)
                others = [
                    option
                    for option in options
                    if option not in {*_COUNTER, *_UNDEVELOPED, "defeated"}
                ]
                outline.add(
                    name,
                    _TYPES[kind],
                    place,
                    text=statement,
                    url=reference,
                    undeveloped=bool(_UNDEVELOPED.intersection(options)),
                    defeated=defeated,
                    module=packages[-1],
                    metadata={"options": others} if others else None,
                )
            if parent:
                is_counter, is_defeated = (
                    counter or parent.counter,
                    parent.defeated or (is_citation and defeated),
                )
                outline.ties.append(
                    Tie(
                        parent.name,
                        name,
                        "challenge" if is_counter else "beneath",
                        place,
                        is_defeated,
                    )
                )
            stack.append(_Parent(indent, name))
    if len(packages) == 1:
        for node in part.nodes.values():
            node.pop("module", None)
    return outline.finish()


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

"""Joins a file and all that it includes into one document."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from claimbound.case.case import Source
from claimbound.case.document import Place, PlacedDict, as_list, as_text, find_key, keyword, lookup
from claimbound.case.keys import FORMAT, ID_LISTS, Mission, model_of
from claimbound.diagnostics import CaseError, Diagnostic, did_you_mean, refusal
from claimbound.formats.common.case_parts import Development, Part, Reference
from claimbound.formats.common.cited_files import FileReader
from claimbound.formats.common.files import digest, read_bytes
from claimbound.formats.gsn2x.reader import turn_counters_against
from claimbound.formats.logs.remembering import LogReader
from claimbound.formats.ltac import read_ltac_lines
from claimbound.formats.native.case_file import relocated
from claimbound.formats.recognition import read_part

MAX_FILES = 1000
MAX_INCLUDE_DEPTH = 50
MAX_TOTAL_BYTES = 200_000_000

# An overlay may replace these. Replacing any other key could hide a doubt or a failure.
_REPLACEABLE = ("text", "url", "module", "undeveloped")


class Assembly:
    def __init__(self) -> None:
        self._parts: list[Part] = []
        self._digests: dict[str, str] = {}
        self._seen: set[str] = set()
        self._bytes = 0
        self._problems: list[Diagnostic] = []
        self._nodes = PlacedDict()
        self._replaceable: dict[str, tuple[str, ...]] = {}

    def read(self, path: Path, trail: tuple[Path, ...] = ()) -> None:
        content, file = read_bytes(path), str(path)
        self._bytes += len(content)
        if (
            len(self._seen) >= MAX_FILES
            or len(trail) > MAX_INCLUDE_DEPTH
            or self._bytes > MAX_TOTAL_BYTES
        ):
            message = (
                f"a case may span {MAX_FILES:,} files and {MAX_TOTAL_BYTES // 10**6} MB,"
                f" included at most {MAX_INCLUDE_DEPTH} deep."
            )
            raise refusal("too-large", message, file=file)
        self._seen.add(os.path.realpath(path))
        self._digests[file] = digest(content)
        self.add(read_part(content, file), (*trail, path))

    def add(self, part: Part, trail: tuple[Path, ...] = ()) -> None:
        self._parts.append(part)
        for reference in part.references:
            self._follow(reference, _folder(part), trail)

    def source(self) -> Source:
        for part in self._parts:  # the list grows as templates are found
            for development in part.developments:
                self._find_template(development, _folder(part))
        if self._problems:  # with a file missing, every later check would only mislead
            raise CaseError(
                [*self._problems, *(found for part in self._parts for found in part.diagnostics)]
            )
        turn_counters_against(self._parts)
        read_ltac_lines(self._parts)
        self._add_fault_trees()
        document = self._header()
        overlays = [overlay for part in self._parts for overlay in self._add_nodes(part)]
        for name, keys, place in overlays:
            self._overlay(name, keys, place)
        for part in self._parts:
            for development in part.developments:
                self._develop(development)
        top = self._parts[0]
        document.put("nodes", self._nodes, Place(top.file, 1 if top.file else None))
        found = (*(found for part in self._parts for found in part.diagnostics), *self._problems)
        fixes_mission = any(part.fixes_mission for part in self._parts)
        logs = LogReader(_folder(top))
        return Source(
            document,
            top.file,
            found,
            self._digests,
            logs,
            fixes_mission=fixes_mission,
            files=FileReader(top.file),
        )

    def _add_fault_trees(self) -> None:
        """All the Open-PSA files make one model."""
        if not (trees := [part for part in self._parts if part.fault_trees]):
            return
        from claimbound.formats.open_psa.reader import Surroundings, fault_tree_nodes

        supports: dict[str, set[str]] = {}
        for key, node in (item for part in self._parts for item in part.nodes.items()):
            links = map(_id, as_list(lookup(node, "supported_by")))
            supports.setdefault(_id(key), set()).update(links)
        missions = (part.header["mission"] for part in self._parts if "mission" in part.header)
        hours = getattr(_mission(next(missions, {})), "hours", None)
        self._parts.append(fault_tree_nodes(trees, Surroundings(supports, hours)))
        self._replaceable = self._parts[-1].replaceable

    def _error(self, code: str, message: str, place: Place, node: str | None = None) -> None:
        self._problems.append(Diagnostic(code, message, "error", node, *place))

    def _follow(self, reference: Reference, folder: Path, trail: tuple[Path, ...]) -> None:
        if (
            "://" in reference.path
            or "\0" in reference.path
            or reference.path[:2] in ("//", "\\\\")
        ):
            self._error(
                "unreadable-file", f"'{reference.path}' is not a local file.", reference.place
            )
            return
        path = folder / reference.path.replace("\\", "/")
        real, reals = os.path.realpath(path), [os.path.realpath(one) for one in trail]
        if real in reals and not reference.may_loop:
            circle = " -> ".join(one.name for one in (*trail[reals.index(real) :], path))
            self._error(
                "include-cycle", f"the files include each other: {circle}.", reference.place
            )
        elif real not in self._seen:
            try:
                self.read(path, trail)
            except CaseError as error:
                for found in error.diagnostics:
                    if found.line is None:
                        self._error(
                            found.code, f"{reference.path}: {found.message}", reference.place
                        )
                    else:
                        self._problems.append(found)

    def _find_template(self, development: Development, folder: Path) -> None:
        """A gsn2x module that is extended but not included is looked for under its own name."""
        module = development.module
        if all(part.module != module for part in self._parts) and Path(module).name == module:
            for name in (f"{module}.gsn.yaml", f"{module}.yaml"):
                if os.path.isfile(folder / name):
                    self._follow(Reference(name, development.place), folder, ())
                    return

    def _header(self) -> PlacedDict:
        header = PlacedDict(self._parts[0].header)
        for part in self._parts[1:]:
            for key, value in part.header.items():
                place = part.header.places.get(key, Place(part.file))
                if key == "format":
                    if as_text(value) != str(FORMAT):
                        header.put(key, value, place)  # so that it is checked
                elif key not in header:
                    header.put(key, value, place)
                elif (
                    key == "metadata"
                    and isinstance(value, Mapping)
                    and isinstance(header[key], Mapping)
                ):
                    header[key] = {**value, **header[key]}
                elif key == "mission" and _mission(value) != _mission(header[key]):
                    self._error(
                        "clashing-key",
                        f"the mission differs from that at {_at(header.places[key])}.",
                        place,
                    )
        return header

    def _add_nodes(self, part: Part) -> list[tuple[str, Mapping[str, Any], Place]]:
        """Add the part's own nodes, and return its entries that have no type."""
        overlays = []
        folder = _folder(part).absolute()
        for key, written in part.nodes.items():
            name, place = _id(key), part.nodes.places.get(key, Place(part.file))
            node = relocated(written, lambda log: str(folder / log.replace("\\", "/")))
            if (
                len(self._parts) > 1
                and isinstance(node, Mapping)
                and find_key(node, "type") is None
            ):
                overlays.append((name, node, place))
            elif name in self._nodes:
                message = (
                    f"this id is already used at {_at(self._nodes.places[name])}."
                    " To add keys to that node, leave out `type`."
                )
                self._error("clashing-id", message, place, name)
            else:
                self._nodes.put(name, node, place)
        return overlays

    def _overlay(self, name: str, keys: Mapping[str, Any], place: Place) -> None:
        if name not in self._nodes:
            message = f"it has no `type`, and no included file has a node of that id.{did_you_mean(name, self._nodes)}"
            self._error("unknown-id", message, place, name)
        if not isinstance(self._nodes.get(name), Mapping):
            return
        node = self._nodes[name] = PlacedDict(self._nodes[name])
        self._make_way(name, keys, node)
        for key, value in keys.items():
            here, existing = (
                getattr(keys, "places", {}).get(key, place),
                find_key(node, keyword(key)),
            )
            before = node.get(existing)
            defeats = keyword(key) == "defeated" and keyword(before) in ("false", "no")
            if existing is None or keyword(key) in _REPLACEABLE or defeats:
                node.put(existing or key, value, here)
            elif keyword(key) in ID_LISTS:
                # Compared as text, since the ids 1 and 1.0 differ.
                known = set(map(as_text, as_list(before))) - {None}
                new = [other for other in as_list(value) if as_text(other) not in known]
                node.put(existing, as_list(before) + new, here)
            elif (
                keyword(key) == "metadata"
                and isinstance(before, Mapping)
                and isinstance(value, Mapping)
            ):
                node.put(existing, {**before, **value}, here)
            elif value != before:
                first = _at(node.places.get(existing, self._nodes.places[name]))
                self._error(
                    "clashing-key", f"{key} is already given at {first}. Keep one.", here, name
                )

    def _make_way(self, name: str, keys: Mapping[str, Any], node: PlacedDict) -> None:
        """Remove the numbers of a fault tree that this overlay replaces. A second would clash."""
        replaceable = self._replaceable.get(name, ())
        given = {key for key in replaceable if find_key(keys, key) is not None}
        if "belief" in given:
            node.pop("undeveloped", None)
            given |= set() if _states_a_rate(lookup(keys, "belief")) else {"proof_test"}
        for key in given.intersection(replaceable):
            node.pop(key, None)
        self._replaceable[name] = tuple(key for key in replaceable if key not in given)

    def _develop(self, development: Development) -> None:
        modules = {part.module: part for part in self._parts if part.module}
        if development.module not in modules:
            message = (
                f"it extends the module '{development.module}', which was not found."
                " Include both files in one case."
            )
            self._error("unknown-id", message, development.place)
        elif development.element not in modules[development.module].nodes:
            message = f"the module '{development.module}' has no element '{development.element}'."
            self._error("unknown-id", message, development.place)
        else:
            developed = {"supported_by": development.goals, "undeveloped": False}
            self._overlay(development.element.strip(), developed, development.place)


def _id(written: Any) -> str:
    return (as_text(written) or "").strip()


def _states_a_rate(belief: Any) -> bool:
    """If this is wrong, the units of the case will not agree."""
    try:
        return model_of(belief).model_validate(belief).unit == "rate"
    except ValueError:
        return False


def _mission(written: Any) -> Any:
    """What it means, so that 1000 and 1e3 agree. A bad one is reported later."""
    try:
        return Mission.model_validate(written)
    except ValidationError:
        return written


def _folder(part: Part) -> Path:
    return Path(part.file).parent if part.file else Path()


def _at(place: Place) -> str:
    return ":".join(str(piece) for piece in place if piece) or "an earlier entry"

"""What a release makes of its frozen files and commands, seen through the public interface.

To freeze a release, fill a new folder and run this once, with that release on the path:

    python -m tests.released.observing tests/released/FOLDER
"""

import contextlib
import json
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import claimbound
from tests.support import run

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/recorded.json"))
MEASURES = ("pfd", "rate", "mission_failure", "doubt")
_JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean"}
_JSON_TYPES |= {int: "number", float: "number"}


def recorded(release):
    return json.loads((release / "recorded.json").read_text("utf-8"))


def case_files(release):
    return [
        path.relative_to(release).as_posix()
        for folder in ("cases", "exports", "others")
        for path in sorted((release / folder).iterdir())
    ]


def commands(release):
    return (release / "commands.txt").read_text("utf-8").splitlines()


def observe_file(path):
    case = claimbound.load(path)
    result = claimbound.evaluate(case)
    written = case.to_dict()
    for node in written["nodes"].values():
        if log := node.get("evidence", {}).get("log"):
            node["evidence"]["log"] = Path(log).name  # it was made absolute
    read = {
        "root": case.root,
        "ids": sorted(case.nodes),
        "written": written,
        "links": sorted(" ".join(edge) for edge in case.graph.edges(data="kind")),
        "counts": {
            name: [node.evidence.demands, node.evidence.hours, node.evidence.failures]
            for name, node in case.nodes.items()
            if node.evidence
        },
        "verdicts": {name: node.verdict for name, node in result.items() if node.targets},
        "challenged": sorted(name for name in result if result[name].challenged),
        "chosen_prior": sorted(name for name in result if result[name].chosen_prior),
    }
    figures = {"subsystems": {}, "systems": {}}
    for name, node in result.items():
        for measure in MEASURES:
            if (bound := getattr(node, measure)) is not None:
                kind = "subsystems" if case.nodes[name].belief else "systems"
                figures[kind][f"{name} {measure}"] = bound
    return {"read": read, **figures}


def observe_command(line):
    """Run it in the working folder."""
    arguments = shlex.split(line)
    done = run(*arguments)
    seen = {"exit": done.exit_code}
    if "--json" in arguments:
        seen["json"] = {}
        _note_types(json.loads(done.stdout), "", seen["json"])
    return seen


def _note_types(value, path, types):
    """Each path that occurs, with the types other than null that it holds."""
    kinds = {*types.get(path, ()), _JSON_TYPES.get(type(value))}
    types[path] = sorted(kinds - {None})
    if isinstance(value, list):
        for item in value:
            _note_types(item, f"{path}[]", types)
    elif isinstance(value, dict):
        is_by_name = path.endswith((".nodes", ".scenarios"))
        for key, item in value.items():
            _note_types(item, f"{path}.{'*' if is_by_name else key}", types)


def documented_codes(docs):
    rows = re.findall(r"^\| (`.*?) \|", (docs / "diagnostics.md").read_text("utf-8"), re.MULTILINE)
    return sorted(set(re.findall(r"`([a-z-]+)`", " ".join(rows))))


def flags_by_command():
    names = re.findall(r"^  ([a-z][a-z-]+)  ", run("--help").stdout, re.MULTILINE)
    return {name: _flags(run(name, "--help").stdout) for name in names}


def _flags(help_text):
    options = help_text.partition("Options:")[2]
    return sorted(set(re.findall(r"(?<= )--?[a-z][a-z-]*", options)) - {"--help"})


def _record(release):
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(release, Path(scratch, "copy"))
        sys.path.insert(0, str(copy / "plugin"))
        with contextlib.chdir(copy):
            record = {
                "names": sorted(claimbound.__all__),
                "flags": flags_by_command(),
                "codes": documented_codes(Path(claimbound.__file__).parents[2] / "docs"),
                "files": {name: observe_file(name) for name in case_files(release)},
                "commands": {
                    line: observe_command(line)
                    for line in commands(release)
                    if not line.startswith("serve")
                },
            }
    with (release / "recorded.json").open("x", encoding="utf-8") as file:
        file.write(_in_lines(record, depth=3) + "\n")


def _in_lines(value, depth, indent=""):
    """JSON that is split into lines only down to `depth`, to keep the record short."""
    if not (depth and value and isinstance(value, dict)):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + " "
    lines = (f"{inner}{json.dumps(k)}: {_in_lines(v, depth - 1, inner)}" for k, v in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    _record(Path(sys.argv[1]).resolve())

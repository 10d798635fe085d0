"""Writes a case in another format, with its bounds as annotations."""

from functools import partial
from os import PathLike
from pathlib import Path

from claimbound.analysis.batch import quantified
from claimbound.case.case import Case
from claimbound.diagnostics import Diagnostic, refusal
from claimbound.formats.common.cited_files import cited_from
from claimbound.formats.common.files import ending, write_file
from claimbound.formats.gsn2x.writer import to_gsn2x
from claimbound.formats.native.case_file import to_json, to_yaml
from claimbound.formats.open_psa.writer import to_open_psa
from claimbound.formats.sacm.writer import to_sacm
from claimbound.propagation.results import Result, as_result
from claimbound.render.wording import phrases

_ENDINGS = (".yaml", ".yml", ".json", ".gsn.yaml", ".sacm.xml", ".opsa.xml")


def convert(
    case: Case | Result, path: str | PathLike[str], *, node: str | None = None
) -> tuple[Diagnostic, ...]:
    """Write the format that the name's ending gives, and return any warnings.

    `node` chooses the top of a fault tree. The other formats hold the whole case.
    """
    path = Path(path)
    kind = ending(path, _ENDINGS)
    result = as_result(case)
    case, warnings = cited_from(result.case, path.parent), list[Diagnostic]()
    bounds = {name: _annotation(result, name) for name in case.quantities}
    if kind == ".opsa.xml":
        content, warnings = to_open_psa(result, quantified(case, node), partial(_caveats, result))
    elif node is not None:
        raise refusal("bad-option", "a node can be chosen only for a fault tree.", file=str(path))
    elif kind == ".sacm.xml":
        content = to_sacm(case, bounds)
    elif kind == ".gsn.yaml":
        content, warnings = to_gsn2x(case, bounds)
    else:
        content = (
            to_json(case, path.parent) if kind == ".json" else to_yaml(case, path.parent, bounds)
        )
    write_file(path, content, inputs=case.source.digests)
    return tuple(warnings)


def _annotation(result: Result, name: str) -> str:
    found = result[name]
    remarks = phrases.caveats(found)
    if found.targets or found.challenged:
        remarks.append(f"verdict: {phrases.verdict(found)}")
    return "; ".join(phrases.figures(result.case.nodes[name], found) + remarks)


def _caveats(result: Result, name: str) -> list[str]:
    found = result[name]
    return phrases.caveats(found) + ["challenged"] * found.challenged

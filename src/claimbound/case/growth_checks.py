"""Says when a growth belief earns nothing, or shares its history."""

from collections.abc import Mapping

from claimbound.case.document import Findings
from claimbound.case.growth_beliefs import GrowthBelief, History
from claimbound.case.keys import Node


def check_growth(nodes: Mapping[str, Node], findings: Findings) -> None:
    first_use: dict[History, str] = {}
    for name, node in nodes.items():
        if not (isinstance(node.belief, GrowthBelief) and node.belief.history):
            continue
        if why := node.belief.judgement.why_no_credit:
            message = f"{why}, so this belief earns no credit. `claimbound explain` shows the fits."
            findings.warning("no-growth-credit", name, ["belief"], message)
        if (other := first_use.setdefault(node.belief.history, name)) != name:
            message = (
                f"{other} has the same history, so both are about one piece of software, and are not"
                " independent. Make them one goal that both branches link to."
            )
            findings.warning("shared-evidence", name, ["belief"], message)

"""Reads positions and text back from what was drawn."""

import shlex
from typing import NamedTuple
from xml.etree import ElementTree

import pygraphviz

import claimbound

SVG = "{http://www.w3.org/2000/svg}"


class Shown(NamedTuple):
    x: float
    y: float
    """Of its first line, downward."""
    lines: list[str]


def goal(*children, **more):
    return {"type": "goal", "text": "The trip acts", "supported_by": list(children), **more}


def shown(tmp_path, case, ending="svg", **options):
    """Each node of an SVG, or of a .dot as Graphviz lays it out."""
    path = tmp_path / f"case.{ending}"
    claimbound.draw(case, path, **options)
    if ending == "dot":
        plain = pygraphviz.AGraph(str(path)).draw(format="plain", prog="dot").decode()
        rows = map(shlex.split, plain.replace("\\\n", "").splitlines())
        return {
            row[1]: Shown(float(row[2]), -float(row[3]), row[6].split("\\n"))
            for row in rows
            if row[0] == "node"
        }
    found = {}
    for group in ElementTree.parse(path).iterfind(f".//{SVG}g[@data-node]"):
        texts = list(group.iter(f"{SVG}text"))
        x, y = (float(texts[0].get(axis)) for axis in "xy")
        found[group.get("data-node")] = Shown(x, y, [text.text for text in texts])
    return found


def left_to_right(nodes, names):
    return sorted(names, key=lambda name: nodes[name].x)

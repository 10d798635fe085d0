"""The assessor's table leads from every section of the methods to code that exists."""

import ast
import re

from tests.support import ROOT

CHECKER = ROOT / "src" / "claimcheck"
GUIDE = (ROOT / "docs" / "checker.md").read_text(encoding="utf-8")
TABLE = GUIDE.partition("## Where each rule is checked")[2]


def test_it_names_exactly_the_checkers_files():
    assert set(re.findall(r"`(\w+\.py)`", GUIDE)) == {path.name for path in CHECKER.glob("*.py")}


def test_every_function_is_in_the_file_named_beside_it():
    rows = re.findall(r"\| `(\w+\.py)` \|(.*)", TABLE)
    assert rows
    for file, functions in rows:
        tree = ast.parse((CHECKER / file).read_text(encoding="utf-8"))
        defined = {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        assert set(re.findall(r"`(\w+)`", functions)) - defined == set(), file


def test_every_section_of_the_methods_has_a_row():
    methods = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    sections = set(re.findall(r"^##+ (.*)", methods, re.M)) - {"Sources"}
    assert set(re.findall(r"^\| \[(.*?)\]", TABLE, re.M)) == sections

"""Copies decision diagrams out of their library, into a table."""

import os
import tempfile
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FEW_NODES = 1000


def flattened(functions: Sequence[Any], manager: Any) -> tuple[NDArray[Any], list[int]]:
    """The `decisions` of a `Diagram`, and the number of each function among them."""
    try:
        read = _one_by_one if manager.num_inner_nodes() < _FEW_NODES else _through_a_file
        rows, roots = read(functions, manager)
    except OSError:
        rows, roots = _one_by_one(functions, manager)
    if np.any(rows[:-1, 0] < rows[1:, 0]):
        order = np.argsort(-rows[:, 0], kind="stable")
        renumbered = np.concatenate([[0, 1], np.argsort(order) + 2])
        rows = np.column_stack([rows[order, 0], renumbered[rows[order, 1:]]])
        roots = renumbered[roots].tolist()
    return rows, roots


def _one_by_one(functions: Sequence[Any], manager: Any) -> tuple[NDArray[Any], list[int]]:
    numbers = {manager.false(): 0, manager.true(): 1}
    rows, pending = [], list(functions)
    while pending:
        if (current := pending[-1]) in numbers:
            pending.pop()
            continue
        branches = current.cofactors()
        if waiting := [branch for branch in branches if branch not in numbers]:
            pending += waiting
        else:
            numbers[current] = len(numbers)
            rows.append((current.node_var(), numbers[branches[0]], numbers[branches[1]]))
    return np.array(rows, int).reshape(-1, 3), [numbers[function] for function in functions]


def _through_a_file(functions: Sequence[Any], manager: Any) -> tuple[NDArray[Any], list[int]]:
    """Ten times quicker. After a header, DDDMP has a line for each node: id, variable, then, else."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "diagram")
        # With a variable among the roots, both constants come first and the table is never empty.
        manager.export_dddmp(path, [*functions, manager.var(0)], ascii=True)
        with open(path, encoding="ascii") as file:
            header = {}
            while (words := file.readline().split())[0] != ".nodes":
                header[words[0]] = words[1:]
            constants = ["FT".index(file.readline().split()[1]) for _ in range(2)]
            table = np.loadtxt(file, np.int32, comments=".", ndmin=2)
    numbers = np.zeros(len(table) + 3, np.int32)
    numbers[1:3], numbers[table[:, 0]] = constants, np.arange(2, len(table) + 2)
    variables = np.array(header[".ids"], np.int32)[table[:, 1]]
    roots = numbers[np.array(header[".rootids"][:-1], int)]
    return np.column_stack([variables, numbers[table[:, 2:]]]), roots.tolist()

"""Signs that rows which are read as one run are several runs, algorithms or problems."""

import itertools

from moobench.formats.delimited import is_number, loosely
from moobench.formats.fronts.columns import FEWEST_COUNTED, Roles
from moobench.formats.fronts.names import Role
from moobench.formats.fronts.reading import Source, listing
from moobench.formats.fronts.table import Table


def doubt_joined_rows(
    source: Source, table: Table, objectives: list[int], roles: Roles, groups: list[list[int]]
) -> None:
    unexplained = {
        at: [[table.rows[row].cell(at) for row in rows] for rows in groups]
        for at in range(table.width)
        if at not in objectives
        and roles.get(at, Role.INDEX) is Role.INDEX
        and table.name(at) not in source.options.ignore
    }
    parting = {at: labels for at, runs in unexplained.items() if (labels := max(map(_batches, runs), key=len))}
    for at, labels in parting.items():
        source.warn(
            f"the column {table.name(at)} parts the rows into {listing(labels)}, but they are read together; "
            "if those are runs, algorithms or problems, call it run, algorithm or problem in a header"
        )
    if parting or Role.SNAPSHOT in roles.values() or not source.can_ask:
        return
    for at, runs in unexplained.items():
        if at in roles and (tables := max(map(_stacked, runs))) > 1:
            source.warn(
                f"the index in column {table.name(at)} starts {tables} times, as in stacked tables, but the rows are "
                "read together; if those are runs or algorithms, say which in a column called run or algorithm"
            )


def _batches(cells: list[str]) -> list[str]:
    """The labels of a column that keeps each for several rows and never returns to it; else none."""
    batches = [(cell, len(list(same))) for cell, same in itertools.groupby(cells)]
    labels = [cell for cell, _ in batches]
    are_labels = all(cell and (not is_number(cell) or loosely(cell).is_integer()) for cell in labels)
    return labels if len(set(labels)) == len(labels) > 1 and min(size for _, size in batches) > 1 and are_labels else []


def _stacked(cells: list[str]) -> int:
    """How often a column counts up from 0, or from 1; never, if it does anything else."""
    first, *rest = numbers = list(map(loosely, cells))
    counts = first in (0, 1) and all(after in (first, before + 1) for before, after in zip(numbers, rest))
    return numbers.count(first) if counts and max(numbers) - first + 1 >= FEWEST_COUNTED else 0

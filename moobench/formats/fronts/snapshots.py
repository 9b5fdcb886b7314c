"""Tables that follow a run through its generations, of which only the last is the run's answer."""

import itertools

import numpy as np

from moobench.arrays import Floats
from moobench.formats.delimited import loosely
from moobench.formats.fronts.reading import Source
from moobench.formats.fronts.table import Table

COMPARED = 200  # earlier rows, to see whether the last snapshot has overtaken any


def blocks_are_snapshots(table: Table, columns: list[int]) -> bool:
    for at in columns:
        stages = [stage for _, stage in dict.fromkeys((row.block, row.cell(at)) for row in table.rows)]
        one_each = len(stages) == len({row.block for row in table.rows})
        if one_each and all(loosely(a) < loosely(b) for a, b in itertools.pairwise(stages)):
            return True
    return False


def earlier_rows(source: Source, table: Table, columns: list[int], groups: list[list[int]], F: Floats) -> list[int]:
    """The rows before each run's last snapshot. Such a column may instead say when each point of a front was found."""
    for at in columns:
        stages = np.array(list(map(loosely, table.column(at))))
        if np.isfinite(stages).all() and any(_is_history(stages[rows], F[rows] * source.signs) for rows in groups):
            cure = source.how_to_ignore(table.name(at))
            source.tell(f"of each run, only the last {table.name(at)} is read; to read them all, {cure}")
            return [row for rows in groups for row in np.array(rows)[stages[rows] < stages[rows].max()]]
    for at in columns:
        if any(len({table.rows[row].cell(at) for row in rows}) > 1 for rows in groups):
            source.tell(f"{table.name(at)} does not seem to mark snapshots, so the rows of every one are read")
    return []


def _is_history(stages: Floats, F: Floats) -> bool:
    """Whether the rows come in batches, the last of which equals or beats an earlier row."""
    changes, distinct = np.count_nonzero(stages[1:] != stages[:-1]), len(np.unique(stages))
    if distinct == len(stages) or (changes >= distinct and len(stages) < 2 * distinct):
        return False
    earlier, last = F[stages < stages.max()], F[stages == stages.max()]
    overtaken = [(last <= row).all(axis=1).any() for row in earlier[:: len(earlier) // COMPARED + 1]]
    return any(overtaken) if changes < distinct else 2 * sum(overtaken) > len(overtaken)

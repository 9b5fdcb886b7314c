"""From the rows of a table to runs: one problem's, parted by algorithm and run, each at its last snapshot."""

import itertools
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from moobench.arrays import Floats
from moobench.errors import counted
from moobench.formats.delimited import has_decimals, is_number, loosely
from moobench.formats.fronts.columns import Roles, objectives_in, roles_in, with_row_names
from moobench.formats.fronts.lines import read_tables
from moobench.formats.fronts.names import Role, is_optuna_objective
from moobench.formats.fronts.reading import EARLIER, Front, Source, listing
from moobench.formats.fronts.screening import reasons_to_leave_out
from moobench.formats.fronts.table import UNCOMPUTED, Table, not_a_number

COMPARED = 200  # earlier rows, to see whether the last snapshot has overtaken any
FEWEST_SPACED = 3  # blocks of one row, before they pass for a double-spaced file


def text_runs(source: Source, text: str) -> list[Front]:
    tables = read_tables(source, text)
    rows = [row for table in tables for row in table.rows]
    if len(rows) >= FEWEST_SPACED and source.n_obj > 1 and rows[-1].block == len(rows):
        source.warn("every other line is blank; read as one run")
        tables = [replace(table, rows=[row._replace(block=1) for row in table.rows]) for table in tables]
    return [front for table in tables for front in _runs(source, with_row_names(table))]


def _having(roles: Roles, *wanted: Role) -> list[int]:
    return [at for at, role in roles.items() if role in wanted]


def _runs(source: Source, table: Table) -> list[Front]:
    roles = roles_in(source, table)
    for at in set(roles) - set(_having(roles, Role.OBJECTIVE, Role.VARIABLE, Role.INDEX)):
        if row := next((row for row in table.rows if row.cell(at) == UNCOMPUTED), None):
            raise source.error(not_a_number(UNCOMPUTED), row.line)
    table = _filled_down(source, table, _having(roles, Role.PROBLEM, Role.ALGORITHM, Role.RUN))
    all_rows = len(table.rows)
    table, problem = _one_problem(source, table, _having(roles, Role.PROBLEM))
    objectives = objectives_in(source, table, roles)
    roles = {at: role for at, role in roles.items() if at not in objectives}
    _require_aligned(source, table, objectives, roles)
    reasons = np.array(reasons_to_leave_out(source, table, roles), object)
    F = np.full((len(reasons), source.n_obj), np.nan)
    sound = replace(table, rows=[row for row, reason in zip(table.rows, reasons) if not reason])
    F[reasons == ""] = sound.numbers(source, objectives)
    groups = _groups(source, table, roles)
    _doubt_other_groups(source, table, objectives, roles, list(groups.values()))
    reasons[_earlier(source, table, _having(roles, Role.SNAPSHOT), list(groups.values()), F)] = EARLIER
    is_block = not _having(roles, Role.RUN)
    is_record = bool(_having(roles, Role.RUN, Role.ALGORITHM, Role.SNAPSHOT, Role.STATE))
    is_record |= any(map(is_optuna_objective, table.header))
    fronts = [
        Front(F[rows][reasons[rows] == ""], Counter(filter(None, reasons[rows])), name, problem, is_block, is_record)
        for (name, _), rows in groups.items()
    ]
    fronts[0].left_out += Counter({"of other problems": all_rows - len(table.rows)})
    return fronts


def _filled_down(source: Source, table: Table, columns: list[int]) -> Table:
    """People, and pandas in a workbook, write a label only where it changes."""
    for at in columns:
        cells = table.column(at)
        if all(cells):
            continue
        gap = table.rows[cells.index("")].line
        if not cells[0]:
            raise source.error(f"{table.name(at)} is empty; fill it in, or {source.how_to_ignore(table.name(at))}", gap)
        source.warn(f"where {table.name(at)} is empty, it is taken from the row above", gap)
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
        rows = [
            row._replace(cells=[*map(row.cell, range(at)), label, *row.cells[at + 1 :]])
            for row, label in zip(table.rows, cells)
        ]
        table = replace(table, rows=rows)
    return table


def _one_problem(source: Source, table: Table, columns: list[int]) -> tuple[Table, str]:
    """The rows of the problem that is asked for. If the table knows only one, by another name, that name too."""
    found = False
    for at in columns:
        if own := set(filter(source.is_problem, set(table.column(at)))):
            table, found = replace(table, rows=[row for row in table.rows if row.cell(at) in own]), True
    for at in columns:
        names = list(dict.fromkeys(table.column(at)))
        if len(names) > 1 and not source.is_problem(names[0]):
            cure = "keep one problem's rows" + source.cure(", or call it what the experiment calls it", "")
            raise source.error(
                f"by the column {table.name(at)} it holds several problems ({listing(names)}); {cure}. If they are "
                f"all one problem, {source.how_to_ignore(table.name(at))}"
            )
    return table, "" if found or not columns else " ".join(table.rows[0].cell(at) for at in columns)


def _require_aligned(source: Source, table: Table, objectives: list[int], roles: Roles) -> None:
    """A cell too many or too few shifts the others. Between spaces, there is no telling which one is missing."""
    width = len(table.header) or table.rows[0].width
    is_strict = table.delimiter == " " or (not table.header and bool(source.options.columns))
    needed = max([*objectives, *_having(roles, Role.STATE)]) + 1
    for row in table.rows:
        if (table.header or is_strict) and (row.width > width or len(row.cells) < (width if is_strict else needed)):
            has = f"has {counted(row.width, 'column')}, but {'the header' if table.header else 'the first row'} has"
            raise source.error(f"{has} {width}; mend it, and put text with a separator in quotes", row.line)
        if not table.header and row.width < needed:
            raise source.error(source.wrong_width(row.width), row.line)


def _groups(source: Source, table: Table, roles: Roles) -> dict[tuple[str, object], list[int]]:
    """The rows of each algorithm and run, in the order in which they first come."""
    algorithms, runs = _having(roles, Role.ALGORITHM), _having(roles, Role.RUN)
    by_block = not runs and not _blocks_are_snapshots(table, _having(roles, Role.SNAPSHOT))
    groups: dict[tuple[str, object], list[int]] = defaultdict(list)
    for at, row in enumerate(table.rows):
        name = " ".join(" ".join(map(row.cell, algorithms)).split())
        groups[name, row.block if by_block else tuple(_label(row.cell(column)) for column in runs)].append(at)
    parted = next((rows for rows in groups.values() if table.rows[rows[0]].block != table.rows[rows[-1]].block), None)
    if parted and runs and not _having(roles, Role.SNAPSHOT):
        message = f"this {table.name(runs[0])} comes again after a blank line or a header, and is read as one run"
        source.warn(message, table.rows[parted[0]].line)
    return groups


def _label(cell: str) -> str:
    """The same for 1 and 1.0. Long seeds differ in digits that a float would lose."""
    return f"{loosely(cell):.0f}" if has_decimals(cell) and loosely(cell).is_integer() else cell


def _blocks_are_snapshots(table: Table, columns: list[int]) -> bool:
    for at in columns:
        stages = [stage for _, stage in dict.fromkeys((row.block, row.cell(at)) for row in table.rows)]
        one_each = len(stages) == len({row.block for row in table.rows})
        if one_each and all(loosely(a) < loosely(b) for a, b in itertools.pairwise(stages)):
            return True
    return False


def _earlier(source: Source, table: Table, columns: list[int], groups: list[list[int]], F: Floats) -> list[int]:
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


def _doubt_other_groups(
    source: Source, table: Table, objectives: list[int], roles: Roles, groups: list[list[int]]
) -> None:
    """A column of an unknown name may part the rows into algorithms or runs too."""
    for at in range(table.width):
        if at in objectives or roles.get(at, Role.INDEX) is not Role.INDEX or table.name(at) in source.options.ignore:
            continue
        for rows in groups:
            batches = [
                (cell, len(list(same))) for cell, same in itertools.groupby(table.rows[r].cell(at) for r in rows)
            ]
            labels = [cell for cell, _ in batches]
            are_labels = all(cell and (not is_number(cell) or loosely(cell).is_integer()) for cell in labels)
            if len(set(labels)) == len(labels) > 1 and min(size for _, size in batches) > 1 and are_labels:
                source.warn(
                    f"the column {table.name(at)} parts the rows into {listing(labels)}, but they are read together; "
                    "if those are runs, algorithms or problems, call it run, algorithm or problem in a header"
                )
                break

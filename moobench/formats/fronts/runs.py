"""From the rows of a table to runs: one problem's, parted by algorithm and run, each at its last snapshot."""

import itertools
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from moobench.errors import counted
from moobench.formats.delimited import has_decimals, is_number, loosely
from moobench.formats.fronts.columns import Roles, objectives_in, roles_in, with_row_names
from moobench.formats.fronts.joined import doubt_joined_rows
from moobench.formats.fronts.lines import read_tables
from moobench.formats.fronts.names import Role, bare, is_optuna_objective
from moobench.formats.fronts.reading import EARLIER, MAX_BYTES, Front, Source, listing
from moobench.formats.fronts.screening import reasons_to_leave_out
from moobench.formats.fronts.snapshots import blocks_are_snapshots, earlier_rows
from moobench.formats.fronts.table import UNCOMPUTED, Table, not_a_number

MAX_CELLS = MAX_BYTES // 2  # as many as a file can fill; one long line makes a table of short ones span more
FEWEST_SPACED = 3  # blocks of one row, before they pass for a double-spaced file

_SUMMARIES = {"total", "sum", "mean", "average", "median", "min", "minimum", "max", "maximum", "std", "sd", "count"}


def text_runs(source: Source, text: str) -> list[Front]:
    tables = read_tables(source, text)
    rows = [row for table in tables for row in table.rows]
    if len(rows) >= FEWEST_SPACED and source.n_obj > 1 and rows[-1].block == len(rows):
        source.warn("every other line is blank; read as one run")
        tables = [replace(table, rows=[row._replace(block=1) for row in table.rows]) for table in tables]
    return [front for table in tables for front in _runs(source, with_row_names(table))]


def _having(roles: Roles, *wanted: Role) -> list[int]:
    return [at for at, role in roles.items() if role in wanted]


def _runs(source: Source, whole: Table) -> list[Front]:
    if whole.width * len(whole.rows) > MAX_CELLS:
        raise source.error(f"its rows and columns span more than {MAX_CELLS:,} cells; is it the right file?")
    points = _without_summary(whole)
    roles = roles_in(source, points)
    _require_computed(source, points, roles)
    labelled = _filled_down(source, points, _having(roles, Role.PROBLEM, Role.ALGORITHM, Role.RUN))
    table, problem = _one_problem(source, labelled, _having(roles, Role.PROBLEM))
    objectives = objectives_in(source, table, roles)
    fronts = _fronts(source, table, objectives, {at: role for at, role in roles.items() if at not in objectives})
    for front in fronts:
        front.problem = problem
        front.names = tuple(map(table.name, objectives)) if not source.options.columns else ()
    fronts[0].left_out += Counter({"of other problems": len(points.rows) - len(table.rows)})
    fronts[-1].left_out += Counter({"in summary rows": len(whole.rows) - len(points.rows)})
    return fronts


def _fronts(source: Source, table: Table, objectives: list[int], roles: Roles) -> list[Front]:
    _require_aligned(source, table, objectives, roles)
    reasons = np.array(reasons_to_leave_out(source, table, roles), object)
    F = np.full((len(reasons), source.n_obj), np.nan)
    sound = replace(table, rows=[row for row, reason in zip(table.rows, reasons) if not reason])
    F[reasons == ""] = sound.numbers(source, objectives)
    groups = _groups(source, table, roles)
    doubt_joined_rows(source, table, objectives, roles, list(groups.values()))
    reasons[earlier_rows(source, table, _having(roles, Role.SNAPSHOT), list(groups.values()), F)] = EARLIER
    is_record = bool(_having(roles, Role.RUN, Role.ALGORITHM, Role.SNAPSHOT, Role.STATE))
    is_record |= any(map(is_optuna_objective, table.header))
    is_block = not _having(roles, Role.RUN)
    return [
        Front(F[rows][reasons[rows] == ""], Counter(filter(None, reasons[rows])), name, "", is_block, is_record)
        for (name, _), rows in groups.items()
    ]


def _without_summary(table: Table) -> Table:
    """A spreadsheet may end in rows such as "Min", which would beat every point. Each such word comes once."""
    words = [bare(next(filter(None, row.cells), "")) for row in table.rows[-len(_SUMMARIES) :]]
    ending = list(itertools.takewhile(_SUMMARIES.__contains__, reversed(words)))
    if not ending or len(set(ending)) < len(ending) or len(ending) == len(table.rows):
        return table
    rest = table.rows[: -len(ending)]
    is_a_name = any(bare(next(filter(None, row.cells), "")) in ending for row in rest)
    has_labels = bool(table.header) or not is_number(rest[0].cells[0])
    return replace(table, rows=rest) if has_labels and not is_a_name else table


def _require_computed(source: Source, table: Table, roles: Roles) -> None:
    for at in set(roles) - set(_having(roles, Role.OBJECTIVE, Role.VARIABLE, Role.INDEX)):
        if row := next((row for row in table.rows if row.cell(at) == UNCOMPUTED), None):
            raise source.error(not_a_number(UNCOMPUTED), row.line)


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
    if found:
        return table, ""
    cells = {table.name(at): table.rows[0].cell(at) for at in columns}
    return table, ", ".join(f"{column} {cell}" if is_number(cell) else cell for column, cell in cells.items())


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
    by_block = not runs and not blocks_are_snapshots(table, _having(roles, Role.SNAPSHOT))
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

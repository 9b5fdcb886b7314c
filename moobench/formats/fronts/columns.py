"""Which columns of a table hold the objectives, and what the others are for."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from moobench.errors import InputError, counted, unknown
from moobench.formats.delimited import has_decimals, is_number, loosely
from moobench.formats.fronts.names import Role, bare, is_optuna_objective, objective_number, role_of
from moobench.formats.fronts.reading import Source, listing
from moobench.formats.fronts.table import UNCOMPUTED, Table

Roles = dict[int, Role]

FEWEST_COUNTED = 3  # rows, before 1, 2, 3 is more than chance
NAMED_PROBLEM = "problem"  # may be ignored in any file, since some name it outside their columns

_LABELS = {Role.INDEX, Role.RUN, Role.SNAPSHOT, Role.ALGORITHM, Role.PROBLEM, Role.STATE, Role.FEASIBLE}
# An objective may well be called "iterations", "CV" or, by R, "X1". None is called "run".
_MAY_BE_OBJECTIVES = {Role.VARIABLE, Role.SNAPSHOT, Role.VIOLATION, Role.CONSTRAINT}
_USUAL_FIRST, _NO_PROSE = {"run", "seed"}, {"id", "idx", "index"}
_WITH_UNIT = re.compile(r"[^\w#]{0,2}\d[\d.,]* ?[^\d]{0,3}")


def find_columns(source: Source, header: list[str], width: int, wanted: Sequence[str]) -> list[int]:
    """Digits always count from 1, also below a header of digits."""
    found = []
    for name in wanted:
        same = [at for at, own in enumerate(header) if own == name]
        same = same or [at for at, own in enumerate(header) if own.casefold() == name.casefold()]
        if re.fullmatch(r"[0-9]{1,9}", name):
            if not 1 <= int(name) <= width:
                raise source.error(f"has no column {name}; give a number from 1 to {width}")
            same = [int(name) - 1]
        elif not header:
            raise source.error(f"has no header that names '{name}'; give a number from 1 to {width}")
        elif not same:
            raise source.error(unknown("column", name, filter(None, header), f"it has {listing(filter(None, header))}"))
        if len(same) > 1:
            raise source.error(f"has {len(same)} columns called '{name}'; give a number from 1 to {width}")
        found += same
    return found


def chosen_columns(source: Source, header: list[str], width: int) -> list[int]:
    """The objectives, if the user named them."""
    chosen = find_columns(source, header, width, source.options.columns)
    if len(set(chosen)) < len(chosen):
        raise source.error("--columns names one column twice; name each objective once")
    return chosen


def _ignored(source: Source, table: Table) -> list[int]:
    names = [name for name in source.options.ignore if name != NAMED_PROBLEM or name in map(str.casefold, table.header)]
    return find_columns(source, table.header, table.width, names)


def with_row_names(table: Table) -> Table:
    """R leaves the rows' numbers out of the header."""
    if table.header and all(row.width == len(table.header) + 1 for row in table.rows) and _counts_rows(table, 0):
        return replace(table, header=["", *table.header])
    return table


def roles_in(source: Source, table: Table) -> Roles:
    """What the header says of each column, where the cells bear it out and the user has not said otherwise."""
    taken = {*chosen_columns(source, table.header, table.width), *_ignored(source, table)}
    roles = {}
    for at, name in enumerate(table.header):
        is_margin = name in ("", "#") and not any(table.header[:at])
        role = Role.INDEX if is_margin or (bare(name) == "number" and _counts_rows(table, at)) else role_of(name)
        if role and at not in taken and (role not in _LABELS or _holds_labels(table, at)):
            one_each = role is Role.RUN and "trial" in bare(name) and len(set(table.column(at))) == len(table.rows)
            roles[at] = Role.INDEX if one_each else role
    return roles


def _holds_labels(table: Table, at: int) -> bool:
    cells = set(table.column(at))
    values = [loosely(cell) for cell in cells if is_number(cell)]
    if not any(cells) or (len(values) == len(cells - {""}) and any(value % 1 > 0 for value in values)):
        return False
    if table.may_be_prose and values and table.header[at].casefold() not in _NO_PROSE:
        batches = sum(1 for _ in itertools.groupby(table.column(at)))
        in_order = list(map(loosely, table.column(at)))
        counts = in_order[0] in (0, 1) and {b - a for a, b in itertools.pairwise(in_order)} in ({1}, {0, 1})
        leads = at == 0 and table.header[0].casefold() in _USUAL_FIRST
        if leads and (
            (in_order[0] in (0, 1) and in_order == sorted(in_order)) or any(map(has_decimals, table.rows[0].cells[1:]))
        ):
            return True
        return counts or batches == len(cells) <= len(table.rows) / 2
    return True


def objectives_in(source: Source, table: Table, roles: Roles) -> list[int]:
    """The columns that the user chose, that the header numbers, or that are left when the others are accounted for."""
    if chosen := chosen_columns(source, table.header, table.width):
        return chosen
    ignored = _ignored(source, table)
    used = [at for at in range(table.width) if at not in ignored and any(row.cell(at) for row in table.rows)]
    named = [at for at, role in roles.items() if role is Role.OBJECTIVE]
    if numbered := _named_objectives(source, table, named, used):
        return numbered
    free = [at for at in used if roles.get(at, Role.OBJECTIVE) is Role.OBJECTIVE]
    numeric = [at for at in free if any(_is_quantity(row.cell(at)) for row in table.rows)]
    doubtful = [] if named else [at for at in used if roles.get(at) in _MAY_BE_OBJECTIVES]
    if len(named) > source.n_obj or any(is_optuna_objective(table.header[at]) for at in named):
        raise _wrong_width(source, table, named)
    if len(numeric) == source.n_obj + 1 and _counts_rows(table, numeric[0]):
        numeric = numeric[1:]
    elif len(numeric) < source.n_obj == len(free):
        numeric = free  # so that the message is about the cell that is no number
    elif len(numeric) < source.n_obj == len(numeric) + len(doubtful):
        if numeric:
            source.warn(f"{listing(map(table.name, doubtful))} is read as an objective, as there are too few others")
        numeric = sorted(numeric + doubtful)
    if len(numeric) != source.n_obj:
        raise _wrong_width(source, table, numeric)
    if len(numeric) < len(used) and any(roles.get(at) is not Role.INDEX for at in set(used) - set(numeric)):
        source.tell(f"the objectives are read from the columns {listing(map(table.name, numeric))}")
    if not table.header:
        _doubt_numbering(source, table, numeric)
    return numeric


def _named_objectives(source: Source, table: Table, named: list[int], used: list[int]) -> list[int]:
    numbers = {at: number for at in named if (number := objective_number(table.header[at])) is not None}
    ordered = sorted(numbers, key=numbers.__getitem__)
    while len(ordered) > source.n_obj and ordered[-1] not in used:  # another problem's, in a long table
        ordered.pop()
    if [numbers[at] for at in ordered] in (list(range(source.n_obj)), list(range(1, source.n_obj + 1))):
        return ordered
    names = [table.header[at] for at in named if is_optuna_objective(table.header[at])]
    if numbers or len(names) != source.n_obj:
        return []
    if source.n_obj > 1 and names == sorted(names):
        cure = source.cure("give theirs with --columns", "call them f1, f2, ...")
        source.warn(
            f"read in the order {listing(names)}, which Optuna may have sorted; if it is not the problem's, {cure}"
        )
    return named


def _is_quantity(cell: str) -> bool:
    """A number, or what was meant for one: a column of those is never passed over as text."""
    are_numbers = is_number(cell) or all(map(is_number, re.split(r"[\s,;|]+", cell)))
    return are_numbers or cell == UNCOMPUTED or bool(_WITH_UNIT.fullmatch(cell))


def _wrong_width(source: Source, table: Table, candidates: list[int]) -> InputError:
    if not table.header:
        row = next((row for row in table.rows if row.width != source.n_obj), table.rows[0])
        if row.width > source.n_obj > len(candidates):
            return source.error(source.wrong_width(len(candidates), " of numbers"), row.line)
        return source.error(source.wrong_width(row.width), row.line)
    what = f" that could be objectives ({listing(map(table.name, candidates))})" if candidates else " of numbers"
    message = source.wrong_width(len(candidates), what)
    if len(candidates) < source.n_obj <= len(table.header):
        cure = source.cure("name them all with --columns", "call them all f1, f2, ...")
        message += f". If there are objectives among its other columns, {cure}"
    return source.error(message, table.rows[0].line)


def _counts_rows(table: Table, at: int) -> bool:
    """From 0 or 1, through the table or anew in each block."""

    def counts(cells: list[str]) -> bool:
        start = loosely(cells[0])
        return start in (0, 1) and all(loosely(cell) == start + step for step, cell in enumerate(cells))

    blocks = [[row.cell(at) for row in rows] for _, rows in itertools.groupby(table.rows, lambda row: row.block)]
    in_blocks = max(map(len, blocks)) >= FEWEST_COUNTED and all(map(counts, blocks))
    return in_blocks or (len(table.rows) >= FEWEST_COUNTED and counts(table.column(at)))


def _doubt_numbering(source: Source, table: Table, objectives: list[int]) -> None:
    """With no header, the numbers of rows or runs can make up the count of a problem with one objective more."""
    if len(table.rows) < FEWEST_COUNTED or source.n_obj == 1:
        return
    for at in (objectives[0], objectives[-1]):
        if loosely(table.rows[0].cell(at)) not in (0, 1):
            continue
        steps = {b - a for a, b in itertools.pairwise(map(loosely, table.column(at)))}
        others = (row.cell(other) for row in table.rows for other in objectives if other != at)
        if steps in ({1}, {0, 1}) and any(map(has_decimals, others)):
            numbers = ",".join(str(column + 1) for column in objectives)
            cure = source.cure(f"add --columns {numbers}", "put the names f1, f2, ... above the columns")
            doubt = f"column {at + 1} counts upwards, as the numbers of rows or runs do"
            is_pandas_index = at == 0 and steps == {1} and table.rows[0].cells[0] == "0" and source.n_obj > 2
            if is_pandas_index and source.can_ask:
                rest = counted(source.n_obj - 1, "objective")
                raise source.error(f"{doubt}, which leaves {rest}; name the right problem or, if it is one, {cure}")
            source.warn(f"{doubt}, but is read as an objective; if it is one, {cure}")

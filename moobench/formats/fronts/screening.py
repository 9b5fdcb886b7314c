"""The rows that a table itself marks as failed, unfinished or infeasible."""

import math
import re

from moobench.formats.delimited import is_number, loosely
from moobench.formats.fronts.columns import Roles
from moobench.formats.fronts.names import Role, bare
from moobench.formats.fronts.reading import INFEASIBLE, MISSING, Source
from moobench.formats.fronts.table import Row, Table

_STATES = {
    **dict.fromkeys(("fail", "failed", "failure", "error", "crashed", "timeout", "abandoned", "invalid"), "failed"),
    **dict.fromkeys(("running", "waiting", "pending"), "unfinished"),
    "pruned": "pruned",
    "infeasible": INFEASIBLE,
}
_YES = {"true", "t", "yes", "y", "feasible", "wahr", "vrai", "verdadero"}
_NO = {"false", "f", "no", "n", "infeasible", "falsch", "faux", "falso"}
_SIGN_IS_KNOWN = re.compile(r"g\d+|(?:system|user)attrs.*")


def reasons_to_leave_out(source: Source, table: Table, roles: Roles) -> list[str]:
    """One for each row; empty where there is none."""
    reasons = [""] * len(table.rows)
    for at in (at for at, role in roles.items() if role is Role.STATE):
        reasons = [reason or _STATES.get(bare(cell), "") for reason, cell in zip(reasons, table.column(at))]
    # A verdict on the whole point outranks single constraints, since it knows their signs and tolerances.
    ranked = ([at for at in roles if roles[at] is role] for role in (Role.FEASIBLE, Role.VIOLATION, Role.CONSTRAINT))
    present = ([at for at in columns if set(map(bare, table.column(at))) - {"", "nan", "na"}] for columns in ranked)
    for at in next(filter(None, present), []):
        judge = _flag if roles[at] is Role.FEASIBLE else _violation
        values = [0.0 if reason else judge(source, table, row, at) for reason, row in zip(reasons, table.rows)]
        why = f"{INFEASIBLE} by the column {table.name(at)}"
        reasons = [old or (MISSING if math.isnan(v) else why if v > 0 else "") for old, v in zip(reasons, values)]
        if min(values) < 0 >= max(values) and not _SIGN_IS_KNOWN.fullmatch(bare(table.name(at))):
            source.warn(
                f"{table.name(at)} has negative values, which count as feasible; if they are violations, as in "
                "jMetal, remove those rows"
            )
    return reasons


def _flag(source: Source, table: Table, row: Row, at: int) -> float:
    cell = row.cell(at)
    word = {0.0: "no", 1.0: "yes"}.get(loosely(cell), bare(cell))
    if word not in _YES | _NO:
        cure = f"mend it, or {source.how_to_ignore(table.name(at))}"
        raise source.error(f"{table.name(at)} is {cell[:40]!r}, neither true nor false; {cure}", row.line)
    return float((word in _YES) == ("infeas" in bare(table.name(at))))


def _violation(source: Source, table: Table, row: Row, at: int) -> float:
    """The largest value in the cell, which may hold Python's list of them."""
    cell = row.cell(at)
    parts = [cell] if is_number(cell) else re.findall(r"[^\s,()\[\]]+", re.sub(r"np\.\w+|array|^NA$", "", cell))
    if not all(map(is_number, parts)):
        cure = f"mend it, or {source.how_to_ignore(table.name(at))}"
        raise source.error(f"{table.name(at)} is {cell[:40]!r}, not a constraint's value; {cure}", row.line)
    values = list(map(loosely, parts))
    return math.nan if any(map(math.isnan, values)) else max(values, default=0.0)

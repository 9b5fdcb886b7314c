"""MOEA Framework's result files and Borg's runtime files: entries of //properties and solutions, each ended by #."""

import operator
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from moobench.arrays import Mask
from moobench.errors import counted
from moobench.formats.delimited import is_number, loosely
from moobench.formats.fronts.columns import chosen_columns
from moobench.formats.fronts.reading import EARLIER, INFEASIBLE, Front, Source
from moobench.formats.fronts.table import Row, Table

SAME_BUDGET = 0.9  # entries whose evaluations all reach this share of the most are the ends of separate runs
USUAL_TOLERANCE = 1e-10

_SETTING = re.compile(r"^# *(?:NumberOf)?([A-Z][\w.]*+) *= *(.*)", re.MULTILINE)
_EVALUATIONS = re.compile(r"^// *NFE *= *(\d{1,18})", re.MULTILINE)
_FIRST_ROW = re.compile(r"^(?!#|//)[^\S\n]*+\S.*", re.MULTILINE)
_DEFINITION = re.compile(r"(\w++)(?:\((.*)\))?")
# The number of bounds, and whether a value meets them within a tolerance.
_CONSTRAINTS: dict[str, tuple[int, Callable[..., Any]]] = {
    "Equal": (1, lambda value, bound, slack: abs(value - bound) <= slack),
    "NotEqual": (1, lambda value, bound, slack: abs(value - bound) > slack),
    "LessThanOrEqual": (1, lambda value, bound, slack: value <= bound + slack),
    "GreaterThanOrEqual": (1, lambda value, bound, slack: value >= bound - slack),
    "LessThan": (1, lambda value, bound, slack: value < bound - slack),
    "GreaterThan": (1, lambda value, bound, slack: value > bound + slack),
    "Between": (2, lambda value, low, high, slack: (low - slack <= value) & (value <= high + slack)),
    "Outside": (2, lambda value, low, high, slack: (value < low - slack) | (high + slack < value)),
}


@dataclass
class _Entry:
    evaluations: int | None = None
    rows: list[Row] = field(default_factory=list)
    is_closed: bool = False


def is_result_file(text: str) -> bool:
    if _EVALUATIONS.search(text):
        return True
    row = _FIRST_ROW.search(text)
    sized = any(key == "Objectives" and value.strip().isdecimal() for key, value in _SETTING.findall(text))
    return sized and bool(row and len(row[0].split()) > 1 and is_number(row[0].split()[-1]) and "#" not in row[0])


def result_runs(source: Source, text: str) -> list[Front]:
    settings = {key: value.strip() for key, value in _SETTING.findall(text)}
    if len({value.strip() for key, value in _SETTING.findall(text) if key == "Problem"}) > 1:
        raise source.error("holds the results of several problems; keep one to a file")
    entries, cut = _entries(text), 0
    if len(entries) > 1 and not entries[-1].is_closed:
        if not text.endswith("\n") or not entries[-1].rows:
            cut = len(entries.pop().rows)
            source.warn("its last entry breaks off, and is left out")
        elif not text.startswith("#\n"):  # some scripts put the # before each entry
            source.warn("its last entry does not end with #, so it may have been cut short")
    rows = [row for entry in entries for row in entry.rows]
    if not rows:
        return [Front(np.empty((0, source.n_obj))) for _ in _series(entries)]
    if odd := next((row for row in rows if row.width != rows[0].width), None):
        raise source.error(
            f"has {counted(odd.width, 'column')}, but the first row has {rows[0].width}; mend it", odd.line
        )
    objectives, constraints = _layout(source, settings, rows[0])
    name, fronts = settings.get("Problem", ""), []
    for *earlier, last in _series(entries):
        table = Table([], last.rows)
        front = Front(table.numbers(source, objectives), problem="" if source.is_problem(name) else name)
        front.left_out += Counter({EARLIER: sum(len(entry.rows) for entry in earlier)})
        front.keep(_feasible(source, settings, table, constraints), INFEASIBLE)
        fronts.append(front)
    fronts[-1].left_out += Counter({"of an unfinished entry": cut})
    return fronts


def _entries(text: str) -> list[_Entry]:
    entries: list[_Entry] = []
    is_open = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("#"):
            if line and entries:
                entries[-1].is_closed = True
            is_open = is_open and not line and not entries[-1].rows
            continue
        stamp = _EVALUATIONS.match(line)
        if not is_open or (stamp and entries[-1].evaluations is not None):
            if entries:
                entries[-1].is_closed = True
            entries.append(_Entry())
            is_open = True
        if stamp:
            entries[-1].evaluations = int(stamp[1])
        elif not line.startswith("//"):
            cells = [cell.rstrip(",") for cell in line.split()]  # a permutation has commas inside
            entries[-1].rows.append(Row(number, cells if len(cells) > 1 else line.split(",")))
    return entries


def _series(entries: list[_Entry]) -> list[list[_Entry]]:
    """The entries of each run: they are its snapshots for as long as their evaluations grow."""
    stamps = [entry.evaluations for entry in entries if entry.evaluations is not None]
    if len(stamps) < len(entries) or min(stamps, default=0) >= SAME_BUDGET * max(stamps, default=0):
        return [[entry] for entry in entries]
    runs = [[entries[0]]]
    for entry, before, now in zip(entries[1:], stamps, stamps[1:]):
        if now > before or (now == before and len(runs[-1]) > 1):  # the last snapshot may be written twice
            runs[-1].append(entry)
        else:
            runs.append([entry])
    return runs


def _layout(source: Source, settings: dict[str, str], row: Row) -> tuple[list[int], list[int]]:
    """The columns of the objectives and of the constraints. Variables come first; either may be left out."""
    n_var, n_obj, n_con = (
        int(settings[key]) if re.fullmatch(r"[0-9]{1,9}", settings.get(key, "")) else 0
        for key in ("Variables", "Objectives", "Constraints")
    )
    chosen = chosen_columns(source, [], row.width)
    layouts = [(start, tail) for tail in (n_con, 0) for start in (n_var, 0) if start + n_obj + tail == row.width]
    start, tail = layouts[0] if n_obj and layouts else (row.width - source.n_obj, 0)
    constraints = list(range(row.width - tail, row.width))
    if chosen:
        return chosen, constraints
    if n_obj and n_obj != source.n_obj:
        raise source.error(source.wrong_width(n_obj, " of objectives"))
    if start < 0 or (n_obj and not layouts):
        raise source.error(source.wrong_width(row.width), row.line)
    if start and not n_obj:
        cure = source.cure("pick them with --columns", "keep the objective values alone")
        source.warn(f"the last {source.n_obj} of its {row.width} columns are read as the objectives; if not, {cure}")
    return list(range(start, start + source.n_obj)), constraints


def _feasible(source: Source, settings: dict[str, str], table: Table, constraints: list[int]) -> Mask:
    """From version 5 on, infeasible solutions are written too, and the header defines each constraint."""
    feasible = np.ones(len(table.rows), bool)
    for count, at in enumerate(constraints, 1):
        definition = settings.get(f"Constraint.{count}.Definition", "Equal(0)")
        match = _DEFINITION.fullmatch(definition)
        bounds, meets = _CONSTRAINTS.get(match[1] if match else "", (0, operator.eq))
        arguments = re.sub(r'"[^"]*"', "", match[2] or "").split(",") if match else []
        numbers = [loosely(argument.strip()) for argument in arguments if is_number(argument.strip())]
        if not bounds or len(numbers) < bounds:
            raise source.error(f"cannot judge the constraint {definition[:60]}; save the feasible objectives alone")
        feasible &= meets(table.numbers(source, [at])[:, 0], *[*numbers, USUAL_TOLERANCE][: bounds + 1])
    return feasible

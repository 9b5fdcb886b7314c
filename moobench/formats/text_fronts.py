"""Fronts in delimited text: a row a point, with runs parted by blank or # lines."""

import logging
import re
from pathlib import Path

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError, counted
from moobench.formats.delimited import DELIMITERS, decimal_mark, is_number, number, split

_SPREADSHEET_ERROR = r"(?:DIV/0!|N/A|NUM!|VALUE!|REF!|NAME\?|NULL!)"
_COMMENT = re.compile(rf"#(?!{_SPREADSHEET_ERROR}).*")
_OBJECTIVE = re.compile(r"(?:f|obj|objective)[ _]?(\d{1,3})", re.IGNORECASE)
# With such a column the rows may be of several fronts, which must not be merged unseen.
_GROUPING = re.compile(r"run|seed|set|trial|rep|gen|iter|eval|alg|problem", re.IGNORECASE)

log = logging.getLogger("moobench")


def wrong_width(found: int, n_obj: int) -> str:
    return (
        f"has {counted(found, 'column')}, but the problem has {counted(n_obj, 'objective')}; "
        "keep the objective values alone, a row a point, or name the right problem"
    )


def _delimiter(lines: list[str], n_obj: int) -> str:
    """The one that turns most lines into numbers. `1,2` is two values, never one with a decimal comma."""
    sample = lines[:100] + lines[-100:]

    def fit(delimiter: str) -> tuple[int, int]:
        rows = [split(line, delimiter) for line in sample if delimiter in line or "," not in line]
        numeric = [row for row in rows if all(is_number(cell) or not cell for cell in row)]
        return len(numeric), sum(len(row) == n_obj for row in numeric)

    return max([d for d in DELIMITERS if d == " " or any(d in line for line in sample)], key=fit)


def _is_heading(cells: list[str], n_obj: int) -> bool:
    """A header or a title, as opposed to a point with a slip in it."""
    if not cells[0] and cells[1:] == list(map(str, range(n_obj))):
        return True  # what pandas writes above unnamed columns
    decimals = any(is_number(cell) and re.search("[.,]", cell) for cell in cells)
    filled = [cell for cell in cells if cell]
    if not filled or any(cell.startswith("#") for cell in cells):
        return False
    return not is_number(filled[0]) and not (decimals and len(cells) == n_obj)


def _named_columns(header: list[str], n_obj: int) -> list[int]:
    """Where f1, f2, ... stand, if the header names just the problem's objectives in that way."""
    named = sorted((int(match[1]), at) for at, cell in enumerate(header) if (match := _OBJECTIVE.fullmatch(cell)))
    complete = [index for index, _ in named] in (list(range(n_obj)), list(range(1, n_obj + 1)))
    return [at for _, at in named] if complete and not any(map(_GROUPING.match, header)) else []


def text_runs(path: Path, text: str, n_obj: int) -> list[Floats]:
    lines = [_COMMENT.sub("", line).rstrip() for line in text.split("\n")]
    delimiter = _delimiter([line for line in lines if re.search(r"\d", line)], n_obj)
    blocks: list[list[tuple[int, list[str]]]] = [[]]
    header: list[str] = []
    columns: list[int] = []
    for at, line in enumerate(lines, 1):
        cells = split(line, delimiter)
        # Empty cells at the end of a row are gone; between spaces, a short row may lack any of them.
        least = len(header) if delimiter == " " else max(columns, default=0) + 1
        point = [cells[column] for column in columns] if columns and least <= len(cells) <= len(header) else cells
        if not cells:
            blocks.append([])
        elif blocks[-1] or not _is_heading(point, n_obj):
            blocks[-1].append((at, point))
        elif named := _named_columns(cells, n_obj):
            header, columns = cells, named
    blocks = [block for block in blocks if block]
    if len(blocks) > 2 and n_obj > 1 and all(len(block) == 1 for block in blocks):
        log.warning("%s: every other line is blank; read as one run", path)
        blocks = [[block[0] for block in blocks]]
    blocks = [_without_margin(block, n_obj) for block in blocks]
    rows = [row for block in blocks for row in block]
    for at, cells in rows:
        if (wrong := next((cell for cell in cells if not is_number(cell)), None)) is not None:
            found = f"'{wrong[:40]}' is not a number" if wrong else "a cell is empty"
            raise InputError(f"{path}, line {at}: {found}; mend it, or start the line with # to leave it out")
        if len(cells) != n_obj:
            raise InputError(f"{path}, line {at}: {wrong_width(len(cells), n_obj)}")
    try:
        mark = decimal_mark(((at, cell) for at, cells in rows for cell in cells), delimiter)
    except ValueError as error:
        raise InputError("{}, line {}: {}".format(path, *error.args)) from None
    return [np.array([[number(cell, mark) for cell in cells] for _, cells in block]) for block in blocks]


def _without_margin(block: list[tuple[int, list[str]]], n_obj: int) -> list[tuple[int, list[str]]]:
    """Drop a first column that is empty, or is one too many and only counts the rows."""
    first = [cells[0] for _, cells in block]
    counts = len(block) > 2 and first in ([str(i + start) for i in range(len(block))] for start in (0, 1))
    if not any(first) or (counts and all(len(cells) == n_obj + 1 for _, cells in block)):
        return [(at, cells[1:]) for at, cells in block]
    return block

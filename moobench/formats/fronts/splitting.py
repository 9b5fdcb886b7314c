"""How the lines of a front file split into cells: the delimiter, and where a comment begins."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from moobench.formats.delimited import DELIMITERS, cells_of, filled, is_number, records, split

SAMPLE = 100  # lines from each end, which show the delimiter and the width
MOST_HASHES = 5  # that are tried as the start of a line's comment

SPREADSHEET_ERROR = r"(?:DIV/0!|N/A|NUM!|VALUE!|REF!|NAME\?|NULL!)"
HASH = re.compile(rf"#(?!{SPREADSHEET_ERROR})")
COMMENT = re.compile(rf" *+(?:#(?!{SPREADSHEET_ERROR})#*|%+|//)")


def sample_of(lines: list[str]) -> list[str]:
    lines = [line for line in lines if line.strip() and not line.startswith("# ")]
    return lines if len(lines) <= 2 * SAMPLE else lines[:SAMPLE] + lines[-SAMPLE:]


def count_numbers(cells: list[str]) -> int:
    return sum(map(is_number, cells))


def find_delimiter(text: str, n_obj: int) -> str:
    """The one that makes the best table of numbers. `1,2` is two values, never one with a decimal comma."""
    sample = "\n".join(sample_of(text.split("\n")))
    fits = {d: _fit(sample, d, n_obj) for d in DELIMITERS if d == " " or d in sample}
    tabbed = [cells_of(line, "\t") for _, line in records(sample, "\t") if "\t" in line and not COMMENT.match(line)]
    in_step = 1 in (len(set(map(len, tabbed))), len({len(filled(cells)) for cells in tabbed}))
    if in_step and fits["\t"].points >= max(fits[" "].points, 1):  # tabs part cells, empty ones too: no padding
        del fits[" "]
    return max(fits, key=fits.__getitem__)


class _Fit(NamedTuple):
    """The evidence for a delimiter, the strongest first."""

    mostly_numbers: bool
    has_header: bool  # a line of words, as wide as the rows
    points: int  # rows of one width, with enough numbers
    numeric: int  # rows of nothing but numbers
    exact: int  # those of them with a number for each objective
    alike: int  # rows of one width, whatever they hold


def _fit(sample: str, delimiter: str, n_obj: int) -> _Fit:
    every = [line for _, line in records(sample, delimiter)]
    lines = [line for line in every if not COMMENT.match(line)]
    rows = [filled(split_point(line, delimiter, n_obj)) for line in lines if delimiter in line or "," not in line]
    if delimiter == " ":
        rows = [row for row in rows if not any(cell.endswith((",", ";", "|")) for cell in row[:-1])]
    numeric = [row for row in rows if any(row) and all(is_number(cell) or not cell for cell in row)]
    whole = [cells_of(line, delimiter) for line in every if delimiter != " " and delimiter in line]
    widths = {len(cells) for cells in whole if count_numbers(cells) >= n_obj}
    return _Fit(
        2 * sum(count_numbers(row) >= min(2, n_obj) for row in numeric) >= len(lines) > 0,
        len(widths) == 1 and any(len(cells) in widths and not count_numbers(cells) for cells in whole),
        _most_alike(len(row) for row in rows if count_numbers(row) >= n_obj),
        len(numeric),
        sum(len(row) == n_obj for row in numeric),
        _most_alike(len(row) for row in rows if len(row) > 1),
    )


def _most_alike(widths: Iterable[int]) -> int:
    return max(Counter(widths).values(), default=0)


def split_point(line: str, delimiter: str, n_obj: int, width: int = 0) -> list[str]:
    """Without a comment at the end. A # starts one only after a whole point, or after the header's `width`."""
    cells = cells_of(line, delimiter)
    if "#" not in line:
        return cells
    for _, mark in zip(range(MOST_HASHES), HASH.finditer(line)):
        if line.count('"', 0, mark.start()) % 2:
            continue
        before, whole = split(line[: mark.start()], delimiter), len(filled(cells))
        after_number = bool(before) and is_number(before[-1])
        if not width and (count_numbers(before) >= n_obj or count_numbers(before) == len(before)):
            return before
        if width and ((after_number and len(before) == whole) or whole > width <= len(before)):
            return before
    return cells

"""Cells and numbers in delimited text, as tools and spreadsheets of any locale write them."""

import functools
import math
import re
from collections.abc import Iterable, Iterator

DELIMITERS = ";\t|, "

_QUOTED = r'"((?:[^"]++|"")*+)"'
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_POINT = re.compile(rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[,' \u2019]\d{{3}})+|\d+)(?:\.\d*)?|\.\d+){_EXPONENT}")
_COMMA = re.compile(rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[.' \u2019]\d{{3}})+|\d+)(?:,\d*)?|,\d+){_EXPONENT}")
_SPECIAL = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_WITH_POINT = str.maketrans("dD", "ee", ",' \u2019")
_WITH_COMMA = str.maketrans("dD,", "ee.", ".' \u2019")


@functools.cache
def _cell(delimiter: str) -> re.Pattern[str]:
    """A cell and what ends it. A quotation mark that is not closed at the cell's end is an ordinary character."""
    if delimiter == " ":
        return re.compile(rf"[^\S\n]*+(?:{_QUOTED}(?!\S)|(\S*+))([^\S\n]++|\n|\Z)")
    mark = re.escape(delimiter)
    padding = rf"[^\S\n{mark}]*+"
    return re.compile(rf"(?:{padding}{_QUOTED}{padding}|([^{mark}\n]*+))({mark}|\n|\Z)")


def _record(text: str, start: int, delimiter: str) -> tuple[list[str], int]:
    """The cells from `start` on, and where their line ends."""
    cells = []
    for match in _cell(delimiter).finditer(text, start):
        cells.append(match[2] if match[1] is None else match[1].replace('""', '"'))
        if match[3] in ("\n", ""):
            break
    return cells, match.start(3)


def records(text: str, delimiter: str) -> Iterator[tuple[int, str]]:
    """The lines with their numbers. One goes on over the line breaks in a quoted cell."""
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start) % (len(text) + 1)  # the text's end, if there is no break
        if '"' in text[start:end] and not text.startswith("# ", start):
            end = _record(text, start, delimiter)[1]
        yield line, text[start:end]
        start, line = end + 1, line + 1 + text.count("\n", start, end)


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of a line, trimmed."""
    if '"' not in line:
        return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]
    cells = [cell.strip() for cell in _record(line, 0, delimiter)[0]]
    if delimiter == " " and len(cells := filled(cells)) == 1:  # a spreadsheet's only column, in quotes
        return cells[0].split()
    return cells


def filled(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells if end == len(cells) else cells[:end]


def split(line: str, delimiter: str) -> list[str]:
    return filled(cells_of(line, delimiter))


def is_number(cell: str) -> bool:
    return bool(_POINT.fullmatch(cell) or _COMMA.fullmatch(cell) or _SPECIAL.fullmatch(cell))


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark of numeric cells, each given with its line. Raises ValueError(line, why) if it is unclear."""
    evidence: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        if "," in cell or "." in cell:
            marks = "." * bool(_POINT.fullmatch(cell)) + "," * bool(_COMMA.fullmatch(cell))
            evidence.setdefault(marks if len(marks) == 1 else "comma?" if "," in cell else "point?", (line, cell))
    if "." in evidence and "," in evidence:
        line, cell = max(evidence["."], evidence[","])
        raise ValueError(line, f"'{cell}' has another decimal mark than the numbers before it; use points throughout")
    if "." in evidence or "," in evidence:
        return "." if "." in evidence else ","
    if "comma?" in evidence and (delimiter != ";" or "point?" in evidence):
        line, cell = evidence["comma?"]
        raise ValueError(line, f"the comma in '{cell}' may mark decimals or thousands; write a point, or no separator")
    return "," if "comma?" in evidence else "."


def with_point(cell: str, mark: str) -> str:
    """The number as Python writes it, digit for digit."""
    return cell.translate(_WITH_COMMA if mark == "," else _WITH_POINT)


def number(cell: str, mark: str) -> float:
    return float(with_point(cell, mark))


def loosely(cell: str) -> float:
    """The value where only its sign, order or wholeness matters: a lone comma marks decimals. NaN for text."""
    if not is_number(cell):
        return math.nan
    with_comma = _COMMA.fullmatch(cell) and ("," in cell or not _POINT.fullmatch(cell))
    return number(cell, "," if with_comma else ".")


def has_decimals(cell: str) -> bool:
    return ("." in cell or "," in cell) and is_number(cell)

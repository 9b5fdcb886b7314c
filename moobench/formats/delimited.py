"""Cells and numbers in delimited text, as tools and spreadsheets of any locale write them."""

import csv
import re
from collections.abc import Iterable

DELIMITERS = ";\t|, "

_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_POINT = re.compile(rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[,' \u2019]\d{{3}})+|\d+)(?:\.\d*)?|\.\d+){_EXPONENT}")
_COMMA = re.compile(rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[.' \u2019]\d{{3}})+|\d+)(?:,\d*)?|,\d+){_EXPONENT}")
_SPECIAL = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_WITH_POINT = str.maketrans("dD", "ee", ",' \u2019")
_WITH_COMMA = str.maketrans("dD,", "ee.", ".' \u2019")


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, trimmed, without the empty ones at its end."""
    if delimiter == " ":
        cells = [cell.strip('"') for cell in line.split()]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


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

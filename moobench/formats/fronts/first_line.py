"""Whether a first line such as `0,1` is a point, or the names that pandas gives to unnamed columns."""

import re

import numpy as np

from moobench.formats.delimited import has_decimals, is_number, loosely
from moobench.formats.fronts.names import role_of
from moobench.formats.fronts.reading import Source
from moobench.formats.fronts.table import Row

_WHOLE = re.compile(r"-?\d+")
_PADDED = re.compile(r"[-+]?\d*[.,]\d*0(?:[eE][-+]?\d+)?")  # by a program that would have written 0.0 and 1.0


def numbered_columns(cells: list[str], n_obj: int) -> list[int]:
    """Where 0, 1, ... stand, if those are all the numbers in the line."""
    columns = [at for at, cell in enumerate(cells) if is_number(cell)]
    counts = [cells[at] for at in columns] == list(map(str, range(len(columns))))
    return columns if counts and len(columns) >= min(2, n_obj) else []


def is_header(source: Source, first: Row, rest: list[Row], delimiter: str) -> bool:
    """For a line of numbered columns. The user hears of any decision that could have gone the other way."""
    columns = numbered_columns(first.cells, source.n_obj)
    rest = [row for row in rest if row.cells != first.cells and all(is_number(row.cell(at)) for at in columns)]
    words = [(at, cell) for at, cell in enumerate(first.cells[: first.width]) if at not in columns]
    below = rest[0].cell if rest else lambda at: ""
    if any(role_of(word) or is_number(below(at)) or (not word and (below(at) or not rest)) for at, word in words):
        return True
    if not rest:
        return False
    cells = [[row.cells[at] for row in rest] for at in columns]
    if len(columns) > source.n_obj and cells[0] == [str(count) for count in range(1, len(rest) + 1)]:
        return False  # the 0 is the first row's own number
    if len(columns) == 1 and not any(map(has_decimals, cells[0])):
        return False
    verdict, why = _weigh(source, cells)
    shown = f"'{', '.join(first.cells[at] for at in columns)}'"
    as_point = source.cure("add --no-header", "put the names f1, f2, ... above it")
    as_header = source.cure("add --header", "remove it")
    if verdict:
        source.warn(f"{shown} is read as pandas' header, since {why}; if it is a point, {as_point}", first.line)
    elif verdict is not None:
        source.tell(f"{shown} is read as a point, since {why}; if it is pandas' header, {as_header}", first.line)
    elif source.can_ask and delimiter != " ":
        raise source.error(f"{shown} may be pandas' header or a point; add --header or --no-header", first.line)
    else:
        cure = f"if it is pandas' header, {as_header}; if it is a point, {as_point}"
        source.warn(f"{shown} is read as a point, for want of evidence; {cure}", first.line)
    return bool(verdict)


def _weigh(source: Source, columns: list[list[str]]) -> tuple[bool | None, str]:
    """Header, point or neither, with the reason: from how the other rows are spelt, and from where they lie."""
    spelt = [] if source.is_sheet else columns  # a workbook keeps values, not their spelling
    padded = any(_PADDED.fullmatch(cell) for column in spelt for cell in column)
    bare = any(any(map(_WHOLE.fullmatch, column)) and any(map(has_decimals, column)) for column in spelt)
    whole = all(_WHOLE.fullmatch(cell) for column in columns for cell in column)
    apart = _lies_apart(source, np.array([list(map(loosely, column)) for column in columns]).T, whole)
    if apart and not bare:
        return True, "it lies apart from the other rows"
    if padded and not bare:
        return True, "the other rows keep their zeros after the decimal mark"
    if (bare or whole) and not apart:
        return False, "it fits the other rows, which have whole numbers too"
    return None, ""


def _lies_apart(source: Source, F: np.ndarray, whole: bool) -> bool:
    """Whether (0, 1, ...) is better or worse than most rows in every column, or far outside their range."""
    F = F[np.isfinite(F).all(axis=1)] / 2  # halved, so that no difference overflows
    if not len(F):
        return False
    point = np.arange(F.shape[1]) / 2
    gaps = (F - point) * (source.signs if F.shape[1] == source.n_obj else 1)
    comparable = (gaps >= 0).all(axis=1) | (gaps <= 0).all(axis=1)
    outside = np.maximum(F.min(axis=0) - point, point - F.max(axis=0))
    far = len(F) > 1 and (outside > np.maximum(np.ptp(F, axis=0), 1)).any()
    return bool(far or (comparable.all() if whole else comparable.mean() > 0.5))  # whole numbers meet by chance

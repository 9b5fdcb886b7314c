"""Fronts that other tools wrote: text, .npy, .npz and .mat."""

import io
import logging
import re
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from moobench.arrays import Floats
from moobench.errors import InputError, counted
from moobench.formats.delimited import DELIMITERS, decimal_mark, is_number, number, split
from moobench.formats.text import MEGABYTE, read_bytes, read_text

MAX_BYTES = 100 * MEGABYTE

_USUAL_NAMES = ("f", "popobj", "objs", "front", "pf")
_PLATEMO = (
    "holds MATLAB objects, as PlatEMO's result files do, and only MATLAB can read those. In MATLAB, with PlatEMO on "
    "the path, load it and run: F = result{end,2}.objs; save('front.mat', 'F', '-v7')"
)

log = logging.getLogger("moobench")


def read_fronts(path: Path, n_obj: int) -> list[Floats]:
    """The runs in a file, each with `n_obj` columns of finite numbers."""
    binary = path.suffix.lower() in (".npy", ".npz", ".mat")
    runs = _choose(path, _arrays(path), n_obj) if binary else _text_runs(path, n_obj)
    if not runs:
        raise InputError(f"{path}: holds no points; it needs a row of {counted(n_obj, 'number')} for each")
    finite = [run[np.isfinite(run).all(axis=1)] for run in runs]
    if dropped := sum(map(len, runs)) - sum(map(len, finite)):
        log.warning("%s: left out %s with a NaN or infinite value", path, counted(dropped, "point"))
    return finite


def _wrong_width(found: int, n_obj: int) -> str:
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
    return not is_number(filled[0]) and not (decimals and len(cells) == n_obj)


def _text_runs(path: Path, n_obj: int) -> list[Floats]:
    lines = [line.split("#")[0].rstrip() for line in read_text(path, MAX_BYTES, any_code_page=True).split("\n")]
    delimiter = _delimiter([line for line in lines if re.search(r"\d", line)], n_obj)
    blocks: list[list[tuple[int, list[str]]]] = [[]]
    for at, line in enumerate(lines, 1):
        cells = split(line, delimiter)
        if not cells:
            blocks.append([])
        elif blocks[-1] or not _is_heading(cells, n_obj):
            blocks[-1].append((at, cells))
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
            raise InputError(f"{path}, line {at}: {_wrong_width(len(cells), n_obj)}")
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


def _arrays(path: Path) -> dict[str, Any]:
    stream = io.BytesIO(read_bytes(path, MAX_BYTES))
    try:
        if path.suffix.lower() == ".mat":
            return _matlab(path, stream)
        if not zipfile.is_zipfile(stream):
            # Mapped, so that a header which claims more than the file holds allocates nothing.
            return {"F": np.array(np.load(path, mmap_mode="r", allow_pickle=False))}
        if sum(member.file_size for member in zipfile.ZipFile(stream).infolist()) > 5 * MAX_BYTES:
            raise InputError(f"{path}: unpacks to more than {5 * MAX_BYTES // MEGABYTE} MB; save the fronts alone")
        stream.seek(0)
        archive = np.load(stream, allow_pickle=False)
        return {"F": archive["F"]} if "F" in archive else dict(archive)
    except InputError:
        raise
    except Exception as error:  # the readers raise many kinds
        raise InputError(f"{path}: damaged, or holds objects ({error}); save it as a plain numeric matrix") from None


def _matlab(path: Path, stream: io.BytesIO) -> dict[str, Any]:
    from scipy.io import loadmat

    if stream.getvalue().startswith(b"MATLAB 7.3"):
        raise InputError(f"{path}: is in MATLAB's HDF5 format; save it again with save('front.mat', 'F', '-v7')")
    content = {name: value for name, value in loadmat(stream).items() if not name.startswith("__")}
    if not any(map(_is_numeric, content.values())):
        raise InputError(f"{path}: has no numeric matrix. It {_PLATEMO}")
    return content


def _is_numeric(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.kind in "fiu"


def _choose(path: Path, arrays: dict[str, Any], n_obj: int) -> list[Floats]:
    """The matrix with a usual name, the only one that fits, or a numbered series of them as runs."""
    numeric = {name: np.atleast_2d(array) for name, array in arrays.items() if _is_numeric(array)}
    numeric = {name: array for name, array in numeric.items() if name.lower() in _USUAL_NAMES} or numeric
    if not numeric:
        raise InputError(f"{path}: has no numeric matrix; save the objective values as F, a row a point")
    fitting = {name: array for name, array in numeric.items() if array.ndim <= 3 and array.shape[-1] == n_obj}
    if not fitting:
        name, array = max(numeric.items(), key=lambda item: item[1].size)
        turn = " (it may need transposing)" if array.shape[0] == n_obj else ""
        raise InputError(f"{path}: {name} {_wrong_width(array.shape[-1], n_obj)}{turn}")
    if len({re.sub(r"\d+", "", name) for name in fitting}) > 1:
        raise InputError(f"{path}: any of {', '.join(fitting)} could be the front; save the right one alone, as F")
    return [run.astype(float) for array in fitting.values() for run in (array if array.ndim == 3 else [array])]

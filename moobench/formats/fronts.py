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
from moobench.formats.text import MEGABYTE, read_bytes, read_text
from moobench.formats.text_fronts import text_runs, wrong_width

MAX_BYTES = 100 * MEGABYTE

_USUAL_NAMES = ("f", "popobj", "objs", "front", "pf")
_PLATEMO = (
    "holds MATLAB objects, as PlatEMO's result files do, and only MATLAB can read those. In MATLAB, with PlatEMO on "
    "the path, load it and run: F = result{end,2}.objs; save('front.mat', 'F', '-v7')"
)

log = logging.getLogger("moobench")


def is_binary(path: Path) -> bool:
    return path.suffix.lower() in (".npy", ".npz", ".mat")


def read_fronts(path: Path, n_obj: int) -> list[Floats]:
    """The runs in a file, each with `n_obj` columns of finite numbers."""
    if is_binary(path):
        runs = _choose(path, _arrays(path), n_obj)
    else:
        runs = text_runs(path, read_text(path, MAX_BYTES, any_code_page=True), n_obj)
    if not runs:
        raise InputError(f"{path}: holds no points; it needs rows of {counted(n_obj, 'number')} and nothing else")
    finite = [run[np.isfinite(run).all(axis=1)] for run in runs]
    if dropped := sum(map(len, runs)) - sum(map(len, finite)):
        log.warning("%s: left out %s with a NaN or infinite value", path, counted(dropped, "point"))
    return finite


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
        raise InputError(f"{path}: {name} {wrong_width(array.shape[-1], n_obj)}{turn}")
    if len({re.sub(r"\d+", "", name) for name in fitting}) > 1:
        raise InputError(f"{path}: any of {', '.join(fitting)} could be the front; save the right one alone, as F")
    return [run.astype(float) for array in fitting.values() for run in (array if array.ndim == 3 else [array])]

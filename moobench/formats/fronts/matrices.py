"""Fronts in .npy, .npz and .mat files."""

import io
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from moobench.errors import InputError
from moobench.formats.fronts.columns import chosen_columns
from moobench.formats.fronts.matlab import read_matrices
from moobench.formats.fronts.reading import INFEASIBLE, MAX_BYTES, Front, Source, listing
from moobench.formats.packed import require_small_members, require_unpacked_size, zip_members

MAX_RUNS = 100_000  # in one array, where empty ones take no room

_USUAL_NAMES = ("f", "popobj", "objs", "front", "pf")
_VIOLATIONS = ("feasible", "cv", "g", "popcon", "cons")  # as pymoo and PlatEMO call them; the first that is there


def matrix_runs(source: Source, path: Path, data: bytes, is_matlab: bool) -> list[Front]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about old or odd headers
            arrays = read_matrices(path, data) if is_matlab else _numpy(path, data)
    except InputError:
        raise
    except Exception as error:  # the readers raise many kinds
        raise source.error(f"damaged, or holds objects ({error}); save it as a plain numeric matrix") from None
    fronts = []
    for name, array in _choose(source, arrays).items():
        if array.ndim == 3 and len(array) > MAX_RUNS:
            raise source.error(f"{name} holds more than {MAX_RUNS:,} runs; is it the right file?")
        require_unpacked_size(path, array.size * np.dtype(float).itemsize, 2 * MAX_BYTES)
        columns = chosen_columns(source, [], array.shape[-1]) or slice(None)
        judge, feasible = _feasible(source, arrays, name, array.shape[:-1])
        for F, rows in zip(array, feasible) if array.ndim == 3 else [(array, feasible)]:
            with np.errstate(all="ignore"):
                fronts.append(Front(F[:, columns].astype(float)))
            fronts[-1].keep(rows, f"{INFEASIBLE} by {judge}")
    return fronts


def _numpy(path: Path, data: bytes) -> dict[str, Any]:
    members = {member.filename.removesuffix(".npy"): member for member in zip_members(data)}
    if not members:
        return {"F": np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)}
    names = [name for name in members if "F" not in members or name == "F" or name.lower() in _VIOLATIONS]
    require_small_members(path, (members[name] for name in names), MAX_BYTES)
    archive, arrays = np.load(io.BytesIO(data), allow_pickle=False), {}
    for name in names:
        try:
            arrays[name] = archive[name]
        except ValueError as error:
            if name.lower() not in _VIOLATIONS or "allow_pickle" not in str(error):  # pymoo's G may be None
                raise
    return arrays


def _is_numeric(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.kind in "fiu"


def _choose(source: Source, arrays: dict[str, Any]) -> dict[str, np.ndarray]:
    """The matrix with a usual name, the only one that fits, or a numbered series of them as runs."""
    numeric = {name: np.atleast_2d(array) for name, array in arrays.items() if _is_numeric(array)}
    numeric = {name: array for name, array in numeric.items() if name.lower() in _USUAL_NAMES} or numeric
    if not numeric:
        raise source.error("has no numeric matrix; save the objective values as F, a row a point")

    def fits(array: np.ndarray) -> bool:
        width = array.shape[-1]
        return array.ndim <= 3 and (width >= source.n_obj if source.options.columns else width == source.n_obj)

    fitting = {name: array for name, array in numeric.items() if fits(array)}
    if not fitting:
        name, array = max(numeric.items(), key=lambda item: item[1].size)
        if array.ndim > 3:
            raise source.error(f"{name} has {array.ndim} dimensions; save it as points by objectives, for each run")
        turn = " (it may need transposing)" if array.shape[0] == source.n_obj else ""
        raise source.error(f"{name} {source.wrong_width(array.shape[-1])}{turn}")
    if len({re.sub(r"\d+", "", name) for name in fitting}) > 1:
        raise source.error(f"any of {listing(fitting)} could be the front; save the right one alone, as F")
    return fitting


def _feasible(source: Source, arrays: dict[str, Any], front: str, shape: tuple[int, ...]) -> tuple[str, np.ndarray]:
    """The array that says which points are feasible, if there is one with a row for each, and what it says."""
    names = {name.lower(): name for name in arrays if name != front and name not in source.options.ignore}
    for name in (names[usual] for usual in _VIOLATIONS if usual in names):
        values = np.asarray(arrays[name])
        if values.dtype.kind not in "fiub" or not values.size:
            continue
        if values.shape[: len(shape)] == shape or values.shape == (1, *shape):  # MATLAB has no plain vectors
            values = values.reshape(*shape, -1)
            return name, np.asarray((values != 0 if name.lower() == "feasible" else values <= 0).all(axis=-1))
    return "", np.ones(shape, bool)

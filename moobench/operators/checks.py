"""Arguments as the kernels need them, or a message."""

import operator
from typing import Any

import numpy as np
from numpy import ascontiguousarray

from moobench.arrays import Floats, Indices
from moobench.core.population import Population, arrays_of, sortable
from moobench.errors import InputError
from moobench.kernels.screening import all_finite, require_no_nan

_FLOAT, _INTEGER = np.dtype(float), np.dtype(np.int64)
_LARGEST = 1e6
_NOTHING = np.empty(0)


def _found(value: Any) -> str:
    if isinstance(value, Population):
        return "a population, so give its X or F"
    return f"{value.dtype} of shape {value.shape}" if isinstance(value, np.ndarray) else f"{value!r:.60}"


def _numbers(values: Any, name: str) -> Floats:
    try:
        if values is None or type(values) is Population:  # numpy would take one for NaN, the other for a sequence
            raise TypeError
        return ascontiguousarray(values, _FLOAT)
    except (TypeError, ValueError):
        raise InputError(f"{name} should be an array of numbers; found {_found(values)}") from None


def table(values: Any, name: str, like: Floats | None = None) -> Floats:
    """A row for each point. With `like`, of its shape, to which a single row is repeated."""
    array = _numbers(values, name)
    if like is None:
        if array.ndim != 2 or not array.shape[1]:
            raise InputError(f"{name} should be a table with a row for each point; found shape {array.shape}")
    elif array.shape != like.shape:
        if array.shape not in (like.shape[1:], (1, *like.shape[1:])):
            raise InputError(f"{name} should have shape {like.shape}, or be one such row; found {array.shape}")
        return np.tile(array, (len(like), 1))
    return array


def finite(values: Any, name: str) -> Floats:
    array = table(values, name)
    if not all_finite(array.ravel()):
        raise InputError(f"{name} holds NaN or infinity, as invalid points do; select those with a finite violation")
    return array


def vector(values: Any, name: str, length: int | None = None) -> Floats:
    """With `length`, a single number is repeated."""
    array = _numbers(values, name)
    if array.ndim == 1 and length in (None, len(array)):
        return array
    if length is not None and np.ndim(values) == 0:
        return np.full(length, array[0])
    raise InputError(f"{name} should be a flat array{f' of {length}' if length else ''}; found shape {array.shape}")


def with_bounds(X: Any, bounds: Any) -> tuple[Floats, Floats]:
    X, bounds = _numbers(X, "X"), _numbers(bounds, "bounds")
    if X.ndim != 2 or not X.shape[1] or bounds.shape != (2, X.shape[1]):
        raise InputError(
            f"X of shape {X.shape} does not fit bounds of shape {bounds.shape}; they need (points, variables) and "
            "(2, variables), as run.bounds has"
        )
    return X, bounds


def row_numbers(values: Any, name: str) -> Indices:
    """A table of them. The kernels check their range."""
    array = ascontiguousarray(values)
    if array.ndim != 2 or array.dtype != _INTEGER:
        if array.ndim != 2 or array.dtype.kind not in "iu":
            raise InputError(f"{name} should be a table of row numbers; found {_found(array)}")
        return array.astype(_INTEGER)
    return array


def without_nan(values: Any, name: str) -> Floats:
    array = table(values, name)
    require_no_nan(array, _NOTHING)
    return array


def comparable(population: Population) -> tuple[Floats, Floats]:
    F, violation = sortable(population)
    require_no_nan(F, violation)
    return F, violation


def editable(population: Population) -> tuple[Floats, Floats, Floats]:
    """Its own arrays, for a kernel to write into."""
    population.X, population.F, population.violation = arrays = arrays_of(population)
    return arrays


def directions(values: Any, n_obj: int, name: str) -> Floats:
    array = _numbers(values, name)
    if array.shape[-1] != n_obj or array.ndim > 2 or not array.size:
        raise InputError(f"{name} should have rows of {n_obj} numbers, one for each objective; found {array.shape}")
    return array if array.ndim == 2 else array[None]


def count(value: Any, name: str, least: int = 0) -> int:
    try:
        if (whole := operator.index(value)) >= least:
            return whole
    except TypeError:
        pass
    raise InputError(f"{name} should be a whole number from {least} up; found {value!r:.60}")


def number(value: Any, name: str, most: float = _LARGEST) -> float:
    try:
        if 0 <= value <= most:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} should be a number from 0 to {most:g}; found {value!r:.60}")

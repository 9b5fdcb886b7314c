"""Copying and checking rows of points."""

import numpy as np

from moobench.arrays import Floats, Mask
from moobench.errors import InputError
from moobench.kernels.compiling import exact, inlined, kernel, lean


@kernel
def transposed(F: Floats) -> Floats:
    columns = np.empty((F.shape[1], len(F)))
    for i in range(len(F)):
        for k in range(F.shape[1]):
            columns[k, i] = F[i, k]
    return columns


@lean
def _widen(low: Floats, high: Floats, table: Floats) -> None:
    for k in range(len(low)):
        low[k], high[k] = np.inf, -np.inf
    for i in range(len(table)):
        for k in range(len(low)):
            low[k], high[k] = min(low[k], table[i, k]), max(high[k], table[i, k])


def extremes(table: Floats) -> tuple[Floats, Floats]:
    """Each column's least and greatest value. On tables of a population's size, numpy takes five times as long."""
    low, high = np.empty(table.shape[1]), np.empty(table.shape[1])
    _widen(low, high, table)
    return low, high


@inlined
def require_alike(X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats) -> None:
    """The check of every kernel that takes two populations."""
    if not (len(X) == len(F) == len(violation) and len(new_X) == len(new_F) == len(new_violation)):
        raise InputError("a population's X, F and violation differ in length; join and select with a + b and a[rows]")
    if X.shape[1] != new_X.shape[1] or F.shape[1] != new_F.shape[1]:
        raise InputError("the two populations differ in their numbers of variables or objectives")


@inlined
def copy_row(target: Floats, i: int, source: Floats, j: int) -> None:
    for k in range(source.shape[1]):
        target[i, k] = source[j, k]


@lean
def stack_into(target: Floats, first: Floats, second: Floats) -> None:
    """Flat arrays, so that the copy runs on the vector units."""
    for i in range(len(first)):
        target[i] = first[i]
    rest = target[len(first) :]
    for i in range(len(second)):
        rest[i] = second[i]


@kernel
def stacked(first: Floats, second: Floats) -> Floats:
    both = np.empty((len(first) + len(second), first.shape[1]))
    stack_into(both.reshape(both.size), first.reshape(first.size), second.reshape(second.size))
    return both


@exact
@kernel
def joined(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats
) -> tuple[Floats, Floats, Floats]:
    require_alike(X, F, violation, new_X, new_F, new_violation)
    both = np.empty(len(F) + len(new_F))
    stack_into(both, violation, new_violation)
    return stacked(X, new_X), stacked(F, new_F), both


@exact
@kernel
def merged(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats, where: Mask
) -> tuple[Floats, Floats, Floats]:
    """The new rows where the mask is true, and the old ones elsewhere."""
    require_alike(X, F, violation, new_X, new_F, new_violation)
    if len(new_F) != len(F):
        raise InputError("replaced() goes row by row, so both populations need the same length")
    out_X, out_F, out_violation = np.empty(X.shape), np.empty(F.shape), np.empty(len(F))
    for i in range(len(F)):
        if where[i]:
            copy_row(out_X, i, new_X, i)
            copy_row(out_F, i, new_F, i)
        else:
            copy_row(out_X, i, X, i)
            copy_row(out_F, i, F, i)
        out_violation[i] = new_violation[i] if where[i] else violation[i]
    return out_X, out_F, out_violation

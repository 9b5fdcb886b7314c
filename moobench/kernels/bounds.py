"""Bounds are an array of two rows, with a column for each variable."""

from moobench.arrays import Floats
from moobench.errors import InputError
from moobench.kernels.compiling import inlined, lean

LOWER, UPPER = 0, 1


@inlined
def clipped(value: float, bounds: Floats, variable: int) -> float:
    return min(max(value, bounds[LOWER, variable]), bounds[UPPER, variable])


@inlined
def width_of(bounds: Floats, variable: int) -> float:
    return bounds[UPPER, variable] - bounds[LOWER, variable]


@inlined
def require_bounds(X: Floats, bounds: Floats) -> None:
    if len(bounds) != 2 or bounds.shape[1] != X.shape[1]:
        raise InputError("bounds needs two rows, with a column for each variable of X, as run.bounds has")
    in_order = True
    for j in range(X.shape[1]):
        in_order &= bounds[LOWER, j] <= bounds[UPPER, j]
    if not in_order:
        raise InputError("bounds needs the lower bounds first, then the upper ones, as run.bounds has")


@inlined
def row_inside(X: Floats, row: int, bounds: Floats) -> bool:
    outside = 0
    for j in range(X.shape[1]):
        outside += 1 - ((X[row, j] >= bounds[LOWER, j]) & (X[row, j] <= bounds[UPPER, j]))
    return outside == 0


@lean
def inside(X: Floats, bounds: Floats) -> bool:
    """Whether every value lies within its bounds; NaN does not."""
    all_inside = True
    for row in range(len(X)):
        all_inside &= row_inside(X, row, bounds)
    return all_inside


@lean
def clip_into(target: Floats, X: Floats, lower: Floats, upper: Floats) -> None:
    """NaN stays NaN, for the check of bounds to find."""
    for i in range(len(X)):
        for j in range(X.shape[1]):
            raised = lower[j] if X[i, j] <= lower[j] else X[i, j]
            target[i, j] = upper[j] if raised >= upper[j] else raised


@lean
def stretch(draws: Floats, lower: Floats, upper: Floats) -> None:
    """From [0, 1) to the bounds, in place. Rounding must not pass the upper one."""
    for i in range(len(draws)):
        for j in range(draws.shape[1]):
            draws[i, j] = min(lower[j] + draws[i, j] * (upper[j] - lower[j]), upper[j])

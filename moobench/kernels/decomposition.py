"""Scalarising functions, and MOEA/D's replacement."""

import math

import numpy as np

from moobench.arrays import Floats, Indices
from moobench.errors import InputError
from moobench.kernels.compiling import exact, inlined, kernel, lean
from moobench.kernels.rows import copy_row, require_alike
from moobench.kernels.turns import Memory

TCHEBYCHEFF = -1.0  # in place of PBI's penalty


@inlined
def _tchebycheff(F: Floats, i: int, weights: Floats, w: int, ideal: Floats, factors: Floats) -> float:
    worst = 0.0
    for k in range(len(ideal)):
        worst = max(worst, weights[w, k] * factors[k] * abs(F[i, k] - ideal[k]))
    return worst


@inlined
def _boundary_intersection(
    F: Floats, i: int, weights: Floats, w: int, ideal: Floats, factors: Floats, theta: float
) -> float:
    along = length = norm = 0.0
    for k in range(len(ideal)):
        distance = (F[i, k] - ideal[k]) * factors[k]
        along += weights[w, k] * distance
        length += distance**2
        norm += weights[w, k] ** 2
    along /= math.sqrt(norm)
    return along + theta * math.sqrt(max(length - along**2, 0.0))


@inlined
def scalarised(F: Floats, i: int, weights: Floats, w: int, ideal: Floats, factors: Floats, theta: float) -> float:
    if theta == TCHEBYCHEFF:
        return _tchebycheff(F, i, weights, w, ideal, factors)
    return _boundary_intersection(F, i, weights, w, ideal, factors, theta)


@kernel
def scalarised_rows(F: Floats, weights: Floats, ideal: Floats, theta: float) -> Floats:
    """Row by row; a single row on either side serves all of the other. An invalid point gets infinity."""
    values, factors = np.empty(len(weights) if len(F) == 1 else len(F)), np.ones(len(ideal))
    for row in range(len(values)):
        i, valid = row % len(F), True
        for k in range(len(ideal)):
            valid &= F[i, k] < np.inf
        values[row] = scalarised(F, i, weights, row % len(weights), ideal, factors, theta) if valid else np.inf
    return values


@exact
@lean
def replace_neighbours(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats,
    neighbourhoods: Indices, weights: Floats, ideal: Floats, factors: Floats, theta: float,
) -> None:  # fmt: skip
    """In turn, each child lowers the ideal point and takes the place of every neighbour that is no better.

    Objectives count times their `factors`.
    """
    require_alike(X, F, violation, new_X, new_F, new_violation)
    if len(neighbourhoods) != len(new_F):
        raise InputError("neighbourhoods needs one row for each child")
    if len(weights) != len(F) or not weights.shape[1] == len(ideal) == len(factors) == F.shape[1]:
        raise InputError("weights needs a row for each member, and both it and ideal a value for each objective")
    for child in range(len(new_F)):
        for k in range(len(ideal)):
            ideal[k] = min(ideal[k], new_F[child, k])
        for position in range(neighbourhoods.shape[1]):
            j = neighbourhoods[child, position]
            if not 0 <= j < len(F):
                raise InputError("a neighbour's row number is not that of a member; count from 0")
            if new_violation[child] < violation[j] or (
                new_violation[child] == violation[j]
                and scalarised(new_F, child, weights, j, ideal, factors, theta)
                <= scalarised(F, j, weights, j, ideal, factors, theta)
            ):
                violation[j] = new_violation[child]
                copy_row(F, j, new_F, child)
                copy_row(X, j, new_X, child)


@lean
def replace_one(
    X: Floats, F: Floats, violation: Floats, new_X: Floats, new_F: Floats, new_violation: Floats,
    neighbourhood: Indices, _: Indices, memory: Memory,
) -> None:  # fmt: skip
    """`replace_neighbours` as a step."""
    theta, factors, ideal, weights = memory[0][0], memory[0][1:], memory[1], memory[2]
    replace_neighbours(X, F, violation, new_X, new_F, new_violation, neighbourhood, weights, ideal, factors, theta)

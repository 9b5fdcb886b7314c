"""Weights and directions, scalarising functions, and MOEA/D's replacement."""

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats, Indices
from moobench.core.population import Population, arrays_of
from moobench.errors import InputError, unknown
from moobench.kernels import decomposition as kernels
from moobench.kernels import lattice
from moobench.kernels.compiling import UNCONVERTED, call_converted
from moobench.kernels.decomposition import TCHEBYCHEFF
from moobench.kernels.niches import associate, axis_points
from moobench.operators import checks


def weight_vectors(n_obj: int, count: int) -> Floats:
    """The finest even lattice of at most `count` weights that sum to 1 (Das and Dennis, 1998).

    A lattice with no interior point gets an inner layer (Deb and Jain, 2014).

    >>> weight_vectors(2, 3).tolist(), len(weight_vectors(3, 100))
    ([[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]], 91)
    """
    return lattice.weight_vectors(checks.count(n_obj, "n_obj", 2), checks.count(count, "count", 1))


def tchebycheff(F: ArrayLike, weights: ArrayLike, ideal: ArrayLike) -> Floats:
    """The largest weighted distance from `ideal` in any objective, row by row. A single row serves all of the other.

    >>> tchebycheff([[3, 2], [1, 5]], [0.5, 0.5], ideal=[1, 1]).tolist()
    [1.0, 2.0]
    """
    return _scalarised(F, weights, ideal, TCHEBYCHEFF)


def pbi(F: ArrayLike, weights: ArrayLike, ideal: ArrayLike, *, theta: float = 5.0) -> Floats:
    """Penalty-based boundary intersection: the distance from `ideal` along the weight, plus `theta` times that from it.

    Row by row; a single row serves all of the other.

    >>> pbi([3, 2], [[1, 0], [0, 1]], ideal=[0, 0]).tolist()
    [13.0, 17.0]
    """
    return _scalarised(F, weights, ideal, checks.number(theta, "theta"))


def _scalarised(F: ArrayLike, weights: ArrayLike, ideal: ArrayLike, theta: float) -> Floats:
    ideal = checks.vector(ideal, "ideal")
    F, weights = checks.directions(F, len(ideal), "F"), checks.directions(weights, len(ideal), "weights")
    if len(F) != len(weights) and 1 not in (len(F), len(weights)):
        raise InputError(f"F has {len(F)} rows and weights {len(weights)}; give as many of each, or a single row")
    return kernels.scalarised_rows(checks.without_nan(F, "F"), checks.finite(weights, "weights"), ideal, theta)


def replace_neighbours(
    population: Population, children: Population, neighbourhoods: ArrayLike, weights: ArrayLike, ideal: Floats,
    *, decomposition: str = "tchebycheff", theta: float = 5.0,
) -> None:  # fmt: skip
    """MOEA/D's update of `population` and `ideal`, in place. Each member has a row of `weights`.

    In turn, each child lowers `ideal`, and replaces every member in its row of `neighbourhoods` that is no better:
    by violation, then by `tchebycheff` or `pbi` under that member's weight.

    >>> population, ideal = Population([[0], [1]], [[4, 1], [1, 4]], [0, 0]), np.array([1.0, 1.0])
    >>> replace_neighbours(population, Population([[9]], [[0, 3]], [0]), [[0, 1]], [[0, 1], [1, 0]], ideal)
    >>> population.X.tolist(), ideal.tolist()
    ([[0.0], [9.0]], [0.0, 1.0])
    """
    penalty = penalty_of(decomposition, theta)
    replace_scaled(population, children, neighbourhoods, weights, ideal, np.ones(np.size(ideal)), penalty)


def replace_scaled(
    population: Population, children: Population, neighbourhoods: ArrayLike, weights: ArrayLike, ideal: Floats,
    factors: Floats, penalty: float,
) -> None:  # fmt: skip
    try:
        return kernels.replace_neighbours(
            population.X, population.F, population.violation, children.X, children.F, children.violation,
            neighbourhoods, weights, ideal, factors, penalty,
        )  # fmt: skip
    except UNCONVERTED:
        pass
    ideal = editable_ideal(ideal)
    neighbourhoods, weights = checks.row_numbers(neighbourhoods, "neighbourhoods"), checks.table(weights, "weights")
    arrays = *checks.editable(population), *arrays_of(children)
    return call_converted(kernels.replace_neighbours, *arrays, neighbourhoods, weights, ideal, factors, penalty)


def penalty_of(decomposition: str, theta: float) -> float:
    if decomposition == "tchebycheff":
        return TCHEBYCHEFF
    if decomposition == "pbi":
        return checks.number(theta, "theta")
    raise InputError(unknown("decomposition", str(decomposition), ["tchebycheff", "pbi"]))


def editable_ideal(ideal: Floats) -> Floats:
    if not (isinstance(ideal, np.ndarray) and np.shares_memory(flat := checks.vector(ideal, "ideal"), ideal)):
        raise InputError("ideal is updated in place, so it should be a flat array of floats, such as F.min(axis=0)")
    return flat


def nearest_directions(F: ArrayLike, directions: ArrayLike) -> tuple[Indices, Floats]:
    """For each row of F, whose origin is the ideal point: the direction whose line is nearest, and the distance to it.

    >>> rows, distances = nearest_directions([[4, 1], [2, 9]], [[1, 0], [0, 1]])
    >>> rows.tolist(), distances.tolist()
    ([0, 1], [1.0, 2.0])
    """
    F = checks.finite(F, "F")
    nearest, squared = associate(F, checks.directions(directions, F.shape[1], "directions"))
    return nearest, np.sqrt(np.maximum(squared, 0))


def extreme_points(F: ArrayLike) -> Indices:
    """For each objective, the row that lies nearest to its axis, as in NSGA-III. The origin is the ideal point.

    >>> extreme_points([[1, 1], [0, 3], [2, 0]]).tolist()
    [2, 1]
    """
    F = checks.finite(F, "F")
    if not len(F):
        raise InputError("F has no rows, and so no extreme points")
    return axis_points(F)

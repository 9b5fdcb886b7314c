"""Ordering points, and choosing parents and leaders."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from moobench.arrays import Floats, Indices
from moobench.core.population import Population
from moobench.core.seeding import stream_of
from moobench.errors import InputError
from moobench.kernels import crowding, selection, sorting
from moobench.operators import checks


def sort_fronts(population: Population, count: int | None = None) -> list[Indices]:
    """The rows of each non-dominated front, best front first; with `count`, only as many as hold that many points.

    Feasible points come first, then smaller violations. A front's rows are ordered by their objectives.

    >>> points = Population([[0], [1], [2]], [[3, 1], [3, 3], [1, 3]], [0, 0, 0])
    >>> [front.tolist() for front in sort_fronts(points)]
    [[2, 0], [1]]
    """
    _, order, starts = sorting.sort_fronts(*checks.comparable(population))
    enough, edges = len(order) if count is None else checks.count(count, "count"), starts.tolist()
    return [order[start:end] for start, end in itertools.pairwise(edges) if start < enough]


def crowding_distance(F: ArrayLike) -> Floats:
    """NSGA-II's distance for the rows of one front: over the objectives, the sum of (next - previous) / range.

    It is infinite at the ends. A constant objective adds 0. Of equal rows the first counts, and the others get 0.

    >>> crowding_distance([[0, 4], [1, 2], [4, 0]]).tolist()
    [inf, 2.0, inf]
    """
    return crowding.crowding_distance(checks.without_nan(F, "F"))


def tournament(cost: ArrayLike, size: int | tuple[int, ...], rng: np.random.Generator) -> Indices:
    """Winners of binary tournaments on lower `cost`, in an array of `size`: (n, 2) gives n pairs of parents.

    Entrants come from shuffles, so all enter equally often. In a population that is ordered best first, as by
    `crowding_survival`, a point's row number serves as its cost.

    >>> tournament([5.0, 1.0], (2, 2), np.random.default_rng(1)).tolist()
    [[1, 1], [1, 1]]
    """
    cost = checks.vector(cost, "cost")
    if not len(cost):
        raise InputError("a tournament needs at least one entrant; cost is empty")
    return selection.tournament(cost, _count_of(size), stream_of(rng)).reshape(size)


def leader_tournament(F: ArrayLike, size: int | tuple[int, ...], rng: np.random.Generator) -> Indices:
    """Leaders for a swarm: each is the less crowded of two rows of a front, drawn with replacement.

    >>> leaders = leader_tournament([[0, 2], [1, 1], [2, 0]], 900, np.random.default_rng(1))
    >>> round(float((leaders == 1).mean()), 1)  # the middle point wins only against itself: 1/9
    0.1
    """
    F = checks.without_nan(F, "F")
    if not len(F):
        raise InputError("a tournament needs at least one entrant; F has no rows")
    return selection.lonely_leaders(F, _count_of(size), stream_of(rng)).reshape(size)


def _count_of(size: int | tuple[int, ...]) -> int:
    count = 1
    for length in size if type(size) is tuple else (size,):
        count *= checks.count(length, "size")
    return count
